"""How this package compiles with numba."""

from collections.abc import Callable
from typing import TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., object])


def compiled(function: Function) -> Function:
    """Compile on first use, release the GIL, and cache on disk where that is possible.

    numba checks only the function's own file for edits, so compiled code must not call
    compiled code in another file. Call it with one set of types, too: processes that cache
    different signatures at the same moment can mix up their entries.
    """
    try:
        return cast(Function, njit(nogil=True, error_model="numpy", cache=True)(function))
    except RuntimeError:  # Neither the install nor the home folder is writable.
        return cast(Function, njit(nogil=True, error_model="numpy")(function))
