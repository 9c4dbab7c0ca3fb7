"""The analyze jobs: read tables, call one function, write its result."""

from collections.abc import Callable, Mapping, Sequence
from inspect import signature
from pathlib import Path
from typing import Any

import pandas as pd

from harems.storage.atomic import write_text
from harems.storage.markup import latex_table, markdown_table
from harems.storage.pages import markdown_page, page
from harems.storage.provenance import FORMAT_VERSION
from harems.storage.tables import read_table, write_table
from harems.study.schema import Settings

Paths = Mapping[str, str]
Display = Callable[[pd.DataFrame], pd.DataFrame]
STAMP = (
    f"camelid-harems format version {FORMAT_VERSION}; settings and packages are in provenance.json"
)


def _call(function: Callable[..., Any], inputs: Paths, given: Sequence[Any]) -> Any:
    others = (name for name in signature(function).parameters if name not in inputs)
    tables = {name: read_table(path) for name, path in inputs.items()}
    return function(**tables, **dict(zip(others, given, strict=False)))


def analyze(
    inputs: Paths,
    outputs: Sequence[str],
    function: Callable[..., pd.DataFrame],
    given: Sequence[Any],
    settings: Settings,
) -> None:
    write_table(outputs[0], _call(function, inputs, given), settings)


def write_markdown(
    inputs: Paths, outputs: Sequence[str], function: Callable[..., str], given: Sequence[Any]
) -> None:
    write_text(outputs[0], _call(function, inputs, given))


def typeset(inputs: Paths, outputs: Sequence[str], display: Display) -> None:
    shown = display(read_table(inputs["table"]))
    if outputs[0].endswith(".md"):
        write_text(outputs[0], f"{markdown_table(shown)}\n<!-- {STAMP} -->\n")
    else:
        write_text(outputs[0], f"% {STAMP}\n{latex_table(shown)}")


def table_page(inputs: Paths, outputs: Sequence[str], display: Display | None) -> None:
    table = read_table(inputs["table"])
    body = (display(table) if display else table).to_html(
        index=False, border=0, na_rep="", float_format="{:.4g}".format, justify="left"
    )
    body = "<p>This study has no such rows.</p>" if table.empty else body
    write_text(outputs[0], page(Path(outputs[0]).stem, body))


def report_page(inputs: Paths, outputs: Sequence[str]) -> None:
    markdown = Path(inputs["replication.md"]).read_text(encoding="utf-8")
    write_text(outputs[0], markdown_page(Path(outputs[0]).stem, markdown, pictures=inputs))
