"""A sweep's effects: a row for each contrast, with every population's effect and their mean."""

from collections.abc import Iterable, Mapping
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import SubFigure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from harems.analysis.effects import over_populations, rows_by_contrast
from harems.analysis.significance import any_drifts
from harems.field.wording.quantities import animals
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


def _label(sweep: Sweep, contrast: Contrast, rows: pd.DataFrame) -> str:
    def named(key: str) -> str:
        return SYMBOLS.get(key, key)

    first, later = (clipped(level_text(level), 18) for level in sweep.change(contrast))
    change = f"{named(contrast.parameter)}: {first} → {later}"
    held = ", ".join(f"{named(key)} = {level_text(x)}" for key, x in sweep.held(contrast).items())
    if any_drifts(rows):
        change += " (not settled)" if held else "\n(not settled)"
    return f"{change}\nat {clipped(held, 36)}" if held else change


def _draw_named(ax: Axes, points: pd.DataFrame, sexes: list[str]) -> None:
    # So that the legend lists them in the order in which they stand.
    by_population = points.sort_values("y").groupby("place", sort=False)
    for (_, own), colour, marker in zip(
        by_population, NAMED_COLOURS, MARKERS.replace("D", ""), strict=False
    ):
        ax.hlines(own["y"], own["effect_low"], own["effect_high"], color=colour, linewidth=0.7)
        label = animals(own[sexes].iloc[0], ", ") or "Effect"
        ax.plot(own["effect"], own["y"], marker, color=colour, markersize=2.4, label=label)


def _draw_many(ax: Axes, points: pd.DataFrame, places: pd.DataFrame) -> None:
    """Every panel has the same scale of colours, whichever populations it has a value for."""
    size = np.clip(200 / len(places), 1, 5)
    scale = LogNorm(places["shade"].min() / 1.1, places["shade"].max() * 1.1)
    ax.scatter(points["effect"], points["y"], size, points["shade"], cmap="flare", norm=scale, lw=0)


def _draw_means(ax: Axes, rows: list[pd.DataFrame]) -> None:
    means = pd.DataFrame(map(over_populations, rows))
    y, mean, margin = means.index + MEAN_AT, means["mean"], means["margin"]
    ax.hlines(y, mean - margin, mean + margin, color="black", linewidth=1.2)
    label = "Mean, with its 95% interval" if margin.notna().any() else "Mean"
    ax.plot(mean, y, "D", color="black", markersize=2.6, label=label)


def _places(effects: pd.DataFrame, sexes: list[str]) -> pd.DataFrame:
    """Each population's height within a row. Those of a lower `shade` stand higher.

    That is the number of females per male or, if one sex is swept, the number of the other.
    """
    if not sexes:
        return pd.DataFrame({"place": [0], "y": [0.0]})
    places = effects[sexes].drop_duplicates()
    shade = places[sexes[0]] if len(sexes) == 1 else places["females"] / places["males"]
    heights = np.linspace(*POPULATIONS_SPAN, len(places) + 2)[1:-1] if len(places) > 1 else 0
    places = places.assign(shade=shade).sort_values("shade", kind="stable")
    return places.assign(place=range(len(places)), y=heights)


def draw_effects(
    part: SubFigure,
    axes: Iterable[Axes],
    effects: pd.DataFrame,
    sweep: Sweep,
    measures: Mapping[str, str],
) -> None:
    """Draw each of `measures` on one of the axes, from the sweep's rows of effects.csv."""
    contrasts, sexes, axes = sweep.contrasts_shown(), sweep.unswept_sexes, list(axes)
    places = _places(effects, sexes)
    are_named = len(places) <= len(NAMED_COLOURS)
    for ax, (measure, label) in zip(axes, measures.items(), strict=True):
        rows = rows_by_contrast(effects, contrasts, measure)
        # Only these columns, since a user's parameter may have the name of one that is added here.
        columns = [*sexes, "effect", "effect_low", "effect_high"]
        points = pd.concat(each[columns].assign(row=row) for row, each in enumerate(rows))
        points = points.merge(places, on=sexes) if sexes else points.merge(places, how="cross")
        points["y"] += points["row"]
        if are_named:
            _draw_named(ax, points, sexes)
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
            ax.set_yticks(range(len(rows)), list(map(partial(_label, sweep), contrasts, rows)))
    title = "The effect in each population, with its 95% interval."
    if not are_named or effects["effect_se"].isna().all():
        title = "Each dot is the effect in one population."
    if len(contrasts) < len(sweep.contrasts()):
        title += f" The rows are {len(contrasts)} of {len(sweep.contrasts()):,} comparisons."
    part.suptitle(title)
    part.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    if not are_named:
        dots = axes[0].collections[0]
        shade = sexes[0].capitalize() if len(sexes) == 1 else "Females per male"
        bar = part.colorbar(dots, ax=axes, label=shade, aspect=35, pad=0.015)
        bar.locator, bar.formatter = LogLocator(subs=(1, 2, 5)), FuncFormatter("{:g}".format)
        bar.ax.yaxis.set_minor_formatter(NullFormatter())
