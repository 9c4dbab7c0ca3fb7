"""One run of Snakemake on a study, from reading the config to the closing message."""

import logging
import os
import sys
from collections.abc import Mapping
from contextlib import ExitStack
from importlib import import_module
from typing import Any

from harems.errors import CheckError, InputError, redirect_warnings
from harems.pipeline import messages
from harems.pipeline.inputs import Inputs
from harems.pipeline.jobs import Jobs
from harems.pipeline.plan import Plan
from harems.pipeline.products import Products
from harems.pipeline.receipts import Receipts
from harems.pipeline.records import Records
from harems.pipeline.running import preflight, stopping
from harems.pipeline.running.console import Console
from harems.pipeline.running.host import Host, JobCounts
from harems.pipeline.running.progress import Progress
from harems.pipeline.running.slurm import refuse_unwatchable_slurm
from harems.pipeline.running.workers import collect_garbage_rarely
from harems.study.design import design_study
from harems.systems import refuse_windows

LEFT_AS_THEY_WERE = (
    "Other tables and figures were left as they were, and may be of other settings or code. "
    "A run with no target brings them up to date."
)


class Invocation:
    """The rules take their input functions from `inputs`, and their `run:` blocks call `jobs`."""

    def __init__(self, workflow: Any, logger: logging.Logger, config: Mapping[str, Any]) -> None:
        self._host = host = Host(workflow, logger)
        with host.refusing_mistakes():
            refuse_windows()
            preflight.refuse_other_code(host)
        collect_garbage_rarely()
        self.plan = self._planned(config)
        self._products, self._receipts = Products(self.plan), Receipts(self.plan)
        records = Records(self.plan, self._products, self._receipts)
        self.inputs = Inputs(host, self.plan, self._products, self._receipts, records)
        self.jobs = Jobs(host, self.plan, self._products, self._receipts, records)
        self._until_finished = ExitStack()
        if host.only_reports:
            self._refuse_stale_report()
        elif host.is_main:
            if host.advice:
                host.warn(host.advice)
            if warning := messages.warning_of_replacing(self.plan, self._products, records):
                host.warn(warning)
            stopping.exit_cleanly_while_planning()
            host.once_planned(self._start, if_nothing_to_do=self._say_how_it_ended)

    def _planned(self, config: Mapping[str, Any]) -> Plan:
        host = self._host
        try:
            # A cluster job stays silent, since the main process has shown the same warnings.
            with redirect_warnings(host.warn if host.is_main else lambda warning: None):
                study = design_study(preflight.read_settings(host, config))
                if host.is_main and not host.only_reports:
                    preflight.try_users_files(host, study)
                return Plan(study, host.on_disk)
        except CheckError as error:
            host.refuse(f"Error: {error}")
        except InputError as error:
            host.refuse(f"Config error: {error}")

    def _refuse_stale_report(self) -> None:
        if not all(map(self._receipts.is_current, self._products.files_after("plot"))):
            self._host.refuse(
                "There is nothing current to report: run the workflow first, with the same config "
                "and no target."
            )

    def _start(self, planned: JobCounts) -> None:
        host = self._host
        stopping.stop_cleanly_while_running(host.is_local, self.jobs.workers.interrupt)
        with host.refusing_mistakes(), redirect_warnings(host.warn):
            preflight.prepare_status_command(host)
            preflight.warn_of_many_submissions(host, planned)
            if settings := host.slurm_settings():
                refuse_unwatchable_slurm(settings)
        working = [rule for rule in planned if not host.only_lists_files(rule)]
        ours = [rule for rule in working if host.is_our_rule(rule)]
        if self.inputs.is_pruning and ours:
            host.refuse(
                "Error: prune could delete files that other jobs are writing; run it alone."
            )
        if any(not rule.endswith(("simulate_runs", "list_runs")) for rule in ours):
            # Jobs run in threads, and two threads that import matplotlib at once can fail.
            import_module("harems.pipeline.stages.plot")
            self._products.files_after("plot")
        # A parent workflow keeps its own console, and --verbose asks for every message.
        if not host.is_module and not host.logger.isEnabledFor(logging.DEBUG):
            console = Console(host, Progress(self.plan.layout, host.cores, planned))
            self._until_finished.callback(console.close)
        self._until_finished.enter_context(redirect_warnings(host.warn))

    def finish(self, succeeded: bool) -> None:
        self.jobs.workers.close()
        self._until_finished.close()
        if self.jobs.has_written_outputs:
            existing = filter(os.path.exists, self._products.files_after("plot"))
            if not all(map(self._receipts.is_current, existing)):
                print(LEFT_AS_THEY_WERE, file=sys.stderr)
        if succeeded:
            self._say_how_it_ended()

    def _say_how_it_ended(self) -> None:
        host, products = self._host, self._products
        ours = [path for path in host.targets() if self._receipts.is_current(path)]
        front_pages = map(host.on_disk, (products.front_page, products.front_web_page))
        if not host.is_module and (line := messages.what_to_open(ours, *front_pages)):
            print(line, file=sys.stderr)
        if ours and (warning := messages.warning_of_drift(self.plan, self._receipts)):
            host.warn(warning)
