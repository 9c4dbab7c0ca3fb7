"""This file holds most of our reliance on Snakemake's internals.

tests/workflow/test_host.py fails if those internals change. The places below use internals too, so
look at each of them when you try a new Snakemake:

- workflow/rules/start.smk reads the settings for conda, before this package can be imported.
- console.py reads the fields and the wording of Snakemake's log records.
- stopping.py calls Snakemake's handler of SIGTERM.
- slurm.py asks the Slurm plugin for MinJobAge, and assumes how that plugin polls.
- profiles/default calls Snakemake's parser of options.

This file reads how the run was started and what was planned, and changes none of Snakemake's
settings. The one thing that it adds is a filter on Snakemake's logger, which hears when planning
has ended. That filter passes every message on, and then removes itself.
"""

import inspect
import logging
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any, NoReturn

from snakemake import cli
from snakemake.exceptions import WorkflowError

from harems.errors import InputError
from harems.fingerprint import STAGE_FILES

# The main process sets this for the processes that it starts, which do not see its options.
LOCAL_VARIABLE = "HAREMS_IS_LOCAL"
LOCAL_RATE = 100_000  # Jobs a second, as in profiles/default.
OUR_RULE_FILES = {
    entry for entries in STAGE_FILES.values() for entry in entries if str(entry).endswith(".smk")
}
JobCounts = Mapping[str, int]  # The number of jobs to run, by the name of their rule.


def event_of(record: logging.LogRecord) -> str:
    """What one of Snakemake's log records is about, such as "job_info"."""
    return str(getattr(record, "event", "")).lower()


def _command_line_options(launch_folder: Path) -> Any:
    """The options that Snakemake's command was given, or None if its Python API is being used."""
    frame = inspect.currentframe()
    while frame and frame.f_code is not cli.main.__code__:
        frame = frame.f_back
    if frame is None:
        return None
    with chdir(launch_folder):  # Snakemake's own parser knows profiles and shortened flags.
        return cli.parse_args(frame.f_locals["argv"])[1]


