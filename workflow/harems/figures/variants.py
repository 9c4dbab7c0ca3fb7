"""The paper's maps again under other settings: a column per variant, a row per measure."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure

from harems.analysis.common import map_of
from harems.figures.heatmap import cell_key, colour_bar, from_zero, heatmap
from harems.figures.style import (
    DIVERGING,
    MEASURES,
    PAGE,
    SEQUENTIAL,
    SYMBOLS,
    letter,
    panels,
    scenario_title,
)
from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED

INEQUALITY = ("harem_fraction", "global_gini", "group_gini")


def _grid(maps: dict[str, pd.DataFrame], measures: Sequence[str]) -> Figure:
    side = min(1.55, (PAGE - 1) / len(maps))
    figure, axes = panels(
        side * len(maps) + 1, (side + 0.1) * len(measures) + 0.5, len(measures), len(maps)
    )
    together = pd.concat(maps.values())
    for row, measure in zip(axes, measures, strict=True):
        signed = measure.startswith("rho")
        limits = (
            (-1, 1)
            if signed
            else from_zero(together[measure])
            if measure == "group_gini"
            else (0, 1)
        )
        for ax, cells in zip(row, maps.values(), strict=True):
            image = heatmap(ax, cells, measure, limits, DIVERGING if signed else SEQUENTIAL)
        colour_bar(
            figure, image, row, "ρ of size and payoff" if signed else MEASURES[measure], "right"
        )
    letter(axes.flat, maps)
    cell_key(figure, missing=together[list(measures)].isna().any(axis=None))
    return figure


def _varied(cells: pd.DataFrame, experiments: dict[str, str]) -> dict[str, pd.DataFrame]:
    baseline = map_of(cells, POOR)
    title = ", ".join(f"{SYMBOLS[key]} = {baseline[key].iloc[0]:g}" for key in experiments)
    maps = {f"{title} (base)" if len(experiments) == 1 else title: baseline}
    for key, experiment in experiments.items():
        for value, variant in cells[cells["experiment"] == experiment].groupby(key):
            maps[f"{SYMBOLS[key]} = {value:g}"] = variant
    return maps


def stress(cells: pd.DataFrame) -> Figure:
    return _grid(_varied(cells, {"H": "vary_H"}), (*INEQUALITY, "rho_size_payoff"))


def beta_and_c(cells: pd.DataFrame) -> Figure:
    return _grid(
        _varied(cells, {"beta": "vary_beta", "c": "vary_c"}), (*INEQUALITY, "rho_size_payoff")
    )


def penalty(cells: pd.DataFrame) -> Figure:
    return _grid(_varied(cells, {"eta": "penalty"}), INEQUALITY)


def heterogeneous(cells: pd.DataFrame) -> Figure:
    return _grid(
        {
            scenario_title(name): map_of(cells, name)
            for name in (POOR, POOR_MIXED, RICH, RICH_MIXED)
        },
        INEQUALITY,
    )
