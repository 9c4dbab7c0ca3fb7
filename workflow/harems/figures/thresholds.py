"""Fig. 9: where one more female starts to raise her group's payoff."""

from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from harems import declared
from harems.figures.style import COLUMN, DISTINCT_COLOURS, GREY, SYMBOLS, letter, panels


@declared.figure(
    "fig09_thresholds",
    "(A) The number of bachelors above which one more female raises her harem's payoff. Dashed "
    "curves follow the paper's formula for c ≠ 1. (B) The gain from one more female at c = 1, "
    "which crosses zero at that threshold. R and H are this figure's own settings.",
)
def thresholds(mean_field: pd.DataFrame) -> Figure:
    figure, ((plane,), (gains,)) = panels(COLUMN, 4.3, 2, 1, sharex=True)
    drawn = mean_field[["threshold", "printed_threshold"]]
    bachelors = np.array([min(0, drawn.min(axis=None) - 1), max(1, 1.05 * drawn.max(axis=None))])
    colours = cycle(DISTINCT_COLOURS)
    for (varied, value), curve in mean_field.groupby(["varied", "value"], sort=False):
        if varied == "none":
            colour, label = "black", "c = β = σ = 1"
        else:
            colour, label = next(colours), f"{SYMBOLS[varied]} = {value:g}"
        plane.plot(curve["threshold"], curve["females"], color=colour, label=label)
        if varied == "c":
            printed = curve["printed_threshold"]
            plane.plot(printed, curve["females"], "--", color=colour, linewidth=0.8)
            continue
        threshold, gain_at_zero = curve[["threshold", "female_slope_without_bachelors"]].iloc[0]
        gains.plot(threshold, 0, "o", color=colour)
        if threshold != 0:  # The gain is linear in B, so these two points fix its line.
            gains.plot(bachelors, gain_at_zero * (1 - bachelors / threshold), color=colour)
    plane.plot([], [], "--", color=GREY, linewidth=0.8, label="paper's formula")
    plane.set_ylabel("Females in the harem, $F_i$")
    plane.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    plane.margins(y=0)
    gains.axhline(0, color=GREY, linewidth=0.6, zorder=0)
    gains.set(
        xlabel="Bachelors, $B$", ylabel=r"$\partial Q/\partial F_i$ at $F_i = 1$", xlim=bachelors
    )
    reference = mean_field[mean_field["varied"] == "none"].iloc[0]
    settings = f"R = {reference['quality']:g}, H = {reference['H']:g}"
    figure.legend(loc="outside upper center", ncols=3, title=settings)
    titles = (
        "Right of a line, another female raises the payoff",
        "Why β and σ move the upright lines",
    )
    letter((plane, gains), titles)
    return figure
