"""The tables, figures and reports that a study makes, and the inputs of each.

Importing this loads every table and figure, which a job that only simulates is spared.
"""

from harems import declared
from harems.pipeline.plan import COLLECTED, Plan, known
from harems.report import replication

VERDICT_PAGES = {"claims": "1 Verdict", "rivals": "1 Verdict", "other_readings": "1 Verdict"}
FIGURE_PAGES = {"fig": "2 The paper's figures", "sup": "4 Supplementary figures"}


class Products:
    def __init__(self, plan: Plan) -> None:
        self._layout = plan.layout
        self._moving = [f"{plan.layout.figures}/herd.gif"] if plan.study.select("examples") else []
        self.tables = declared.all_tables()
        self.drawings = {drawing.name: drawing for drawing in declared.drawings(plan.study)}

    def table_inputs(self, names: list[str], folder: str) -> dict[str, str]:
        """The files behind a function's arguments."""
        return {name: self.table(name, folder) for name in names}

    def table(self, name: str, folder: str) -> str:
        if name in COLLECTED:
            return f"{folder}/{name}.parquet"
        table = known(name, self.tables, "table")
        is_shared = table.typeset or not table.inputs
        return f"{self._layout.tables if is_shared else folder}/{name}.{table.suffix}"

    def report_inputs(self) -> dict[str, str]:
        return {name: self.table(name, self._layout.tables) for name in replication.TABLES}

    def page_inputs(self, name: str) -> dict[str, str]:
        if name not in replication.CAPTIONS:
            return {"table": self.table(name, self._layout.tables)}
        paths = [*(f"{self._layout.figures}/{x}.png" for x in self.drawings), *self._moving]
        pictures = {f"picture{number}": path for number, path in enumerate(paths)}
        return pictures | {"text": f"{self._layout.results}/{name}.md"}

    def caption(self, name: str) -> tuple[str, str]:
        """A figure's or page's heading and caption in the HTML report."""
        if name in self.drawings:
            heading = FIGURE_PAGES.get(name[:3], "5 Field data and own scenarios")
            return heading, self.drawings[name].entry.caption
        if table := self.tables.get(name):
            heading = "3 The paper's tables" if table.typeset else "6 Supporting tables"
            return VERDICT_PAGES.get(name, heading), table.caption
        return "1 Verdict", replication.CAPTIONS.get(name, "")

    def analyzed(self) -> list[str]:
        results, folder = self._layout.results, self._layout.tables
        paths = [f"{results}/{name}.md" for name in replication.CAPTIONS]
        for name, table in self.tables.items():
            paths.append(self.table(name, folder))
            paths += [f"{folder}/{name}.{suffix}" for suffix in ("md", "tex") if table.typeset]
            paths += [f"{results}/pages/{name}.html"] if table.suffix == "csv" else []
        return paths

    def drawn(self) -> list[str]:
        folder = self._layout.figures
        paths = [f"{folder}/{name}.{kind}" for name in self.drawings for kind in ("png", "pdf")]
        pages = [f"{self._layout.results}/pages/{name}.html" for name in replication.CAPTIONS]
        return [*paths, *self._moving, *pages, f"{folder}/study.json"]
