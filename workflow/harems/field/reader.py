"""Find the table in a file and read the columns asked for. All field data comes through here."""

import sys
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial
from itertools import islice, pairwise
from pathlib import Path

import pandas as pd

from harems.errors import InputError, warn
from harems.field import dates, doubts, shapes, text_files
from harems.field.columns import Column, folded
from harems.field.numbers import parse_number
from harems.field.workbooks import XLS_MARK, ZIP_MARK, Merge, Workbook

MAX_FILE_BYTES = 200_000_000
MAX_ROWS = 10_000_000
HEADER_WITHIN = 100
HEAD_CHARACTERS = 1_000_000
MOST_TELLING_COLUMNS = 8
STANDARD_INPUT = "-"
Rows = Callable[[], Iterator[list[str]]]


@dataclass(frozen=True)
class Table:
    """The columns asked for, and those that tell the file's shape, with the kind of each."""

    rows: pd.Index
    columns: dict[str, Column]
    kinds: dict[str, str]
    called_total: set[int]
    date_order: str | None

    def column(self, name: str, rows: pd.Index) -> Column:
        if name in self.columns:
            return self.columns[name].at(rows)
        whole, part = dates.split_part(name)
        return dates.part_of(self.columns[whole].at(rows), str(part), self.date_order)


@dataclass(frozen=True)
class _Source:
    """One way to read the file: a sheet, or the text split at one delimiter."""

    rows: Rows
    head: list[list[str]]
    delimiter: str | None = None
    sheet: str | None = None
    merged: Sequence[Merge] = ()
    doubts: Sequence[str] = ()
    guessed_encoding: bool = False
    quoted: bool = False


def _filled(row: list[str]) -> int:
    return sum(1 for cell in row if cell.strip())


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


def _sheets(raw: bytes, sheet: str | None) -> list[_Source]:
    book = Workbook(raw)
    names = [name for name in book.sheet_names if sheet is None or folded(name) == folded(sheet)]
    if not names:
        raise InputError(f"it has no sheet {sheet!r}; its sheets are {_listed(book.sheet_names)}")
    return [
        _Source(
            partial(book.rows, name),
            list(book.rows(name, 2 * HEADER_WITHIN)),
            sheet=name,
            merged=book.merged(name),
            doubts=book.doubts(name),
        )
        for name in names
    ]


def _splits(source: _Source) -> bool:
    """Whether its delimiter occurs in every row."""
    return all(len(row) > 1 for row in source.head if _filled(row))


def _sources(raw: bytes, sheet: str | None, encoding: str | None) -> list[_Source]:
    if raw.startswith((XLS_MARK, ZIP_MARK)):
        return _sheets(raw, sheet)
    if sheet is not None:
        raise InputError(f"it is a text file, so it has no sheet {sheet!r}")
    text, guessed = text_files.decode(raw, encoding)
    declared, text = text_files.declared_delimiter(text)
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS:
        raise InputError(f"it has more than the limit of {MAX_ROWS:,} rows; split it")
    *sources, last = (
        _Source(
            partial(text_files.rows, text, mark),
            _head(text_files.rows(text[:HEAD_CHARACTERS], mark)),
            mark,
            guessed_encoding=guessed,
            quoted=text.startswith('"') and text.partition("\n")[2].startswith('"'),
        )
        for mark in ([declared] if declared else [*text_files.DELIMITERS, " "])
    )
    # Names and labels hold spaces too, so a space is the delimiter only if nothing else is.
    is_spaced = declared or (_splits(last) and not any(map(_splits, sources)))
    return [*sources, last] if is_spaced else sources


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f"{name.strip()!r:.60}" for name in names[:80] if name.strip())


def _resolved(row: list[str], name: str) -> str:
    """'seen:year' is part of the column 'seen', unless a column has that very name."""
    whole = dates.split_part(name)[0]
    return name if whole == name or folded(name) in map(folded, row) else whole


def _header_with(source: _Source, names: Sequence[str]) -> int | None:
    """The fullest early row that has all these names; a title may repeat one, but is emptier."""
    rows = [
        i
        for i, row in enumerate(source.head[:HEADER_WITHIN])
        if {folded(_resolved(row, name)) for name in names} <= set(map(folded, row))
    ]
    if not rows:
        return None
    is_title = _filled(source.head[rows[0]]) <= 2
    return max(rows, key=lambda i: _filled(source.head[i])) if is_title else rows[0]


