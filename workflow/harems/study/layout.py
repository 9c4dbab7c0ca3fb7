"""The folders of a study, and the paths of its run files."""

import os
import re
from functools import cache
from pathlib import Path

from harems.errors import InputError
from harems.fingerprint import Code
from harems.model.registry import Part
from harems.pipeline.simulate import simulate_batches
from harems.resources import digest
from harems.study.batches import RunFiles, batch_of, group_of
from harems.study.design import Study
from harems.study.scenarios import Scenario

MAX_JOBS = 500_000
FILES_PER_MANIFEST = 500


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


@cache
def _simulation_code(parts: frozenset[Part]) -> Code:
    return Code(simulate_batches, *(part.function for part in parts))


class Layout:
    """A run file's folder is named by the fingerprint of its recipe and of the code behind it."""

    def __init__(self, study: Study) -> None:
        self.results = _folder("results_dir", study.settings["results_dir"])
        self.figures = _folder("figures_dir", study.settings["figures_dir"])
        self.tables = f"{self.results}/tables"
        bundles: dict[str, list[Scenario]] = {}
        for scenario in study.scenarios:
            bundles.setdefault(scenario.bundle or scenario.name, []).append(scenario)
        self.code: dict[str, Code] = {}
        self.run_files: dict[str, RunFiles] = {}
        self.groups: dict[str, list[str]] = {}
        for name, members in bundles.items():
            parts = frozenset(part for s in members for part in s.recipe.parameters.parts())
            self.code[name] = code = _simulation_code(parts)
            fingerprint = code.fingerprint([member.recipe.record() for member in members])
            folder = f"{self.results}/runs/{name}/{fingerprint}"
            batch = batch_of(members[0], study.settings["batch"])
            self.run_files[name] = RunFiles(tuple(members), folder, batch)
            self.groups.setdefault(group_of(members[0]), []).append(name)
        self.simulate_jobs = sum(map(len, self.run_files.values()))
        if self.simulate_jobs > MAX_JOBS:
            raise InputError(
                f"batch: '{study.settings['batch']}' would make {self.simulate_jobs:,} jobs, past "
                f"the limit of {MAX_JOBS:,}; use batch=scenario, or batch=cell for fewer than that "
                "many cells"
            )
        self.manifests: dict[str, list[str]] = {}
        self.simulated = {name: self._fan_in(files) for name, files in self.run_files.items()}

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
