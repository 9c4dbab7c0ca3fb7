"""The functions that Snakemake calls while it plans jobs, most of them for a rule's inputs."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from snakemake.io import ancient, local

from harems.declared import MEASURED, FigureEntry, TableEntry, refuse_unknown_tables
from harems.errors import InputError
from harems.pipeline.plan import Plan, UnknownName, look_up, refuse_other_version
from harems.pipeline.products import Products
from harems.pipeline.receipts import Receipts
from harems.pipeline.records import Records
from harems.pipeline.running.host import Host
from harems.pipeline.stages.simulate import is_light, work_of
from harems.study.paper_figures import PAPER_FIGURES

InputFunction = Callable[[Any], Any]


def _declined(reason: str) -> Any:
    """An input that cannot exist, by which a rule declines to make a file that its pattern fits.

    A rule with wildcards, such as plot_figure, also fits a user's own figures/mine.png. Snakemake
    has no way for a rule to say "not mine", but it drops a rule whose input is missing. It then
    turns to another rule, or takes the file as it is. If it can do neither, it prints the name of
    the missing input. So that name is our message, as in "(this config has no figure 'mine')".
    """
    name = "".join(character for character in reason if character not in "{}/")
    return local(f"({name.encode()[:230].decode(errors='ignore')})")


class Inputs:
    """A mistake is refused here, while planning, before Snakemake deletes any old output."""

    def __init__(
        self, host: Host, plan: Plan, products: Products, receipts: Receipts, records: Records
    ) -> None:
        self._host, self._plan, self._layout = host, plan, plan.layout
        self._products, self._receipts, self._records = products, receipts, records
        self._folders_checked: set[Path] = set()
        self._has_mended_a_record = False
        self.is_pruning = False

    # Simulating and measuring.

    def priority_of_runs(self, wildcards: Any) -> int:
        """Heavier jobs go first, or one core would be left waiting for the last of them."""
        with self._host.refusing_mistakes():
            batches = self._plan.batches_in(wildcards)
        return 0 if is_light(batches) else work_of(batches).bit_length()

    def threads_of_runs(self, wildcards: Any) -> int:
        """A light job asks for no thread, so that one round of scheduling can start hundreds."""
        may_stay_here = self._host.is_local and self._plan.has_its_extensions_loaded()
        return 0 if may_stay_here and self.priority_of_runs(wildcards) == 0 else 1

    def runs_to_list(self, wildcards: Any) -> list[Any]:
        """The run files of a manifest. Planning their jobs is slow, and is skipped if possible."""
        manifest = f"{self._layout.results}/manifests/{wildcards.part}.txt"
        if manifest not in self._layout.manifests:
            return [_declined(f"this config has no list of runs {wildcards.part!r}")]
        runs = self._layout.manifests[manifest]
        if not os.path.exists(self._host.on_disk(manifest)):
            return [*runs]
        if not self._is_complete(manifest):
            # Snakemake does not miss the input of a file that exists, unless that is outdated.
            with self._host.refusing_mistakes():
                return [*runs, self._now([self._host.on_disk(manifest)], is_outdated=True)]
        if self._host.runs_only_what_is_outdated() and not self._host.is_target(manifest):
            return [_declined("every run that it lists is there")]
        return [*runs]

    def _is_complete(self, manifest: str) -> bool:
        """Whether a manifest's run files all exist, and none has changed since it was written."""
        runs = self._layout.manifests[manifest]
        folder = self._host.on_disk(os.path.dirname(runs[0]))
        try:
            written = os.stat(self._host.on_disk(manifest)).st_mtime
            dates = [os.stat(f"{folder}/{os.path.basename(run)}").st_mtime for run in runs]
        except FileNotFoundError:
            return False
        return max(dates) <= written

    def runs_to_measure(self, wildcards: Any) -> list[str]:
        group = wildcards.group
        with self._host.refusing_mistakes():
            version = self._plan.measures_version(group)
            refuse_other_version(wildcards.version, version, f"the measures of {group}")
        return self._plan.run_sources([group])

    def measures_of(self, groups: Sequence[str]) -> InputFunction:
        if self._host.only_reports:  # The HTML report would list every run, and grow too heavy.
            return lambda wildcards: []
        return lambda wildcards: self._plan.measure_files(MEASURED, groups)

    # Tables and figures.

    def _now(self, outputs: Sequence[str], is_outdated: bool) -> Any:
        """An input that makes Snakemake rebuild these outputs, if they are outdated."""
        now = self._receipts.now
        if self._host.only_looks():
            if is_outdated or not now.exists():
                now = self._receipts.stand_in_for_now
        elif self._host.is_main:
            self._receipts.make_now_newer_than(outputs)
        return local(str(now) if is_outdated else ancient(str(now)))

    def receipt(self, patterns: Sequence[str]) -> InputFunction:
        """An input that outdates these outputs, unless each has a receipt of this version.

        The input is not the receipt itself, since Snakemake compares dates and cannot read one. We
        read it here, and answer with the file `now`. That is newer than any output, so the job
        runs. If the receipts match, `now` is marked ancient, and Snakemake ignores its date.
        """

        def input_for(wildcards: Any) -> Any:
            outputs = [self._host.on_disk(pattern.format(**wildcards)) for pattern in patterns]
            with self._host.refusing_mistakes():
                self._refuse_picture_left_out(Path(outputs[0]))
                is_current = all(map(self._receipts.is_current, outputs))
                if is_current:
                    self._mend_record_beside(outputs[0])
                return self._now(outputs, is_outdated=not is_current)

        return input_for

    def _mend_record_beside(self, output: str) -> None:
        """Jobs keep their folder's record true, but a current output gets no job."""
        folder, host = Path(output).parent, self._host
        if host.is_main and not host.only_looks() and folder not in self._folders_checked:
            self._folders_checked.add(folder)
            for record in self._records.update([output]):
                self._has_mended_a_record = True
                host.logger.info(f"Rewrote {record}, which did not match the outputs beside it.")

    def records_receipt(self, wildcards: Any) -> Any:
        """As `receipt`, for the records: they are current while they agree with the receipts."""
        records = self._records
        is_current = not self._has_mended_a_record and all(map(records.is_true, records.paths))
        with self._host.refusing_mistakes():
            return self._now(list(map(str, records.paths)), is_outdated=not is_current)

    def _refuse_picture_left_out(self, path: Path) -> None:
        study = self._plan.study
        if path.stem in PAPER_FIGURES and path.stem not in study.paper_figures:
            short = path.stem.partition("_")[0]
            raise InputError(
                f"this config has no figure {path.stem!r}; to draw it, list it under `figures`, as "
                f"in --config 'figures=[{short}]'"
            )
        if path.suffix == ".gif" and not study.select("examples"):
            raise InputError("this config has no herd to animate; it comes with fig02")

    def _if_ours(self, inputs_of: InputFunction, patterns: Sequence[str]) -> InputFunction:
        """The named inputs of a rule whose pattern also fits files that are the user's own."""

        def inputs_for(wildcards: Any) -> dict[str, Any]:
            try:
                inputs = inputs_of(wildcards)
            except UnknownName as error:
                return {"unknown": _declined(str(error))}
            except InputError as error:
                self._host.refuse(f"Error: {error}")
            return {**inputs, "receipt": self.receipt(patterns)(wildcards)}

        return inputs_for

    def of_table(self, patterns: Sequence[str]) -> InputFunction:
        def inputs_of(wildcards: Any) -> dict[str, str]:
            by_file = {
                f"{name}.{each.suffix}": each for name, each in self._products.tables.items()
            }
            table = look_up(f"{wildcards.name}.{wildcards.suffix}", by_file, "table")
            folder = f"{self._layout.results}/{wildcards.folder}"
            return self._tables_read_by(table, folder)

        return self._if_ours(inputs_of, patterns)

    def of_document(self, patterns: Sequence[str]) -> InputFunction:
        def inputs_of(wildcards: Any) -> dict[str, str]:
            tables = self._products.tables
            look_up(wildcards.name, tables, "table")
            if tables[wildcards.name].suffix != "csv":
                raise UnknownName(f"the table {wildcards.name!r} is too large to typeset")
            return {"table": f"{self._layout.tables}/{wildcards.name}.csv"}

        return self._if_ours(inputs_of, patterns)

    def of_figure(self, patterns: Sequence[str]) -> InputFunction:
        def inputs_of(wildcards: Any) -> dict[str, str]:
            drawing = look_up(wildcards.name, self._products.drawings, "figure")
            return self._tables_read_by(drawing.entry, self._layout.tables)

        return self._if_ours(inputs_of, patterns)

    def _tables_read_by(self, reader: TableEntry | FigureEntry, folder: str) -> dict[str, str]:
        tables = reader.inputs
        refuse_unknown_tables(reader.function, tables)
        return self._products.table_files(tables, folder)

    def of_page(self, patterns: Sequence[str]) -> InputFunction:
        return self._if_ours(lambda wildcards: self._products.page_inputs(wildcards.name), patterns)

    def of_study_page(self, patterns: Sequence[str]) -> InputFunction:
        return self._if_ours(lambda wildcards: self._products.study_page_inputs(), patterns)

    def docstrings(self, wildcards: Any) -> list[str]:
        """Snakemake would read braces in a plain param as wildcards, but not in a function's."""
        return [part.docstring for part in self._plan.described_parts]

    def of_report(self, wildcards: Any) -> dict[str, str]:
        with self._host.refusing_mistakes():
            return self._products.report_inputs()

    # The HTML report.

    def heading(self, name: str) -> Callable[[Any], str]:
        return lambda wildcards: self._products.heading(name.format(**wildcards))

    def caption(self, wildcards: Any, output: Any) -> str:
        """Finding a caption imports every figure, which only a run that reports has to do."""
        text = self._products.caption(Path(output[0]).stem) if self._host.may_report else ""
        # Snakemake reads it as reStructuredText, and a check's caption may hold any character.
        return re.sub(r"[\\*`|_]", r"\\\g<0>", " ".join(text.split()))

    # Targets.

    def for_prune(self, wildcards: Any) -> list[str]:
        """It has no inputs, so Snakemake's lock would not keep it from another run's files."""
        self.is_pruning = True
        if self._host.is_locked() and not self._host.only_looks():
            self._host.refuse(
                "Error: another run is at work in this folder, and prune could delete its files. "
                "Wait for it to end or, if it was killed, use --unlock."
            )
        return []

    def of_stage(self, stage: str) -> InputFunction:
        """A stage asks for earlier stages' files too, or a lost run file would not be missed."""

        def inputs_for(wildcards: Any) -> list[str]:
            groups = [] if self._host.only_reports else list(self._layout.groups)
            with self._host.refusing_mistakes():
                files = self._plan.run_sources(groups)
                if stage != "simulate":
                    files += self._plan.measure_files(["runs"], groups)
                if stage == "plot":
                    files += self._layout.records
                outputs = self._products.files_after(stage)
                if self._host.only_reports:
                    outputs = list(filter(self._products.is_worth_reporting, outputs))
                return files + outputs

        return inputs_for

    def of_study(self, wildcards: Any) -> list[str]:
        with self._host.refusing_mistakes():
            return self._products.study_files()
