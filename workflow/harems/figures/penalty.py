"""The switch penalty: Fig. 7, the same for Table 1's scenarios, and past its range."""

from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harems import declared
from harems.analysis.common import standard_error
from harems.figures.style import (
    COLOURS,
    MARKERS,
    MEASURES,
    PAGE,
    RED,
    letter,
    ordered_colours,
    panels,
    population_label,
)
from harems.study import experiments
from harems.study.catalog import POOR, title_of

PANELS = {
    "sex_ratios": ("sex_ratio", "Sex ratio, $M_T/F_T$"),
    "sizes": ("size", "Population, $M_T + F_T$"),
}
READINGS = ("Living alone pays η too", "Only other males cost η")


def _curves(ax: Axes, rows: pd.DataFrame, across: str, labels: pd.Series, colours: Any) -> None:
    curves = rows.groupby(labels, sort=False)
    for marker, colour, (name, curve) in zip(cycle(MARKERS), colours(len(curves)), curves):
        curve = curve.sort_values(across)
        style = {"fmt": f"{marker}-", "color": colour, "elinewidth": 0.6, "label": name}
        ax.errorbar(curve[across], curve["riggi"], 2 * curve["riggi_se"], **style)
    ax.axhline(1, color=RED, linewidth=0.8, zorder=0)
    ax.set_ylabel("RIGGI")


def _both_panels(axes: Any, riggi: pd.DataFrame, labels: pd.Series, colours: Any) -> None:
    for ax, (panel, (across, label)) in zip(axes, PANELS.items(), strict=True):
        _curves(ax, riggi[riggi["panel"] == panel], across, labels, colours)
        ax.set_xlabel(label)


def _legend(ax: Axes, **options: Any) -> None:
    if ax.get_legend_handles_labels()[0]:
        ax.legend(**options)


@declared.figure(
    "fig07_switch_penalty",
    "RIGGI, the Group Gini at a switch penalty η over that at η = 0, against sex ratio, population "
    "size, and η where males outnumber females. Each row is one reading of who pays η. Poor "
    "homogeneous; bars are 2 SE, and the red line is no change.",
)
def switch_penalty(riggi_all: pd.DataFrame, riggi: pd.DataFrame) -> Figure:
    figure, axes = panels(PAGE, 4.4, 2, 3)
    for (ratios, sizes, etas), table in zip(axes, (riggi_all, riggi), strict=True):
        poor = table[table["base"] == POOR]
        rows = poor[poor["eta"] > 0]
        _both_panels((ratios, sizes), rows, rows["eta"].map("η = {:g}".format), ordered_colours)
        rows = poor.query("panel == 'sex_ratios' and sex_ratio > 1")
        labels = rows["sex_ratio"].map("$M_T/F_T$ = {:.2g}".format)
        _curves(etas, rows, "eta", labels, lambda _: cycle(COLOURS))
        etas.set_xlabel("Switch penalty, η")
        for ax in (ratios, etas):
            _legend(ax, reverse=True)
    letter(axes.flat, (title for reading in READINGS for title in (reading, "", "")))
    return figure


@declared.figure(
    "supp06_riggi_by_scenario",
    "Fig. 7 at the largest penalty of each reading, for each scenario of Table 1. Bars are 2 SE.",
    runs=experiments.penalty,
)
def other_scenarios(riggi_all: pd.DataFrame, riggi: pd.DataFrame) -> Figure:
    figure, axes = panels(PAGE, 4.4, 2, 2)
    titles = []
    for pair, table, reading in zip(axes, (riggi_all, riggi), READINGS, strict=True):
        rows = table[table["eta"] == table["eta"].max()]
        _both_panels(pair, rows, rows["base"].map(title_of), lambda _: cycle(COLOURS))
        titles += [f"{reading}; η = {rows['eta'].max():g}", ""]
    letter(axes.flat, titles)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


@declared.figure(
    "supp14_penalty_collapse",
    "The poor homogeneous system at further penalties, when only other males cost η: (A) the harem "
    "fraction and (B) the Group Gini over the usual measured steps. Bars are 2 SE.",
    runs=experiments.mechanisms,
)
def collapse(cells: pd.DataFrame) -> Figure:
    figure, axes = panels(PAGE, 2.5, 1, 2)
    rows = cells[cells["experiment"] == "collapse"].sort_values("eta")
    last = cells.loc[cells["experiment"] == "switch_penalty", "eta"].max()
    for ax, measure in zip(axes.flat, ("harem_fraction", "group_gini"), strict=True):
        for marker, (population, points) in zip(cycle(MARKERS), rows.groupby(["males", "females"])):
            error = 2 * standard_error(points, measure)
            ax.errorbar(
                points["eta"],
                points[measure],
                error,
                fmt=f"{marker}-",
                label=population_label(*population),
            )
        if last > 0:
            ax.axvspan(0, last, color="0.92", linewidth=0, zorder=0, label="the range of Fig. 7")
        ax.set(xlabel="Switch penalty, η", ylabel=MEASURES[measure], ylim=(0, None))
        ax.locator_params(axis="x", integer=True, steps=[1, 2, 5, 10])
    letter(axes.flat)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure
