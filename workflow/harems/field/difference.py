"""Whether two censuses differ in their Gini: Welch's interval, from the jackknife's variances."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

from harems.field.estimate import differences_in_size
from harems.field.wording.quantities import LEVEL
from harems.measures.inequality import gini

# The jackknife leaves one out, and a Gini needs two.
FEWEST_GROUPS = 3
# From here the interval holds the true difference about as often as it says: benchmarks/coverage.py
FEWEST_GROUPS_TO_TRUST = 8
ROUNDING = 1e-12


@dataclass(frozen=True)
class Difference:
    """One census's corrected Gini, minus another's.

    The difference is NaN if either has a single group. The rest are NaN if either has fewer than
    three, or if the jackknife finds no variance in both.

    Attributes:
        low: With `high`, the 95% interval of `difference`.
        p: The two-sided p of there being no difference.
    """

    difference: float
    low: float = np.nan
    high: float = np.nan
    p: float = np.nan


def corrected(plain_gini: float, groups: int) -> float:
    """A few groups look more even than the herd that they come from, by about this factor."""
    return plain_gini * groups / (groups - 1) if groups > 1 else np.nan


def _jackknife_variance(sizes: Sequence[int]) -> float:
    """Of the corrected Gini. Groups of one size leave the same Gini behind."""
    levels, counts = np.unique(np.array(sizes, dtype=float), return_counts=True)
    groups, distances = len(sizes), differences_in_size(levels, counts.astype(float))
    left_out = (counts @ distances / 2 - distances) / ((groups - 2) * (levels @ counts - levels))
    if np.ptp(left_out) < ROUNDING:
        return 0.0
    return float(counts @ (left_out - counts @ left_out / groups) ** 2) * (groups - 1) / groups


def difference_between(sizes: Sequence[int], reference: Sequence[int]) -> Difference:
    """For whole sizes of at least 1, of groups that were counted independently."""
    groups = np.array([len(sizes), len(reference)])
    if groups.min() < 2:
        return Difference(np.nan)
    difference = corrected(gini(sizes), len(sizes)) - corrected(gini(reference), len(reference))
    if groups.min() < FEWEST_GROUPS:
        return Difference(difference)
    variances = np.array([_jackknife_variance(sizes), _jackknife_variance(reference)])
    if not variances.any():
        return Difference(difference)
    error = np.sqrt(variances.sum())
    degrees_of_freedom = variances.sum() ** 2 / (variances**2 / (groups - 1)).sum()
    margin = float(stdtrit(degrees_of_freedom, 1 - LEVEL / 2) * error)
    p_value = float(2 * stdtr(degrees_of_freedom, -abs(difference) / error))
    return Difference(difference, difference - margin, difference + margin, p_value)
