"""The Gini that chance gives: the same females fall into the same groups, and none is empty."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import gammaln

from harems.measures.inequality import Floats, gini, gini_of_counts
from harems.model.simulation import generator_from

MOST_DRAWS, FEWEST_DRAWS = 9_999, 199
# Random numbers: about a second's worth, those for all subsets, and as many as are held at once.
BUDGET, SHARED_BUDGET, BLOCK = 20_000_000, 100_000_000, 1_000_000
GINI_ROUNDING = 1e-12


@dataclass(frozen=True)
class Chance:
    """A census against chance. All are NaN for fewer than two groups.

    Attributes:
        gini: The Group Gini observed.
        chance_gini: Its mean when the females fall into the groups at random, leaving none empty.
        chance_p: How often that gives at least the observed Gini.
    """

    gini: float
    chance_gini: float
    chance_p: float


@dataclass(frozen=True)
class _Sampler:
    """An exact rejection sampler. `attempt` gives the Ginis of those tries that it keeps."""

    attempt: Callable[[np.random.Generator, int], Floats]
    numbers_per_try: int
    log_kept: float

    @property
    def log_cost(self) -> float:
        return float(np.log(self.numbers_per_try) - self.log_kept)


def _log_poisson(count: Floats | float, mean: Floats | float) -> Floats:
    return np.asarray(count * np.log(mean) - mean - gammaln(count + 1))


def _samplers(groups: int, females: int) -> tuple[_Sampler, _Sampler]:
    """One scatters the females, and stalls if groups are often empty. One draws counts of sizes.

    Given their total, zero-truncated Poisson sizes fall as the females do. So the number of groups
    of each size is an independent Poisson count, given the right sums of groups and of females.
    These two sums fix the counts of the two commonest sizes, and a try is kept in proportion to
    the probability of those counts. Its cost does not grow with the number of groups.
    """
    mean = females / groups
    rate = brentq(lambda x: x / -np.expm1(-x) - mean, (mean - 1) / 2, mean + 1)
    log_filled = np.log(-np.expm1(-rate))
    mode, reach = max(1, int(rate)), int(8 * np.sqrt(rate)) + 10
    sizes = np.arange(max(1, mode - reach), mode + reach, dtype=float)
    expected = groups * np.exp(_log_poisson(sizes, rate) - log_filled)
    pair = np.flatnonzero(sizes == mode) + np.arange(2)
    log_peak = _log_poisson(np.floor(expected[pair]), expected[pair]).sum()

    def scatter(generator: np.random.Generator, tries: int) -> Floats:
        drawn = generator.multinomial(females, np.full(groups, 1 / groups), tries)
        ordered = np.sort(drawn[drawn.all(axis=1)])
        ranks = np.arange(1.0 - groups, groups, 2)
        return np.asarray((ordered * ranks).sum(axis=1) / groups / females)

    def count(generator: np.random.Generator, tries: int) -> Floats:
        counts = generator.poisson(expected, (tries, sizes.size)).astype(float)
        counts[:, pair] = 0
        counts[:, pair[1]] = females - mode * groups - (counts * (sizes - mode)).sum(axis=1)
        counts[:, pair[0]] = groups - counts.sum(axis=1)
        counts = counts[(counts[:, pair] >= 0).all(axis=1)]
        log_share = _log_poisson(counts[:, pair], expected[pair]).sum(axis=1) - log_peak
        return gini_of_counts(sizes, counts[generator.random(len(counts)) < np.exp(log_share)])

    # The normal approximation to hitting the total serves only to choose the cheaper sampler.
    log_total = -np.log(max(1, 2 * np.pi * females * (1 + rate - mean))) / 2
    log_none_empty = log_total + groups * log_filled - _log_poisson(females, groups * rate)
    return (
        _Sampler(scatter, 2 * groups, min(0, float(log_none_empty))),
        _Sampler(count, sizes.size, min(0, log_total + _log_poisson(groups, groups) - log_peak)),
    )


@lru_cache(maxsize=100)
def _chance_ginis(groups: int, females: int, seed: int, budget: int) -> Floats:
    if females == groups:
        return np.zeros(1)
    sampler = min(_samplers(groups, females), key=lambda each: each.log_cost)
    draws = int(np.clip(budget / np.exp(sampler.log_cost), FEWEST_DRAWS, MOST_DRAWS))
    generator, ginis = generator_from(seed), np.empty(0)
    while ginis.size < draws:
        tries = min(
            (draws - ginis.size) / np.exp(sampler.log_kept), BLOCK / sampler.numbers_per_try
        )
        ginis = np.append(ginis, sampler.attempt(generator, int(tries) + 1))
    return ginis[:draws]


def against_chance(sizes: Sequence[int], seed: int = 0, subsets: int = 1) -> Chance:
    """For whole sizes of at least 1. The census counts as one of the draws, so p is never 0.

    If it is one of many `subsets`, it gets fewer draws.
    """
    if len(sizes) < 2:
        return Chance(np.nan, np.nan, np.nan)
    budget = min(BUDGET, SHARED_BUDGET // subsets)
    observed, ginis = gini(sizes), _chance_ginis(len(sizes), sum(sizes), seed, budget)
    as_unequal = np.sum(ginis >= observed - GINI_ROUNDING)
    return Chance(observed, float(ginis.mean()), float((1 + as_unequal) / (1 + ginis.size)))
