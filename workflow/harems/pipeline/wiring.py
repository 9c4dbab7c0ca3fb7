"""What the rules call: a job for their wildcards, its inputs, and a way to run it."""

import os
import shutil
import sys
import time
from collections.abc import Callable, Mapping
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from snakemake.exceptions import RuleException
from snakemake.io import ancient, local

from harems.errors import InputError
from harems.fingerprint import Code
from harems.pipeline import preflight
from harems.pipeline.host import Console, Host
from harems.pipeline.plan import MEASURED, Job, Plan, known
from harems.pipeline.progress import Progress
from harems.pipeline.prune import prune
from harems.pipeline.workers import Workers, collect_garbage_rarely
from harems.storage.atomic import atomic
from harems.study.design import design_study

if TYPE_CHECKING:
    from harems.pipeline.products import Products

# Newer than every output. As an input of a copy that is not current, it makes Snakemake agree.
NOW = ".snakemake/now"


class Wiring:
    def __init__(self, host: Host, config: Mapping[str, Any]) -> None:
        collect_garbage_rarely()
        self.host, self._copied = host, False
        self._in_memory: set[Code] = set()
        try:
            self.plan = Plan(design_study(preflight.read_settings(host, config)), host.on_disk)
            if host.is_main and not host.only_reports:
                preflight.try_inputs(host, self.plan)
        except InputError as error:
            host.refuse(f"Config error: {error}")
        self.layout = self.plan.layout
        self._workers = Workers(self.plan.study.settings["extensions"])
        self._console = None if host.is_module else Console(host.logger)
        if host.is_main and host.only_reports:
            if not all(map(self.products.is_current, self.products.copies)):
                host.refuse(
                    "There is nothing current to report: run the workflow first, with the same "
                    "config."
                )
        elif host.is_main:
            for doubt in filter(None, (host.advice, " ".join(preflight.other_studies(self.plan)))):
                host.warn(doubt)

    @cached_property
    def products(self) -> "Products":
        from harems.pipeline.products import Products

        if self.host.is_main:
            Path(NOW).parent.mkdir(exist_ok=True)
            Path(NOW).write_text(str(time.time_ns()))
        return Products(self.plan)

    def simulation(self, wildcards: Any) -> Job:
        job = self.plan.simulate(wildcards.scenario, wildcards.runs)
        return job.named(wildcards.fingerprint, f"the runs of {wildcards.scenario}")

    def manifest(self, wildcards: Any) -> Job:
        return self.plan.manifest(wildcards.fingerprint)

    def measuring(self, wildcards: Any) -> Job:
        job = self.plan.measure(wildcards.group)
        return job.named(wildcards.fingerprint, f"the measures of {wildcards.group}")

    def collecting(self, wildcards: Any) -> Job:
        return self.plan.collect.named(wildcards.fingerprint, "the study's tables")

    def making(self, wildcards: Any) -> Job:
        name = f"{wildcards.name}.{wildcards.get('suffix', 'png')}"
        job: Job = known(name, self.products.jobs, "output")
        return job.named(wildcards.fingerprint, name)

    def _planned(self, job_for: Callable[[Any], Job], wildcards: Any) -> Job:
        """Refuses while the jobs are planned, before Snakemake deletes any job's old output."""
        try:
            return job_for(wildcards)
        except InputError as error:
            self.host.refuse(f"Error: {error}")

    def inputs(self, job_for: Callable[[Any], Job]) -> Callable[[Any], Mapping[str, Any]]:
        # The HTML report would list every run, and be too heavy to open.
        is_cut = self.host.only_reports and job_for == self.collecting
        return lambda wildcards: {} if is_cut else self._planned(job_for, wildcards).inputs

    def copy_inputs(self, folder: str) -> Callable[[Any], Mapping[str, Any]]:
        def inputs(wildcards: Any) -> Mapping[str, Any]:
            path = f"{folder}/{wildcards.file}"
            try:
                made = self.products.made(known(path, self.products.copies, "output"))
            except InputError as error:
                self.host.refuse(f"Error: {error}")
            now = ancient(NOW) if self.products.is_current(path) else NOW
            return {"made": made, "now": local(now)}

        return inputs

    def targets(self, stage: str) -> Callable[[Any], list[str]]:
        """A stage asks for earlier stages' files too, or a lost run file would not be missed."""

        def targets(_: Any) -> list[str]:
            files = [] if self.host.only_reports else self.plan.simulate_targets()
            if stage == "simulate":
                return files
            measured = self.plan.measured("runs") if files else []
            return [*files, *measured, *self.products.targets(stage)]

        return targets

    def threads(self, wildcards: Any) -> int:
        """Needing no thread, a round of local scheduling starts hundreds of light jobs."""
        return 0 if self.host.is_local and self.priority(wildcards) == 0 else 1

    def priority(self, wildcards: Any) -> int:
        """The heaviest go first, or one core would end up waiting for the last of them."""
        job = self._planned(self.simulation, wildcards)
        return 0 if job.is_light else job.work.bit_length()

    def run(self, job: Job, inputs: Any, outputs: Any) -> None:
        """Run a job unless its code was edited, and show a user's mistake without a traceback."""
        paths = {
            key: [*map(str, x)] if isinstance(x, list) else str(x) for key, x in inputs.items()
        }
        arguments = paths, list(map(str, outputs)), *job.arguments
        try:
            # A cluster job is a process of its own already.
            if job.is_light or not self.host.is_main:
                job.function(*arguments)
            else:
                _refuse_edits(job)
                self._workers.call(job.function, *arguments)
            # A light job runs in this process, whose code stays as it is once it has run.
            if not (job.is_light and job.code in self._in_memory):
                _refuse_edits(job)
            if job.is_light:
                self._in_memory.add(job.code)
        except (InputError, OSError) as error:
            raise RuleException(str(error)) from None

    def copy(self, inputs: Any, outputs: Any) -> None:
        self._copied = True
        with atomic(outputs[0]) as partial_copy:
            shutil.copyfile(inputs.made, partial_copy)

    def caption(self, wildcards: Any) -> tuple[str, str]:
        """A file's heading and caption in the HTML report."""
        return self.products.captions.get(wildcards.file, ("", ""))

    def prune(self) -> None:
        current = [files.folder for files in self.layout.run_files.values()]
        current += [path for kind in MEASURED for path in self.plan.measured(kind)]
        current += [*self.layout.manifests, *map(self.products.made, self.products.jobs)]
        deleted = prune(self.host.on_disk(self.layout.results), map(self.host.on_disk, current))
        self.host.logger.warning(f"Deleted {deleted:,} files that this config does not use.")

    def start(self) -> None:
        if self._console:
            self._console.start(partial(Progress, self.layout, self.host.cores))

    def finish(self, succeeded: bool) -> None:
        if self._console:
            self._console.close()
        if not self._copied:
            return
        there = filter(os.path.exists, self.products.copies)
        if stale := [path for path in there if not self.products.is_current(path)]:
            self.host.warn(
                "these outputs were not rebuilt, and may be stale or another study's until the "
                f"whole workflow has run: {preflight.named(stale)}."
            )
        if succeeded:
            print(
                f"Tables are in {self.layout.tables} and figures in {self.layout.figures}.",
                file=sys.stderr,
            )


def _refuse_edits(job: Job) -> None:
    for path in job.code.edited():
        raise InputError(
            f"{path} was edited while the study ran, so this job's code may differ from what its "
            "path's fingerprint says; run again"
        )
