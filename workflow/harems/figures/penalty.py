"""RIGGI: Fig. 7, and the same for every Table 1 scenario."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harems.figures.style import COLUMN, PAGE, RED, letter, ordered_colours, panels, scenario_title
from harems.study.catalog import POOR, TABLE1

PANELS = {
    "sex_ratios": ("sex_ratio", "Sex ratio, $M_T/F_T$"),
    "sizes": ("size", "Population, $M_T + F_T$"),
}


def _curves(ax: Axes, riggi: pd.DataFrame, base: str, panel: str) -> None:
    across, label = PANELS[panel]
    rows = riggi[(riggi["base"] == base) & (riggi["panel"] == panel) & (riggi["eta"] > 0)]
    penalties = rows.sort_values(across).groupby("eta")
    for colour, (eta, curve) in zip(ordered_colours(len(penalties)), penalties, strict=True):
        ax.errorbar(
            curve[across],
            curve["riggi"],
            2 * curve["riggi_se"],
            fmt="o-",
            color=colour,
            elinewidth=0.6,
            label=f"η = {eta:g}",
        )
    ax.axhline(1, color=RED, linewidth=0.8, zorder=0, label="no change")
    ax.set(xlabel=label, ylabel="RIGGI")


def switch_penalty(riggi: pd.DataFrame) -> Figure:
    figure, axes = panels(COLUMN, 4, 2, 1)
    for ax, panel in zip(axes.flat, PANELS, strict=True):
        _curves(ax, riggi, POOR, panel)
    axes[0, 0].legend(loc="upper left", reverse=True)
    letter(axes.flat)
    return figure


def other_scenarios(riggi: pd.DataFrame) -> Figure:
    figure, axes = panels(PAGE, 3.8, 2, len(TABLE1), sharey="row")
    for row, panel in zip(axes, PANELS, strict=True):
        for ax, base in zip(row, TABLE1, strict=True):
            _curves(ax, riggi, base, panel)
    for ax in axes[:, 1:].flat:
        ax.set_ylabel("")
    letter(axes.flat, map(scenario_title, TABLE1))
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=7)
    return figure
