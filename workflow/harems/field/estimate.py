"""A census's Group Gini, with a bootstrap interval."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from harems.field.census import Census
from harems.measures.inequality import Floats, gini_of_counts
from harems.model.simulation import generator_from

INTERVAL = (0.025, 0.975)
RESAMPLES = 2000
# From here the interval holds the true Gini about nine times in ten (benchmarks/coverage.py).
FEWEST_GROUPS_FOR_INTERVAL = 30
COUNTS_PER_BLOCK = 1_000_000


@dataclass(frozen=True)
class Estimate:
    """NaN stands for what too few groups leave undefined."""

    groups: int
    mean: float
    sd: float
    gini: float
    ci_low: float
    ci_high: float
    skipped: int


def differences_in_size(levels: Floats, counts: Floats) -> Floats:
    """For a group of each ascending size, the sum of its differences from all the groups."""
    groups, total = counts.sum(), levels @ counts
    return np.asarray(
        levels * (2 * counts.cumsum() - groups) + total - 2 * (levels * counts).cumsum()
    )


def _acceleration(levels: Floats, counts: Floats) -> float:
    """The skew of the jackknife's Ginis, each of which leaves out one group of a size."""
    groups, total = counts.sum(), levels @ counts
    distances = differences_in_size(levels, counts)
    left_out = (counts @ distances / 2 - distances) / ((groups - 1) * (total - levels))
    influence = counts @ left_out / groups - left_out
    spread = counts @ influence**2
    return float(counts @ influence**3 / (6 * spread**1.5)) if spread > 0 else 0.0


def _bca_interval(gini: float, replicates: Floats, acceleration: float) -> list[float]:
    """Plain percentiles would sit too low, since a resample is more equal than its source."""
    normal = NormalDist()
    below = (np.sum(replicates < gini) + np.sum(replicates == gini) / 2 + 0.5) / (
        replicates.size + 1
    )
    bias = normal.inv_cdf(float(below))
    scores = [bias + normal.inv_cdf(share) for share in INTERVAL]
    shares = [normal.cdf(bias + z / (1 - acceleration * z)) for z in scores]
    return list(map(float, np.quantile(replicates, shares)))


def estimate(census: Census, seed: int = 0, resamples: int = RESAMPLES) -> Estimate:
    """The mean, sample SD and Gini of the sizes, with a 95% BCa bootstrap over groups."""
    sizes, skipped = np.array(census.sizes, dtype=float), census.skipped.total()
    if sizes.size < 2:
        mean = float(sizes[0]) if sizes.size else np.nan
        return Estimate(sizes.size, mean, np.nan, np.nan, np.nan, np.nan, skipped)
    # scipy's bootstrap resamples every group. Resampling the count of each distinct size
    # costs the same for ten groups or a million.
    levels, counts = np.unique(sizes, return_counts=True)
    generator = generator_from(seed)
    block = max(1, COUNTS_PER_BLOCK // levels.size)
    replicates = []
    for done in range(0, resamples, block):
        resampled = generator.multinomial(
            sizes.size, counts / sizes.size, min(block, resamples - done)
        )
        replicates.append(gini_of_counts(levels, resampled.astype(float)))
    weights = counts.astype(float)
    gini = float(gini_of_counts(levels, weights[None])[0])
    low, high = _bca_interval(gini, np.concatenate(replicates), _acceleration(levels, weights))
    return Estimate(
        sizes.size, float(sizes.mean()), float(sizes.std(ddof=1)), gini, low, high, skipped
    )
