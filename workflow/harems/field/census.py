"""From a field file to group sizes."""

import os
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from harems.errors import InputError, warn
from harems.field import doubts
from harems.field.conditions import ORDERINGS, Condition
from harems.field.numbers import MISSING, decimal_marks, parse_number, read_number
from harems.field.reader import Columns, folded, read_columns

MAX_GROUP_SIZE = 1_000_000_000
MAX_SUBSETS = 10_000
Value = TypeVar("Value")


@dataclass
class Census:
    """Group sizes, and the number of selected rows that are no group, by reason."""

    sizes: list[int] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)


def _size(cell: str, marks: set[str]) -> int | None:
    value = read_number(cell, marks)
    if value is None:
        return None
    if value < 0:
        raise InputError("is negative")
    if value > MAX_GROUP_SIZE:
        raise InputError(f"is past the limit of {MAX_GROUP_SIZE:,} for a group")
    if not value.is_integer():
        raise InputError("is not a whole number")
    return int(value)


def _convert(
    table: Columns, name: str, rows: Sequence[int], read: Callable[[str, set[str]], Value]
) -> list[Value]:
    """Read each distinct cell once, and name the first row that cannot be read."""
    cells = table.cells[name]
    texts = {cell: folded(cell) for cell in set(cells)}
    marks = decimal_marks(set(texts.values()), table.delimiter)
    values = {}
    for cell in dict.fromkeys(cells[row] for row in rows):
        try:
            values[cell] = read(texts[cell], marks)
        except InputError as error:
            number = next(table.row_numbers[row] for row in rows if cells[row] == cell)
            raise InputError(
                f"row {number}, column {name!r}: {cell.strip()!r:.60} {error}"
            ) from None
    return [values[cells[row]] for row in rows]


def _held(cells: list[str], rows: Sequence[int]) -> str:
    common = Counter(cells[row].strip() for row in rows).most_common(8)
    return ", ".join(f"{value!r:.40}" for value, _ in common)


def _select(table: Columns, where: Sequence[str], conditions: list[Condition]) -> Sequence[int]:
    rows: Sequence[int] = range(len(table.row_numbers))
    if not rows:
        raise InputError("it has no rows under its header")
    # Tests of equality go first, so that a row they exclude cannot fail to be a number.
    for text, condition in sorted(
        zip(where, conditions, strict=True), key=lambda pair: pair[1].comparison in ORDERINGS
    ):
        passed = _convert(table, condition.column, rows, condition.holds)
        cells = table.cells[condition.column]
        if not any(passed):
            among = (
                "" if len(rows) == len(cells) else "in the rows that meet the other conditions, "
            )
            raise InputError(
                f"no row meets {text!r}; {among}that column holds {_held(cells, rows)}"
            )
        if condition.comparison == "!=" and all(passed):
            warn(f"{text!r} leaves out no row; that column holds {_held(cells, rows)}")
        if condition.comparison not in ORDERINGS and condition.value not in MISSING:
            doubts.warn_of_rows(
                [
                    table.row_numbers[row]
                    for row, keep in zip(rows, passed, strict=True)
                    if not keep and not cells[row].strip()
                ],
                f"is left out because its {condition.column!r} is blank",
            )
        rows = [row for row, keep in zip(rows, passed, strict=True) if keep]
    return rows


def _labels(table: Columns, by: str, rows: Sequence[int]) -> list[str]:
    """Each row's subset, under its first spelling in the file."""
    cells, labels = table.cells[by], {}
    spellings: dict[str, str] = {}
    for cell in dict.fromkeys(cells[row] for row in rows):
        key = folded(cell)
        labels[cell] = "NA" if key in MISSING else spellings.setdefault(key, cell.strip())
    if len(spellings) > MAX_SUBSETS:
        raise InputError(
            f"column {by!r} has {len(spellings):,} values, past the limit of "
            f"{MAX_SUBSETS:,} subsets"
        )
    return [labels[cells[row]] for row in rows]


def _natural_order(label: str) -> tuple[bool, float, str]:
    number = parse_number(folded(label))
    return number is None, number or 0.0, folded(label)


def _check_text(name: str, value: object) -> None:
    if not isinstance(value, str):
        raise InputError(f"{name} must be text, not {value!r}")


def read_censuses(
    path: str | Path,
    column: str,
    *,
    where: Sequence[str] = (),
    by: str | None = None,
    sheet: str | None = None,
    subtract_male: bool = False,
) -> dict[str, Census]:
    """Group sizes from a CSV, TSV or xlsx file.

    Args:
        path: The file.
        column: Its column of group sizes.
        where: Conditions such as "Especie=G" or "Crias>0". A row must meet all.
        by: A column whose values split the rows.
        sheet: A workbook's sheet, needed only if several have the column.
        subtract_male: Take 1 off each size, for counts that include the male.

    Returns:
        A census for each value of `by`, or a single one under "".

    Raises:
        InputError: Naming the file, the cause and, for a bad value, its row.

    Warns:
        InputWarning: Of what may be a mistake, such as a row of totals.
    """
    where = [where] if isinstance(where, str) or not isinstance(where, Sequence) else where
    _check_text("column", column)
    for name, value in (("by", by), ("sheet", sheet)):
        if value is not None:
            _check_text(name, value)
    for text in where:
        _check_text("where", text)
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a file's name, not {type(path).__name__}")
    conditions = [Condition.parse(text) for text in where]
    names = [column, *(condition.column for condition in conditions), *([] if by is None else [by])]
    try:
        table = read_columns(Path(path).expanduser(), names, sheet)
        rows = _select(table, where, conditions)
        sizes = _convert(table, column, rows, _size)
        doubts.warn_of_totals(
            {table.row_numbers[row]: size for row, size in zip(rows, sizes, strict=True) if size},
            table.called_total,
        )
        labels = [""] * len(rows) if by is None else _labels(table, by, rows)
        censuses = {label: Census() for label in sorted(set(labels), key=_natural_order)}
        for label, size in zip(labels, sizes, strict=True):
            if size is not None and size > subtract_male:
                censuses[label].sizes.append(size - subtract_male)
            else:
                censuses[label].skipped[
                    "empty or NA" if size is None else "a lone male" if size else "zero"
                ] += 1
        if not any(census.sizes for census in censuses.values()):
            lone = ", a lone male" if subtract_male else ""
            raise InputError(
                f"column {column!r} has no groups: all {len(rows):,} sizes are empty, "
                f"NA{lone} or zero"
            )
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return censuses


def census_of_record(record: Mapping[str, Any]) -> Census:
    """The census that an entry of the config's `field_data` names."""
    options = {key: record[key] for key in ("where", "sheet", "subtract_male") if key in record}
    return read_censuses(record["file"], record["column"], **options)[""]
