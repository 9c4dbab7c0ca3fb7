"""The collect job: join the measured groups into the study's tables."""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

import pandas as pd

from harems.storage.atomic import write_text
from harems.storage.provenance import provenance
from harems.storage.tables import read_row_groups, table_writer, write_table
from harems.study.schema import Settings

CELL = ["scenario", "males", "females"]
COUNTED = ("rho_size_payoff", "rho_quality_payoff")


def summarize_cells(runs: pd.DataFrame) -> pd.DataFrame:
    """Mean and sample SD over realizations, leaving out runs where a measure is undefined."""
    columns = list(runs.columns)
    first_measure = columns.index("steps") + 1
    grouped = runs.groupby(CELL, sort=False)
    parts = [grouped[columns[columns.index("seed") + 1 : first_measure]].first()]
    parts.append(grouped.size().rename("realizations"))
    means, sds = grouped[columns[first_measure:]].mean(), grouped[columns[first_measure:]].std()
    for measure in columns[first_measure:]:
        parts += [means[measure], sds[measure].rename(f"{measure}_sd")]
        if measure in COUNTED:
            parts.append(grouped[measure].count().rename(f"{measure}_n"))
    return pd.concat(parts, axis=1).reset_index()


def _frames(paths: Sequence[str]) -> Iterator[pd.DataFrame]:
    for path in paths:
        yield from read_row_groups(path)


def collect(
    inputs: Mapping[str, Sequence[str]],
    outputs: Sequence[str],
    settings: Settings,
    own_parameters: Sequence[str],
) -> None:
    """`own_parameters` get a column, which is empty for the scenarios that do not read them."""
    runs_path, cells_path, series_path, ecdfs_path, cells_csv, record_path = outputs
    cells = []
    with table_writer(runs_path, settings) as writer:
        for _, chunks in groupby(_frames(inputs["runs"]), lambda chunk: chunk["scenario"].iloc[0]):
            runs = pd.concat(chunks, ignore_index=True)
            columns = [column for column in runs.columns if column not in own_parameters]
            at = columns.index("R")
            runs = runs.reindex(columns=[*columns[:at], *own_parameters, *columns[at:]])
            writer.append(runs)
            cells.append(summarize_cells(runs))
    for path in (cells_path, cells_csv):
        write_table(path, pd.concat(cells, ignore_index=True), settings)
    for kind, path in (("series", series_path), ("ecdfs", ecdfs_path)):
        with table_writer(path, settings) as writer:
            for frame in _frames(inputs[kind]):
                writer.append(frame)
    write_text(record_path, json.dumps(provenance(settings), indent=1, ensure_ascii=False) + "\n")
