"""The one exception that stands for a mistake in the user's input."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. Commands and the workflow show its message without a traceback."""


def suggest(word: object, known: Iterable[str]) -> str:
    """Name the known word nearest to a mistyped one, or else all of them."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(str(word).casefold(), by_folded, n=1)
    if nearest:
        return f"did you mean {by_folded[nearest[0]]!r}?"
    return "choose from " + ", ".join(by_folded.values())
