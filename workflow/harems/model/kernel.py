"""Payoff, choice and the Monte Carlo step, compiled.

These share a file because numba's cache misses edits to functions called from another one.
`fill_weights` states the choice of one female literally; `advance` draws from the same
distribution for all of them in about M + F operations.
"""

from typing import Any

import numpy as np
from numba import uint32
from numba.extending import register_jitable
from numpy.typing import NDArray

from harems.compiled import compiled

Floats = NDArray[np.float64]
Sizes = NDArray[np.int32]
Indices = NDArray[np.uint32]
Costs = tuple[float, float, float, float]  # H, beta, c, eta

SOLITARY, PRINTED, WORST_MALE, RANDOM = range(4)
CHOICE_RULES = {
    "solitary": SOLITARY,
    "printed": PRINTED,
    "worst_male": WORST_MALE,
    "random": RANDOM,
}
SINGLE = -1
# Payoffs that are equal on paper (6/3 and 4/2) differ by rounding, relative to their terms.
ROUNDING = 1e-14
BUCKETS_PER_MALE = 2

jitable = register_jitable(error_model="numpy")
inlined = register_jitable(error_model="numpy", forceinline=True)


@inlined
def payoff(quality: Any, females: Any, bachelors: Any, H: float, beta: float, c: float) -> Any:
    """Eq. 2: a female's payoff Q in a group of `females`. Takes numbers or arrays."""
    return quality / (1.0 + c * females) - (H + beta * bachelors) / (1.0 + females)


@inlined
def shift(rule: int, lowest: float, alone: float) -> float:
    """Eq. 3: what a rule adds to each male's offer to make it a weight.

    `lowest` is the worst offer that the female sees, and `alone` her payoff with no male.
    The result must be at least `-lowest`, so that no weight is negative.
    """
    if rule == SOLITARY:
        return -min(lowest, alone)
    if rule == PRINTED:
        return abs(lowest)
    return -lowest


@inlined
def _zero_weight(quality: Floats, costs: Costs) -> float:
    """The total weight below which all offers count as tied."""
    best = 0.0
    for male in range(quality.size):
        best = max(best, quality[male])
    return ROUNDING * quality.size * (best + costs[0] + costs[1] * quality.size)


@inlined
def _count_bachelors(sizes: Sizes) -> int:
    bachelors = 0
    for male in range(sizes.size):
        bachelors += sizes[male] == 0
    return bachelors


@jitable
def fill_weights(
    sizes: Sizes, quality: Floats, origin: int, costs: Costs, rule: int, weights: Floats
) -> None:
    """Write the weight of each male for a female of harem `origin`, or a SINGLE one."""
    H, beta, c, eta = costs
    bachelors = _count_bachelors(sizes)
    once_left = bachelors + (origin != SINGLE and sizes[origin] == 1)
    penalty = 0.0 if origin == SINGLE else eta
    lowest = np.inf
    for male in range(sizes.size):
        if male == origin:
            weights[male] = payoff(quality[male], sizes[male], bachelors, H, beta, c)
        else:
            once_joined = once_left - (sizes[male] == 0)
            weights[male] = (
                payoff(quality[male], sizes[male] + 1, once_joined, H, beta, c) - penalty
            )
        lowest = min(lowest, weights[male])
    added = shift(rule, lowest, payoff(0.0, 1, once_left, H, beta, c))
    total = 0.0
    for male in range(sizes.size):
        weights[male] += added
        total += weights[male]
    if rule == RANDOM or total <= _zero_weight(quality, costs):
        weights[:] = 1.0


@inlined
def _build_table(
    offers: Floats, added: float, row: int, cumulative: Floats, guide: Indices
) -> tuple[float, float]:
    """Prepare `row` for drawing in constant time (Chen and Asau's guide table).

    Returns the total weight, and the number of guide buckets per unit of weight.
    """
    males = offers.shape[1]
    total = 0.0
    for male in range(males):
        cumulative[row, male] = total
        total += offers[row, male] + added
    scale = BUCKETS_PER_MALE * males / total if total > 1e-200 else 0.0
    for bucket in range(guide.shape[1]):
        guide[row, bucket] = 0
    for male in range(males):
        guide[row, uint32(cumulative[row, male] * scale + 1.0)] = male
    reached = uint32(0)
    for bucket in range(guide.shape[1]):
        reached = max(reached, guide[row, bucket])
        guide[row, bucket] = reached
    return total, scale


