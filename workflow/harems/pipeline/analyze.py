"""The analyze jobs: read tables, call one function, write its result."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from harems import declared
from harems.storage.atomic import write_text
from harems.storage.markup import latex_table, markdown_table
from harems.storage.pages import page
from harems.storage.provenance import FORMAT_VERSION
from harems.storage.tables import read_table, write_table
from harems.study.design import Study
from harems.study.settings import scientific

STAMP = (
    f"camelid-harems format version {FORMAT_VERSION}; settings and packages are in provenance.json"
)


def call(function: Callable[..., Any], inputs: Mapping[str, str], **others: Any) -> Any:
    skipped = ("receipt", "published", "censuses")
    tables = {name: read_table(path) for name, path in inputs.items() if name not in skipped}
    return declared.call(function, tables, **others)


def tabulate(inputs: Mapping[str, str], outputs: Sequence[str], name: str, study: Study) -> None:
    """`name` is a function of harems.analysis. Outputs after the first are that table, typeset."""
    declared.all_tables()
    table = call(resolve_name(name), inputs, study=study)
    write_table(outputs[0], table, scientific(study.settings))
    typeset({"table": outputs[0]}, outputs[1:])


def typeset(inputs: Mapping[str, str], outputs: Sequence[str]) -> None:
    """A table as Markdown, as LaTeX, or as a page of the HTML report."""
    declared.all_tables()
    for path in map(Path, outputs):
        table, display = read_table(inputs["table"]), declared.TABLES[path.stem].typeset
        shown = display(table) if display else table
        if path.suffix == ".md":
            text = f"{markdown_table(shown)}\n<!-- {STAMP} -->\n"
        elif path.suffix == ".tex":
            text = f"% {STAMP}\n{latex_table(shown)}"
        else:
            body = shown.to_html(
                index=False, border=0, na_rep="", float_format="{:.4g}".format, justify="left"
            )
            text = page(path.stem, "<p>This study has no such rows.</p>" if table.empty else body)
        write_text(path, text)
