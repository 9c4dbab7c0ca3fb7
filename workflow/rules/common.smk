import sys
from pathlib import Path

from snakemake.exceptions import RuleException

from harems.errors import InputError, doubts_to
from harems.field.census import census_of_record
from harems.pipeline import workers
from harems.pipeline.progress import ProgressBar, job_costs
from harems.pipeline.prune import prune as prune_unused
from harems.pipeline.simulate import is_light
from harems.resources import digest, project_yaml, published, source_digest, with_imports
from harems.study import catalog
from harems.study.design import design_study
from harems.study.layout import Layout
from harems.study.settings import load_settings, own_config, read_config, scientific

workers.collect_garbage_rarely()

PROGRESS = ProgressBar()
PROGRESS.attach(logger)
WORKERS = workers.Workers()
# The HTML report would list every run, and be too heavy to open. It starts at the tables.
REPORT_ONLY = "--report-after-run" not in sys.argv and any(
    argument.partition("=")[0] in ("--report", "--reporter") for argument in sys.argv
)


def profile_settings():
    """The cluster profiles give `batch` as a resource, since any --config would replace theirs."""
    batch = workflow.resource_settings.overwrite_resources.get("simulate_runs", {}).get("batch")
    return {"batch": batch.raw} if batch else {}


# `configfile:` is not used, because it would merge an overlay's scenarios into the default ones.
try:
    if workflow.is_main_process:
        for path in workflow.config_settings.configfiles:
            read_config(Path(path))  # Snakemake has read it, but lets a repeated key pass.
    SETTINGS = load_settings(own_config(), profile_settings(), config)
    STUDY = design_study(SETTINGS)
    LAYOUT = Layout(STUDY)
    FIELD_RECORDS = [record for record in SETTINGS["field_data"] if "file" in record]
    if workflow.is_main_process:
        for record in FIELD_RECORDS:
            with doubts_to(lambda doubt: logger.warning(f"Warning: {record['file']}: {doubt}")):
                census_of_record(record)
except InputError as error:
    logger.error(f"Config error: {error}")
    sys.exit(1)


def run_job(job, *arguments, light=False):
    """Call a function of harems.pipeline, and show a user's mistake without a traceback."""
    # A cluster job is a process of its own already.
    here = light or not workflow.is_main_process
    try:
        (workers.call if here else WORKERS.call)(job, *arguments)
    except (InputError, OSError) as error:
        raise RuleException(str(error)) from None


def caption(name):
    """The maps and sweeps of a user's scenarios share a caption."""
    captions = project_yaml("workflow/report/captions.yaml")
    return captions.get(name) or captions.get(name.partition("_")[0], name)


def tables(names):
    return {name: LAYOUT.table(name) for name in names if name != "study"}
