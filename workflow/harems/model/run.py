"""One realization of a scenario, with random numbers tied to its identity alone."""

import hashlib
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harems.errors import InputError
from harems.model import engine
from harems.model.checks import check_run_size
from harems.model.parameters import Parameters
from harems.model.simulation import generator_from
from harems.model.traits import Trait

Sizes = NDArray[np.int64]

INITIAL_STATES: dict[str, Callable[[int, int, np.random.Generator], Sizes]] = {
    "single": lambda males, females, _: np.zeros(males, np.int64),
    "one_harem": lambda males, females, _: np.where(np.arange(males) == 0, females, 0),
    "even": lambda males, females, _: females // males + (np.arange(males) < females % males),
    "random": lambda males, females, rng: rng.multinomial(females, np.full(males, 1 / males)),
}


@dataclass(frozen=True)
class Recipe:
    """All that a scenario's runs share. With (males, females, seed) it fixes a run."""

    name: str
    master_seed: int
    parameters: Parameters
    R: Trait
    sigma: Trait
    initial: str | tuple[int, ...]
    burn_in: int
    steps: int

    def record(self) -> dict[str, Any]:
        """All that a run can depend on, as plain values."""
        return asdict(self) | {"parameters": self.parameters.in_use()}

    def check_population(self, males: int, females: int) -> None:
        """Refuse a population that is too large, or that a list of the recipe does not fit."""
        check_run_size(males, females, self.burn_in + self.steps)
        engine.check_run_time(males, females, self.burn_in + self.steps, self.parameters)
        for name, trait in (("R", self.R), ("sigma", self.sigma)):
            if not trait.fits(males):
                raise InputError(
                    f"{name} lists {len(trait.values)} males, but the population has {males}; set "
                    f"males to {len(trait.values)}, or write a range as {{uniform: [low, high]}}"
                )
        if isinstance(self.initial, tuple) and (
            len(self.initial) != males or sum(self.initial) > females
        ):
            raise InputError(
                f"initial places {sum(self.initial)} females with {len(self.initial)} males, "
                f"which does not fit a population of {males} males and {females} females"
            )


@dataclass(frozen=True)
class Run:
    """The raw outcome: `states[t]` is each male's females after step t + 1, burn-in included.

    `stayed[t]` females kept their male in that step. Run files do not store it.
    """

    males: int
    females: int
    seed: int
    quality: NDArray[np.float64]
    initial: NDArray[np.int32]
    states: NDArray[np.int32]
    stayed: NDArray[np.int64] | None = None


def realize(recipe: Recipe, males: int, females: int, seed: int) -> Run:
    """Draw the males' qualities and simulate."""
    recipe.check_population(males, females)
    identity = f"{recipe.master_seed}/{recipe.name}/{males}/{females}/{seed}"
    generator = generator_from(int.from_bytes(hashlib.sha256(identity.encode()).digest()))
    quality = recipe.R.draw(males, generator) * recipe.sigma.draw(males, generator)
    initial = (
        INITIAL_STATES[recipe.initial](males, females, generator)
        if isinstance(recipe.initial, str)
        else np.array(recipe.initial)
    )
    steps = recipe.burn_in + recipe.steps
    states, stayed = engine.evolve(
        initial.astype(np.int32), quality, females, steps, recipe.parameters, generator
    )
    return Run(males, females, seed, quality, initial.astype(np.int32), states, stayed)
