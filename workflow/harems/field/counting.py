"""What a field count holds beside the model's females, and what it misses."""

from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from harems.compiled import compiled
from harems.errors import InputError, warn

LEAST = {"young": 0, "seen": 0.01}
Sizes = NDArray[np.int64]


def checked_share(name: str, value: object, prefix: str = "") -> float:
    """The value of `young` or `seen`, if it is in range. A command's `prefix` is "--"."""
    if isinstance(value, Real) and not isinstance(value, bool) and LEAST[name] <= float(value) <= 1:
        return float(value)
    raise InputError(f"{prefix}{name} must be a number from {LEAST[name]} to 1, not {value!r}")


@compiled
def with_young(sizes: Sizes, young: int, generator: np.random.Generator) -> Sizes:
    """Each row of `sizes`, after so many of its females, chosen at random, had one young each."""
    grown = sizes.copy()
    for row in range(len(sizes)):
        females_left, young_left = sizes[row].sum(), young
        for group in range(sizes.shape[1]):
            for _ in range(sizes[row, group]):
                is_mother = generator.random() * females_left < young_left
                grown[row, group] += is_mother
                young_left -= is_mother
                females_left -= 1
    return grown


@dataclass(frozen=True)
class Counting:
    """The young per female in a census's sizes, and the share of all harems that it saw."""

    young: float = 0.0
    seen: float = 1.0

    def population(self, groups: int, counted: int) -> tuple[int, int]:
        """The females and the young behind a count. Each group has a female."""
        animals = round(counted / self.seen)
        females = max(groups, int(animals / (1 + self.young) + 0.5))
        return females, animals - females

    def warn_if_too_few(self, groups: int, counted: int) -> None:
        if counted / self.seen / (1 + self.young) + 0.5 < groups:
            warn(
                f"{groups:,} groups of {counted:,} animals cannot hold {self.young:g} young per "
                "female, so each is taken to have one female"
            )

    def observe(
        self, states: NDArray[np.int32], young: int, generator: np.random.Generator
    ) -> NDArray[np.int32]:
        """States as a census would find them. It sees at least one harem, or there is no census."""
        if young:
            states = with_young(states.astype(np.int64), young, generator).astype(np.int32)
        if self.seen == 1:
            return states
        found = np.zeros_like(states)
        while (empty := ~found.any(axis=1)).any():
            found[empty] = states[empty] * (generator.random(states[empty].shape) < self.seen)
        return found
