"""Compile a function that calls a rule or payoff, and explain why a user's does not compile."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

from numba.core.errors import NumbaError, UnsupportedBytecodeError

from harems.compiled import compiled
from harems.errors import InputError, warn
from harems.model.registry import Part, blaming
from harems.user_code import draws_unseeded

UNSEEDED = "draws random numbers of its own, so the seed does not fix its runs"


def compile_with_parts(build: Callable[..., Any], *parts: Part) -> Callable[..., Any]:
    """Compile the function that `build` returns when it is given the parts' functions.

    The result is reused until one of those functions, or a value that it reads, changes.
    """
    return _compile(build, parts, *(part.for_numba() for part in parts))


@cache
def _compile(
    build: Callable[..., Any], parts: tuple[Part, ...], *functions: Any
) -> Callable[..., Any]:
    is_built_in = all(part.is_built_in and not part.defaults for part in parts)
    function: Callable[..., Any] = compiled(build(*functions), cache=is_built_in)
    for part in parts:
        if draws_unseeded(part.function):
            warn(f"{part} {UNSEEDED}")
    if is_built_in:
        return function

    def with_one_line_errors(*arguments: Any) -> Any:
        with blaming(*parts):
            try:
                return function(*arguments)
            except (NumbaError, UnsupportedBytecodeError) as error:
                raise InputError(f"does not compile with numba: {_cause(error)}") from None

    return with_one_line_errors


def _cause(error: Exception) -> str:
    """numba nests each failed call in its caller's message. The innermost says what is wrong."""
    without_colours = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    start_of_a_message = r"Failed in nopython mode pipeline.*\n|raised a specific error:"
    innermost = re.split(start_of_a_message, without_colours)[-1]
    lines = [line.strip() for line in innermost.splitlines() if line.strip()]
    return " ".join(lines[:2])[:300]
