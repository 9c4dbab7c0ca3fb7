"""Run files: a Parquet row per run, with its qualities and raw states."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from functools import lru_cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from harems.errors import InputError
from harems.model.run import Recipe, Run
from harems.storage.atomic import PathLike, atomic
from harems.storage.provenance import parquet_metadata, read_metadata

# A row group is all that writing or reading holds in memory.
VALUES_PER_GROUP = 1_000_000


@lru_cache(maxsize=256)
def _schema(recipe: Recipe) -> pa.Schema:
    def list_of(kind: pa.DataType) -> pa.DataType:
        return pa.list_(pa.field("element", kind, nullable=False))

    columns = {"males": pa.int32(), "females": pa.int32(), "seed": pa.int32()}
    columns |= {"quality": list_of(pa.float64()), "states": list_of(pa.int32())}
    fields = [pa.field(name, kind, nullable=False) for name, kind in columns.items()]
    return pa.schema(fields, parquet_metadata(asdict(recipe)))


def _lists(arrays: list[Any]) -> pa.Array:
    offsets = np.cumsum([0, *(array.size for array in arrays)], dtype=np.int32)
    return pa.ListArray.from_arrays(offsets, np.concatenate(arrays, axis=None))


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


def write_runs(path: PathLike, recipe: Recipe, runs: Iterable[Run]) -> None:
    """Store runs as they come, atomically."""
    schema = _schema(recipe)
    with (
        atomic(path) as partial,
        partial.open("wb") as file,
        pq.ParquetWriter(
            file,
            schema,
            compression="zstd",
            use_dictionary=["states.list.element"],
            write_statistics=False,
            write_page_checksum=True,
        ) as writer,
    ):
        for group in _row_groups(runs):
            identities = np.array([(run.males, run.females, run.seed) for run in group], np.int32)
            lists = [_lists([run.quality for run in group]), _lists([run.states for run in group])]
            writer.write_batch(pa.RecordBatch.from_arrays([*identities.T, *lists], schema=schema))


def read_runs(path: PathLike) -> Iterator[Run]:
    """The runs of a file, a row group at a time.

    Raises:
        InputError: Naming the file, if it is missing or damaged.
    """
    try:
        with pa.OSFile(str(path)) as source:
            file = pq.ParquetFile(source, page_checksum_verification=True)
            read_metadata(path, file.schema_arrow.metadata)
            for index in range(file.num_row_groups):
                group = file.read_row_group(index, use_threads=False)
                for row in range(group.num_rows):
                    males, females, seed = (
                        group[key][row].as_py() for key in ("males", "females", "seed")
                    )
                    quality, states = (
                        group[key][row].values.to_numpy() for key in ("quality", "states")
                    )
                    yield Run(males, females, seed, quality, states.reshape(-1, males))
    except InputError:
        raise
    except (OSError, ValueError, KeyError, pa.ArrowException) as error:
        cause = str(error).splitlines()[0]
        raise InputError(
            f"the run file {path} is damaged ({cause}); delete it and run again"
        ) from None
