"""A scratch copy of the project, driven through Snakemake itself."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import yaml

from harems import Parameters, simulate
from harems.measures.stability import ecdf, size_counts
from harems.measures.summary import summarize
from harems.resources import PROJECT
from tests.workflow import forked

REDUCED = ("--configfile", "config/ci.yaml")
# For tests of which code runs, where compiling it would be most of the work.
UNCOMPILED = {"NUMBA_DISABLE_JIT": "1"}
STAGES = (
    *("simulate_runs", "measure_runs", "collect_tables"),
    *("analyze_table", "table1", "replication_report", "plot_figure"),
)
TINY = {
    "realizations": 2,
    "steps": 10,
    "males": [3, 6],
    "females": [4, 9],
    "appendix": {"repeats": 5},
    "scenarios": {"even": {"R": 20}, "mixed": {"R": {"uniform": [1, 39]}, "eta": 2}},
}
SCRIPT = """
from pathlib import Path
from snakemake.api import SnakemakeApi
from snakemake.settings import types
from snakemake_executor_plugin_slurm import ExecutorSettings as Slurm

print("started")
with SnakemakeApi() as api:
    resources = types.ResourceSettings(cores=2, nodes={nodes})
    workflow = api.workflow(resources, snakefile=Path("Snakefile"))
    workflow.dag(types.DAGSettings(targets={{"aggregate"}})).execute_workflow({how})
"""


def rate_limit(window):
    """Snakemake wakes once a window for each job that it has run, which can keep a core busy.

    No local run reaches this limit, so a longer window than the profile's 1s changes nothing else.
    """
    return [f"--max-jobs-per-timespan=100000/{window}"]


@cache
def compile_once():
    """Into the checkout's cache, or on a fresh clone every copy would compile for itself."""
    for eta in (0, 1):
        simulate([1, 2], 3, 4, Parameters(schedule="sequential", eta=eta), 0)
    simulate([1, 2], 3, 4, Parameters(choice="random"), 0)
    summarize(states := simulate([1, 2], 3, 4, Parameters(), 0), np.ones(2), Parameters())
    ecdf(size_counts(states)[1])


def copy_folder(source, target):
    """The bytecode comes last, since the workflow renews any that is older than its source."""
    shutil.copytree(source, target, ignore=shutil.ignore_patterns("__pycache__"))
    for folder in source.rglob("__pycache__"):
        shutil.copytree(folder, target / folder.relative_to(source))
    return target


@dataclass
class Project:
    root: Path
    output: str = ""  # Of the run that a fixture made.

    @classmethod
    def copy_to(cls, root):
        compile_once()
        # File times and the compiled kernel come along, so that numba's cache stays valid.
        for name in ("workflow", "config", "profiles"):
            copy_folder(PROJECT / name, root / name)
        shutil.copy(PROJECT / "Snakefile", root)
        return cls(root)

    def copied_to(self, root):
        """With its results."""
        return Project(copy_folder(self.root, root))

    def configure(self, **changes):
        (self.root / "config/config.yaml").write_text(
            yaml.safe_dump(TINY | changes, sort_keys=False)
        )
        return self

    def command(self, *options):
        return [sys.executable, "-m", "snakemake", *options]

    def attempt(self, *options, cores="1", **environment):
        options = [*options, *([] if cores is None else ["--cores", cores])]
        if not {"--profile", "--executor"} & set(options):
            options += rate_limit("1h")
        environment = os.environ | {"PYTHONWARNINGS": "default::RuntimeWarning"} | environment
        return forked.snakemake(options, self.root, environment)

    def run(self, *options, **how):
        finished = self.attempt(*options, **how)
        assert finished.returncode == 0, finished.stdout[-6000:]
        return finished.stdout

    def refusal(self, *options, **how):
        failed = self.attempt(*options, **how)
        assert failed.returncode != 0
        assert "Traceback" not in failed.stdout
        return failed.stdout

    def planned(self, *options, **how):
        """How many jobs of each rule a run would start, of those that stand for a stage."""
        plan = self.run("--dry-run", *options, **how)
        rules = re.findall(r"^(?:local)?rule (\w+):", plan, re.MULTILINE)
        return Counter(rule for rule in rules if rule in STAGES)

    def through_api(self, how, nodes=None, script="script.py"):
        """Run `aggregate` from a script that has no __main__ guard."""
        (self.root / script).parent.mkdir(exist_ok=True)
        (self.root / script).write_text(SCRIPT.format(how=how, nodes=nodes))
        finished = subprocess.run(
            [sys.executable, script, "--an-option-of-its-own"],
            cwd=self.root,
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert (finished.returncode, finished.stdout.count("started")) == (0, 1), finished.stderr
        return finished.stdout + finished.stderr

    def runs(self, folder="results"):
        return pd.read_parquet(self.root / folder / "tables/runs.parquet")

    def record(self, path="results/tables/provenance.json"):
        return json.loads((self.root / path).read_text())

    def record_inside(self, table):
        metadata = pq.read_schema(self.root / "results/tables" / table).metadata
        return json.loads(metadata[b"harems"])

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

    def edit(self, name, old, new):
        """In a file of the package, or else of the project."""
        path = next(filter(Path.exists, (self.root / "workflow/harems" / name, self.root / name)))
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))


def jobs_run(output, rule):
    """From the table that a run starts with."""
    return int(re.search(rf"^{rule} +(\d+)$", output, re.MULTILINE)[1])


def example_in_docs(language, containing):
    """The code block of docs/extending.md that holds this text."""
    page = (PROJECT / "docs/extending.md").read_text()
    blocks = re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)
    (block,) = [block for block in blocks if containing in block]
    return block


def different(first, second):
    return sorted(
        name for name in first.keys() | second.keys() if first.get(name) != second.get(name)
    )


def same_tables(first, second, folder="results/tables"):
    return different(first.contents(folder), second.contents(folder)) == []
