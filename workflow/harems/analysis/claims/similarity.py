"""What we take the paper to mean by maps that are "almost identical"."""

from typing import Any

import numpy as np
import pandas as pd

from harems.analysis.claims.base import Finding, Limits, graded
from harems.analysis.claims.missing import known
from harems.analysis.common import correlation

ALMOST_IDENTICAL = (
    "No cell of the harem fraction or Global Gini maps differs by more than {gap}. "
    "Partly: each pair of maps still correlates at {r} or more."
)
IDENTICAL_WITHIN: dict[str, Any] = {"gap": 0.05, "r": 0.9}
MEASURES_OF_FIG4 = ["harem_fraction", "global_gini"]


def largest_gaps(cells: pd.DataFrame, baseline: pd.DataFrame) -> pd.Series:
    """How far two maps are apart at most, in each measure of Fig. 4."""
    return known((cells[MEASURES_OF_FIG4] - baseline[MEASURES_OF_FIG4]).abs().max())


def almost_identical(pairs: dict[str, tuple[pd.DataFrame, pd.DataFrame]], limit: Limits) -> Finding:
    """`pairs` has a map and its baseline, under the words that say which case it is."""
    gaps, similarities, notes = [], [], []
    for case, (cells, baseline) in pairs.items():
        largest = largest_gaps(cells, baseline)
        gaps += list(largest)
        similarities += [correlation(cells[name], baseline[name]) for name in MEASURES_OF_FIG4]
        notes.append(
            f"{case}, the harem fraction differs by up to {largest['harem_fraction']:.2f} and the "
            f"Global Gini by up to {largest['global_gini']:.2f}."
        )
    verdict = graded(np.max(gaps) <= limit.gap, np.min(similarities) >= limit.r)
    return verdict, f"The maps correlate at {np.min(similarities):.3f} or more. {' '.join(notes)}"
