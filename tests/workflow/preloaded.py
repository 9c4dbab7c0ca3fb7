"""What every run of Snakemake would do again, done once in the process that they fork from."""

import gc
import sys
from importlib import import_module

import numba

LIBRARIES = """
    docutils.core jinja2 markdown_it matplotlib.backends.backend_agg matplotlib.backends.backend_pdf
    openpyxl pandas psutil pulp pyarrow.parquet pytest requests scipy.stats seaborn smart_open
    sqlmodel tabulate tenacity tqdm yte
    snakemake.scheduling.job_scheduler snakemake.executors.local snakemake.modules snakemake.parser
    snakemake.persistence snakemake.report snakemake.script snakemake_executor_plugin_slurm
"""

for name in LIBRARIES.split():
    import_module(name)
assert "snakemake.workflow" not in sys.modules, "it would keep this folder as each run's own"
numba.njit(lambda: 1)()  # numba sets itself up at its first compile.
# No fork need look through these objects for garbage, which would copy all their memory.
gc.freeze()
gc.set_threshold(100_000)
