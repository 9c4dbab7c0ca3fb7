"""Where the workflow, configs and profiles are, in a checkout or in an installed wheel."""

import hashlib
from functools import cache
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).resolve().parent
PROJECT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]


@cache
def published() -> dict[str, Any]:
    """The values printed in the paper. Callers must not change the result."""
    import yaml

    return dict(yaml.safe_load((PROJECT / "config/published.yaml").read_text(encoding="utf-8")))


def digest(*parts: object) -> str:
    """A short name for plain values, the same in every process."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]
