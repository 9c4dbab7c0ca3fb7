"""See which files a user's code reads, through Python's audit events."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from types import FrameType
from typing import Any

from harems.fingerprint import Stamp, stamp
from harems.resources import is_users

# The files seen so far inside `files_read`, or None outside it.
_FILES_READ: ContextVar[dict[Path, Stamp] | None] = ContextVar("files_read", default=None)
_SYSTEM_FOLDERS = ("/proc", "/sys", "/etc", "/usr/share")


def _is_called_by_users_code() -> bool:
    """Whether the user's code led to this call, other than by importing a library.

    What a library opens while it is imported must not count, since that would depend on whether
    it had been imported before.
    """
    frame: FrameType | None = sys._getframe()
    while frame and not is_users(frame.f_code.co_filename):
        if frame.f_code.co_name == "<module>":
            return False
        frame = frame.f_back
    return frame is not None


def _record_file_read(event: str, arguments: Any) -> None:
    if event not in ("open", "sqlite3.connect"):
        return
    files = _FILES_READ.get()
    if files is None or not isinstance(arguments[0], str | bytes | os.PathLike):
        return
    if event == "open" and arguments[2] & (os.O_WRONLY | os.O_TRUNC):
        return
    path = Path(os.fsdecode(arguments[0])).absolute()
    if not is_users(str(path)) or any(path.is_relative_to(folder) for folder in _SYSTEM_FOLDERS):
        return
    if path.is_file() and _is_called_by_users_code():
        files.setdefault(path, stamp(path))


@cache
def _add_audit_hook_once() -> None:
    sys.addaudithook(_record_file_read)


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
