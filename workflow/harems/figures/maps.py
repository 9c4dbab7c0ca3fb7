"""The paper's maps: Figs. 4, 5, 6, 8, 10 and 11."""

from collections.abc import Callable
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
from harems.study.catalog import CAPTION_BOUNDS, POOR, RICH, TABLE1, panels_among

GROUP_GINI_SCALE = (0, 0.35)  # As in the paper's Fig. 5.


def _title(cells: pd.DataFrame) -> str:
    kind = " ".join(cells["scenario"].iloc[0].split("_")[:2]).capitalize()
    resources = cells["R"].iloc[0]
    return f"{kind}\nR {'~' if '(' in resources else '='} {resources:.22}"


def _two_measures(maps: list[pd.DataFrame], scales: dict[str, Limits]) -> tuple[Figure, Any]:
    """A row for each map."""
    figure, axes = panels(COLUMN, 0.3 + 2.05 * len(maps), len(maps), 2)
    for column, (measure, limits) in zip(axes.T, scales.items(), strict=True):
        for ax, cells in zip(column, maps, strict=True):
            image = heatmap(ax, cells, measure, limits)
        colour_bar(figure, image, column, MEASURES[measure])
    return figure, axes


def _borders(ax: Axes, cells: pd.DataFrame) -> list[Any]:
    """The paper's border, F = M, and where half the harems are past their threshold."""
    counts = np.union1d(cells["males"], cells["females"])
    lines = ax.plot(*place(cells, counts, counts), ":", color="k", label="$F_T = M_T$")
    past = cells.pivot(index="females", columns="males", values="threshold_fraction")
    if min(past.shape) > 1 and past.min(axis=None) < 0.5 < past.max(axis=None):
        ax.contour(*place(cells, past.columns, past.index), past, [0.5], colors="k", linewidths=0.8)
        lines += ax.plot([], [], color="k", linewidth=0.8, label="$B = B^*$")
    return lines


def _one_measure(
    table: pd.DataFrame,
    scenarios: tuple[str, ...],
    value: str,
    limits: Limits,
    label: str,
    marks: Callable[[Any, list[pd.DataFrame]], list[Any]] | None = None,
) -> Figure:
    tested, rows = "significant" in table, len(scenarios) // 2
    maps = [map_of(table, name) for name in panels_among(scenarios, set(table["scenario"]))]
    missing = any(cells[value].isna().any() for cells in maps)
    is_hatched = tested and any(
        (~cells["significant"] & cells[value].notna()).any() for cells in maps
    )
    has_key = bool(missing or is_hatched or marks)
    figure, axes = panels(COLUMN, 0.7 + 1.72 * rows + 0.3 * has_key, rows, 2)
    for ax, cells in zip(axes.flat, maps, strict=True):
        hatched = ~cells["significant"] if tested else None
        image = heatmap(ax, cells, value, limits, DIVERGING if tested else SEQUENTIAL, hatched)
    bar = colour_bar(figure, image, axes, label)
    if tested and (lowest := pd.concat(maps)[value].min()) > 0:
        bar.ax.set_xlim(
            min(0.9, np.floor(10 * lowest) / 10), 1
        )  # The colours stay those of Fig. 8.
    letter(axes.flat, map(_title, maps))
    for ax, cells in zip(axes.flat, maps, strict=True):
        if (cells[value] == 0).all():
            ax.text(
                0.5,
                0.5,
                "all zero",
                color="white",
                ha="center",
                va="center",
                transform=ax.transAxes,
            )
    key = f"not significant (p ≥ {ALPHA})" if is_hatched else None
    cell_key(figure, key, missing, marks=marks(axes.flat, maps) if marks else ())
    return figure


@declared.figure(
    "fig04_harem_fraction",
    "Poor homogeneous maps of (A) the fraction of males with a harem and (B) the Global Gini.",
)
def harem_fraction(cells: pd.DataFrame) -> Figure:
    figure, axes = _two_measures(
        [map_of(cells, POOR)], {"harem_fraction": (0, 1), "global_gini": (0, 1)}
    )
    letter(axes.flat)
    return figure


