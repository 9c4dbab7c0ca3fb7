"""See which files a user's code reads, and keep caches from standing in for them."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib import invalidate_caches
from pathlib import Path
from tempfile import TemporaryDirectory
from types import FrameType
from typing import Any

from numba.core import config

from harems.fingerprint import Stamp, stamp
from harems.resources import is_users

_READ: ContextVar[dict[Path, Stamp] | None] = ContextVar("read", default=None)
_NUMBA: Any = config
_NO_DATA = ("/proc", "/sys", "/etc", "/usr/share")


def _user_is_asking() -> bool:
    """What a library opens while it is imported depends on whether it was imported before."""
    frame: FrameType | None = sys._getframe()
    while frame and not is_users(frame.f_code.co_filename):
        if frame.f_code.co_name == "<module>":
            return False
        frame = frame.f_back
    return frame is not None


def _note(event: str, arguments: Any) -> None:
    if event in ("open", "sqlite3.connect") and (read := _READ.get()) is not None:
        file, flags = arguments[0], arguments[2] if event == "open" else 0
        if isinstance(file, str | bytes | os.PathLike) and not flags & (os.O_WRONLY | os.O_TRUNC):
            path = Path(os.fsdecode(file)).absolute()
            is_data = is_users(str(path)) and not any(map(path.is_relative_to, _NO_DATA))
            if is_data and path.is_file() and _user_is_asking():
                read.setdefault(path, stamp(path))


@cache
def _listen() -> None:
    sys.addaudithook(_note)


@contextmanager
def files_read() -> Iterator[dict[Path, Stamp]]:
    """Collects those outside Python and its libraries, imported modules included."""
    _listen()
    read: dict[Path, Stamp] = {}
    before = _READ.set(read)
    try:
        yield read
    finally:
        _READ.reset(before)


@cache
def _scratch() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="harems-")


def _is_users_module(name: str) -> bool:
    about = getattr(sys.modules[name], "__dict__", {})
    place = about.get("__file__") or next(iter(about.get("__path__") or ()), None)
    return name not in ("__main__", "__mp_main__") and isinstance(place, str) and is_users(place)


@contextmanager
def from_source(folder: Path) -> Iterator[None]:
    """Import the user's modules anew, from `folder` too, past Python's and numba's caches."""
    hidden = {name: sys.modules.pop(name) for name in [*filter(_is_users_module, [*sys.modules])]}
    usual = sys.pycache_prefix, sys.dont_write_bytecode, _NUMBA.CACHE_DIR
    sys.pycache_prefix = _NUMBA.CACHE_DIR = f"{_scratch().name}/{os.urandom(8).hex()}"
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(folder))
    sys.path += [place for place in (str(folder), os.getcwd()) if place not in sys.path[1:]]
    invalidate_caches()
    try:
        yield
    finally:
        sys.path.remove(str(folder))
        sys.pycache_prefix, sys.dont_write_bytecode, _NUMBA.CACHE_DIR = usual
        sys.modules.update(hidden | sys.modules)
