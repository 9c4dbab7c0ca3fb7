"""The plot jobs: draw a figure from tables, or write the report around the figures."""

import gc
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from pkgutil import resolve_name

from harems.figures import herd
from harems.figures.style import house_style, save
from harems.pipeline.analyze import call, typeset
from harems.report import replication
from harems.storage.atomic import write_text
from harems.storage.pages import markdown_page
from harems.storage.tables import read_table
from harems.study.design import Study

Paths = Mapping[str, str]


def draw(
    inputs: Paths, outputs: Sequence[str], name: str, subject: str | None, study: Study
) -> None:
    """`name` is a function of harems.figures."""
    with house_style():
        save(call(resolve_name(name), inputs, subject=subject, study=study), outputs)
    gc.collect()  # A figure's pixels hang on reference cycles, and workers draw many.


def animate(inputs: Paths, outputs: Sequence[str], study: Study) -> None:
    with house_style():
        herd.save_gif(call(herd.example, inputs, study=study), outputs[0])


def write_report(inputs: Paths, outputs: Sequence[str], study: Study) -> None:
    folders = (os.path.expanduser(study.settings[key]) for key in ("figures_dir", "results_dir"))
    tables = {name: read_table(inputs[name]) for name in replication.TABLES}
    texts = replication.write(study, os.path.relpath(*folders), tables)
    for path in outputs:
        write_text(path, texts[Path(path).stem])


def web_page(inputs: Paths, outputs: Sequence[str]) -> None:
    if "table" in inputs:
        return typeset(inputs, outputs)
    markdown = Path(inputs["text"]).read_text(encoding="utf-8")
    pictures = {Path(path).name: path for path in inputs.values()}
    write_text(outputs[0], markdown_page(Path(outputs[0]).stem, markdown, pictures))


def copy(inputs: Paths, outputs: Sequence[str]) -> None:
    write_text(outputs[0], Path(inputs["record"]).read_text(encoding="utf-8"))
