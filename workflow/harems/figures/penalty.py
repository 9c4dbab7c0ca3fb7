"""The switch penalty: Fig. 7, the same for Table 1's scenarios, and past its range."""

from itertools import cycle

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harems import declared
from harems.analysis.common import standard_error
from harems.figures.style import (
    COLUMN,
    MARKERS,
    MEASURES,
    PAGE,
    RED,
    letter,
    panels,
    population_label,
)
from harems.study import experiments
from harems.study.catalog import POOR, title_of

PANELS = {
    "sex_ratios": ("sex_ratio", "Sex ratio, $M_T/F_T$"),
    "sizes": ("size", "Population, $M_T + F_T$"),
}


def _riggi(axes: list[Axes], riggi: pd.DataFrame, labels: pd.Series) -> None:
    """A curve for each of the rows' labels."""
    for ax, (panel, (across, label)) in zip(axes, PANELS.items(), strict=True):
        curves = riggi[riggi["panel"] == panel].groupby(labels, sort=False)
        for marker, (name, rows) in zip(cycle(MARKERS), curves):
            curve = rows.sort_values(across)
            ax.errorbar(
                curve[across],
                curve["riggi"],
                2 * curve["riggi_se"],
                fmt=f"{marker}-",
                elinewidth=0.6,
                label=name,
            )
        ax.axhline(1, color=RED, linewidth=0.8, zorder=0, label="no change")
        ax.set(xlabel=label, ylabel="RIGGI")
    if riggi.query("panel == 'sex_ratios'")["riggi"].notna().any():
        axes[0].set_xscale("log", base=3)
    axes[0].xaxis.set_major_formatter(lambda x, _: f"{x:g}:1" if x >= 1 else f"1:{1 / x:g}")
    axes[0].legend(loc="upper left", reverse=True)
    letter(axes)


@declared.figure(
    "fig07_switch_penalty",
    "RIGGI, the Group Gini at a switch penalty η over that at η = 0, against (A) the sex ratio "
    "and (B) the population size. Poor homogeneous; bars are 2 SE.",
)
def switch_penalty(riggi: pd.DataFrame) -> Figure:
    figure, axes = panels(COLUMN, 4, 2, 1)
    rows = riggi[(riggi["base"] == POOR) & (riggi["eta"] > 0)]
    _riggi(list(axes.flat), rows, rows["eta"].map("η = {:g}".format))
    return figure


@declared.figure(
    "supp06_riggi_by_scenario",
    "Fig. 7 at its largest penalty, for each scenario of Table 1. Bars are 2 SE.",
    runs=experiments.penalty,
)
def other_scenarios(riggi: pd.DataFrame) -> Figure:
    figure, axes = panels(PAGE, 2.5, 1, 2)
    rows = riggi[riggi["eta"] == riggi["eta"].max()]
    _riggi(list(axes.flat), rows, rows["base"].map(title_of))
    figure.suptitle(f"η = {rows['eta'].max():g}")
    return figure


@declared.figure(
    "supp14_penalty_collapse",
    "The poor homogeneous system at penalties past those of Fig. 7: (A) the harem fraction and "
    "(B) the Group Gini over the usual measured steps. Bars are 2 SE.",
    runs=experiments.mechanisms,
)
def collapse(cells: pd.DataFrame) -> Figure:
    figure, axes = panels(PAGE, 2.5, 1, 2)
    rows = cells[cells["experiment"] == "collapse"].sort_values("eta")
    last = cells.loc[cells["experiment"] == "switch_penalty", "eta"].max()
    for ax, measure in zip(axes.flat, ("harem_fraction", "group_gini"), strict=True):
        for marker, (population, own) in zip(cycle(MARKERS), rows.groupby(["males", "females"])):
            error = 2 * standard_error(own, measure)
            ax.errorbar(
                own["eta"],
                own[measure],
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
