"""The tuned step: an optimisation of step.py, which is the model and the file to read.

It draws from the same distribution in about M + F operations, where the plain step takes M × F.
That works only for simultaneous choice, Eq. 2 and the four rules. If an edit changes what those do,
agreement.py notices, and the plain step runs instead.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from harems.compiled import compiled, inlined, jitable
from harems.model import step as plain
from harems.model.step import ROUNDING, SINGLE, eq2

Floats = NDArray[np.float64]
Sizes = NDArray[np.int32]
Indices = NDArray[np.uint32]
Pair = tuple[float, float]

SOLITARY, PRINTED, WORST_MALE, RANDOM = range(4)
CHOICE_RULES = {
    "solitary": SOLITARY,
    "printed": PRINTED,
    "worst_male": WORST_MALE,
    "random": RANDOM,
}
BUCKETS_PER_MALE, SPARE_BUCKETS = 2, 3

# Unsigned indices spare numba a test for negative ones.
uint32: Any = np.uint32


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
def _zero_weight(quality: Floats, p: Any) -> float:
    """The total weight below which all offers count as tied."""
    best = 0.0
    for male in range(quality.size):
        best = max(best, quality[male])
    return float(ROUNDING * quality.size * (best + p.H + p.beta * quality.size))


@jitable
def _plain_rule(view: plain.View, rule: int, p: Any) -> Floats:
    if rule == SOLITARY:
        return plain.solitary(view, p)
    return plain.printed(view, p) if rule == PRINTED else plain.worst_male(view, p)


@inlined
def _build_guide(cumulative: Floats, guide: Indices, row: int, total: float) -> float:
    """Let `row` be searched in constant time (a guide table). Returns its buckets per weight."""
    males = cumulative.shape[1] - 1
    scale = BUCKETS_PER_MALE * males / total if total > 1e-200 else 0.0
    for bucket in range(guide.shape[1]):
        guide[row, bucket] = 0
    for male in range(males - 1):
        guide[row, uint32(uint32(cumulative[row, male + 1] * scale) + 1)] += 1
    reached = 0
    for bucket in range(guide.shape[1]):
        reached += guide[row, bucket]
        guide[row, bucket] = reached
    return scale


@inlined
def _look_up(point: float, scale: float, row: int, cumulative: Floats, guide: Indices) -> Any:
    """The male whose stretch of the cumulative weights holds `point`."""
    male = guide[row, uint32(point * scale)]
    # Usually enough, and unlike the loop it costs no mispredicted branch.
    male = uint32(male + uint32(cumulative[row, uint32(male + 1)] <= point))
    while cumulative[row, uint32(male + 1)] <= point:
        male = uint32(male + 1)
    return male


@jitable
def _draw_literally(
    sizes: Sizes,
    quality: Floats,
    origin: int,
    p: Any,
    rule: int,
    uniforms: Floats,
    chosen: Sizes,
) -> int:
    """Add to `chosen` the choices of females who share an origin. Returns how many stay."""
    cumulative = np.zeros((1, sizes.size + 1))
    guide = np.empty((1, BUCKETS_PER_MALE * sizes.size + SPARE_BUCKETS), np.uint32)
    literal = plain.checked(
        _plain_rule(plain.survey(sizes, quality, origin, eq2, p), rule, p), sizes.size
    )
    for male in range(sizes.size):
        cumulative[0, male + 1] = literal[male] + cumulative[0, male]
    total, cumulative[0, -1] = cumulative[0, -1], np.inf
    scale = _build_guide(cumulative, guide, 0, total)
    stay = 0
    for uniform in uniforms:
        male = _look_up(uniform * total, scale, 0, cumulative, guide)
        chosen[male] += 1
        stay += male == origin
    return stay


@inlined
def _fill_offers(
    sizes: Sizes, quality: Floats, bachelors: int, p: Any, staying: Floats, offers: Floats
) -> None:
    """Each male's offer to his own females, and to others: row 1 if they leave a bachelor."""
    for male in range(sizes.size):
        q, n = quality[male], float(sizes[male])
        once_joined = bachelors - 1.0 if n == 0 else float(bachelors)
        staying[male] = eq2(q, n, float(bachelors), p)
        offers[0, male] = eq2(q, n + 1.0, once_joined, p) - p.eta
        offers[1, male] = eq2(q, n + 1.0, once_joined + 1.0, p) - p.eta


@inlined
def _alone(bachelors: int, p: Any) -> Pair:
    """Living alone, for the females of each row."""
    return (
        eq2(0.0, 1.0, float(bachelors), p) - p.eta_alone,
        eq2(0.0, 1.0, bachelors + 1.0, p) - p.eta_alone,
    )


def weights(sizes: Sizes, quality: Floats, origin: int, p: Any, rule: int) -> Floats:
    """The weights by which `advance` draws for one female, spelled out for agreement.py."""
    if origin == SINGLE:
        p = p._replace(eta=0.0, eta_alone=0.0)
    staying, offers = np.empty(sizes.size), np.empty((2, sizes.size))
    bachelors, row = plain.count_bachelors(sizes), int(origin != SINGLE and sizes[origin] == 1)
    _fill_offers(sizes, quality, bachelors, p, staying, offers)
    seen = np.where(np.arange(sizes.size) == origin, staying, offers[row])
    found: Floats = seen + shift(rule, seen.min(), _alone(bachelors, p)[row])
    return (
        np.ones(sizes.size) if rule == RANDOM or found.sum() <= _zero_weight(quality, p) else found
    )


