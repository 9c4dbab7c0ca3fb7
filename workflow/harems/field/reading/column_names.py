"""What a header's columns are called: by a heading, by two rows of them, or by position."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from harems.errors import InputError
from harems.field.reading import dates
from harems.field.reading.columns import folded
from harems.field.reading.numbers import parse_number

POSITION = "col:"


def positions(header: list[str]) -> list[str]:
    return [f"{POSITION}{number}" for number in range(1, len(header) + 1)]


def is_position(name: str) -> bool:
    return bool(re.match(rf"{POSITION}\d+(:|$)", folded(name)))


def has_number(row: list[str]) -> bool:
    return any(parse_number(folded(cell)) is not None for cell in row)


def listed(names: Sequence[str]) -> str:
    return ", ".join(f"{name.strip()!r:.60}" for name in names[:80] if name.strip())


def resolved(row: list[str], name: str) -> str:
    """'seen:year' is part of the column 'seen', unless a column has that very name."""
    column = dates.split_part(name)[0]
    return name if column == name or folded(name) in map(folded, row) else column


def missing(header: list[str], names: Sequence[str]) -> list[str]:
    known = {*map(folded, header), *positions(header)}
    return [name for each in names if folded(name := resolved(header, each)) not in known]


def position_of(header: list[str], name: str) -> int:
    exact = [i for i, cell in enumerate(header) if cell.strip() == name.strip()]
    matches = exact or [i for i, cell in enumerate(header) if folded(cell) == folded(name)]
    if len(matches) > 1:
        choices = " or ".join(positions(header)[i] for i in matches[:8])
        raise InputError(f"it has {len(matches)} columns named {name!r}; write {choices}")
    return matches[0] if matches else positions(header).index(folded(name))


def joined(top: list[str], below: list[str]) -> list[str]:
    """Two rows as one. A heading holds for the columns without one to its right."""
    pairs = list(zip_longest(map(str.strip, top), map(str.strip, below), fillvalue=""))
    names, heading, lowers = [], "", [lower for _, lower in pairs]
    for upper, lower in pairs:
        heading = (upper or heading) if lower else ""
        # A bare 'Young' beside a 'Llama Young' shows that headings stand elsewhere, as if centred.
        if lower and not heading and lowers.count(lower) > 1:
            return [lower or upper for upper, lower in pairs]
        names.append(f"{heading} {lower}".strip() or upper)
    return names


def spans(top: list[str], body: list[list[str]]) -> list[int]:
    """The headings that stand over several, if the first row of `body` holds headings too.

    It does if only one of the two rows names the first column, or if it has only words, and they
    do not come again as labels would.
    """
    pairs = list(zip(map(str.strip, top), map(str.strip, body[0] if body else []), strict=False))
    found = [i for i in range(len(pairs) - 1) if pairs[i][0] and pairs[i + 1][1]]
    found = [i for i in found if not pairs[i + 1][0]]
    if found and all(next(filter(any, pairs))):
        recurs = (a and a == b for row in body[1:] for a, b in zip_longest(body[0], row))
        return [] if has_number(body[0]) or any(recurs) else found
    return found
