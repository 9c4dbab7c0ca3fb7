"""Warnings about files that can be read, but perhaps not as their author meant."""

import re
from collections.abc import Sequence

import pandas as pd

from harems.errors import warn
from harems.field.columns import Column
from harems.field.numbers import MISSING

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
    if len(numbers):
        more = f" (and {len(numbers) - 1:,} more)" if len(numbers) > 1 else ""
        warn(f"row {numbers[0]}{more} {doubt}")


def warn_of_totals(sizes: pd.Series, labelled: set[int], row_per_group: bool) -> None:
    """`sizes` holds each row's size by its number, and `labelled` the rows called total."""
    sizes = sizes[sizes > 0]
    totals = {row for row in labelled if row in sizes.index}
    if row_per_group and len(sizes) > FEWEST_SUMMED and 2 * sizes.iloc[-1] == sizes.sum():
        totals.add(sizes.index[-1])
    warn_of_rows(sorted(totals), "looks like a total but is counted as a group; if so, delete it")


def warn_of_spellings(column: Column, labels: pd.Series) -> None:
    """Groups A and a may be two."""
    typed = column.by_row(column.cells.str.strip())
    warn_of_rows(
        labels.index[(typed != labels) & ~column.by_row(column.texts.isin(MISSING))],
        f"joins a group whose {column.name!r} differs from its own in letter case or spaces",
    )
