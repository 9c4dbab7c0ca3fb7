"""Read the columns asked for from a file. All field data comes through here."""

import re
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

import pandas as pd

from harems.errors import InputError, warn
from harems.field.reading import dates, header_search, text_files
from harems.field.reading.column_names import is_position, listed, position_of, positions, resolved
from harems.field.reading.columns import Column, folded, warn_of_rows
from harems.field.reading.header_search import HEADER_WITHIN, Header, Source, splits_every_row
from harems.field.reading.workbooks import XLS_MARK, ZIP_MARK, Merge, Workbook

MAX_FILE_BYTES = 200_000_000
MAX_ROWS = 10_000_000
HEAD_CHARACTERS = 1_000_000
# The columns that nobody asked for are read only this far, to keep a large file quick.
SAMPLE_ROWS, SAMPLE_COLUMNS, SAMPLE_CELLS = 50_000, 100, 1_000_000
STANDARD_INPUT = "-"
TOTAL = re.compile(r"\s*((grand |sub[- ]?)?total(e?s)?|suma?)\s*:?\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    """The columns asked for.

    Attributes:
        called_total: The rows in which a cell says "total".
        sample: Given some rows, reads the first of them in every column that holds no count.
            Each column is named as an option can name it.
    """

    rows: pd.Index
    columns: dict[str, Column]
    called_total: set[int]
    date_reader: dates.DateReader
    sample: Callable[[pd.Index], list[Column]]

    def column(self, name: str, rows: pd.Index) -> Column:
        if name in self.columns:
            return self.columns[name].at(rows)
        date_column, part = dates.split_part(name)
        return dates.part_of(self.columns[date_column].at(rows), str(part), self.date_reader)

    def at(self, names: Sequence[str], rows: pd.Index) -> list[Column]:
        return [self.column(name, rows) for name in names]


def _head(rows: Iterator[list[str]]) -> list[list[str]]:
    head: list[list[str]] = []
    # A wrong delimiter can look like an open quote. With the right one, reading reports it.
    with suppress(InputError):
        head.extend(islice(rows, 2 * HEADER_WITHIN))
    return head


def _read_bytes(path: str | Path) -> bytes:
    try:
        if path != STANDARD_INPUT:
            with Path(path).expanduser().open("rb") as file:
                raw = file.read(MAX_FILE_BYTES + 1)
        elif sys.stdin is None or sys.stdin.isatty():
            raise InputError("nothing is piped in; name a file in place of '-'")
        else:
            raw = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot open it: {error.strerror}") from None
    if len(raw) > MAX_FILE_BYTES:
        raise InputError(
            f"it is larger than the limit of {MAX_FILE_BYTES // 10**6} MB; keep only the columns "
            "that you need"
        )
    return raw


def _sheets(raw: bytes, sheet: str | None) -> list[Source]:
    book = Workbook(raw)
    names = [name for name in book.sheet_names if sheet is None or folded(name) == folded(sheet)]
    if not names:
        raise InputError(f"it has no sheet {sheet!r}; its sheets are {listed(book.sheet_names)}")
    return [
        Source(
            partial(book.rows, name),
            list(book.rows(name, 2 * HEADER_WITHIN)),
            sheet=name,
            merged=book.merged(name),
            warnings=[f"sheet {name!r} has {what}" for what in book.doubts.get(name, [])],
        )
        for name in names
    ]


def _sources(raw: bytes, sheet: str | None, encoding: str | None) -> list[Source]:
    if raw.startswith((XLS_MARK, ZIP_MARK)):
        return _sheets(raw, sheet)
    if sheet is not None:
        raise InputError(f"it is a text file, so it has no sheet {sheet!r}")
    text, guessed = text_files.decode(raw, encoding)
    declared, text = text_files.declared_delimiter(text)
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS:
        raise InputError(f"it has more than the limit of {MAX_ROWS:,} rows; split it")
    *sources, last = (
        Source(
            partial(text_files.rows, text, mark),
            _head(text_files.rows(text[:HEAD_CHARACTERS], mark)),
            mark,
            guessed_encoding=guessed,
            quoted=text.startswith('"') and text.partition("\n")[2].startswith('"'),
        )
        for mark in ([declared] if declared else [*text_files.DELIMITERS, " "])
    )
    # Names and labels hold spaces too, so a space is the delimiter only if nothing else is.
    is_spaced = declared or (splits_every_row(last) and not any(map(splits_every_row, sources)))
    return [*sources, last] if is_spaced else sources


def _spread_merged(
    cells: dict[int, list[str]], row_numbers: list[int], merged: Sequence[Merge]
) -> None:
    """Copy the value of merged cells from their first row to the others."""
    for merge in merged:
        first, end = bisect_left(row_numbers, merge.top), bisect_right(row_numbers, merge.bottom)
        if merge.column in cells and first < end and row_numbers[first] == merge.top:
            column = cells[merge.column]
            column[first:end] = [column[first]] * (end - first)


def _holds_rows(row: list[str], delimiter: str) -> bool:
    """Whether a quoted cell has lines as wide as a row, as between two ditto marks."""
    lines = (line for cell in row for line in cell.splitlines()[1:])
    return any(line.count(delimiter) >= len(row) - 1 for line in lines)


def _cells(header: Header, wanted: set[int]) -> tuple[list[int], dict[int, list[str]], set[int]]:
    """The numbers of the rows that are not empty, their cells by position, and the total rows."""
    source, width = header.source, len(header.names)
    row_numbers: list[int] = []
    cells: dict[int, list[str]] = {position: [] for position in wanted}
    targets = list(cells.items())
    called_total, with_rows_in_a_cell = set(), []
    for number, row in islice(enumerate(source.rows(), 1), header.last_row, None):
        joined = "".join(row).lower()  # To pass over most rows quickly.
        if not joined.strip():
            continue
        if ("total" in joined or "sum" in joined) and any(map(TOTAL.fullmatch, row)):
            called_total.add(number)
        has_lines = "\n" in joined or "\r" in joined
        if has_lines and source.delimiter and _holds_rows(row, source.delimiter):
            with_rows_in_a_cell.append(number)
        if len(row) != width:
            # Between spaces, nothing shows which cell a short row lacks.
            is_short = source.delimiter == " " and len(row) < width
            if is_short or (source.delimiter and "".join(row[width:]).strip()):
                cure = f"put quotes around values that contain {source.delimiter!r}"
                raise InputError(
                    f"row {number} has {len(row)} fields but the header has {width}; "
                    + ("write NA in empty cells" if is_short else cure)
                )
            row = row + [""] * (width - len(row))
        row_numbers.append(number)
        for position, column in targets:
            column.append(row[position])
    doubt = 'has a quoted cell that seems to hold other rows; is its " a ditto mark?'
    warn_of_rows(with_rows_in_a_cell, doubt)
    return row_numbers, cells, called_total


def _option_name(header: list[str], position: int) -> str:
    """A column's heading, or its position if the heading could not be typed as an option."""
    heading = header[position].strip()
    is_repeated = list(map(folded, header)).count(folded(heading)) > 1
    if not heading or is_repeated or heading.startswith("-") or not heading.isprintable():
        return positions(header)[position]
    return heading


def _sample(header: Header, counted: set[int], rows: pd.Index) -> list[Column]:
    source, width = header.source, len(header.names)
    wanted = [position for position in range(min(width, SAMPLE_COLUMNS)) if position not in counted]
    if not wanted:
        return []
    rows = rows[: min(SAMPLE_ROWS, SAMPLE_CELLS // len(wanted))]
    needed = {*rows.tolist(), *(merge.top for merge in source.merged)}
    cells: dict[int, list[str]] = {position: [] for position in wanted}
    row_numbers = []
    for number, row in enumerate(islice(source.rows(), rows[-1]), 1):
        if number in needed:
            row_numbers.append(number)
            for position, column in cells.items():
                column.append(row[position] if position < len(row) else "")
    _spread_merged(cells, row_numbers, source.merged)
    frame = pd.DataFrame(cells, row_numbers, dtype=str).loc[rows]
    return [Column.of(_option_name(header.names, at), frame[at], source.delimiter) for at in wanted]


def read_table(
    path: str | Path,
    counts: Sequence[str],
    labels: Sequence[str],
    sheet: str | None,
    no_header: bool,
    encoding: str | None,
    date_order: str | None,
    exclude: Sequence[str],
    choices: Sequence[Sequence[str]] = (),
) -> Table:
    """Read the named columns, or else all. A merged label holds for each row, a count for one.

    Each of `choices` lists the possible names of one more column of labels.
    """
    sources = _sources(_read_bytes(path), sheet, encoding)
    for possible in choices:
        # Without a header, a name is a number, which ends at the first sign.
        name = possible[-1] if no_header else header_search.first_heading(sources, possible)
        labels = [*labels, name]
    names = [*counts, *labels]
    if not all(map(folded, names)):
        raise InputError("a column's name must not be empty")
    if no_header:
        found = header_search.without_header(sources, names)
    else:
        found = header_search.with_header(sources, counts, labels, exclude)
    source, header = found.source, found.names
    asked = [resolved(header, name) for name in names] or positions(header)
    places = {name: position_of(header, name) for name in asked}
    counted = {places[name] for name in (asked[: len(counts)] if names else asked)}
    if len(counted) < len(counts):
        raise InputError("--column and --weight must name each column only once")

    row_numbers, cells, called_total = _cells(found, set(places.values()))
    merged_labels = [merge for merge in source.merged if merge.column not in counted]
    _spread_merged(cells, row_numbers, merged_labels)
    rows, delimiter = pd.Index(row_numbers), source.delimiter if len(header) > 1 else None
    columns = {
        name: Column.of(
            (is_position(name) and header[position].strip()) or name,
            pd.Series(cells[position], rows, dtype=str),
            delimiter,
        )
        for name, position in places.items()
    }
    for message in source.warnings:
        warn(message)
    if source.guessed_encoding:
        accented = (cell for name in asked for cell in columns[name].cells if not cell.isascii())
        if cell := next(accented, None):
            warn(
                f"the file is not UTF-8, and was read as Windows-1252; if {cell.strip()!r:.40} "
                "looks garbled, name its --encoding, such as cp1250"
            )
    date_reader = dates.DateReader(date_order)
    return Table(rows, columns, called_total, date_reader, partial(_sample, found, counted))
