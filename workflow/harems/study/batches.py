"""How a study's runs are split into run files, each the work of one job."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from harems.errors import InputError
from harems.model import engine
from harems.model.run import Recipe
from harems.resources import digest
from harems.study.catalog import POOR
from harems.study.scenarios import MAIN, Population, Scenario

LABEL = re.compile(r"M([1-9]\d*)_F([1-9]\d*)_seeds?(\d+)(?:-(\d+))?")


@dataclass(frozen=True)
class Batch:
    """Some runs of one scenario."""

    recipe: Recipe
    populations: tuple[Population, ...]
    seeds: range

    def __len__(self) -> int:
        return len(self.populations) * len(self.seeds)

    def __iter__(self) -> Iterator[tuple[int, int, int]]:
        return ((*population, seed) for population in self.populations for seed in self.seeds)

    def work(self) -> int:
        """Roughly the number of the tuned kernel's decisions that take as long."""
        per_pair = 0 if engine.is_tuned(self.recipe.parameters) else 0.25
        animals = sum(
            males + females * (1 + per_pair * males) for males, females in self.populations
        )
        return round(animals * len(self.seeds) * (self.recipe.burn_in + self.recipe.steps))


@dataclass(frozen=True)
class RunFiles:
    """The run files of a scenario, or the one file of a bundle, in the order of the runs."""

    scenarios: tuple[Scenario, ...]
    folder: str
    batch: str

    def __len__(self) -> int:
        first = self.scenarios[0]
        return {"run": first.runs, "cell": len(first.populations)}.get(self.batch, 1)

    @cached_property
    def _whole_label(self) -> str:
        return f"all_{digest([(s.populations, s.realizations) for s in self.scenarios])}"

    def labels(self) -> list[str]:
        populations, seeds = self.scenarios[0].populations, self.scenarios[0].realizations
        if self.batch == "run":
            return [f"M{m}_F{f}_seed{seed}" for m, f in populations for seed in range(seeds)]
        if self.batch == "cell":
            return [f"M{m}_F{f}_seeds0-{seeds - 1}" for m, f in populations]
        return [self._whole_label]

    def paths(self) -> list[str]:
        return [f"{self.folder}/{label}.parquet" for label in self.labels()]

    def all_runs(self) -> list[Batch]:
        return [Batch(s.recipe, s.populations, range(s.realizations)) for s in self.scenarios]

    def runs_in(self, label: str) -> list[Batch]:
        if label == self._whole_label:
            return self.all_runs()
        if self.scenarios[0].bundle or not (match := LABEL.fullmatch(label)):
            raise InputError(f"{self.folder}/{label}.parquet names other runs than this config's")
        males, females, first, last = match.groups()
        seeds = range(int(first), int(last or first) + 1)
        return [Batch(self.scenarios[0].recipe, ((int(males), int(females)),), seeds)]


def batch_of(scenario: Scenario, batch: str) -> str:
    """Only the config's scenarios and the paper's figures follow `batch`; checks run whole."""
    in_paper = scenario.base == POOR and scenario.experiment in ("examples", "switch_penalty")
    return batch if scenario.experiment == MAIN or in_paper else "scenario"


def group_of(scenario: Scenario) -> str:
    """A scenario's variants for one experiment are measured in one job, to spare submissions."""
    if scenario.experiment == MAIN:
        return scenario.name
    return scenario.bundle or f"{scenario.base}+{scenario.experiment}"
