"""Spearman's ρ with average ranks. scipy's costs many times a simulation, so this is compiled."""

import numpy as np
from numpy.typing import NDArray

from harems.compiled import compiled

Floats = NDArray[np.float64]


@compiled
def _ranks_in_order(values: Floats, order: NDArray[np.intp], tolerance: float) -> Floats:
    ranks = np.empty(values.size)
    start = 0
    for end in range(1, values.size + 1):
        if end == values.size or values[order[end]] - values[order[end - 1]] > tolerance:
            for tied in range(start, end):
                ranks[order[tied]] = (start + end - values.size) / 2
            start = end
    return ranks


def centred_ranks(values: Floats, tolerance: float = 0.0) -> Floats:
    """Average ranks less their mean. Values within `tolerance` of each other are tied."""
    return _ranks_in_order(values, np.argsort(values), tolerance)


@compiled
def centred_ranks_of_levels(levels: NDArray[np.int64]) -> Floats:
    """The same for small whole numbers, by counting instead of sorting."""
    counts = np.bincount(levels)
    ranks: Floats = np.cumsum(counts) - (counts + levels.size) / 2
    return ranks[levels]


@compiled
def rank_correlation(first: Floats, second: Floats) -> float:
    """Spearman's ρ from two sets of centred ranks; NaN if either is constant."""
    product = first_squares = second_squares = 0.0
    for pair in range(first.size):
        product += first[pair] * second[pair]
        first_squares += first[pair] ** 2
        second_squares += second[pair] ** 2
    if first_squares == 0 or second_squares == 0:
        return np.nan
    return float(product / np.sqrt(first_squares * second_squares))
