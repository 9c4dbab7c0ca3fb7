"""The collect job: join the measured groups into the study's tables."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path

import pandas as pd

from harems.measures.columns import MEASURES
from harems.storage.tables import read_row_groups, table_writer, write_table
from harems.study.design import Study
from harems.study.extensions import added_measures, fingerprints
from harems.study.settings import scientific

CELL = ["scenario", "males", "females"]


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


def _frames(paths: Sequence[str], kind: str) -> Iterator[pd.DataFrame]:
    for path in paths:
        if path.endswith(f".{kind}.parquet"):
            yield from read_row_groups(path)


def collect(inputs: Mapping[str, Sequence[str]], outputs: Sequence[str], study: Study) -> None:
    """An extension's parameter gets a column, which is empty for scenarios that do not read it."""
    measures, settings = inputs["measures"], scientific(study.settings)
    parts = [part for scenario in study.scenarios for part in scenario.recipe.parameters.parts()]
    parts += added_measures(settings["extensions"])
    added = sorted({name for part in parts for name in part.defaults})
    paths = {Path(path).name: path for path in outputs}
    hashes, cells = fingerprints(settings["extensions"]), []
    with table_writer(paths["runs.parquet"], settings, hashes) as writer:
        for _, chunks in groupby(_frames(measures, "runs"), lambda rows: rows["scenario"].iloc[0]):
            runs = pd.concat(chunks, ignore_index=True)
            columns = [column for column in runs.columns if column not in added]
            at = columns.index("R")
            runs = runs.reindex(columns=[*columns[:at], *added, *columns[at:]])
            writer.append(runs)
            cells.append(summarize_cells(runs, study.users_measures))
    for name in ("cells.parquet", "cells.csv"):
        write_table(paths[name], pd.concat(cells, ignore_index=True), settings, hashes)
    for kind in ("series", "ecdfs", "example_states", "sobol_runs"):
        with table_writer(paths[f"{kind}.parquet"], settings, hashes) as writer:
            for frame in _frames(measures, kind):
                writer.append(frame)
