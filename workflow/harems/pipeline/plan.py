"""The job behind each file, and the fingerprint that names it.

Libraries that are slow to import are imported by the method that needs them, since every cluster
job makes a Plan.
"""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from harems.errors import InputError, suggest
from harems.fingerprint import Code
from harems.pipeline.simulate import simulate_batches, write_manifest
from harems.storage.provenance import provenance
from harems.study.design import Study
from harems.study.extensions import own_measures
from harems.study.layout import Layout
from harems.study.settings import scientific

MEASURED = ("runs", "series", "ecdfs")
COLLECTED = (
    *("runs.parquet", "cells.parquet", "series.parquet", "ecdfs.parquet"),
    *("cells.csv", "provenance.json"),
)
RECORD = "study.json"  # The figures' copy of provenance.json.
# About 30 ms of simulation. Below it, handing a job to a worker gains nothing.
LIGHT_WORK = 1_000_000
code_of = cache(Code)


@dataclass(frozen=True)
class Job:
    """Calls function(inputs, outputs, *arguments), on the paths as Snakemake gives them."""

    function: Callable[..., None]
    arguments: tuple[Any, ...]
    inputs: Mapping[str, Any]
    code: Code
    fingerprint: str
    work: int = LIGHT_WORK + 1

    @property
    def is_light(self) -> bool:
        return self.work <= LIGHT_WORK

    def named(self, fingerprint: str, what: str) -> "Job":
        """The job, if it makes what a path with this fingerprint says."""
        if fingerprint != self.fingerprint:
            raise InputError(
                f"refused to make {what}: its path has the fingerprint {fingerprint}, but the "
                f"present settings, code and libraries give {self.fingerprint}. If they were "
                "changed while the study ran, run it again"
            )
        return self


def known(name: str, among: Mapping[str, Any], kind: str) -> Any:
    if name not in among:
        raise InputError(f"this config has no {kind} {name!r}; {suggest(name, among):.300}")
    return among[name]


class Plan:
    """The simulate and aggregate stages. Products has the rest."""

    def __init__(self, study: Study, on_disk: Callable[[str], str] = str) -> None:
        self.study, self.layout, self.on_disk = study, Layout(study), on_disk
        self.own_measures = own_measures(study.settings["extensions"])
        self.measure = cache(self._measure)

    def simulate(self, name: str, label: str) -> Job:
        files = known(name, self.layout.run_files, "scenario")
        batches = files.runs_in(label)
        work = sum(batch.work() for batch in batches)
        return Job(
            simulate_batches, (batches,), {}, self.layout.code[name], files.folder[-12:], work
        )

    def manifest(self, part: str) -> Job:
        paths = known(f"{self.layout.results}/manifests/{part}.txt", self.layout.manifests, "list")
        return Job(write_manifest, (), {"runs": paths}, code_of(write_manifest), part, work=0)

    def _measure(self, group: str) -> Job:
        from harems.pipeline.measure import measure_group

        names = known(group, self.layout.groups, "scenario")
        files = {f"runs{index}": self.layout.run_files[name] for index, name in enumerate(names)}
        inputs = {key: self.layout.simulated[name] for key, name in zip(files, names, strict=True)}
        scenarios = [scenario for own in files.values() for scenario in own.scenarios]
        parts = {part for s in scenarios for part in s.recipe.parameters.parts()}
        code = Code(measure_group, *(part.function for part in (*parts, *self.own_measures)))
        measures = [part.function.__name__ for part in self.own_measures]
        runs = [own.folder[-12:] for own in files.values()]
        fingerprint = code.fingerprint(scenarios, runs, measures)
        return Job(measure_group, (files, measures), inputs, code, fingerprint)

    def measured(self, kind: str) -> list[str]:
        stem = f"{self.layout.results}/measures"
        return [
            f"{stem}/{group}/{self.measure(group).fingerprint}.{kind}.parquet"
            for group in self.layout.groups
        ]

    @cached_property
    def collect(self) -> Job:
        from harems.pipeline.collect import collect

        settings, code = scientific(self.study.settings), Code(collect)
        parts = {part for s in self.study.scenarios for part in s.recipe.parameters.parts()}
        own = sorted({name for part in (*parts, *self.own_measures) for name in part.defaults})
        measured = [self.measure(group).fingerprint for group in self.layout.groups]
        fingerprint = code.fingerprint(provenance(settings), own, measured)
        inputs = {kind: self.measured(kind) for kind in MEASURED}
        return Job(collect, (settings, own), inputs, code, fingerprint)

    def simulate_targets(self) -> list[str]:
        """Files that are up to date only if every run file exists.

        Snakemake does not miss the input of an existing manifest. Asking for one such file
        outdates the manifest, which then brings back all the others.
        """
        missing = (
            next((path for path in paths if not os.path.exists(self.on_disk(path))), None)
            for paths in self.layout.manifests.values()
        )
        listed = [path for paths in self.layout.simulated.values() for path in paths]
        return [*listed, *filter(None, missing)]