def _words(row: list[str]) -> int:
    return sum(1 for cell in row if any(map(str.isalpha, cell)))


def _has_number(row: list[str]) -> bool:
    return any(parse_number(folded(cell)) is not None for cell in row)


def _likely_header(source: _Source) -> list[str]:
    """For an error message: the first wide row, or the row of words above the first numbers."""
    rows = [row for row in source.head if _filled(row)]
    above_numbers = [
        row
        for row, below in pairwise(rows)
        if not _has_number(row) and _has_number(below) and _filled(row) >= _filled(below)
    ]
    wordy = max(above_numbers, key=_filled) if above_numbers else max(rows, key=_words, default=[])
    wide = max(2, max(map(_filled, rows), default=0) // 2)
    return next((row for row in rows if row is wordy or _filled(row) > wide), [])


def _no_such_column(sources: list[_Source], names: Sequence[str]) -> InputError:
    if sources[0].sheet is None:
        # The true delimiter splits the most rows in the same way as the header.
        def fit(source: _Source) -> tuple[int, int]:
            header = _likely_header(source)
            return sum(len(row) == len(header) > 1 for row in source.head), _words(header)

        with_first = [source for source in sources if _header_with(source, names[:1]) is not None]
        sources = [max(with_first or sources, key=fit)]
    headers = {}
    for source in sources:
        at = _header_with(source, names[:1])
        headers[source.sheet] = _likely_header(source) if at is None else source.head[at]
    known = {
        folded(cell): cell.strip() for header in headers.values() for cell in header if cell.strip()
    }
    if not known:
        next(filter(_filled, sources[0].rows()), None)  # Names an open quote that hid every row.
        return InputError("it is empty")
    names = [_resolved(list(known), name) for name in names]
    missing = next((name for name in names if folded(name) not in known), names[-1])
    near = get_close_matches(folded(missing), known.keys() - {folded(missing)}, n=1)
    hint = f" (did you mean {known[near[0]]!r}?)" if near else ""
    found = "; ".join(
        _listed(header) + (f" in sheet {sheet!r}" if sheet else "")
        for sheet, header in headers.items()
        if header
    )
    advice = shapes.header_advice(list(known))
    if sources[0].guessed_encoding and not missing.isascii():
        advice = "; if they look garbled, name the file's --encoding"
    return InputError(f"it has no column {missing!r}{hint}; its columns are {found}{advice}")


def _one_sheet(sources: list[_Source], what: str) -> None:
    if len(sources) > 1 and sources[0].sheet is not None:
        sheets = _listed([str(source.sheet) for source in sources])
        raise InputError(f"the sheets {sheets} all have {what}; choose a sheet")


def _with_header(sources: list[_Source], names: Sequence[str]) -> tuple[_Source, int, list[str]]:
    """The source that has these columns, the number of rows above its data, and its header."""
    found = [(source, at) for source in sources if (at := _header_with(source, names)) is not None]
    if not found:
        raise _no_such_column(sources, names)
    _one_sheet([source for source, _ in found], f"a column {names[0]!r}")
    # A single column reads alike with every delimiter. The first leaves decimal commas whole.
    source, at = max(found, key=lambda pair: (pair[0].delimiter != " ", len(pair[0].head[pair[1]])))
    header, body = source.head[at], list(filter(_filled, source.head[at + 1 :]))
    if parse_number(folded(names[0])) is not None and not shapes.YEAR.fullmatch(folded(names[0])):
        warn(
            f"row {at + 1} is taken for the header but looks like data; if it is, use --no-header "
            "and name columns by number, from 1"
        )
    # R writes no heading for its row names. Unquoted, they could be halves of a decimal comma.
    if (
        {len(row) for row in body} == {len(header) + 1}
        and (source.quoted or (source.delimiter != "," and all(row[-1].strip() for row in body)))
        and any(row[-1].strip() for row in body)
        and len({row[0] for row in body}) == len(body)
    ):
        header = ["", *header]
        if not source.quoted:
            warn("each row has a field more than the header; the first is taken for R's row name")
    return source, at + 1, header


def _without_header(sources: list[_Source], names: Sequence[str]) -> tuple[_Source, int, list[str]]:
    sources = [source for source in sources if any(map(_filled, source.head))]
    if not sources:
        raise InputError("it is empty")
    _one_sheet(sources, "data")
    source = next(filter(_splits, sources), sources[0])
    header = [str(number + 1) for number in range(max(map(len, source.head)))]
    for name in names:
        if folded(_resolved(header, name)) not in header:
            raise InputError(
                f"it has no column {name!r}; without a header, they are numbered from 1 to "
                f"{len(header)}"
            )
    return source, 0, header


def _position(header: list[str], name: str) -> int:
    exact = [i for i, cell in enumerate(header) if cell.strip() == name.strip()]
    matches = exact or [i for i, cell in enumerate(header) if folded(cell) == folded(name)]
    if len(matches) > 1:
        raise InputError(f"it has {len(matches)} columns named {name!r}; rename all but one")
    return matches[0]


def _spread(column: list[str], row_numbers: list[int], merge: Merge) -> None:
    first, end = bisect_left(row_numbers, merge.top), bisect_right(row_numbers, merge.bottom)
    if first < end and row_numbers[first] == merge.top:
        column[first:end] = [column[first]] * (end - first)


def _cells(
    source: _Source, above: int, width: int, positions: set[int]
) -> tuple[list[int], dict[int, list[str]], set[int]]:
    """The numbers of the rows that are not empty, their cells by position, and the total rows."""
    row_numbers: list[int] = []
    cells: dict[int, list[str]] = {position: [] for position in positions}
    targets = list(cells.items())
    called_total, swallowing = set(), []
    for number, row in islice(enumerate(source.rows(), 1), above, None):
        joined = "".join(row)
        if not joined.strip():
            continue
        if doubts.is_total(row, joined):
            called_total.add(number)
        if (
            source.delimiter
            and "\n" in joined.replace("\r", "\n")
            and doubts.holds_rows(row, source.delimiter)
        ):
            swallowing.append(number)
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
    doubts.warn_of_rows(
        swallowing, 'has a quoted cell that seems to hold other rows; is its " a ditto mark?'
    )
    return row_numbers, cells, called_total


def read_table(
    path: str | Path,
    counts: Sequence[str],
    labels: Sequence[str],
    sheet: str | None,
    no_header: bool,
    encoding: str | None,
    date_order: str | None,
) -> Table:
    """Read the named columns. A merged label stands in each of its rows, a merged count once."""
    names = [*counts, *labels]
    if not all(map(folded, names)):
        raise InputError("a column's name must not be empty")
    sources = _sources(_read_bytes(path), sheet, encoding)
    source, above, header = (_without_header if no_header else _with_header)(sources, names)
    asked = [_resolved(header, name) for name in names]
    positions = {name: _position(header, name) for name in asked}
    name_at = {position: name for name, position in reversed(positions.items())}
    kinds: dict[str, str] = {}
    for position, heading in enumerate(header):
        sample = [row[position] for row in source.head[above:] if position < len(row)]
        if len(kinds) < MOST_TELLING_COLUMNS and (kind := shapes.kind_of(heading, sample)):
            name = name_at.get(position, heading.strip())
            kinds[name] = kind
            positions.setdefault(name, position)

    row_numbers, cells, called_total = _cells(source, above, len(header), set(positions.values()))
    counted = {positions[name] for name in asked[: len(counts)]}
    for merge in source.merged:
        if merge.column in cells and merge.column not in counted:
            _spread(cells[merge.column], row_numbers, merge)
    rows, delimiter = pd.Index(row_numbers), source.delimiter if len(header) > 1 else None
    columns = {
        name: Column.of(name, pd.Series(cells[position], rows, dtype=str), delimiter)
        for name, position in positions.items()
    }
    for doubt in source.doubts:
        warn(doubt)
    if source.guessed_encoding:
        accented = (cell for name in asked for cell in columns[name].cells if not cell.isascii())
        if cell := next(accented, None):
            warn(
                f"the file is not UTF-8, and was read as Windows-1252; if {cell.strip()!r:.40} "
                "looks garbled, name its --encoding, such as cp1250"
            )
    return Table(rows, columns, kinds, called_total, date_order)
