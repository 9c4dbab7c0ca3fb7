"""Figures for a user's own scenarios, sweeps and single populations."""

import math
import re
import textwrap
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import MaxNLocator

from harems import declared
from harems.analysis.common import finite, map_of
from harems.analysis.contrasts import swept_measures
from harems.analysis.display import measure_label
from harems.figures.effects import draw_effects, panel_height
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
    MALES,
    MARKERS,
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
from harems.study.sweeps import sweeps_of

MOST_LEGEND_ENTRIES = 24
MOST_COLUMNS = 5
NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"


def _settings_in_words(settings: dict[str, Any]) -> list[str]:
    values = {key: clipped(str(value).removesuffix(".0"), 30) for key, value in settings.items()}
    return [f"{SYMBOLS.get(key, key)}: {value}" for key, value in values.items()]


def described(settings: dict[str, Any]) -> str:
    return ", ".join(_settings_in_words(settings))


def _described_on_lines(settings: dict[str, Any]) -> str:
    """A line breaks only between two settings."""
    unbroken = (each.replace(" ", NO_BREAK_SPACE) for each in _settings_in_words(settings))
    return textwrap.fill(", ".join(unbroken), 120, break_on_hyphens=False)


def _own_scenarios(study: Study) -> list[str]:
    papers = PAPER_SCENARIOS if study.unswept.issuperset(PAPER_SCENARIOS) else ()
    return [scenario.name for scenario in study.select(MAIN) if scenario.name not in papers]


def _users_measures(study: Study) -> dict[str, str]:
    return {name: measure_label(name) for name in study.users_measures}


def _why_undefined(measure: str, cell: pd.Series) -> str:
    """Why a measure has no value in any population of this cell's scenario."""
    if measure == "threshold_fraction":
        return "Undefined: B* is derived only for the paper's payoff"
    is_constant = pd.to_numeric(cell[["R", "sigma"]], errors="coerce").notna().all()
    if measure == "rho_quality_payoff" and is_constant:
        return "Undefined: all males are of the same quality"
    return "Undefined in every run" if measure in MEASURES else "Undefined or infinite everywhere"


def _write_across(ax: Axes, text: str) -> None:
    ax.text(0.5, 0.5, textwrap.fill(text, 20), ha="center", va="center", transform=ax.transAxes)


def _grid_of(part: Figure | SubFigure, count: int, columns: int) -> list[Axes]:
    """So many axes, in rows of this length."""
    grid = part.add_gridspec(math.ceil(count / columns), columns)
    return [part.add_subplot(grid[index]) for index in range(count)]


@declared.figure(
    "maps",
    "Every main measure of one of your scenarios, over its populations.",
    subjects=_own_scenarios,
)
def scenario_maps(cells: pd.DataFrame, study: Study, subject: str) -> Figure:
    grid = finite(map_of(cells, subject))
    measures = MEASURES | _users_measures(study)
    figure = Figure(figsize=(PAGE, 0.5 + 2.3 * math.ceil(len(measures) / 4)))
    axes = _grid_of(figure, len(measures), 4)
    for ax, (measure, label) in zip(axes, measures.items(), strict=True):
        signed = measure.startswith("rho_") or grid[measure].min() < 0
        limits = around_zero(grid[measure]) if signed else from_zero(grid[measure])
        if measure in MEASURES and (signed or measure.endswith("fraction")):
            limits = (-1 if signed else 0, 1)
        image = heatmap(ax, grid, measure, limits, DIVERGING if signed else SEQUENTIAL)
        # A colour bar stands between the rows, and the last row may be short, so none shares these.
        ax.set_xlabel(MALES)
        ax.tick_params(labelbottom=True)
        write_values(image)
        if grid[measure].isna().all():
            _write_across(ax, _why_undefined(measure, grid.iloc[0]))
        colour_bar(figure, image, ax, label.removeprefix("Spearman's "))
    letter(axes)
    settings = grid.iloc[0].reindex([*parameter_keys(), "R", "sigma"]).dropna()
    figure.suptitle(f"{subject}\n{_described_on_lines(settings.to_dict())}\n")
    gaps = len(grid) < grid["males"].nunique() * grid["females"].nunique()
    cell_key(figure, missing=grid[list(measures)].isna().any(axis=None), gaps=gaps)
    return figure


