"""The tables, figures and reports of a study.

Each is made once, at results/made/<fingerprint>/<name>. The file under its usual name is a copy,
and is current only while it has the same bytes.
"""

import filecmp
import os
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from harems import declared
from harems.analysis import replication
from harems.fingerprint import Code
from harems.model import registry
from harems.model.parameters import Parameters
from harems.pipeline import analyze
from harems.pipeline.plan import COLLECTED, RECORD, Job, Plan
from harems.pipeline.plot import plot
from harems.study.settings import scientific


class Products:
    """`jobs` has the job behind each file name, and `copies` that name for each usual path."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._layout, study = plan, plan.layout, plan.study
        self.jobs = dict.fromkeys(COLLECTED, plan.collect)
        self.captions: dict[str, tuple[str, str]] = {}  # With their heading in the HTML report.
        for table in declared.tables().values():
            self._add_table(table)
        for drawing in study.figures:
            self._add_figure(drawing)
        self._add_report()

    def made(self, name: str) -> str:
        return f"{self._layout.results}/made/{self.jobs[name].fingerprint}/{name}"

    def _add(
        self,
        names: Sequence[str],
        function: Callable[..., None],
        arguments: tuple[Any, ...],
        inputs: Mapping[str, str],
        uses: Sequence[Callable[..., Any] | None] = (),
        given: object = (),
        files: Sequence[Path] = (),
    ) -> None:
        """`arguments` must follow from the code that it `uses`, `given` and its inputs."""
        code = Code(function, *filter(None, uses), files=tuple(files))
        sources = {key: self.jobs[name].fingerprint for key, name in inputs.items()}
        paths = {key: self.made(name) for key, name in inputs.items()}
        job = Job(function, arguments, paths, code, code.fingerprint(names, given, sources))
        self.jobs |= dict.fromkeys(names, job)

    def _file_of(self, source: Any) -> str:
        if isinstance(source, declared.Collected):
            return f"{source.__name__}.parquet"
        return self._add_table(declared.tables()[source.__name__])

    def _inputs(self, sources: declared.Inputs) -> dict[str, str]:
        return {source.__name__: self._file_of(source) for source in sources}

    def _add_table(self, table: declared.Table) -> str:
        stem, study = table.function.__name__, self._plan.study
        if (name := f"{stem}.{table.suffix}") in self.jobs:
            return name
        given = [table.given(study)] if table.given else []
        # Only Parquet stores the settings.
        settings = scientific(study.settings) if table.suffix == "parquet" else {}
        arguments, inputs = (table.function, given, settings), self._inputs(table.inputs)
        files = table.files(study) if table.files else ()
        # A rule or payoff is named by a setting, where no reading of the code can find it.
        ours = [part for part in registry.rule.values() if part.is_ours]
        parts = [*ours, *Parameters(**study.settings["parameters"]).parts()] if given else []
        uses = [table.function, *(part.function for part in parts)]
        self._add([name], analyze.analyze, arguments, inputs, uses, (given, settings), files)
        for suffix in ("md", "tex") if table.typeset else ():
            self._add(
                [f"{stem}.{suffix}"],
                analyze.typeset,
                (table.typeset,),
                {"table": name},
                [table.typeset],
            )
        if table.suffix == "csv":
            self._add(
                [f"{stem}.html"],
                analyze.table_page,
                (table.typeset,),
                {"table": name},
                [table.typeset],
            )
            heading = "3 The paper's tables" if table.typeset else "6 Supporting tables"
            is_verdict = stem in ("claims", "rivals")
            self.captions[f"{stem}.html"] = "1 Verdict" if is_verdict else heading, table.caption
        return name

    def _add_figure(self, drawing: declared.Drawing) -> None:
        names, figure = [f"{drawing.name}.png", f"{drawing.name}.pdf"], drawing.figure
        arguments = figure.function, drawing.subject
        self._add(names, plot, arguments, self._inputs(figure.inputs), [figure.function])
        headings = {"fig": "2 The paper's figures", "sup": "4 Supplementary figures"}
        heading = headings.get(drawing.name[:3], "5 Field data and own scenarios")
        self.captions[names[0]] = heading, figure.caption

    def _add_report(self) -> None:
        study, write = self._plan.study, replication.replication_report
        captions = {drawing.name: drawing.figure.caption for drawing in study.figures}
        folder = os.path.relpath(self._layout.figures, self._layout.results)
        given = [study, captions, folder]
        inputs = self._inputs(replication.INPUTS)
        self._add(
            ["replication.md"], analyze.write_markdown, (write, given), inputs, [write], given
        )
        pictures = {f"{name}.png": f"{name}.png" for name in captions}
        self._add(
            ["replication.html"],
            analyze.report_page,
            (),
            pictures | {"replication.md": "replication.md"},
        )
        self.captions["replication.html"] = "1 Verdict", replication.CAPTION

    @cached_property
    def copies(self) -> dict[str, str]:
        layout = self._layout
        folders = {"png": layout.figures, "pdf": layout.figures, "html": f"{layout.results}/pages"}
        usual = {name: folders.get(name.rpartition(".")[2], layout.tables) for name in self.jobs}
        usual["replication.md"] = layout.results
        paths = {f"{folder}/{name}": name for name, folder in usual.items()}
        return paths | {f"{layout.figures}/{RECORD}": "provenance.json"}

    def targets(self, stage: str) -> list[str]:
        """The copies that exist once a stage has ended."""

        def stage_of(path: str, name: str) -> int:
            is_drawn = name.endswith((".png", ".pdf", "replication.html")) or path.endswith(RECORD)
            return 2 if is_drawn else 0 if name in COLLECTED else 1

        last = ("aggregate", "analyze", "plot").index(stage)
        return [path for path, name in self.copies.items() if stage_of(path, name) <= last]

    def is_current(self, path: str) -> bool:
        try:
            files = map(self._plan.on_disk, (self.made(self.copies[path]), path))
            return filecmp.cmp(next(files), next(files), shallow=False)
        except OSError:
            return False
