"""The paper's maps: Figs. 4, 5, 6, 8, 10 and 11."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure

from harems.analysis.common import map_of
from harems.figures.heatmap import Limits, cell_key, colour_bar, from_zero, heatmap
from harems.figures.style import COLUMN, DIVERGING, MEASURES, SEQUENTIAL, letter, panels
from harems.study.catalog import FOUR_PANELS, POOR, RICH

GROUP_GINI_SCALE = (0, 0.35)  # As in the paper's Fig. 5.


def _title(cells: pd.DataFrame) -> str:
    kind = " ".join(cells["scenario"].iloc[0].split("_")[:2]).capitalize()
    resources = cells["R"].iloc[0]
    return f"{kind}\nR {'~' if '(' in resources else '='} {resources:.22}"


def _two_measures(cells: pd.DataFrame, scales: dict[str, Limits]) -> Figure:
    figure, axes = panels(COLUMN, 2.35, 1, 2)
    for ax, (measure, limits) in zip(axes.flat, scales.items(), strict=True):
        colour_bar(figure, heatmap(ax, cells, measure, limits), ax, MEASURES[measure])
    letter(axes.flat)
    cell_key(figure, missing=cells[list(scales)].isna().any(axis=None))
    return figure


def _one_measure(
    table: pd.DataFrame, scenarios: Sequence[str], value: str, limits: Limits, label: str
) -> Figure:
    tested, rows = "significant" in table, len(scenarios) // 2
    figure, axes = panels(COLUMN, 0.75 + 1.8 * rows + 0.2 * tested, rows, 2)
    maps = [map_of(table, name) for name in scenarios]
    for ax, cells in zip(axes.flat, maps, strict=True):
        hatched = ~cells["significant"] if tested else None
        image = heatmap(ax, cells, value, limits, DIVERGING if tested else SEQUENTIAL, hatched)
    colour_bar(figure, image, axes, label)
    letter(axes.flat, map(_title, maps))
    missing = any(cells[value].isna().any() for cells in maps)
    cell_key(figure, "not significant (p ≥ 0.05)" if tested else None, missing)
    return figure


def harem_fraction(cells: pd.DataFrame) -> Figure:
    return _two_measures(map_of(cells, POOR), {"harem_fraction": (0, 1), "global_gini": (0, 1)})


def group_gini(cells: pd.DataFrame) -> Figure:
    return _one_measure(cells, (POOR, RICH), "group_gini", GROUP_GINI_SCALE, MEASURES["group_gini"])


def pressure(cells: pd.DataFrame) -> Figure:
    poor = map_of(cells, POOR)
    return _two_measures(
        poor, {measure: from_zero(poor[measure]) for measure in ("pressure", "pressure_cv")}
    )


def size_payoff(correlations: pd.DataFrame) -> Figure:
    table = correlations[correlations["pair"] == "size_payoff"]
    return _one_measure(table, FOUR_PANELS, "rho", (-1, 1), MEASURES["rho_size_payoff"])


def threshold_fraction(cells: pd.DataFrame) -> Figure:
    return _one_measure(
        cells, FOUR_PANELS, "threshold_fraction", (0, 1), MEASURES["threshold_fraction"]
    )


def quality_payoff(correlations: pd.DataFrame) -> Figure:
    table = correlations[correlations["pair"] == "quality_payoff"]
    return _one_measure(table, FOUR_PANELS[2:], "rho", (-1, 1), MEASURES["rho_quality_payoff"])
