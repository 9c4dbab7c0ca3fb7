"""Warnings about files that can be read, but perhaps not as their author meant."""

import re
from collections.abc import Sequence

import pandas as pd

from harems.errors import warn
from harems.field.reading.columns import Column
from harems.field.reading.numbers import MISSING

TOTAL = re.compile(r"\s*((grand |sub[- ]?)?total(e?s)?|suma?)\s*:?\s*", re.IGNORECASE)


def is_total(row: list[str], joined: str) -> bool:
    """`joined` is the row as one text, to pass over most rows quickly."""
    lower = joined.lower()
    return ("total" in lower or "sum" in lower) and any(map(TOTAL.fullmatch, row))


def holds_rows(row: list[str], delimiter: str) -> bool:
    """Whether a quoted cell has lines as wide as a row, as between two ditto marks."""
    return any(
        line.count(delimiter) >= len(row) - 1 for cell in row for line in cell.splitlines()[1:]
    )


def warn_of_rows(numbers: Sequence[int], message: str) -> None:
    if len(numbers):
        more = f" (and {len(numbers) - 1:,} more)" if len(numbers) > 1 else ""
        warn(f"row {numbers[0]}{more} {message}")


def warn_of_totals(counted: pd.Index, called_total: set[int]) -> None:
    totals = sorted(row for row in called_total if row in counted)
    warn_of_rows(totals, "looks like a total but is counted; if it is one, delete it")


def warn_of_spellings(column: Column, labels: pd.Series) -> None:
    """Warn where spelling decides the groups: 'A' and 'a' are joined, 'Oak' and 'Oak.' not."""
    typed = column.by_row(column.cells.str.strip())
    warn_of_rows(
        labels.index[(typed != labels) & ~column.by_row(column.texts.isin(MISSING))],
        f"joins rows whose {column.name!r} differs from its own in letter case or spaces",
    )
    names = labels.drop_duplicates()
    bare = _bare(names)
    if (is_twin := bare.duplicated()).any():
        row = is_twin.idxmax()
        twin = names[bare == bare[row]].iloc[0]
        warn_of_rows(
            names.index[is_twin],
            f"is kept apart from rows whose {column.name!r} differs only in spelling: "
            f"{names[row]!r:.60} and {twin!r:.60}; if they are one, spell them alike",
        )


def _bare(names: pd.Series) -> pd.Series:
    """Without remarks, accents, spaces, punctuation or leading zeros. 1-11 and 11-1 stay apart."""
    names = names.astype(object).str.normalize("NFKD").str.casefold()
    without_remark = names.str.replace(r"\s*(?:[?*]+|\(.*\))$", "", regex=True)
    names = without_remark.where(without_remark.isin(names), names)
    names = names.str.replace(r"[\u0300-\u036f]|(?<![\d.,])0+(?=\d)|(?<=\d)\.0$", "", regex=True)
    names = names.str.replace(r"(?<=\d)[\s_.,;/-]+(?=\d)", "|", regex=True)
    return names.str.replace(r"[\s_.,;/-]+", "", regex=True)
