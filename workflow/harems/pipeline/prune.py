"""Delete the run files and measures that the present config no longer asks for."""

import re
from pathlib import Path

from harems.study.layout import Layout

# Only what this package writes: a user's own files in these folders stay.
OWN_FILE = re.compile(
    r"(M\d+_F\d+_seeds?[\d-]+|all_[0-9a-f]{12}|[0-9a-f]{12}\.(runs|series|ecdfs))\.parquet"
    r"|[0-9a-f]{12}\.txt|\.[0-9a-f]{32}\.partial"
)


def prune(layout: Layout) -> int:
    """Returns the number of files deleted."""
    current = {path for files in layout.run_files.values() for path in files.paths()}
    current |= {*layout.measure_files(), *layout.manifests}
    deleted = 0
    for folder in ("runs", "manifests", "measures"):
        for path in sorted(Path(layout.results, folder).rglob("*"), reverse=True):
            if OWN_FILE.fullmatch(path.name) and str(path) not in current:
                path.unlink()
                deleted += 1
            elif path.is_dir() and not path.is_symlink() and not any(path.iterdir()):
                path.rmdir()
    return deleted
