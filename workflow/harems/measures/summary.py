"""Every measure of one run. A key added to a function here becomes a column of the tables."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harems.compiled import compiled
from harems.measures.correlation import centred_ranks, centred_ranks_of_levels, rank_correlation
from harems.measures.inequality import gini_of_counts
from harems.measures.stability import ks_critical, ks_distance, size_counts
from harems.model.kernel import ROUNDING, payoff
from harems.model.mean_field import break_even_cost, environmental_cost
from harems.model.parameters import Parameters

Floats = NDArray[np.float64]
States = NDArray[np.int32]
Wholes = NDArray[np.int64]


def per_step(states: States) -> dict[str, NDArray[Any]]:
    """Measures of each state. The K-S values compare it with the one before, so start at NaN."""
    males = states.shape[1]
    sizes, counts = size_counts(states)
    harems = counts @ np.ones(sizes.size)
    with_bachelors = np.concatenate(([0], sizes)), np.column_stack((males - harems, counts))
    return {
        "harems": harems.astype(np.int64),
        "harem_fraction": harems / males,
        "global_gini": gini_of_counts(*with_bachelors),
        "group_gini": gini_of_counts(sizes, counts),
        "ks_distance": np.concatenate(([np.nan], ks_distance(counts))),
        "ks_critical": np.concatenate(([np.nan], ks_critical(harems))),
    }


def at_start(initial: States) -> dict[str, float]:
    """The same for an initial state, which may have no harem to measure."""
    if not initial.any():
        return {"harems": 0, "harem_fraction": 0}
    return {name: values[0] for name, values in per_step(initial[None]).items()}


def _mean(values: NDArray[Any]) -> float:
    return float(values.sum() / values.size) if values.size else np.nan


def _drift(values: Floats) -> float:
    half = values.size // 2
    return _mean(values[half:]) - _mean(values[:half])


@compiled
def _harems_of(states: States) -> tuple[Wholes, Wholes]:
    """The male and the size of every harem, step after step."""
    male_of, size_of = np.empty(states.size + 1, np.int64), np.empty(states.size + 1, np.int64)
    found = 0
    for step in range(len(states)):
        for male in range(states.shape[1]):
            male_of[found], size_of[found] = male, states[step, male]
            found += states[step, male] > 0
    return male_of[:found], size_of[:found]


def _payoff_measures(
    states: States, quality: Floats, harems: Wholes, p: Parameters
) -> dict[str, float]:
    males = quality.size
    bachelors = males - harems.astype(float)
    male, size = _harems_of(states)
    first_of_step = harems.cumsum() - harems
    its_quality, its_size, its_bachelors = (
        quality.take(male),
        size.astype(float),
        bachelors.repeat(harems),
    )

    tolerance = ROUNDING * float(quality.max() + environmental_cost(males, p))
    payoff_ranks = centred_ranks(
        payoff(its_quality, its_size, its_bachelors, p.H, p.beta, p.c), tolerance
    )
    ascending = np.sort(quality)
    quality_ranks = centred_ranks_of_levels(ascending.searchsorted(quality).take(male))
    reached = environmental_cost(its_bachelors, p) + tolerance >= break_even_cost(
        its_quality, its_size, p
    )

    # A payoff is linear in quality, so a bachelor's offer is positive above one quality per step.
    needed = (tolerance - payoff(0.0, 1, bachelors - 1, p.H, p.beta, p.c)) * (1 + p.c)
    good_males = males - ascending.searchsorted(needed, side="right")
    good_and_taken = np.add.reduceat(its_quality > needed.repeat(harems), first_of_step)
    some = bachelors > 0
    return {
        "rho_size_payoff": rank_correlation(centred_ranks_of_levels(size), payoff_ranks),
        "rho_quality_payoff": rank_correlation(quality_ranks, payoff_ranks),
        "threshold_fraction": _mean(np.add.reduceat(reached, first_of_step) / harems),
        "positive_bachelor_fraction": _mean((good_males - good_and_taken)[some] / bachelors[some]),
    }


def summarize(states: States, quality: Floats, p: Parameters) -> dict[str, float]:
    """The measures of a run's measured steps; NaN where one is undefined."""
    males = states.shape[1]
    series = per_step(states)
    fraction = series["harem_fraction"]
    fraction_sd = math.sqrt(_mean((series["harems"] - _mean(series["harems"])) ** 2)) / males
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
