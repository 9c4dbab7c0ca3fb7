"""The distribution of harem sizes at each step, and the K-S distance between steps."""

import numpy as np

from harems.compiled import compiled, jitable
from harems.measures.extremes import largest
from harems.model.step import Floats, Wholes

KS_FIVE_PERCENT = 1.36


@compiled
def size_counts(states: Wholes) -> tuple[Floats, Floats]:
    """The harem sizes that occur, ascending, and the number of harems of each size at each step."""
    # First mark each size that occurs. Then replace the mark with its column, counted from 1.
    column = np.zeros(largest(states) + 1, np.int64)
    for occurring in states.flat:
        column[occurring] = 1
    column[0] = 0
    sizes, distinct = np.empty(column.size), 0
    for size in range(column.size):
        if column[size]:
            sizes[distinct] = size
            distinct += 1
            column[size] = distinct
    # Bachelors go to a spare first column, which costs less than a test on every male.
    counts = np.zeros((len(states), distinct + 1))
    for step in range(len(states)):
        for male in range(states.shape[1]):
            counts[step, column[states[step, male]]] += 1
    return sizes[:distinct], counts[:, 1:].copy()


@compiled
def ecdf(counts: Floats) -> Floats:
    """For each step, the share of harems up to each size."""
    shares = np.empty_like(counts)
    for step in range(len(counts)):
        harems, up_to = counts[step].sum(), 0.0
        for size in range(counts.shape[1]):
            up_to += counts[step, size]
            shares[step, size] = up_to / harems
    return shares


@compiled
def ks_distance(counts: Floats) -> Floats:
    """The largest gap between the eCDFs of each step and the next."""
    shares = ecdf(counts)
    distance = np.zeros(len(counts) - 1)
    for step in range(distance.size):
        for size in range(counts.shape[1]):
            distance[step] = max(distance[step], abs(shares[step + 1, size] - shares[step, size]))
    return distance


@jitable
def ks_critical(harems: float, next_harems: float) -> float:
    """D_c for two steps, from their numbers of harems."""
    return float(KS_FIVE_PERCENT * np.sqrt((harems + next_harems) / (harems * next_harems)))
