"""How this package compiles with numba."""

import pickle
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import register_jitable

from harems.errors import warn
from harems.resources import PACKAGE, digest

Function = TypeVar("Function", bound=Callable[..., object])
OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
FOLDERS = ("model", "measures", "field")  # Each may call those before it.


def _source(folder: str) -> str:
    folders = FOLDERS[: FOLDERS.index(folder) + 1]
    files = [Path(__file__), *(path for name in folders for path in PACKAGE.glob(f"{name}/*.py"))]
    return digest([path.read_bytes() for path in sorted(files)])


# numba notices an edit to a function's own file only, so its cache is named after all of these.
_LOADED = {folder: _source(folder) for folder in FOLDERS}


def jitable(function: Function) -> Function:
    """Leave a function as it is for Python, and let compiled code call it."""
    register_jitable(error_model=OPTIONS["error_model"])(function)
    return function


inlined = register_jitable(error_model=OPTIONS["error_model"], forceinline=True)


@contextmanager
def _one_process_at_a_time(lock: Path) -> Iterator[None]:
    """So that the others load what the first has compiled. Without a lock, each compiles."""
    with global_compiler_lock, ExitStack() as held:
        with suppress(ImportError, OSError):
            import fcntl

            fcntl.flock(held.enter_context(lock.open("w")), fcntl.LOCK_EX)
        yield


def _cached(function: Callable[..., object]) -> Any:
    dispatcher: Any = njit(cache=True, **OPTIONS)(function)
    load_or_compile, folder = dispatcher.compile, Path(dispatcher.stats.cache_path)

    def compile(signature: Any) -> Any:
        with _one_process_at_a_time(folder / f"{function.__name__}.lock"):
            try:
                return load_or_compile(signature)
            except (EOFError, pickle.UnpicklingError):
                warn(f"numba's cache in {folder} is damaged, so the model is compiled again")
        dispatcher.recompile()  # Empties its cache.
        return load_or_compile(signature)

    dispatcher.compile = compile
    return dispatcher


def compiled(function: Function, cache: bool = True) -> Function:
    """Compile on first use, release the GIL, and cache on disk where that is possible."""
    folder = Path(function.__code__.co_filename).parent.name
    if cache and folder in FOLDERS and _source(folder) == _LOADED[folder]:
        function.__qualname__ += f".{_LOADED[folder]}"
        with suppress(RuntimeError):  # Neither the install nor the home folder is writable.
            return cast(Function, _cached(function))
    return cast(Function, njit(**OPTIONS)(function))
