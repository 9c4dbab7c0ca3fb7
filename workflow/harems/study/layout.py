"""The folders of a study, and the paths of its run files."""

import os
import re
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from harems.errors import InputError
from harems.fingerprint import code_of
from harems.model.batches import Batch, SobolBatch
from harems.resources import digest
from harems.study.batches import RunFiles, group_of
from harems.study.design import Study
from harems.study.extensions import loaded
from harems.study.scenarios import MAIN, Scenario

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


def _code_behind(study: Study, batches: Sequence[Batch | SobolBatch]) -> list[str]:
    """The package's fingerprint, and that of each extension whose rule or payoff these runs use."""
    used = {part for batch in batches for part in batch.recipe.parameters.parts()}
    extensions = [x for x in loaded(study.settings["extensions"]) if used & set(x.parts)]
    listed = {part for extension in extensions for part in extension.parts}
    for part in used:
        if not part.is_built_in and part not in listed:
            raise InputError(f"{part} is in no file that the config lists under extensions")
    return [code_of("simulate").digest, *(extension.fingerprint for extension in extensions)]


class Layout:
    """A run file's folder is named by the fingerprint of its recipe and of the code behind it.

    Attributes:
        run_files: By the name of their scenario, bundle or Sobol design.
        groups: The names of the run files that one job measures.
        paper_groups: The groups behind the paper's own figures and tables.
        manifests: The run files that each manifest lists, by its path.
        simulated: For each name in run_files, its one run file or its manifests.
    """

    def __init__(self, study: Study) -> None:
        self.results = _folder("results_dir", study.settings["results_dir"])
        self.figures = _folder("figures_dir", study.settings["figures_dir"])
        self.tables, self.paper = f"{self.results}/tables", f"{self.results}/paper"
        self.records = [f"{folder}/provenance.json" for folder in (self.tables, self.paper)]
        self.records.append(f"{self.figures}/study.json")
        self.run_files: dict[str, RunFiles] = {}
        self.groups: dict[str, list[str]] = {}
        bundles: dict[str, list[Scenario]] = {}
        for scenario in study.scenarios:
            bundles.setdefault(scenario.bundle or scenario.name, []).append(scenario)
        for name, members in bundles.items():
            batches = [Batch(s.recipe, s.populations, range(s.realizations)) for s in members]
            self._add(study, name, members, batches)
        for model, designs in groupby(study.sobol, lambda design: design.model):
            self._add(study, f"+sobol_{model}", [], list(designs))
        self.paper_groups = list(dict.fromkeys(map(group_of, study.paper_scenarios)))
        self.simulate_jobs = sum(map(len, self.run_files.values()))
        if self.simulate_jobs > MAX_JOBS:
            raise InputError(
                f"batch: '{study.settings['batch']}' would make {self.simulate_jobs:,} jobs, past "
                f"the limit of {MAX_JOBS:,}; use batch=scenario, or batch=cell for fewer than that "
                "many cells"
            )
        self.manifests: dict[str, list[str]] = {}
        self.simulated = {
            name: self._one_file_or_manifests(files) for name, files in self.run_files.items()
        }

    def _add(
        self,
        study: Study,
        name: str,
        members: list[Scenario],
        batches: Sequence[Batch | SobolBatch],
    ) -> None:
        version = digest(_code_behind(study, batches), [each.recipe.record() for each in batches])
        batch = "scenario"  # Experiments run whole.
        if members and members[0].experiment == MAIN:
            batch = (study.settings | study.settings["scenarios"][members[0].base])["batch"]
        folder = f"{self.results}/runs/{name}/{version}"
        self.run_files[name] = RunFiles(tuple(members), tuple(batches), folder, version, batch)
        self.groups.setdefault(group_of(members[0]) if members else name, []).append(name)

    def _one_file_or_manifests(self, files: RunFiles) -> list[str]:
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
