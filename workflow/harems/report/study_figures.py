"""The figures that a study's page shows, and so waits for."""

from collections.abc import Collection

from harems.study.design import Study
from harems.study.scenarios import MAIN
from harems.study.sweeps import sweeps_of

MOST_SHEETS_SHOWN = 3


def sheets_shown(study: Study, drawn: Collection[str]) -> list[str]:
    """The scenarios whose maps it shows. A sheet is slow to draw, so it links to the others."""
    unswept = [each.name for each in study.select(MAIN) if each.name == each.base]
    with_sheets = [name for name in unswept if f"maps_{name}" in drawn]
    return with_sheets if len(with_sheets) <= MOST_SHEETS_SHOWN else []


def figures_shown(study: Study, drawn: Collection[str]) -> list[str]:
    """`drawn` are the names of all the study's figures."""
    figures = [f"sweep_{name}" for name in sweeps_of(study)]
    figures += [f"maps_{name}" for name in sheets_shown(study, drawn)]
    return [*figures, "field_against_model"] if study.settings["field_data"] else figures
