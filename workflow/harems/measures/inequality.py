"""The Gini index, with no small-sample correction."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from harems.model.checks import amounts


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
    if ordered[-1] == 0:
        return float("nan")
    return float(gini_of_counts(ordered / ordered[-1], np.ones(ordered.size)))


def gini_of_counts(levels: NDArray[Any], counts: NDArray[Any]) -> NDArray[np.float64]:
    """The Gini index of each row of `counts`, which says how often each ascending level occurs."""
    up_to = np.cumsum(counts, axis=-1, dtype=np.float64)
    everyone = up_to[..., -1]
    below = up_to[..., :-1]
    # Each gap between levels is crossed by every pair with one member on either side.
    differences = (np.diff(levels) * below * (everyone[..., None] - below)).sum(axis=-1)
    return np.asarray(differences / (everyone * (counts * levels).sum(axis=-1)))
