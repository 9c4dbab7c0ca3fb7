"""A sweep's effects: a row for each contrast, with every population's effect and their mean."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import SubFigure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from harems.analysis.common import POPULATION
from harems.analysis.effects import over_populations, rows_by_contrast
from harems.field.wording.quantities import count_of
from harems.figures.style import COLOURS, MARKERS, RED, SYMBOLS, clipped
from harems.study.sweeps import Contrast, Sweep, level_text

# Up to this many populations each get a colour and a line of the legend. The colours avoid the
# dark blues and greens that stand for swept values in the same figure.
NAMED_COLOURS = (COLOURS[1], COLOURS[9], COLOURS[4], RED, COLOURS[5], COLOURS[7])
# In a row, which is 1 high and runs downwards, the populations stand above their mean.
POPULATIONS_SPAN, MEAN_AT = (-0.46, 0.24), 0.33


def panel_height(contrasts: int, populations: int) -> float:
    """In inches. A panel of few rows is still high enough for its colour bar."""
    row = 0.18 + 0.05 * populations if populations <= len(NAMED_COLOURS) else 0.34
    return max(0.9, row * contrasts)


def _label(sweep: Sweep, contrast: Contrast) -> str:
    def named(key: str) -> str:
        return SYMBOLS.get(key, key)

    first, later = (clipped(level_text(level), 18) for level in sweep.change(contrast))
    change = f"{named(contrast.parameter)}: {first} → {later}"
    held = ", ".join(f"{named(key)} = {level_text(x)}" for key, x in sweep.held(contrast).items())
    return f"{change}\nat {clipped(held, 36)}" if held else change


def _draw_named(ax: Axes, points: pd.DataFrame) -> None:
    # So that the legend lists them in the order in which they stand.
    by_population = points.sort_values("y").groupby(POPULATION, sort=False)
    for ((males, females), own), colour, marker in zip(
        by_population, NAMED_COLOURS, MARKERS.replace("D", ""), strict=False
    ):
        ax.hlines(own["y"], own["effect_low"], own["effect_high"], color=colour, linewidth=0.7)
        label = f"{count_of(males, 'male')}, {count_of(females, 'female')}"
        ax.plot(own["effect"], own["y"], marker, color=colour, markersize=2.4, label=label)


def _draw_many(ax: Axes, points: pd.DataFrame, places: pd.DataFrame) -> None:
    """Every panel has the same scale of colours, whichever populations it has a value for."""
    size = np.clip(200 / len(places), 1, 5)
    scale = LogNorm(places["ratio"].min() / 1.1, places["ratio"].max() * 1.1)
    ax.scatter(points["effect"], points["y"], size, points["ratio"], cmap="flare", norm=scale, lw=0)


def _draw_means(ax: Axes, rows: list[pd.DataFrame]) -> None:
    means = pd.DataFrame(map(over_populations, rows))
    y, mean, margin = means.index + MEAN_AT, means["mean"], means["margin"]
    ax.hlines(y, mean - margin, mean + margin, color="black", linewidth=1.2)
    label = "Mean, with its 95% interval" if margin.notna().any() else "Mean"
    ax.plot(mean, y, "D", color="black", markersize=2.6, label=label)


def _places(effects: pd.DataFrame) -> pd.DataFrame:
    """Each population's height within a row. Those with fewer females per male stand higher."""
    places = effects[POPULATION].drop_duplicates()
    places = places.assign(ratio=places["females"] / places["males"])
    heights = np.linspace(*POPULATIONS_SPAN, len(places) + 2)[1:-1] if len(places) > 1 else 0
    return places.sort_values("ratio", kind="stable").assign(y=heights)


def draw_effects(
    part: SubFigure,
    axes: Iterable[Axes],
    effects: pd.DataFrame,
    sweep: Sweep,
    measures: Mapping[str, str],
) -> None:
    """Draw each of `measures` on one of the axes, from the sweep's rows of effects.csv."""
    contrasts, places, axes = sweep.contrasts_shown(), _places(effects), list(axes)
    are_named = len(places) <= len(NAMED_COLOURS)
    for ax, (measure, label) in zip(axes, measures.items(), strict=True):
        rows = rows_by_contrast(effects, contrasts, measure)
        points = pd.concat(each.assign(row=row) for row, each in enumerate(rows)).merge(places)
        points["y"] += points["row"]
        if are_named:
            _draw_named(ax, points)
        else:
            _draw_many(ax, points, places)
        if len(places) > 1:
            _draw_means(ax, rows)
        for row in range(0, len(rows), 2):
            ax.axhspan(row - 0.5, row + 0.5, color="0.95", linewidth=0, zorder=0)
        ax.axvline(0, color="0.4", linewidth=0.5, zorder=0.5)
        ax.xaxis.set_major_locator(MaxNLocator({1: 6, 2: 5}.get(len(axes), 3)))
        ax.set(xlabel=f"Change in\n{clipped(label, 24)}", ylim=(len(rows) - 0.5, -0.5), yticks=[])
        if ax.get_subplotspec().is_first_col():  # type: ignore[union-attr]
            ax.set_yticks(range(len(rows)), [_label(sweep, each) for each in contrasts])
    title = "The effect in each population, with its 95% interval."
    if not are_named or effects["effect_se"].isna().all():
        title = "Each dot is the effect in one population."
    if len(contrasts) < len(sweep.contrasts()):
        title += f" The rows are {len(contrasts)} of {len(sweep.contrasts()):,} comparisons."
    part.suptitle(title)
    part.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    if not are_named:
        dots = axes[0].collections[0]
        bar = part.colorbar(dots, ax=axes, label="Females per male", aspect=35, pad=0.015)
        bar.locator, bar.formatter = LogLocator(subs=(1, 2, 5)), FuncFormatter("{:g}".format)
        bar.ax.yaxis.set_minor_formatter(NullFormatter())
