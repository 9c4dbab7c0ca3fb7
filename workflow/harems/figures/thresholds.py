"""Fig. 9: where one more female starts to raise her group's payoff."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from harems.figures.style import COLUMN, GREY, SYMBOLS, letter, panels


def thresholds(mean_field: pd.DataFrame) -> Figure:
    figure, ((top,), (bottom,)) = panels(COLUMN, 4.1, 2, 1, sharex=True, sharey=True)
    for index, ((varied, value), curve) in enumerate(
        mean_field.groupby(["varied", "value"], sort=False)
    ):
        if varied == "none":
            for ax, label in ((top, "c = 1"), (bottom, "β = σ = 1")):
                ax.plot(curve["threshold"], curve["females"], color="k", label=label)
            continue
        ax, colour = top if varied == "c" else bottom, f"C{index - 1}"
        ax.plot(
            curve["threshold"],
            curve["females"],
            color=colour,
            label=f"{SYMBOLS[varied]} = {value:g}",
        )
        if varied == "c":
            ax.plot(curve["printed_threshold"], curve["females"], "--", color=colour, linewidth=0.8)
    top.plot([], [], "--", color=GREY, linewidth=0.8, label="as printed")
    for ax in (top, bottom):
        ax.set_ylabel("Females in the harem, $F_i$")
        ax.yaxis.set_major_locator(MaxNLocator(5, integer=True))
        ax.margins(y=0)
        ax.legend(
            loc="lower right",
            bbox_to_anchor=(1, 0.98),
            ncols=4,
            borderaxespad=0,
            handlelength=1.3,
            handletextpad=0.4,
        )
    bottom.set(xlabel="Bachelors, $B$", xlim=(min(0, mean_field["threshold"].min() - 1), None))
    bottom.text(
        0.97,
        0.5,
        "Right of a line,\n$\\partial Q/\\partial F_i > 0$:\nanother female\nraises the payoff",
        transform=bottom.transAxes,
        ha="right",
        va="center",
        color=GREY,
    )
    letter((top, bottom))
    return figure
