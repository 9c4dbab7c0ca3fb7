"""How a study's runs are split into run files, each the work of one job."""

import re
from dataclasses import dataclass
from functools import cached_property

from harems.errors import InputError
from harems.model.batches import Batch, SobolBatch
from harems.resources import digest
from harems.study.scenarios import MAIN, Scenario

LABEL = re.compile(r"M([1-9]\d*)_F([1-9]\d*)_seed(\d+)(?:-(\d+))?")


@dataclass(frozen=True)
class RunFiles:
    """The run files of a scenario, or the one file of a bundle or a Sobol design."""

    scenarios: tuple[Scenario, ...]
    batches: tuple[Batch | SobolBatch, ...]
    folder: str
    version: str
    batch: str

    def __len__(self) -> int:
        if self.batch == "scenario":
            return 1
        return self.scenarios[0].runs if self.batch == "run" else len(self.scenarios[0].populations)

    @cached_property
    def _label_of_all(self) -> str:
        return (
            f"Mall_Fall_seedall-{digest([(s.populations, s.realizations) for s in self.scenarios])}"
        )

    def labels(self) -> list[str]:
        """The names of the files, without .parquet, in the order of their runs."""
        if self.batch == "scenario":
            return [self._label_of_all]
        count = self.scenarios[0].realizations
        seeds = range(count) if self.batch == "run" else [f"0-{count - 1}"]
        return [f"M{m}_F{f}_seed{seed}" for m, f in self.scenarios[0].populations for seed in seeds]

    def paths(self) -> list[str]:
        return [f"{self.folder}/{label}.parquet" for label in self.labels()]

    def runs_in(self, label: str) -> tuple[Batch | SobolBatch, ...]:
        if label == self._label_of_all:
            return self.batches
        match = LABEL.fullmatch(label)
        is_one_scenario = bool(self.scenarios) and not self.scenarios[0].bundle
        if not match or not is_one_scenario:
            raise InputError(f"{self.folder}/{label}.parquet names other runs than this config's")
        males, females, first, last = match.groups()
        seeds = range(int(first), int(last or first) + 1)
        return (Batch(self.scenarios[0].recipe, ((int(males), int(females)),), seeds),)


def group_of(scenario: Scenario) -> str:
    """A scenario's variants for one experiment are measured in one job, to spare submissions."""
    if scenario.experiment == MAIN:
        return scenario.name
    return scenario.bundle or f"{scenario.base}+{scenario.experiment}"
