"""The analyze jobs: read tables, call one function, and write its result."""

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from harems import declared
from harems.analysis.making import make_table
from harems.storage.atomic import write_text
from harems.storage.markup import latex_table, markdown_table
from harems.storage.pages import page
from harems.storage.provenance import FORMAT_VERSION
from harems.storage.tables import read_table, write_table
from harems.study.check_files import blaming_checks
from harems.study.design import Study
from harems.study.extensions import fingerprints
from harems.study.settings import scientific

Paths = Mapping[str, str]  # A job's input files, by the names that its rule gives them.
FORMAT_NOTE = (
    f"camelid-harems format version {FORMAT_VERSION}; settings and packages are in provenance.json"
)
# A cell takes some 12 bytes, so a page stays well below what Chromium shows in the HTML report.
MOST_CELLS_ON_A_PAGE = 70_000


def read_tables(inputs: Paths) -> dict[str, pd.DataFrame]:
    return {name: read_table(path) for name, path in inputs.items()}


def tabulate(
    inputs: Paths, outputs: Sequence[str], study: Study, function: Callable[..., Any]
) -> None:
    """The first output is the function's table, and any others are that table, typeset."""
    table = make_table(function, read_tables(inputs), study)
    hashes = fingerprints(study.settings["extensions"])
    write_table(outputs[0], table, scientific(study.settings), hashes)
    typeset({"table": outputs[0]}, outputs[1:], study)


def _as_html(table: pd.DataFrame) -> str:
    if table.empty:
        return "<p>This study has no such rows.</p>"
    shown = table.head(MOST_CELLS_ON_A_PAGE // table.shape[1])
    indented = shown.to_html(
        index=False, border=0, na_rep="", float_format="{:.4g}".format, justify="left"
    )
    rows = re.sub(r"\n +|</td>", "", indented)  # HTML needs neither, and they double its size.
    if len(shown) < len(table):
        cut = f"These are the first {len(shown):,} of {len(table):,} rows. The CSV file has all."
        return f"<p>{cut}</p>{rows}"
    return rows


def typeset(inputs: Paths, outputs: Sequence[str], study: Study) -> None:
    """A table as Markdown, as LaTeX, or as a page of the HTML report."""
    for path in map(Path, outputs):
        table = read_table(inputs["table"])
        display = declared.all_tables()[path.stem].typeset
        with blaming_checks(display):
            shown = display(table) if display else table
        if path.suffix == ".md":
            text = f"{markdown_table(shown)}\n<!-- {FORMAT_NOTE} -->\n"
        elif path.suffix == ".tex":
            text = f"% {FORMAT_NOTE}\n{latex_table(shown)}"
        else:
            text = page(path.stem, _as_html(shown))
        write_text(path, text)
