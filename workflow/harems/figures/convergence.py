"""Whether the runs are long and many enough."""

import pandas as pd
from matplotlib.figure import Figure

from harems.figures.style import (
    GREY,
    MEASURES,
    PAGE,
    STEP,
    letter,
    mean_with_band,
    population_label,
    scenario_title,
)


def convergence(
    mean_series: pd.DataFrame, convergence: pd.DataFrame, monte_carlo: pd.DataFrame
) -> Figure:
    scenarios = mean_series.query("experiment == 'convergence'").groupby("scenario", sort=False)
    figure = Figure(figsize=(PAGE, 6.2))
    top, bottom = figure.subfigures(2, 1, height_ratios=[3, 1], squeeze=False).flat
    axes = top.subplots(3, len(scenarios), squeeze=False, sharey="row")
    burn_in, steps = convergence["burn_in"].iloc[0], convergence["steps"].iloc[0]
    titles = []
    for column, (name, runs) in zip(axes.T, scenarios, strict=True):
        eta = runs["eta"].iloc[0]
        titles.append(
            scenario_title(runs["base"].iloc[0]).replace(" ", "\n")
            + (f", η = {eta:g}" if eta else "")
        )
        for index, ((males, females), series) in enumerate(runs.groupby(["males", "females"])):
            biases = convergence[convergence["scenario"] == name].set_index(
                ["males", "females", "measure"]
            )
            for place, measure in enumerate(("harem_fraction", "group_gini")):
                colour, bias = f"C{index}", biases.loc[males, females, measure]
                mean_with_band(
                    column[place],
                    series,
                    measure,
                    color=colour,
                    linewidth=0.6,
                    label=population_label(males, females),
                )
                offset = 0.7 * (index + 0.5) / (len(biases) / 2) - 0.35
                column[2].errorbar(
                    place + offset, bias["bias"], 2 * bias["bias_se"], fmt="o", color=colour
                )
        for ax in column[:2]:
            ax.axvspan(burn_in + 0.5, burn_in + steps, color="0.92", linewidth=0, zorder=0)
            ax.set(xscale="log", xlabel=STEP)
        column[2].axhline(0, color=GREY, linewidth=0.6)
        column[2].set_xticks([0, 1], ["Harem\nfraction", "Group\nGini"])
    for ax, label in zip(
        axes[:, 0],
        (MEASURES["harem_fraction"], MEASURES["group_gini"], "Bias of the shaded steps"),
        strict=True,
    ):
        ax.set_ylabel(label)
    top.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=5)

    errors = bottom.subplots()
    errors.plot(
        monte_carlo["median_se"], monte_carlo["scenario"], "o", color="k", label="median cell"
    )
    errors.plot(
        monte_carlo["largest_se"], monte_carlo["scenario"], "x", color="k", label="worst cell"
    )
    errors.set(xlabel="Monte Carlo error of a cell's Group Gini", xlim=(0, None))
    errors.invert_yaxis()
    errors.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    letter([*axes.flat, errors], titles)
    return figure
