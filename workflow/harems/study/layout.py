"""How a study's runs are split into jobs, and the file that each job writes.

A run file's folder is named by a digest of its recipe and of the model's source. A changed
setting therefore asks for other files, and an old one cannot be mistaken for a new one,
whatever became of Snakemake's own records.
"""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from harems.errors import InputError
from harems.resources import digest, source_digest
from harems.study.catalog import POOR
from harems.study.design import Study
from harems.study.scenarios import MAIN, Population, Scenario
from harems.study.settings import scientific

MAX_JOBS = 500_000
FILES_PER_MANIFEST = 500
LABEL = re.compile(r"M(\d+)_F(\d+)_seeds?(\d+)(?:-(\d+))?")


@dataclass(frozen=True)
class Batch:
    """The runs of one simulate job."""

    populations: tuple[Population, ...]
    seeds: range

    def __len__(self) -> int:
        return len(self.populations) * len(self.seeds)

    def __iter__(self) -> Iterator[tuple[int, int, int]]:
        return (
            (males, females, seed) for males, females in self.populations for seed in self.seeds
        )


@dataclass(frozen=True)
class RunFiles:
    """A scenario's run files, in the order of its runs."""

    scenario: Scenario
    folder: str
    batch: str

    def __len__(self) -> int:
        return {"run": self.scenario.runs, "cell": len(self.scenario.populations)}.get(
            self.batch, 1
        )

    def labels(self) -> list[str]:
        populations, seeds = self.scenario.populations, self.scenario.realizations
        if self.batch == "run":
            return [f"M{m}_F{f}_seed{seed}" for m, f in populations for seed in range(seeds)]
        if self.batch == "cell":
            return [f"M{m}_F{f}_seeds0-{seeds - 1}" for m, f in populations]
        return [f"all_{digest(populations, seeds)}"]

    def paths(self) -> list[str]:
        return [f"{self.folder}/{label}.parquet" for label in self.labels()]

    def runs_in(self, label: str) -> Batch:
        if match := LABEL.fullmatch(label):
            males, females, first, last = match.groups()
            return Batch(((int(males), int(females)),), range(int(first), int(last or first) + 1))
        return Batch(self.scenario.populations, range(self.scenario.realizations))


def _folder(key: str, text: str) -> str:
    if re.search(r"[{}\x00-\x1f]", text):
        raise InputError(
            f"{key}: {text!r} has braces or control characters, which Snakemake cannot take"
        )
    path = Path(os.path.normpath(os.path.expanduser(text)))
    try:
        existing = next(part for part in (path, *path.parents) if part.exists())
    except OSError as error:
        raise InputError(f"{key}: {error.strerror}") from None
    if not existing.is_dir():
        raise InputError(f"{key}: {existing} is a file, not a folder")
    if path == Path():
        raise InputError(f"{key}: must name a folder of its own, not the working directory")
    return str(path)


def _batch_of(scenario: Scenario, batch: str) -> str:
    """Only the config's scenarios and the paper's figures follow `batch`; checks run whole."""
    in_paper = scenario.base == POOR and scenario.experiment in ("examples", "switch_penalty")
    return batch if scenario.experiment == MAIN or in_paper else "scenario"


def _group_of(scenario: Scenario) -> str:
    """A scenario's variants for one experiment are measured in one job, to spare submissions."""
    return (
        scenario.name if scenario.experiment == MAIN else f"{scenario.base}+{scenario.experiment}"
    )


class Layout:
    """Every path of a study."""

    def __init__(self, study: Study) -> None:
        settings = study.settings
        self.results = _folder("results_dir", settings["results_dir"])
        self.figures = _folder("figures_dir", settings["figures_dir"])
        self.tables = f"{self.results}/tables"
        model = source_digest("model", "storage/run_files.py")
        self.run_files = {
            s.name: RunFiles(
                s,
                f"{self.results}/runs/{s.name}/{digest(s.recipe, model)}",
                _batch_of(s, settings["batch"]),
            )
            for s in study.scenarios
        }
        self.simulate_jobs = sum(map(len, self.run_files.values()))
        if self.simulate_jobs > MAX_JOBS:
            raise InputError(
                f"batch: '{settings['batch']}' would make {self.simulate_jobs:,} jobs, past the "
                f"limit of {MAX_JOBS:,}; use batch=scenario, or batch=cell for fewer than that "
                "many cells"
            )

        self.manifests: dict[str, list[str]] = {}
        self.simulated = {name: self._fan_in(files) for name, files in self.run_files.items()}

        self.groups: dict[str, list[RunFiles]] = {}
        for files in self.run_files.values():
            self.groups.setdefault(_group_of(files.scenario), []).append(files)
        measures = source_digest("measures", "pipeline/measure.py", "storage/tables.py")
        versions = {
            group: digest([files.scenario for files in members], model, measures)
            for group, members in self.groups.items()
        }
        self._measures = [f"{self.results}/measures/{group}/{v}" for group, v in versions.items()]
        # Its name changes with any setting, which forces the fixed-name tables to be rebuilt.
        self.stamp = f"{self.results}/measures/{digest(scientific(settings), versions)}.stamp"

    def _fan_in(self, files: RunFiles) -> list[str]:
        """What a job asks for to get a scenario's runs: its one file, or manifests of its many.

        Snakemake takes time in the square of a job's inputs to start it, minutes for 50,000.
        """
        paths = files.paths()
        if len(paths) == 1:
            return paths
        parts = (
            paths[i : i + FILES_PER_MANIFEST] for i in range(0, len(paths), FILES_PER_MANIFEST)
        )
        manifests = {f"{self.results}/manifests/{digest(part)}.txt": part for part in parts}
        self.manifests |= manifests
        return list(manifests)

    def simulate_targets(self) -> list[str]:
        """Files that are up to date only if every run file exists.

        Snakemake does not miss the input of an existing manifest. Asking for one such file
        outdates the manifest, which then brings back all the others.
        """
        missing = (
            next((path for path in paths if not os.path.exists(path)), None)
            for paths in self.manifests.values()
        )
        return [*chain.from_iterable(self.simulated.values()), *filter(None, missing)]

    def measure_files(self, kinds: tuple[str, ...] = ("runs", "series", "ecdfs")) -> list[str]:
        return [f"{stem}.{kind}.parquet" for stem in self._measures for kind in kinds]

    def table(self, name: str) -> str:
        is_large = name in ("runs", "cells", "series", "ecdfs", "mean_series")
        return f"{self.tables}/{name}.{'parquet' if is_large else 'csv'}"
