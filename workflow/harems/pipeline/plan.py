"""The version of each result: a fingerprint of its settings, code, libraries and inputs.

Runs and measures have theirs in their path. Tables and figures have it on a receipt.
"""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from harems.errors import InputError, suggest
from harems.fingerprint import Code, code_of, stamp
from harems.resources import digest
from harems.storage.provenance import provenance
from harems.study.design import Study
from harems.study.extensions import loaded
from harems.study.layout import Layout
from harems.study.settings import scientific

MEASURED = ("runs", "series", "ecdfs", "example_states", "sobol_runs")
COLLECTED = (*MEASURED, "cells")


def known(name: str, among: Mapping[str, Any], kind: str) -> Any:
    if name not in among:
        raise InputError(f"this config has no {kind} {name!r}; {suggest(name, among):.300}")
    return among[name]


def refuse_other_version(asked: str, present: str, what: str) -> None:
    if asked != present:
        raise InputError(
            f"refused to make {what}: its path has the version {asked}, but the present settings, "
            f"code and libraries give {present}. If they were changed while the study ran, run it "
            "again"
        )


class Plan:
    def __init__(self, study: Study, on_disk: Callable[[str], str] = str) -> None:
        self.study, self.layout, self.on_disk = study, Layout(study), on_disk
        self.extensions = loaded(study.settings["extensions"])
        self.code, self.version = cache(self._code), cache(self._version)
        self.measures_version = cache(self._measures_version)

    def _code(self, stage: str) -> list[Code]:
        """With the user's censuses, from the stage that reads them."""
        records = self.study.settings["field_data"] if stage in ("analyze", "plot") else []
        censuses = [Path(record["file"]).expanduser() for record in records if "file" in record]
        users = [extension.code for extension in self.extensions]
        return [code_of(stage), *users, Code({path: stamp(path) for path in censuses})]

    def _measures_version(self, group: str) -> str:
        files = [self.layout.run_files[x] for x in known(group, self.layout.groups, "scenario")]
        return digest(
            code_of("aggregate").digest,
            [extension.fingerprint for extension in self.extensions],
            [(each.version, each.scenarios) for each in files],
        )

    def _version(self, stage: str) -> str:
        """Of every table of the aggregate or analyze stage, or of all that is drawn from them."""
        return digest(
            [code.digest for code in self.code(stage)],
            provenance(scientific(self.study.settings)),
            list(map(self.measures_version, self.layout.groups)),
            stage == "plot" and os.path.relpath(self.layout.figures, self.layout.results),
        )

    def measured(self, kinds: Sequence[str], groups: Iterable[str]) -> list[str]:
        stems = (f"{self.layout.results}/measures/{x}/{self.measures_version(x)}" for x in groups)
        return [f"{stem}.{kind}.parquet" for stem in stems for kind in kinds]

    def run_targets(self, groups: Iterable[str]) -> list[str]:
        """Files that are up to date only if every run file of these groups exists.

        Snakemake does not miss the input of an existing manifest. Asking for one such file
        outdates the manifest, which then brings back all the others.
        """
        layout = self.layout
        listed = [
            path for x in groups for name in layout.groups[x] for path in layout.simulated[name]
        ]
        missing = (
            next((path for path in paths if not os.path.exists(self.on_disk(path))), None)
            for paths in filter(None, map(layout.manifests.get, listed))
        )
        return [*listed, *filter(None, missing)]
