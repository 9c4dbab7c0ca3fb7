"""From a field file to group sizes."""

import os
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from harems.errors import InputError, warn
from harems.field import doubts
from harems.field.columns import BLANK, Column, folded
from harems.field.conditions import ORDERINGS, Condition
from harems.field.dates import ORDERS, readings
from harems.field.headings import is_position, listed
from harems.field.numbers import DASHES, NO_NUMBER, parse_number
from harems.field.reader import MAX_ROWS, STANDARD_INPUT, Table, read_table

MAX_SUBSETS = 10_000
RECORD_OPTIONS = (
    *("column", "group", "group_per_column", "weight", "unique", "by", "where"),
    *("sheet", "no_header", "encoding", "dates", "subtract_male"),
)
Names = str | Sequence[str] | None


@dataclass
class Census:
    """Group sizes, and the number of selected rows that are no group, by reason.

    Attributes:
        subset: Its value in each column of `by`.
        mixed_places: Always None; kept for programs that read it.
        group_is: What was taken for a group and its size, in words.
        rows_used: How many rows went into `sizes`.
        largest_group: Its name, or else its row.
    """

    sizes: list[int] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    subset: dict[str, str] = field(default_factory=dict)
    mixed_places: str | None = None
    group_is: str = ""
    rows_used: int = 0
    largest_group: str | None = None


@dataclass(frozen=True)
class _Shape:
    """The options that say what a group is."""

    column: list[str]
    group: list[str]
    weight: str | None
    unique: list[str]
    subtract_male: bool


def _texts(option: str, value: object, several: bool = True) -> list[str]:
    is_list = several and isinstance(value, Sequence) and not isinstance(value, str)
    texts: Any = [] if value is None else value if is_list else [value]
    for text in texts:
        if not isinstance(text, str):
            raise InputError(f"{option} must be text, not {text!r}")
    return list(texts)


def _select(table: Table, conditions: list[Condition]) -> pd.Index:
    rows = table.rows
    if rows.empty:
        raise InputError("it has no rows under its header")
    # Tests of equality go first, so that a row they exclude cannot fail to be a number.
    for condition in sorted(conditions, key=lambda each: each.comparison in ORDERINGS):
        column = table.column(condition.column, rows)
        among = "" if rows is table.rows else "in the rows that meet the other conditions, "
        rows = condition.select(column, table.date_order)
        if rows.empty:
            is_list = condition.comparison == "=" and ("," in condition.text)
            raise InputError(
                f"no row meets {condition.text!r}; {among}that column holds {column.commonest()}"
                + (f"; write a list as '{condition.column} in a,b'" if is_list else "")
            )
    return rows


def _numbered(labels: list[pd.Series], rows: pd.Index) -> pd.Series:
    """A number for each combination of labels, in the order of first appearance."""
    zeros = pd.Series(0, rows)
    return zeros.groupby(labels, sort=False).ngroup() if labels else zeros


def _names(columns: list[Column], rows: pd.Index) -> tuple[list[pd.Series], pd.Series]:
    """The labels in columns that name a group or an animal, and the rows that lack one."""
    labels, unnamed = [column.labels() for column in columns], pd.Series(False, rows)
    for column, label in zip(columns, labels, strict=True):
        doubts.warn_of_spellings(column, label)
        unnamed |= label.isin(["NA", BLANK, *DASHES])
    return labels, unnamed


def _counted_once(found: pd.DataFrame, unique: list[Column]) -> pd.DataFrame:
    """Without the rows that repeat an earlier one of their subset."""
    labels, unnamed = _names(unique, found.index)
    names = " and ".join(repr(column.name) for column in unique)
    doubts.warn_of_rows(found.index[unnamed], f"has no {names}, so it is taken for no repeat")
    same = _numbered([found["subset"], *labels], found.index)[~unnamed]
    for key, what in {"group": "group", "size": "size", "weight": "number of groups"}.items():
        values = found.loc[same.index, key].fillna(-1)
        if (differs := values != values.groupby(same).transform("first")).any():
            row = differs.idxmax()
            raise InputError(
                f"rows {(same == same[row]).idxmax()} and {row} have the same {names} but "
                f"disagree on the {what}; correct one, or choose one survey with --where"
            )
    return found.drop(same.index[same.duplicated()])


