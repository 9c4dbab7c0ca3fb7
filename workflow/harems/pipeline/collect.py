"""The collect job: join the measured groups into the study's tables."""

import json
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import pandas as pd

from harems.storage.atomic import write_text
from harems.storage.provenance import provenance
from harems.storage.tables import read_row_groups, table_writer, write_table
from harems.study.layout import Layout
from harems.study.settings import Settings

CELL = ["scenario", "males", "females"]
COUNTED = ("rho_size_payoff", "rho_quality_payoff")


def summarize_cells(runs: pd.DataFrame) -> pd.DataFrame:
    """Mean and sample SD over realizations, leaving out runs where a measure is undefined."""
    columns = list(runs.columns)
    first_measure = columns.index("steps") + 1
    grouped = runs.groupby(CELL, sort=False)
    parts = [grouped[columns[columns.index("seed") + 1 : first_measure]].first()]
    parts.append(grouped.size().rename("realizations"))
    for measure in columns[first_measure:]:
        parts += [grouped[measure].mean(), grouped[measure].std().rename(f"{measure}_sd")]
        if measure in COUNTED:
            parts.append(grouped[measure].count().rename(f"{measure}_n"))
    return pd.concat(parts, axis=1).reset_index()


def _frames(layout: Layout, kind: str) -> Iterator[pd.DataFrame]:
    for path in layout.measure_files((kind,)):
        yield from read_row_groups(path)


def collect(layout: Layout, settings: Settings) -> None:
    for old_stamp in Path(layout.stamp).parent.glob("*.stamp"):
        old_stamp.unlink()
    cells = []
    with table_writer(layout.table("runs"), settings) as writer:
        for _, chunks in groupby(
            _frames(layout, "runs"), key=lambda chunk: chunk["scenario"].iloc[0]
        ):
            runs = pd.concat(chunks, ignore_index=True)
            writer.append(runs)
            cells.append(summarize_cells(runs))
    for path in (layout.table("cells"), f"{layout.tables}/cells.csv"):
        write_table(path, pd.concat(cells, ignore_index=True), settings)
    for kind in ("series", "ecdfs"):
        with table_writer(layout.table(kind), settings) as writer:
            for frame in _frames(layout, kind):
                writer.append(frame)
    record = json.dumps(provenance(settings), indent=1, ensure_ascii=False)
    write_text(f"{layout.tables}/provenance.json", record + "\n")
    write_text(layout.stamp, "")