@inlined
def _look_up(point: float, scale: float, row: int, cumulative: Floats, guide: Indices) -> int:
    """The male whose stretch of the cumulative weights holds `point`."""
    male = guide[row, uint32(point * scale)]
    # Usually enough, and unlike the loop it costs no mispredicted branch.
    male = uint32(male + uint32(cumulative[row, uint32(male + 1)] <= point))
    while cumulative[row, uint32(male + 1)] <= point:
        male = uint32(male + 1)
    return int(male)


@compiled
def advance(
    sizes: Sizes, quality: Floats, uniforms: Floats, costs: Costs, rule: int, states: Sizes
) -> None:
    """Take a step from `sizes` for each row of `uniforms` (one per female), into `states`.

    Females see one of two lists of offers: row 1 if leaving makes a bachelor, else row 0.
    Each list gets one table per step. A female's weights are then her own male's, that table
    without him, and an equal extra for every other male where her shift exceeds the table's.
    Row 2 holds the literal weights for the few whom this does not fit: single females, and
    the harem of the one worst offer.
    """
    H, beta, c, eta = costs
    males, females = quality.size, uniforms.shape[1]
    zero_weight = _zero_weight(quality, costs)
    offers = np.empty((3, males))
    literal_weights = offers[2]
    staying = np.empty(males)
    cumulative = np.full((3, males + 1), np.inf)
    guide = np.empty((3, BUCKETS_PER_MALE * males + 3), np.uint32)
    harem_starts = np.empty(females + 1, np.uint32)
    lowest, runner_up, alone, base, total, scale = np.empty((6, 3))
    chosen = np.empty(males, np.int32)

    for step in range(uniforms.shape[0]):
        chosen[:] = 0
        if rule == RANDOM:
            for female in range(females):
                chosen[uint32(uniforms[step, female] * males)] += 1
            for male in range(males):
                states[step, male] = sizes[male] = chosen[male]
            continue

        bachelors = _count_bachelors(sizes)
        for male in range(males):
            q, n = quality[male], float(sizes[male])
            once_joined = bachelors - 1.0 if n == 0 else float(bachelors)
            staying[male] = payoff(q, n, bachelors, H, beta, c)
            offers[0, male] = payoff(q, n + 1.0, once_joined, H, beta, c) - eta
            offers[1, male] = payoff(q, n + 1.0, once_joined + 1.0, H, beta, c) - eta
        for row in range(2):
            first = second = np.inf
            for male in range(males):
                second = min(second, max(first, offers[row, male]))
                first = min(first, offers[row, male])
            lowest[row], runner_up[row] = first, second
            alone[row] = payoff(0.0, 1, bachelors + row, H, beta, c)
            # Any base from -first up to the females' shifts is right; the highest is fastest.
            base[row] = shift(rule, first, alone[row]) if rule == SOLITARY else -first
            total[row], scale[row] = _build_table(offers, base[row], row, cumulative, guide)

        # One flat loop over females runs much faster than a loop over each harem.
        harem_starts[:] = 0
        paired = 0
        for male in range(males):
            harem_starts[uint32(paired)] = male
            paired += sizes[male]
        own, literal_for = uint32(0), males
        for female in range(females):
            own = max(own, harem_starts[female])
            uniform = uniforms[step, female]
            row = uint32(sizes[own] == 1)
            worst_other = runner_up[row] if offers[row, own] == lowest[row] else lowest[row]
            added = shift(rule, min(worst_other, staying[own]), alone[row])
            extra = added - base[row]

            if female >= paired or extra < 0:
                origin = SINGLE if female >= paired else np.int64(own)
                if origin != literal_for:
                    fill_weights(sizes, quality, origin, costs, rule, literal_weights)
                    total[2], scale[2] = _build_table(offers, 0.0, 2, cumulative, guide)
                    literal_for = origin
                chosen[uint32(_look_up(uniform * total[2], scale[2], 2, cumulative, guide))] += 1
                continue

            own_stretch = offers[row, own] + base[row]
            in_table = total[row] - own_stretch
            leaving = in_table + extra * (males - 1)
            everything = leaving + (staying[own] + added)
            point = uniform * everything
            if everything <= zero_weight:
                choice = uint32(uniform * males)
            elif point < in_table:
                point += own_stretch * (point >= cumulative[row, own])
                choice = uint32(_look_up(point, scale[row], row, cumulative, guide))
            elif point < leaving:
                choice = uint32(min((point - in_table) / extra, males - 2.0))
                choice = uint32(choice + uint32(choice >= own))
            else:
                choice = own
            chosen[choice] += 1
        for male in range(males):
            states[step, male] = sizes[male] = chosen[male]
