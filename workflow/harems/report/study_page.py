"""study.md: what a user's own study ran, and what came out. Each result is read from the tables."""

from collections.abc import Mapping
from urllib.parse import quote

import pandas as pd

from harems import declared
from harems.analysis import display
from harems.analysis.contrasts import swept_measures
from harems.field.estimate import FEWEST_GROUPS_FOR_INTERVAL
from harems.field.wording.quantities import count_of
from harems.report import STUDY_PAGE, study_design
from harems.report.study_effects import SweepEffects, decimals_for
from harems.report.templates import render
from harems.storage.provenance import provenance
from harems.study.design import Study
from harems.study.extensions import described_parts
from harems.study.scenarios import MAIN

FIRST_MEASURE = "group_gini"
# Past these numbers, the page links to the sheets of maps, and its methods give no settings.
MOST_SHEETS_SHOWN = 3
MOST_SCENARIOS_IN_METHODS = 5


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
        decimals = decimals_for(cells[name].abs().median(), 3)
        columns[name] = cells.groupby("scenario", sort=False)[name].agg(_mean_and_range, decimals)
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
    parameters = [scenario.recipe.parameters for scenario in scenarios]
    in_use = {("rule", each.choice) for each in parameters}
    in_use |= {("payoff", each.payoff) for each in parameters}
    in_use |= {("measure", name) for name in study.users_measures}
    parts = described_parts(study.settings["extensions"])
    names = {
        "scenarios": scenarios,
        "parameters": parameters,
        "entries": entries,
        "scenario_table": study_design.scenario_table(entries),
        "settings_table": study_design.settings_table(entries, study),
        "unchanged": study_design.unchanged_settings(entries),
        "own_parts": [part for part in parts if (part.kind, part.name) in in_use],
        "measures": {name: display.measure_label(name) for name in measures},
        "sweeps": [
            SweepEffects.of(x.sweep, tables["effects"], measures) for x in entries if x.sweep
        ],
        "cells": cells,
        "main_measures": _main_measures(cells, measures),
        "sheets": [each.name for each in scenarios if f"maps_{each.name}" in drawn],
        "records": _own_records(tables["appendix_a"]),
        "draws": study.settings["appendix"]["draws"],
        "seed": study.settings["seed"],
        "packages": provenance(study.settings)["packages"],
        "link": lambda name: quote(f"{folder}/{name}.png"),
        "count_of": count_of,
        "in_words": study_design.in_words,
        "fewest_groups": FEWEST_GROUPS_FOR_INTERVAL,
        "most_sheets_shown": MOST_SHEETS_SHOWN,
        "most_scenarios_in_methods": MOST_SCENARIOS_IN_METHODS,
    }
    return render(STUDY_PAGE, names)
