"""The one rule for what is current: a result belongs to its settings, code and libraries.

Code counts by whole files. A stage has those below, and those of the stages before it. An extension
has all that loading it opens. Comments, docstrings and layout are no part of a file.
"""

import ast
import io
import tokenize
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from importlib import metadata
from importlib.util import cache_from_source
from pathlib import Path

from harems.errors import InputError
from harems.resources import PACKAGE, PROJECT, PUBLISHED, digest

RULES = PROJECT / "workflow/rules"
# tests/test_layers.py checks that a stage imports nothing but its own files and libraries.
STAGE_FILES: dict[str, list[str | Path]] = {
    "simulate": [
        *("compiled.py", "errors.py", "resources.py", "user_code.py", "model"),
        *("storage/atomic.py", "storage/provenance.py", "storage/run_files.py"),
        *("pipeline/simulate.py", RULES / "simulate.smk"),
    ],
    "aggregate": [
        *("fingerprint.py", "measures", "storage/tables.py", "study"),
        *("pipeline/collect.py", "pipeline/measure.py", RULES / "aggregate.smk"),
    ],
    "analyze": [
        *("declared.py", "analysis", "checks", "field", "storage", "pipeline/analyze.py"),
        *(RULES / "analyze.smk", RULES / "common.smk", PUBLISHED),
    ],
    "plot": ["figures", "report", "pipeline", RULES],
}
STAGE_LIBRARIES = {
    "simulate": ["numba", "numpy", "scipy"],
    "aggregate": ["pandas"],
    "analyze": ["markdown-it-py", "openpyxl", "pillow", "python-calamine", "tabulate"],
    "plot": ["jinja2", "matplotlib", "seaborn"],
}
Stamp = tuple[int, int] | None


def stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ctime_ns, status.st_size  # No one can set a ctime back.


def _files(entries: Iterable[str | Path]) -> dict[Path, Stamp]:
    paths = (path for x in entries for path in (PACKAGE / x, *sorted((PACKAGE / x).rglob("*"))))
    return {
        path: stamp(path)
        for path in paths
        if path.is_file() and "__pycache__" not in path.parts and not path.name.startswith(".")
    }


# Taken before the rest of the package is imported, so an unchanged file is the one in memory.
_LOADED = {stage: _files(entries) for stage, entries in STAGE_FILES.items()}
# Python would trust its bytecode after an edit that kept a file's date and size.
for _source in PACKAGE.rglob("*.py"):
    with suppress(OSError):
        if (_pyc := Path(cache_from_source(_source))).stat().st_ctime < _source.stat().st_ctime:
            _pyc.unlink()


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


@cache
def _content(path: Path, _: Stamp) -> str:
    raw = path.read_bytes()
    with suppress(SyntaxError, ValueError, tokenize.TokenError):
        if path.suffix == ".py":
            for node in ast.walk(tree := ast.parse(raw)):
                if isinstance(body := getattr(node, "body", None), list):
                    body[:] = [line for line in body if not _is_docstring(line)]
            return digest(ast.dump(tree))
        if path.suffix == ".smk":
            words = (token.string.strip() for token in tokenize.tokenize(io.BytesIO(raw).readline))
            return digest([word for word in words if word and not word.startswith(("#", '"""'))])
    return digest(raw)


class Code:
    """Files as they were when loaded, and the versions of libraries."""

    def __init__(self, files: Mapping[Path, Stamp], libraries: Iterable[str] = ()) -> None:
        self.files = files
        try:
            contents = [(path.name, _content(path, loaded)) for path, loaded in files.items()]
        finally:
            self.refuse_edits()
        self.digest = digest(contents, [(x, metadata.version(x)) for x in sorted(libraries)])

    def refuse_edits(self) -> None:
        for path, loaded in self.files.items():
            if stamp(path) != loaded:
                raise InputError(
                    f"{path} was edited while the study ran, so a job may have used either "
                    "version; run again"
                )


@cache
def code_of(stage: str) -> Code:
    stages = list(STAGE_FILES)[: list(STAGE_FILES).index(stage) + 1]
    return Code(
        {path: loaded for each in stages for path, loaded in _LOADED[each].items()},
        [library for each in stages for library in STAGE_LIBRARIES[each]],
    )
