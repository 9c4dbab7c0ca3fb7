"""Where the workflow, configs and profiles are, in a checkout or in an installed wheel."""

import hashlib
import re
import sysconfig
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

VERSION = "1.4.0"
PACKAGE = Path(__file__).resolve().parent
PROJECT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]
RULES = PROJECT / "workflow/rules"
PUBLISHED = PROJECT / "config/published.yaml"
HOMES = (PACKAGE, Path(sysconfig.get_path("stdlib")).resolve())
CHECKS_FOLDER = PACKAGE / "checks"
CODE_SUFFIXES = ("py", "md.jinja")
# A check may keep files of these kinds beside it.
DATA_SUFFIXES = (
    *("csv", "tsv", "txt", "dat", "json", "yaml", "yml", "toml"),
    *("parquet", "xlsx", "xls", "ods", "npy", "npz"),
)
# What file managers, sync tools, git mergetool and Emacs add to the name of a file that they copy.
MARK_OF_A_COPY = r"-.*|_(BACKUP|BASE|LOCAL|REMOTE)_\d+|_conflict-.*|_flymake"


@cache
def published() -> dict[str, Any]:
    """The values printed in the paper. Callers must not change the result."""
    import yaml

    return dict(yaml.safe_load(PUBLISHED.read_text(encoding="utf-8")))


def _originals_of(stem: str) -> list[str]:
    """The names of which this one could be a copy's."""
    marks = re.finditer(f"(?=({MARK_OF_A_COPY})$)", stem)
    unmarked = [stem[: mark.start()] for mark in marks]
    return [each for each in (*unmarked, stem.removeprefix("flycheck_")) if each != stem]


def source_files(folder: Path, has_data: bool = False) -> list[Path]:
    """The files in and below a folder of this package that are part of it.

    Those are the files of a known kind with a plain name, less any copy of the file beside it.
    """
    has_data = has_data or folder.name == CHECKS_FOLDER.name
    suffixes = CODE_SUFFIXES + (DATA_SUFFIXES if has_data else ())
    names = {path.name for path in folder.iterdir()} - {"__pycache__"}
    files = []
    for name in sorted(names):
        stem, dot, suffix = name.partition(".")
        is_copy = any(f"{original}{dot}{suffix}" in names for original in _originals_of(stem))
        if is_copy or not re.fullmatch(r"\w[\w-]*", stem):
            continue
        if not dot and (folder / name).is_dir():
            files += source_files(folder / name, has_data)
        elif suffix in suffixes and (folder / name).is_file():
            files.append(folder / name)
    return files


@cache
def import_folder(name: str) -> None:
    """Import every module in a folder of this package, so that their decorators have run."""
    for path in source_files(PACKAGE.joinpath(*name.split("."))):
        if path.suffix == ".py" and path.with_name("__init__.py").exists():
            parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
            import_module(".".join(parts).removesuffix(".__init__"))


def is_check_module(name: str | None) -> bool:
    return str(name).startswith("harems.checks.")


def digest(*parts: object) -> str:
    """A short name for plain values, the same in every process."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


@cache
def is_users(file: str) -> bool:
    """Whether a file is neither Python's, an installed library's nor this package's."""
    path = Path(file).resolve()
    is_installed = {"site-packages", "dist-packages"} & set(path.parts)
    return not (is_installed or file.startswith("<frozen") or any(map(path.is_relative_to, HOMES)))
