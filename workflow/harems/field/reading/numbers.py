"""Numbers as people type them, with a decimal point or a decimal comma."""

import re
from collections.abc import Iterable

from harems.errors import InputError

MAX_GROUP_SIZE = 1_000_000_000
NULLS = frozenset({"null", "(null)", "<null>", "[null]", "\\n"})
MISSING = NULLS | {"", ".", "na", "n/a", "n.a.", "#n/a", "<na>", "nan"}
DASHES = frozenset({"-", "--", "\N{EN DASH}", "\N{EM DASH}"})
NO_NUMBER = MISSING | DASHES
NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII)
MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)


def parse_number(folded_text: str) -> float | None:
    """Read a comma as a decimal mark. None if this is no number."""
    text = folded_text.replace("\N{MINUS SIGN}", "-")
    return float(text.replace(",", ".")) if NUMBER.fullmatch(text) else None


def decimal_marks(folded_texts: Iterable[str], delimiter: str | None) -> set[str]:
    """The marks that a column shows to be decimal, so that 1,000 there is one, not a thousand."""
    numbers = [text for text in folded_texts if NUMBER.fullmatch(text)]
    marks = {"."} if delimiter == "," else set()
    for mark in ".,":
        marked = [text for text in numbers if mark in text]
        # Grouping would mark only the values from a thousand up, and those would not all be round.
        all_padded = len(numbers) > 1 and all(text.endswith(f"{mark}000") for text in numbers)
        if all_padded or any(not MAYBE_THOUSANDS.fullmatch(text) for text in marked):
            marks.add(mark)
    return marks


def read_number(folded_text: str, marks: set[str]) -> float | None:
    """A cell's value, or None if it is missing."""
    if folded_text in NO_NUMBER:
        return None
    value = parse_number(folded_text)
    if value is None:
        raise InputError("is not a number")
    grouped = MAYBE_THOUSANDS.fullmatch(folded_text)
    if grouped and grouped[1] not in marks:
        raise InputError(
            f"is ambiguous, since {grouped[1]!r} may mark decimals or thousands; save numbers "
            "without thousands separators"
        )
    return value
