"""The paper's maps: Figs. 4, 5, 6, 8, 10 and 11."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harems import declared
from harems.analysis.common import map_of
from harems.figures.heatmap import (
    Limits,
    cell_key,
    colour_bar,
    from_zero,
    heatmap,
    mark_peak,
    place,
)
from harems.figures.style import COLUMN, DIVERGING, MEASURES, PAGE, SEQUENTIAL, letter, panels
from harems.measures.correlation import ALPHA
from harems.study import experiments
from harems.study.catalog import (
    CAPTION_BOUNDS,
    POOR,
    POOR_MIXED,
    RICH,
    RICH_MIXED,
    TABLE1,
    panels_among,
)

GROUP_GINI_SCALE = (0, 0.35)  # As in the paper's Fig. 5.
SATURATED = 0.15  # The share of Fig. 6's cells that lie past its scale of pressure.
NOT_SIGNIFICANT = f"not significant (p ≥ {ALPHA})"


def _title(cells: pd.DataFrame) -> str:
    kind = " ".join(cells["scenario"].iloc[0].split("_")[:2]).capitalize()
    resources = cells["R"].iloc[0]
    is_drawn_at_random = "(" in resources
    return f"{kind}\nR {'~' if is_drawn_at_random else '='} {resources:.22}"


def _maps_of(table: pd.DataFrame, scenarios: tuple[str, ...]) -> list[pd.DataFrame]:
    return [map_of(table, name) for name in panels_among(scenarios, set(table["scenario"]))]


def _two_measures(maps: list[pd.DataFrame], scales: dict[str, Limits]) -> tuple[Figure, Any]:
    """A row for each map, and a column for each measure."""
    figure, axes = panels(COLUMN, 0.3 + 2.05 * len(maps), len(maps), 2)
    for column, (measure, limits) in zip(axes.T, scales.items(), strict=True):
        for ax, cells in zip(column, maps, strict=True):
            image = heatmap(ax, cells, measure, limits)
        colour_bar(figure, image, column, MEASURES[measure])
    return figure, axes


def _one_measure(
    maps: list[pd.DataFrame], value: str, limits: Limits, label: str, colours: str = SEQUENTIAL
) -> tuple[Figure, list[Axes]]:
    """Two maps to a row, on one colour scale. Cells that are not significant are hatched."""
    rows = len(maps) // 2
    figure, grid = panels(COLUMN, 1 + 1.72 * rows, rows, 2)
    axes = list(grid.flat)
    for ax, cells in zip(axes, maps, strict=True):
        hatched = ~cells["significant"] if "significant" in cells else None
        image = heatmap(ax, cells, value, limits, colours, hatched)
        if (cells[value] == 0).all():
            ax.text(0.5, 0.5, "all zero", color="w", ha="center", transform=ax.transAxes)
    colour_bar(figure, image, axes, label)
    letter(axes, map(_title, maps))
    return figure, axes


def _key(figure: Figure, maps: list[pd.DataFrame], value: str, marks: Sequence[Any] = ()) -> None:
    """Explain the hatching, the missing cells and the `marks`, where the maps have any."""
    cells = pd.concat(maps)
    defined = cells[cells[value].notna()]
    has_hatching = "significant" in cells and not defined["significant"].all()
    has_missing = len(defined) < len(cells)
    cell_key(figure, NOT_SIGNIFICANT if has_hatching else None, has_missing, marks=marks)


def _draw_borders(ax: Axes, cells: pd.DataFrame) -> list[Any]:
    """The paper's border, F = M, and where half the harems are past their threshold."""
    counts = np.union1d(cells["males"], cells["females"])
    lines = ax.plot(*place(cells, counts, counts), ":", color="k", label="$F_T = M_T$")
    past = cells.pivot(index="females", columns="males", values="threshold_fraction")
    if min(past.shape) > 1 and past.min(axis=None) < 0.5 < past.max(axis=None):
        ax.contour(*place(cells, past.columns, past.index), past, [0.5], colors="k", linewidths=0.8)
        lines += ax.plot([], [], color="k", linewidth=0.8, label="$B = B^*$")
    return lines


@declared.figure(
    "fig04_harem_fraction",
    "(A) The fraction of males with a harem and (B) the Global Gini, among poor, equal males.",
)
def harem_fraction(cells: pd.DataFrame) -> Figure:
    scales: dict[str, Limits] = {"harem_fraction": (0, 1), "global_gini": (0, 1)}
    figure, axes = _two_measures([map_of(cells, POOR)], scales)
    letter(axes.flat)
    return figure


@declared.figure(
    "fig05_group_gini", "The Group Gini among equal males, on (A) poor and (B) rich territories."
)
def group_gini(cells: pd.DataFrame) -> Figure:
    maps = _maps_of(cells, (POOR, RICH))
    figure, axes = _one_measure(maps, "group_gini", GROUP_GINI_SCALE, MEASURES["group_gini"])
    peaks = [mark_peak(ax, rows) for ax, rows in zip(axes, maps, strict=True)]
    _key(figure, maps, "group_gini", marks=peaks[:1])
    return figure


