"""The report's three findings in one picture, which the README shows too."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harems import declared
from harems.figures.schedules import MODELS
from harems.figures.style import BLUE, GREEN, GREY, PAGE, letter, mean_with_band, panels
from harems.study import experiments
from harems.study.catalog import TABLE1

# The colour, marker and label of each rule.
RULES = {
    "solitary": (BLUE, "o", "Our changed rule"),
    "printed": (GREEN, "^", "Eq. 3 as printed"),
    "random": (GREY, "x", "Picking at random"),
}


def _poor_to_rich(ax: Axes, highest: pd.Series, colour: Any, marker: str, label: str) -> None:
    """`highest` has one model's highest Gini in each scenario."""
    ginis = highest[list(TABLE1)]
    ax.plot([0, 1], ginis.iloc[:2], f"{marker}-", color=colour, markersize=3.5, label=label)
    ax.plot([2, 3], ginis.iloc[2:], f"{marker}-", color=colour, markersize=3.5)


@declared.figure(
    "supp16_findings",
    "(A) The number of harems over time, among poor, equal males, with two standard errors. "
    "(B, C) The highest Gini of each scenario. Each point is the most unequal population under its "
    "own rule. Rings are the paper's Table 1, to which we fitted our rule.",
    runs=experiments.rivals,
)
def three_findings(
    mean_series: pd.DataFrame, readings: pd.DataFrame, schedules: pd.DataFrame
) -> Figure:
    figure, ((harems, chance, turns),) = panels(PAGE, 2.6, 1, 3)
    long_runs = mean_series.query("experiment == 'choice_rules'")
    for rule in ("solitary", "printed"):
        series = long_runs[long_runs["choice"] == rule]
        mean_with_band(harems, series, "harems", color=RULES[rule][0])
    harems.set(xlabel="Step", ylabel="Number of harems", xscale="log", ylim=(0, None))
    harems.xaxis.set_major_formatter("{x:,.0f}")

    by_rule = readings.set_index(["choice", "scenario"])
    papers = by_rule["paper_g_max"]["solitary"][list(TABLE1)].to_numpy()
    chance.plot(papers, "ko", fillstyle="none", markersize=7, mew=0.7, label="The paper")
    for rule, style in RULES.items():
        _poor_to_rich(chance, by_rule["g_max"][rule], *style)
    figure.legend(*chance.get_legend_handles_labels(), loc="outside lower center", ncols=4)

    for model, rows in schedules.query("model != 'random'").groupby("model", sort=False):
        _poor_to_rich(turns, rows.set_index("base")["group_gini"], *MODELS[model])
    turns.legend(loc="upper left")
    turns.sharey(chance)
    chance.autoscale(axis="y")
    scenarios = ["poor,\nequal", "rich,\nequal", "poor,\nunequal", "rich,\nunequal"]
    for ax in (chance, turns):
        ax.set(ylabel="Highest Gini", xlim=(-0.4, 3.4), xticks=range(4), xticklabels=scenarios)
    titles = (
        "The printed rule and ours",
        "Choosing and random picking",
        "Moving at once or in turn",
    )
    letter((harems, chance, turns), titles)
    return figure
