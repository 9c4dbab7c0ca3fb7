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
from harems.measures.extremes import largest
from harems.model import engine
from harems.model.mean_field import break_even_cost, environmental_cost
from harems.model.parameters import Costs, Parameters
from harems.model.registry import blaming
from harems.model.step import ROUNDING, Floats, Wholes, count_bachelors
from harems.model.with_parts import compile_with_parts


class Cases(NamedTuple):
    """Each quality, harem size and number of bachelors that occur together in a run.

    Payoffs are found and ranked once for each case, which is far less than for each male and step.
    """

    quality: Floats
    level: NDArray[np.int64]  # The quality's place among the distinct ones.
    size: NDArray[np.int64]
    bachelors: Floats
    count: Floats  # type: ignore[assignment]
    at_last_step: Floats


@compiled
def _tally(states: Wholes, quality: Floats, males_by_quality: NDArray[np.intp]) -> Any:
    """The fields of `Cases`, in order of quality."""
    steps, males = states.shape
    bachelors, fewest_bachelors = np.empty(steps, np.int64), males
    for step in range(steps):
        bachelors[step] = count_bachelors(states[step])
        if bachelors[step] < fewest_bachelors:
            fewest_bachelors = bachelors[step]
    span = largest(bachelors) - fewest_bachelors + 1
    # Each pair of a size and a number of bachelors has a slot, which holds its latest case. A case
    # of an earlier quality counts as none, so the table need never be cleared.
    slots = np.empty((largest(states) + 1) * span, np.int64)
    slots[:] = -1
    levels, sizes = np.empty(states.size, np.int64), np.empty(states.size, np.int64)
    qualities, bachelors_of_case = np.empty(states.size), np.empty(states.size)
    counts, at_last_step = np.empty(states.size), np.empty(states.size)
    found = first_of_quality = level = case = 0
    for place in range(males):
        male = males_by_quality[place]
        if place > 0 and quality[male] != quality[males_by_quality[place - 1]]:
            first_of_quality = found
            level += 1
        for step in range(steps):
            # Every case is written as if it were new, and is overwritten if it was not. That
            # costs less than an `if` whose outcome the processor cannot predict.
            levels[found], sizes[found] = level, states[step, male]
            qualities[found], bachelors_of_case[found] = quality[male], bachelors[step]
            counts[found] = at_last_step[found] = 0.0
            slot = states[step, male] * span + bachelors[step] - fewest_bachelors
            is_new = slots[slot] < first_of_quality
            slots[slot] = case = max(slots[slot], found * is_new)
            counts[case] += 1
            found += is_new
        at_last_step[case] += 1
    return (
        qualities[:found],
        levels[:found],
        sizes[:found],
        bachelors_of_case[:found],
        counts[:found],
        at_last_step[:found],
    )


def _payoffs_of_cases(payoff: Any) -> Callable[..., Floats]:
    """A function, ready to compile, that applies this payoff to each case."""

    def values(quality: Floats, size: NDArray[np.int64], bachelors: Floats, p: Any) -> Floats:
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
def _statistics(
    tally: Any, payoffs: Floats, order: NDArray[np.intp], tolerance: float, males: int, p: Any
) -> Any:
    """Sum over the cases, which `order` sorts by payoff. Payoffs within `tolerance` are tied."""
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
    mean = earned / females
    spread = math.sqrt(max(0.0, squares / females - (mean - payoffs[order[-1]]) ** 2))
    threshold_fraction = past_threshold / steps
    positive_fraction = positive / steps_with_bachelors if steps_with_bachelors else np.nan
    return pooled, last, last_harems, threshold_fraction, positive_fraction, mean, spread


def payoff_measures(states: Wholes, quality: Floats, p: Parameters) -> dict[str, float]:
    cases = Cases(*_tally(states, quality, quality.argsort()))
    _, payoff = p.parts()
    # Each set of parameters is a type for which numba compiles anew. So the parameters that an
    # extension adds are left out, except for a payoff that may read them.
    costs = Costs(*engine.values(p)[: len(Costs._fields)])
    numbers = costs if payoff.is_built_in and not payoff.defaults else engine.values(p)
    payoffs_of_cases = compile_with_parts(_payoffs_of_cases, payoff)
    payoffs = payoffs_of_cases(cases.quality, cases.size, cases.bachelors, numbers)

    is_eq2 = engine.has_papers_payoff(p)
    if is_eq2:
        largest_term = cases.quality[-1] + environmental_cost(quality.size, p)
    else:
        largest_term = np.abs(payoffs).max()
        if not np.isfinite(largest_term):
            with blaming(payoff):
                raise InputError("gave a payoff that is NaN or infinite")
    pooled, last, last_harems, threshold_fraction, positive_fraction, mean, spread = _statistics(
        tuple(cases), payoffs, payoffs.argsort(), ROUNDING * largest_term, quality.size, costs
    )
    return {
        "rho_size_payoff": pooled[0],
        "rho_quality_payoff": pooled[1],
        # B* comes from the algebra of Eq. 2. Another payoff may have no such threshold.
        "threshold_fraction": threshold_fraction if is_eq2 else np.nan,
        "positive_bachelor_fraction": positive_fraction,
        "mean_payoff": mean,
        "payoff_spread": spread,
        "size_payoff_significant": significant(last[0], last_harems),
        "quality_payoff_significant": significant(last[1], last_harems),
    }
