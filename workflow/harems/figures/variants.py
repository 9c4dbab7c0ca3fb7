"""How far the paper's maps move under other settings: a column per variant, a row per measure."""

import pandas as pd
from matplotlib.figure import Figure

from harems import declared
from harems.analysis.common import map_of
from harems.figures.heatmap import around_zero, cell_key, colour_bar, from_zero, heatmap
from harems.figures.style import DIVERGING, INEQUALITY, MEASURES, PAGE, SYMBOLS, letter, panels
from harems.study import experiments
from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED

Pairs = dict[str, tuple[pd.DataFrame, pd.DataFrame]]  # A variant's map and its baseline, by title.
RHO = "rho_size_payoff"


def _change(variant: pd.DataFrame, baseline: pd.DataFrame) -> pd.DataFrame:
    """The variant's map, with the baseline's values taken off its measures of inequality."""
    return variant.assign(
        **{measure: variant[measure] - baseline[measure] for measure in INEQUALITY}
    )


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
    maps = [_change(variant, baseline) for variant, baseline in pairs.values()]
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
    "How the maps of poor, equal males change when the burden of predators and weather, H, is "
    "higher. The last row is of another kind: it maps the correlation of harem size with payoff, "
    "as Fig. 8A does.",
    runs=experiments.robustness,
)
def stress(cells: pd.DataFrame) -> Figure:
    return _changes(_varied(cells, {"H": "vary_H"}), with_rho=True)


@declared.figure(
    "supp02_beta_and_c",
    "How the maps of poor, equal males change at other strengths of harassment, β, and other "
    "appetites, c. The last row maps the correlation of harem size with payoff, as in Fig. 8A.",
    runs=experiments.robustness,
)
def beta_and_c(cells: pd.DataFrame) -> Figure:
    return _changes(_varied(cells, {"beta": "vary_beta", "c": "vary_c"}), with_rho=True)


@declared.figure(
    "supp05_penalty_maps",
    "The change in the maps of poor, equal males under a cost of moving, η. It is paid either only "
    "for a move to another male, as in our verdicts, or for living alone too.",
    runs=experiments.penalty,
)
def penalty(cells: pd.DataFrame) -> Figure:
    pairs = {}
    for experiment, words in (("penalty", "Only males"), ("penalty_all", "Alone too")):
        for title, pair in _varied(cells, {"eta": experiment}).items():
            pairs[f"{words}, {title}"] = pair
    return _changes(pairs)


@declared.figure(
    "supp04_heterogeneous_maps",
    "The maps of Figs. 4 and 5 with unequal males (the two left columns), and how they differ from "
    "those with equal males (the two right columns).",
    runs=experiments.heterogeneity,
)
def heterogeneous(cells: pd.DataFrame) -> Figure:
    unequal = [map_of(cells, POOR_MIXED), map_of(cells, RICH_MIXED)]
    changes = [_change(unequal[0], map_of(cells, POOR)), _change(unequal[1], map_of(cells, RICH))]
    figure, axes = panels(PAGE, 4.9, len(INEQUALITY), 4)
    for row, measure in zip(axes, INEQUALITY, strict=True):
        for ax, rows in zip(row[:2], unequal, strict=True):
            image = heatmap(ax, rows, measure, from_zero(pd.concat(unequal)[measure]))
        colour_bar(figure, image, row[:2], MEASURES[measure], "right")
        for ax, rows in zip(row[2:], changes, strict=True):
            image = heatmap(ax, rows, measure, around_zero(pd.concat(changes)[measure]), "PuOr_r")
        colour_bar(figure, image, row[2:], "Unequal minus equal", "right")
    letter(axes.flat, ("Poor", "Rich", "Poor, change", "Rich, change"))
    cell_key(figure, missing=pd.concat(changes)[list(INEQUALITY)].isna().any(axis=None))
    return figure
