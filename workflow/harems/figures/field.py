"""Field data against the model."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from harems import declared
from harems.analysis.chance import YOUNG
from harems.field.estimate import FEWEST_GROUPS_FOR_INTERVAL
from harems.figures import lettering
from harems.figures.style import (
    BLUE,
    GREEN,
    GREY,
    MARKERS,
    ORANGE,
    PAGE,
    clipped,
    letter,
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
    "small census": (GREEN, "D", "a census, too few groups for an interval"),
}


def _record_label(record: pd.Series) -> str:
    return ", ".join(record[["species", "year", "source"]].dropna()) or "Your record"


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
    is_small = appendix_a["groups"] < FEWEST_GROUPS_FOR_INTERVAL
    methods = appendix_a["method"].mask(is_small, "small census")
    for method, records in appendix_a.groupby(methods, sort=False):
        colour, marker, label = METHODS[method]
        if method != "small census":
            field.hlines(records.index, records["ci_low"], records["ci_high"], color=colour)
        field.plot(records["gini"], records.index, marker, color=colour, label=label)
    names = [_record_label(record) for _, record in appendix_a.iterrows()]
    field.set_yticks(appendix_a.index, [lettering.label(name, 60) for name in names])
    if lettering.missing_letters(names):
        field.set_xlabel("<U+…> is a letter that the font lacks")
    for row, (_, populations) in enumerate(shown):
        model.plot(
            populations["group_gini"],
            [row] * len(populations),
            "|",
            color=BLUE,  # The rows have names, and the other colours stand for kinds of record.
            alpha=max(0.15, min(1, 10 / len(populations))),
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
    "(A) Group Gini against mean group size, for the model, for chance among very many groups, and "
    "for field records taken as whole sizes. (B, C) The sex ratio and bachelors behind each size. "
    "Lines join the populations with the most females, and the band spans the paper's records.",
    scenarios=TABLE1,
    runs=experiments.null_model,
)
def by_group_size(
    group_sizes: pd.DataFrame, chance_curve: pd.DataFrame, field_and_chance: pd.DataFrame
) -> Figure:
    figure = Figure(figsize=(PAGE, 3.7))
    axes = figure.subplot_mosaic("AB;AC", width_ratios=[5, 3], sharex=True)
    shown = group_sizes.assign(
        ratio=group_sizes["females"] / group_sizes["males"],
        bachelors=100 * group_sizes["bachelor_share"],
    )
    labels = {
        "group_gini": "Group Gini",
        "ratio": "Females per male",
        "bachelors": "Bachelors, % of males",
    }
    for ax, (measure, label) in zip(axes.values(), labels.items(), strict=True):
        for index, name in enumerate(TABLE1):
            cells = shown[shown["scenario"] == name]
            edge = cells[cells["females"] == cells["females"].max()].sort_values("males")
            ax.plot(cells["mean_size"], cells[measure], ".", color=f"C{index}", alpha=0.25, mew=0)
            line = f"C{index}{MARKERS[index]}-"
            ax.plot(edge["mean_size"], edge[measure], line, label=title_of(name))
        means = field_and_chance.query("in_paper")["mean"]
        ax.axvspan(means.min(), means.max(), color="0.92", linewidth=0, zorder=0)
        ax.set(xscale="log", ylabel=label, xlim=(1, None), ylim=(0, None))
    ax = axes["A"]
    ax.plot(chance_curve["mean_size"], chance_curve["group_gini"], "--", c=GREY, label="Chance")
    young = f"Chance, counting the male and {YOUNG:g} young per female"
    ax.plot(chance_curve["mean_size"], chance_curve["gini_with_young"], ":", c=GREY, label=young)
    for in_paper, records in field_and_chance.groupby("in_paper"):
        style: dict[str, Any] = {"ms": 8, "mew": 0.6, "mfc": "k" if in_paper else "white"}
        label = "Field records" if in_paper else "Your records"
        ax.plot(records["mean"], records["gini"], "k*", label=label, zorder=5, **style)
    ax.set_ylim(0, 1.05 * max(ax.get_ylim()[1], field_and_chance["gini"].max()))
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5)))
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_formatter("")
    for ax in (axes["A"], axes["C"]):
        ax.set_xlabel("Mean group size")
    letter(axes.values())
    figure.legend(*axes["A"].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure
