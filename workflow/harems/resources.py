"""Where the workflow, configs and profiles are, in a checkout or in an installed wheel."""

import hashlib
import re
import sysconfig
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

VERSION = "1.8.0"
PACKAGE = Path(__file__).resolve().parent
PROJECT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]
RULES = PROJECT / "workflow/rules"
PUBLISHED = PROJECT / "config/published.yaml"
HOMES = (PACKAGE, Path(sysconfig.get_path("stdlib")).resolve())
CHECKS_FOLDER = PACKAGE / "checks"
CODE_SUFFIXES = ("py", "md.jinja")
# The names of what editors, file managers, sync tools and git leave beside the files that count.
STRAY = re.compile(
    r"""
    ^[.#~] | ~$ | [.](orig|rej|bak|swp|tmp|ipynb)$ | ^(__pycache__|Thumbs.db|desktop.ini)$
    | ^Copy[ ]of[ ] | [ ][Cc]opy([ ]\(?\d+\)?)?($|[.]) | -Copy\d | [ ]\(?\d\)?[.]py$
    | \W([CcKk][oó]p(y|i[ae])|old|backup)[ \d()]*[.]py$
    | conflicted[ ]copy | [._](sync-)?conflict-\d | -(DESKTOP|LAPTOP)-
    | _(BACKUP|BASE|LOCAL|REMOTE)_\d | ^flycheck_ | _flymake[.]
    """,
    re.VERBOSE,
)


@cache
def published() -> dict[str, Any]:
    """The values printed in the paper. Callers must not change the result."""
    import yaml

    return dict(yaml.safe_load(PUBLISHED.read_text(encoding="utf-8")))


def source_files(folder: Path) -> list[Path]:
    """The files in and below a folder of this package that count: code, and any file of a check."""
    files = []
    for path in sorted(folder.iterdir()):
        if STRAY.search(path.name):
            continue
        is_code = path.name.partition(".")[2] in CODE_SUFFIXES
        if path.is_dir():
            files += source_files(path)
        elif path.is_file() and (is_code or "/harems/checks/" in path.as_posix()):
            files.append(path)
    return files


@cache
def import_folder(name: str) -> None:
    """Import every module in a folder of this package, so that their decorators have run."""
    for path in source_files(PACKAGE.joinpath(*name.split("."))):
        if path.suffixes == [".py"] and path.with_name("__init__.py").exists():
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
