"""A census's Group Gini, with a bootstrap interval."""

from dataclasses import dataclass

import numpy as np

from harems.field.census import Census
from harems.measures.inequality import gini_of_counts

INTERVAL = (0.025, 0.975)
RESAMPLES = 2000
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


def estimate(census: Census, seed: int = 0, resamples: int = RESAMPLES) -> Estimate:
    """The mean, sample SD and Gini of the sizes, with a 95% percentile bootstrap over groups."""
    sizes, skipped = np.array(census.sizes, dtype=float), census.skipped.total()
    if sizes.size < 2:
        mean, gini = (census.sizes[0], 0.0) if sizes.size else (np.nan, np.nan)
        return Estimate(sizes.size, float(mean), np.nan, gini, np.nan, np.nan, skipped)
    # Resampling the count of each distinct size costs the same for ten groups or a million.
    levels, counts = np.unique(sizes, return_counts=True)
    generator = np.random.default_rng(seed)
    block = max(1, COUNTS_PER_BLOCK // levels.size)
    replicates = []
    for done in range(0, resamples, block):
        resampled = generator.multinomial(
            sizes.size, counts / sizes.size, min(block, resamples - done)
        )
        replicates.append(gini_of_counts(levels, resampled.astype(float)))
    low, high = np.quantile(np.concatenate(replicates), INTERVAL).tolist()
    gini = float(gini_of_counts(levels, counts[None].astype(float))[0])
    return Estimate(
        sizes.size, float(sizes.mean()), float(sizes.std(ddof=1)), gini, low, high, skipped
    )
