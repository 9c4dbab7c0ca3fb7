"""How territories (R) and males (sigma) vary: constant, drawn from a distribution, or listed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from harems.errors import InputError, suggest
from harems.model.checks import amount, amounts
from harems.model.step import Floats


def _truncated_normal(generator: np.random.Generator, mean: float, sd: float, males: int) -> Floats:
    values = generator.normal(mean, sd, males)
    while (negative := values < 0).any():
        values[negative] = generator.normal(mean, sd, negative.sum())
    return values


def _lognormal(generator: np.random.Generator, mean: float, sd: float, males: int) -> Floats:
    log_variance = np.log1p((sd / mean) ** 2)
    return generator.lognormal(np.log(mean) - log_variance / 2, np.sqrt(log_variance), males)


DISTRIBUTIONS: dict[str, Callable[[np.random.Generator, float, float, int], Floats]] = {
    "uniform": np.random.Generator.uniform,
    "normal": _truncated_normal,
    "lognormal": _lognormal,
    "gamma": np.random.Generator.gamma,
    "beta": np.random.Generator.beta,
}


@dataclass(frozen=True)
class Trait:
    """R or sigma. `kind` is "constant", "listed" or the name of a distribution."""

    kind: str
    values: tuple[float, ...]

    @classmethod
    def parse(cls, name: str, setting: Any) -> "Trait":
        """Read a number, a list with one number per male, or {distribution: [a, b]}."""
        if isinstance(setting, list | tuple):
            return cls("listed", tuple(amounts(name, setting).tolist()))
        if not isinstance(setting, Mapping):
            return cls("constant", (amount(name, setting),))
        if len(setting) != 1:
            raise InputError(f"{name} must name one distribution, such as {{uniform: [1, 39]}}")
        ((kind, arguments),) = setting.items()
        if kind not in DISTRIBUTIONS:
            raise InputError(
                f"{name}: unknown distribution {kind!r}; {suggest(kind, DISTRIBUTIONS)}"
            )
        if not isinstance(arguments, list | tuple) or len(arguments) != 2:
            raise InputError(f"{name}.{kind} takes two numbers, not {arguments!r}")
        first, second = (amount(f"{name}.{kind}", value) for value in arguments)
        if kind == "uniform" and first > second:
            raise InputError(
                f"{name}.uniform: the bounds are reversed, {first:g} is above {second:g}"
            )
        if kind == "lognormal" and first == 0:
            raise InputError(f"{name}.lognormal: the mean must be above 0")
        if kind in ("gamma", "beta") and min(first, second) == 0:
            raise InputError(f"{name}.{kind}: both numbers must be above 0")
        return cls(kind, (first, second))

    def fits(self, males: int) -> bool:
        return self.kind != "listed" or len(self.values) == males

    def draw(self, males: int, generator: np.random.Generator) -> Floats:
        if self.kind == "constant":
            return np.full(males, self.values[0])
        if self.kind == "listed":
            return np.array(self.values)
        return DISTRIBUTIONS[self.kind](generator, self.values[0], self.values[1], males)

    def __str__(self) -> str:
        numbers = ", ".join(f"{value:.12g}" for value in self.values)
        if self.kind == "constant":
            return numbers
        if self.kind == "listed":
            return f"[{numbers}]"
        if self.kind == "uniform":
            return f"U({numbers})"
        return f"{self.kind}({numbers})"
