"""The version of each result: a fingerprint of its settings, code, libraries and inputs.

Runs and measures have theirs in their path. Tables and figures have it on a receipt.
"""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import TypeVar

from harems.declared import COLLECTED
from harems.errors import InputError, suggest
from harems.fingerprint import Code, code_of, stamp
from harems.model.batches import Batch, SobolBatch
from harems.resources import digest
from harems.storage.provenance import provenance
from harems.study.design import Study
from harems.study.extensions import described_parts, fingerprints, loaded
from harems.study.layout import Layout
from harems.study.settings import scientific

Value = TypeVar("Value")


class UnknownName(InputError):
    """The study makes nothing of that name."""


def look_up(name: str, among: Mapping[str, Value], kind: str) -> Value:
    if name not in among:
        raise UnknownName(f"this config has no {kind} {name!r}; {suggest(name, among):.300}")
    return among[name]


def refuse_other_version(asked: str, present: str, what: str) -> None:
    if asked != present:
        raise InputError(
            f"refused to make {what}: its path has the version {asked}, but the present settings, "
            f"code and libraries give {present}. If they were changed while the study ran, run it "
            "again"
        )


class Plan:
    """A study with its paths and versions. `on_disk` adds a module's prefix to a path."""

    def __init__(self, study: Study, on_disk: Callable[[str], str] = str) -> None:
        self.study, self.layout, self.on_disk = study, Layout(study), on_disk
        self._extensions = loaded(study.settings["extensions"])
        self._code_of_extensions = [extension.code for extension in self._extensions]
        self.described_parts = described_parts(study.settings["extensions"])
        hashes = fingerprints(study.settings["extensions"])
        self.provenance = provenance(scientific(study.settings), hashes)
        records = study.settings["field_data"]
        censuses = [Path(record["file"]).expanduser() for record in records if "file" in record]
        self._censuses = Code({path: stamp(path) for path in censuses})
        self.version = cache(self._version)
        self.measures_version = cache(self._measures_version)

    def has_its_extensions_loaded(self) -> bool:
        """A process holds one study's extensions. Another module of the workflow replaces them."""
        return loaded(self.study.settings["extensions"]) == self._extensions

    def code(self, stage: str) -> list[Code]:
        """All the files that a stage's results depend on: ours, the user's code, her censuses."""
        code = [code_of(stage), *self._code_of_extensions]
        return [*code, self._censuses] if stage in ("analyze", "plot") else code

    def _measures_version(self, group: str) -> str:
        names = look_up(group, self.layout.groups, "scenario")
        files = [self.layout.run_files[name] for name in names]
        return digest(
            code_of("aggregate").digest,
            [extension.fingerprint for extension in self._extensions],
            [(each.version, each.scenarios) for each in files],
        )

    def _version(self, stage: str) -> str:
        """The version of every table of the aggregate or analyze stage, or of every figure."""
        # The report links to the figures, so it changes with the way from one folder to the other.
        way_to_figures = os.path.relpath(self.layout.figures, self.layout.results)
        return digest(
            [code.digest for code in self.code(stage)],
            self.provenance,
            [self.measures_version(group) for group in self.layout.groups],
            way_to_figures if stage == "plot" else None,
        )

    def measure_files(self, kinds: Sequence[str], groups: Iterable[str]) -> list[str]:
        return [
            f"{self.layout.results}/measures/{group}/{self.measures_version(group)}.{kind}.parquet"
            for group in groups
            for kind in kinds
        ]

    def run_sources(self, groups: Iterable[str]) -> list[str]:
        """The manifests, and the single run files, that hold all the runs of these groups."""
        names = [name for group in groups for name in self.layout.groups[group]]
        return [path for name in names for path in self.layout.simulated[name]]

    def collected_files(self, folder: str) -> list[str]:
        return [*(f"{folder}/{table}.parquet" for table in COLLECTED), f"{folder}/cells.csv"]

    def batches_in(self, wildcards: Mapping[str, str]) -> Sequence[Batch | SobolBatch]:
        """The runs of the file that these wildcards of the rule simulate_runs name."""
        scenario = wildcards["scenario"]
        files = look_up(scenario, self.layout.run_files, "scenario")
        refuse_other_version(wildcards["version"], files.version, f"the runs of {scenario}")
        return files.runs_in(
            f"M{wildcards['males']}_F{wildcards['females']}_seed{wildcards['seed']}"
        )
