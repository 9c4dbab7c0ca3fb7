from harems.pipeline.host import Host
from harems.pipeline.plan import COLLECTED, MEASURED
from harems.pipeline.wiring import Wiring

STUDY = Wiring(Host(workflow, logger), config)
RESULTS, FIGURES = STUDY.layout.results, STUDY.layout.figures
FINGERPRINT = "{fingerprint,[0-9a-f]+}"
MADE = f"{RESULTS}/made/{FINGERPRINT}"
