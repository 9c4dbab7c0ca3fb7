"""What the rules call: the inputs of a job, and a way to run it."""

import os
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from snakemake.exceptions import RuleException
from snakemake.io import ancient, local

from harems.errors import InputError, redirect_warnings
from harems.pipeline import preflight, receipts, simulate
from harems.pipeline.host import Console, Host
from harems.pipeline.plan import COLLECTED, MEASURED, Plan, known, refuse_other_version
from harems.pipeline.progress import Progress
from harems.pipeline.prune import prune
from harems.pipeline.workers import Workers, call_here, collect_garbage_rarely
from harems.study.design import design_study
from harems.study.paper_figures import PAPER_FIGURES

if TYPE_CHECKING:
    from harems.pipeline.products import Products

# About 30 ms of simulation. Below it, handing a job to a worker gains nothing.
LIGHT_WORK = 1_000_000
STAGE_RULES = {
    "simulate": "simulate_runs",
    "aggregate": "measure_runs",
    "analyze": "table1 appendix_a analyze_table",
    "plot": "plot_figure and the rules fig01 to fig12",
}
WITHOUT_RECEIPT = {"receipt", "published", "censuses", "measures"}
InputFunction = Callable[[Any], Any]


@contextmanager
def logged(log: Any) -> Iterator[None]:
    """Put a job's error in its log, and show a user's mistake without a traceback."""
    try:
        yield
    except Exception as error:
        is_bug = not isinstance(error, InputError | OSError)
        with suppress(OSError):  # The disk may be full.
            Path(log[0]).write_text(traceback.format_exc() if is_bug else f"{error}\n", "utf-8")
        if is_bug:
            raise
        raise RuleException(str(error)) from None


