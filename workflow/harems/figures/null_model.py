"""Each scenario's Group Gini over that of random choice."""

import pandas as pd
from matplotlib.figure import Figure

from harems.analysis.common import map_of
from harems.figures.heatmap import around_zero, cell_key, colour_bar, from_zero, heatmap
from harems.figures.style import DIVERGING, PAGE, letter, scenario_title
from harems.study.catalog import TABLE1


def excess(null_excess: pd.DataFrame) -> Figure:
    shown = null_excess[null_excess["scenario"].isin(TABLE1)]
    names = list(shown["scenario"].unique())
    figure = Figure(figsize=(PAGE, 3.1))
    left, right = figure.subfigures(1, 2, width_ratios=[1, 3.6], squeeze=False).flat
    null_ax, axes = left.subplots(), right.subplots(2, len(names), squeeze=False)
    null = shown.drop_duplicates(["males", "females"])
    image = heatmap(null_ax, null, "null_gini", from_zero(null["null_gini"]))
    colour_bar(figure, image, null_ax, "Group Gini")
    for (top, bottom), name in zip(axes.T, names, strict=True):
        cells = map_of(shown, name)
        excess_image = heatmap(
            top, cells, "excess", around_zero(shown["excess"]), DIVERGING, ~cells["distinct"]
        )
        error_image = heatmap(bottom, cells, "excess_se", from_zero(shown["excess_se"]))
    colour_bar(figure, excess_image, axes[0], "Excess over the null", "right")
    colour_bar(figure, error_image, axes[1], "Its standard error", "right")
    letter(
        [null_ax, *axes.flat],
        ["Random choice", *(scenario_title(name).replace(" ", "\n") for name in names)],
    )
    cell_key(figure, "within 2 SE of the null", shown["excess_se"].isna().any())
    return figure
