"""The switch penalty: Fig. 7, the same under the other reading, and the collapse of harems."""

from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from harems import declared
from harems.analysis.common import standard_error
from harems.analysis.contrasts import is_below_collapse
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
from harems.study.design import Study

# The column along each panel's x axis, and its label.
PANELS = {
    "sex_ratios": ("sex_ratio", "Sex ratio, $M_T:F_T$"),
    "sizes": ("size", "Population, $M_T + F_T$"),
}


def _two_panels(
    axes: Sequence[Axes], riggi: pd.DataFrame, labels: pd.Series, colours: Iterable[Any]
) -> None:
    """RIGGI against sex ratio and against size, with a curve for each of the rows' `labels`."""
    # M/F is linear to the right of 1:1 and F/M to its left, so that both sides get the same room.
    ratio = riggi["sex_ratio"]
    riggi = riggi.assign(sex_ratio=(ratio - 1).where(ratio >= 1, 1 - 1 / ratio))
    curves = riggi.groupby(labels, sort=False)
    for (label, curve), marker, colour in zip(curves, cycle(MARKERS), colours, strict=False):
        for ax, (panel, (column, _)) in zip(axes, PANELS.items(), strict=True):
            points = curve[curve["panel"] == panel].sort_values(column)
            ax.errorbar(
                points[column],
                points["riggi"],
                2 * points["riggi_se"],
                fmt=f"{marker}-",
                color=colour,
                elinewidth=0.6,
                label=label,
            )
    for ax, (_, axis_label) in zip(axes, PANELS.values(), strict=True):
        ax.axhline(1, color=RED, linewidth=0.8, zorder=0)
        ax.set(xlabel=axis_label, ylabel="RIGGI")
    axes[0].xaxis.set_major_locator(MaxNLocator(integer=True))
    axes[0].xaxis.set_major_formatter(lambda x, _: f"{1 + max(x, 0):g}:{1 + max(-x, 0):g}")


def _by_penalty(axes: Sequence[Axes], riggi: pd.DataFrame) -> None:
    rows = riggi[(riggi["base"] == POOR) & (riggi["eta"] > 0)]
    labels = rows["eta"].map("η = {:g}".format)
    _two_panels(axes, rows, labels, ordered_colours(labels.nunique()))
    if rows.empty:
        axes[0].text(0.05, 0.9, "This study has no cost to draw.", transform=axes[0].transAxes)
    else:
        axes[0].legend(reverse=True)


def _by_scenario(axes: Sequence[Axes], riggi: pd.DataFrame) -> None:
    rows = riggi[riggi["eta"] == riggi["eta"].max()]
    _two_panels(axes, rows, rows["base"].map(title_of), cycle(COLOURS))
    axes[0].legend()


@declared.figure(
    "fig07_switch_penalty",
    "RIGGI is the Gini with a cost of moving, η, divided by the Gini without one, here among poor, "
    "equal males. At the paper's settings, (A) has 100 animals, and (B) as many males as females. "
    "The axis of A is mirrored at 1:1, so that either sex in excess gets the same room. On the red "
    "line the cost has no effect. Bars are two standard errors.",
)
def switch_penalty(riggi: pd.DataFrame) -> Figure:
    figure, (axes,) = panels(PAGE, 2.7, 1, 2)
    _by_penalty(axes, riggi[riggi["below_collapse"]])
    letter(axes)
    return figure


@declared.figure(
    "supp06_riggi_by_scenario",
    "(A, B) Fig. 7 at its largest cost of moving, for each scenario of Table 1. (C, D) Fig. 7 "
    "under the other reading, in which living alone costs η too. (E, F) That reading at its "
    "largest cost, for each scenario. Bars are two standard errors.",
    runs=experiments.penalty,
)
def other_scenarios_and_reading(riggi: pd.DataFrame, riggi_all: pd.DataFrame) -> Figure:
    figure, axes = panels(PAGE, 6.6, 3, 2)
    adopted = riggi[riggi["below_collapse"]]
    _by_scenario(axes[0], adopted)
    _by_penalty(axes[1], riggi_all)
    _by_scenario(axes[2], riggi_all)
    row_titles = [
        f"Only a move to another male costs η = {adopted['eta'].max():g}",
        "Living alone costs η too; poor homogeneous",
        f"Living alone costs η = {riggi_all['eta'].max():g} too",
    ]
    letter(axes.flat, (title for row_title in row_titles for title in (row_title, "")))
    return figure


@declared.figure(
    "supp14_penalty_collapse",
    "(A) The fraction of males with a harem and (B) the Group Gini among poor, equal males, at "
    "costs of moving beyond those of Fig. 7. Bars are two standard errors.",
    runs=experiments.mechanisms,
)
def collapse(cells: pd.DataFrame, study: Study) -> Figure:
    figure, axes = panels(PAGE, 2.5, 1, 2)
    rows = cells[cells["experiment"] == "collapse"].sort_values("eta")
    etas = cells.loc[cells["experiment"] == "switch_penalty", "eta"]
    largest_of_fig7 = etas[is_below_collapse(etas, study)].max()
    for ax, measure in zip(axes.flat, ("harem_fraction", "group_gini"), strict=True):
        for marker, (population, points) in zip(cycle(MARKERS), rows.groupby(["males", "females"])):
            ax.errorbar(
                points["eta"],
                points[measure],
                2 * standard_error(points, measure),
                fmt=f"{marker}-",
                label=population_label(*population),
            )
        if largest_of_fig7 > 0:
            label = "the range of Fig. 7"
            ax.axvspan(0, largest_of_fig7, color="0.92", linewidth=0, zorder=0, label=label)
        ax.set(xlabel="Cost of moving, η", ylabel=MEASURES[measure], ylim=(0, None))
        ax.locator_params(axis="x", integer=True, steps=[1, 2, 5, 10])
    letter(axes.flat)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure
