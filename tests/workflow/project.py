"""A scratch copy of the project, driven through Snakemake itself."""

import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import yaml

from harems.resources import PROJECT

REDUCED = ("--configfile", "config/ci.yaml")
TINY = {
    "realizations": 2,
    "steps": 10,
    "males": [3, 6],
    "females": [4, 9],
    "appendix": {"repeats": 5},
    "scenarios": {"even": {"R": 20}, "mixed": {"R": {"uniform": [1, 39]}, "eta": 2}},
}


@dataclass
class Project:
    root: Path

    @classmethod
    def copy_to(cls, root):
        # File times and the compiled kernel come along, so that numba's cache stays valid.
        for name in ("workflow", "config", "profiles"):
            shutil.copytree(PROJECT / name, root / name)
        shutil.copy(PROJECT / "Snakefile", root)
        return cls(root)

    def configure(self, **changes):
        (self.root / "config/config.yaml").write_text(
            yaml.safe_dump(TINY | changes, sort_keys=False)
        )
        return self

    def command(self, *options):
        return [sys.executable, "-m", "snakemake", *options]

    def attempt(self, *options, cores="all"):
        command = self.command(*options, *([] if cores is None else ["--cores", cores]))
        environment = os.environ | {"PYTHONWARNINGS": "default::RuntimeWarning"}
        return subprocess.run(
            command,
            cwd=self.root,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=2400,
        )

    def run(self, *options, cores="all"):
        finished = self.attempt(*options, cores=cores)
        assert finished.returncode == 0, finished.stdout[-6000:]
        return finished.stdout

    def planned(self, *options):
        """How many jobs of each rule a run would start."""
        rules = re.findall(r"^(?:local)?rule (\w+):", self.run("--dry-run", *options), re.MULTILINE)
        return Counter(rule for rule in rules if rule != "everything")

    def contents(self, *folders):
        """The bytes of every file directly in these folders."""
        found = {
            path.name: path.read_bytes()
            for folder in folders
            for path in (self.root / folder).iterdir()
            if path.is_file()
        }
        assert found
        return found

    def edit(self, module):
        with (self.root / "workflow/harems" / module).open("a") as source:
            source.write("\nEDITED = True\n")


def different(first, second):
    return sorted(
        name for name in first.keys() | second.keys() if first.get(name) != second.get(name)
    )
