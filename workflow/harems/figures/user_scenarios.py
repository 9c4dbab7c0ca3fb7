"""Figures for a user's own scenarios, sweeps and single populations."""

import math
import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from harems import declared
from harems.analysis.common import map_of
from harems.figures.heatmap import (
    around_zero,
    cell_key,
    colour_bar,
    from_zero,
    heatmap,
    write_values,
)
from harems.figures.style import (
    DIVERGING,
    INEQUALITY,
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
from harems.study.catalog import PAPER_SCENARIOS
from harems.study.design import Study
from harems.study.scenarios import MAIN
from harems.study.schema import parameter_keys

MOST_LEGEND_ENTRIES = 24


def described(settings: dict[str, Any]) -> str:
    values = {key: clipped(str(value).removesuffix(".0"), 30) for key, value in settings.items()}
    return ", ".join(f"{SYMBOLS.get(key, key)}: {value}" for key, value in values.items())


def _own_scenarios(study: Study) -> list[str]:
    papers = PAPER_SCENARIOS if study.unswept.issuperset(PAPER_SCENARIOS) else ()
    return [scenario.name for scenario in study.select(MAIN) if scenario.name not in papers]


def _swept(study: Study) -> list[str]:
    return [name for name, keys in study.settings["scenarios"].items() if "sweep" in keys]


def _users_measures(study: Study) -> dict[str, str]:
    return {name: name.replace("_", " ").capitalize() for name in study.users_measures}


@declared.figure(
    "maps",
    "Every main measure of one of your scenarios, over its populations.",
    subjects=_own_scenarios,
)
def scenario_maps(cells: pd.DataFrame, study: Study, subject: str) -> Figure:
    grid = map_of(cells, subject)
    measures = MEASURES | _users_measures(study)
    rows = math.ceil(len(measures) / 4)
    figure, axes = panels(PAGE, 0.5 + 2.2 * rows, rows, 4)
    for spare in axes.flat[len(measures) :]:
        spare.remove()
    for ax, (measure, label) in zip(axes.flat, measures.items(), strict=False):
        signed = measure.startswith("rho_") or grid[measure].min() < 0
        limits = around_zero(grid[measure]) if signed else from_zero(grid[measure])
        if measure in MEASURES and (signed or measure.endswith("fraction")):
            limits = (-1 if signed else 0, 1)
        image = heatmap(ax, grid, measure, limits, DIVERGING if signed else SEQUENTIAL)
        write_values(image)
        colour_bar(figure, image, ax, label.removeprefix("Spearman's "))
    letter(axes.flat[: len(measures)])
    settings = grid.iloc[0].reindex([*parameter_keys(), "R", "sigma"]).dropna()
    figure.suptitle(f"{subject}\n{textwrap.fill(described(settings.to_dict()), 120)}\n")
    gaps = len(grid) < grid["males"].nunique() * grid["females"].nunique()
    cell_key(figure, missing=grid[list(measures)].isna().any(axis=None), gaps=gaps)
    return figure


@declared.figure(
    "sweep", "One of your sweeps, averaged over its populations. Bars are 2 SE.", subjects=_swept
)
def sweep(sweeps: pd.DataFrame, study: Study, subject: str) -> Figure:
    members = sweeps[sweeps["base"] == subject].fillna({"variant": ""})
    levels = pd.to_numeric(members["level"], errors="coerce")
    numeric = levels.notna().all()
    members = (
        members.assign(level=levels).sort_values("level", kind="stable") if numeric else members
    )
    variants = members.groupby("variant", sort=False)
    measures = {key: MEASURES[key] for key in INEQUALITY} | _users_measures(study)
    columns = min(4, len(measures))
    rows = math.ceil(len(measures) / columns)
    figure, axes = panels(PAGE, 0.6 + 2.1 * rows, rows, columns)
    for spare in axes.flat[len(measures) :]:
        spare.remove()
    parameter, names = members["parameter"].iloc[0], pd.Index(members["level"].unique())
    colours = ordered_colours(len(variants))
    # The points of one name stand side by side, since close ones would hide each other.
    shifts = np.linspace(-0.3, 0.3, len(variants) + 2)[1:-1]
    for ax, measure in zip(axes.flat, measures, strict=False):
        for colour, shift, (variant, line) in zip(colours, shifts, variants, strict=True):
            ax.errorbar(
                line["level"] if numeric else names.get_indexer(line["level"]) + shift,
                line[measure],
                2 * line[f"{measure}_se"],
                fmt="o-" if numeric else "o",
                color=colour,
                label=clipped(variant, 50),
            )
        ax.set(xlabel=SYMBOLS.get(parameter, parameter), ylabel=measures[measure])
        if not numeric:
            labels = [clipped(name, 24) for name in names]
            ax.set_xticks(range(len(names)), labels, rotation=30, ha="right")
            ax.margins(x=0.2)
    letter(axes.flat[: len(measures)])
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
    figure.suptitle(textwrap.fill(literal(title), 120))
    return figure
