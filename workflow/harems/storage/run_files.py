"""Run files: a Parquet row per run, with its qualities, initial state and raw states."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from harems.model.batches import SobolBatch
from harems.model.run import Recipe, Run
from harems.storage.atomic import PathLike, atomic, parquet_file
from harems.storage.provenance import parquet_metadata

# A row group is all that writing or reading holds in memory.
VALUES_PER_GROUP = 1_000_000
IDENTITY = ("males", "females", "seed")
ARRAYS = {"quality": pa.float64(), "initial": pa.int32(), "states": pa.int32()}


@lru_cache(maxsize=256)
def _schema(*recipes: Recipe | SobolBatch) -> pa.Schema:
    def list_of(kind: pa.DataType) -> pa.DataType:
        return pa.list_(pa.field("element", kind, nullable=False))

    fields = [pa.field(name, pa.int32(), nullable=False) for name in IDENTITY]
    fields += [pa.field(name, list_of(kind), nullable=False) for name, kind in ARRAYS.items()]
    records = [recipe.record() for recipe in recipes]
    settings = records[0] if len(records) == 1 else {"recipes": records}
    return pa.schema(fields, parquet_metadata(settings))


def _lists(arrays: list[Any], kind: pa.DataType) -> pa.Array:
    offsets = np.cumsum([0, *(array.size for array in arrays)], dtype=np.int32)
    return pa.ListArray.from_arrays(offsets, np.concatenate(arrays, axis=None), kind)


def _row_groups(runs: Iterable[Run]) -> Iterator[list[Run]]:
    group, values = [], 0
    for run in runs:
        group.append(run)
        values += run.states.size
        if values >= VALUES_PER_GROUP:
            yield group
            group, values = [], 0
    if group:
        yield group


def write_runs(
    path: PathLike, recipe: Recipe | Sequence[Recipe | SobolBatch], runs: Iterable[Run]
) -> None:
    """Store runs as they come, atomically. Those of several recipes follow each other."""
    schema = _schema(recipe) if isinstance(recipe, Recipe) else _schema(*recipe)
    with (
        atomic(path) as partial,
        partial.open("wb") as file,
        pq.ParquetWriter(
            file,
            schema,
            compression="zstd",
            use_dictionary=False,
            # This makes files as small as dictionary encoding does, and quicker to write and read.
            column_encoding={"states.list.element": "BYTE_STREAM_SPLIT"},
            write_statistics=False,
            write_page_checksum=True,
        ) as writer,
    ):
        for group in _row_groups(runs):
            identities = np.array([(run.males, run.females, run.seed) for run in group], np.int32)
            lists = [
                _lists([getattr(run, key) for run in group], schema.field(key).type)
                for key in ARRAYS
            ]
            writer.write_batch(pa.RecordBatch.from_arrays([*identities.T, *lists], schema=schema))


def _runs_of(group: pa.Table) -> Iterator[Run]:
    identities = zip(*(group[key].to_pylist() for key in IDENTITY), strict=True)
    arrays = zip(*(group[key] for key in ARRAYS), strict=True)
    for (males, females, seed), lists in zip(identities, arrays, strict=True):
        # Arrow's own arrays are read-only, and numba would compile everything again for those.
        quality, initial, states = (item.values.to_numpy().copy() for item in lists)
        yield Run(males, females, seed, quality, initial, states.reshape(-1, males))


def read_runs(path: PathLike) -> Iterator[Run]:
    """The runs of a file, a row group at a time.

    Raises:
        InputError: Naming the file, if it is missing or damaged.
    """
    with parquet_file("run file", path) as file:
        for index in range(file.num_row_groups):
            yield from _runs_of(file.read_row_group(index, use_threads=False))
