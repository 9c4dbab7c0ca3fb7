"""The collect job: join the measured groups into the study's tables."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path

import numpy as np
import pandas as pd

from harems.errors import warn
from harems.measures.columns import MEASURES
from harems.measures.summary import SERIES
from harems.model.batches import SOBOL_DESIGNS
from harems.model.registry import Part
from harems.storage.tables import read_row_groups, table_writer, write_table
from harems.study.design import Study
from harems.study.extensions import added_measures, fingerprints
from harems.study.scenarios import Scenario
from harems.study.settings import scientific

CELL = ["scenario", "males", "females"]
# The tables that only some studies fill, with their columns.
OPTIONAL_TABLES = {
    "series": [*CELL, "seed", "step", *SERIES],
    "ecdfs": [*CELL, "seed", "step", "size", "share"],
    "example_states": [*CELL, "seed", "step", "quality", "size"],
    "sobol_runs": ["model", "design", *SOBOL_DESIGNS["by_sex"][0], *MEASURES],
}
TEXT_COLUMNS = ("scenario", "model", "design")
WHOLE_COLUMNS = ("males", "females", "seed", "step", "harems", "size")


def summarize_cells(runs: pd.DataFrame, users_measures: Collection[str] = ()) -> pd.DataFrame:
    """Mean and sample SD over realizations, leaving out runs where a measure is undefined."""
    grouped = runs.groupby(CELL, sort=False)
    measures = [name for name in runs.columns if name in MEASURES or name in users_measures]
    settings = runs.columns.drop([*CELL, "seed", *measures])
    columns = dict(grouped[settings].first().items()) | {"realizations": grouped.size()}
    for name in measures:
        columns[name], columns[f"{name}_sd"] = grouped[name].mean(), grouped[name].std()
        if name in users_measures or MEASURES[name].may_be_undefined:
            columns[f"{name}_n"] = grouped[name].count()
    return pd.DataFrame(columns).reset_index()


def added_parameters(scenarios: Iterable[Scenario], measures: Iterable[Part]) -> list[str]:
    """The parameters of a user's that any of these scenarios or measures reads."""
    parts = [part for scenario in scenarios for part in scenario.recipe.parameters.parts()]
    return sorted({name for part in (*parts, *measures) for name in part.defaults})


def with_columns_for(added: list[str], runs: pd.DataFrame) -> pd.DataFrame:
    """Each added parameter gets a column, which is empty for a scenario that does not read it."""
    columns = [column for column in runs.columns if column not in added]
    at = columns.index("R")
    return runs.reindex(columns=[*columns[:at], *added, *columns[at:]])


def warn_of_infinite_values(runs: pd.DataFrame, measures: Iterable[str]) -> None:
    for name in measures:
        if np.isinf(runs[name]).any():
            warn(
                f"the measure {name} is infinite in some runs, as after a division by zero. The "
                "table of runs keeps those values. But one such run spoils the mean of its whole "
                "population, so a study's figures and page show no value of this measure for that "
                "population. To average over its other runs, make the measure return np.nan "
                "where it would be infinite."
            )


def _frames(paths: Sequence[str], kind: str) -> Iterator[pd.DataFrame]:
    for path in paths:
        if path.endswith(f".{kind}.parquet"):
            yield from read_row_groups(path)


def without_rows(kind: str) -> pd.DataFrame:
    """An empty table keeps its typed columns, since a reader in R may crash on one with none."""
    types = dict.fromkeys(TEXT_COLUMNS, "string") | dict.fromkeys(WHOLE_COLUMNS, "int64")
    if kind == "example_states":
        types["size"] = "int32"  # As in the run files.
    columns = OPTIONAL_TABLES[kind]
    return pd.DataFrame({name: pd.Series(dtype=types.get(name, "float64")) for name in columns})


def collect(inputs: Mapping[str, Sequence[str]], outputs: Sequence[str], study: Study) -> None:
    measures, settings = inputs["measures"], scientific(study.settings)
    added = added_parameters(study.scenarios, added_measures(settings["extensions"]))
    paths = {Path(path).name: path for path in outputs}
    hashes, cells = fingerprints(settings["extensions"]), []
    with table_writer(paths["runs.parquet"], settings, hashes) as writer:
        for _, chunks in groupby(_frames(measures, "runs"), lambda rows: rows["scenario"].iloc[0]):
            runs = with_columns_for(added, pd.concat(chunks, ignore_index=True))
            warn_of_infinite_values(runs, study.users_measures)
            writer.append(runs)
            cells.append(summarize_cells(runs, study.users_measures))
    for name in ("cells.parquet", "cells.csv"):
        write_table(paths[name], pd.concat(cells, ignore_index=True), settings, hashes)
    for kind in OPTIONAL_TABLES:
        with table_writer(paths[f"{kind}.parquet"], settings, hashes) as writer:
            frames = _frames(measures, kind)
            writer.append(next(frames, without_rows(kind)))
            for frame in frames:
                writer.append(frame)
