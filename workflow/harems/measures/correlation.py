"""Correlations, compiled, since scipy's cost many times a simulation."""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from harems.compiled import compiled, jitable
from harems.measures.extremes import largest
from harems.model.step import Floats, Wholes

ALPHA = 0.05


@jitable
def centred_ranks(ascending: Floats, counts: Floats, tolerance: float) -> Floats:
    """Average ranks less their mean, where each value occurs `counts` times.

    Values within `tolerance` of each other are tied.
    """
    ranks = np.empty(ascending.size)
    start, below, tied, everyone = 0, 0.0, 0.0, counts.sum()
    for end in range(1, ascending.size + 1):
        tied += counts[end - 1]
        if end == ascending.size or ascending[end] - ascending[end - 1] > tolerance:
            for place in range(start, end):
                ranks[place] = below + (tied - everyone) / 2
            start, below, tied = end, below + tied, 0.0
    return ranks


@jitable
def centred_ranks_of_levels(levels: NDArray[np.int64], counts: Floats) -> Floats:
    """Centred ranks of small whole numbers in any order, found by counting instead of sorting."""
    totals, ranks = np.zeros(largest(levels) + 1), np.empty(levels.size)
    for index in range(levels.size):
        totals[levels[index]] += counts[index]
    below, everyone = 0.0, totals.sum()
    for level in range(totals.size):
        totals[level], below = below + (totals[level] - everyone) / 2, below + totals[level]
    for index in range(levels.size):
        ranks[index] = totals[levels[index]]
    return ranks


@jitable
def rank_correlation(first: Floats, second: Floats, counts: Floats) -> float:
    """Spearman's ρ from two sets of centred ranks; NaN if either is constant."""
    product = first_squares = second_squares = 0.0
    for pair in range(first.size):
        product += counts[pair] * first[pair] * second[pair]
        first_squares += counts[pair] * first[pair] ** 2
        second_squares += counts[pair] * second[pair] ** 2
    if first_squares == 0 or second_squares == 0:
        return np.nan
    return float(product / np.sqrt(first_squares * second_squares))


@cache
def _critical_rho(pairs: float) -> float:
    from scipy.special import stdtrit

    t = stdtrit(pairs - 2, 1 - ALPHA / 2)
    return float(t / np.sqrt(pairs - 2 + t * t))


def significant(rho: float, pairs: float) -> float:
    """1 if Spearman's test, in its usual t form, rejects ρ = 0; else 0, or NaN if it cannot say."""
    if pairs < 3 or math.isnan(rho):
        return np.nan
    return float(abs(rho) > _critical_rho(pairs))


@compiled
def autocorrelation(states: Wholes) -> float:
    """The lag-1 autocorrelation of harem size about each male's own mean, pooled over the males."""
    steps, males = states.shape
    means, products, squares = np.zeros(males), np.zeros(males), np.zeros(males)
    for step in range(steps):
        for male in range(males):
            means[male] += states[step, male]
    for male in range(males):
        means[male] /= steps
        squares[male] = (states[0, male] - means[male]) ** 2
    for step in range(1, steps):
        for male in range(males):
            now = states[step, male] - means[male]
            products[male] += now * (states[step - 1, male] - means[male])
            squares[male] += now * now
    return float(products.sum() / squares.sum()) if squares.sum() > 0 else np.nan
