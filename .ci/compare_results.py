"""Fail unless two results folders hold the same tables and reports.

Other versions of a library may sum in another order, so a table's numbers need agree only to eight
digits. Every other file must have the same bytes, except the record of those versions.
"""

import sys
from pathlib import Path

import pandas as pd

READERS = {".csv": pd.read_csv, ".parquet": pd.read_parquet}


def results_in(folder: Path) -> set[Path]:
    paths = [*folder.glob("*.md"), *folder.glob("tables/*"), *folder.glob("paper/*")]
    return {path.relative_to(folder) for path in paths if path.name != "provenance.json"}


def difference(first: Path, second: Path) -> str | None:
    if not (first.exists() and second.exists()):
        return "only one folder has it"
    if first.read_bytes() == second.read_bytes():
        return None
    if first.suffix not in READERS:
        return "the bytes differ"
    read = READERS[first.suffix]
    try:
        pd.testing.assert_frame_equal(read(first), read(second), rtol=1e-8, atol=1e-12)
    except AssertionError as error:
        return str(error)
    return None


def main(first: Path, second: Path) -> None:
    names = sorted(results_in(first) | results_in(second))
    if not names:
        sys.exit(f"{first} and {second} hold no results")
    faults = [
        f"{name}: {why}" for name in names if (why := difference(first / name, second / name))
    ]
    if faults:
        sys.exit("\n".join(faults))
    print(f"All {len(names)} tables and reports agree.")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
