"""Many runs: some populations and seeds of a recipe, or the points of a Sobol design."""

from collections.abc import Iterator, Mapping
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
_SHARED_RANGES = {
    "R": (20, 500),
    "spread": (0, 1),
    "H": (5, 100),
    "beta": (0.1, 5),
    "c": (0.1, 5),
    NOISE: (0, 2**30),
}
_BY_SEX = {"males": (5, 101), "females": (5, 101)} | _SHARED_RANGES
# The abstract's own factors, over the ranges of Fig. 7.
_BY_DENSITY = {"animals": (20, 200), "male_share": (0.1, 0.9)} | _SHARED_RANGES
# The ranges of each design, and the factors whose indices it gives.
SOBOL_DESIGNS: dict[str, tuple[Mapping[str, Any], list[str]]] = {
    "by_sex": (_BY_SEX, list(_BY_SEX)),
    "by_density": (_BY_DENSITY, ["animals", "male_share", "spread", NOISE]),
}


def _work_per_step(males: float, females: float, p: Parameters) -> float:
    """Roughly the number of the tuned kernel's decisions that take as long as a step."""
    if not engine.is_tuned(p):
        return males + females * (1 + males / 4)
    if p.schedule == "sequential":
        return males + 6 * females
    return males + females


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
        per_step = sum(
            _work_per_step(*animals, self.recipe.parameters) for animals in self.populations
        )
        return round(per_step * len(self.seeds) * (self.recipe.burn_in + self.recipe.steps))


def saltelli_points(factors: int, doublings: int, generator: np.random.Generator) -> Floats:
    """Samples A and B of the unit cube, then A with each factor in turn taken from B."""
    from scipy.stats import qmc

    first, second = np.hsplit(qmc.Sobol(2 * factors, rng=generator).random_base2(doublings), 2)
    return np.stack([first, second, *(np.where(one, second, first) for one in np.eye(factors))])


@dataclass(frozen=True)
class SobolBatch:
    """A run at each point of a Saltelli design over the paper's ranges. Its seed is its number."""

    model: str
    design: str
    master_seed: int
    parameters: Parameters
    doublings: int
    burn_in: int
    steps: int

    @property
    def name(self) -> str:
        return f"{self.model}_{self.design}"

    @property
    def recipe(self) -> "SobolBatch":
        """It has the `name` and `record` of a recipe, so it serves as its own."""
        return self

    def record(self) -> dict[str, Any]:
        return asdict(self) | {"parameters": self.parameters.in_use()}

    def points(self) -> Iterator[dict[str, float]]:
        ranges, varied = SOBOL_DESIGNS[self.design]
        low, high = np.transpose(list(ranges.values()))
        unit = saltelli_points(low.size, self.doublings, generator_from(self.master_seed))
        mixed_samples = [2 + list(ranges).index(factor) for factor in varied]
        samples = unit[[0, 1, *mixed_samples]]
        for values in (low + (high - low) * samples).reshape(-1, low.size).tolist():
            point = dict(zip(ranges, values, strict=True))
            if "animals" in point:
                males = round(point["animals"] * point["male_share"])
                point |= {"males": males, "females": round(point["animals"]) - males}
            yield point | {sex: int(point[sex]) for sex in ("males", "females")}

    def parameters_at(self, point: dict[str, float]) -> Parameters:
        return replace(self.parameters, H=point["H"], beta=point["beta"], c=point["c"])

    def __len__(self) -> int:
        _, varied = SOBOL_DESIGNS[self.design]
        samples = 2 + len(varied)  # A and B, and one for each varied factor.
        return samples * int(2**self.doublings)

    def __iter__(self) -> Iterator[tuple[int, int, int]]:
        for number, point in enumerate(self.points()):
            yield int(point["males"]), int(point["females"]), number

    def runs(self) -> Iterator[Run]:
        for number, point in enumerate(self.points()):
            males, females = int(point["males"]), int(point["females"])
            seed = np.random.SeedSequence([self.master_seed, int(point[NOISE])])
            generator, single = generator_from(seed), np.zeros(males, np.int32)
            R, spread, p = point["R"], point["spread"], self.parameters_at(point)
            resources = R + spread * (R - 1) * generator.uniform(-1, 1, males)
            quality = resources * (1 - spread * generator.random(males))
            steps = self.burn_in + self.steps
            states, _ = engine.evolve(single.copy(), quality, females, steps, p, generator)
            yield Run(males, females, number, quality, single, states)

    def work(self) -> int:
        return round(
            _work_per_step(50, 50, self.parameters) * len(self) * (self.burn_in + self.steps)
        )
