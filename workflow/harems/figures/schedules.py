"""The effect of richness under both schedules, and the overshoot behind it."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from harems import declared
from harems.analysis.common import map_of
from harems.figures.style import MALES, MEASURES, MODEL_COLOURS, PAGE, letter, panels
from harems.study import experiments
from harems.study.catalog import POOR, RICH, TABLE1

# The marker and label of each.
MODELS = {
    "simultaneous": ("o", "All at once"),
    "sequential": ("s", "In turn"),
    "random": ("x", "At random"),
}


@declared.figure(
    "supp10_richness_and_schedule",
    "Females choose all at once (as in the paper), in turn, or at random. (A) The highest Group "
    "Gini of each scenario, with two standard errors. Each point is the most unequal population "
    "under its own rule, so points above one another may be of different populations. (B) The "
    "Group Gini among equal males, by their number. (C) Below zero, a large harem tends to be "
    "small a step later.",
    runs=experiments.rivals,
)
def richness(schedules: pd.DataFrame, cells: pd.DataFrame) -> Figure:
    figure, ((peaks, ginis, lags),) = panels(PAGE, 2.7, 1, 3)
    handles = []
    for model, rows in schedules.groupby("model", sort=False):
        colour, (marker, label) = MODEL_COLOURS[model], MODELS[model]
        maxima = rows.set_index("base").loc[list(TABLE1)]
        handles.append(Line2D([], [], color=colour, marker=marker, label=label))
        for places in ([0, 1], [2, 3]):
            pair = maxima.iloc[places]
            peaks.errorbar(
                places,
                pair["group_gini"],
                2 * pair["group_gini_se"],
                fmt=f"{marker}-",
                color=colour,
            )
        for name, style in ((POOR, "--"), (RICH, "-")):
            grid = map_of(cells, maxima["scenario"][name])
            row = grid[grid["females"] == grid["females"].max()]
            for ax, measure in ((ginis, "group_gini"), (lags, "size_autocorrelation")):
                ax.plot(row["males"], row[measure], style, color=colour)
    peaks.set_xticks(range(len(TABLE1)), ["poor", "rich"] * 2)
    peaks.set(
        ylabel="Highest Group Gini", xlabel="homogeneous      heterogeneous", xlim=(-0.4, 3.4)
    )
    ginis.set(xlabel=MALES, ylabel=MEASURES["group_gini"])
    lags.set(xlabel=MALES, ylabel="Correlation of a harem's size\nwith its size a step before")
    lines = [
        Line2D([], [], color="k", ls=style, label=word)
        for style, word in (("--", "poor"), ("-", "rich"))
    ]
    figure.legend(handles=[*handles, *lines], loc="outside upper center", ncols=5)
    females = f"Homogeneous, $F_T$ = {row['females'].max()}"
    letter((peaks, ginis, lags), ("Table 1's maxima", females, females))
    return figure