def _groups(
    table: Table, subset: pd.Series, shape: _Shape
) -> tuple[pd.DataFrame, Callable[[int], str]]:
    """Each group's subset, size, weight and number of rows, by its first row, and how to name it.

    A row in no group has size -1.
    """
    rows = subset.index
    labels, stray = _names([table.column(name, rows) for name in shape.group], rows)
    found = pd.DataFrame({"subset": subset, "size": 1.0, "weight": 1, "rows": 1, "partial": False})
    found["group"] = _numbered(labels, rows).mask(stray, -1)
    if shape.column:
        advice = "" if labels else "; if it names each row's group, give it to --group"
        parts = pd.concat(
            [table.column(name, rows).counts(advice) for name in shape.column], axis=1
        )
        found = found.assign(size=parts.sum(axis=1, min_count=1), partial=parts.isna().any(axis=1))
    if shape.weight is not None:
        weights = table.column(shape.weight, rows).counts()
        found = found.assign(size=found["size"].where(weights.notna()), weight=weights.fillna(1))
        if found["weight"].sum() > MAX_ROWS:
            raise InputError(
                f"{shape.weight!r} adds up to more than the limit of {MAX_ROWS:,} groups"
            )
    if shape.unique:
        found = _counted_once(found, [table.column(name, rows) for name in shape.unique])
    doubts.warn_of_rows(rows[stray], "names no group, and is left out")
    strays, found = found[found["group"] < 0], found[found["group"] >= 0]
    doubts.warn_of_totals(found.index[found["size"] > 0], table.called_total)
    partial = found["partial"]
    if labels:
        grouped = found.groupby(["subset", "group"])
        found = found.assign(
            size=grouped["size"].transform("sum", min_count=1),
            rows=grouped["rows"].transform("sum"),
        )
    doubts.warn_of_rows(
        found.index[partial & found["size"].notna()], "lacks a count, which adds 0 to its group"
    )
    firsts = found.drop_duplicates(["subset", "group"]) if labels else found
    return (
        pd.concat([firsts, strays.assign(size=-1)]),
        lambda row: ", ".join(label[row] for label in labels) or f"row {row}",
    )


def _in_words(table: Table, shape: _Shape) -> str:
    def named(names: list[str], joint: str = " and ") -> str:
        return joint.join(repr(table.column(name, table.rows[:0]).name) for name in names)

    what = f"all rows with the same {named(shape.group)}" if shape.group else "a row"
    size = ("the sum of " if shape.group and shape.column else "") + named(shape.column, " + ")
    return (
        f"{what}, and its size is {size or 'their number'}"
        + (" less the male" if shape.subtract_male else "")
        + (f"; a row stands for {named([shape.weight])} groups" if shape.weight else "")
        + (f"; rows with the same {named(shape.unique)} count once" if shape.unique else "")
    )


def _sort_keys(labels: pd.Series, date_order: str | None) -> list[tuple[bool, float, str]]:
    """Numbers by their value, then dates by their time, and words."""
    texts = labels.map(folded).astype(str)
    times = next(iter(readings(texts, date_order, with_time=True).values())).fillna(texts)
    numbers = map(parse_number, texts)
    return [(n is None, n or 0.0, time) for n, time in zip(numbers, times, strict=True)]


def _label(census: Census) -> str:
    parts = list(census.subset.values())
    return ", ".join(repr(part) if ", " in part and parts[1:] else part for part in parts)


def _fill(
    censuses: list[Census], groups: pd.DataFrame, name_of: Callable[[int], str], subtract_male: bool
) -> None:
    size = groups["size"]
    reasons = {
        "empty or NA": size.isna(),
        "without a group's name": size < 0,
        "zero": size == 0,
        "a lone male": size <= subtract_male,
    }
    groups = groups.assign(reason=np.select(list(reasons.values()), list(reasons), ""))
    groups = groups[groups["weight"] > 0].astype({"weight": int})
    for (subset, reason), same in groups.groupby(["subset", "reason"], sort=False):
        if reason:
            censuses[subset].skipped[reason] = int(same["weight"].sum())
        else:
            sizes = np.repeat(same["size"].to_numpy(np.int64), same["weight"])
            censuses[subset].sizes = (sizes - subtract_male).tolist()
            censuses[subset].rows_used = int(same["rows"].sum())
            censuses[subset].largest_group = name_of(same["size"].idxmax())


def _censuses(table: Table, rows: pd.Index, by: list[str], shape: _Shape) -> list[Census]:
    labels = pd.DataFrame({name: table.column(name, rows).labels() for name in by}, rows)
    subset = _numbered([labels[name] for name in labels], rows)
    if subset.max() >= MAX_SUBSETS:
        raise InputError(
            f"column {' with '.join(map(repr, by))} has {subset.max() + 1:,} values, past the "
            f"limit of {MAX_SUBSETS:,} subsets"
        )
    firsts = labels[~subset.duplicated()]
    group_is = _in_words(table, shape)
    censuses = [
        Census(subset=dict(zip(labels, row, strict=True)), group_is=group_is)
        for row in firsts.to_numpy()
    ]
    groups, name_of = _groups(table, subset, shape)
    _fill(censuses, groups, name_of, shape.subtract_male)
    keys = [_sort_keys(firsts[name], table.date_order) for name in firsts]
    return [censuses[i] for i in sorted(range(len(censuses)), key=lambda i: [k[i] for k in keys])]


