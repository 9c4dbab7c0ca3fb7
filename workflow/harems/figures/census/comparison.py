"""One census against the model: its number of harems, its Gini and its group sizes."""

import math

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from harems.figures import lettering
from harems.figures.style import BLUE, GREY, ORANGE, PAGE, letter

MOST_SCENARIOS = 30
# Each measure's prefix in a comparison's summary, and its name.
MEASURES = {"groups": "Number of harems", "gini": "Group Gini"}
# Whether a scenario fits shows in the marker's fill as well as in its colour.
FITS = {True: {"color": BLUE}, False: {"color": GREY, "markerfacecolor": "white"}}
JUDGED_TOGETHER = "A fit is judged on harems and Gini together, not by either range alone."


def _draw_ranges(ax: Axes, closest: pd.DataFrame, measure: str) -> None:
    for place, row in enumerate(closest.to_dict("records")):
        style = FITS[row["fits"]]
        ax.hlines(place, row[f"{measure}_low"], row[f"{measure}_high"], color=style["color"])
        ax.plot(row[f"{measure}_median"], place, "o", markersize=3.5, **style)
    ax.axvline(closest[f"observed_{measure}"].iloc[0], color=ORANGE, linewidth=1.5, zorder=1)
    ax.set(xlabel=MEASURES[measure], ylim=(len(closest) - 0.5, -0.5))


def _draw_males_tried(ax: Axes, summary: pd.DataFrame, closest: pd.DataFrame) -> None:
    places = {name: place for place, name in enumerate(closest["scenario"])}
    for fits, rows in summary[summary["scenario"].isin(places)].groupby("fits"):
        ax.plot(rows["males"], rows["scenario"].map(places), "o", markeredgewidth=0.5, **FITS[fits])
    ax.set_xlabel("Males tried")


def _draw_sizes(ax: Axes, bins: pd.DataFrame, tallest: float, members: str) -> None:
    long_tail = bins["width"].nunique() > 1
    left, right = bins["size"] - 0.5, bins["size"] + bins["width"] - 0.5
    centres = (left + right) / 2
    ax.bar(centres, bins["observed"], 0.9 * bins["width"], color=ORANGE, alpha=0.7, linewidth=0)
    ax.vlines(centres, bins["low"], bins["high"], color=BLUE, linewidth=0.7)
    # A row of dots at zero would hide the bars of an observed tail.
    ax.plot(centres, bins["mean"].where(bins["high"] > 0), "o", color=BLUE, markersize=2)
    ax.axvline(left.iloc[-1], color=GREY, linestyle=":", linewidth=0.6)
    if long_tail:
        ax.set_xscale("log")
        ax.set_yscale("symlog", linthresh=1, linscale=0.4)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        if not long_tail:
            axis.set_major_locator(MaxNLocator(5, integer=True))
    ax.set(xlabel=f"{members} in a group", ylim=(0, tallest * (1.5 if long_tail else 1.05)))


def comparison(summary: pd.DataFrame, sizes: pd.DataFrame, title: str) -> Figure:
    """For a range of males, each scenario is drawn at its closest number."""
    closest = summary[summary["closest"]].head(MOST_SCENARIOS)
    if len(closest) < summary["closest"].sum():
        title = f"First {len(closest)} scenarios; {title}"
    is_range = summary["males"].nunique() > 1
    lettering.warn_of_missing_letters([title, *closest["description"]])
    names = [lettering.label(name, 50) for name in closest["description"]]
    if is_range:
        names = [f"{name} ({n:,} males)" for name, n in zip(names, closest["males"], strict=True)]
    columns = min(4, len(closest))
    rows = math.ceil(len(closest) / columns)
    heights = [1.25 + 0.16 * len(closest), 0.4 + 1.5 * rows]
    figure = Figure(figsize=(PAGE, sum(heights) + 0.2))
    figure.suptitle(lettering.lines(title))
    top, bottom = figure.subfigures(2, 1, height_ratios=heights, squeeze=False).flat

    ranges = top.subplots(1, 3 if is_range else 2, sharey=True)
    for ax, measure in zip(ranges, MEASURES, strict=False):
        _draw_ranges(ax, closest, measure)
    if is_range:
        _draw_males_tried(ranges[2], summary, closest)
    for ax in ranges[::2]:
        ax.xaxis.set_major_locator(MaxNLocator(4, integer=True, min_n_ticks=1))
    ranges[0].set_yticks(range(len(names)), names)
    keys = [
        Line2D([], [], color=ORANGE, linewidth=1.5, label="observed"),
        Line2D([], [], marker="o", label="fits: median and 95% of simulated states", **FITS[True]),
        Line2D([], [], marker="o", label="does not fit", **FITS[False]),
    ]
    top.legend(handles=keys, loc="outside lower center", ncols=3, title=JUDGED_TOGETHER)

    axes = [bottom.add_subplot(rows, columns, index + 1) for index in range(len(closest))]
    members = "Females and young" if summary["young"].any() else "Females"
    for ax, scenario in zip(axes, closest["scenario"], strict=True):
        _draw_sizes(
            ax,
            sizes[sizes["scenario"] == scenario],
            sizes[["observed", "high"]].max(axis=None),
            members,
        )
    for ax in axes[::columns]:
        ax.set_ylabel("Groups")
    bottom.legend(
        [axes[0].containers[0], *axes[0].lines],
        ["observed", "mean and 95% of simulated states", "all larger harems, pooled to its right"],
        loc="outside lower center",
        ncols=3,
    )
    titles = [lettering.lines(name, width=24, most=2) for name in closest["description"]]
    letter([*ranges, *axes], [""] * len(ranges) + titles)
    return figure
