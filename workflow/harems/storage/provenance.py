"""The record that every stored table carries: format version, settings and package versions."""

import json
from functools import cache
from importlib.metadata import version
from typing import Any

from harems.errors import InputError
from harems.resources import VERSION

FORMAT_VERSION = 1
METADATA_KEY = b"harems"
LIBRARIES = ("matplotlib", "numba", "numpy", "pandas", "pyarrow", "scipy", "seaborn", "snakemake")
Hashes = dict[str, str] | None  # Of each of the user's extensions, by its name in the config.


@cache
def _package_versions() -> dict[str, str]:
    return {"camelid-harems": VERSION} | {name: version(name) for name in LIBRARIES}


def provenance(settings: dict[str, Any], extensions: Hashes = None) -> dict[str, Any]:
    """No time, output path or host goes in, so equal studies give equal bytes."""
    record = {"settings": settings, "packages": _package_versions()}
    hashes = {"extensions": extensions} if extensions else {}
    return {"format_version": FORMAT_VERSION} | record | hashes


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
