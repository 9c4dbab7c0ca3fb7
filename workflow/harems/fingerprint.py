"""The one rule for what is current: a result belongs to its settings, code and libraries.

Code counts by whole files. A stage has those below, and those of the stages before it. An extension
has all that loading it opens. Comments, docstrings and layout are no part of a file.
"""

import ast
import hashlib
import io
import re
import tokenize
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from harems.errors import InputError
from harems.resources import CHECKS_FOLDER, PACKAGE, PUBLISHED, RULES, digest, source_files
from harems.syntax import parsed_without_docstrings

# Our rule files are named one by one, so that a user's own file beside them outdates nothing.
# tests/test_layers.py checks that a stage imports nothing but its own files and libraries.
# The exception is resources.py, whose version number and stray names change no run and no measure.
STAGE_FILES: dict[str, list[str | Path]] = {
    "simulate": [
        "compiled.py",
        "errors.py",
        "model",
        "pipeline/stages/simulate.py",
        "storage/atomic.py",
        "storage/provenance.py",
        "storage/run_files.py",
        "syntax.py",
        "user_code.py",
        RULES / "simulate.smk",
    ],
    "aggregate": [
        "fingerprint.py",
        "measures",
        "pipeline/stages/collect.py",
        "pipeline/stages/measure.py",
        "storage/tables.py",
        "study",
        RULES / "aggregate.smk",
    ],
    "analyze": [
        "analysis",
        "checks",
        "declared.py",
        "field",
        "pipeline/stages/analyze.py",
        "resources.py",
        "storage",
        PUBLISHED,
        RULES / "analyze.smk",
        RULES / "common.smk",
    ],
    "plot": ["figures", "pipeline", "report", "systems.py", RULES / "plot.smk"],
}
STAGE_LIBRARIES = {
    "simulate": ["numba", "numpy", "scipy"],
    "aggregate": ["pandas"],
    "analyze": ["markdown-it-py", "openpyxl", "pillow", "python-calamine", "tabulate"],
    "plot": ["jinja2", "matplotlib", "seaborn"],
}
CHECK_FILES = [
    path for path in source_files(CHECKS_FOLDER) if path != CHECKS_FOLDER / "__init__.py"
]
if CHECK_FILES:
    # A check's table may use any part of the package.
    STAGE_FILES["analyze"] += [*STAGE_FILES["plot"], "cli"]
    STAGE_LIBRARIES["analyze"] += STAGE_LIBRARIES["plot"]


class FileStatus(NamedTuple):
    """What the file system says of a file. While this stays the same, so does the content."""

    modified: int
    size: int
    status_changed: int  # No one can set this time back, but chmod moves it too.


Stamp = FileStatus | None  # None stands for a file that is not there.


def stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return FileStatus(status.st_mtime_ns, status.st_size, status.st_ctime_ns)


def date_and_size(status: Stamp) -> tuple[int, int] | None:
    """The part of a stamp that writing to a file changes, and chmod does not."""
    return (status.modified, status.size) if status else None


_HASHES: dict[tuple[Path, Stamp], str] = {}


def present_hash(path: Path) -> str | None:
    """The hash of a file's bytes, which is read again only if its stamp has changed."""
    key = path, stamp(path)
    if key not in _HASHES:
        with suppress(OSError), path.open("rb") as file:
            _HASHES[key] = hashlib.file_digest(file, "sha256").hexdigest()
    return _HASHES.get(key)


def _hash_when_loaded(path: Path, loaded: Stamp) -> str | None:
    """None if the file has been written to since it had that stamp, and was not hashed in time."""
    if (path, loaded) in _HASHES:
        return _HASHES[path, loaded]
    present = present_hash(path)
    return present if date_and_size(stamp(path)) == date_and_size(loaded) else None


def _files_as_they_are(entries: Iterable[str | Path]) -> dict[Path, Stamp]:
    files = {}
    for entry in entries:
        place = PACKAGE / entry
        for path in source_files(place) if place.is_dir() else filter(Path.exists, [place]):
            files[path] = stamp(path)
            present_hash(path)
    return files


# Taken before the rest of the package is imported, so an unchanged file is the one in memory.
_LOADED = {stage: _files_as_they_are(entries) for stage, entries in STAGE_FILES.items()}


@cache
def _meaning(path: Path, file_hash: str) -> str:
    """A hash that ignores comments, docstrings and layout. A file that is no code counts whole."""
    with suppress(SyntaxError, ValueError, tokenize.TokenError):
        if path.suffix == ".py":
            return digest(ast.dump(parsed_without_docstrings(path)))
        if path.suffix == ".smk":
            tokens = tokenize.tokenize(io.BytesIO(path.read_bytes()).readline)
            words = (token.string.strip() for token in tokens)
            return digest([word for word in words if word and not word.startswith(("#", '"""'))])
    return file_hash


_distributions = cache(metadata.packages_distributions)


def libraries_named_in(files: Iterable[Path]) -> set[str]:
    """Every installed library that is named in these files, outside comments and docstrings."""
    words: set[str] = set()
    for path in (path for path in files if path.suffix == ".py"):
        with suppress(SyntaxError, ValueError):  # A file that is no code imports nothing.
            words.update(re.findall(r"\w+", ast.unparse(parsed_without_docstrings(path))))
    words.discard(PACKAGE.name)  # This package counts by its code, and not by its version number.
    return {name for word in words for name in _distributions().get(word, ())}


class Code:
    """Files as they were when loaded, and the versions of libraries."""

    def __init__(self, files: Mapping[Path, Stamp], libraries: Iterable[str] = ()) -> None:
        self.files, self.libraries = files, frozenset(libraries)
        self._hashes = {path: _hash_when_loaded(path, loaded) for path, loaded in files.items()}
        try:
            meanings = [(path.name, _meaning(path, each)) for path, each in self._hashes.items()]
        finally:
            self.refuse_edits()  # Otherwise these could be the meanings of a later version.
        versions = [(library, metadata.version(library)) for library in sorted(self.libraries)]
        self.digest = digest(meanings, versions)

    def refuse_edits(self) -> None:
        """Only a change of content is an edit. A new date, owner or permission is none."""
        for path, when_loaded in self._hashes.items():
            if when_loaded is None or present_hash(path) != when_loaded:
                raise InputError(
                    f"{path} was edited while the study ran, so a job may have used either "
                    "version; run again"
                )


@cache
def code_of(stage: str) -> Code:
    """The code of a stage, with that of the stages before it."""
    files: dict[Path, Stamp] = {}
    libraries: set[str] = set()
    for each in STAGE_FILES:
        files |= _LOADED[each]
        libraries |= set(STAGE_LIBRARIES[each])
        if each == stage:
            break
    return Code(files, libraries | libraries_named_in(files.keys() & CHECK_FILES))
