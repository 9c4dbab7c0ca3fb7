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
    "First-order and total Sobol indices, with 95% bootstrap intervals, for (A, B) the model's "
    "parameters and (C, D) the abstract's factors. The gap between a factor's two bars is its "
    "non-additive effect.",
    runs=experiments.sensitivity,
)
def sobol(sensitivity: pd.DataFrame, interactions: pd.DataFrame) -> Figure:
    outputs = [
        output
        for table in (sensitivity, interactions)
        for output in table[table["model"] == OURS].groupby("output", sort=False)
    ]
    figure, axes = panels(PAGE, 4, 2, 2, sharex=True, sharey="row", height_ratios=[2, 1])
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
        ax.set(xlabel="Share of the variance", ylim=(len(rows) - 0.5, -0.5))
        ax.label_outer()
    letter(axes.flat, (MEASURES[name] for name, _ in outputs))
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure
