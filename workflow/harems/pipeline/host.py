"""All that reads Snakemake's internals. It only reads, and tests/workflow/test_host.py pins it."""

import logging
import os
import sys
from collections.abc import Callable, Mapping
from contextlib import chdir
from pathlib import Path
from typing import Any, NoReturn

from snakemake.cli import parse_args
from snakemake.exceptions import WorkflowError

from harems.pipeline.progress import Progress

PER_JOB_EVENTS = {"job_info", "job_started", "job_finished", "shellcmd", "resources_info"}
CHATTER = ("Select jobs to execute", "Execute ")
MOST_INPUTS_SHOWN = 5
LOCAL_VARIABLE = "HAREMS_IS_LOCAL"  # Tells the jobs.
LONGEST_SLURM_POLL = 180  # Seconds, in snakemake-executor-plugin-slurm.
LOCAL_RATE = 100_000  # Jobs a second, as in profiles/default.


class Host:
    """How Snakemake was started. A Snakefile is read before Snakemake says so itself."""

    def __init__(self, workflow: Any, logger: logging.Logger) -> None:
        self.logger = logger
        self.is_main: bool = workflow.is_main_process
        self.is_module: bool = not workflow.modifier.is_main_snakefile()
        self.launch_folder = Path(workflow.rundir)
        self.cores: int = workflow.resource_settings.cores or 1
        self.configfiles = [] if self.is_module else list(workflow.config_settings.configfiles)
        # A module's `prefix` moves its files.
        self._paths = workflow.modifier.path_modifier
        # Cluster profiles that `harems init` once wrote give `batch` as a resource.
        resources = workflow.resource_settings.overwrite_resources.get("simulate_runs", {})
        self.profile_batch = resources["batch"].raw if "batch" in resources else None

        self._workflow, self.only_reports = workflow, False
        self.advice: str | None = None
        if not self.is_main:
            self.is_local = not workflow.remote_exec and os.environ.get(LOCAL_VARIABLE) != "False"
            return
        program = Path(sys.argv[0] if sys.argv else "")
        if "snakemake" in (program.name, program.parent.name):
            with chdir(self.launch_folder):  # Its own parser knows profiles and shortened flags.
                self._read(parse_args(None)[1])
        else:  # Under its Python API, only a cluster needs to be told how many nodes to use.
            self.is_local = workflow.resource_settings.nodes is None
        os.environ[LOCAL_VARIABLE] = str(self.is_local)

    def _read(self, options: Any) -> None:
        self.is_local = options.executor in (None, "local", "dryrun", "touch")
        self.only_reports = (
            bool(options.report or options.reporter) and not options.report_after_run
        )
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

    def refuse_forgetful_slurm(self) -> None:
        """The executor would wait for ever on a job that squeue has forgotten between two polls."""
        settings = self._workflow.executor_settings
        if self.is_main and getattr(settings, "status_command", None) == "squeue":
            from snakemake_executor_plugin_slurm.job_status_query import get_min_job_age

            if 0 < (seconds := get_min_job_age() or 0) <= LONGEST_SLURM_POLL:
                self.refuse(
                    f"Error: this Slurm forgets a job {seconds} s after it ends (MinJobAge), too "
                    "soon for squeue to report it. Add --slurm-status-command sacct if it has "
                    "accounting, or else use --profile profiles/generic."
                )

    def forced_rules(self) -> set[str]:
        return set(map(str, self._workflow.dag_settings.forcerun))

    def on_disk(self, path: str) -> str:
        return str(self._paths.replace_prefix(path))

    def warn(self, doubt: str) -> None:
        self.logger.warning(f"Warning: {doubt}")

    def refuse(self, reason: str) -> NoReturn:
        """Stop with one line, where an exception would bring a traceback."""
        if self.is_module:
            raise WorkflowError(reason)  # A rule of the parent's may make the file.
        self.logger.error(reason)
        sys.exit(1)


class Console(logging.Filter):
    """Shows a bar for the jobs' messages. The log file and logger plugins still get them all."""

    def __init__(self, logger: logging.Logger) -> None:
        super().__init__()
        self._start: Callable[[Mapping[str, int]], Progress] | None = None
        self._progress: Progress | None = None
        self.planned: dict[str, int] = {}
        self._started: dict[int, tuple[str, str]] = {}
        if not logger.isEnabledFor(logging.DEBUG):
            for handler in logger.handlers:
                if getattr(handler, "stream", None) in (sys.stderr, sys.stdout):
                    handler.addFilter(self)

    def start(self, progress: Callable[[Mapping[str, int]], Progress]) -> None:
        self._start = progress

    def filter(self, record: logging.LogRecord) -> bool:
        event, fields = str(getattr(record, "event", "")).lower(), record.__dict__
        if event == "run_info":
            self.planned = {rule: n for rule, n in fields["stats"].items() if rule != "total"}
        if self._start is None:
            return True
        if event == "job_info":
            scenario = dict(fields["wildcards"]).get("scenario", "")
            self._started[fields["jobid"]] = fields["rule_name"], scenario
        elif event == "job_finished":
            self._progress = self._progress or self._start(self.planned)
            self._progress.advance(*self._started.pop(fields["job_id"], ("", "")))
        is_chatter = event in PER_JOB_EVENTS or str(record.msg).startswith(CHATTER)
        if event == "progress" or (record.levelno < logging.WARNING and is_chatter):
            return False
        inputs = getattr(record, "input", [])
        if event == "job_error" and (more := len(inputs) - MOST_INPUTS_SHOWN) > 0:
            record.input = [*inputs[:MOST_INPUTS_SHOWN], f"and {more:,} more"]
        if self._progress is not None and record.levelno >= logging.INFO:
            self._progress.bar.clear()
        return True

    def close(self) -> None:
        if self._progress is not None:
            self._progress.bar.close()
        self._start = self._progress = None
