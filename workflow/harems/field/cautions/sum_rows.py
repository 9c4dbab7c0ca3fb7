"""Warn of a row that holds the sum of other rows, and is not called a total.

A group may be as large as the others together, so the row must stand out in some other way too.
"""

import pandas as pd

from harems.errors import warn
from harems.field.reading.columns import Column
from harems.field.reading.numbers import NO_NUMBER, parse_number
from harems.field.reading.row_warnings import warn_of_rows

# No real group is as large as this many others together.
GROUPS_PAST_COINCIDENCE = 10
# What marks a row as a sum stands in the first few columns.
LABEL_COLUMNS = 6
SUM_WORDS = r"\b(?:(?:sub)?total\w*|sum|suma|all|overall|todos|todas)\b|σ"


def _sums_among(size: pd.Series, is_marked: pd.Series) -> pd.Index:
    """The marked rows that hold the sum of the two or more rows above them, or of all others."""
    others = size.mask(is_marked, 0)
    block = is_marked.shift(fill_value=False).cumsum()
    rows_above = (~is_marked).groupby(block).transform("sum")
    ends_block = (size == others.groupby(block).transform("sum")) & (rows_above > 1)
    is_whole = (size == others.sum()) & ((~is_marked).sum() > 1)
    return size.index[is_marked & (size > 0) & (ends_block | is_whole)]


def _marks(column: Column) -> list[pd.Series]:
    """The rows that this column sets apart: by a blank, a word among numbers, or its wording."""
    texts = column.by_row(column.texts)
    is_number = column.by_row(column.texts.map(parse_number).notna())
    return [texts.isin(NO_NUMBER), ~is_number, column.by_row(column.texts.str.contains(SUM_WORDS))]


def _is_summed_too(column: Column, row: int) -> bool:
    values = column.by_row(column.texts.map(parse_number)).astype(float)
    # Groups numbered 1, 2 and 3 add up too.
    return bool(values.count() > 3 and 0 < 2 * values[row] == values.sum())


def warn_of_sum_rows(size: pd.Series, columns: list[Column], called_total: set[int]) -> None:
    """`size` has the count of each row, and `columns` the other cells of those rows."""
    size, sums = size.fillna(0), set[int]()
    for is_marked in (marks for column in columns[:LABEL_COLUMNS] for marks in _marks(column)):
        if 0 < 2 * is_marked.sum() < len(is_marked):
            found = _sums_among(size.loc[is_marked.index], is_marked)
            if 2 * len(found) >= is_marked.sum():
                sums.update(found)
    rows = size.index
    for row in (rows[0], rows[-1]) if len(rows) > 2 else ():
        if 0 < 2 * size[row] == size.sum():
            is_below_a_gap = row == rows[-1] and row - rows[-2] > 1 == rows[-2] - rows[-3]
            in_others = (_is_summed_too(x, row) for x in columns if len(x.codes) == len(rows))
            if is_below_a_gap or any(in_others):
                sums.add(row)
    if found_rows := sorted(sums - called_total):
        more = f" (see also row {', '.join(map(str, found_rows[1:20]))})" * (len(found_rows) > 1)
        warn(
            f"row {found_rows[0]} holds the sum of other rows{more} but is counted as a group; if "
            "it is a total, delete it"
        )
    elif size.gt(0).sum() > GROUPS_PAST_COINCIDENCE and 2 * size.max() >= size.sum():
        warn_of_rows(
            sorted({size.idxmax()} - called_total),
            "is as large as all others together; if it is no single group, delete it",
        )
