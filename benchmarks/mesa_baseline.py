"""The default model in Mesa: one agent per female, who weighs the males with NumPy."""

import mesa
import numpy as np
from numpy.typing import NDArray

from harems import Parameters


class Female(mesa.Agent):  # type: ignore[misc]
    def __init__(self, model: "Herd") -> None:
        super().__init__(model)
        self.male: int | None = None

    def choose(self) -> None:
        herd, p, mate = self.model, self.model.p, self.male
        sizes = herd.sizes
        once_left = herd.bachelors + int(mate is not None and sizes[mate] == 1)
        offers = herd.quality / (1 + p.c * (sizes + 1)) - (
            p.H + p.beta * (once_left - herd.empty)
        ) / (sizes + 2)
        if mate is not None:
            offers -= p.eta
            offers[mate] = herd.quality[mate] / (1 + p.c * sizes[mate]) - (
                p.H + p.beta * herd.bachelors
            ) / (1 + sizes[mate])
        weights = offers - min(offers.min(), -(p.H + p.beta * once_left) / 2)
        total = weights.sum()
        self.male = herd.rng.choice(sizes.size, p=weights / total if total > 0 else None)


class Herd(mesa.Model):  # type: ignore[misc]
    def __init__(
        self, quality: NDArray[np.float64], females: int, p: Parameters, seed: int
    ) -> None:
        super().__init__(seed=seed)
        self.quality, self.p = quality, p
        self.sizes = np.zeros(quality.size, np.int64)
        Female.create_agents(self, females)

    def step(self) -> None:
        # The sizes change only after all have chosen, so the choices are simultaneous.
        self.empty = self.sizes == 0
        self.bachelors = int(self.empty.sum())
        self.agents.do("choose")
        self.sizes = np.bincount(self.agents.get("male"), minlength=self.quality.size)


def simulate(
    quality: NDArray[np.float64], females: int, steps: int, p: Parameters, seed: int
) -> NDArray[np.int64]:
    herd = Herd(quality, females, p, seed)
    states = np.empty((steps, quality.size), np.int64)
    for step in range(steps):
        herd.step()
        states[step] = herd.sizes
    return states
