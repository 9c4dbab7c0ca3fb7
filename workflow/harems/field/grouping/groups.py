"""From a table's rows or columns to groups and their sizes."""

from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches

import pandas as pd

from harems.errors import InputError, warn
from harems.field.cautions.double_counts import warn_of_double_counts
from harems.field.cautions.member_cells import warn_of_cells
from harems.field.cautions.merged_places import warn_of_merged_places
from harems.field.cautions.stray_rows import (
    leaving_out,
    warn_of_missing_tags,
    warn_of_odd_labels,
    warn_of_odd_sizes,
)
from harems.field.cautions.sum_rows import warn_of_sum_rows
from harems.field.reading import dates, roles, row_warnings
from harems.field.reading.column_names import is_position, listed
from harems.field.reading.columns import BLANK, Column, folded
from harems.field.reading.numbers import DASHES, NO_NUMBER
from harems.field.reading.table import MAX_ROWS, Table

# The number and the size that stand for a row that names no group.
NO_GROUP = -1
MOST_SUGGESTED = 20


@dataclass(frozen=True)
class Shape:
    """The options of `read_censuses` that say what a group is."""

    column: list[str]
    group: list[str]
    weight: str | None
    unique: list[str]
    exclude: list[str]
    subtract_male: bool


@dataclass(frozen=True)
class Groups:
    """The groups that were found.

    Attributes:
        table: A row per group, with its `subset`, `size`, `weight` and number of `rows`.
        name_of: Gives a group's name from its index in `table`.
    """

    table: pd.DataFrame
    name_of: Callable[[int], str]


def numbered(labels: list[pd.Series], rows: pd.Index) -> pd.Series:
    """A number for each combination of labels, in the order of first appearance."""
    zeros = pd.Series(0, rows)
    return zeros.groupby(labels, sort=False).ngroup() if labels else zeros


def _no_such_group(name: str, known: list[str], remedy: str | None) -> InputError:
    message = f"it has no group {name!r} to exclude"
    if remedy:
        message += f"; {remedy}"
    elif near := get_close_matches(name, known, n=1):
        message += f"; did you mean {near[0]!r}?"
    elif known:
        message += f"; its groups include {listed(known[:MOST_SUGGESTED])}"
    return InputError(message)


def _remedy_in_rows(table: Table, name: str) -> str | None:
    for column in table.sample(table.rows):
        if (column.texts == folded(name)).any():
            return f"it is in the column {column.name!r}, so instead {leaving_out(column, name)}"
    return None


def _remedy_in_columns(table: Table, name: str) -> str | None:
    for position, column in table.columns.items():
        if (holds_it := column.by_row(column.texts == folded(name))).any():
            row = holds_it.idxmax()
            remedy = (
                f"row {row} has it in the column headed {column.name!r}, so instead write "
                f"--exclude {position}"
            )
            if row == table.rows[0]:
                remedy += f", and --subtract-male if row {row} names the males"
            return remedy
    return None


def without_excluded(table: Table, rows: pd.Index, shape: Shape) -> pd.Index:
    """A name may be the label in any one column of a group, or all of them joined by ", "."""
    if not shape.exclude:
        return rows
    columns = [table.column(name, table.rows) for name in shape.group or shape.unique]
    labels = [column.by_row(column.texts) for column in columns]
    if len(labels) > 1:
        labels.append(labels[0].str.cat(labels[1:], sep=", "))
    for name in shape.exclude:
        is_named = pd.concat([label == folded(name) for label in labels], axis=1).any(axis=1)
        if not is_named.any():
            known = [cell.strip() for column in columns for cell in column.cells if cell.strip()]
            raise _no_such_group(name, known, _remedy_in_rows(table, name))
        rows = rows[~is_named.loc[rows]]
    if rows.empty:
        raise InputError("--exclude leaves no group")
    return rows


def _labels_and_unnamed(columns: list[Column], rows: pd.Index) -> tuple[list[pd.Series], pd.Series]:
    """The labels in columns that name a group or an animal, and which rows lack one."""
    labels = [column.labels() for column in columns]
    unnamed = pd.Series(False, rows)
    for column, label in zip(columns, labels, strict=True):
        row_warnings.warn_of_spellings(column, label)
        unnamed |= label.isin(["NA", BLANK, *DASHES])
    return labels, unnamed


def _without_repeats(found: pd.DataFrame, unique: list[Column]) -> pd.DataFrame:
    """Drop the rows that repeat an earlier one of their subset."""
    labels, unnamed = _labels_and_unnamed(unique, found.index)
    names = " and ".join(repr(column.name) for column in unique)
    row_warnings.warn_of_rows(found.index[unnamed], f"has no {names}, so it is taken for no repeat")
    same = numbered([found["subset"], *labels], found.index)[~unnamed]
    for key, what in {"group": "group", "size": "size", "weight": "number of groups"}.items():
        values = found.loc[same.index, key].fillna(-1)
        if (differs := values != values.groupby(same).transform("first")).any():
            row = differs.idxmax()
            raise InputError(
                f"rows {(same == same[row]).idxmax()} and {row} have the same {names} but "
                f"disagree on the {what}; correct one, or choose one survey with --where"
            )
    return found.drop(same.index[same.duplicated()])


