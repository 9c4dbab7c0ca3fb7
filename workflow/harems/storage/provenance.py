"""The record that every stored table carries: format version, settings, packages and code."""

import json
import sys
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from harems.errors import InputError
from harems.resources import PACKAGE, VERSION, digest, source_files
from harems.syntax import parsed_without_docstrings, portable_dump

FORMAT_VERSION = 1
METADATA_KEY = b"harems"
LIBRARIES = ("matplotlib", "numba", "numpy", "pandas", "pyarrow", "scipy", "seaborn", "snakemake")
PYTHON = f"{sys.version_info.major}.{sys.version_info.minor}"
Hashes = dict[str, str] | None  # Of each of the user's extensions, by its name in the config.


@cache
def _package_versions() -> dict[str, str]:
    return {"camelid-harems": VERSION} | {name: version(name) for name in LIBRARIES}


@cache
def hash_of_code(folder: Path) -> str:
    """It ignores comments, docstrings and layout, and is the same under each version of Python."""
    dumps = []
    for path in source_files(folder):
        with suppress(SyntaxError, ValueError):  # A file that is no code cannot have run.
            dumps.append(portable_dump(parsed_without_docstrings(path)))
    return digest(dumps)


def provenance(settings: dict[str, Any], extensions: Hashes = None) -> dict[str, Any]:
    """No time, output path or host goes in, so equal studies give equal bytes.

    Python's version goes in only beside the hashes of extensions, which depend on it. So the
    paper's committed records are the same under any Python.
    """
    record = {
        "format_version": FORMAT_VERSION,
        "settings": settings,
        "packages": _package_versions(),
        "model": hash_of_code(PACKAGE / "model"),
    }
    return record | ({"extensions": extensions, "python": PYTHON} if extensions else {})


def parquet_metadata(settings: dict[str, Any], extensions: Hashes = None) -> dict[bytes, bytes]:
    return {METADATA_KEY: json.dumps(provenance(settings, extensions)).encode()}


def check_format(path: object, found: object) -> None:
    if found is None:
        raise InputError(f"{path} has no format version, so it was not written by camelid-harems")
    if found != FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {found}, and this release reads version {FORMAT_VERSION}; "
            "upgrade camelid-harems"
        )


def read_metadata(path: object, metadata: dict[bytes, bytes] | None) -> dict[str, Any]:
    """The record in a Parquet schema's metadata, if this release can read its format."""
    record: dict[str, Any] = json.loads((metadata or {}).get(METADATA_KEY, b"{}"))
    check_format(path, record.get("format_version"))
    return record