@inlined
def _two_lowest(offers: Floats) -> tuple[Pair, Pair]:
    """The lowest offer of each row, and the one after it."""
    lowest_0 = lowest_1 = next_0 = next_1 = np.inf
    for male in range(offers.shape[1]):
        next_0, lowest_0 = (
            min(next_0, max(lowest_0, offers[0, male])),
            min(lowest_0, offers[0, male]),
        )
        next_1, lowest_1 = (
            min(next_1, max(lowest_1, offers[1, male])),
            min(lowest_1, offers[1, male]),
        )
    return (lowest_0, lowest_1), (next_0, next_1)


@inlined
def _accumulate(offers: Floats, base: Pair, cumulative: Floats) -> Pair:
    """Sum each row's weights, its offers plus its base. Returns the totals."""
    total_0 = total_1 = 0.0
    for male in range(offers.shape[1]):
        cumulative[0, male], cumulative[1, male] = total_0, total_1
        total_0 += offers[0, male] + base[0]
        total_1 += offers[1, male] + base[1]
    return total_0, total_1


@inlined
def _of(pair: Pair, second: bool) -> float:
    """pair[second], in a form that the compiler can vectorize."""
    return pair[1] if second else pair[0]


@compiled
def advance(
    sizes: Sizes, quality: Floats, uniforms: Floats, p: Any, rule: int, states: Sizes
) -> NDArray[np.int64]:
    """Take a step from `sizes` for each row of `uniforms` (one per female), into `states`.

    Returns the number of females who keep their male at each step.

    Females see one of two rows of offers, by whether they are their male's only one, and each row
    gets one table per step. A female's weights are then, laid end to end: that table without her
    own male; an equal extra for each other male, if her shift exceeds the table's base; and her
    own male's. Only singles and the harem of the one worst offer may need a table of their own.
    """
    if not SOLITARY <= rule <= RANDOM:
        raise ValueError("the tuned kernel does not know this rule")
    males, females = quality.size, uniforms.shape[1]
    zero_weight = _zero_weight(quality, p)
    staying, offers = np.empty(males), np.empty((2, males))
    cumulative, scale = np.full((2, males + 1), np.inf), np.empty(2)
    guide = np.empty((2, BUCKETS_PER_MALE * males + SPARE_BUCKETS), np.uint32)
    own_stretch, in_table, extra = np.empty(males), np.empty(males), np.empty(males)
    everything, chosen = np.empty(males), np.empty(males, np.int32)
    harems_ended = np.empty(females + 1, np.uint32)
    worst_harems, stayed = np.empty(2, np.int64), np.zeros(len(uniforms), np.int64)

    for step in range(uniforms.shape[0]):
        chosen[:] = 0
        # One flat loop over females runs much faster than a loop over each harem.
        harems_ended[:] = 0
        paired = 0
        for male in range(males):
            paired += sizes[male]
            harems_ended[uint32(paired)] += 1
        mate, worst_harems[:] = uint32(0), SINGLE
        if rule == RANDOM:
            for female in range(females):
                mate = uint32(mate + harems_ended[female])
                other = uint32(uniforms[step, female] * males)
                chosen[other] += 1
                stayed[step] += other == mate
            for male in range(males):
                states[step, male] = sizes[male] = chosen[male]
            continue

        bachelors = plain.count_bachelors(sizes)
        _fill_offers(sizes, quality, bachelors, p, staying, offers)
        lowest, runner_up = _two_lowest(offers)
        alone = _alone(bachelors, p)
        # Any base from -lowest up to the females' shifts is right, and the highest is fastest.
        base = -lowest[0], -lowest[1]
        if rule == SOLITARY:
            base = shift(rule, lowest[0], alone[0]), shift(rule, lowest[1], alone[1])
        total = _accumulate(offers, base, cumulative)
        for row in range(2):
            scale[row] = _build_guide(cumulative, guide, row, total[row])

        for male in range(males):
            only = sizes[male] == 1
            offer = _of((offers[0, male], offers[1, male]), only)
            worst_other = _of((_of(lowest, only), _of(runner_up, only)), offer == _of(lowest, only))
            added = shift(rule, min(worst_other, staying[male]), _of(alone, only))
            its_stretch, its_extra = offer + _of(base, only), added - _of(base, only)
            others = _of(total, only) - its_stretch
            weight = others + its_extra * (males - 1) + (staying[male] + added)
            own_stretch[male], extra[male], everything[male] = its_stretch, its_extra, weight
            in_table[male] = others if (its_extra >= 0) & (weight > zero_weight) else -np.inf

        for female in range(paired):
            mate = uint32(mate + harems_ended[female])
            row, point = uint32(sizes[mate] == 1), uniforms[step, female] * everything[mate]
            if point < in_table[mate]:
                point += own_stretch[mate] * (point >= cumulative[row, mate])
                chosen[_look_up(point, scale[row], row, cumulative, guide)] += 1
            elif extra[mate] < 0:
                worst_harems[row] = mate
            elif everything[mate] <= zero_weight:
                other = uint32(uniforms[step, female] * males)
                chosen[other] += 1
                stayed[step] += other == mate
            elif point < in_table[mate] + extra[mate] * (males - 1):
                other = uint32(min((point - in_table[mate]) / extra[mate], males - 2.0))
                chosen[uint32(other + uint32(other >= mate))] += 1
            else:
                chosen[mate] += 1
                stayed[step] += 1
        for row in range(2):
            origin = int(worst_harems[row])
            if origin != SINGLE:
                first = sizes[:origin].sum()
                stayed[step] += _draw_literally(
                    sizes,
                    quality,
                    origin,
                    p,
                    rule,
                    uniforms[step, first : first + sizes[origin]],
                    chosen,
                )
        if paired < females:
            _draw_literally(sizes, quality, SINGLE, p, rule, uniforms[step, paired:], chosen)
        for male in range(males):
            states[step, male] = sizes[male] = chosen[male]
    return stayed
