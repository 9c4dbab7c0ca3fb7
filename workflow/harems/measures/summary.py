"""Every measure of one run. A key added to a function here becomes a column of the tables."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from harems.measures.correlation import centred_ranks, centred_ranks_of_levels, rank_correlation
from harems.measures.inequality import gini_of_counts
from harems.measures.stability import ks_critical, ks_distance, size_counts
from harems.model.kernel import ROUNDING, payoff
from harems.model.mean_field import break_even_cost, environmental_cost
from harems.model.parameters import Parameters

Floats = NDArray[np.float64]
States = NDArray[np.int32]


def per_step(states: States) -> dict[str, NDArray[Any]]:
    """Measures of each state. The K-S values compare it with the one before, so start at NaN."""
    males = states.shape[1]
    sizes, counts = size_counts(states)
    harems = males - counts[:, 0]
    return {
        "harems": harems,
        "harem_fraction": harems / males,
        "global_gini": gini_of_counts(sizes, counts),
        "group_gini": gini_of_counts(sizes[1:], counts[:, 1:]),
        "ks_distance": np.concatenate(([np.nan], ks_distance(counts[:, 1:]))),
        "ks_critical": np.concatenate(([np.nan], ks_critical(harems))),
    }


def _mean(values: NDArray[Any]) -> float:
    return float(values.sum() / values.size) if values.size else np.nan


def _drift(values: Floats) -> float:
    half = values.size // 2
    return _mean(values[half:]) - _mean(values[:half])


def _payoff_measures(
    states: States, quality: Floats, harems: NDArray[Any], p: Parameters
) -> dict[str, float]:
    steps, males = states.shape
    bachelors = males - harems
    occupied = states > 0
    # One entry for each harem at each step.
    slot = np.flatnonzero(occupied)
    step = np.repeat(np.arange(steps), harems)
    male = slot - step * males
    size = states.ravel().take(slot)
    its_quality, its_bachelors = quality.take(male), bachelors.astype(float).take(step)

    tolerance = ROUNDING * float(quality.max() + environmental_cost(males, p))
    payoffs = payoff(its_quality, size.astype(float), its_bachelors, p.H, p.beta, p.c)
    payoff_ranks = centred_ranks(payoffs, tolerance)
    quality_level = np.sort(quality).searchsorted(quality).take(male)
    cost = environmental_cost(its_bachelors, p)
    reached = cost + tolerance >= break_even_cost(its_quality, size, p)

    # A payoff is linear in quality, so a bachelor's offer is positive above one quality per step.
    needed = (tolerance - payoff(0.0, 1, bachelors - 1, p.H, p.beta, p.c)) * (1 + p.c)
    attractive = ((quality > needed[:, None]) & ~occupied).sum(axis=1)
    some = bachelors > 0
    return {
        "rho_size_payoff": rank_correlation(centred_ranks_of_levels(size), payoff_ranks),
        "rho_quality_payoff": rank_correlation(
            centred_ranks_of_levels(quality_level), payoff_ranks
        ),
        "threshold_fraction": _mean(np.bincount(step, reached, steps) / harems),
        "positive_bachelor_fraction": _mean(attractive[some] / bachelors[some]),
    }


def summarize(states: States, quality: Floats, p: Parameters) -> dict[str, float]:
    """The measures of a run's measured steps; NaN where one is undefined."""
    males = states.shape[1]
    series = per_step(states)
    fraction = series["harem_fraction"]
    fraction_sd = float(series["harems"].std()) / males
    pressure = _mean(environmental_cost(males - series["harems"], p)) / males
    distance, critical = series["ks_distance"][1:], series["ks_critical"][1:]
    return {
        "harem_fraction": _mean(fraction),
        "global_gini": _mean(series["global_gini"]),
        "group_gini": _mean(series["group_gini"]),
        "pressure": pressure,
        "pressure_cv": p.beta * fraction_sd / pressure if pressure > 0 else np.nan,
        "ks_distance": _mean(distance),
        "ks_exceeded": _mean(distance >= critical),
        **_payoff_measures(states, quality, series["harems"], p),
        "harem_fraction_fluctuation": fraction_sd,
        "harem_fraction_drift": _drift(fraction),
        "group_gini_drift": _drift(series["group_gini"]),
    }
