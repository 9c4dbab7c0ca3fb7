"""The subsets of a census side by side, such as a herd over the years."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from harems.field.wording.chance_verdict import (
    MORE_EVEN,
    MORE_UNEQUAL,
    NO_CLEAR_DIFFERENCE,
    NO_TEST,
)
from harems.figures import lettering
from harems.figures.census.comparison import FITS, JUDGED_TOGETHER, MEASURES, MOST_SCENARIOS
from harems.figures.style import BLUE, GREY, ORANGE, PAGE, letter, panels

MOST_LABELS, MOST_SERIES = 40, 8
# Labels are slanted if more characters than this would stand side by side.
LABEL_ROOM = 80
CHANCE_BAR: dict[str, Any] = {"color": "0.82", "solid_capstyle": "butt"}
CHANCE_MEAN: dict[str, Any] = {"color": GREY, "marker": "_", "linestyle": ""}
OBSERVED: dict[str, Any] = {"color": ORANGE, "linestyle": "", "markersize": 4, "clip_on": False}
DIFFERENCE: dict[str, Any] = {"color": BLUE, "marker": "s", "markersize": 3}
CHANCE_DIFFERENCE: dict[str, Any] = {
    "color": "black",
    "marker": "D",
    "mfc": "none",
    "ms": 6,
    "ls": "",
}
VERDICT_MARKERS: dict[str, dict[str, Any]] = {
    MORE_UNEQUAL: {"marker": "^", "label": "observed: more unequal than chance"},
    MORE_EVEN: {"marker": "v", "label": "observed: more even than chance"},
    NO_TEST: {"marker": "x", "label": "observed: no test, as chance has one Gini"},
    NO_CLEAR_DIFFERENCE: {
        "marker": "o",
        "label": "observed: no clear difference from chance",
        "mfc": "white",
    },
}


def _label_x_axis(ax: Axes, labels: Sequence[str], columns: int = 1) -> None:
    """So many `columns` of panels share the figure's width."""
    step = math.ceil(columns * len(labels) / MOST_LABELS)
    names = [lettering.label(label, 30) for label in labels[::step]]
    slanted = columns * len(names) * max(map(len, names)) > LABEL_ROOM
    style: dict[str, Any] = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"}
    ax.set_xticks(range(0, len(labels), step), names, **(style if slanted else {}))
    ax.set_xlim(-0.5, len(labels) - 0.5)


def _times(labels: pd.Series) -> pd.Series | None:
    """Years or dates as places on an axis of time, which shows the gaps between them."""
    if labels.nunique() > 1 and labels.str.fullmatch(r"(18|19|20)\d\d").all():
        return labels.astype(int)
    if labels.nunique() > 1 and labels.str.fullmatch(r"(18|19|20)\d\d(-\d\d){1,2}").all():
        dates = pd.to_datetime(labels, format="ISO8601", errors="coerce")
        return dates if dates.notna().all() else None
    return None


def _ginis_beside_chance(ax: Axes, at: pd.Series, rows: pd.DataFrame, is_time: bool) -> None:
    width = float(np.clip(200 / len(rows), 1, 9))
    ax.vlines(at, rows["chance_low"], rows["chance_high"], CHANCE_BAR["color"], linewidth=width)
    ax.plot(at, rows["chance_gini"], markersize=width, **CHANCE_MEAN)
    if is_time:
        ax.plot(at, rows["gini"], color=ORANGE, linewidth=0.6)
    for verdict, marker in VERDICT_MARKERS.items():
        if (has_it := rows["verdict"] == verdict).any():
            ax.plot(at[has_it], rows.loc[has_it, "gini"], **OBSERVED, **marker)
    ax.set_ylabel("Group Gini")


def _differences(ax: Axes, at: pd.Series, rows: pd.DataFrame, against: str) -> None:
    ax.axhline(0, color="0.6", linewidth=0.5)
    ax.vlines(at, rows["difference_low"], rows["difference_high"], BLUE, linewidth=1)
    ax.plot(at, rows["chance_difference"], **CHANCE_DIFFERENCE)
    ax.plot(at, rows["difference"], **DIFFERENCE, linestyle="")
    ax.set_ylabel(f"Corrected Gini, minus\nthat of {lettering.label(against, 20)}")


def _ginis_legend(figure: Figure, verdicts: set[str], has_differences: bool) -> None:
    keys = [
        Line2D([], [], **OBSERVED, **marker)
        for verdict, marker in VERDICT_MARKERS.items()
        if verdict in verdicts
    ]
    keys.append(Line2D([], [], linewidth=6, label="95% of chance's Ginis", **CHANCE_BAR))
    keys.append(Line2D([], [], markersize=9, label="chance's mean", **CHANCE_MEAN))
    if has_differences:
        keys.append(Line2D([], [], label="difference, with its 95% interval", **DIFFERENCE))
        keys.append(Line2D([], [], label="the difference that chance makes", **CHANCE_DIFFERENCE))
    figure.legend(handles=keys, loc="outside lower center", ncols=2 if len(keys) > 3 else 3)