class Host:
    """How Snakemake was started. A Snakefile is read before Snakemake says so itself.

    Attributes:
        is_main: Whether this is the process that the user started, and not a cluster job.
        is_module: Whether a parent workflow uses this one as a `module`.
        is_local: Whether jobs run on this machine, and not on a cluster.
        may_report: Whether this run may write the HTML report.
        only_reports: Whether it writes that report and runs no job.
        rules_folder: Where the rule files that are being read lie.
        advice: A warning about the profile, if one is due.
    """

    def __init__(self, workflow: Any, logger: logging.Logger) -> None:
        self._workflow, self.logger = workflow, logger
        self.is_main: bool = workflow.is_main_process
        self.is_module: bool = not workflow.modifier.is_main_snakefile()
        self.launch_folder = Path(workflow.rundir)
        self.rules_folder = Path(workflow.current_basedir.get_path_or_uri(secret_free=True))
        self.states_its_version = "HAREMS_VERSION" in workflow.globals
        self.cores: int = workflow.resource_settings.cores or 1
        self.configfiles = [] if self.is_module else list(workflow.config_settings.configfiles)
        self._path_modifier = workflow.modifier.path_modifier
        # Cluster profiles that `harems init` once wrote give `batch` as a resource.
        resources = workflow.resource_settings.overwrite_resources.get("simulate_runs", {})
        self.profile_batch = resources["batch"].raw if "batch" in resources else None

        self._warned: set[str] = set()
        self.may_report = self.only_reports = False
        self.advice: str | None = None
        if not self.is_main:
            self.is_local = not workflow.remote_exec and os.environ.get(LOCAL_VARIABLE) != "False"
            return
        if options := _command_line_options(self.launch_folder):
            self._read_options(options)
        else:  # Under the Python API, only a cluster needs to be told how many nodes to use.
            self.is_local = workflow.resource_settings.nodes is None
            self.may_report = True
        os.environ[LOCAL_VARIABLE] = str(self.is_local)

    def _read_options(self, options: Any) -> None:
        self.is_local = options.executor in (None, "local", "dryrun", "touch")
        self.may_report = bool(options.report or options.reporter)
        self.only_reports = self.may_report and not options.report_after_run
        if self.is_local and not options.force_use_threads:
            self.advice = (
                "without this project's profiles/default each job starts a Python of its own, "
                "which is over 20 times slower; pass that folder to --workflow-profile"
            )
        elif not self.is_local and options.max_jobs_per_timespan.max_jobs == LOCAL_RATE:
            self.advice = (
                "profiles/default lifts your site's limit on submissions; delete it, and "
                "`harems init .` writes one that applies to local runs only"
            )

    def on_disk(self, path: str) -> str:
        """Where one of our paths is, once a module's `prefix` has moved it."""
        return str(self._path_modifier.replace_prefix(path))

    def warn(self, warning: str) -> None:
        """Each warning is shown once, however many jobs give it."""
        if warning not in self._warned:
            self._warned.add(warning)
            self.logger.warning(f"Warning: {warning}")

    def refuse(self, reason: str) -> NoReturn:
        """Stop with one line, where an exception would bring a traceback."""
        if self.is_module:
            raise WorkflowError(reason)  # A rule of the parent's may make the file.
        self.logger.error(reason)
        sys.exit(1)

    @contextmanager
    def refusing_mistakes(self) -> Iterator[None]:
        """Turn an InputError into such a line."""
        try:
            yield
        except InputError as error:
            self.refuse(f"Error: {error}")

    # Snakemake knows the answers below only once it has begun to plan jobs.

    def only_looks(self) -> bool:
        """True for --dry-run, --summary, --dag and the like, which must change no output."""
        return self.is_main and (self._workflow.executor_plugin is None or self._workflow.dryrun)

    def is_locked(self) -> bool:
        """Whether another run holds a lock here. This one takes its own only after planning."""
        return any(Path(".snakemake/locks").glob("*.lock"))

    def runs_only_what_is_outdated(self) -> bool:
        """False if jobs are forced, and for --dag, --summary and the like, which show all jobs."""
        workflow, asked = self._workflow, self._workflow.dag_settings
        runs_jobs = self.is_main and workflow.executor_plugin is not None and not workflow.touch
        return runs_jobs and not (asked.forceall or asked.forcerun)

    def is_target(self, path: str) -> bool:
        """Whether the user asked for this very file."""
        return self.on_disk(path) in self._workflow.dag.targetfiles

    def targets(self) -> list[str]:
        """The files that the user asked for, by their paths or by their rules' names."""
        dag = self._workflow.dag
        files: list[str] = []
        for job in dag.targetjobs:
            named = [path for path in job.output if path in dag.targetfiles]
            files += named or job.output or job.input
        return list(map(str, files))

    def is_our_rule(self, name: str) -> bool:
        return Path(self._workflow.get_rule(name).snakefile).resolve() in OUR_RULE_FILES

    def only_lists_files(self, name: str) -> bool:
        """Whether a rule is a target such as `all`, which has nothing to run."""
        return bool(self._workflow.get_rule(name).norun)

    def slurm_settings(self) -> Any:
        """The settings of the Slurm executor, or None under any other."""
        settings = self._workflow.executor_settings
        return settings if hasattr(settings, "status_command") else None

    def status_command(self) -> str | None:
        """The command by which the generic cluster executor asks about a job."""
        return getattr(self._workflow.executor_settings, "status_cmd", None)

    def once_planned(
        self, before_first_job: Callable[[JobCounts], None], if_nothing_to_do: Callable[[], None]
    ) -> None:
        """Call one of the two once the jobs are planned, unless this is a dry run.

        `onstart` cannot serve: a module's is never called, and a user's own would replace ours.
        """
        workflow, logger = self._workflow, self.logger

        def listen(record: logging.LogRecord) -> bool:
            has_jobs = event_of(record) == "run_info"
            if has_jobs or str(record.msg).startswith("Nothing to be done"):
                # A new list, since the logger is going through the old one.
                logger.filters = [each for each in logger.filters if each is not listen]
                # Under the Python API, this listener may be left from an earlier run.
                if not _is_executing(workflow) or workflow.dryrun:
                    return True
                if has_jobs:
                    counts = record.__dict__["stats"]
                    before_first_job({rule: n for rule, n in counts.items() if rule != "total"})
                else:
                    if_nothing_to_do()
            return True

        logger.addFilter(listen)


def _is_executing(workflow: Any) -> bool:
    """Whether the present call comes from this very workflow."""
    frame = inspect.currentframe()
    while frame and frame.f_locals.get("self") is not workflow:
        frame = frame.f_back
    return frame is not None
