"""Whether the burn-in, the steps and the realizations are enough."""

import numpy as np
import pandas as pd

from harems.analysis.common import POPULATION
from harems.declared import table
from harems.study.design import Study

# A run counts as settled once its mean over realizations first comes this close to its late level.
SETTLED_WITHIN = 0.01
CONVERGENCE_COLUMNS = [
    "scenario",
    *POPULATION,
    "eta",
    "measure",
    "standard",
    "late",
    "bias",
    "bias_se",
    "settled_at",
    "burn_in",
    "steps",
]
MONTE_CARLO_COLUMNS = [
    "scenario",
    "realizations",
    "median_se",
    "largest_se",
    "g_max",
    "g_max_se",
    "held_out_g_max",
]


@table("The usual window of steps against the later steps of long runs.")
def convergence(series: pd.DataFrame, study: Study) -> pd.DataFrame:
    rows = []
    for scenario in study.select("convergence"):
        burn_in = scenario.recipe.burn_in
        steps = scenario.recipe.steps // study.settings["long_runs"]["factor"]
        of_scenario = series[series["scenario"] == scenario.name]
        for (males, females), runs in of_scenario.groupby(POPULATION):
            for measure in ("harem_fraction", "group_gini"):
                by_step = runs.pivot(index="step", columns="seed", values=measure)
                standard = by_step.iloc[burn_in : burn_in + steps].mean()
                late = by_step.iloc[burn_in + steps :].mean()
                gap = by_step.mean(axis=1) - late.mean()
                settled = (gap.abs() <= SETTLED_WITHIN) | (np.sign(gap) != np.sign(gap.iloc[0]))
                bias = standard - late
                rows.append(
                    {
                        "scenario": scenario.name,
                        "males": males,
                        "females": females,
                        "eta": scenario.recipe.parameters.eta,
                        "measure": measure,
                        "standard": standard.mean(),
                        "late": late.mean(),
                        "bias": bias.mean(),
                        "bias_se": bias.sem(),
                        "settled_at": settled.idxmax(),
                        "burn_in": burn_in,
                        "steps": steps,
                    }
                )
    return pd.DataFrame(rows, columns=CONVERGENCE_COLUMNS)


def _held_out_maximum(gini: pd.DataFrame) -> float:
    """The highest of noisy means is too high: pick the cell on half the seeds, read the rest."""
    if gini.shape[1] < 2:
        return np.nan
    even, odd = gini.iloc[:, ::2].mean(axis=1), gini.iloc[:, 1::2].mean(axis=1)
    return float(odd[even.idxmax()] + even[odd.idxmax()]) / 2


@table("Standard errors of the Group Gini maps, and their maxima read from held-out seeds.")
def monte_carlo(runs: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for name, of_scenario in runs[runs["experiment"] == "main"].groupby("scenario", sort=False):
        gini = of_scenario.pivot(index=POPULATION, columns="seed", values="group_gini")
        means, errors = gini.mean(axis=1), gini.sem(axis=1)
        spread = errors.quantile([0.5, 1])
        peak = (means.max(), errors[means.idxmax()], _held_out_maximum(gini))
        rows.append((name, gini.shape[1], *spread, *peak))
    return pd.DataFrame(rows, columns=MONTE_CARLO_COLUMNS)