def _counts_per_row(table: Table, subset: pd.Series, shape: Shape) -> pd.DataFrame:
    """Each row's size and weight, and whether it lacks one of the counts that make its size."""
    rows = subset.index
    found = pd.DataFrame({"subset": subset, "size": 1.0, "weight": 1, "rows": 1, "partial": False})
    if sum(bool(dates.period(folded(name))) for name in shape.column) > 1:
        warn("columns of different dates are added up; give one --column at a time")
    if shape.column:
        advice = "" if shape.group else "; if it names each row's group, give it to --group"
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
    return found


def _at(columns: list[Column], rows: pd.Index) -> list[Column]:
    return [column.at(column.codes.index.intersection(rows)) for column in columns]


def _warn_of_places(
    labels: list[Column], flag: str, found: pd.DataFrame, others: list[Column], has_counts: bool
) -> bool:
    others = _at(others, found.index)
    if not others:
        return False
    labels = _at(labels, others[0].codes.index)
    return warn_of_merged_places(found["subset"], labels, others, flag, has_counts)


def groups_in_rows(table: Table, subset: pd.Series, shape: Shape) -> Groups:
    """The groups in the rows that `subset` numbers. Each has the index of its first row."""
    rows = subset.index
    named = [table.column(name, rows) for name in shape.group]
    labels, unnamed = _labels_and_unnamed(named, rows)
    found = _counts_per_row(table, subset, shape)
    found["group"] = numbered(labels, rows).mask(unnamed, NO_GROUP)
    others = table.sample(rows)
    if shape.column and shape.weight is None:
        warn_of_sum_rows(
            found.loc[~unnamed, "size"], _at(others, rows[~unnamed]), table.called_total
        )
        if not shape.group:
            warn_of_odd_sizes(found["size"], others)
    lone_male = int(shape.subtract_male and not shape.group)
    counted = rows[~unnamed & (found["size"] > lone_male)]
    warn_of_odd_labels(_at(named, counted), _at(others, counted))
    unique = [table.column(name, rows) for name in shape.unique]
    # Counting each group once would hide that its label comes again, so that is checked first.
    is_by_group = any(map(roles.names_groups, unique))
    is_merged = is_by_group and _warn_of_places(unique, "--unique", found, others, False)
    if unique:
        warn_of_missing_tags(unique)
        found = _without_repeats(found, unique)
    if named and not is_merged:
        is_merged = _warn_of_places(named, "--group", found, others, bool(shape.column))
    row_warnings.warn_of_rows(rows[unnamed], "names no group, and is left out")
    strays, found = found[found["group"] == NO_GROUP], found[found["group"] != NO_GROUP]
    row_warnings.warn_of_totals(found.index[found["size"] > 0], table.called_total)
    # A frequency table's rows are sizes, which name no group.
    if shape.weight is None and others and not is_merged:
        warn_of_double_counts(found, others, shape.group, bool(shape.column), table.date_order)
    if labels:
        grouped = found.groupby(["subset", "group"])
        found = found.assign(
            size=grouped["size"].transform("sum", min_count=1),
            rows=grouped["rows"].transform("sum"),
        )
    row_warnings.warn_of_rows(
        found.index[found["partial"] & found["size"].notna()],
        "lacks a count, which adds 0 to its group",
    )
    if labels:
        found = found.drop_duplicates(["subset", "group"])

    def name_of(row: int) -> str:
        return ", ".join(label[row] for label in labels) or f"row {row}"

    return Groups(pd.concat([found, strays.assign(size=NO_GROUP)]), name_of)


def members_in_columns(table: Table, exclude: list[str]) -> pd.DataFrame:
    """Which cells are filled, in each column that is a group, under its heading."""
    excluded = set(map(folded, exclude))
    headings = [column.name for column in table.columns.values()]
    for name in exclude:
        if folded(name) not in [*map(folded, headings), *table.columns]:
            raise _no_such_group(name, headings, _remedy_in_columns(table, name))
    groups, members = [], []
    for position, column in table.columns.items():
        if position in excluded or folded(column.name) in excluded:
            continue
        filled = column.by_row(~column.texts.isin(NO_NUMBER))
        if not is_position(column.name):
            groups.append(column)
            members.append(filled)
        elif filled.any():
            warn(f"{column.name} has no heading, and is left out")
    if not members:
        raise InputError("--exclude leaves no group")
    row_warnings.warn_of_totals(table.rows, table.called_total)
    warn_of_cells(groups, list(table.columns.values()), table.called_total)
    return pd.concat(members, axis=1).set_axis([column.name for column in groups], axis=1)
