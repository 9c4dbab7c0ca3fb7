"""What is read and tried before any job starts."""

import os
import stat
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from harems.errors import InputError, redirect_warnings
from harems.measures.summary import summarize
from harems.model.batches import Batch
from harems.model.engine import UNSEEDED, is_tuned
from harems.model.run import Recipe, realize
from harems.pipeline.running.host import Host, JobCounts
from harems.resources import PACKAGE, PROJECT, VERSION, source_files
from harems.study.design import Study
from harems.study.extensions import added_measures, refuse_unrepeatable
from harems.study.scenarios import MAIN, Population
from harems.study.settings import OWN_CONFIG, Settings, load_settings, read_config
from harems.user_code import draws_unseeded

# The main process sets this, so that cluster jobs read the config.yaml that it read.
CONFIG_VARIABLE = "HAREMS_STUDY_CONFIG"
WORK_FOR_TRIALS = 400_000_000  # About ten seconds.
MANY_SUBMISSIONS = 3000


def _project_config(host: Host) -> Settings:
    """The first config/config.yaml that is found. A module reads only what it is handed."""
    if host.is_module:
        return {}
    places = [Path.cwd() / OWN_CONFIG, host.launch_folder / OWN_CONFIG, PROJECT / OWN_CONFIG]
    if not host.is_main and CONFIG_VARIABLE in os.environ:
        places.insert(0, Path(os.environ[CONFIG_VARIABLE]))
    for path in places:
        if path.exists():
            os.environ[CONFIG_VARIABLE] = str(path)
            return read_config(path)
    return {}


def read_settings(host: Host, config: Mapping[str, Any]) -> Settings:
    """`configfile:` is not used, since it would merge an overlay's scenarios into the paper's."""
    project = _project_config(host)
    if host.is_main:
        for path in host.configfiles:
            read_config(Path(path))  # Snakemake has read it, but without our checks.
    for_cluster = {}
    if host.profile_batch:
        for_cluster["batch"] = host.profile_batch
    elif not host.is_local and project.get("batch", "run") == "run":
        # Every config.yaml that we ship says `batch: run`, so that is no wish for 32,000 jobs.
        for_cluster["batch"] = "scenario"
    return load_settings(project, for_cluster, config)


def refuse_other_code(host: Host) -> None:
    """A process imports the package once, so all modules of a workflow run the first one's code."""
    if not host.states_its_version:  # Rules that state one compare it themselves, in start.smk.
        host.logger.error(
            "Error: the rules that your Snakefile loads with `module` are older than the package "
            f"camelid-harems, which is {VERSION}; load them from the commit that you installed "
            "the package from"
        )
        sys.exit(1)  # In a module, host.refuse would add a list of frames.
    beside_rules = host.rules_folder.parent / PACKAGE.name
    if not beside_rules.is_dir() or beside_rules.resolve() == PACKAGE:
        return

    def contents(folder: Path) -> dict[Path, bytes]:
        return {path.relative_to(folder): path.read_bytes() for path in source_files(folder)}

    if contents(beside_rules) != contents(PACKAGE):
        raise InputError(
            f"the code in {beside_rules} would not run, since the different code in {PACKAGE} is "
            "loaded; take all modules from one checkout, or run them as separate workflows"
        )


def prepare_status_command(host: Host) -> None:
    """See that the script by which a profile follows its jobs can be found and run."""
    command = host.status_command() or ""
    # Unlike Path.is_file, os.path.isfile takes a command that is too long to be a file's name.
    if os.path.isfile(command) and not os.access(command, os.X_OK):
        # A ZIP can lose the executable bit, and a profile cannot name its script after `sh`.
        try:
            os.chmod(command, os.stat(command).st_mode | stat.S_IXUSR)
        except OSError:
            raise InputError(f"{command} cannot be run; have its owner `chmod +x` it") from None
    # Snakemake names the script from where it was started, and then changes folder.
    if os.path.isfile(host.launch_folder / command) and not os.path.isfile(command):
        raise InputError(
            f"{command} cannot be found from the working directory, so no job could be followed; "
            f"give the profile's full path: --profile {(host.launch_folder / command).parent}"
        )


def warn_of_many_submissions(host: Host, planned: JobCounts) -> None:
    runs = sum(count for rule, count in planned.items() if "simulate_runs" in rule)
    if not host.is_local and runs > MANY_SUBMISSIONS:
        host.warn(f"this submits {runs:,} simulation jobs; `batch: scenario` needs far fewer.")


def try_users_files(host: Host, study: Study) -> None:
    """Read the user's censuses, and run her extensions twice on each scenario's smallest herd."""
    for record in study.settings["field_data"]:
        if "file" in record:
            _try_census(host, record)
    extensions, work_left = study.settings["extensions"], WORK_FOR_TRIALS
    if extensions:
        refuse_unrepeatable(extensions)
    for scenario in study.select(MAIN):
        recipe, smallest = scenario.recipe, min(scenario.populations, key=sum)
        for part in recipe.parameters.parts():
            if draws_unseeded(part.function):
                raise InputError(f"{part} {UNSEEDED}")
        work = Batch(recipe, (smallest,), range(2)).work()
        if (extensions or not is_tuned(recipe.parameters)) and work <= work_left:
            work_left -= work
            _try_twice(recipe, smallest, extensions)


def _try_census(host: Host, record: dict[str, Any]) -> None:
    from harems.field.census import censuses_of_record

    with redirect_warnings(lambda warning: host.warn(f"{record['file']}: {warning}")):
        censuses_of_record(record)


def _try_twice(recipe: Recipe, population: Population, extensions: list[str]) -> None:
    run, again = realize(recipe, *population, 0), realize(recipe, *population, 0)
    if (run.states != again.states).any():
        rule, payoff = recipe.parameters.parts()
        culprit = payoff if rule.is_built_in and not payoff.is_built_in else rule
        raise InputError(f"{culprit} {UNSEEDED}")
    if extensions:
        measured = run.states[recipe.burn_in :]
        summarize(measured, run.quality, recipe.parameters, added_measures(extensions))
