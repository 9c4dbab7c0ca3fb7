"""Warn of cells that are counted as animals under --group-per-column, but seem to be none."""

import pandas as pd

from harems.errors import warn
from harems.field.cautions.label_codes import SLIPS
from harems.field.reading import roles
from harems.field.reading.columns import Column
from harems.field.reading.numbers import NO_NUMBER

COUNT = r"(?:n ?[=:] ?)?(\d{1,4})(?:\.0| [^\W\d]+)?"
# Signs for an unused cell.
FILLERS = ("x", "0", "none", "empty", "nil")
# A note has at least this many words more than most names.
MORE_WORDS_OF_A_NOTE = 3
# Smaller numbers, equally many in each column, are more likely to be sizes than tags.
SMALLEST_USUAL_TAG = 100


def _filled(column: Column) -> pd.Series:
    texts = column.by_row(column.texts)
    return texts[~texts.isin(NO_NUMBER)]


def _are_ticks(cells: pd.Series) -> bool:
    return cells.nunique() == 1 and (cells.iloc[0] == "1" or not cells.iloc[0].isdigit())


def _look_like_sizes(cells: list[pd.Series], is_dated: bool) -> bool:
    """Tags are numbers too, but each animal has its own, or each group counts its own from 1."""
    numbers = [each.astype(int) for each in cells if each.str.fullmatch(r"[0-9]{1,9}").all()]
    if 2 * len(numbers) <= len(cells):
        return False
    lengths, values = set(map(len, numbers)), pd.concat(numbers)
    if is_dated or lengths == {1}:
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
            numbers = members.str.extract(f"^{COUNT}$")[0].astype(float)
            count, others = numbers.iloc[end], len(members) - 1
            # Among names, a count may include the male. Among tags, only the exact one stands out.
            is_among_names = numbers.count() == 1
            if count == others or (is_among_names and others and abs(count - others) == 1):
                rows.append(members.index[end])
        if len(rows) > max(1, len(cells) / 2):
            return sorted(set(rows))
    return []


def _note_in(column: Column, usual_words: float, first_row: int) -> int | None:
    """The row of a cell that lies well below the others, or is a phrase among names."""
    rows = column.codes.index[column.by_row(column.texts != "")].to_series()
    is_apart = rows - rows.shift(fill_value=first_row - 1) > 2
    # One empty row is enough if it runs across the whole sheet.
    is_apart |= ~(rows - 1).isin(column.codes.index) & (rows > first_row)
    members = _filled(column)
    is_phrase = members.str.split().str.len() >= usual_words + MORE_WORDS_OF_A_NOTE
    notes = members.index[is_apart[members.index] | is_phrase]
    return int(notes[0]) if len(notes) else None


def warn_of_cells(groups: list[Column], every_column: list[Column], called_total: set[int]) -> None:
    groups = [column for column in groups if len(_filled(column))]
    cells = list(map(_filled, groups))
    if not cells:
        return
    every_cell = pd.concat(cells)
    if _are_ticks(every_cell):
        return
    fillers = every_cell[every_cell.isin(FILLERS)]
    if counts := _rows_of_counts(cells):
        if not called_total.issuperset(counts):
            which = f"row {counts[0]}" if len(counts) == 1 else f"rows {counts[0]} to {counts[-1]}"
            warn(
                f"the numbers in {which} seem to count each column's members, but are counted as "
                "members themselves; if so, delete them"
            )
    elif _look_like_sizes(cells, is_dated=any(map(roles.holds_dates, every_column))):
        warn(
            "the cells look like group sizes, but each is counted as one animal; if they are "
            "sizes, swap the rows and columns so that each group has a row, and use --column"
        )
    elif len(fillers):
        filler = fillers.iloc[0]
        warn(f"cells that say {filler!r} are counted as members; if they mean none, empty them")
    else:
        usual_words = every_cell.str.split().str.len().median()
        first_row = groups[0].codes.index[0]
        notes = [(x, row) for x in groups if (row := _note_in(x, usual_words, first_row))]
        # Gaps in most columns are the sheet's layout.
        if notes and len(notes) <= max(1, len(groups) / 2):
            column, row = notes[0]
            more = f" (and {len(notes) - 1} more)" if len(notes) > 1 else ""
            note = column.by_row(column.cells)[row].strip()
            warn(
                f"row {row}, column {column.name!r}: {note!r:.60}{more} looks like a note but is "
                "counted as a member; if it is a note, delete it"
            )
