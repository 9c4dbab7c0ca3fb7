"""The plot jobs: draw a figure from tables, or write the report around the figures."""

import gc
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from harems import declared
from harems.errors import InputError, warn
from harems.figures import herd
from harems.figures.style import house_style, save
from harems.pipeline.stages.analyze import Paths, read_tables, typeset
from harems.report import replication, study_page
from harems.storage.atomic import write_text
from harems.storage.pages import MOST_BYTES_IN_REPORT, markdown_page
from harems.study.check_files import blaming_checks
from harems.study.design import Study


def draw(
    inputs: Paths,
    outputs: Sequence[str],
    study: Study,
    function: Callable[..., Any],
    subject: str | None,
) -> None:
    # The last bits differ between processors, and would tip a colour here and there.
    tables = {name: table.round(12) for name, table in read_tables(inputs).items()}
    with house_style(), blaming_checks(function):
        figure = declared.call(function, tables, study=study, subject=subject)
        if not hasattr(figure, "savefig"):
            raise InputError(f"a figure must return its Figure, not {type(figure).__name__}")
        save(figure, outputs)
    del figure
    gc.collect()  # A figure's pixels hang on reference cycles, and a worker draws many figures.


def animate(inputs: Paths, outputs: Sequence[str], study: Study) -> None:
    with house_style():
        herd.save_gif(herd.example(**read_tables(inputs), study=study), outputs[0])


def _way_to_figures(study: Study) -> str:
    figures: str = os.path.expanduser(study.settings["figures_dir"])
    results: str = os.path.expanduser(study.settings["results_dir"])
    return os.path.relpath(figures, results)


def write_report(inputs: Paths, outputs: Sequence[str], study: Study) -> None:
    texts = replication.write(study, _way_to_figures(study), read_tables(inputs))
    for path in outputs:
        write_text(path, texts[Path(path).stem])


def write_study_page(inputs: Paths, outputs: Sequence[str], study: Study) -> None:
    tables = read_tables({name: path for name, path in inputs.items() if not path.endswith(".png")})
    write_text(outputs[0], study_page.write(study, _way_to_figures(study), tables))


def write_page(inputs: Paths, outputs: Sequence[str], study: Study) -> None:
    """A table, or a document with its pictures, as a page of the HTML report."""
    if "table" in inputs:
        typeset(inputs, outputs, study)
    else:
        markdown = Path(inputs["text"]).read_text(encoding="utf-8")
        pictures = {Path(path).name: path for path in inputs.values()}
        write_text(outputs[0], markdown_page(Path(outputs[0]).stem, markdown, pictures))
    if os.path.getsize(outputs[0]) > MOST_BYTES_IN_REPORT:
        warn(
            f"{outputs[0]} is so large that Chrome and Edge will show a blank pane for it inside "
            "the page of --report. The file itself opens in any browser."
        )
