"""Find the header among a file's first rows, or say why the columns asked for are not there."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import chain, pairwise
from typing import NamedTuple

from harems.errors import InputError, warn
from harems.field.reading import column_names, dates
from harems.field.reading.column_names import has_number, is_position, listed
from harems.field.reading.columns import folded, warn_of_rows
from harems.field.reading.numbers import NO_NUMBER, parse_number
from harems.field.reading.workbooks import Merge

HEADER_WITHIN, MOST_HEADER_ROWS = 100, 4
YEAR = re.compile(r"(?:18|19|20)\d\d")


@dataclass(frozen=True)
class Source:
    """One way to read the file: a sheet, or the text split at one delimiter."""

    rows: Callable[[], Iterator[list[str]]]
    head: list[list[str]]
    delimiter: str | None = None
    sheet: str | None = None
    merged: Sequence[Merge] = ()
    warnings: Sequence[str] = ()
    guessed_encoding: bool = False
    quoted: bool = False

    def body(self, above: int) -> dict[int, list[str]]:
        """The early rows that are not empty, by their number from 1, below so many rows."""
        return {i: row for i, row in enumerate(self.head, 1) if i > above and _filled_cells(row)}


class Header(NamedTuple):
    source: Source
    last_row: int
    names: list[str]


def _filled_cells(row: list[str]) -> int:
    return sum(1 for cell in row if cell.strip())


def splits_every_row(source: Source) -> bool:
    """Whether its delimiter occurs in every row."""
    return all(len(row) > 1 for row in source.head if _filled_cells(row))


def _cells_with_letters(row: list[str]) -> int:
    return sum(1 for cell in row if any(map(str.isalpha, cell)))


def _likely_header(source: Source) -> Header:
    """For a message: the first wide row, or the row of words above the first numbers."""
    for top in _first_wide_row(source):
        if column_names.spans(top.names, list(source.body(top.last_row).values())):
            return top
    rows = list(source.body(0).values())
    above_numbers = [
        row
        for row, below in pairwise(rows)
        if not has_number(row) and has_number(below) and _filled_cells(row) >= _filled_cells(below)
    ]
    if above_numbers:
        wordy = max(above_numbers, key=_filled_cells)
    else:
        wordy = max(rows, key=_cells_with_letters, default=[])
    wide = max(2, max(map(_filled_cells, rows), default=0) // 2)
    likely = (
        each for each in source.body(0).items() if each[1] is wordy or _filled_cells(each[1]) > wide
    )
    return Header(source, *next(likely, (0, [])))


def _first_wide_row(source: Source) -> list[Header]:
    """Where no name shows the header: the first row that reaches across most of the table."""
    rows = source.body(0)
    ends = {i: max(at for at, x in enumerate(row, 1) if x.strip()) for i, row in rows.items()}
    width = max(ends.values(), default=0)
    # R, which quotes its header, writes no heading for its row names.
    fewest_cells = width - 1 if source.quoted else width
    for number, row in rows.items():
        if (
            _filled_cells(row) >= min(2, width)
            and 2 * ends[number] > width
            and len(row) >= fewest_cells
        ):
            return [Header(source, number, [""] * (width - len(row)) + row)]
    return []


def _likely_sources(sources: list[Source]) -> list[Source]:
    """Every sheet, or the text at the delimiter that splits the most rows as it does the header."""

    def fit(source: Source) -> tuple[int, int]:
        header = _likely_header(source).names
        return sum(len(row) == len(header) > 1 for row in source.head), _cells_with_letters(header)

    return sources if sources[0].sheet else [max(sources, key=fit)]


def _header_with(source: Source, names: Sequence[str]) -> Header | None:
    """The fullest early row that has all these names; a title may repeat one, but is emptier.

    If none has, two rows may have them together.
    """
    rows = [Header(source, *each) for each in source.body(0).items() if each[0] <= HEADER_WITHIN]
    if all(map(is_position, names)):
        rows = _first_wide_row(source)
    found = [row for row in rows if not column_names.missing(row.names, names)]
    if found and _filled_cells(found[0].names) <= 2:
        return max(found, key=lambda row: _filled_cells(row.names))
    pairs = (b._replace(names=column_names.joined(a.names, b.names)) for a, b in pairwise(rows))
    return next(chain(found, (x for x in pairs if not column_names.missing(x.names, names))), None)


def first_heading(sources: list[Source], names: Sequence[str]) -> str:
    """The first of these names that heads a column, or else the first of all."""
    if len(names) == 1:
        return names[0]
    headings = (name for name in names if any(_header_with(x, [name]) for x in sources))
    return next(headings, names[0])


def _whole_header(header: Header, counted: Sequence[int] = ()) -> Header:
    """Join to a header the rows below it that hold headings too.

    A row with no number at all, and a word in a `counted` column, is taken for one of those.
    """
    source, last_row, names = header
    for number, row in list(source.body(last_row).items())[: MOST_HEADER_ROWS - 1]:
        spans = column_names.spans(names, list(source.body(last_row).values()))
        is_word = any(folded(row[i]) not in NO_NUMBER for i in counted if i < len(row))
        if not spans and (has_number(row) or not is_word):
            break
        if counted and (not spans or has_number(row)):
            warn(f"row {number} is taken for part of the header")
        last_row, names = number, column_names.joined(names, row)
    return Header(source, last_row, names)


def _refuse_spans(header: Header, asked: Sequence[int], exclude: Sequence[str] | None) -> None:
    """`exclude` is given if each column is a group, and names the columns that are none."""
    source, last_row, names = header
    body, places = list(source.body(last_row).values()), column_names.positions(names)
    spans = column_names.spans(names, body) + [
        merge.column
        for merge in source.merged
        if merge.top == last_row
        and any("".join(row[merge.column + 1 : merge.right + 1]).strip() for row in body)
    ]
    for first in (i for i in asked if i in spans and names[i].strip()):
        end = next((i for i in range(first + 1, len(names)) if names[i].strip()), None)
        if {folded(names[first]), *places[first:end]} & set(map(folded, exclude or ())):
            continue
        both = zip(_whole_header(header).names, places, strict=False)
        under = ", ".join(f"{listed([a])} ({b})".strip() for a, b in list(both)[first:end])
        message = f"{listed([names[first]])} stands over several columns: {under}"
        if exclude is not None:
            beside = " ".join(f"--exclude {at}" for at in places[first + 1 : end])
            message += (
                f"; if only the first lists a group, add {beside}, and --subtract-male if the row "
                "below the header names the males"
            )
        raise InputError(message)


def _advice_for_odd_header(texts: Sequence[str]) -> str:
    """What to try, if a header is made of dates or looks like data."""
    if sum(bool(YEAR.fullmatch(text) or dates.DATE.fullmatch(text)) for text in texts) > 1:
        return "; if there is a row per animal and a column per census, name one with --group"
    if any(parse_number(text) is not None and not YEAR.fullmatch(text) for text in texts):
        return "; if it has no header, use --no-header and name columns by number, from 1"
    return ""


def _no_such_column(sources: list[Source], names: Sequence[str]) -> InputError:
    if sources[0].sheet is None:
        sources = _likely_sources([x for x in sources if _header_with(x, names[:1])] or sources)
    headers = {
        source.sheet: _whole_header(_header_with(source, names[:1]) or _likely_header(source)).names
        for source in sources
    }
    known = {
        folded(cell): cell.strip() for header in headers.values() for cell in header if cell.strip()
    }
    if not known:
        # An open quotation mark can hide every row. Reading them raises the error that says so.
        next(filter(_filled_cells, sources[0].rows()), None)
        return InputError("it is empty")
    if not names:
        return InputError("no row names most of its columns; if it has no header, use --no-header")
    # If every name occurs somewhere, but not in one header, the last is reported.
    missing = next(iter(column_names.missing(list(known), names)), names[-1])
    near = get_close_matches(folded(missing), known.keys() - {folded(missing)}, n=1)
    hint = f" (did you mean {known[near[0]]!r}?)" if near else ""
    found = "; ".join(
        listed(header) + (f" in sheet {sheet!r}" if sheet else "")
        for sheet, header in headers.items()
        if header
    )
    advice = _advice_for_odd_header(list(known))
    if sources[0].guessed_encoding and not missing.isascii():
        advice = "; if they look garbled, name the file's --encoding"
    return InputError(f"it has no column {missing!r}{hint}; its columns are {found}{advice}")


def _refuse_several_sheets(sources: list[Source], what: str) -> None:
    if len(sources) > 1 and sources[0].sheet is not None:
        sheets = listed([str(source.sheet) for source in sources])
        raise InputError(f"the sheets {sheets} all have {what}; choose a sheet")


def _has_row_names(header: Header) -> bool:
    """Whether each row starts with a name of its own that has no heading, as R writes them."""
    source = header.source
    body = list(source.body(header.last_row).values())
    if {len(row) for row in body} != {len(header.names) + 1}:
        return False
    if len({row[0] for row in body}) < len(body):
        return False
    last_cells = [row[-1].strip() for row in body]
    if source.quoted:
        return any(last_cells)
    # Between commas and without quotes, the extra field could come from a decimal comma.
    return source.delimiter != "," and all(last_cells)


def with_header(
    sources: list[Source], counts: Sequence[str], labels: Sequence[str], exclude: Sequence[str]
) -> Header:
    """The header that has these columns or, if none is named, the likeliest one."""
    names = [*counts, *labels]
    is_guess = all(map(is_position, names))
    sources = _likely_sources(sources) if is_guess else sources
    found = [each for source in sources if (each := _header_with(source, names))]
    if not found:
        raise _no_such_column(sources, names)
    _refuse_several_sheets(
        [each.source for each in found], "data" if is_guess else f"a column {names[0]!r}"
    )
    # A single column reads alike with every delimiter. The first leaves decimal commas whole.
    best = max(found, key=lambda each: (each.source.delimiter != " ", len(each.names)))
    source, last_row, header = best
    asked = [column_names.position_of(header, column_names.resolved(header, x)) for x in names]
    by_name = [i for i, name in zip(asked, names, strict=True) if not is_position(name)]
    if names:
        _refuse_spans(best, by_name, None)
    else:
        _refuse_spans(best, range(len(header)), exclude)
    if is_guess:
        titles = [i for i, row in source.body(0).items() if i < last_row and _filled_cells(row) > 1]
        warn_of_rows(titles, f"is taken for a title, and row {last_row} for the header")
    first = folded(header[asked[0]]) if asked else ""
    if parse_number(first) is not None and not YEAR.fullmatch(first):
        warn(
            f"row {last_row} is taken for the header but looks like data; if it is, use "
            "--no-header and name columns by number, from 1"
        )
    if len(by_name) < len(names):
        _, last_row, both = _whole_header(best, asked[: len(counts)])
        header = [name if i in by_name else both[i] for i, name in enumerate(header)]
    if _has_row_names(Header(source, last_row, header)):
        header = ["", *header]
        if not source.quoted:
            warn("each row has a field more than the header; the first is taken for R's row name")
    return Header(source, last_row, header)


def without_header(sources: list[Source], names: Sequence[str]) -> Header:
    sources = [source for source in sources if any(map(_filled_cells, source.head))]
    if not sources:
        raise InputError("it is empty")
    _refuse_several_sheets(sources, "data")
    source = next(filter(splits_every_row, sources), sources[0])
    header = [str(number + 1) for number in range(max(map(len, source.head)))]
    if missing := column_names.missing(header, names):
        raise InputError(
            f"it has no column {missing[0]!r}; without a header, they are numbered from 1 to "
            f"{len(header)}"
        )
    return Header(source, 0, header)
