"""Figures for a user's own scenarios, sweeps and single populations."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from harems.analysis.common import map_of
from harems.figures.heatmap import cell_key, colour_bar, from_zero, heatmap, write_values
from harems.figures.style import (
    DIVERGING,
    MEASURES,
    PAGE,
    SEQUENTIAL,
    STEP,
    SYMBOLS,
    clipped,
    letter,
    literal,
    ordered_colours,
    panels,
)

INEQUALITY = ("harem_fraction", "global_gini", "group_gini")
MOST_LEGEND_ENTRIES = 24


def scenario_maps(cells: pd.DataFrame, subject: str) -> Figure:
    own = map_of(cells, subject)
    figure, axes = panels(PAGE, 4.9, 2, 4)
    for ax, (measure, label) in zip(axes.flat, MEASURES.items(), strict=False):
        signed = measure.startswith("rho")
        limits = (
            (-1, 1)
            if signed
            else (0, 1)
            if measure.endswith("fraction")
            else from_zero(own[measure])
        )
        image = heatmap(ax, own, measure, limits, DIVERGING if signed else SEQUENTIAL)
        write_values(image)
        colour_bar(figure, image, ax, label.removeprefix("Spearman's "))
    letter(axes.flat)
    first = own.iloc[0]
    costs = ", ".join(f"{SYMBOLS[key]} = {first[key]:g}" for key in ("H", "beta", "c", "eta"))
    traits = ", ".join(
        f"{symbol}: {clipped(first[key], 40)}" for key, symbol in (("R", "R"), ("sigma", "σ"))
    )
    figure.suptitle(f"{subject}\n{traits}, {costs}, choice: {first['choice']}\n")
    gaps = len(own) < own["males"].nunique() * own["females"].nunique()
    cell_key(figure, missing=own[list(MEASURES)].isna().any(axis=None), gaps=gaps)
    return figure


def sweep(sweeps: pd.DataFrame, subject: str) -> Figure:
    members = sweeps[sweeps["base"] == subject].fillna({"variant": ""})
    levels = pd.to_numeric(members["level"], errors="coerce")
    numeric = levels.notna().all()
    members = (
        members.assign(level=levels).sort_values("level", kind="stable") if numeric else members
    )
    variants = members.groupby("variant", sort=False)
    figure, axes = panels(PAGE, 2.7, 1, len(INEQUALITY))
    parameter = members["parameter"].iloc[0]
    for ax, measure in zip(axes.flat, INEQUALITY, strict=True):
        for colour, (variant, line) in zip(ordered_colours(len(variants)), variants, strict=True):
            ax.errorbar(
                line["level"],
                line[measure],
                2 * line[f"{measure}_se"],
                fmt="o-" if numeric else "o",
                color=colour,
                label=clipped(variant, 50),
            )
        ax.set(xlabel=SYMBOLS.get(parameter, parameter), ylabel=MEASURES[measure])
        if not numeric:
            names = [clipped(level, 24) for level in members["level"].unique()]
            ax.set_xticks(range(len(names)), names, rotation=30, ha="right")
            ax.margins(x=0.2)
    letter(axes.flat)
    count = members["populations"].iloc[0]
    figure.suptitle(f"{subject}: mean{f' over {count} populations' if count > 1 else ''}, ± 2 SE")
    if 1 < len(variants) <= MOST_LEGEND_ENTRIES:
        figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def population(series: pd.DataFrame, last_state: pd.Series, burn_in: int, title: str) -> Figure:
    figure, ((over_time, sizes),) = panels(PAGE, 2.5, 1, 2, width_ratios=[3, 2])
    for measure in INEQUALITY:
        over_time.plot(series["step"], series[measure], label=MEASURES[measure])
    over_time.axvspan(0, burn_in, color="0.92", linewidth=0, zorder=0)
    over_time.set(xlabel=f"{STEP} (burn-in shaded)", ylabel="Value", ylim=(0, 1.02))
    over_time.legend(ncols=3, loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0)
    width = last_state.max() // 60 + 1
    sizes.hist(last_state, np.arange(-0.5, last_state.max() + width, width), rwidth=0.9)
    sizes.set(xlabel="Females with a male at the last step", ylabel="Males")
    for axis in (sizes.xaxis, sizes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    letter((over_time, sizes))
    figure.suptitle(literal(title))
    return figure
