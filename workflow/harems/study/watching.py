"""See which files a user's code reads, through Python's audit events."""

import os
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache, wraps
from importlib.util import source_from_cache
from pathlib import Path
from types import FrameType
from typing import Any

from harems.errors import InputError
from harems.fingerprint import CHECK_FILES, Stamp, stamp
from harems.resources import CHECKS_FOLDER, DATA_SUFFIXES, is_check_module, is_users

# The files seen so far inside `files_read`, or None outside it.
_FILES_READ: ContextVar[dict[Path, Stamp] | None] = ContextVar("files_read", default=None)
# The files that a check may read inside `checks_reading_only`, or None outside it.
_IN_VERSION: ContextVar[list[Path] | None] = ContextVar("in_version", default=None)
_SYSTEM_FOLDERS = ("/proc", "/sys", "/etc", "/usr/share")
_NUMBAS_CACHE = (".nbi", ".nbc")


def _is_users_code(frame: FrameType) -> bool:
    # A Snakefile is no such code: it leads to our own jobs too, when they run in its process.
    return frame.f_code.co_filename.endswith(".py") and is_users(frame.f_code.co_filename)


def _is_checks_code(frame: FrameType) -> bool:
    return is_check_module(frame.f_globals.get("__name__"))


def _is_called_by(is_watched: Callable[[FrameType], bool]) -> bool:
    """Whether such code led to this call, other than by importing a library.

    What a library opens while it is imported must not count, since that would depend on whether
    it had been imported before.
    """
    frame: FrameType | None = sys._getframe()
    while frame and not is_watched(frame):
        if frame.f_code.co_name == "<module>":
            return False
        frame = frame.f_back
    return frame is not None


def _file_being_read(event: str, arguments: Any) -> Path | None:
    if not isinstance(arguments[0], str | bytes | os.PathLike):
        return None
    path = Path(os.fsdecode(arguments[0])).absolute()
    if event == "open" and arguments[2] & (os.O_WRONLY | os.O_TRUNC):
        if arguments[2] & os.O_TRUNC and (in_version := _IN_VERSION.get()):
            in_version.append(path)  # A check may read back what it has just written.
        return None
    if path.suffix in _NUMBAS_CACHE or any(map(path.is_relative_to, _SYSTEM_FOLDERS)):
        return None
    return path if path.is_file() else None


def _refuse_unless_in_version(path: Path, in_version: Collection[Path]) -> None:
    with suppress(ValueError):  # Bytecode stands for its source.
        path = Path(source_from_cache(path))
    is_our_concern = is_users(str(path)) or path.resolve().is_relative_to(CHECKS_FOLDER)
    if not is_our_concern or not _is_called_by(_is_checks_code):
        return
    if not any(path.resolve() == each.resolve() for each in in_version):
        if path.resolve().is_relative_to(CHECKS_FOLDER):
            raise InputError(
                f"it reads {path}, and an edit to that would go unseen. A file that belongs beside "
                "the check needs a name of letters, digits and _ that ends in "
                f".{', .'.join(DATA_SUFFIXES)} or .py"
            )
        raise InputError(
            f"it reads {path}, and an edit to that would go unseen. To read one of the study's "
            "tables, name it as an argument. Any other file belongs beside the check, in "
            f'{CHECKS_FOLDER}, where Path(__file__).with_name("mine.csv") finds it'
        )


def _on_audit_event(event: str, arguments: Any) -> None:
    if event not in ("open", "sqlite3.connect"):
        return
    files, in_version = _FILES_READ.get(), _IN_VERSION.get()
    if (files is None and in_version is None) or not (path := _file_being_read(event, arguments)):
        return
    if in_version is not None:
        _refuse_unless_in_version(path, in_version)
    if files is not None and is_users(str(path)) and _is_called_by(_is_users_code):
        files.setdefault(path, stamp(path))


@cache
def _add_audit_hook_once() -> None:
    sys.addaudithook(_on_audit_event)


@contextmanager
def files_read() -> Iterator[dict[Path, Stamp]]:
    """Collect the user's files that are opened or imported within the block."""
    _add_audit_hook_once()
    files: dict[Path, Stamp] = {}
    token = _FILES_READ.set(files)
    try:
        yield files
    finally:
        _FILES_READ.reset(token)


@contextmanager
def checks_reading_only(in_version: Collection[Path]) -> Iterator[None]:
    """Within the block, a check is refused any file of the user's but these."""
    if CHECK_FILES:
        _add_audit_hook_once()
    token = _IN_VERSION.set([*in_version] if CHECK_FILES else None)
    try:
        yield
    finally:
        _IN_VERSION.reset(token)


def _announcing(reader: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(reader)
    def read(path: Any, *ordered: Any, **named: Any) -> Any:
        if isinstance(path, str | os.PathLike):
            place = Path(path).expanduser()
            for file in sorted(place.rglob("*")) if place.is_dir() else [place]:
                sys.audit("open", file, "rb", os.O_RDONLY)
        return reader(path, *ordered, **named)

    return read


def announce_reads_of_pandas() -> None:
    """These readers open their files outside Python, which raises no audit event."""
    import pandas

    for name in ("read_parquet", "read_feather", "read_orc"):
        setattr(pandas, name, _announcing(getattr(pandas, name)))
