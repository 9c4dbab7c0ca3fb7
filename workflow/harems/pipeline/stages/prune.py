"""Delete what the present config, code and libraries no longer ask for."""

import re
from collections.abc import Iterable
from pathlib import Path

# Only what some release of this package writes: a user's own files in these folders stay.
VERSION = "[0-9a-f]{12}"
OWN_FILES = [
    rf"runs/[^/]+/{VERSION}/M\d+_F\d+_seeds?[\d-]+\.parquet",
    rf"runs/[^/]+/{VERSION}/\w*all[_-]{VERSION}\.parquet",
    rf"measures/([^/]+/)?{VERSION}\.(runs|series|ecdfs|example_states|sobol_runs)\.parquet",
    rf"measures/([^/]+/)?{VERSION}\.stamp",
    rf"manifests/{VERSION}\.txt",
    rf"made/{VERSION}/[^/]+",
    rf"logs/(runs|manifests|measures)/.*{VERSION}.*\.log",
    r".*/\.[0-9a-f]{32}\.partial",
]
OWN_FILE = re.compile("|".join(OWN_FILES))


def prune(results: str, current: Iterable[str]) -> int:
    """Keeps the `current` files, and every run in the `current` folders. Counts what it deletes."""
    kept, deleted = set(map(Path, current)), 0
    for folder in ("runs", "manifests", "measures", "made", "logs"):
        for path in sorted(Path(results, folder).rglob("*"), reverse=True):
            is_current = path in kept or (path.parent in kept and path.suffix == ".parquet")
            if path.is_dir():
                if not path.is_symlink() and not any(path.iterdir()):
                    path.rmdir()
            elif OWN_FILE.fullmatch(path.relative_to(results).as_posix()) and not is_current:
                path.unlink()
                deleted += 1
    return deleted
