"""Fig. 12: what goes with what. The arrows' signs come from the results."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from harems import declared
from harems.figures.style import BLUE, COLUMN, GREY, RED, panels

KINDS = {"given": "#fbe9a0", "emergent": "#f6bfb8", "analytical": "#bfe3bd"}
SIGNS = {
    1: (BLUE, "+", "positive"),
    -1: (RED, "\N{MINUS SIGN}", "negative"),
    0: (GREY, "?", "undetermined"),
}
NODES = {
    "sex_ratio": ("Sex ratio\n$M_T/F_T$", "given", (0, 5)),
    "harem_fraction": ("Harem\nfraction", "emergent", (1, 5)),
    "global_gini": ("Global\nGini", "emergent", (2, 5)),
    "pressure": ("Pressure\n$(H+\\beta B)/M_T$", "emergent", (1, 4)),
    "rho_size_payoff": ("ρ of size\nand payoff", "emergent", (0, 4)),
    "threshold_fraction": ("Harems past\nthreshold", "emergent", (0, 3)),
    "pressure_cv": ("Variation of\npressure", "emergent", (2, 3)),
    "threshold": ("Threshold\n$B^*$", "analytical", (0, 2)),
    "group_gini": ("Group\nGini", "emergent", (2, 2)),
    "resources": ("Resources\n$\\sigma R$", "given", (1, 2)),
    "harassment": ("Harassment\n$\\beta$", "given", (0, 1)),
    "heterogeneity": ("Unequal\nmales", "given", (1, 1)),
    "switch_penalty": ("Switch\npenalty $\\eta$", "given", (2, 1)),
}


@declared.figure(
    "fig12_summary",
    "Given, emergent and analytical quantities. The arrows are ours, since we had the paper's "
    "text but not its image. Each sign is an association in our results, and the paper's feedback"
    " from the population to individual fitness is not drawn.",
)
def summary(relations: pd.DataFrame) -> Figure:
    figure, ((ax,),) = panels(COLUMN, 4.2)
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
    for relation in relations.itertuples():
        colour, mark, _ = SIGNS[relation.sign]
        (x0, y0), (x1, y1) = NODES[relation.cause][2], NODES[relation.effect][2]
        arrow = {
            "arrowstyle": "-|>",
            "color": colour,
            "patchA": boxes[relation.cause],
            "patchB": boxes[relation.effect],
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
    ax.set(xlim=(-0.36, 2.36), ylim=(0.65, 5.35))
    ax.set_axis_off()
    ax.set_title("Our arrows: associations, without the paper's feedback", color=GREY)
    handles = [
        Patch(facecolor=colour, edgecolor=GREY, linewidth=0.5, label=kind)
        for kind, colour in KINDS.items()
    ]
    arrows = [
        Line2D([], [], color=SIGNS[sign][0], label=SIGNS[sign][2])
        for sign in sorted(set(relations["sign"]), reverse=True)
    ]
    figure.legend(
        handles=[*handles, *arrows],
        loc="outside lower center",
        ncols=5,
        handlelength=1.1,
        handletextpad=0.4,
        columnspacing=0.8,
    )
    return figure
