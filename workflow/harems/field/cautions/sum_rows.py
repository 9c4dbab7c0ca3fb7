"""Warn of a row that is called a total, or that holds the sum of other rows.

A group may be as large as the others together, so such a row must stand out in some other way too.
"""

import pandas as pd

from harems.errors import warn
from harems.field.reading import roles
from harems.field.reading.columns import Column, warn_of_rows
from harems.field.reading.numbers import NO_NUMBER, NUMBER, parse_number

# No real group is as large as this many others together.
GROUPS_PAST_COINCIDENCE = 10
# What marks a row as a sum stands in the first few columns.
LABEL_COLUMNS = 6
SUM_WORDS = r"\b(?:(?:sub)?total\w*|sum|suma|all|overall|todos|todas)\b|σ"
IS_CALLED_TOTAL = "looks like a total but is counted; if it is one, delete it"
# Totals of two rows each are twice as large as those rows, on average.
LEAST_RATIO_OF_TOTALS = 1.5


def warn_of_totals(size: pd.Series, called_total: set[int]) -> None:
    """In several rows of ordinary size, "total" is a label like any other, as of a full count."""
    is_called = size.index.isin(called_total)
    totals, others = size[is_called & (size > 0)], size.mask(is_called)
    are_large = totals.mean() >= LEAST_RATIO_OF_TOTALS * others.mean()
    end_blocks = (totals >= others.shift()[totals.index]).mean() > 0.5
    if others.count() and (len(totals) == 1 or are_large or end_blocks):
        warn_of_rows(totals.index, IS_CALLED_TOTAL)


def _sums_among(size: pd.Series, is_marked: pd.Series, is_clear_mark: bool) -> pd.Index:
    """The marked rows that hold the sum of the two or more rows above them, or of all others."""
    others = size.mask(is_marked, 0)
    block = is_marked.shift(fill_value=False).cumsum()
    rows_above = (~is_marked).groupby(block).transform("sum")
    ends_block = is_marked & (size == others.groupby(block).transform("sum")) & (rows_above > 1)
    # Small sizes often add up by chance, so a single subtotal needs a clear mark.
    ends_block &= is_clear_mark or ends_block.sum() > 1
    is_whole = is_marked & (size == others.sum()) & ((~is_marked).sum() > 1)
    return size.index[(size > 0) & (ends_block | is_whole)]


def _marks(column: Column) -> list[tuple[pd.Series, bool]]:
    """The cells that stand out: a blank, a word among numbers, or a word for a sum.

    With each comes whether it is a clear mark. A gap among counts or notes says little.
    """
    is_name = roles.names_rows(column) or roles.names_places(column)
    return [
        (column.texts.isin(NO_NUMBER), is_name),
        (~column.texts.str.fullmatch(NUMBER.pattern), is_name),
        (column.texts.str.contains(SUM_WORDS), True),
    ]


def _is_summed_too(column: Column, row: int) -> bool:
    values = column.by_row(column.texts.map(parse_number)).astype(float)
    # Groups numbered 1, 2 and 3 add up too.
    return bool(values.count() > 3 and 0 < 2 * values[row] == values.sum())


def warn_of_sum_rows(size: pd.Series, columns: list[Column], called_total: set[int]) -> None:
    """`size` has the count of each row, and `columns` the other cells of those rows."""
    size, sums = size.fillna(0), set[int]()
    columns = [column.at(size.index) for column in columns]
    for column in columns[:LABEL_COLUMNS]:
        for cells, is_clear_mark in _marks(column):
            is_marked = column.by_row(cells)
            if 0 < 2 * is_marked.sum() < len(is_marked):
                found = _sums_among(size.loc[is_marked.index], is_marked, is_clear_mark)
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
