"""Warn of cells that are counted as animals under --group-per-column, but seem to be none."""

import re

import numpy as np
import pandas as pd

from harems.errors import warn
from harems.field.cautions.sum_rows import IS_CALLED_TOTAL
from harems.field.reading import roles
from harems.field.reading.columns import Column, and_more, warn_of_rows
from harems.field.reading.label_codes import SLIPS
from harems.field.reading.numbers import NO_NUMBER
from harems.field.reading.table import Table

COUNT = re.compile(r"(?:n ?[=:] ?)?(\d{1,4})(?:\.0| [^\W\d]+)?")
WHOLE_NUMBER = re.compile(r"[0-9]{1,9}")
# Signs for an unused cell.
FILLERS = ("x", "0", "none", "empty", "nil")
# A note has at least this many words more than most names.
MORE_WORDS_OF_A_NOTE = 3
# Smaller numbers, equally many in each column, are more likely to be sizes than tags.
SMALLEST_USUAL_TAG = 100


def _look_like_sizes(cells: list[pd.Series], table: Table) -> bool:
    """Tags are numbers too, but each animal has its own, or each group counts its own from 1."""
    numbers = [each.astype(int) for each in cells if all(map(WHOLE_NUMBER.fullmatch, each))]
    if 2 * len(numbers) <= len(cells):
        return False
    lengths, values = set(map(len, numbers)), pd.concat(numbers)
    if lengths == {1} or any(map(roles.holds_dates, table.columns.values())):
        return True
    if all(each.tolist() == list(range(1, len(each) + 1)) for each in numbers):
        return False
    is_block_of_small_numbers = len(lengths) == 1 and values.max() < SMALLEST_USUAL_TAG
    return bool(is_block_of_small_numbers or values.duplicated().mean() > SLIPS)


def _rows_of_counts(cells: list[pd.Series]) -> list[int]:
    """The rows in which most columns begin or end with their number of members."""
    for end in (-1, 0):
        rows = []
        for members in cells:
            if count := COUNT.fullmatch(members.iloc[end]):
                excess = abs(int(count[1]) - (len(members) - 1))
                # Among names, a count may include the male. Among tags, it must be exact.
                is_among_names = sum(map(bool, map(COUNT.fullmatch, members))) == 1 < len(members)
                if excess == 0 or (is_among_names and excess == 1):
                    rows.append(members.index[end])
        if len(rows) > max(1, len(cells) / 2):
            return sorted(set(rows))
    return []


def _note_in(column: Column, spaces: pd.Series, usual_spaces: float) -> int | None:
    """The row of a cell that lies well below the others, or is a phrase among names."""
    every_row, rows = column.codes.index, column.rows_with(column.texts != "")
    is_apart = np.diff(rows, prepend=every_row[0] - 1) > 2
    # One empty row is enough if it runs across the whole sheet.
    is_apart |= np.isin(rows, every_row[1:][np.diff(every_row) > 1])
    is_phrase = spaces.to_numpy() >= usual_spaces + MORE_WORDS_OF_A_NOTE
    notes = spaces.index[np.isin(spaces.index, rows[is_apart]) | is_phrase]
    return int(notes[0]) if len(notes) else None


def warn_of_cells(table: Table, groups: list[Column]) -> None:
    """`groups` are the columns that have members."""
    warn_of_rows(sorted(table.called_total), IS_CALLED_TOTAL)
    if not groups:
        return
    cells = [x.by_row(x.texts)[x.by_row(~x.texts.isin(NO_NUMBER))] for x in groups]
    every_cell, first = pd.concat(cells), cells[0].iloc[0]
    if (every_cell == first).all() and (first == "1" or not first.isdigit()):  # They are ticks.
        return
    fillers = every_cell[every_cell.isin(FILLERS)]
    if counts := _rows_of_counts(cells):
        if not table.called_total.issuperset(counts):
            which = f"row {counts[0]}" if len(counts) == 1 else f"rows {counts[0]} to {counts[-1]}"
            warn(
                f"the numbers in {which} seem to count each column's members, but are counted as "
                "members themselves; if so, delete them"
            )
    elif _look_like_sizes(cells, table):
        warn(
            "the cells look like group sizes, but each is counted as one animal; if they are "
            "sizes, swap the rows and columns so that each group has a row, and use --column"
        )
    elif len(fillers):
        filler = fillers.iloc[0]
        warn(f"cells that say {filler!r} are counted as members; if they mean none, empty them")
    else:
        spaces = [members.str.count(" ") for members in cells]
        usual, pairs = pd.concat(spaces).median(), zip(groups, spaces, strict=True)
        notes = [(x, row) for x, each in pairs if (row := _note_in(x, each, usual))]
        # Gaps in most columns are the sheet's layout.
        if notes and len(notes) <= max(1, len(groups) / 2):
            column, row = notes[0]
            warn(
                f"row {row}, column {column.name!r}: {column.typed(row)!r:.60}{and_more(notes)} "
                "looks like a note but is counted as a member; if it is a note, delete it"
            )
