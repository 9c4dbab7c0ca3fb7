"""Import a user's modules from their source, so that no cache can stand in for an edited file."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import invalidate_caches
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from numba.core import config

from harems.resources import is_users

_NUMBA_CONFIG: Any = config


@cache
def _scratch_folder() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="harems-")


def _is_users_module(name: str) -> bool:
    if name in ("__main__", "__mp_main__"):
        return False
    attributes = getattr(sys.modules[name], "__dict__", {})
    # A namespace package has folders but no file.
    location = attributes.get("__file__") or next(iter(attributes.get("__path__") or ()), None)
    return isinstance(location, str) and is_users(location)


@contextmanager
def _empty_caches() -> Iterator[None]:
    """Point Python's bytecode cache and numba's cache at a folder that holds nothing."""
    usual = sys.pycache_prefix, sys.dont_write_bytecode, _NUMBA_CONFIG.CACHE_DIR
    empty_folder = f"{_scratch_folder().name}/{os.urandom(8).hex()}"
    sys.pycache_prefix = _NUMBA_CONFIG.CACHE_DIR = empty_folder
    sys.dont_write_bytecode = True
    try:
        yield
    finally:
        sys.pycache_prefix, sys.dont_write_bytecode, _NUMBA_CONFIG.CACHE_DIR = usual


@contextmanager
def importing_from_source(folder: Path) -> Iterator[None]:
    """Within the block, the user's modules are imported anew, and `folder` is searched first."""
    names = [name for name in list(sys.modules) if _is_users_module(name)]
    set_aside = {name: sys.modules.pop(name) for name in names}
    # These stay at the end of the path afterwards, for imports inside the user's functions.
    for place in (str(folder), os.getcwd()):
        if place not in sys.path:
            sys.path.append(place)
    sys.path.insert(0, str(folder))
    invalidate_caches()
    try:
        with _empty_caches():
            yield
    finally:
        sys.path.remove(str(folder))
        for name, module in set_aside.items():
            sys.modules.setdefault(name, module)
