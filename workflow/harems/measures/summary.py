"""Every measure of one run. A key added to `summarize` becomes a column of the tables."""

import math
from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harems.compiled import compiled
from harems.errors import InputError
from harems.measures.correlation import autocorrelation
from harems.measures.inequality import gini_of_counts
from harems.measures.payoffs import payoff_measures
from harems.measures.stability import ks_critical, ks_distance, size_counts
from harems.model.mean_field import environmental_cost
from harems.model.parameters import Parameters
from harems.model.registry import Part, blaming

Floats = NDArray[np.float64]
States = NDArray[np.int32]
SERIES = ("harems", "harem_fraction", "global_gini", "group_gini", "ks_distance", "ks_critical")


@compiled
def _series(states: States) -> Floats:
    """A row for each of SERIES."""
    steps, males = states.shape
    sizes, counts = size_counts(states)
    levels, with_bachelors = np.zeros(sizes.size + 1), np.empty((steps, sizes.size + 1))
    for step in range(steps):
        with_bachelors[step, 0] = males - counts[step].sum()
        for size in range(sizes.size):
            levels[size + 1], with_bachelors[step, size + 1] = sizes[size], counts[step, size]
    overall, in_groups = gini_of_counts(levels, with_bachelors), gini_of_counts(sizes, counts)
    distance, series = ks_distance(counts), np.full((len(SERIES), steps), np.nan)
    for step in range(steps):
        harems = males - with_bachelors[step, 0]
        series[0, step], series[1, step] = harems, harems / males
        series[2, step], series[3, step] = overall[step], in_groups[step]
        if step:
            series[4, step] = distance[step - 1]
            series[5, step] = ks_critical(series[0, step - 1], harems)
    return series


def per_step(states: States) -> dict[str, NDArray[Any]]:
    """Measures of each state. The K-S values compare it with the one before, so start at NaN."""
    series = dict(zip(SERIES, _series(states), strict=True))
    return series | {"harems": series["harems"].astype(np.int64)}


def at_start(initial: States) -> dict[str, float]:
    """The same for an initial state, which may have no harem to measure."""
    if not initial.any():
        return {"harems": 0, "harem_fraction": 0}
    return {name: values[0] for name, values in per_step(initial[None]).items()}


def _users(measure: Part, states: States, quality: Floats, p: Parameters) -> float:
    with blaming(measure):
        # Copies, so that a measure which sorts in place cannot spoil the next.
        value = measure.function(states.astype(np.int64), quality.copy(), p)
        if not isinstance(value, Real | np.bool_):
            raise InputError(f"must return one number, not {type(value).__name__}")
        return float(value)


def summarize(
    states: States, quality: Floats, p: Parameters, added: Sequence[Part] = ()
) -> dict[str, float]:
    """The measures of a run's measured steps, then those `added`. NaN if undefined."""
    steps, males = states.shape
    series, half = _series(states), steps // 2
    harems, fraction, global_gini, group_gini = (series[:4].sum(axis=1) / steps).tolist()
    deviations = series[0] - harems
    fraction_sd = math.sqrt((deviations * deviations).sum() / steps) / males
    pressure = environmental_cost(males - harems, p) / males
    distance = exceeded = fraction_drift = gini_drift = np.nan
    if half:
        distance = float(series[4, 1:].sum()) / (steps - 1)
        exceeded = int(np.count_nonzero(series[4] >= series[5])) / (steps - 1)
        early, late = series[1:4:2, :half].sum(axis=1), series[1:4:2, half:].sum(axis=1)
        fraction_drift, gini_drift = (late / (steps - half) - early / half).tolist()
    return {
        "harem_fraction": fraction,
        "global_gini": global_gini,
        "group_gini": group_gini,
        "pressure": pressure,
        "pressure_cv": p.beta * fraction_sd / pressure if pressure > 0 else np.nan,
        "ks_distance": distance,
        "ks_exceeded": exceeded,
        **payoff_measures(states, quality, p),
        "harem_fraction_fluctuation": fraction_sd,
        "harem_fraction_drift": fraction_drift,
        "group_gini_drift": gini_drift,
        "size_autocorrelation": autocorrelation(states),
        **{measure.function.__name__: _users(measure, states, quality, p) for measure in added},
    }
