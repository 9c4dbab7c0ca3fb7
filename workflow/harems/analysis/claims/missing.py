"""Notice a NaN while a claim runs.

Any comparison with NaN is plain False, so the verdict cannot show that a value was missing. Python
has no hook for comparisons. Its hook for profilers shows the values that functions take and return.
"""

import sys
from collections.abc import Callable
from functools import cache
from types import FrameType
from typing import Any

import numpy as np
import pandas as pd

from harems.resources import is_check_module

# A column's mean or maximum leaves out its missing cells. These methods do not.
USES_EVERY_CELL = {"__lt__", "__le__", "__gt__", "__ge__", "__eq__", "__ne__", "__iter__"}


class MissingValue(Exception):
    """A claim met a value that is missing, so its verdict does not count."""


def _has_nan(value: object) -> bool:
    if isinstance(value, list | tuple):
        return any(map(_has_nan, value))
    if isinstance(value, float | np.floating | np.ndarray):
        numbers = np.asarray(value)
        return numbers.dtype.kind == "f" and bool(np.isnan(numbers).any())
    return value is pd.NA


def call_watching_for_nan(function: Callable[..., Any], *arguments: object) -> Any:
    """Call a claim's function, and raise MissingValue if it meets a NaN.

    It meets one if it gets it from a call, holds it in a variable, or makes it by numpy's
    arithmetic. So it does if it compares, or loops over, a column that has one.
    """
    met_nan = False

    def note_nan(*_: object) -> None:
        nonlocal met_nan
        met_nan = True

    @cache
    def is_claims_code(module: str | None) -> bool:
        """Libraries have NaNs of their own, which are no concern of the claim's."""
        is_ours = str(module).startswith("harems.analysis.claims.")
        return is_ours or is_check_module(module) or module == function.__module__

    def watch(frame: FrameType, event: str, returned: object) -> None:
        """This runs at every call and return inside pandas, so it must leave early."""
        if event == "return":
            if is_claims_code(frame.f_globals.get("__name__")):
                # Numbers alone: to search a long list at each step of a loop would take too long.
                values = [returned, *(x for x in frame.f_locals.values() if isinstance(x, float))]
            elif frame.f_back and is_claims_code(frame.f_back.f_globals.get("__name__")):
                values = [returned]
            else:
                return
        elif event == "call" and frame.f_code.co_name in USES_EVERY_CELL:
            operands = frame.f_locals.values()
            values = [x.to_numpy() for x in operands if isinstance(x, pd.Series | pd.DataFrame)]
        else:
            return
        if _has_nan(values):
            note_nan()

    profiler = sys.getprofile()
    try:
        with np.errstate(invalid="call", call=note_nan):
            sys.setprofile(watch)
            try:
                found = function(*arguments)
            finally:
                # Python 3.11 cannot hand the hook back to cProfile, which is not callable.
                sys.setprofile(profiler if callable(profiler) else None)
    except Exception:
        if not met_nan:  # After a NaN, an error such as that of int(nan) is no mistake.
            raise
    if met_nan:
        raise MissingValue
    return found
