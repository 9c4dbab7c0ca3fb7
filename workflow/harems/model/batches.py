"""Many runs: some populations and seeds of a recipe, or the points of a Sobol design."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from harems.model import engine
from harems.model.parameters import Parameters
from harems.model.run import Recipe, Run, realize
from harems.model.simulation import generator_from
from harems.model.step import Floats

NOISE = "noise"
# A spread of 0 is the paper's homogeneous system, and 1 its heterogeneous one. The random numbers
# are a factor too, or their share of the variance would pass for interactions.
SOBOL_RANGES = {
    "males": (5, 101),
    "females": (5, 101),
    "R": (20, 500),
    "spread": (0, 1),
    "H": (5, 100),
    "beta": (0.1, 5),
    "c": (0.1, 5),
    NOISE: (0, 2**30),
}


def _work(males: float, females: float, p: Parameters) -> float:
    """Roughly the number of the tuned kernel's decisions that take as long as a step."""
    if not engine.is_tuned(p):
        return males + females * (1 + males / 4)
    return males + females * (1 if p.schedule == "simultaneous" else 6)


@dataclass(frozen=True)
class Batch:
    """Some runs of one scenario."""

    recipe: Recipe
    populations: tuple[tuple[int, int], ...]
    seeds: range

    def __len__(self) -> int:
        return len(self.populations) * len(self.seeds)

    def __iter__(self) -> Iterator[tuple[int, int, int]]:
        return ((*population, seed) for population in self.populations for seed in self.seeds)

    def runs(self) -> Iterator[Run]:
        return (realize(self.recipe, *identity) for identity in self)

    def work(self) -> int:
        per_step = sum(_work(*animals, self.recipe.parameters) for animals in self.populations)
        return round(per_step * len(self.seeds) * (self.recipe.burn_in + self.recipe.steps))


def saltelli_points(factors: int, doublings: int, generator: np.random.Generator) -> Floats:
    """Samples A and B of the unit cube, then A with each factor in turn taken from B."""
    from scipy.stats import qmc

    first, second = np.hsplit(qmc.Sobol(2 * factors, rng=generator).random_base2(doublings), 2)
    return np.stack([first, second, *(np.where(one, second, first) for one in np.eye(factors))])


@dataclass(frozen=True)
class SobolBatch:
    """A run at each point of a Saltelli design over the paper's ranges. Its seed is its number."""

    name: str
    master_seed: int
    parameters: Parameters
    doublings: int
    burn_in: int
    steps: int

    @property
    def recipe(self) -> "SobolBatch":
        return self

    def record(self) -> dict[str, Any]:
        return asdict(self) | {"parameters": self.parameters.in_use()}

    def points(self) -> Iterator[tuple[dict[str, float], Parameters]]:
        low, high = np.transpose(list(SOBOL_RANGES.values()))
        unit = saltelli_points(low.size, self.doublings, generator_from(self.master_seed))
        for values in (low + (high - low) * unit).reshape(-1, low.size).tolist():
            point = dict(zip(SOBOL_RANGES, values, strict=True))
            yield point, replace(self.parameters, H=point["H"], beta=point["beta"], c=point["c"])

    def __len__(self) -> int:
        return (len(SOBOL_RANGES) + 2) << self.doublings

    def __iter__(self) -> Iterator[tuple[int, int, int]]:
        points = enumerate(self.points())
        return ((int(point["males"]), int(point["females"]), at) for at, (point, _) in points)

    def runs(self) -> Iterator[Run]:
        for number, (point, p) in enumerate(self.points()):
            males, females = int(point["males"]), int(point["females"])
            generator = generator_from(
                np.random.SeedSequence([self.master_seed, int(point[NOISE])])
            )
            R, spread, single = point["R"], point["spread"], np.zeros(males, np.int32)
            resources = R + spread * (R - 1) * generator.uniform(-1, 1, males)
            quality = resources * (1 - spread * generator.random(males))
            steps = self.burn_in + self.steps
            states, _ = engine.evolve(single.copy(), quality, females, steps, p, generator)
            yield Run(males, females, number, quality, single, states)

    def work(self) -> int:
        males, females = (sum(SOBOL_RANGES[sex]) / 2 for sex in ("males", "females"))
        per_step = _work(males, females, self.parameters)
        return round(per_step * len(self) * (self.burn_in + self.steps))
