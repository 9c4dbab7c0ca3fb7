"""From a field file to group sizes."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from inspect import signature
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from harems.errors import InputError
from harems.field.cautions.member_cells import warn_of_cells
from harems.field.cautions.selected_rows import warn_of_selected_rows
from harems.field.grouping import blocks, groups
from harems.field.grouping.conditions import Condition
from harems.field.grouping.groups import NO_GROUP, Shape
from harems.field.grouping.selection import rows_that_meet, split_that_fits
from harems.field.reading.column_names import listed
from harems.field.reading.columns import folded
from harems.field.reading.dates import ORDERS, readings
from harems.field.reading.label_codes import combined
from harems.field.reading.numbers import parse_number
from harems.field.reading.table import STANDARD_INPUT, Table, read_table

MAX_SUBSETS = 10_000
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


def _text_list(option: str, value: object, several: bool = True) -> list[str]:
    """An argument as a list of texts. It may be None, one text or, with `several`, a list."""
    if value is None:
        return []
    is_list = several and isinstance(value, Sequence) and not isinstance(value, str)
    texts: Any = value if is_list else [value]
    for text in texts:
        if not isinstance(text, str):
            raise InputError(f"{option} must be text, not {text!r}")
    return list(texts)


def _group_in_words(table: Table, shape: Shape, filled: list[str], headings: list[str]) -> str:
    """`headings` are those of the groups, if each is a column."""

    def named(names: list[str], joint: str = " and ") -> str:
        return joint.join(repr(column.name) for column in table.at(names, table.rows[:0]))

    if headings:
        words = f"a column ({listed(headings)}), and its size is its number of filled cells"
    elif not shape.group:
        words = f"a row, and its size is {named(shape.column, ' + ')}"
    else:
        size = f"the sum of {named(shape.column, ' + ')}" if shape.column else "their number"
        words = f"all rows with the same {named(shape.group)}, and its size is {size}"
    if shape.subtract_male:
        words += " less the male"
    if shape.weight:
        words += f"; a row stands for {named([shape.weight])} groups"
    if shape.unique:
        words += f"; rows with the same {named(shape.unique)} count once"
    if filled:
        words += f"; a blank in {named(filled, ' or ')} takes the label above it"
    if shape.exclude:
        words += f"; excluded: {listed(shape.exclude)}"
    return words


def _sort_keys(labels: pd.Series, date_order: str | None) -> list[tuple[bool, float, str]]:
    """Numbers by their value, then dates by their time, and words."""
    texts = labels.map(folded).astype(str)
    times = next(iter(readings(texts, date_order, with_time=True).values())).fillna(texts)
    numbers = map(parse_number, texts)
    return [(n is None, n or 0.0, time) for n, time in zip(numbers, times, strict=True)]


def _subset_label(census: Census) -> str:
    """Its values, joined by commas. One that holds a comma itself is quoted among others."""
    values = list(census.subset.values())
    if len(values) == 1:
        return values[0]
    return ", ".join(repr(value) if ", " in value else value for value in values)


def _add_sizes(censuses: list[Census], found: pd.DataFrame, subtract_male: bool) -> None:
    """Put each group's size into the census of its subset, or count it there as skipped."""
    males = 1 if subtract_male else 0
    size = found["size"]
    reasons = {
        "empty or NA": size.isna(),
        "without a group's name": size == NO_GROUP,
        "zero": size == 0,
        "a lone male": size <= males,
    }
    found = found.assign(reason=np.select(list(reasons.values()), list(reasons), ""))
    found = found[found["weight"] > 0].astype({"weight": int})
    for (subset, reason), same in found.groupby(["subset", "reason"], sort=False):
        census = censuses[subset]
        if reason:
            census.skipped[reason] = int(same["weight"].sum())
        else:
            sizes = np.repeat(same["size"].to_numpy(np.int64), same["weight"])
            census.sizes = (sizes - males).tolist()
            census.rows_used = int(same["rows"].sum())
            largest = same["size"].idxmax()
            census.largest_group = same["name"][largest] or f"row {largest}"


def _censuses_of_rows(
    table: Table, rows: pd.Index, by: list[str], shape: Shape, filled: list[str]
) -> list[Census]:
    labels = pd.DataFrame({name: table.column(name, rows).labels() for name in by}, rows)
    subset = combined(pd.Series(0, rows), *(labels[name] for name in labels))
    if subset.max() >= MAX_SUBSETS:
        raise InputError(
            f"column {' with '.join(map(repr, by))} has {subset.max() + 1:,} values, past the "
            f"limit of {MAX_SUBSETS:,} subsets"
        )
    firsts, group_is = labels[~subset.duplicated()], _group_in_words(table, shape, filled, [])
    censuses = [
        Census(subset=dict(zip(labels, row, strict=True)), group_is=group_is)
        for row in firsts.to_numpy()
    ]
    counted = groups.counted_rows(table, subset, shape)
    warn_of_selected_rows(table, counted, shape)  # It may explain why the next line refuses them.
    _add_sizes(censuses, groups.groups_in_rows(table, counted, shape), shape.subtract_male)
    keys = [_sort_keys(firsts[name], table.date_reader.order) for name in firsts]
    order = sorted(range(len(censuses)), key=lambda index: [key[index] for key in keys])
    return [censuses[index] for index in order]


