"""How far the paper's maps move under other settings: a column per variant, a row per measure."""

import pandas as pd
from matplotlib.figure import Figure

from harems import declared
from harems.analysis.common import map_of
from harems.figures.heatmap import around_zero, cell_key, colour_bar, heatmap
from harems.figures.style import DIVERGING, INEQUALITY, MEASURES, PAGE, SYMBOLS, letter, panels
from harems.study import experiments
from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED

Pairs = dict[str, tuple[pd.DataFrame, pd.DataFrame]]  # A variant's map and its baseline, by title.
RHO = "rho_size_payoff"


def _changes(pairs: Pairs, with_rho: bool = False) -> Figure:
    """ρ is shown as it is, since its sign is what matters."""
    measures = [*INEQUALITY, RHO] if with_rho else list(INEQUALITY)
    side = min(1.55, (PAGE - 1) / max(1, len(pairs)))
    figure, axes = panels(
        side * max(2, len(pairs)) + 1,
        (side + 0.1) * len(measures) + 0.5,
        len(measures),
        max(1, len(pairs)),
    )
    if not pairs:
        figure.clear()
        figure.suptitle("This study tries no other value.")
        return figure
    maps = [
        changed.assign(**{key: changed[key] - base[key] for key in INEQUALITY})
        for changed, base in pairs.values()
    ]
    together = pd.concat(maps)
    for row, measure in zip(axes, measures, strict=True):
        limits = (-1, 1) if measure == RHO else around_zero(together[measure])
        for ax, cells in zip(row, maps, strict=True):
            image = heatmap(ax, cells, measure, limits, DIVERGING if measure == RHO else "PuOr_r")
        label = "ρ of size and payoff" if measure == RHO else f"{MEASURES[measure]}, change"
        colour_bar(figure, image, row, label, "right")
    letter(axes.flat, pairs)
    cell_key(figure, missing=together[measures].isna().any(axis=None))
    return figure


def _varied(cells: pd.DataFrame, experiment_of: dict[str, str]) -> Pairs:
    return {
        f"{SYMBOLS[key]} = {value:g}": (map_of(rows, rows["scenario"].iloc[0]), map_of(cells, POOR))
        for key, experiment in experiment_of.items()
        for value, rows in cells[cells["experiment"] == experiment].groupby(key)
    }


@declared.figure(
    "supp01_stress",
    "The change in the poor homogeneous maps at higher environmental costs H. The last row is "
    "Fig. 8A's correlation itself.",
    runs=experiments.robustness,
)
def stress(cells: pd.DataFrame) -> Figure:
    return _changes(_varied(cells, {"H": "vary_H"}), with_rho=True)


@declared.figure(
    "supp02_beta_and_c",
    "The change in the poor homogeneous maps at other values of β and c. The last row is Fig. "
    "8A's correlation itself.",
    runs=experiments.robustness,
)
def beta_and_c(cells: pd.DataFrame) -> Figure:
    return _changes(_varied(cells, {"beta": "vary_beta", "c": "vary_c"}), with_rho=True)


@declared.figure(
    "supp05_penalty_maps",
    "The change in the poor homogeneous maps under a switch penalty η, if living alone pays it "
    "too, or only other males cost it.",
    runs=experiments.penalty,
)
def penalty(cells: pd.DataFrame) -> Figure:
    readings = {"penalty_all": "Alone too", "penalty": "Only males"}
    return _changes(
        {
            f"{words}, {title}": pair
            for experiment, words in readings.items()
            for title, pair in _varied(cells, {"eta": experiment}).items()
        }
    )


@declared.figure(
    "supp04_heterogeneous_maps",
    "The maps of Figs. 4 and 5 with heterogeneous males, less those with homogeneous ones.",
    runs=experiments.heterogeneity,
)
def heterogeneous(cells: pd.DataFrame) -> Figure:
    pairs = {"Poor": (POOR_MIXED, POOR), "Rich": (RICH_MIXED, RICH)}
    return _changes(
        {
            title: (map_of(cells, mixed), map_of(cells, even))
            for title, (mixed, even) in pairs.items()
        }
    )
