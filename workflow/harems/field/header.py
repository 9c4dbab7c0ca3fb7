"""Find the header among a file's first rows, or say why the columns asked for are not there."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import pairwise

from harems.errors import InputError, warn
from harems.field import dates
from harems.field.columns import folded
from harems.field.numbers import parse_number
from harems.field.workbooks import Merge

HEADER_WITHIN = 100
YEAR = re.compile(r"(?:18|19|20)\d\d")


@dataclass(frozen=True)
class Source:
    """One way to read the file: a sheet, or the text split at one delimiter."""

    rows: Callable[[], Iterator[list[str]]]
    head: list[list[str]]
    delimiter: str | None = None
    sheet: str | None = None
    merged: Sequence[Merge] = ()
    doubts: Sequence[str] = ()
    guessed_encoding: bool = False
    quoted: bool = False


def _filled(row: list[str]) -> int:
    return sum(1 for cell in row if cell.strip())


def splits(source: Source) -> bool:
    """Whether its delimiter occurs in every row."""
    return all(len(row) > 1 for row in source.head if _filled(row))


def listed(names: Sequence[str]) -> str:
    return ", ".join(f"{name.strip()!r:.60}" for name in names[:80] if name.strip())


def resolved(row: list[str], name: str) -> str:
    """'seen:year' is part of the column 'seen', unless a column has that very name."""
    column = dates.split_part(name)[0]
    return name if column == name or folded(name) in map(folded, row) else column


def _header_with(source: Source, names: Sequence[str]) -> int | None:
    """The fullest early row that has all these names; a title may repeat one, but is emptier."""
    rows = [
        i
        for i, row in enumerate(source.head[:HEADER_WITHIN])
        if {folded(resolved(row, name)) for name in names} <= set(map(folded, row))
    ]
    if not rows:
        return None
    is_title = _filled(source.head[rows[0]]) <= 2
    return max(rows, key=lambda i: _filled(source.head[i])) if is_title else rows[0]


def _words(row: list[str]) -> int:
    return sum(1 for cell in row if any(map(str.isalpha, cell)))


def _has_number(row: list[str]) -> bool:
    return any(parse_number(folded(cell)) is not None for cell in row)


def _likely_header(source: Source) -> list[str]:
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


def _advice(texts: Sequence[str]) -> str:
    """What to try, if a header is made of dates or looks like data."""
    if sum(bool(YEAR.fullmatch(text) or dates.DATE.fullmatch(text)) for text in texts) > 1:
        return "; if there is a row per animal and a column per census, name one with --group"
    if any(parse_number(text) is not None and not YEAR.fullmatch(text) for text in texts):
        return "; if it has no header, use --no-header and name columns by number, from 1"
    return ""


def _no_such_column(sources: list[Source], names: Sequence[str]) -> InputError:
    if sources[0].sheet is None:
        # The true delimiter splits the most rows in the same way as the header.
        def fit(source: Source) -> tuple[int, int]:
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
    names = [resolved(list(known), name) for name in names]
    missing = next((name for name in names if folded(name) not in known), names[-1])
    near = get_close_matches(folded(missing), known.keys() - {folded(missing)}, n=1)
    hint = f" (did you mean {known[near[0]]!r}?)" if near else ""
    found = "; ".join(
        listed(header) + (f" in sheet {sheet!r}" if sheet else "")
        for sheet, header in headers.items()
        if header
    )
    advice = _advice(list(known))
    if sources[0].guessed_encoding and not missing.isascii():
        advice = "; if they look garbled, name the file's --encoding"
    return InputError(f"it has no column {missing!r}{hint}; its columns are {found}{advice}")


def _one_sheet(sources: list[Source], what: str) -> None:
    if len(sources) > 1 and sources[0].sheet is not None:
        sheets = listed([str(source.sheet) for source in sources])
        raise InputError(f"the sheets {sheets} all have {what}; choose a sheet")


def with_header(sources: list[Source], names: Sequence[str]) -> tuple[Source, int, list[str]]:
    """The source that has these columns, the number of rows above its data, and its header."""
    found = [(source, at) for source in sources if (at := _header_with(source, names)) is not None]
    if not found:
        raise _no_such_column(sources, names)
    _one_sheet([source for source, _ in found], f"a column {names[0]!r}")
    # A single column reads alike with every delimiter. The first leaves decimal commas whole.
    source, at = max(found, key=lambda pair: (pair[0].delimiter != " ", len(pair[0].head[pair[1]])))
    header, body = source.head[at], list(filter(_filled, source.head[at + 1 :]))
    if parse_number(folded(names[0])) is not None and not YEAR.fullmatch(folded(names[0])):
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


def without_header(sources: list[Source], names: Sequence[str]) -> tuple[Source, int, list[str]]:
    sources = [source for source in sources if any(map(_filled, source.head))]
    if not sources:
        raise InputError("it is empty")
    _one_sheet(sources, "data")
    source = next(filter(splits, sources), sources[0])
    header = [str(number + 1) for number in range(max(map(len, source.head)))]
    for name in names:
        if folded(resolved(header, name)) not in header:
            raise InputError(
                f"it has no column {name!r}; without a header, they are numbered from 1 to "
                f"{len(header)}"
            )
    return source, 0, header


def position_of(header: list[str], name: str) -> int:
    exact = [i for i, cell in enumerate(header) if cell.strip() == name.strip()]
    matches = exact or [i for i, cell in enumerate(header) if folded(cell) == folded(name)]
    if len(matches) > 1:
        raise InputError(f"it has {len(matches)} columns named {name!r}; rename all but one")
    return matches[0]
