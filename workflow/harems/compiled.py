"""How this package compiles with numba."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

from harems.fingerprint import Code

Function = TypeVar("Function", bound=Callable[..., object])
OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}


def jitable(function: Function, **options: Any) -> Function:
    """Leave a function as it is for Python, and let compiled code call it."""
    register_jitable(error_model=OPTIONS["error_model"], **options)(function)
    return function


def compiled(function: Function, *uses: Callable[..., object], cache: bool = True) -> Function:
    """Compile on first use, release the GIL, and cache on disk where that is possible.

    `uses` are the functions that a closure holds. Call the result with one set of types:
    processes that cache different signatures at the same moment can mix up their entries.
    """
    if cache and not (code := Code(function, compiled, *uses)).edited():
        # numba names its cache after this, and by itself notices edits to one file only.
        function.__qualname__ += f".{code.digest}"
        with suppress(RuntimeError):  # Neither the install nor the home folder is writable.
            return cast(Function, njit(cache=True, **OPTIONS)(function))
    return cast(Function, njit(**OPTIONS)(function))
