"""Result tables as Parquet or CSV, each with its format version."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from harems.errors import InputError
from harems.storage.atomic import PathLike, atomic, one_line_errors, parquet_file, write_text
from harems.storage.provenance import FORMAT_VERSION, Hashes, check_format, parquet_metadata

TEXT_COLUMNS = ("scenario", "base", "species", "year", "source", "R", "sigma", "level", "variant")
# A spreadsheet runs text that starts like a formula, unless a quote is put before it. Text that
# starts with a quote gets one too, so that reading can always take one off.
FORMULA_START = r"^(?=[=+\-@\t\r'])"


class TableWriter:
    """Appends frames with the same columns to a Parquet file."""

    def __init__(self, file: Any, settings: dict[str, Any], extensions: Hashes = None) -> None:
        self._file, self._metadata = file, parquet_metadata(settings, extensions)
        self._writer: pq.ParquetWriter | None = None

    def append(self, frame: pd.DataFrame) -> None:
        table = pa.Table.from_pandas(frame, preserve_index=False).replace_schema_metadata(
            self._metadata
        )
        if self._writer is None:
            self._writer = pq.ParquetWriter(
                self._file, table.schema, compression="zstd", write_page_checksum=True
            )
        self._writer.write_table(table)

    def close(self) -> None:
        if self._writer is None:
            self.append(pd.DataFrame())
        assert self._writer is not None
        self._writer.close()


@contextmanager
def table_writer(
    path: PathLike, settings: dict[str, Any], extensions: Hashes = None
) -> Iterator[TableWriter]:
    with atomic(path) as partial, partial.open("wb") as file:
        writer = TableWriter(file, settings, extensions)
        with closing(writer):
            yield writer


def _columns_of_text(frame: pd.DataFrame) -> list[str]:
    """Found by their values, since pandas 2 gives text no dtype of its own."""
    return [name for name in frame.columns if pd.api.types.infer_dtype(frame[name]) == "string"]


def write_table(
    path: PathLike, frame: pd.DataFrame, settings: dict[str, Any], extensions: Hashes = None
) -> None:
    """Write by the path's suffix. A CSV's settings are in provenance.json beside it."""
    if Path(path).suffix == ".parquet":
        with table_writer(path, settings, extensions) as writer:
            writer.append(frame)
        return
    marked = frame.assign(format_version=FORMAT_VERSION)
    for column in _columns_of_text(marked):
        marked[column] = marked[column].astype(object).str.replace(FORMULA_START, "'", regex=True)
    write_text(path, marked.to_csv(index=False, float_format="%.10g", lineterminator="\n"))


def read_row_groups(path: PathLike) -> Iterator[pd.DataFrame]:
    """The frames of a Parquet table, as they were appended."""
    with parquet_file("table", path) as file:
        for index in range(file.num_row_groups):
            if file.metadata.row_group(index).num_rows:
                yield file.read_row_group(index).to_pandas()


def read_table(path: PathLike) -> pd.DataFrame:
    """A stored table, after checking that this release reads its format.

    Raises:
        InputError: Naming the file, if it is missing, damaged or of a newer format.
    """
    if Path(path).suffix == ".parquet":
        with parquet_file("table", path) as file:
            return file.read().to_pandas()
    with one_line_errors("table", path):
        frame = pd.read_csv(
            path, dtype=dict.fromkeys(TEXT_COLUMNS, "str"), keep_default_na=False, na_values=[""]
        )
    if "format_version" not in frame:
        check_format(path, None)
    for version in frame.pop("format_version").unique():
        if pd.isna(version):
            raise InputError(f"the table {path} is cut short; delete it and run again")
        check_format(path, version)
    for column in _columns_of_text(frame):
        frame[column] = frame[column].str.removeprefix("'")
    return frame