@declared.figure(
    "fig05_group_gini",
    "Group Gini, which leaves out bachelors, in (A) the poor and (B) the rich homogeneous system.",
)
def group_gini(cells: pd.DataFrame) -> Figure:
    return _one_measure(
        cells,
        (POOR, RICH),
        "group_gini",
        GROUP_GINI_SCALE,
        MEASURES["group_gini"],
        lambda axes, maps: list(map(mark_peak, axes, maps))[:1],
    )


@declared.figure(
    "fig06_pressure",
    "Environmental pressure per male (left) and its coefficient of variation in time (right), in "
    "the homogeneous systems.",
)
def pressure(cells: pd.DataFrame) -> Figure:
    maps = [rows for name in (POOR, RICH) if len(rows := map_of(cells, name))]
    both, measures = pd.concat(maps), ["pressure", "pressure_cv"]
    # The few cells with the fewest males would take most of the scale.
    lowest, most = both["pressure"].quantile([0, 0.85])
    scale = (lowest, most) if lowest < most else from_zero(both["pressure"])
    figure, axes = _two_measures(
        maps, {"pressure": scale, "pressure_cv": from_zero(both["pressure_cv"])}
    )
    peaks = [mark_peak(ax, rows) for row, rows in zip(axes, maps, strict=True) for ax in row]
    letter(axes.flat, (_title(rows) for rows in maps for _ in measures))
    cell_key(figure, missing=both[measures].isna().any(axis=None), marks=peaks[:1])
    return figure


@declared.figure(
    "fig08_size_payoff",
    "Spearman's ρ of harem size with payoff, pooled over a run's steps. Hatched cells do not "
    "differ from 0 in a t test across realizations. A solid line in A is where half the harems "
    "are past their threshold.",
)
def size_payoff(correlations: pd.DataFrame) -> Figure:
    table = correlations[correlations["pair"] == "size_payoff"]
    return _one_measure(
        table,
        TABLE1,
        "rho",
        (-1, 1),
        MEASURES["rho_size_payoff"],
        lambda axes, maps: _borders(axes[0], maps[0]),
    )


@declared.figure(
    "fig10_threshold_fraction",
    "Share of harems for which the bachelors reach the threshold of Fig. 9.",
)
def threshold_fraction(cells: pd.DataFrame) -> Figure:
    return _one_measure(cells, TABLE1, "threshold_fraction", (0, 1), MEASURES["threshold_fraction"])


@declared.figure(
    "fig11_quality_payoff",
    "Spearman's ρ of intrinsic quality with payoff in the heterogeneous systems.",
)
def quality_payoff(correlations: pd.DataFrame) -> Figure:
    table = correlations[correlations["pair"] == "quality_payoff"]
    return _one_measure(table, TABLE1[2:], "rho", (-1, 1), MEASURES["rho_quality_payoff"])


@declared.figure(
    "supp15_caption_bounds",
    "The heterogeneous panels of Figs. 8, 10 and 11, with the bounds of the paper's captions.",
    scenarios=tuple(CAPTION_BOUNDS.values()),
    runs=experiments.heterogeneity,
)
def caption_bounds(correlations: pd.DataFrame) -> Figure:
    figure, axes = panels(PAGE * 0.75, 4.7, 2, 3)
    shown = {
        "rho_size_payoff": "rho",
        "threshold_fraction": "threshold_fraction",
        "rho_quality_payoff": "rho",
    }
    for column, (measure, value) in zip(axes.T, shown.items(), strict=True):
        pair = "quality_payoff" if measure == "rho_quality_payoff" else "size_payoff"
        table = correlations[correlations["pair"] == pair]
        maps = [map_of(table, name) for name in CAPTION_BOUNDS.values()]
        for ax, cells in zip(column, maps, strict=True):
            if value == "rho":
                image = heatmap(ax, cells, value, (-1, 1), DIVERGING, ~cells["significant"])
            else:
                image = heatmap(ax, cells, value, (0, 1))
        colour_bar(figure, image, column, MEASURES[measure].removeprefix("Spearman's "))
    letter(axes.flat, (_title(cells) for cells in maps for _ in shown))
    cell_key(figure, f"not significant (p ≥ {ALPHA})")
    return figure
