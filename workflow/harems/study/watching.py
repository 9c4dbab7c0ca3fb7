"""See which files a user's code reads, through Python's audit events."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from importlib.util import source_from_cache
from pathlib import Path
from types import FrameType
from typing import Any

from harems.fingerprint import Stamp, stamp
from harems.resources import CHECKS_FOLDER, is_users

IsWatched = Callable[[FrameType], bool]
# An open block of `files_read`: whose code it watches, and the files seen so far.
Block = tuple[IsWatched, dict[Path, Stamp]]
_BLOCKS: ContextVar[tuple[Block, ...]] = ContextVar("blocks", default=())
_SYSTEM_FOLDERS = ("/proc", "/sys", "/etc", "/usr/share")
_NUMBAS_CACHE = (".nbi", ".nbc")


def _is_users_code(frame: FrameType) -> bool:
    # A Snakefile is no such code: it leads to our own jobs too, when they run in its process.
    return frame.f_code.co_filename.endswith(".py") and is_users(frame.f_code.co_filename)


def _is_called_by(is_watched: IsWatched) -> bool:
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


def _users_file_being_read(event: str, arguments: Any) -> Path | None:
    is_write = event == "open" and arguments[2] & (os.O_WRONLY | os.O_TRUNC)
    if is_write or not isinstance(arguments[0], str | bytes | os.PathLike):
        return None
    path = Path(os.fsdecode(arguments[0])).absolute()
    if path.suffix in _NUMBAS_CACHE or any(map(path.is_relative_to, _SYSTEM_FOLDERS)):
        return None
    if not path.is_file() or not (is_users(str(path)) or path.is_relative_to(CHECKS_FOLDER)):
        return None
    with suppress(ValueError):  # Bytecode stands for its source.
        path = Path(source_from_cache(path))
    return path


def _on_audit_event(event: str, arguments: Any) -> None:
    if event in ("open", "sqlite3.connect") and (blocks := _BLOCKS.get()):
        path = _users_file_being_read(event, arguments)
        for is_watched, files in blocks:
            if path and _is_called_by(is_watched):
                files.setdefault(path, stamp(path))


@cache
def _add_audit_hook_once() -> None:
    sys.addaudithook(_on_audit_event)


@contextmanager
def files_read(by: IsWatched = _is_users_code) -> Iterator[dict[Path, Stamp]]:
    """Collect the user's files that such code opens or imports within the block."""
    _add_audit_hook_once()
    files: dict[Path, Stamp] = {}
    token = _BLOCKS.set((*_BLOCKS.get(), (by, files)))
    try:
        yield files
    finally:
        _BLOCKS.reset(token)