def ginis(
    results: pd.DataFrame, subsets: pd.DataFrame, title: str, against: str | None = None
) -> Figure:
    """Each subset's Gini beside chance's range. With a column of time, each series gets a panel.

    `results` has a row for each of `subsets`, with the fields of a `Chance` and its `verdict`.
    With `against`, the label of a subset, it has each one's difference from that too, and those are
    drawn in a second column of panels.
    """
    lettering.warn_of_missing_letters([title, *subsets, *subsets.to_numpy().ravel()])
    places, series = pd.Series(range(len(results))), pd.Series("", results.index)
    time = next((name for name in subsets if _times(subsets[name]) is not None), None)
    if time is not None:
        others = subsets.drop(columns=time).to_numpy()
        names = pd.Series([", ".join(row) for row in others])
        if names.nunique() <= MOST_SERIES:
            places, series = _times(subsets[time]), names
        else:
            time = None
    count, columns = series.nunique(), 1 if against is None else 2
    width = PAGE if len(results) > 6 or against is not None else 0.7 * PAGE
    figure, axes = panels(width, 1.4 + 1.4 * count, count, columns, sharex=True, sharey="col")
    for row, (_, rows) in zip(axes, results.groupby(series, sort=False), strict=True):
        _ginis_beside_chance(row[0], places[rows.index], rows, is_time=time is not None)
        if against is not None:
            _differences(row[1], places[rows.index], rows, against)
    axes[0, 0].set_ylim(bottom=0)
    for ax in axes[-1]:
        ax.set_xlabel(lettering.label(", ".join(subsets) if time is None else time, 80))
        if time is None:
            _label_x_axis(ax, [", ".join(row) for row in subsets.to_numpy()] or [""], columns)
        elif places.dtype.kind == "i":
            ax.xaxis.set_major_locator(MaxNLocator(integer=True))
            ax.xaxis.set_major_formatter("{x:.0f}")
        else:
            ax.xaxis.set_major_formatter(ConciseDateFormatter(ax.xaxis.get_major_locator()))
    if axes.size > 1:
        titles = [lettering.label(name, 80 // columns) for name in series.unique()]
        letter(axes.flat, np.repeat(titles, columns))
    figure.suptitle(lettering.lines(title))
    _ginis_legend(figure, set(results["verdict"]), has_differences=against is not None)
    return figure


def fits(summaries: Mapping[str, pd.DataFrame], title: str) -> Figure:
    """Each subset's harems and Gini against the scenarios, and which of those fit it."""
    closest = pd.concat(
        [
            summary[summary["closest"]].assign(place=at)
            for at, summary in enumerate(summaries.values())
        ]
    )
    names = closest.drop_duplicates("scenario").set_index("scenario")["description"]
    if len(names) > MOST_SCENARIOS:
        names, title = names.head(MOST_SCENARIOS), f"First {MOST_SCENARIOS} scenarios; {title}"
    closest = closest.assign(row=names.index.get_indexer(closest["scenario"])).query("row >= 0")
    lettering.warn_of_missing_letters([title, *summaries, *names])
    heights = [1.4, 1.4, 0.3 + 0.14 * len(names)]
    figure, axes = panels(PAGE, sum(heights) + 1.3, 3, sharex=True, height_ratios=heights)
    *ranges, grid = axes.flat
    observed = closest.drop_duplicates("place")
    for fit, rows in closest.groupby("fits"):
        label = "fits" if fit else "does not fit"
        grid.plot(rows["place"], rows["row"], "o", markersize=3.5, label=label, **FITS[fit])
        at = rows["place"] + 0.6 * ((rows["row"] + 0.5) / len(names) - 0.5)
        for ax, measure in zip(ranges, MEASURES, strict=True):
            low, high = rows[f"{measure}_low"], rows[f"{measure}_high"]
            ax.vlines(at, low, high, color=BLUE if fit else "0.7", linewidth=0.8)
            ax.plot(at, rows[f"{measure}_median"], ".", color=BLUE if fit else "0.7")
    for ax, (measure, name) in zip(ranges, MEASURES.items(), strict=True):
        at = observed["place"].to_numpy() + np.array([[-0.38], [0.38]])
        seen = ax.hlines(observed[f"observed_{measure}"], *at, color=ORANGE, linewidth=1.5)
        ax.set_ylabel(name)
    seen.set_label("observed")
    ranges[0].yaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    grid.set_yticks(range(len(names)), [lettering.label(name, 50) for name in names])
    grid.set_ylim(len(names) - 0.5, -0.5)
    _label_x_axis(grid, list(summaries))
    letter(axes.flat, ["Median and 95% of each scenario's states, left to right as in C", "", ""])
    figure.suptitle(lettering.lines(title))
    figure.legend(loc="outside lower center", ncols=3, title=JUDGED_TOGETHER)
    return figure
