"""Opening files. A write leaves either the whole new file or none."""

import os
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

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


def open_for_pyarrow(path: PathLike) -> Any:
    import pyarrow

    # pyarrow opens it outside Python, so tell those who watch what a user's code reads.
    sys.audit("open", os.fspath(path), "rb", os.O_RDONLY)
    return pyarrow.OSFile(str(path))
