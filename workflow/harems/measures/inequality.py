"""The Gini index, with no small-sample correction."""

import numpy as np
from numpy.typing import ArrayLike

from harems.compiled import compiled
from harems.model.checks import amounts
from harems.model.step import Floats as Floats


def gini(values: ArrayLike) -> float:
    """The Gini index: the mean absolute difference of all pairs, over twice the mean.

    Pass every male's harem size for the Global Gini, or the sizes above 0 for the Group Gini.

    Args:
        values: One or more finite numbers, none negative.

    Returns:
        0 for equal values, up to 1 - 1/n when one holds everything; NaN if all are zero.

    Raises:
        InputError: If `values` is empty, not flat, or has a negative or missing value.
    """
    ordered = np.sort(amounts("values", values, float(np.finfo(float).max)))
    # Scaling by a power of two prevents overflow, and rounds nothing.
    return gini_of_sorted(np.ldexp(ordered, -np.frexp(ordered[-1])[1]))


def gini_of_sorted(values: Floats) -> float:
    """The Gini index of ascending values, which are not checked."""
    return float(gini_of_counts(values, np.ones((1, values.size)))[0])


@compiled
def gini_of_counts(levels: Floats, counts: Floats) -> Floats:
    """The Gini index of each row of `counts`, which says how often each ascending level occurs."""
    ginis = np.empty(len(counts))
    for row in range(len(counts)):
        everyone, below = counts[row].sum(), counts[row, 0]
        differences, total = 0.0, levels[0] * below
        for level in range(1, levels.size):
            # A gap between levels is crossed by every pair with one member on either side.
            differences += (levels[level] - levels[level - 1]) * below * (everyone - below)
            below += counts[row, level]
            total += levels[level] * counts[row, level]
        ginis[row] = differences / (everyone * total)
    return ginis