def _per_column(table: Table, shape: _Shape) -> list[Census]:
    columns, members = [], []
    for column in table.columns.values():
        filled = column.by_row(~column.texts.isin(NO_NUMBER))
        if not is_position(column.name):
            columns.append(column.name)
            members.append(filled)
        elif filled.any():
            warn(f"{column.name} has no heading, and is left out")
    cells = pd.concat(members, axis=1, ignore_index=True)
    doubts.warn_of_totals(table.rows, table.called_total)
    size = "its number of filled cells" + (" less the male" if shape.subtract_male else "")
    census = Census(group_is=f"a column ({listed(columns)}), and its size is {size}")
    groups = pd.DataFrame({"subset": 0, "size": cells.sum(), "weight": 1, "rows": 0})
    _fill([census], groups, columns.__getitem__, shape.subtract_male)
    return [replace(census, rows_used=int(cells.any(axis=1).sum()))]


def read_censuses(
    path: str | Path,
    column: Names = None,
    *,
    group: Names = None,
    group_per_column: bool = False,
    weight: str | None = None,
    unique: Names = None,
    where: Names = (),
    by: Names = None,
    sheet: str | None = None,
    no_header: bool = False,
    encoding: str | None = None,
    dates: str | None = None,
    subtract_male: bool = False,
) -> dict[str, Census]:
    """Group sizes from a text file or a workbook (xlsx, xls or ods).

    In `group`, `where` and `by`, "seen:year", "seen:month" and "seen:day" stand for that part
    of the dates in a column "seen". A header of two rows gives joined names, such as
    "Guanaco Female", and "col:5" is the fifth column.

    Args:
        path: The file, or "-" for standard input.
        column: Its column of sizes, or several to add up. Without it, each row is one animal.
        group: One or more columns. The rows that agree in them are one group.
        group_per_column: Each column is a group, and each of its filled cells a member.
        weight: For a frequency table, the column that says how many groups have each size.
        unique: One or more columns, such as an animal's tag. Rows that agree in them count once
            in each census, and must agree on their size and group.
        where: Conditions such as "Crias>0" or "site in north,east". A row must meet all.
        by: One or more columns whose values split the rows.
        sheet: A workbook's sheet, needed only if several have the columns.
        no_header: The first row is data, and the columns are named "1", "2" and so on.
        encoding: A text file's encoding, such as "cp1250".
        dates: "dmy" or "mdy", for dates such as 02/05/2020.
        subtract_male: Take 1 off each size, for counts that include the male.

    Returns:
        A census for each value of `by` (several joined by ", "), or a single one under "".

    Raises:
        InputError: Naming the file, the cause and, for a bad value, its row.

    Warns:
        InputWarning: Of what may be a mistake, such as a row called "total".
    """
    column, group, by = _texts("column", column), _texts("group", group), _texts("by", by)
    shape = _Shape(column, group, weight, _texts("unique", unique), bool(subtract_male))
    for option, text in {"weight": weight, "sheet": sheet, "encoding": encoding}.items():
        _texts(option, text, several=False)
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a file's name, not {type(path).__name__}")
    if dates not in (None, *ORDERS):
        raise InputError(f"dates must be {' or '.join(ORDERS)}, not {dates!r}")
    conditions = [Condition.parse(text) for text in _texts("where", where)]
    counts = column + _texts("weight", weight)
    labels = [*group, *shape.unique, *(condition.column for condition in conditions), *by]
    if group_per_column and (counts or labels):
        raise InputError(
            "--group-per-column reads every column, so it cannot go with --column, --group, "
            "--weight, --unique, --where or --by"
        )
    if not (column or group or group_per_column):
        raise InputError(
            "name the column of sizes with --column or, if each row is an animal, the column of "
            "its group with --group; if each column lists a group, use --group-per-column"
        )
    if group and weight is not None:
        raise InputError("--weight counts groups; to add up a group's rows, use --column")
    try:
        table = read_table(path, counts, labels, sheet, no_header, encoding, dates)
        rows = _select(table, conditions)
        found = _per_column(table, shape) if group_per_column else _censuses(table, rows, by, shape)
        if not any(census.sizes for census in found):
            skipped = sum(census.skipped.total() for census in found)
            lone = ", a lone male" if subtract_male else ""
            raise InputError(f"it has no groups: all {skipped:,} sizes are empty, NA{lone} or zero")
    except InputError as error:
        raise InputError(
            f"{'standard input' if path == STANDARD_INPUT else path}: {error}"
        ) from None
    return {_label(census): census for census in found}


def censuses_of_record(record: Mapping[str, Any]) -> dict[str, Census]:
    """The censuses that an entry of the config's `field_data` names, as from `read_censuses`."""
    if str(record["file"]) in (STANDARD_INPUT, "/dev/stdin"):
        raise InputError("field_data cannot read standard input; save the census as a file")
    options = {key: record[key] for key in RECORD_OPTIONS if key in record}
    return read_censuses(record["file"], **options)


def census_of_record(record: Mapping[str, Any]) -> Census:
    """The whole census of such an entry, not split by its `by`."""
    return censuses_of_record({**record, "by": None})[""]
