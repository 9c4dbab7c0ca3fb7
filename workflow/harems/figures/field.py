"""Field data against the model."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from harems import declared
from harems.figures.comparison import comparison as comparison
from harems.figures.style import (
    BLUE,
    GREEN,
    GREY,
    MARKERS,
    ORANGE,
    PAGE,
    clipped,
    letter,
    literal,
    panels,
)
from harems.resources import published
from harems.study import experiments
from harems.study.catalog import TABLE1, title_of

MOST_SCENARIOS = 30
METHODS = {
    "normal draws": (ORANGE, "s", "synthetic samples, central 95%"),
    "many negative draws": (GREY, "x", "unreliable: SD too large"),
    "census": (GREEN, "o", "a census, 95% interval"),
}


def _record_label(record: pd.Series) -> str:
    parts = record[["species", "year", "source"]].dropna()
    return literal(clipped(", ".join(parts), 60)) or "Your record"


@declared.figure(
    "field_against_model",
    "The Group Gini of (A) each field record and (B) each simulated population. For a record "
    "given as a mean and SD, the bar is the scatter of synthetic samples, not the field's "
    "uncertainty.",
)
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
    model.set_yticks(range(len(shown)), [clipped(title_of(name), 60) for name, _ in shown])
    for ax, height in zip((field, model), heights, strict=True):
        band = ax.axvspan(*published()["field_range"], color="0.92", linewidth=0, zorder=0)
        ax.set_ylim(height - 1.3, -0.7)
    band.set_label("the paper's field range")
    model.set(xlabel="Group Gini", xlim=(0, None))
    which = f" (first {len(shown)} scenarios)" if len(maps) > len(shown) else ""
    letter((field, model), ("Field records", f"Model, a mark per population{which}"))
    figure.legend(loc="outside lower center", ncols=2)
    return figure


@declared.figure(
    "supp12_gini_and_group_size",
    "Group Gini against mean group size. Lines join each scenario's populations with the most "
    "females, and faint dots are the others. Chance is for very many groups. Field records are "
    "taken as whole sizes with the published mean and SD.",
    scenarios=TABLE1,
    runs=experiments.null_model,
)
def by_group_size(
    group_sizes: pd.DataFrame, chance_curve: pd.DataFrame, field_and_chance: pd.DataFrame
) -> Figure:
    figure, ((ax,),) = panels(PAGE * 0.75, 3.1)
    for index, name in enumerate(TABLE1):
        cells = group_sizes[group_sizes["scenario"] == name]
        edge = cells[cells["females"] == cells["females"].max()].sort_values("males")
        ax.plot(
            cells["mean_size"],
            cells["group_gini"],
            ".",
            color=f"C{index}",
            alpha=0.25,
            markeredgewidth=0,
        )
        ax.plot(
            edge["mean_size"],
            edge["group_gini"],
            f"{MARKERS[index]}-",
            color=f"C{index}",
            label=title_of(name),
        )
    ax.plot(chance_curve["mean_size"], chance_curve["group_gini"], "k--", label="Chance")
    for in_paper, records in field_and_chance.groupby("in_paper"):
        style: dict[str, Any] = {
            "markersize": 8,
            "markeredgewidth": 0.6,
            "markerfacecolor": "k" if in_paper else "white",
        }
        label = "Field records" if in_paper else "Your records"
        ax.plot(records["mean"], records["gini"], "k*", label=label, zorder=5, **style)
    ax.set(
        xscale="log", xlabel="Mean group size", ylabel="Group Gini", xlim=(1, None), ylim=(0, None)
    )
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5)))
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_formatter("")
    figure.legend(loc="outside right center", reverse=True)
    return figure
