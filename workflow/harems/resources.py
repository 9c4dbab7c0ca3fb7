"""Where the workflow, configs and profiles are, in a checkout or in an installed wheel."""

import ast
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


@cache
def _imports_of(file: str) -> set[str]:
    names = []
    for node in ast.walk(ast.parse((PACKAGE / file).read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    files = ("/".join(name.split(".")[1:]) + ".py" for name in names if name.startswith("harems."))
    return {file for file in files if (PACKAGE / file).is_file()}


def with_imports(*files: str) -> list[str]:
    """These modules of the package, and all of its modules that they use."""
    found, waiting = set(), set(files)
    while waiting:
        found |= waiting
        waiting = set().union(*map(_imports_of, waiting)) - found
    return sorted(found)
