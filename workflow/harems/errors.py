"""The exception for a mistake in the user's input, and the warning for what may be one."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any


class InputError(ValueError):
    """Bad input. Commands and the workflow show its message without a traceback."""


class CheckError(InputError):
    """A mistake in a file of checks/. Its message starts with that file and the line."""


class InputWarning(UserWarning):
    """Input that was used, but may not be what the user meant."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


@contextmanager
def redirect_warnings(show: Callable[[str], object]) -> Iterator[None]:
    """Hand the text of each InputWarning to `show`, in place of Python's file and line."""
    usual = warnings.showwarning

    def relay(message: Warning | str, category: type[Warning], *place: Any) -> None:
        if category is InputWarning:
            show(str(message))
        else:
            usual(message, category, *place)

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = relay  # type: ignore[assignment]
        yield


def suggest(word: object, known: Iterable[str]) -> str:
    """Name the known word nearest to a mistyped one, or else all of them."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(str(word).casefold(), by_folded, n=1)
    if nearest:
        return f"did you mean {by_folded[nearest[0]]!r}?"
    return f"choose from {', '.join(by_folded.values())}" if by_folded else "there are none"
