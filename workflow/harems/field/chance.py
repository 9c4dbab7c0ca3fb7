"""The Gini that chance gives: the same females fall into the same groups, and none is empty."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import gammaln

from harems.errors import InputError
from harems.field.counting import Counting, with_young
from harems.field.wording.quantities import LEVEL
from harems.measures.inequality import Floats, gini, gini_of_counts
from harems.model.checks import MAX_ANIMALS
from harems.model.simulation import generator_from

MOST_DRAWS, FEWEST_DRAWS = 9_999, 199
NUMBERS_PER_CENSUS = 20_000_000  # So many random numbers take about a second.
NUMBERS_FOR_ALL_SUBSETS = 100_000_000
NUMBERS_IN_MEMORY = 1_000_000
GINI_ROUNDING = 1e-12
# A herd may be more unequal than chance or more even, at 5% for the two together.
LEVEL_PER_SIDE = LEVEL / 2
# The young per female that are assumed where a record does not state them.
YOUNG = 0.5


class Bound(float):
    """The smallest p that so many draws can show. The true one may be far smaller."""


@dataclass(frozen=True)
class Chance:
    """A census against chance. All are NaN for fewer than two groups.

    Attributes:
        gini: The Group Gini observed.
        chance_gini: Its mean when the females fall into the groups at random, leaving none empty.
        chance_p: How often that gives at least the observed Gini.
        chance_p_even: How often it gives at most that.
        chance_p_if_young: `chance_p` if the sizes held half a young per female. NaN unless the
            census is more unequal than chance and its young are not stated.
        chance_low: With `chance_high`, the range that holds 95% of chance's Ginis. The census is
            more even than chance just when `gini` is below this.
        chance_high: The census is more unequal than chance just when `gini` is above this.
    """

    gini: float
    chance_gini: float
    chance_p: float
    chance_p_even: float = np.nan
    chance_p_if_young: float = np.nan
    chance_low: float = np.nan
    chance_high: float = np.nan


@dataclass(frozen=True)
class _Sampler:
    """An exact rejection sampler.

    Attributes:
        attempt: Makes so many tries, and gives the Ginis of those that it keeps.
        numbers_per_try: How many random numbers a try takes.
        log_kept: The logarithm of the share of tries that are kept, roughly.
    """

    attempt: Callable[[np.random.Generator, int], Floats]
    numbers_per_try: int
    log_kept: float

    @property
    def log_cost(self) -> float:
        return float(np.log(self.numbers_per_try) - self.log_kept)


def poisson_rate(mean_size: float) -> float:
    """The rate of the Poisson distribution that has this mean once its zeros are left out."""
    return float(
        brentq(lambda x: x / -np.expm1(-x) - mean_size, (mean_size - 1) / 2, mean_size + 1)
    )


def _log_poisson(count: Floats | float, mean: Floats | float) -> Floats:
    return np.asarray(count * np.log(mean) - mean - gammaln(count + 1))


def _ginis(sizes: NDArray[np.int64]) -> Floats:
    groups = sizes.shape[1]
    ranks = np.arange(1.0 - groups, groups, 2)
    return np.asarray((np.sort(sizes) * ranks).sum(axis=1) / groups / sizes.sum(axis=1))


def _samplers(groups: int, females: int, young: int = 0) -> tuple[_Sampler, _Sampler]:
    """Two samplers of the same distribution, of which the caller takes the cheaper.

    The first scatters the females over the groups, and is slow if that often leaves one empty.

    The second draws how many groups have each size. Given their total, zero-truncated Poisson
    sizes fall as the females do. So the number of groups of each size is an independent Poisson
    count, given the right sums of groups and of females. These two sums fix the counts of the two
    commonest sizes, and a try is kept in proportion to the probability of those counts. Its cost
    does not grow with the number of groups.
    """
    mean = females / groups
    rate = poisson_rate(mean)
    log_filled = np.log(-np.expm1(-rate))
    mode, reach = max(1, int(rate)), int(8 * np.sqrt(rate)) + 10
    sizes = np.arange(max(1, mode - reach), mode + reach, dtype=float)
    expected = groups * np.exp(_log_poisson(sizes, rate) - log_filled)
    pair = np.flatnonzero(sizes == mode) + np.arange(2)
    log_peak = _log_poisson(np.floor(expected[pair]), expected[pair]).sum()

    def scatter(generator: np.random.Generator, tries: int) -> Floats:
        drawn = generator.multinomial(females, np.full(groups, 1 / groups), tries)
        drawn = drawn[drawn.all(axis=1)]
        return _ginis(with_young(drawn, young, generator) if young else drawn)

    def count_sizes(generator: np.random.Generator, tries: int) -> Floats:
        counts = generator.poisson(expected, (tries, sizes.size)).astype(float)
        counts[:, pair] = 0
        counts[:, pair[1]] = females - mode * groups - (counts * (sizes - mode)).sum(axis=1)
        counts[:, pair[0]] = groups - counts.sum(axis=1)
        counts = counts[(counts[:, pair] >= 0).all(axis=1)]
        log_share = _log_poisson(counts[:, pair], expected[pair]).sum(axis=1) - log_peak
        counts = counts[generator.random(len(counts)) < np.exp(log_share)]
        if not young:
            return gini_of_counts(sizes, counts)
        drawn = np.tile(sizes, len(counts)).repeat(counts.astype(int).ravel()).astype(np.int64)
        return _ginis(with_young(drawn.reshape(-1, groups), young, generator))

    # The normal approximation to hitting the total serves only to choose the cheaper sampler.
    log_total = -np.log(max(1, 2 * np.pi * females * (1 + rate - mean))) / 2
    log_none_empty = log_total + groups * log_filled - _log_poisson(females, groups * rate)
    return (
        _Sampler(scatter, 2 * groups, min(0, float(log_none_empty))),
        _Sampler(
            count_sizes, sizes.size, min(0, log_total + _log_poisson(groups, groups) - log_peak)
        ),
    )


@lru_cache(maxsize=100)
def _chance_ginis(groups: int, females: int, young: int, seed: int, budget: int) -> Floats:
    if females == groups:  # No other sizes can arise, so every draw would give this.
        return np.full(MOST_DRAWS, gini(1 + (np.arange(groups) < young)))
    sampler = min(_samplers(groups, females, young), key=lambda each: each.log_cost)
    cost = np.exp(sampler.log_cost) + (females if young else 0)
    draws = int(np.clip(budget / cost, FEWEST_DRAWS, MOST_DRAWS))
    generator, ginis = generator_from(seed), np.empty(0)
    while ginis.size < draws:
        wanted = min(draws - ginis.size, NUMBERS_IN_MEMORY / groups if young else np.inf)
        tries = min(wanted / np.exp(sampler.log_kept), NUMBERS_IN_MEMORY / sampler.numbers_per_try)
        ginis = np.append(ginis, sampler.attempt(generator, int(tries) + 1))
    return ginis[:draws]


def _p_value(is_as_extreme: NDArray[np.bool_]) -> float:
    """The census counts as one more draw, so p is never 0."""
    p_value = float((1 + is_as_extreme.sum()) / (1 + is_as_extreme.size))
    return p_value if is_as_extreme.any() else Bound(p_value)


def _placed_among(observed: float, ginis: Floats) -> Chance:
    # Equal Ginis of different sizes may differ in their last digit, and must count as ties.
    ordered = np.sort(np.where(np.abs(ginis - observed) <= GINI_ROUNDING, observed, ginis))
    # p is at most the level just when fewer than this many draws are as extreme as the census.
    tail = int(LEVEL_PER_SIDE * (1 + ginis.size))
    return Chance(
        gini=observed,
        chance_gini=float(ginis.mean()),
        chance_p=_p_value(ordered >= observed),
        chance_p_even=_p_value(ordered <= observed),
        chance_low=float(ordered[tail - 1]),
        chance_high=float(ordered[-tail]),
    )


def against_chance(
    sizes: Sequence[int], seed: int = 0, subsets: int = 1, young: float | None = None
) -> Chance:
    """Test whole sizes of at least 1. A census that is one of many `subsets` gets fewer draws."""
    if len(sizes) < 2:
        return Chance(np.nan, np.nan, np.nan)
    observed, groups, animals = gini(sizes), len(sizes), sum(sizes)
    if young and animals > MAX_ANIMALS:
        raise InputError(f"{animals:,} animals is past the limit of {MAX_ANIMALS:,} with young")

    budget = min(NUMBERS_PER_CENSUS, NUMBERS_FOR_ALL_SUBSETS // subsets)

    def with_rate(young_per_female: float) -> Chance:
        females, offspring = Counting(young_per_female).population(groups, animals)
        return _placed_among(observed, _chance_ginis(groups, females, offspring, seed, budget))

    Counting(young or 0).warn_if_too_few(groups, animals)
    found = with_rate(young or 0)
    if young is None and found.chance_p <= LEVEL_PER_SIDE and animals <= MAX_ANIMALS:
        return replace(found, chance_p_if_young=with_rate(YOUNG).chance_p)
    return found
