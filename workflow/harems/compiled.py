"""How this package compiles with numba, and keeps the machine code in a cache on disk."""

import pickle
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import config, njit
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import register_jitable

from harems.errors import warn
from harems.resources import PACKAGE, digest, source_files

Function = TypeVar("Function", bound=Callable[..., object])
OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
# The folders whose compiled code is cached. Code in each may call code in those before it.
CACHED_FOLDERS = ("model", "measures", "field")
# Compiling one function takes well under a minute.
LONGEST_WAIT_SECONDS = 120

_has_warned_of_no_cache = False


def _source_digest(folder: str) -> str:
    """A digest of all the source that a compiled function in this folder may call."""
    folders = CACHED_FOLDERS[: CACHED_FOLDERS.index(folder) + 1]
    files = [Path(__file__), *(path for name in folders for path in source_files(PACKAGE / name))]
    return digest([path.read_bytes() for path in sorted(files)])


_DIGESTS_AT_IMPORT = {folder: _source_digest(folder) for folder in CACHED_FOLDERS}


def _may_cache(folder: str) -> bool:
    """After an edit the source on disk is not the code in memory, which is then not cached."""
    return folder in CACHED_FOLDERS and _source_digest(folder) == _DIGESTS_AT_IMPORT[folder]


def jitable(function: Function) -> Function:
    """Leave a function as it is for Python, and let compiled code call it."""
    register_jitable(error_model=OPTIONS["error_model"])(function)
    return function


# Like `jitable`, for a small function of a hot loop, which is merged into its caller.
inlined = register_jitable(error_model=OPTIONS["error_model"], forceinline=True)


def _dispatcher(function: Callable[..., object], cache: bool) -> Any:
    # Nothing calls these functions through a C pointer, so no wrapper for that is compiled.
    options: dict[str, Any] = OPTIONS | {"cache": cache, "no_cfunc_wrapper": True}
    return njit(**options)(function)


def _warn_once_of_no_cache(cause: str) -> None:
    global _has_warned_of_no_cache
    if not _has_warned_of_no_cache:
        _has_warned_of_no_cache = True
        warn(
            f"{cause}, so the model is compiled again in every process, which "
            "takes some seconds; set NUMBA_CACHE_DIR to a writable folder with free space"
        )


def _wait_for(lock: Path, until_done: ExitStack) -> None:
    import fcntl

    file = until_done.enter_context(lock.open("w"))
    deadline = time.monotonic() + LONGEST_WAIT_SECONDS
    while time.monotonic() < deadline:
        with suppress(BlockingIOError):
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            # Closing alone would leave the lock with any process that is forked meanwhile.
            until_done.callback(fcntl.flock, file, fcntl.LOCK_UN)
            return
        time.sleep(0.05)
    warn(f"another process holds {lock} and may be suspended, so this one compiles for itself")


@contextmanager
def _one_process_at_a_time(lock: Path) -> Iterator[None]:
    """Make other processes wait, so that they can load what the first one has compiled.

    Where the file cannot be locked, each process compiles for itself.
    """
    with global_compiler_lock, ExitStack() as until_done:
        with suppress(ImportError, OSError):
            _wait_for(lock, until_done)
        yield


def _with_cache(function: Callable[..., object]) -> Any:
    """A dispatcher that uses the cache, and carries on if that is damaged, full or unwritable."""
    dispatcher = _dispatcher(function, cache=True)
    load_or_compile = dispatcher.compile
    folder = Path(dispatcher.stats.cache_path)
    # numba has no public way to find a function's index, or to switch its cache off.
    cache = dispatcher._cache
    index = Path(cache._cache_file._index_path)

    def compile_again_if_damaged(signature: Any) -> Any:
        try:
            return load_or_compile(signature)
        except (EOFError, pickle.UnpicklingError):
            warn(f"numba's cache in {folder} is damaged, so the model is compiled again")
        index.unlink(missing_ok=True)
        return load_or_compile(signature)

    def compile(signature: Any) -> Any:
        with _one_process_at_a_time(folder / f"{function.__name__}.lock"):
            try:
                return compile_again_if_damaged(signature)
            except OSError as error:
                _warn_once_of_no_cache(f"numba cannot use its cache in {folder} ({error.strerror})")
            cache.disable()
            # numba writes the index before the code, so it may now point to an older file.
            with suppress(OSError):
                index.unlink()
            # If only the saving failed, this returns what has just been compiled.
            return load_or_compile(signature)

    dispatcher.compile = compile
    return dispatcher


def _with_nowhere_to_cache(function: Callable[..., object]) -> Any:
    """A dispatcher that warns when it compiles, so that commands which never do stay quiet."""
    dispatcher = _dispatcher(function, cache=False)
    compile_quietly = dispatcher.compile

    def compile(signature: Any) -> Any:
        with global_compiler_lock:
            _warn_once_of_no_cache("numba finds no writable folder for its cache")
            return compile_quietly(signature)

    dispatcher.compile = compile
    return dispatcher


def compiled(function: Function, cache: bool = True) -> Function:
    """Compile on first use, release the GIL, and cache on disk where that is possible."""
    if cast(Any, config).DISABLE_JIT:
        return function
    folder = Path(function.__code__.co_filename).parent.name
    if not cache or not _may_cache(folder):
        return cast(Function, _dispatcher(function, cache=False))
    # numba notices an edit only to the function's own file. It names the cache after the function,
    # so this suffix gives a new cache after an edit to anything that the function may call.
    function.__qualname__ += f".{_DIGESTS_AT_IMPORT[folder]}"
    try:
        return cast(Function, _with_cache(function))
    except RuntimeError:  # numba can write neither beside the source nor in the user's cache.
        return cast(Function, _with_nowhere_to_cache(function))
