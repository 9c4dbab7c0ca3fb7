"""Field data against the model."""

import textwrap

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from harems.figures.style import BLUE, GREEN, GREY, ORANGE, PAGE, clipped, letter, literal, panels
from harems.resources import published

MOST_SCENARIOS = 30
METHODS = {
    "normal draws": (ORANGE, "s", "from a mean and SD"),
    "many negative draws": (GREY, "x", "unreliable: SD too large"),
    "census": (GREEN, "o", "from a census"),
}


def _record_label(record: pd.Series) -> str:
    parts = record[["species", "year", "source"]].dropna()
    return literal(clipped(", ".join(parts), 60)) or "Your record"


def against_model(appendix_a: pd.DataFrame, cells: pd.DataFrame) -> Figure:
    maps = list(
        cells[cells["experiment"].isin(["main", "null_model"])].groupby("scenario", sort=False)
    )
    shown = maps[:MOST_SCENARIOS]
    heights = [len(appendix_a) + 1, len(shown) + 1]
    figure, ((field,), (model,)) = panels(
        PAGE * 0.75, 0.9 + 0.19 * sum(heights), 2, 1, sharex=True, height_ratios=heights
    )
    for method, records in appendix_a.groupby("method", sort=False):
        colour, marker, label = METHODS[method]
        field.hlines(records.index, records["ci_low"], records["ci_high"], color=colour)
        field.plot(records["gini"], records.index, marker, color=colour, label=label)
    field.set_yticks(
        appendix_a.index, [_record_label(record) for _, record in appendix_a.iterrows()]
    )
    for row, (_, own) in enumerate(shown):
        model.plot(
            own["group_gini"],
            [row] * len(own),
            "|",
            color=BLUE,
            alpha=max(0.15, min(1, 10 / len(own))),
            markersize=7,
        )
    model.set_yticks(range(len(shown)), [clipped(name, 60) for name, _ in shown])
    for ax, height in zip((field, model), heights, strict=True):
        band = ax.axvspan(*published()["field_range"], color="0.92", linewidth=0, zorder=0)
        ax.set_ylim(height - 1.3, -0.7)
    band.set_label("the paper's field range")
    model.set(xlabel="Group Gini", xlim=(0, None))
    which = f" (first {len(shown)} scenarios)" if len(maps) > len(shown) else ""
    letter((field, model), ("Field, with 95% intervals", f"Model, a mark per population{which}"))
    figure.legend(loc="outside lower center", ncols=4)
    return figure


def comparison(summary: pd.DataFrame, sizes: pd.DataFrame, title: str) -> Figure:
    scenarios = list(sizes.groupby("scenario", sort=False))[:MOST_SCENARIOS]
    summary = summary.head(MOST_SCENARIOS)
    columns = min(4, len(scenarios))
    rows = -(-len(scenarios) // columns)
    heights = [0.7 + 0.16 * len(summary), 0.4 + 1.5 * rows]
    figure = Figure(figsize=(PAGE, sum(heights) + 0.2))
    top, bottom = figure.subfigures(2, 1, height_ratios=heights, squeeze=False).flat

    ginis = top.subplots()
    ginis.hlines(summary["scenario"], summary["gini_low"], summary["gini_high"], color=BLUE)
    ginis.plot(summary["gini_median"], summary["scenario"], "o", color=BLUE)
    ginis.axvline(summary["observed_gini"].iloc[0], color=ORANGE, linewidth=1.5)
    ginis.set(
        xlabel="Group Gini: observed (upright line), and the median and 95% of simulated states",
        ylim=(len(summary) - 0.5, -0.5),
    )

    axes = [bottom.add_subplot(rows, columns, index + 1) for index in range(len(scenarios))]
    for index, (ax, (_, bins)) in enumerate(zip(axes, scenarios, strict=True)):
        centres = bins["size"] + (bins["width"] - 1) / 2
        ax.bar(
            centres,
            bins["observed"],
            0.9 * bins["width"],
            color=ORANGE,
            alpha=0.7,
            linewidth=0,
            label="observed",
        )
        ax.vlines(
            centres,
            bins["low"],
            bins["high"],
            color=BLUE,
            linewidth=0.7,
            label="95% of single simulated states",
        )
        # A row of dots at zero would hide the bars of an observed tail.
        means = bins["mean"].where(bins["high"] > 0)
        ax.plot(centres, means, "o", color=BLUE, markersize=2, label="their mean")
        ax.axvline(
            bins["size"].iloc[-1] - 0.5,
            color=GREY,
            linestyle=":",
            linewidth=0.6,
            label="all larger harems, pooled to its right",
        )
        ax.set(
            xlabel="Females in a group",
            ylabel="" if index % columns else "Groups",
            ylim=(0, 1.05 * sizes[["observed", "high"]].max(axis=None)),
        )
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(MaxNLocator(5, integer=True))
    bottom.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    letter([ginis, *axes], [literal(title), *(textwrap.fill(name, 24) for name, _ in scenarios)])
    return figure
