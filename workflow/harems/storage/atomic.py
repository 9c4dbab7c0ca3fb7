"""Opening files. A write leaves either the whole new file or none."""

import os
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from harems.errors import InputError
from harems.storage.provenance import read_metadata

PathLike = str | os.PathLike[str]


@contextmanager
def atomic(path: PathLike) -> Iterator[Path]:
    """Give a temporary path beside `path`, which replaces it if the block succeeds."""
    partial = Path(path).with_name(f".{uuid.uuid4().hex}.partial")
    try:
        yield partial
        partial.replace(path)
    except BaseException:
        partial.unlink(missing_ok=True)
        raise


def write_text(path: PathLike, text: str) -> None:
    with atomic(path) as partial:
        partial.write_text(text, encoding="utf-8", newline="\n")


@contextmanager
def one_line_errors(kind: str, path: PathLike) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"there is no {kind} {path}; run the workflow to make it") from None
    except (OSError, ValueError, KeyError, pa.ArrowException) as error:
        cause = str(error).splitlines()[0]
        raise InputError(
            f"the {kind} {path} is damaged or unreadable ({cause}); delete it and run again"
        ) from None


@contextmanager
def parquet_file(kind: str, path: PathLike) -> Iterator[pq.ParquetFile]:
    """A stored table or run file, if this release reads its format."""
    # pyarrow opens it outside Python, so tell those who watch what a user's code reads.
    sys.audit("open", os.fspath(path), "rb", os.O_RDONLY)
    with one_line_errors(kind, path), pa.OSFile(str(path)) as source:
        file = pq.ParquetFile(source, page_checksum_verification=True)
        read_metadata(path, file.schema_arrow.metadata)
        yield file