def _census_of_columns(table: Table, shape: Shape) -> Census:
    columns = groups.groups_in_columns(table, shape.exclude)
    headings, members = [x.name for x in columns], [x.filled_rows() for x in columns]
    warn_of_cells(table, list(compress(columns, map(len, members))))
    census = Census(group_is=_group_in_words(table, shape, [], headings))
    found = pd.DataFrame({"name": headings, "size": list(map(len, members))})
    _add_sizes([census], found.assign(subset=0, weight=1, rows=0), shape.subtract_male)
    census.rows_used = pd.Index(np.concatenate(members)).nunique()
    return census


def _refuse_bad_combinations(
    shape: Shape, has_labels: bool, group_per_column: bool, fill_down: bool
) -> None:
    if group_per_column:
        if shape.column or shape.weight is not None or has_labels or fill_down:
            raise InputError(
                "--group-per-column reads every column, so it cannot go with --column, --group, "
                "--weight, --unique, --fill-down, --where or --by"
            )
        return
    if not (shape.column or shape.group):
        raise InputError(
            "name the column of sizes with --column or, if each row is an animal, the column of "
            "its group with --group; if each column lists a group, use --group-per-column"
        )
    if shape.group and shape.weight is not None:
        raise InputError("--weight counts groups; to add up a group's rows, use --column")
    if fill_down and not has_labels:
        raise InputError("--fill-down needs a column of labels; name it with --group or --by")
    if shape.exclude and not (shape.group or shape.unique):
        raise InputError(
            "--exclude needs the column that names the groups; give it to --group, or leave rows "
            "out with --where 'COLUMN!=NAME'"
        )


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
    fill_down: bool = False,
    exclude: Names = None,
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
        fill_down: A blank cell in `group` takes the label above it. So does one in a column of
            `by`, or of sites, dates or groups, whose labels are typed once for each block.
        exclude: The labels or headings of groups to leave out, such as "Bachelors".

    Returns:
        A census for each value of `by` (several joined by ", "), or a single one under "".

    Raises:
        InputError: Naming the file, the cause and, for a bad value, its row.

    Warns:
        InputWarning: Of what may be a mistake, such as groups counted in several surveys.
    """
    shape = Shape(
        column=_text_list("column", column),
        group=_text_list("group", group),
        weight=weight,
        unique=_text_list("unique", unique),
        exclude=_text_list("exclude", exclude),
        subtract_male=bool(subtract_male),
    )
    by = _text_list("by", by)
    for option, text in {"weight": weight, "sheet": sheet, "encoding": encoding}.items():
        _text_list(option, text, several=False)
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a file's name, not {type(path).__name__}")
    if dates not in (None, *ORDERS):
        raise InputError(f"dates must be {' or '.join(ORDERS)}, not {dates!r}")
    splits = [Condition.splits(text) for text in _text_list("where", where)]
    choices = [[condition.column for condition in ways] for ways in splits]
    counts = shape.column + _text_list("weight", weight)
    labels = [*shape.group, *shape.unique, *by]
    _refuse_bad_combinations(shape, bool(labels or splits), group_per_column, fill_down)
    try:
        table = read_table(
            path, counts, labels, sheet, no_header, encoding, dates, shape.exclude, choices
        )
        conditions = [split_that_fits(table, ways) for ways in splits]
        tested = [condition.column for condition in conditions]
        if table.rows.empty:
            raise InputError("it has no rows under its header")
        if group_per_column:
            found = [_census_of_columns(table, shape)]
        else:
            # Blocks are filled before rows are selected, since a label may be on a row left out.
            typed_once = blocks.columns_typed_once(table, shape.group + by, shape.unique + tested)
            filled = list(dict.fromkeys(shape.group + typed_once)) if fill_down else []
            table = blocks.filled_down(table, filled)
            if not fill_down:
                blocks.warn_of_unfilled(table, typed_once, shape.column)
            rows = groups.without_excluded(table, rows_that_meet(table, conditions), shape)
            found = _censuses_of_rows(table, rows, by, shape, filled)
        if not any(census.sizes for census in found):
            skipped = sum(census.skipped.total() for census in found)
            lone = ", a lone male" if subtract_male else ""
            raise InputError(f"it has no groups: all {skipped:,} sizes are empty, NA{lone} or zero")
    except InputError as error:
        name = "standard input" if path == STANDARD_INPUT else path
        raise InputError(f"{name}: {error}") from None
    return {_subset_label(census): census for census in found}


# The arguments after the path are also options of the commands, and keys of a field record.
READING_OPTIONS = tuple(signature(read_censuses).parameters)[1:]


def censuses_of_record(record: Mapping[str, Any]) -> dict[str, Census]:
    """The censuses that an entry of the config's `field_data` names, as from `read_censuses`."""
    if str(record["file"]) in (STANDARD_INPUT, "/dev/stdin"):
        raise InputError("field_data cannot read standard input; save the census as a file")
    options = {key: record[key] for key in READING_OPTIONS if key in record}
    try:
        return read_censuses(record["file"], **options)
    except MemoryError:
        raise InputError(
            f"{record['file']}: ran out of memory; keep only the rows and columns that you need"
        ) from None
