"""The collect job: join the measured groups into the study's tables."""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path

import pandas as pd

from harems.storage.atomic import write_text
from harems.storage.provenance import provenance
from harems.storage.tables import read_row_groups, table_writer, write_table
from harems.study.design import Study
from harems.study.extensions import added_measures
from harems.study.settings import scientific

CELL = ["scenario", "males", "females"]
# These are undefined in some runs, so a cell also says how many runs gave a value.
COUNTED = ("rho_size_payoff", "rho_quality_payoff")


def summarize_cells(runs: pd.DataFrame) -> pd.DataFrame:
    """Mean and sample SD over realizations, leaving out runs where a measure is undefined."""
    columns = list(runs.columns)
    first_measure = columns.index("steps") + 1
    grouped = runs.groupby(CELL, sort=False)
    settings, measures = columns[columns.index("seed") + 1 : first_measure], columns[first_measure:]
    counted = [measure for measure in measures if measure in COUNTED]
    parts = [
        grouped[settings].first(),
        grouped.size().rename("realizations"),
        grouped[measures].mean(),
        grouped[measures].std().add_suffix("_sd"),
        grouped[counted].count().add_suffix("_n"),
    ]
    order = [*settings, parts[1].name]
    for measure in measures:
        order += [measure, f"{measure}_sd"] + [f"{measure}_n"] * (measure in counted)
    return pd.concat(parts, axis=1)[order].reset_index()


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
    cells = []
    with table_writer(paths["runs.parquet"], settings) as writer:
        for _, chunks in groupby(_frames(measures, "runs"), lambda rows: rows["scenario"].iloc[0]):
            runs = pd.concat(chunks, ignore_index=True)
            columns = [column for column in runs.columns if column not in added]
            at = columns.index("R")
            runs = runs.reindex(columns=[*columns[:at], *added, *columns[at:]])
            writer.append(runs)
            cells.append(summarize_cells(runs))
    for name in paths.keys() & {"cells.parquet", "cells.csv"}:
        write_table(paths[name], pd.concat(cells, ignore_index=True), settings)
    for kind in ("series", "ecdfs", "example_states", "sobol_runs"):
        with table_writer(paths[f"{kind}.parquet"], settings) as writer:
            for frame in _frames(measures, kind):
                writer.append(frame)
    if record := paths.get("provenance.json"):
        write_text(record, json.dumps(provenance(settings), indent=1, ensure_ascii=False) + "\n")
