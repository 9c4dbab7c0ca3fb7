"""The report's three findings in one picture, which the README shows too."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harems import declared
from harems.figures.style import MODEL_COLOURS, PAGE, letter, mean_with_band, panels
from harems.study import experiments
from harems.study.catalog import TABLE1

# The marker, its size and the label of each model. Where points coincide, a dot lies on a triangle.
STYLES = {
    "printed": ("^", 5.5, "Eq. 3 as printed"),
    "solitary": ("o", 2.6, "Our rule"),
    "random": ("x", 3.5, "Picking at random"),
    "simultaneous": ("o", 3.5, "All at once"),
    "sequential": ("s", 3.5, "One after another"),
}


def _poor_to_rich(ax: Axes, highest: pd.Series, model: str) -> None:
    """`highest` has one model's highest Gini in each scenario."""
    marker, size, label = STYLES[model]
    places, ginis = np.arange(len(TABLE1)), highest[list(TABLE1)].to_numpy()
    style: dict[str, Any] = {"marker": marker, "color": MODEL_COLOURS[model], "markersize": size}
    ax.plot(places[:2], ginis[:2], label=label, **style)
    ax.plot(places[2:], ginis[2:], **style)


@declared.figure(
    "supp16_findings",
    "(A) Harems among poor, equal males, with two standard errors. (B, C) Each scenario's highest "
    "Gini under each rule. Rings are the paper's Table 1, to which we fitted our rule.",
    runs=experiments.rivals,
)
def three_findings(
    mean_series: pd.DataFrame, readings: pd.DataFrame, schedules: pd.DataFrame
) -> Figure:
    figure, ((harems, chance, turns),) = panels(PAGE, 2.6, 1, 3)
    long_runs = mean_series.query("experiment == 'choice_rules'")
    for rule in ("solitary", "printed"):
        series = long_runs[long_runs["choice"] == rule]
        mean_with_band(harems, series, "harems", color=MODEL_COLOURS[rule])
    harems.set(xlabel="Step", ylabel="Number of harems", xscale="log", ylim=(0, None))
    harems.xaxis.set_major_formatter("{x:,.0f}")

    by_rule = readings.set_index(["choice", "scenario"])
    papers = by_rule["paper_g_max"]["solitary"][list(TABLE1)].to_numpy()
    chance.plot(papers, "ko", fillstyle="none", markersize=8.5, mew=0.7, label="The paper")
    for rule in ("printed", "solitary", "random"):
        _poor_to_rich(chance, by_rule["g_max"][rule], rule)
    figure.legend(*chance.get_legend_handles_labels(), loc="outside lower center", ncols=4)

    for model, rows in schedules.query("model != 'random'").groupby("model", sort=False):
        _poor_to_rich(turns, rows.set_index("base")["group_gini"], model)
    turns.legend(loc="upper left")
    turns.sharey(chance)
    chance.autoscale(axis="y")
    scenarios = ["poor,\nequal", "rich,\nequal", "poor,\nunequal", "rich,\nunequal"]
    for ax in (chance, turns):
        ax.set(ylabel="Highest Gini", xlim=(-0.4, 3.4), xticks=range(4), xticklabels=scenarios)
    titles = (
        "The printed rule and ours",
        "Choosing and random picking",
        "How the females move",
    )
    letter((harems, chance, turns), titles)
    return figure
