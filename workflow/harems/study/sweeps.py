"""A study's sweeps: which scenario has which values, and which pairs differ in one of them."""

import math
from dataclasses import dataclass
from itertools import product
from typing import Any

from harems.model.traits import Trait
from harems.study.design import Study
from harems.study.scenarios import MAIN, SEXES, Population

# One value of a swept key. R and sigma are text, as in the tables.
Level = float | str | Population
MOST_CONTRASTS_SHOWN = 16


@dataclass(frozen=True)
class Contrast:
    """`scenario` has a later value of `parameter`, and `reference` the first one listed."""

    scenario: str
    reference: str
    parameter: str


@dataclass(frozen=True)
class Sweep:
    """One of the config's scenarios that has a `sweep`.

    Attributes:
        levels: Each swept key's values, in the config's order.
        members: Each of its scenarios, by name, with its value of every swept key.
    """

    base: str
    levels: dict[str, list[Level]]
    members: dict[str, dict[str, Level]]

    @property
    def unswept_sexes(self) -> list[str]:
        """The columns that tell apart the populations within one of its scenarios."""
        return [sex for sex in SEXES if not self.levels.keys() & {sex, "populations"}]

    def contrasts(self) -> list[Contrast]:
        """Every later value of every key against its first, with the other keys held the same."""
        name_of = {tuple(values.values()): name for name, values in self.members.items()}
        return [
            Contrast(name_of[tuple((values | {key: level}).values())], reference, key)
            for key, (first, *later) in self.levels.items()
            for reference, values in self.members.items()
            if values[key] == first
            for level in later
        ]

    def contrasts_shown(self) -> list[Contrast]:
        """As many as a page or a figure has room for. They are never picked by their outcome.

        If there are too many, only those against the sweep's first scenario are kept. If those are
        still too many, each key keeps evenly spaced values, counted back from its last.
        """
        contrasts = self.contrasts()
        if len(contrasts) > MOST_CONTRASTS_SHOWN:
            contrasts = [each for each in contrasts if each.reference == next(iter(self.members))]
        if len(contrasts) <= MOST_CONTRASTS_SHOWN:
            return contrasts
        room = max(1, MOST_CONTRASTS_SHOWN // len(self.levels))
        shown = []
        for key in self.levels:
            of_key = [each for each in contrasts if each.parameter == key]
            step = max(1, math.ceil(len(of_key) / room))
            shown += of_key[::-step][::-1]
        return shown

    def from_first_to_last(self, contrast: Contrast) -> bool:
        """Whether it takes its key to the last value listed, with all others at their first."""
        is_last = self.change(contrast)[1] == self.levels[contrast.parameter][-1]
        return is_last and contrast.reference == next(iter(self.members))

    def change(self, contrast: Contrast) -> tuple[Level, Level]:
        """The values that its key goes from and to."""
        key = contrast.parameter
        return self.members[contrast.reference][key], self.members[contrast.scenario][key]

    def held(self, contrast: Contrast) -> dict[str, Level]:
        """The values of the sweep's other keys."""
        values = self.members[contrast.scenario]
        return {key: value for key, value in values.items() if key != contrast.parameter}


def level_text(level: object) -> str:
    if isinstance(level, tuple):
        return str(list(level))
    return level if isinstance(level, str) else f"{level:.12g}"


def _level(key: str, value: Any) -> Any:
    if key == "populations":
        return tuple(value)
    return str(Trait.parse(key, value)) if key in ("R", "sigma") else value


def sweeps_of(study: Study) -> dict[str, Sweep]:
    """By name. The values are the config's, since a cell lacks any key that it does not read."""
    sweeps = {}
    for base, scenario in study.settings["scenarios"].items():
        if "sweep" in scenario:
            levels = {key: [_level(key, x) for x in xs] for key, xs in scenario["sweep"].items()}
            combinations = (dict(zip(levels, x, strict=True)) for x in product(*levels.values()))
            names = (member.name for member in study.select(MAIN, base))
            sweeps[base] = Sweep(base, levels, dict(zip(names, combinations, strict=True)))
    return sweeps
