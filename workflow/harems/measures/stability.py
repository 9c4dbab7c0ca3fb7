"""The distribution of harem sizes at each step, and the K-S distance between steps."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
KS_FIVE_PERCENT = 1.36


def size_counts(states: NDArray[Any]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The sizes that occur, ascending from 0, and how many males have each at each step."""
    occurs = np.bincount(states.ravel()) > 0
    occurs[0] = True
    sizes = np.flatnonzero(occurs)
    slots = (np.cumsum(occurs) - 1).take(states) + sizes.size * np.arange(len(states))[:, None]
    counts = np.bincount(slots.ravel(), minlength=sizes.size * len(states))
    return sizes, counts.reshape(len(states), sizes.size)


def ecdf(counts: NDArray[Any]) -> Floats:
    """For each step, the share of harems up to each size."""
    up_to = np.cumsum(counts, axis=1)
    return np.asarray(up_to / up_to[:, -1:])


def ks_distance(counts: NDArray[Any]) -> Floats:
    """The largest gap between the eCDFs of each step and the next."""
    curves = ecdf(counts)
    return np.asarray(np.abs(curves[1:] - curves[:-1]).max(axis=1))


def ks_critical(harems: NDArray[Any]) -> Floats:
    """D_c for each step and the next, from their numbers of harems."""
    n, m = harems[:-1], harems[1:]
    return np.asarray(KS_FIVE_PERCENT * np.sqrt((n + m) / (n * m)))