@declared.figure(
    "fig06_pressure",
    "Among equal males, the pressure (left) and how much it varies in time (right). CV is its "
    "standard deviation divided by its mean. The pressure's colours end below its highest values, "
    f"which would take most of the scale. So the highest {SATURATED:.0%} of the cells all have "
    "the last colour.",
)
def pressure(cells: pd.DataFrame) -> Figure:
    maps = [map_of(cells, name) for name in (POOR, RICH) if (cells["scenario"] == name).any()]
    both, measures = pd.concat(maps), ["pressure", "pressure_cv"]
    lowest, highest_shown = both["pressure"].quantile([0, 1 - SATURATED])
    scale = (lowest, highest_shown) if lowest < highest_shown else from_zero(both["pressure"])
    figure, axes = _two_measures(
        maps, {"pressure": scale, "pressure_cv": from_zero(both["pressure_cv"])}
    )
    peaks = [mark_peak(ax, rows) for row, rows in zip(axes, maps, strict=True) for ax in row]
    letter(axes.flat, (_title(rows) for rows in maps for _ in measures))
    cell_key(figure, missing=both[measures].isna().any(axis=None), marks=peaks[:1])
    return figure


@declared.figure(
    "fig08_size_payoff",
    "The correlation of harem size with payoff. In red, large harems are better off. Hatched "
    "cells do not differ significantly from 0. The solid line in A joins "
    "the populations in which, half of the time, there are enough bachelors to reach B*, the "
    "threshold of Fig. 9.",
)
def size_payoff(correlations: pd.DataFrame) -> Figure:
    maps = _maps_of(correlations[correlations["pair"] == "size_payoff"], TABLE1)
    figure, axes = _one_measure(maps, "rho", (-1, 1), MEASURES["rho_size_payoff"], DIVERGING)
    _key(figure, maps, "rho", marks=_draw_borders(axes[0], maps[0]))
    return figure


@declared.figure(
    "fig10_threshold_fraction", "The share of harems that are past the threshold of Fig. 9."
)
def threshold_fraction(cells: pd.DataFrame) -> Figure:
    maps = _maps_of(cells, TABLE1)
    figure, _ = _one_measure(maps, "threshold_fraction", (0, 1), MEASURES["threshold_fraction"])
    _key(figure, maps, "threshold_fraction")
    return figure


@declared.figure(
    "fig11_quality_payoff",
    "The correlation of a male's quality with his females' payoff. If all the values are positive, "
    "as at the paper's settings, the scale starts at the lowest, unlike that of Fig. 8. The "
    "paper's caption says that its figure shows equal males. But equal males do not differ in "
    "quality, so they give no such correlation. We draw unequal males, as the paper's text does.",
)
def quality_payoff(correlations: pd.DataFrame) -> Figure:
    table = correlations[correlations["pair"] == "quality_payoff"]
    maps = _maps_of(table, (POOR_MIXED, RICH_MIXED))
    lowest = pd.concat(maps)["rho"].min()
    # From -1 to 1, such values would be nearly all one red.
    scale, colours = ((lowest, 1), "rocket_r") if 0 < lowest < 1 else ((-1, 1), DIVERGING)
    figure, _ = _one_measure(maps, "rho", scale, MEASURES["rho_quality_payoff"], colours)
    _key(figure, maps, "rho")
    return figure


@declared.figure(
    "supp15_caption_bounds",
    "The panels of Figs. 8, 10 and 11 that have unequal males, with the ranges of resources that "
    "the paper's captions give.",
    scenarios=tuple(CAPTION_BOUNDS.values()),
    runs=experiments.heterogeneity,
)
def caption_bounds(correlations: pd.DataFrame) -> Figure:
    figure, axes = panels(PAGE * 0.75, 4.7, 2, 3)
    measures = ("rho_size_payoff", "threshold_fraction", "rho_quality_payoff")
    for column, measure in zip(axes.T, measures, strict=True):
        pair = "quality_payoff" if measure == "rho_quality_payoff" else "size_payoff"
        table = correlations[correlations["pair"] == pair]
        maps = [map_of(table, name) for name in CAPTION_BOUNDS.values()]
        for ax, cells in zip(column, maps, strict=True):
            if measure == "threshold_fraction":
                image = heatmap(ax, cells, measure, (0, 1))
            else:
                image = heatmap(ax, cells, "rho", (-1, 1), DIVERGING, ~cells["significant"])
        colour_bar(figure, image, column, MEASURES[measure].removeprefix("Spearman's "))
    letter(axes.flat, (_title(cells) for cells in maps for _ in measures))
    cell_key(figure, NOT_SIGNIFICANT)
    return figure
