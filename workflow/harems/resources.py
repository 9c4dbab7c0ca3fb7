"""Where the workflow, configs and profiles are, in a checkout or in an installed wheel."""

import hashlib
from functools import cache
from pathlib import Path
from typing import Any

import yaml

PACKAGE = Path(__file__).resolve().parent
PROJECT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]


@cache
def project_yaml(relative_path: str) -> dict[str, Any]:
    """A YAML file that ships with the package. Callers must not change the result."""
    return dict(yaml.safe_load((PROJECT / relative_path).read_text(encoding="utf-8")))


def published() -> dict[str, Any]:
    """The values printed in the paper."""
    return project_yaml("config/published.yaml")


def digest(*parts: object) -> str:
    """A short name for plain values, the same in every process."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


@cache
def source_digest(*parts: str) -> str:
    """A digest of these files and folders of the package, since imports trigger no rerun."""
    files = []
    for part in parts:
        path = PACKAGE / part
        files += (
            sorted(path.rglob("*.py")) + sorted(path.rglob("*.jinja")) if path.is_dir() else [path]
        )
    return digest(*(file.read_text(encoding="utf-8") for file in files))
