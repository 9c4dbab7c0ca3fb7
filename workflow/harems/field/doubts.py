"""Warnings about files that can be read, but perhaps not as their author meant."""

import re
from collections.abc import Sequence

from harems.errors import warn

TOTAL = re.compile(r"\s*((grand |sub[- ]?)?total(e?s)?|suma?)\s*:?\s*", re.IGNORECASE)
FEWEST_SUMMED = 5


def is_total(row: list[str], joined: str) -> bool:
    """`joined` is the row as one text, to pass over most rows quickly."""
    lower = joined.lower()
    return ("total" in lower or "sum" in lower) and any(map(TOTAL.fullmatch, row))


def holds_rows(row: list[str], delimiter: str) -> bool:
    """Whether a quoted cell has lines as wide as a row, as between two ditto marks."""
    return any(
        line.count(delimiter) >= len(row) - 1 for cell in row for line in cell.splitlines()[1:]
    )


def warn_of_rows(numbers: Sequence[int], doubt: str) -> None:
    if numbers:
        more = f" (and {len(numbers) - 1:,} more)" if len(numbers) > 1 else ""
        warn(f"row {numbers[0]}{more} {doubt}")


def warn_of_totals(sizes: dict[int, int], labelled: set[int]) -> None:
    """`sizes` holds each counted row's size by its number, and `labelled` the rows called total."""
    totals = labelled & sizes.keys()
    if len(sizes) > FEWEST_SUMMED and 2 * sizes[max(sizes)] == sum(sizes.values()):
        totals.add(max(sizes))
    warn_of_rows(sorted(totals), "looks like a total but is counted as a group; if so, delete it")