def _draw_means(
    part: SubFigure, axes: list[Axes], members: pd.DataFrame, measures: dict[str, str]
) -> None:
    """Each measure against the sweep's first key, with a line for each value of the others."""
    levels = pd.to_numeric(members["level"], errors="coerce")
    numeric = levels.notna().all()
    members = (
        members.assign(level=levels).sort_values("level", kind="stable") if numeric else members
    )
    variants = members.groupby("variant", sort=False)
    parameter, names = members["parameter"].iloc[0], pd.Index(members["level"].unique())
    colours = ordered_colours(len(variants))
    # The points of one name stand side by side, since close ones would hide each other.
    shifts = np.linspace(-0.3, 0.3, len(variants) + 2)[1:-1]
    for ax, (measure, label) in zip(axes, measures.items(), strict=True):
        for colour, shift, marker, (variant, line) in zip(
            colours, shifts, cycle(MARKERS), variants, strict=False
        ):
            ax.errorbar(
                line["level"] if numeric else names.get_indexer(line["level"]) + shift,
                line[measure],
                2 * line[f"{measure}_se"],
                fmt=f"{marker}-" if numeric else marker,
                color=colour,
                label=clipped(
                    re.sub(r"\w+(?= = )", lambda x: SYMBOLS.get(x[0], x[0]), variant), 50
                ),
            )
        if members[measure].isna().all():
            _write_across(ax, "No mean, since it is undefined or infinite in some populations")
            ax.set_yticks([])
        ax.set(xlabel=SYMBOLS.get(parameter, parameter), ylabel=clipped(label, 30))
        if not numeric:
            labels = [clipped(name, 24) for name in names]
            ax.set_xticks(range(len(names)), labels, rotation=30, ha="right")
            ax.margins(x=0.2)
        elif len(names) > 1 and np.diff(names).min() > np.ptp(names) / 7:  # Their labels have room.
            ax.set_xticks(names, [f"{name:g}" for name in names])
    base, count = members[["base", "populations"]].iloc[0]
    title = f"{base}: mean{f' over {count} populations' if count > 1 else ''}"
    has_bars = members[[f"{measure}_se" for measure in measures]].notna().any(axis=None)
    part.suptitle(f"{title}, ± 2 SE" if has_bars else title)
    handles, labels = axes[0].get_legend_handles_labels()
    if len(handles) > 1:
        every = math.ceil(len(handles) / MOST_LEGEND_ENTRIES)
        part.legend(
            handles[::every],
            labels[::every],
            loc="outside lower center",
            ncols=min(4, 110 // max(map(len, labels))),
            title=f"One line in {every} is named" if every > 1 else None,
        )


@declared.figure(
    "sweep",
    "One of your sweeps. Above, each measure averaged over the populations. Below, how much each "
    "later value changes it from the first value listed, in each population and on average.",
    subjects=lambda study: list(sweeps_of(study)),
)
def sweep(
    sweeps: pd.DataFrame, study: Study, subject: str, effects: pd.DataFrame | None = None
) -> Figure:
    """Without `effects`, or if every key has but one value, it has only its upper part.

    A measure that `sweeps` has no column for is left out.
    """
    members = finite(sweeps[sweeps["base"] == subject]).fillna({"variant": ""})
    measures = {name: measure_label(name) for name in swept_measures(study) if name in members}
    rows = math.ceil(len(measures) / MOST_COLUMNS)
    columns = math.ceil(len(measures) / rows)
    lines_named = min(members["variant"].nunique(), MOST_LEGEND_ENTRIES)
    heights = [0.4 + 1.7 * rows + 0.12 * math.ceil(lines_named / 3)]
    effects = None if effects is None else effects[effects["base"] == subject]
    if effects is not None and len(effects):
        design = sweeps_of(study)[subject]
        panel = panel_height(len(design.contrasts_shown()), members["populations"].iloc[0])
        heights.append(0.6 + rows * (0.7 + panel))
    figure = Figure(figsize=(PAGE, sum(heights)))
    upper, *lower = figure.subfigures(len(heights), height_ratios=heights, squeeze=False).flat
    axes = _grid_of(upper, len(measures), columns)
    _draw_means(upper, axes, members, measures)
    for part in lower:
        axes += _grid_of(part, len(measures), columns)
        draw_effects(part, axes[len(measures) :], effects, design, measures)
    letter(axes)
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