class Wiring:
    def __init__(self, host: Host, config: Mapping[str, Any]) -> None:
        collect_garbage_rarely()
        self.host, self._wrote = host, False
        try:
            with redirect_warnings(host.warn if host.is_main else lambda _: None):
                self.study = design_study(preflight.read_settings(host, config))
                if host.is_main and not host.only_reports:
                    preflight.try_inputs(host, self.study)
                self.plan = Plan(self.study, host.on_disk)
        except InputError as error:
            host.refuse(f"Config error: {error}")
        self.layout, self.receipts = self.plan.layout, receipts.Receipts(self.plan)
        self._workers = Workers(self.study.settings["extensions"])
        self._console = None if host.is_module else Console(host.logger)
        if host.is_main:
            receipts.set_now()
        if host.is_main and host.only_reports:
            if not all(map(self.receipts.is_current, self.outputs("plot"))):
                host.refuse(
                    "There is nothing current to report: run the workflow first, with the same "
                    "config."
                )
        elif host.is_main:
            others = preflight.other_studies(self.plan, lambda: self.products.drawings)
            for doubt in filter(None, (host.advice, " ".join(others))):
                host.warn(doubt)

    @cached_property
    def products(self) -> "Products":
        from harems.pipeline.products import Products

        return Products(self.plan)

    # While jobs are planned. A mistake is refused here, before Snakemake deletes any old output.

    @contextmanager
    def _planning(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.host.refuse(f"Error: {error}")

    def inputs(self, function: InputFunction) -> InputFunction:
        return self._planning()(function)

    def upstream(self, function: InputFunction) -> InputFunction:
        """Inputs that the HTML report leaves out, since a list of all runs is too heavy."""
        return (lambda _: []) if self.host.only_reports else self.inputs(function)

    def receipt(self, patterns: Sequence[str]) -> InputFunction:
        """An input that outdates these outputs, unless each has a receipt of this version."""

        def now(wildcards: Any) -> Any:
            paths = [self.host.on_disk(pattern.format(**wildcards)) for pattern in patterns]
            if (name := Path(paths[0]).stem) in PAPER_FIGURES:
                known(name, dict.fromkeys(self.study.paper_figures), "figure")
            if paths[0].endswith(".gif") and not self.study.select("examples"):
                raise InputError("this config has no herd to animate; it comes with fig02")
            receipts.date_before_now(paths if self.host.is_main else [])
            is_current = all(map(self.receipts.is_current, paths))
            return local(ancient(str(receipts.NOW)) if is_current else str(receipts.NOW))

        return self.inputs(now)

    def batches(self, wildcards: Any) -> Sequence[Any]:
        files = known(wildcards.scenario, self.layout.run_files, "scenario")
        refuse_other_version(wildcards.version, files.version, f"the runs of {wildcards.scenario}")
        return tuple(files.runs_in(f"M{wildcards.males}_F{wildcards.females}_seed{wildcards.seed}"))

    def weight(self, wildcards: Any) -> int:
        """0 for a light job. Heavier ones go first, or one core would wait for the last of them."""
        with self._planning():
            work = sum(batch.work() for batch in self.batches(wildcards))
        return 0 if work <= LIGHT_WORK else int(work).bit_length()

    def threads(self, wildcards: Any) -> int:
        """Needing no thread, a round of local scheduling starts hundreds of light jobs."""
        return 0 if self.host.is_local and self.weight(wildcards) == 0 else 1

    def listed_runs(self, wildcards: Any) -> Any:
        path = f"{self.layout.results}/manifests/{wildcards.part}.txt"
        return known(path, self.layout.manifests, "list")

    def runs_to_measure(self, wildcards: Any) -> list[str]:
        version = self.plan.measures_version(wildcards.group)
        refuse_other_version(wildcards.version, version, f"the measures of {wildcards.group}")
        return self.plan.run_targets([wildcards.group])

    def collected(self, folder: str) -> list[str]:
        others = ("cells.csv", "provenance.json") if folder == self.layout.tables else ()
        return [f"{folder}/{name}" for name in (*(f"{x}.parquet" for x in COLLECTED), *others)]

    def outputs(self, stage: str) -> list[str]:
        """The tables and figures that exist once a stage has ended."""
        paths = self.collected(self.layout.tables) if stage != "simulate" else []
        paths += self.products.analyzed() if stage in ("analyze", "plot") else []
        return paths + (self.products.drawn() if stage == "plot" else [])

    def targets(self, stage: str) -> InputFunction:
        """A stage asks for earlier stages' files too, or a lost run file would not be missed."""

        def targets(_: Any) -> list[str]:
            for name in self.host.forced_rules() & STAGE_RULES.keys():
                self.host.warn(
                    f"--forcerun {name} reruns nothing, since that target only lists files; "
                    f"name {STAGE_RULES[name]}"
                )
            groups = [] if self.host.only_reports else self.layout.groups
            measured = self.plan.measured(["runs"], groups) if stage != "simulate" else []
            return [*self.plan.run_targets(groups), *measured, *self.outputs(stage)]

        return self.inputs(targets)

    # While jobs run.

    @contextmanager
    def _running(self, stage: str, log: Any) -> Iterator[None]:
        """Fail a job whose code is edited meanwhile."""
        with logged(log):
            codes = self.plan.code(stage)
            yield
            for code in codes:
                code.refuse_edits()

    def _call(self, job: str, *arguments: object) -> None:
        if self.host.is_main:
            self._workers.call(job, arguments)
        else:  # A cluster job is a process of its own already.
            call_here(self.study.settings["extensions"], job, arguments)

    def simulate(self, wildcards: Any, output: Any, log: Any) -> None:
        if self.host.is_main and self.weight(wildcards) == 0:
            # In this process, whose code was checked once it was loaded.
            with logged(log):
                return simulate.simulate_batches(str(output), self.batches(wildcards))
        with self._running("simulate", log):
            self._call("simulate.simulate_batches", str(output), self.batches(wildcards))

    def measure(self, wildcards: Any, inputs: Any, outputs: Any, log: Any) -> None:
        with self._running("aggregate", log):
            names = self.layout.groups[wildcards.group]
            files = [self.layout.run_files[name] for name in names]
            # Further inputs are only there to bring back lost run files.
            sources = list(map(str, inputs))[: sum(len(self.layout.simulated[x]) for x in names)]
            extensions = self.study.settings["extensions"]
            self._call("measure.measure_group", sources, [*map(str, outputs)], files, extensions)

    def make(self, job: str, inputs: Any, outputs: Any, log: Any, *arguments: object) -> None:
        """Run a job that writes tables or figures, from current ones, and write its receipts."""
        named = {k: [*map(str, x)] if isinstance(x, list) else str(x) for k, x in inputs.items()}
        paths = list(map(str, outputs))
        with self._running(self.receipts.stage_of(paths[0]), log):
            self.receipts.refuse_stale(str(named[key]) for key in named.keys() - WITHOUT_RECEIPT)
            self._call(job, named, paths, *arguments)
        self.receipts.write(paths)
        self._wrote = True

    def prune(self) -> None:
        current = [files.folder for files in self.layout.run_files.values()]
        current += [*self.layout.manifests, *self.plan.measured(MEASURED, self.layout.groups)]
        deleted = prune(self.host.on_disk(self.layout.results), map(self.host.on_disk, current))
        self.host.logger.warning(f"Deleted {deleted:,} files that this config does not use.")

    def start(self) -> None:
        self.host.refuse_forgetful_slurm()
        if self._console:
            self._console.start(partial(Progress, self.layout, self.host.cores))

    def finish(self, succeeded: bool) -> None:
        self._workers.close()
        if self._console:
            self._console.close()
        if not self._wrote:
            return
        there = filter(os.path.exists, self.outputs("plot"))
        if stale := [path for path in there if not self.receipts.is_current(path)]:
            self.host.warn(
                "these outputs were not rebuilt, and may be stale or another study's until the "
                f"whole workflow has run: {preflight.named(stale)}."
            )
        if succeeded:
            print(
                f"Tables are in {self.layout.tables} and figures in {self.layout.figures}.",
                file=sys.stderr,
            )
