"""The measure job: stream a group's run files into a row per run, and per step if traced."""

import math
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import islice, zip_longest
from typing import Any

import numpy as np
import pandas as pd

from harems.errors import InputError
from harems.measures.stability import ecdf, size_counts
from harems.measures.summary import at_start, per_step, summarize
from harems.model import registry
from harems.model.batches import SOBOL_DESIGNS, SobolBatch
from harems.model.run import Run
from harems.pipeline.stages.simulate import run_files_in
from harems.storage.run_files import read_runs
from harems.storage.tables import table_writer
from harems.study.batches import RunFiles
from harems.study.extensions import added_measures
from harems.study.scenarios import Scenario

ROWS_PER_CHUNK = 10_000
STEPS_PER_CHUNK = 100_000


def describe(scenario: Scenario, measures: Sequence[registry.Part] = ()) -> dict[str, Any]:
    """The settings that each of a scenario's rows carries."""
    recipe = scenario.recipe
    return {
        "base": scenario.base,
        "experiment": scenario.experiment,
        **recipe.parameters.in_use(*measures),
        "R": str(recipe.R),
        "sigma": str(recipe.sigma),
        "initial": recipe.initial if isinstance(recipe.initial, str) else str(list(recipe.initial)),
        "burn_in": recipe.burn_in,
        "steps": recipe.steps,
    }


def _checked_runs(group: Sequence[RunFiles], sources: Sequence[str]) -> Iterator[Run]:
    """Exactly the runs that the scenarios ask for, in order, or an error naming the file."""
    paths = [path for source in sources for path in run_files_in(source)]
    labels = [(files, label) for files in group for label in files.labels()]
    if len(paths) != len(labels):
        raise InputError(f"one of {', '.join(sources):.300} is cut short; delete it and run again")
    for (files, label), path in zip(labels, paths, strict=True):
        expected = (
            (*identity, batch.recipe.burn_in + batch.recipe.steps)
            for batch in files.runs_in(label)
            for identity in batch
        )
        for wanted, run in zip_longest(expected, read_runs(path)):
            if run is None or (run.males, run.females, run.seed, len(run.states)) != wanted:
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


def _states(scenario: Scenario, run: Run) -> pd.DataFrame:
    step, male = np.indices(run.states.shape).reshape(2, -1)
    columns = {"step": step + 1, "quality": run.quality[male], "size": run.states.ravel()}
    return pd.DataFrame(_identity(scenario, run) | columns)


def tables_of_runs(
    scenario: Scenario, runs: Iterator[Run], added: Sequence[registry.Part]
) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each kind of table with some of its rows, in chunks, so that memory stays flat."""
    recipe = scenario.recipe
    traced_runs = math.ceil(STEPS_PER_CHUNK / (recipe.burn_in + recipe.steps))
    while True:
        identities, measures, series = [], [], []
        for run in islice(runs, traced_runs if scenario.traced else ROWS_PER_CHUNK):
            identities.append(_identity(scenario, run))
            measures.append(
                summarize(run.states[recipe.burn_in :], run.quality, recipe.parameters, added)
            )
            if scenario.traced:
                series.append(_series(scenario, run))
            if scenario.experiment == "examples":
                yield "ecdfs", _ecdfs(scenario, run)
                yield "example_states", _states(scenario, run)
        if not measures:
            return
        settings = pd.DataFrame(identities).assign(**describe(scenario, added))
        yield "runs", pd.concat([settings, pd.DataFrame(measures)], axis=1)
        if series:
            yield "series", pd.concat(series)


def _sobol_table(design: SobolBatch, runs: Iterator[Run]) -> pd.DataFrame:
    rows = []
    for point, run in zip(design.points(), runs, strict=True):
        measures = summarize(run.states[design.burn_in :], run.quality, design.parameters_at(point))
        rows.append({"model": design.model, "design": design.design} | point | measures)
    return pd.DataFrame(rows)[["model", "design", *SOBOL_DESIGNS["by_sex"][0], *measures]]


def measure_group(
    sources: Sequence[str],
    outputs: Sequence[str],
    group: Sequence[RunFiles],
    extensions: Sequence[str],
) -> None:
    """`sources` are run files or manifests, and each output is named <version>.<kind>.parquet."""
    batches = [batch for files in group for batch in files.batches]
    settings = {batch.recipe.name: batch.recipe.record() for batch in batches}
    runs, added = _checked_runs(group, sources), added_measures(extensions)
    with ExitStack() as files:
        writers = {
            path.split(".")[-2]: files.enter_context(table_writer(path, settings))
            for path in outputs
        }
        for scenario in (scenario for member in group for scenario in member.scenarios):
            for kind, frame in tables_of_runs(scenario, islice(runs, scenario.runs), added):
                writers[kind].append(frame)
        for design in batches:
            if isinstance(design, SobolBatch):
                writers["sobol_runs"].append(_sobol_table(design, islice(runs, len(design))))
        next(runs, None)  # This makes _checked_runs see that the last file has no more runs.
