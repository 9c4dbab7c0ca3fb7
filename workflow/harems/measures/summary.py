"""Every measure of one run. A new one is computed in `summarize`, and declared in columns.py."""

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
from harems.model.step import Floats, Wholes

SERIES = ("harems", "harem_fraction", "global_gini", "group_gini", "ks_distance", "ks_critical")
HAREMS, HAREM_FRACTION, GLOBAL_GINI, GROUP_GINI, KS_DISTANCE, KS_CRITICAL = range(len(SERIES))


@compiled
def _series(states: Wholes) -> Floats:
    """The measures of each state, with a row for each name in SERIES and a column for each step."""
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
        series[HAREMS, step] = harems
        series[HAREM_FRACTION, step] = harems / males
        series[GLOBAL_GINI, step] = overall[step]
        series[GROUP_GINI, step] = in_groups[step]
        if step > 0:
            series[KS_DISTANCE, step] = distance[step - 1]
            series[KS_CRITICAL, step] = ks_critical(series[HAREMS, step - 1], harems)
    return series


def per_step(states: Wholes) -> dict[str, NDArray[Any]]:
    """Measures of each state. The K-S values compare it with the one before, so start at NaN."""
    series = dict(zip(SERIES, _series(states), strict=True))
    return series | {"harems": series["harems"].astype(np.int64)}


def at_start(initial: Wholes) -> dict[str, float]:
    """The measures of an initial state, which may have no harem to measure."""
    if not initial.any():
        return {"harems": 0, "harem_fraction": 0}
    return {name: values[0] for name, values in per_step(initial[None]).items()}


def _call_users_measure(measure: Part, states: Wholes, quality: Floats, p: Parameters) -> float:
    # A division by zero gives an infinite value, which the workflow warns of in its own words.
    with blaming(measure), np.errstate(divide="ignore"):
        # It gets copies, so that a measure which sorts in place cannot spoil the next one.
        value = measure.function(states.astype(np.int64), quality.copy(), p)
        if not isinstance(value, Real | np.bool_):
            raise InputError(f"must return one number, not {type(value).__name__}")
        return float(value)


def _drift(values: Floats) -> float:
    """The mean of the second half, less that of the first."""
    half = values.size // 2
    return float(values[half:].sum()) / (values.size - half) - float(values[:half].sum()) / half


def summarize(
    states: Wholes, quality: Floats, p: Parameters, added: Sequence[Part] = ()
) -> dict[str, float]:
    """The measures of a run's measured steps. NaN if undefined. One `added` wins over ours."""
    steps, males = states.shape
    series = _series(states)
    means = (series.sum(axis=1) / steps).tolist()
    harems = means[HAREMS]
    deviations = series[HAREMS] - harems
    fraction_sd = math.sqrt((deviations * deviations).sum() / steps) / males
    pressure = environmental_cost(males - harems, p) / males
    distance = exceeded = fraction_drift = gini_drift = np.nan
    if steps > 1:
        distance = float(series[KS_DISTANCE, 1:].sum()) / (steps - 1)
        exceeded = int(np.count_nonzero(series[KS_DISTANCE] >= series[KS_CRITICAL])) / (steps - 1)
        fraction_drift = _drift(series[HAREM_FRACTION])
        gini_drift = _drift(series[GROUP_GINI])
    return {
        "harem_fraction": means[HAREM_FRACTION],
        "global_gini": means[GLOBAL_GINI],
        "group_gini": means[GROUP_GINI],
        "pressure": pressure,
        "pressure_cv": p.beta * fraction_sd / pressure if pressure > 0 else np.nan,
        "ks_distance": distance,
        "ks_exceeded": exceeded,
        **payoff_measures(states, quality, p),
        "harem_fraction_fluctuation": fraction_sd,
        "harem_fraction_drift": fraction_drift,
        "group_gini_drift": gini_drift,
        "size_autocorrelation": autocorrelation(states),
        **{
            measure.function.__name__: _call_users_measure(measure, states, quality, p)
            for measure in added
        },
    }
