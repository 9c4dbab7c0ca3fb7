"""Whether the runs are long and many enough."""

import pandas as pd
from matplotlib.figure import Figure

from harems import declared
from harems.analysis.display import title_with_penalty
from harems.figures.style import (
    GREY,
    MEASURES,
    PAGE,
    STEP,
    letter,
    mean_with_band,
    panels,
    population_label,
)
from harems.study import experiments
from harems.study.catalog import title_of


@declared.figure(
    "supp09_convergence",
    "(A, B) Long runs without and with a cost of moving, the usual measured steps shaded. "
    "(C) The "
    "largest bias of those steps against all later ones, in harem fraction or Group Gini, with 2 "
    "SE. (D) The Monte Carlo error of the maps.",
    runs=experiments.convergence,
)
def convergence(
    mean_series: pd.DataFrame, convergence: pd.DataFrame, monte_carlo: pd.DataFrame
) -> Figure:
    figure, ((usual, penalized), (biases, errors)) = panels(PAGE, 4.4, 2, 2)
    long = mean_series.query("experiment == 'convergence'")
    titles = {
        run.scenario: title_with_penalty(run.base, run.eta)
        for run in long.drop_duplicates("scenario").itertuples()
    }
    first, last = long["scenario"].iloc[[0, long["eta"].argmax()]]
    burn_in, steps = convergence["burn_in"].iloc[0], convergence["steps"].iloc[0]
    for ax, name in ((usual, first), (penalized, last)):
        for population, series in long[long["scenario"] == name].groupby(["males", "females"]):
            mean_with_band(ax, series, "group_gini", label=population_label(*population))
        ax.axvspan(burn_in + 0.5, burn_in + steps, color="0.92", linewidth=0, zorder=0)
        ax.set(xscale="log", xlabel=STEP, ylabel=MEASURES["group_gini"], ylim=(0, None))
    figure.legend(*usual.get_legend_handles_labels(), loc="outside upper center", ncols=5)

    worst = convergence.loc[
        convergence["bias"].abs().groupby(convergence["scenario"], sort=False).idxmax()
    ]
    biases.errorbar(
        worst["bias"], worst["scenario"].map(titles), xerr=2 * worst["bias_se"], fmt="ko"
    )
    biases.axvline(0, color=GREY, linewidth=0.6)
    biases.set_xlabel("Largest bias of the shaded steps")
    for column, marker, label in (
        ("median_se", "ko", "median cell"),
        ("largest_se", "kx", "worst cell"),
    ):
        errors.plot(monte_carlo[column], monte_carlo["scenario"].map(title_of), marker, label=label)
    errors.set(xlabel="Standard error of the Group Gini", xlim=(0, None))
    errors.legend(
        ncols=2, loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0, handletextpad=0
    )
    for ax in (biases, errors):
        ax.invert_yaxis()
        ax.locator_params("x", nbins=3)
    letter((usual, penalized, biases, errors), (titles[first], titles[last]))
    return figure
