"""The tuned step: an optimisation of step.py, which is the model and the file to read.

It draws from the same distribution in about M + F operations, where the plain step takes M × F.
That works only for simultaneous choice, Eq. 2 and the four rules. If an edit changes what those do,
agreement.py notices, and the plain step runs instead.

In the inner loops a comparison is sometimes used as 0 or 1, in place of an `if` whose outcome the
processor could not predict.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from harems.compiled import compiled, inlined, jitable
from harems.model import step as plain
from harems.model.step import ROUNDING, SINGLE, Floats, Wholes, eq2

Indices = NDArray[np.uint32]
Pair = tuple[float, float]

SOLITARY, PRINTED, WORST_MALE, RANDOM = range(4)
CHOICE_RULES = {
    "solitary": SOLITARY,
    "printed": PRINTED,
    "worst_male": WORST_MALE,
    "random": RANDOM,
}
BUCKETS_PER_MALE = 2
SPARE_BUCKETS = 3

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
    if rule == PRINTED:
        return plain.printed(view, p)
    return plain.worst_male(view, p)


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
    # One step forward is usually enough, and unlike the loop it costs no mispredicted branch.
    male = uint32(male + uint32(cumulative[row, uint32(male + 1)] <= point))
    while cumulative[row, uint32(male + 1)] <= point:
        male = uint32(male + 1)
    return male


@jitable
def _draw_by_plain_rule(
    sizes: Wholes,
    quality: Floats,
    origin: int,
    p: Any,
    rule: int,
    uniforms: Floats,
    chosen: Wholes,
) -> int:
    """Add to `chosen` the choices of females who share an origin. Returns how many stay."""
    cumulative = np.zeros((1, sizes.size + 1))
    guide = np.empty((1, BUCKETS_PER_MALE * sizes.size + SPARE_BUCKETS), np.uint32)
    view = plain.survey(sizes, quality, origin, eq2, p)
    plain_weights = plain.checked(_plain_rule(view, rule, p), sizes.size)
    for male in range(sizes.size):
        cumulative[0, male + 1] = plain_weights[male] + cumulative[0, male]
    total = cumulative[0, -1]
    cumulative[0, -1] = np.inf  # This ends every search at the last male.
    scale = _build_guide(cumulative, guide, 0, total)
    stay = 0
    for uniform in uniforms:
        male = _look_up(uniform * total, scale, 0, cumulative, guide)
        chosen[male] += 1
        stay += male == origin
    return stay


@inlined
def _fill_offers(
    sizes: Wholes, quality: Floats, bachelors: int, p: Any, staying: Floats, offers: Floats
) -> None:
    """Fill in each male's offer to his own females (`staying`) and to other females (`offers`).

    Row 1 of `offers` is for a female whose leaving makes a bachelor, and row 0 for the rest.
    """
    for male in range(sizes.size):
        q, n = quality[male], float(sizes[male])
        once_joined = bachelors - 1.0 if n == 0 else float(bachelors)
        staying[male] = eq2(q, n, float(bachelors), p)
        offers[0, male] = eq2(q, n + 1.0, once_joined, p) - p.eta
        offers[1, male] = eq2(q, n + 1.0, once_joined + 1.0, p) - p.eta


@inlined
def _payoffs_alone(bachelors: int, p: Any) -> Pair:
    """The payoff of living alone, for the females of each row of offers."""
    return (
        eq2(0.0, 1.0, float(bachelors), p) - p.eta_alone,
        eq2(0.0, 1.0, bachelors + 1.0, p) - p.eta_alone,
    )


def weights(sizes: Wholes, quality: Floats, origin: int, p: Any, rule: int) -> Floats:
    """The weights by which `advance` draws for one female, spelled out for agreement.py."""
    if origin == SINGLE:
        p = p._replace(eta=0.0, eta_alone=0.0)
    staying, offers = np.empty(sizes.size), np.empty((2, sizes.size))
    bachelors = plain.count_bachelors(sizes)
    row = int(origin != SINGLE and sizes[origin] == 1)
    _fill_offers(sizes, quality, bachelors, p, staying, offers)
    seen = np.where(np.arange(sizes.size) == origin, staying, offers[row])
    shifted: Floats = seen + shift(rule, seen.min(), _payoffs_alone(bachelors, p)[row])
    if rule == RANDOM or shifted.sum() <= _zero_weight(quality, p):
        return np.ones(sizes.size)
    return shifted


@inlined
def _two_lowest(offers: Floats) -> tuple[Pair, Pair]:
    """The lowest offer of each row, and the one after it."""
    lowest_0 = lowest_1 = next_0 = next_1 = np.inf
    for male in range(offers.shape[1]):
        next_0 = min(next_0, max(lowest_0, offers[0, male]))
        lowest_0 = min(lowest_0, offers[0, male])
        next_1 = min(next_1, max(lowest_1, offers[1, male]))
        lowest_1 = min(lowest_1, offers[1, male])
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
def _pick(pair: Pair, second: bool) -> float:
    """pair[second], in a form that the compiler can vectorize."""
    return pair[1] if second else pair[0]


@inlined
def _mark_harem_ends(sizes: Wholes, harems_ended: Indices) -> int:
    """Line the females up by male, and count the harems that end just before each of them.

    A running sum of these counts is each female's male, and one flat loop over the females runs
    much faster than a loop over each harem. Returns the number of females who have a male.
    """
    harems_ended[:] = 0
    paired = 0
    for male in range(sizes.size):
        paired += sizes[male]
        harems_ended[uint32(paired)] += 1
    return paired


@compiled
def advance_at_random(sizes: Wholes, uniforms: Floats, states: Wholes) -> NDArray[np.int64]:
    """`advance` for the rule "random". It needs no offers, and so is quick to compile."""
    males, females = sizes.size, uniforms.shape[1]
    chosen, harems_ended = np.empty(males, np.int32), np.empty(females + 1, np.uint32)
    stayed = np.zeros(len(uniforms), np.int64)
    for step in range(len(uniforms)):
        chosen[:] = 0
        _mark_harem_ends(sizes, harems_ended)
        mate = uint32(0)
        for female in range(females):
            mate = uint32(mate + harems_ended[female])
            other = uint32(uniforms[step, female] * males)
            chosen[other] += 1
            stayed[step] += other == mate
        for male in range(males):
            states[step, male] = sizes[male] = chosen[male]
    return stayed


@compiled
def advance(
    sizes: Wholes, quality: Floats, uniforms: Floats, p: Any, rule: int, states: Wholes
) -> NDArray[np.int64]:
    """Take a step from `sizes` for each row of `uniforms` (one per female), into `states`.

    Returns the number of females who keep their male at each step.

    Females see one of two rows of offers, by whether they are their male's only one, and each row
    gets one table per step. A female's weights are then, laid end to end: that table without her
    own male; an equal extra for each other male, if her shift exceeds the table's base; and her
    own male's. Only singles and the harem of the one worst offer may need a table of their own.
    """
    if not SOLITARY <= rule <= WORST_MALE:
        raise ValueError("the tuned kernel does not know this rule")
    males, females = quality.size, uniforms.shape[1]
    zero_weight = _zero_weight(quality, p)
    staying, offers = np.empty(males), np.empty((2, males))
    cumulative, scale = np.full((2, males + 1), np.inf), np.empty(2)
    guide = np.empty((2, BUCKETS_PER_MALE * males + SPARE_BUCKETS), np.uint32)
    # For the females of each male: his own weight in the table, the weight of the rest of the
    # table, their extra weight for each other male, and the sum of all their weights.
    own_stretch, in_table, extra = np.empty(males), np.empty(males), np.empty(males)
    total_weight, chosen = np.empty(males), np.empty(males, np.int32)
    harems_ended = np.empty(females + 1, np.uint32)
    worst_harems, stayed = np.empty(2, np.int64), np.zeros(len(uniforms), np.int64)

    for step in range(uniforms.shape[0]):
        chosen[:] = 0
        worst_harems[:] = SINGLE
        paired = _mark_harem_ends(sizes, harems_ended)
        bachelors = plain.count_bachelors(sizes)
        _fill_offers(sizes, quality, bachelors, p, staying, offers)
        lowest, runner_up = _two_lowest(offers)
        alone = _payoffs_alone(bachelors, p)
        # Any base from -lowest up to the females' shifts is right, and the highest is fastest.
        base = -lowest[0], -lowest[1]
        if rule == SOLITARY:
            base = shift(rule, lowest[0], alone[0]), shift(rule, lowest[1], alone[1])
        total = _accumulate(offers, base, cumulative)
        for row in range(2):
            scale[row] = _build_guide(cumulative, guide, row, total[row])

        for male in range(males):
            has_one_female = sizes[male] == 1
            offer = _pick((offers[0, male], offers[1, male]), has_one_female)
            worst = _pick(lowest, has_one_female)
            worst_other = _pick((worst, _pick(runner_up, has_one_female)), offer == worst)
            added = shift(rule, min(worst_other, staying[male]), _pick(alone, has_one_female))
            its_stretch, its_extra = (
                offer + _pick(base, has_one_female),
                added - _pick(base, has_one_female),
            )
            others = _pick(total, has_one_female) - its_stretch
            weight = others + its_extra * (males - 1) + (staying[male] + added)
            own_stretch[male], extra[male], total_weight[male] = its_stretch, its_extra, weight
            in_table[male] = others if (its_extra >= 0) & (weight > zero_weight) else -np.inf

        mate = uint32(0)
        for female in range(paired):
            mate = uint32(mate + harems_ended[female])
            row, point = uint32(sizes[mate] == 1), uniforms[step, female] * total_weight[mate]
            if point < in_table[mate]:
                point += own_stretch[mate] * (point >= cumulative[row, mate])
                chosen[_look_up(point, scale[row], row, cumulative, guide)] += 1
            elif extra[mate] < 0:
                worst_harems[row] = mate
            elif total_weight[mate] <= zero_weight:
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
                harem_uniforms = uniforms[step, first : first + sizes[origin]]
                stayed[step] += _draw_by_plain_rule(
                    sizes, quality, origin, p, rule, harem_uniforms, chosen
                )
        if paired < females:
            _draw_by_plain_rule(sizes, quality, SINGLE, p, rule, uniforms[step, paired:], chosen)
        for male in range(males):
            states[step, male] = sizes[male] = chosen[male]
    return stayed
