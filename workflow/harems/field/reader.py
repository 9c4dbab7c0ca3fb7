"""Find the table in a file and read the columns asked for. All field data comes through here."""

import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial
from itertools import islice, pairwise
from pathlib import Path

from harems.errors import InputError
from harems.field import doubts, text_files
from harems.field.numbers import parse_number
from harems.field.workbooks import Merge, Workbook

MAX_FILE_BYTES = 200_000_000
MAX_ROWS = 10_000_000
HEADER_WITHIN = 100
HEAD_CHARACTERS = 1_000_000
OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
Rows = Callable[[], Iterator[list[str]]]


@dataclass(frozen=True)
class Columns:
    """The cells of the columns asked for, as text, with each row's number in the file."""

    row_numbers: list[int]
    cells: dict[str, list[str]]
    delimiter: str | None
    called_total: set[int]


@dataclass(frozen=True)
class _Source:
    """One way to read the file: a sheet, or the text split at one delimiter."""

    rows: Rows
    head: list[list[str]]
    delimiter: str | None = None
    sheet: str | None = None
    merged: Sequence[Merge] = ()


def folded(text: str) -> str:
    """Text as it is compared: without stray spaces, letter case or variant forms."""
    return " ".join(unicodedata.normalize("NFKC", text).replace("\ufeff", "").split()).casefold()


def _filled(row: list[str]) -> int:
    return sum(1 for cell in row if cell.strip())


def _head(rows: Iterator[list[str]]) -> list[list[str]]:
    head: list[list[str]] = []
    # A wrong delimiter can look like an open quote. With the right one, reading reports it.
    with suppress(InputError):
        head.extend(islice(rows, 2 * HEADER_WITHIN))
    return head


def _read_bytes(path: Path) -> bytes:
    too_large = InputError(
        f"it is larger than the limit of {MAX_FILE_BYTES // 10**6} MB; keep only the columns "
        "that you need"
    )
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise too_large
        with path.open("rb") as file:
            raw = file.read(MAX_FILE_BYTES + 1)  # A pipe has no size to check first.
    except OSError as error:
        raise InputError(f"cannot open it: {error.strerror}") from None
    if len(raw) > MAX_FILE_BYTES:
        raise too_large
    return raw


def _sources(raw: bytes, sheet: str | None) -> list[_Source]:
    if raw.startswith(OLD_EXCEL_MARK):
        raise InputError(
            "it is an old .xls or a password-protected workbook; save it as xlsx or CSV"
        )
    if raw.startswith(b"PK\x03\x04"):
        book = Workbook(raw)
        names = [
            name for name in book.sheet_names if sheet is None or folded(name) == folded(sheet)
        ]
        if not names:
            raise InputError(
                f"it has no sheet {sheet!r}; its sheets are {_listed(book.sheet_names)}"
            )
        return [
            _Source(
                partial(book.rows, name),
                list(book.rows(name, 2 * HEADER_WITHIN)),
                sheet=name,
                merged=book.merged(name),
            )
            for name in names
        ]
    if sheet is not None:
        raise InputError(f"it is a text file, so it has no sheet {sheet!r}")
    declared, text = text_files.declared_delimiter(text_files.decode(raw))
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS:
        raise InputError(f"it has more than the limit of {MAX_ROWS:,} rows; split it")
    return [
        _Source(
            partial(text_files.rows, text, mark),
            _head(text_files.rows(text[:HEAD_CHARACTERS], mark)),
            mark,
        )
        for mark in ([declared] if declared else text_files.DELIMITERS)
    ]


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f"{name.strip()!r:.60}" for name in names[:80] if name.strip())


def _header_with(source: _Source, names: Sequence[str]) -> int | None:
    """The fullest early row that has all these names; a title may repeat one, but is emptier."""
    wanted = set(map(folded, names))
    rows = [
        i for i, row in enumerate(source.head[:HEADER_WITHIN]) if wanted <= set(map(folded, row))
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
    """For an error message: the row of words above the first numbers, else the first wordy row."""
    rows = [row for row in source.head if _filled(row)]
    above_numbers = [
        row
        for row, below in pairwise(rows)
        if not _has_number(row) and _has_number(below) and _filled(row) >= _filled(below)
    ]
    return max(above_numbers, key=_filled) if above_numbers else max(rows, key=_words, default=[])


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
    missing = next((name for name in names if folded(name) not in known), names[-1])
    near = get_close_matches(folded(missing), known.keys() - {folded(missing)}, n=1)
    hint = f" (did you mean {known[near[0]]!r}?)" if near else ""
    found = "; ".join(
        _listed(header) + (f" in sheet {sheet!r}" if sheet else "")
        for sheet, header in headers.items()
        if header
    )
    return InputError(f"it has no column {missing!r}{hint}; its columns are {found}")


def _locate(sources: list[_Source], names: Sequence[str]) -> tuple[_Source, int]:
    found = [(source, at) for source in sources if (at := _header_with(source, names)) is not None]
    if not found:
        raise _no_such_column(sources, names)
    if len(found) > 1 and found[0][0].sheet is not None:
        sheets = _listed([str(source.sheet) for source, _ in found])
        raise InputError(f"the sheets {sheets} all have a column {names[0]!r}; choose a sheet")
    # A single column reads alike with every delimiter. The first leaves decimal commas whole.
    return max(found, key=lambda pair: len(pair[0].head[pair[1]]))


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


def read_columns(path: Path, names: Sequence[str], sheet: str | None = None) -> Columns:
    """Read the named columns of a CSV, TSV or xlsx file, leaving out empty rows.

    A merged label stands in each of its rows. The first column named holds sizes, and a merged
    size stands once.
    """
    if not all(map(folded, names)):
        raise InputError("a column's name must not be empty")
    source, header_at = _locate(_sources(_read_bytes(path), sheet), names)
    header = source.head[header_at]
    row_numbers: list[int] = []
    cells: dict[str, list[str]] = {name: [] for name in names}
    targets = [(_position(header, name), column) for name, column in cells.items()]
    width = len(header)
    called_total, swallowing = set(), []
    for number, row in islice(enumerate(source.rows(), 1), header_at + 1, None):
        joined = "".join(row)
        if not joined.strip():
            continue
        if doubts.is_total(row, joined):
            called_total.add(number)
        if (
            source.delimiter
            and not joined.isprintable()
            and doubts.holds_rows(row, source.delimiter)
        ):
            swallowing.append(number)
        if len(row) != width:
            if source.delimiter and "".join(row[width:]).strip():
                raise InputError(
                    f"row {number} has {len(row)} fields but the header has {width}; "
                    f"put quotes around values that contain {source.delimiter!r}"
                )
            row = row + [""] * (width - len(row))
        row_numbers.append(number)
        for position, column in targets:
            column.append(row[position])
    for merge in source.merged:
        for position, column in targets:
            if merge.column == position != targets[0][0]:
                _spread(column, row_numbers, merge)
    doubts.warn_of_rows(
        swallowing, 'has a quoted cell that seems to hold other rows; is its " a ditto mark?'
    )
    return Columns(row_numbers, cells, source.delimiter if width > 1 else None, called_total)
