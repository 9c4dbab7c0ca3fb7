"""The analyze jobs: read tables, call one function, write its result."""

from collections.abc import Callable, Mapping, Sequence
from inspect import signature
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from harems import analysis, declared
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
    """Give a function its tables, and those of the `others` that it asks for."""
    asked = signature(function).parameters
    tables = {name: read_table(inputs[name]) for name in declared.tables_of(function)}
    return function(**tables, **{name: value for name, value in others.items() if name in asked})


def tabulate(inputs: Mapping[str, str], outputs: Sequence[str], name: str, study: Study) -> None:
    """`name` is a function of harems.analysis. Outputs after the first are that table, typeset."""
    declared.import_all(analysis)
    table = call(resolve_name(name), inputs, study=study)
    write_table(outputs[0], table, scientific(study.settings))
    typeset({"table": outputs[0]}, outputs[1:])


def typeset(inputs: Mapping[str, str], outputs: Sequence[str]) -> None:
    """A table as Markdown, as LaTeX, or as a page of the HTML report."""
    declared.import_all(analysis)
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
