"""The tables, figures and reports that a study makes, and the inputs of each.

Finding the tables imports all of analysis/, and finding the figures imports matplotlib. Each takes
a second or two, so neither is done until a rule needs it.
"""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from harems import declared
from harems.pipeline.plan import Plan, UnknownName, look_up
from harems.report import DOCUMENTS, STUDY_PAGE, STUDY_PAGE_CAPTION
from harems.report.study_figures import figures_shown

VERDICT_TABLES = ("claims", "rivals", "other_readings")
# These have rows in any study, but serve only the paper's figures and our checks of it.
TABLES_FOR_THE_PAPER = ("chance_curve", "choice_network", "mean_field", "single_choices")


class Products:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._layout = plan, plan.layout
        has_herd = bool(plan.study.select("examples"))
        self._animations = [f"{plan.layout.figures}/herd.gif"] if has_herd else []
        self._own_documents = [STUDY_PAGE] if plan.study.has_own_scenarios else []
        # The document with which a reader of the whole study starts, in both its forms.
        first = [*self._own_documents, *DOCUMENTS][0]
        self.front_page = f"{plan.layout.results}/{first}.md"
        self.front_web_page = f"{plan.layout.results}/pages/{first}.html"

    @cached_property
    def tables(self) -> dict[str, declared.TableEntry]:
        return declared.all_tables()

    @cached_property
    def drawings(self) -> dict[str, declared.Drawing]:
        return {drawing.name: drawing for drawing in declared.drawings(self._plan.study)}

    def table_file(self, name: str, folder: str) -> str:
        """`folder` is that of all the study's tables, or that of the paper's runs alone."""
        if name in declared.COLLECTED:
            return f"{folder}/{name}.parquet"
        table = look_up(name, self.tables, "table")
        if table.typeset or not table.inputs:  # It is the same for both, so it is made only once.
            folder = self._layout.tables
        return f"{folder}/{name}.{table.suffix}"

    def table_files(self, names: Iterable[str], folder: str) -> dict[str, str]:
        return {name: self.table_file(name, folder) for name in names}

    def report_inputs(self) -> dict[str, str]:
        """The templates may use the cells, and any table that is not a large one."""
        names = [name for name, table in self.tables.items() if table.suffix == "csv"]
        return self.table_files([declared.CELLS, *names], self._layout.tables)

    def page_inputs(self, name: str) -> dict[str, str]:
        """A page shows one table, or one document with its pictures."""
        if name in self._own_documents:
            pictures = self._pictures(figures_shown(self._plan.study, self.drawings))
        elif name in DOCUMENTS:
            pictures = self._pictures(self.drawings, *self._animations)
        else:
            return {"table": self.table_file(name, self._layout.tables)}
        return pictures | {"text": f"{self._layout.results}/{name}.md"}

    def _tables_of_study_page(self) -> dict[str, str]:
        if not self._own_documents:
            raise UnknownName("this config has no scenario of its own, and so no study.md")
        records = ["appendix_a"] if self._plan.study.settings["field_data"] else []
        return self.table_files([declared.CELLS, "effects", *records], self._layout.tables)

    def study_page_inputs(self) -> dict[str, str]:
        """The figures that it shows are among them, so its numbers never stand beside old ones."""
        figures = figures_shown(self._plan.study, self.drawings)
        return self._tables_of_study_page() | self._pictures(figures)

    def study_files(self) -> list[str]:
        """The study's page in both forms, and the tables and figures that go with it."""
        tables = [*self._tables_of_study_page().values(), f"{self._layout.tables}/cells.csv"]
        figures = self._figure_files(figures_shown(self._plan.study, self.drawings))
        return [self.front_page, self.front_web_page, *tables, *figures]

    def _figure_files(self, figures: Iterable[str]) -> list[str]:
        folder = self._layout.figures
        return [f"{folder}/{name}.{kind}" for name in figures for kind in ("png", "pdf")]

    def _pictures(self, figures: Iterable[str], *others: str) -> dict[str, str]:
        paths = [*(f"{self._layout.figures}/{figure}.png" for figure in figures), *others]
        return {f"picture{number}": path for number, path in enumerate(paths)}

    def is_worth_reporting(self, path: str) -> bool:
        """A study with none of the paper's figures or checks is spared what only those fill."""
        study, name = self._plan.study, Path(path).stem
        if study.paper_figures or study.experiments or not path.endswith(".html"):
            return True
        if name in (*DOCUMENTS, *VERDICT_TABLES):
            return not study.has_own_scenarios
        if name in TABLES_FOR_THE_PAPER:
            return False
        return name not in self.tables or self._has_rows(name)

    def _has_rows(self, table: str) -> bool:
        from harems.storage.tables import read_table

        return not read_table(self._plan.on_disk(self.table_file(table, self._layout.tables))).empty

    def heading(self, name: str) -> str:
        """The part of the HTML report in which a figure or page stands."""
        if name in self._own_documents:
            return "0 This study"
        if name in DOCUMENTS or name in VERDICT_TABLES:
            return "1 Verdict"
        if name in self.drawings:
            if name.startswith("fig"):
                return "2 The paper's figures"
            if name.startswith("supp"):
                return "4 Supplementary figures"
            return "5 Field data and own scenarios"
        return "3 The paper's tables" if self.tables[name].typeset else "6 Supporting tables"

    def caption(self, name: str) -> str:
        if name in self.drawings:
            return self.drawings[name].entry.caption
        if name in self._own_documents:
            return STUDY_PAGE_CAPTION
        return self.tables[name].caption if name in self.tables else DOCUMENTS[name]

    def files_after(self, stage: str) -> list[str]:
        """The tables, figures and reports that exist once a stage has ended."""
        if stage == "simulate":
            return []
        files = self._plan.collected_files(self._layout.tables)
        if stage in ("analyze", "plot"):
            files += self._analyzed()
        if stage == "plot":
            files += self._drawn()
        return files

    def _analyzed(self) -> list[str]:
        results, folder = self._layout.results, self._layout.tables
        files = [f"{results}/{name}.md" for name in DOCUMENTS]
        if "fig07_switch_penalty" in self._plan.study.paper_figures:
            files.append(f"{self._layout.paper}/riggi_all.csv")
        for name, table in self.tables.items():
            files.append(self.table_file(name, folder))
            if table.typeset:
                files += [f"{folder}/{name}.md", f"{folder}/{name}.tex"]
            if table.suffix == "csv":
                files.append(f"{results}/pages/{name}.html")
        return files

    def _drawn(self) -> list[str]:
        results, figures = self._layout.results, self._figure_files(self.drawings)
        own = [f"{results}/{name}.md" for name in self._own_documents]
        pages = [f"{results}/pages/{name}.html" for name in (*DOCUMENTS, *self._own_documents)]
        return [*figures, *self._animations, *own, *pages]
