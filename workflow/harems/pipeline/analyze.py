"""The analyze jobs: read tables, call one analysis, write its result."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path

import pandas as pd

from harems.analysis import display
from harems.analysis.replication import replication_report
from harems.storage.atomic import write_text
from harems.storage.markup import latex_table, markdown_table
from harems.storage.pages import markdown_page, page
from harems.storage.provenance import FORMAT_VERSION
from harems.storage.tables import read_table, write_table
from harems.study.catalog import ANALYSES, TYPESET
from harems.study.design import Study
from harems.study.settings import scientific

STAMP = (
    f"camelid-harems format version {FORMAT_VERSION}; settings and packages are in provenance.json"
)


def _read(paths: Mapping[str, str]) -> dict[str, pd.DataFrame]:
    return {name: read_table(path) for name, path in paths.items()}


def analyze(name: str, study: Study, inputs: Mapping[str, str], path: str) -> None:
    module, needs = ANALYSES[name]
    analysis = getattr(import_module(f"harems.analysis.{module}"), name)
    table = analysis(**_read(inputs), **({"study": study} if "study" in needs else {}))
    write_table(path, table, scientific(study.settings))


def typeset(name: str, source: str, markdown: str, latex: str) -> None:
    shown = getattr(display, name)(read_table(source))
    write_text(markdown, f"{markdown_table(shown)}\n<!-- {STAMP} -->\n")
    write_text(latex, f"% {STAMP}\n{latex_table(shown)}")


def write_replication(study: Study, inputs: Mapping[str, str], path: str) -> None:
    write_text(path, replication_report(study, **_read(inputs)))


def write_page(name: str, source: str, path: str) -> None:
    if source.endswith(".md"):
        write_text(path, markdown_page(name, Path(source).read_text(encoding="utf-8")))
        return
    table = read_table(source)
    shown = getattr(display, name)(table) if name in TYPESET else table
    body = shown.to_html(
        index=False, border=0, na_rep="", float_format="{:.4g}".format, justify="left"
    )
    write_text(path, page(name, "<p>This study has no such rows.</p>" if table.empty else body))
