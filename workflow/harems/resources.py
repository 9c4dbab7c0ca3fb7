"""Where the workflow, configs and profiles are, in a checkout or in an installed wheel."""

import hashlib
import pkgutil
import sysconfig
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

VERSION = "1.3.0"
PACKAGE = Path(__file__).resolve().parent
PROJECT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]
RULES = PROJECT / "workflow/rules"
PUBLISHED = PROJECT / "config/published.yaml"


@cache
def published() -> dict[str, Any]:
    """The values printed in the paper. Callers must not change the result."""
    import yaml

    return dict(yaml.safe_load(PUBLISHED.read_text(encoding="utf-8")))


@cache
def import_folder(name: str) -> None:
    """Import every module in a folder of this package, so that their decorators have run."""
    package = import_module(f"harems.{name}")
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        import_module(module.name)


def digest(*parts: object) -> str:
    """A short name for plain values, the same in every process."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


@cache
def is_users(file: str) -> bool:
    """Whether a file is neither Python's, an installed library's nor this package's."""
    path = Path(file).resolve()
    homes = (PACKAGE, Path(sysconfig.get_path("stdlib")).resolve())
    is_installed = {"site-packages", "dist-packages"} & set(path.parts)
    return not (is_installed or file.startswith("<frozen") or any(map(path.is_relative_to, homes)))
