# The words that the rules use. A table or figure has `receipt` among its inputs, which outdates it
# unless the present settings and code made it: see "What is current" in docs/running.md.
from pathlib import Path

from harems.pipeline.host import Host
from harems.pipeline.plan import COLLECTED, MEASURED, known
from harems.pipeline.simulate import write_manifest
from harems.pipeline.wiring import Wiring, logged
from harems.resources import PUBLISHED
from harems.study.paper_figures import PAPER_FIGURES

WIRING = Wiring(Host(workflow, logger), config)
STUDY, LAYOUT, receipt = WIRING.study, WIRING.layout, WIRING.receipt
RESULTS, TABLES, FIGURES = LAYOUT.results, LAYOUT.tables, LAYOUT.figures
LOGS = f"{RESULTS}/logs"
# The same tables, from the paper's runs alone, so that its figures need not wait for our checks.
PAPER = LAYOUT.paper
CENSUSES = [Path(x["file"]).expanduser() for x in STUDY.settings["field_data"] if "file" in x]


def any_name_but(*names):
    return f"(?!(?:{'|'.join(names)})[.])[^/]+"


def unchanging(*paths):
    """The version holds their content, so their dates do not count."""
    return lambda wildcards: [local(ancient(str(path))) for path in paths]


def measures_of(groups):
    return WIRING.upstream(lambda wildcards: WIRING.plan.measured(MEASURED, groups))


def in_report(path, name):
    heading = lambda wildcards: WIRING.products.caption(name.format(**wildcards))[0]
    return report(path, caption="../report/caption.rst", category=heading, labels={"name": name})


def caption(wildcards, output):
    return WIRING.products.caption(Path(output[0]).stem)[1]


def typeset(name):
    return [f"{TABLES}/{name}.{suffix}" for suffix in ("csv", "md", "tex")]


def figure(name):
    return [in_report(f"{FIGURES}/{name}.png", name), f"{FIGURES}/{name}.pdf"]


def tabulate(function, input, output, log):
    """`function` is in workflow/harems/analysis."""
    WIRING.make("analyze.tabulate", input, output, log, f"harems.analysis.{function}", STUDY)


def draw(function, input, output, log, subject=None):
    """`function` is in workflow/harems/figures."""
    WIRING.make("plot.draw", input, output, log, f"harems.figures.{function}", subject, STUDY)


def declared_table(wildcards):
    return known(wildcards.name, WIRING.products.tables, "table")


def declared_figure(wildcards):
    return known(wildcards.name, WIRING.products.drawings, "figure")


def name_of(entry):
    return f"{entry.function.__module__}.{entry.function.__name__}".split(".", 2)[2]


def inputs_of(declared):
    def inputs(wildcards):
        folder = f"{RESULTS}/{wildcards.get('folder', 'tables')}"
        return WIRING.products.table_inputs(getattr(declared(wildcards), 'entry', declared(wildcards)).inputs, folder)

    return unpack(WIRING.inputs(inputs))
