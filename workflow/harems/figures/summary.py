"""Fig. 12: what goes with what. The arrows' signs come from the results."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from harems import declared
from harems.figures.style import BLUE, GREY, PAGE, RED, panels

KINDS = {"given": "#fbe9a0", "emergent": "#f6bfb8", "analytical": "#bfe3bd"}
SIGNS = {
    1: (BLUE, "+", "positive"),
    -1: (RED, "\N{MINUS SIGN}", "negative"),
    0: (GREY, "?", "undetermined"),
}
# Each node's label, kind, and place as (column, row).
NODES = {
    "heterogeneity": ("Unequal\nmales", "given", (0, 4)),
    "group_gini": ("Group\nGini", "emergent", (0, 3)),
    "switch_penalty": ("Cost of moving,\nif $M_T > F_T$", "given", (1, 4)),
    "resources": ("Resources\n$R$", "given", (0, 2)),
    "sex_ratio": ("Sex ratio\n$M_T/F_T$", "given", (1, 3)),
    "harem_fraction": ("Harem\nfraction", "emergent", (2, 3)),
    "global_gini": ("Global\nGini", "emergent", (2, 4)),
    "choice": ("Females'\nchoices", "emergent", (3, 3)),
    "payoff": ("Each female's\npayoff $Q$", "emergent", (3, 2)),
    "pressure": ("Pressure\n$(H+\\beta B)/M_T$", "emergent", (2, 2)),
    "pressure_cv": ("Variation of\npressure", "emergent", (1, 2)),
    "harassment": ("Harassment\n$\\beta$", "given", (0, 1)),
    "threshold": ("Threshold\n$B^*$", "analytical", (1, 1)),
    "threshold_fraction": ("Harems past\nthreshold", "emergent", (2, 1)),
    "rho_size_payoff": ("ρ of size\nand payoff", "emergent", (3, 1)),
}
# The model's own steps, which close the loop from individuals to the population and back.
FEEDBACK = [("payoff", "choice"), ("choice", "harem_fraction")]


@declared.figure(
    "fig12_summary",
    "What goes with what. The arrows are ours, since we lacked the paper's image. Each sign is an "
    "overall trend in our results, which may hide a peak. In the shaded loop, choices make the "
    "bachelors, whose pressure enters every payoff.",
)
def summary(relations: pd.DataFrame) -> Figure:
    figure, ((ax,),) = panels(PAGE * 0.7, 3.5)
    ax.add_patch(Rectangle((2, 2), 1, 1, color="0.93", zorder=0))
    ax.text(2.5, 2.5, "feedback", ha="center", va="center", style="italic")
    boxes = {
        name: ax.text(
            *place,
            text,
            ha="center",
            va="center",
            bbox={
                "boxstyle": "round,pad=0.4",
                "facecolor": KINDS[kind],
                "edgecolor": GREY,
                "linewidth": 0.5,
            },
        ).get_bbox_patch()
        for name, (text, kind, place) in NODES.items()
    }
    arrows = [(x.cause, x.effect, *SIGNS[x.sign][:2]) for x in relations.itertuples()]
    for cause, effect, colour, mark in [*arrows, *((*link, "k", "") for link in FEEDBACK)]:
        (x0, y0), (x1, y1) = NODES[cause][2], NODES[effect][2]
        arrow = {
            "arrowstyle": "-|>",
            "color": colour,
            "patchA": boxes[cause],
            "patchB": boxes[effect],
        }
        ax.annotate("", (x1, y1), (x0, y0), arrowprops=arrow, zorder=4)
        # The sign is written too, for print in grey.
        offset = (6, 0) if x0 == x1 else (0, 7)
        ax.annotate(
            mark,
            ((x0 + x1) / 2, (y0 + y1) / 2),
            offset,
            textcoords="offset points",
            ha="center",
            va="center",
            color=colour,
            fontsize=9,
        )
    ax.set(xlim=(-0.36, 3.36), ylim=(0.65, 4.35))
    ax.set_axis_off()
    handles = [
        Patch(facecolor=colour, edgecolor=GREY, linewidth=0.5, label=kind)
        for kind, colour in KINDS.items()
    ]
    signs = [
        Line2D([], [], color=SIGNS[sign][0], label=SIGNS[sign][2])
        for sign in sorted(set(relations["sign"]), reverse=True)
    ]
    figure.legend(
        handles=[*handles, *signs, Line2D([], [], color="k", label="a step of the model")],
        loc="outside lower center",
        ncols=6,
        handlelength=1.1,
        handletextpad=0.4,
        columnspacing=0.8,
    )
    return figure
