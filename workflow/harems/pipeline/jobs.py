"""What the rules' `run:` blocks call. It decides where a job runs, and guards what it writes.

The work itself is in the modules named after the stages. They import pandas or matplotlib, which a
job that only simulates is spared, so they are imported where they are used.
"""

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from snakemake.exceptions import RuleException

from harems.declared import MEASURED
from harems.errors import InputError
from harems.pipeline.plan import Plan
from harems.pipeline.products import Products
from harems.pipeline.receipts import Receipts
from harems.pipeline.records import Records
from harems.pipeline.running.host import Host
from harems.pipeline.running.workers import Workers, call_here
from harems.pipeline.stages.prune import prune
from harems.pipeline.stages.simulate import is_light, simulate_batches, write_manifest

Function = Callable[..., Any]


@contextmanager
def _logged(log: Any) -> Iterator[None]:
    """Put a job's error in its log. A user's mistake is shown without a traceback."""
    try:
        yield
    except (InputError, OSError) as error:
        _write_log(log, f"{error}\n")
        raise RuleException(str(error)) from None
    except Exception:
        _write_log(log, traceback.format_exc())
        raise


def _write_log(log: Any, text: str) -> None:
    with suppress(OSError):  # The disk may be full, and the error is shown in any case.
        Path(log[0]).write_text(text, encoding="utf-8")


class Jobs:
    """`inputs`, `outputs`, `log` and `wildcards` are those that Snakemake gives a `run:` block."""

    def __init__(
        self, host: Host, plan: Plan, products: Products, receipts: Receipts, records: Records
    ) -> None:
        self._host, self._plan, self._products, self._receipts = host, plan, products, receipts
        self._extensions = plan.study.settings["extensions"]
        self.workers = Workers(self._extensions)
        self.records = records
        self.has_written_outputs = False

    def _run(self, stage: str, job: Function, *arguments: object) -> None:
        """The job fails if its code is edited meanwhile."""
        codes = self._plan.code(stage)
        for code in codes:
            code.refuse_edits()
        sources = [path for code in codes for path in code.files]
        # A cluster job is a process of its own already. Only a worker can be interrupted.
        if self._host.is_main or not self._plan.has_its_extensions_loaded():
            self.workers.call(job, arguments, sources)
        else:
            call_here(self._extensions, job, arguments, sources)
        for code in codes:
            code.refuse_edits()

    def simulate(self, wildcards: Any, outputs: Any, log: Any) -> None:
        with _logged(log):
            batches = self._plan.batches_in(wildcards)
            if self._host.is_main and is_light(batches) and self._plan.has_its_extensions_loaded():
                # This process has the model in memory, and checked its code on loading it.
                simulate_batches(str(outputs[0]), batches)
            else:
                self._run("simulate", simulate_batches, str(outputs[0]), batches)

    def list_runs(self, inputs: Any, outputs: Any, log: Any) -> None:
        with _logged(log):
            write_manifest(outputs[0], [path for path in inputs if path.endswith(".parquet")])

    def measure(self, wildcards: Any, inputs: Any, outputs: Any, log: Any) -> None:
        from harems.pipeline.stages.measure import measure_group

        layout = self._plan.layout
        group = [layout.run_files[name] for name in layout.groups[wildcards.group]]
        sources, paths = list(map(str, inputs)), list(map(str, outputs))
        with _logged(log):
            self._run("aggregate", measure_group, sources, paths, group, self._extensions)

    def make(self, job: Function, inputs: Any, outputs: Any, log: Any, *arguments: object) -> None:
        """Call job(inputs, outputs, study, *arguments), and write the receipts of its outputs."""
        files: dict[str, Any] = {}
        for name, value in inputs.items():
            if name != "receipt":
                files[name] = list(map(str, value)) if isinstance(value, list) else str(value)
        paths = list(map(str, outputs))
        with _logged(log):
            # Measures have their version in their path. Every other input has a receipt.
            self._receipts.refuse_stale(path for name, path in files.items() if name != "measures")
            stage = self._receipts.stage_of(paths[0])
            self._run(stage, job, files, paths, self._plan.study, *arguments)
            self._receipts.write(paths)
            self.records.update(paths)
        self.has_written_outputs = True

    def tabulate(self, function: Function, inputs: Any, outputs: Any, log: Any) -> None:
        """Write the table that `function` makes from the tables that the rule names."""
        from harems.pipeline.stages.analyze import tabulate

        self.make(tabulate, inputs, outputs, log, function)

    def draw(
        self, function: Function, inputs: Any, outputs: Any, log: Any, subject: str | None = None
    ) -> None:
        """Save the figure that `function` draws from the tables that the rule names."""
        from harems.pipeline.stages.plot import draw

        self.make(draw, inputs, outputs, log, function, subject)

    def tabulate_declared(self, name: str, inputs: Any, outputs: Any, log: Any) -> None:
        self.tabulate(self._products.tables[name].function, inputs, outputs, log)

    def draw_declared(self, name: str, inputs: Any, outputs: Any, log: Any) -> None:
        drawing = self._products.drawings[name]
        self.draw(drawing.entry.function, inputs, outputs, log, drawing.subject)

    def prune(self, log: Any) -> None:
        layout, on_disk = self._plan.layout, self._host.on_disk
        current = [files.folder for files in layout.run_files.values()]
        current += [*layout.manifests, *self._plan.measure_files(MEASURED, layout.groups)]
        with _logged(log):
            deleted = prune(on_disk(layout.results), map(on_disk, current))
        self._host.logger.warning(f"Deleted {deleted:,} files that this config does not use.")
