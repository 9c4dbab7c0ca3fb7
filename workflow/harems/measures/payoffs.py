"""The measures that need the females' payoffs."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from harems.compiled import compiled, jitable
from harems.errors import InputError
from harems.measures.correlation import (
    centred_ranks,
    centred_ranks_of_levels,
    rank_correlation,
    significant,
)
from harems.model import engine
from harems.model.mean_field import break_even_cost, environmental_cost
from harems.model.parameters import Costs, Parameters
from harems.model.registry import blaming
from harems.model.step import ROUNDING, count_bachelors

Floats = NDArray[np.float64]
Wholes = NDArray[np.int64]


class Cases(NamedTuple):
    """Each quality, harem size and number of bachelors that occur together in a run.

    Payoffs are found and ranked once for each case, which is far less than for each male and step.
    """

    quality: Floats
    level: Wholes  # The quality's place among the distinct ones.
    size: Wholes
    bachelors: Floats
    count: Floats  # type: ignore[assignment]
    at_last_step: Floats


@compiled
def _tally(states: NDArray[np.int32], quality: Floats, ascending: NDArray[np.intp]) -> Any:
    steps, males = states.shape
    bachelors, largest = np.empty(steps, np.int64), 0
    for step in range(steps):
        bachelors[step] = count_bachelors(states[step])
        for male in range(males):
            largest = max(largest, states[step, male])
    fewest, span = bachelors.min(), bachelors.max() - bachelors.min() + 1
    # A slot that holds a case of an earlier quality is free, so the table need never be cleared.
    slots = np.full((largest + 1) * span, -1)
    wholes, floats = np.empty((2, states.size), np.int64), np.empty((4, states.size))
    found = first = level = case = 0
    for place in range(males):
        male = ascending[place]
        if place and quality[male] != quality[ascending[place - 1]]:
            first, level = found, level + 1
        for step in range(steps):
            # Every entry is written as if new, which costs less than a mispredicted branch.
            wholes[0, found], wholes[1, found] = level, states[step, male]
            floats[0, found], floats[1, found] = quality[male], bachelors[step]
            floats[2, found] = floats[3, found] = 0.0
            slot = states[step, male] * span + bachelors[step] - fewest
            is_new = slots[slot] < first
            slots[slot] = case = max(slots[slot], found * is_new)
            floats[2, case] += 1
            found += is_new
        floats[3, case] += 1
    return (
        floats[0, :found],
        wholes[0, :found],
        wholes[1, :found],
        floats[1, :found],
        floats[2, :found],
        floats[3, :found],
    )


def _valuer(payoff: Any) -> Callable[..., Floats]:
    def values(quality: Floats, size: Wholes, bachelors: Floats, p: Any) -> Floats:
        """A harem's payoff, or a bachelor's offer to one female."""
        found = np.empty(size.size)
        for case in range(size.size):
            others = bachelors[case] - (size[case] == 0)
            found[case] = payoff(quality[case], max(1.0, size[case]), others, p)
        return found

    return values


@jitable
def _spearman(
    cases: Cases, counts: Floats, payoffs: Floats, order: NDArray[np.intp], tolerance: float
) -> tuple[float, float]:
    """ρ of payoff with size and with quality, over the harems."""
    size, level = np.empty(order.size, np.int64), np.empty(order.size, np.int64)
    ascending, count, kept = np.empty(order.size), np.empty(order.size), 0
    for case in order:
        size[kept], level[kept] = cases.size[case], cases.level[case]
        ascending[kept], count[kept] = payoffs[case], counts[case]
        kept += (counts[case] > 0) & (cases.size[case] > 0)
    count = count[:kept]
    ranks = centred_ranks(ascending[:kept], count, tolerance)
    return (
        rank_correlation(centred_ranks_of_levels(size[:kept], count), ranks, count),
        rank_correlation(centred_ranks_of_levels(level[:kept], count), ranks, count),
    )


@compiled
def _scores(
    tally: Any, payoffs: Floats, order: NDArray[np.intp], tolerance: float, males: int, p: Any
) -> Any:
    cases = Cases(*tally)
    females = earned = squares = last_harems = 0.0
    # Each share is summed as its divisor is, so that "all" is exactly 1.
    past_threshold = steps = positive = steps_with_bachelors = 0.0
    for case in range(payoffs.size):
        size, bachelors, count = cases.size[case], cases.bachelors[case], cases.count[case]
        if size == 0:
            steps_with_bachelors += count / bachelors
            positive += count / bachelors * (payoffs[case] > tolerance)
            continue
        females += count * size
        earned += count * size * payoffs[case]
        squares += count * size * (payoffs[case] - payoffs[order[-1]]) ** 2
        last_harems += cases.at_last_step[case]
        break_even = break_even_cost(cases.quality[case], size, p)
        is_past = environmental_cost(bachelors, p) + tolerance >= break_even
        past_threshold += count / (males - bachelors) * is_past
        steps += count / (males - bachelors)
    pooled = _spearman(cases, cases.count, payoffs, order, tolerance)
    last = _spearman(cases, cases.at_last_step, payoffs, order, tolerance)
    shares = past_threshold / steps, positive / steps_with_bachelors
    mean = earned / females
    spread = math.sqrt(max(0.0, squares / females - (mean - payoffs[order[-1]]) ** 2))
    return pooled, shares, (mean, spread), last, last_harems


def payoff_measures(states: NDArray[np.int32], quality: Floats, p: Parameters) -> dict[str, float]:
    cases = Cases(*_tally(states, quality, quality.argsort()))
    # Cached code takes one type, so only a payoff that may read them gets a rule's parameters.
    costs, (_, part) = Costs(*engine.values(p)[: len(Costs._fields)]), p.parts()
    numbers = costs if part.is_built_in and not part.defaults else engine.values(p)
    payoffs = engine.compiled_over(_valuer, part)(
        cases.quality, cases.size, cases.bachelors, numbers
    )
    if is_eq2 := engine.has_papers_payoff(p):
        largest_term = cases.quality[-1] + environmental_cost(quality.size, p)
    elif not np.isfinite(largest_term := np.abs(payoffs).max()):
        with blaming(part):
            raise InputError("gave a payoff that is NaN or infinite")
    pooled, shares, earnings, last, last_harems = _scores(
        tuple(cases), payoffs, payoffs.argsort(), ROUNDING * largest_term, quality.size, costs
    )
    return {
        "rho_size_payoff": pooled[0],
        "rho_quality_payoff": pooled[1],
        # B* comes from the algebra of Eq. 2. Another payoff may have no such threshold.
        "threshold_fraction": shares[0] if is_eq2 else np.nan,
        "positive_bachelor_fraction": shares[1],
        "mean_payoff": earnings[0],
        "payoff_spread": earnings[1],
        "size_payoff_significant": significant(last[0], last_harems),
        "quality_payoff_significant": significant(last[1], last_harems),
    }
