"""Fig. 9: where one more female starts to raise her group's payoff."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from harems import declared
from harems.figures.style import COLUMN, GREY, SYMBOLS, letter, panels


@declared.figure(
    "fig09_thresholds",
    "(A) The number of bachelors above which one more female raises her group's payoff. Dashed "
    "curves follow the paper's formula for c ≠ 1. (B) The gain from one more female at c = 1, "
    "which crosses zero at that threshold.",
)
def thresholds(mean_field: pd.DataFrame) -> Figure:
    figure, ((plane,), (slopes,)) = panels(COLUMN, 4.3, 2, 1, sharex=True)
    curves = mean_field.groupby(["varied", "value"], sort=False)
    for index, ((varied, value), curve) in enumerate(curves):
        colour = f"C{index - 1}" if index else "k"
        label = f"{SYMBOLS[varied]} = {value:g}" if index else "c = β = σ = 1"
        plane.plot(curve["threshold"], curve["females"], color=colour, label=label)
        if varied == "c":
            plane.plot(
                curve["printed_threshold"], curve["females"], "--", color=colour, linewidth=0.8
            )
            continue
        # The slope is linear in B.
        root, start = curve[["threshold", "female_slope_without_bachelors"]].iloc[0]
        slopes.plot([0, root], [start, 0], color=colour, marker="o", markevery=[1])
        if root:
            slopes.axline((0, start), (root, 0), color=colour)
            slopes.update_datalim([(root, -start)])
    plane.plot([], [], "--", color=GREY, linewidth=0.8, label="as printed")
    plane.set_ylabel("Females in the harem, $F_i$")
    plane.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    plane.margins(y=0)
    slopes.axhline(0, color=GREY, linewidth=0.6, zorder=0)
    slopes.set(
        xlabel="Bachelors, $B$",
        ylabel=r"$\partial Q/\partial F_i$ at $F_i = 1$",
        xlim=(min(0, mean_field["threshold"].min() - 1), None),
    )
    figure.legend(loc="outside upper center", ncols=3)
    letter(
        (plane, slopes),
        ("Right of a line, another female raises the payoff", "Why β and σ move the upright lines"),
    )
    return figure
