"""study.md: what a user's own study found, and what it ran. Each result is read from the tables."""

from collections.abc import Mapping
from functools import partial
from urllib.parse import quote

import pandas as pd

from harems import declared
from harems.analysis import display, significance
from harems.analysis.common import finite
from harems.analysis.contrasts import swept_measures
from harems.field.estimate import FEWEST_GROUPS_FOR_INTERVAL
from harems.field.wording.quantities import count_of
from harems.report import STUDY_PAGE, drift, study_design
from harems.report.study_effects import NOT_SETTLED, SweepEffects, decimals_for
from harems.report.study_figures import sheets_shown
from harems.report.templates import render
from harems.storage.provenance import provenance
from harems.study.design import Study
from harems.study.scenarios import MAIN

FIRST_MEASURE = "group_gini"


def _mean_and_range(values: pd.Series, decimals: int) -> str:
    """Of one measure over a scenario's populations."""
    found = values.dropna()
    if found.empty:
        return display.MISSING
    mean, low, high = (display.number(x, decimals) for x in found.agg(["mean", "min", "max"]))
    if len(found) < len(values):
        return f"{mean} ({low} to {high}; defined in {len(found)} of {len(values)} populations)"
    return f"{mean} ({low} to {high})" if len(values) > 1 else mean


def _main_measures(cells: pd.DataFrame, measures: list[str]) -> pd.DataFrame:
    """A row per scenario. A column has the decimals that suit its measure's usual size."""
    columns = {}
    for name in measures:
        values = finite(cells[name])
        decimals = decimals_for(values.abs().median(), 3)
        columns[name] = values.groupby(cells["scenario"], sort=False).agg(_mean_and_range, decimals)
    return pd.DataFrame(columns)


def _own_records(appendix_a: pd.DataFrame) -> pd.DataFrame:
    records = appendix_a[appendix_a["paper_gini"].isna()]
    shown = display.appendix_a(records).drop(columns=["Paper", "Closed form"])
    return shown.rename(columns={"μ": "Mean size", "σ": "SD", "Whole sizes": "Gini of whole sizes"})


def write(study: Study, folder: str, tables: Mapping[str, pd.DataFrame]) -> str:
    """`folder` is the path from the page to the figures."""
    scenarios, entries = study.select(MAIN), study_design.entries_of(study)
    measures = sorted(swept_measures(study), key=lambda name: name != FIRST_MEASURE)
    cells = tables["cells"][tables["cells"]["experiment"] == MAIN]
    drawn = {drawing.name for drawing in declared.drawings(study)}
    drifting = significance.drifting_scenarios(cells)
    names = {
        "scenarios": scenarios,
        "parameters": [scenario.recipe.parameters for scenario in scenarios],
        "entries": entries,
        "scenario_table": study_design.scenario_table(entries),
        "settings_table": study_design.settings_table(entries, study),
        "unchanged": study_design.unchanged_settings(entries),
        "meanings": study_design.meanings_of(study),
        "own_parts": study_design.parts_in_use(study),
        "kinds": study_design.KINDS,
        "measures": {name: display.measure_label(name) for name in measures},
        "sweeps": [
            SweepEffects.of(x.sweep, tables["effects"], measures) for x in entries if x.sweep
        ],
        "cells": cells,
        "main_measures": _main_measures(cells, measures),
        "sheets": [each.name for each in scenarios if f"maps_{each.name}" in drawn],
        "sheets_shown": sheets_shown(study, drawn),
        "drifting": drifting,
        "untested": list(cells.loc[significance.has_settled(cells).isna(), "scenario"].unique()),
        "mark": lambda name: NOT_SETTLED if name in drifting else "",
        "is_unread": partial(study_design.is_unread, study),
        "significance": significance,
        "drift": drift,
        "records": _own_records(tables["appendix_a"]) if study.settings["field_data"] else None,
        "draws": study.settings["appendix"]["draws"],
        "seed": study.settings["seed"],
        "packages": provenance(study.settings)["packages"],
        "link": lambda name: quote(f"{folder}/{name}.png"),
        "count_of": count_of,
        "key_words": study_design.key_words,
        "in_words": study_design.in_words,
        "fewest_groups": FEWEST_GROUPS_FOR_INTERVAL,
    }
    return render(STUDY_PAGE, names)
