"""Fig. 1: the options of the females of each harem."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harems import declared
from harems.figures.style import BLUE, GREY, ORANGE, PAGE, letter, panels

MOST_SYMBOLS = 8
TARGET_X = 0.66


def _group(ax: Axes, x: float, y: float, name: str, females: int, males: int, is_own: bool) -> None:
    animals = (
        "♂" * males + "♀" * females
        if females + males <= MOST_SYMBOLS
        else f"{males} ♂, {females} ♀"
    )
    box = {
        "boxstyle": "round,pad=0.3",
        "facecolor": (*(ORANGE if is_own else BLUE), 0.22) if females else "0.92",
        "edgecolor": GREY,
        "linewidth": 0.5,
    }
    ax.text(
        x,
        y,
        f"{name}\n{animals}",
        ha="left",
        va="center",
        bbox=box,
        fontsize=6.5,
        multialignment="center",
    )


@declared.figure(
    "fig01_choice_network",
    "The moves open to a female of each harem. Q(k, B) is her payoff after the move, which may "
    "make or remove a bachelor, and p is the chance that she makes it. Living alone, with no male, "
    "is never picked, but is the worst offer under our rule.",
)
def choice_network(choice_network: pd.DataFrame) -> Figure:
    origins = choice_network.groupby("origin")
    figure, axes = panels(
        PAGE / 3 * max(3, len(origins)), 0.75 + 0.42 * len(origins), 1, len(origins)
    )
    for ax, (origin, moves) in zip(axes.flat, origins, strict=True):
        middle = (len(moves) - 1) / 2
        for move in moves.itertuples():
            stays = move.target == origin
            name = f"Harem {move.target + 1}" if move.target_size else "Bachelors"
            _group(
                ax, TARGET_X + 0.015, move.target, name, move.target_size, move.target_males, stays
            )
            if stays:
                ax.text(0.07, middle, "♀", ha="right", va="center", fontsize=11)
            line = {"color": ORANGE if stays else BLUE, "linewidth": 0.5 + 4 * move.probability}
            ax.plot([0.08, 0.15, TARGET_X - 0.02], [middle, move.target, move.target], **line)
            ax.plot(TARGET_X - 0.015, move.target, ">", markersize=4.5, color=line["color"])
            bachelors = f"B{move.bachelor_change:+d}" if move.bachelor_change else "B"
            offer = f"$Q({move.new_size}, {bachelors}) = {move.payoff:.2f}$"
            ax.text(0.17, move.target - 0.08, offer, va="bottom", fontsize=6.5)
            note = " (stay)" if stays else " each" if move.target_males > 1 else ""
            ax.text(
                0.17,
                move.target + 0.1,
                f"$p$ = {move.probability:.3f}{note}",
                va="top",
                fontsize=6.5,
            )
        ax.set(xlim=(0, 1), ylim=(len(moves) - 0.5, -0.5))
        ax.set_axis_off()
    alone = (f"{moves['alone'].iloc[0]:.2f}".replace("-", "\N{MINUS SIGN}") for _, moves in origins)
    letter(
        axes.flat,
        (f"From harem {n}; living alone, $Q$ = {q}" for n, q in enumerate(alone, 1)),
    )
    return figure
