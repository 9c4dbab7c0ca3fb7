"""The default model in plain NumPy: vectorized over males, with one multinomial per harem."""

import numpy as np
from numpy.typing import NDArray

from harems import Parameters


def simulate(
    quality: NDArray[np.float64], females: int, steps: int, p: Parameters, seed: int
) -> NDArray[np.int64]:
    generator = np.random.default_rng(seed)
    males = quality.size
    sizes = np.zeros(males, np.int64)
    states = np.empty((steps, males), np.int64)

    def draw(count: int, offers: NDArray[np.float64], bachelors: int) -> NDArray[np.int64]:
        weights = offers - min(offers.min(), -(p.H + p.beta * bachelors) / 2)
        total = weights.sum()
        return generator.multinomial(
            count, weights / total if total > 0 else np.full(males, 1 / males)
        )

    for step in range(steps):
        empty = sizes == 0
        bachelors = int(empty.sum())
        staying = quality / (1 + p.c * sizes) - (p.H + p.beta * bachelors) / (1 + sizes)
        chosen = np.zeros(males, np.int64)
        for origin in [None] if step == 0 else np.flatnonzero(sizes):
            once_left = bachelors + int(origin is not None and sizes[origin] == 1)
            offers = quality / (1 + p.c * (sizes + 1)) - (p.H + p.beta * (once_left - empty)) / (
                sizes + 2
            )
            if origin is None:
                chosen += draw(females, offers, once_left)
            else:
                offers -= p.eta
                offers[origin] = staying[origin]
                chosen += draw(sizes[origin], offers, once_left)
        states[step] = sizes = chosen
    return states
