"""The measure job: stream a group's run files into a row per run, and per step if traced."""

from collections.abc import Iterator
from dataclasses import asdict
from itertools import islice, zip_longest
from typing import Any

import numpy as np
import pandas as pd

from harems.errors import InputError
from harems.measures.stability import ecdf, size_counts
from harems.measures.summary import at_start, per_step, summarize
from harems.model.run import Run
from harems.storage.run_files import read_runs
from harems.storage.tables import table_writer
from harems.study.layout import RunFiles
from harems.study.scenarios import Scenario

ROWS_PER_CHUNK = 10_000
STEPS_PER_CHUNK = 100_000


def describe(scenario: Scenario) -> dict[str, Any]:
    """The settings that each of a scenario's rows carries."""
    recipe = scenario.recipe
    return {
        "base": scenario.base,
        "experiment": scenario.experiment,
        **asdict(recipe.parameters),
        "R": str(recipe.R),
        "sigma": str(recipe.sigma),
        "initial": recipe.initial if isinstance(recipe.initial, str) else str(list(recipe.initial)),
        "burn_in": recipe.burn_in,
        "steps": recipe.steps,
    }


def _checked_runs(files: RunFiles) -> Iterator[Run]:
    """Exactly the runs that the scenario asks for, in order, or an error naming the file."""
    steps = files.scenario.recipe.burn_in + files.scenario.recipe.steps
    for label, path in zip(files.labels(), files.paths(), strict=True):
        for expected, run in zip_longest(files.runs_in(label), read_runs(path)):
            if (
                run is None
                or (run.males, run.females, run.seed) != expected
                or len(run.states) != steps
            ):
                raise InputError(
                    f"the run file {path} holds other runs than its name says; delete it "
                    "and run again"
                )
            yield run


def _identity(scenario: Scenario, run: Run) -> dict[str, Any]:
    return {"scenario": scenario.name, "males": run.males, "females": run.females, "seed": run.seed}


def _series(scenario: Scenario, run: Run) -> pd.DataFrame:
    columns = {"step": np.arange(1, len(run.states) + 1)} | per_step(run.states)
    if scenario.experiment == "initial_states":
        start = {"step": 0} | at_start(run.initial)
        columns = {
            name: np.insert(values, 0, start.get(name, np.nan)) for name, values in columns.items()
        }
    return pd.DataFrame(_identity(scenario, run) | columns)


def _ecdfs(scenario: Scenario, run: Run) -> pd.DataFrame:
    burn_in = scenario.recipe.burn_in
    sizes, counts = size_counts(run.states[burn_in:])
    curves = ecdf(counts)
    step, size = np.meshgrid(burn_in + 1 + np.arange(len(curves)), sizes.astype(int), indexing="ij")
    columns = {"step": step.ravel(), "size": size.ravel(), "share": curves.ravel()}
    return pd.DataFrame(_identity(scenario, run) | columns)


def measure_group(group: list[RunFiles], runs_path: str, series_path: str, ecdfs_path: str) -> None:
    settings = {files.scenario.name: asdict(files.scenario.recipe) for files in group}
    with (
        table_writer(runs_path, settings) as runs_table,
        table_writer(series_path, settings) as series_table,
        table_writer(ecdfs_path, settings) as ecdfs_table,
    ):
        for files in group:
            scenario, recipe = files.scenario, files.scenario.recipe
            described, runs = describe(scenario), _checked_runs(files)
            traced_runs = -(-STEPS_PER_CHUNK // (recipe.burn_in + recipe.steps))
            while True:
                rows, series = [], []
                for run in islice(runs, traced_runs if scenario.traced else ROWS_PER_CHUNK):
                    measures = summarize(
                        run.states[recipe.burn_in :], run.quality, recipe.parameters
                    )
                    rows.append(_identity(scenario, run) | described | measures)
                    if scenario.traced:
                        series.append(_series(scenario, run))
                    if scenario.experiment == "examples":
                        ecdfs_table.append(_ecdfs(scenario, run))
                if not rows:
                    break
                runs_table.append(pd.DataFrame(rows))
                if series:
                    series_table.append(pd.concat(series))
