"""Sobol indices."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from harems import declared
from harems.analysis.sensitivity import FACTOR_WORDS
from harems.figures.style import MEASURES, PAGE, letter, panels
from harems.study import experiments
from harems.study.catalog import OURS


@declared.figure(
    "supp13_sensitivity",
    "First-order and total Sobol indices over the paper's ranges, with 95% bootstrap intervals. "
    "The gap between a factor's two bars is its non-additive effect.",
    runs=experiments.sensitivity,
)
def sobol(sensitivity: pd.DataFrame) -> Figure:
    outputs = sensitivity[sensitivity["model"] == OURS].groupby("output", sort=False)
    figure, axes = panels(PAGE, 2.8, 1, len(outputs), sharex=True, sharey=True)
    for ax, (_, rows) in zip(axes.flat, outputs, strict=True):
        places = np.arange(len(rows))
        for offset, index, label in (
            (-0.2, "first_order", "By itself"),
            (0.2, "total", "With its interactions"),
        ):
            ax.barh(places + offset, rows[index], 0.38, linewidth=0, label=label)
            ax.hlines(
                places + offset, rows[f"{index}_low"], rows[f"{index}_high"], "k", linewidth=0.7
            )
        ax.set_yticks(places, rows["factor"].map(FACTOR_WORDS))
        ax.set_xlabel("Share of the variance")
    axes[0, 0].invert_yaxis()
    letter(axes.flat, (MEASURES[name] for name, _ in outputs))
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure
