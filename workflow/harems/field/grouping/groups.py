"""From a table's rows or columns to groups and their sizes."""

import shlex
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np
import pandas as pd

from harems.errors import InputError, warn
from harems.field.reading.column_names import is_position, listed
from harems.field.reading.columns import Column, and_more, folded
from harems.field.reading.label_codes import combined, labels_of
from harems.field.reading.numbers import MISSING
from harems.field.reading.table import MAX_ROWS, Table

# The size that stands for a row that names no group.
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


def leaving_out(column: Column, *words: str) -> str:
    """How to leave out the rows that hold these words. --where would drop the blank ones too."""
    if len(column.rows_with(column.texts.isin(MISSING))):
        return "delete such rows"
    options = (f"--where {shlex.quote(f'{column.name}!={word}')}" for word in words)
    return f"leave such rows out with {' '.join(options)}"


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
        for row in column.rows_with(column.texts == folded(name)):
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
    columns = table.at(shape.group or shape.unique, table.rows)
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


def _counts_per_row(table: Table, subset: pd.Series, shape: Shape) -> pd.DataFrame:
    rows = subset.index
    found = pd.DataFrame({"subset": subset, "size": 1.0, "weight": 1, "rows": 1, "partial": False})
    if shape.column:
        advice = "" if shape.group else "; if it names each row's group, give it to --group"
        parts = pd.concat([x.counts(advice) for x in table.at(shape.column, rows)], axis=1)
        found = found.assign(size=parts.sum(axis=1, min_count=1), partial=parts.isna().any(axis=1))
    if shape.weight is not None:
        weights = table.column(shape.weight, rows).counts()
        found = found.assign(size=found["size"].where(weights.notna()), weight=weights.fillna(1))
        if found["weight"].sum() > MAX_ROWS:
            raise InputError(
                f"{shape.weight!r} adds up to more than the limit of {MAX_ROWS:,} groups"
            )
    return found


def counted_rows(table: Table, subset: pd.Series, shape: Shape) -> pd.DataFrame:
    """The rows that `subset` numbers, each with its `subset`, `size` and `weight`.

    `partial` says that a row lacks one of the counts that make its size. `group` numbers the labels
    in --group, and `same` those in --unique. Either is NaN for a row that has no such label.
    """
    named, unique = table.at(shape.group, subset.index), table.at(shape.unique, subset.index)
    found = _counts_per_row(table, subset, shape)
    found["group"] = labels_of(*named).codes if named else 0
    found["same"] = combined(subset, labels_of(*unique).codes) if unique else np.nan
    return found.assign(is_repeat=found["same"].notna() & found["same"].duplicated())


def _refuse_repeats_that_differ(rows: pd.DataFrame, unique: list[Column]) -> None:
    same = rows["same"].dropna()
    for key, what in {"group": "group", "size": "size", "weight": "number of groups"}.items():
        values = rows.loc[same.index, key].fillna(-1)
        if (differs := values != values.groupby(same).transform("first")).any():
            row = differs.idxmax()
            raise InputError(
                f"rows {(same == same[row]).idxmax()} and {row} have the same {labels_of(*unique)} "
                f"but disagree on the {what}; correct one, or choose one survey with --where"
            )


def groups_in_rows(table: Table, rows: pd.DataFrame, shape: Shape) -> pd.DataFrame:
    """From `counted_rows` to a row per group, with its `name` and the index of its first row."""
    if rows["is_repeat"].any():
        _refuse_repeats_that_differ(rows, table.at(shape.unique, rows.index))
    rows = rows[~rows["is_repeat"]]
    if not shape.group:
        return rows.assign(name="")
    strays, rows = rows[rows["group"].isna()], rows.dropna(subset="group")
    sums = rows.groupby(["subset", "group"])[["size", "rows"]].transform("sum", min_count=1)
    groups = rows.assign(**sums).drop_duplicates(["subset", "group"])
    first, *others = (x.by_row(x.cells.str.strip()) for x in table.at(shape.group, groups.index))
    groups["name"] = first.str.cat(others, sep=", ") if others else first
    return pd.concat([groups, strays.assign(size=NO_GROUP)])


def groups_in_columns(table: Table, exclude: list[str]) -> list[Column]:
    """The columns that are groups."""
    excluded = set(map(folded, exclude))
    headings = [column.name for column in table.columns.values()]
    for name in exclude:
        if folded(name) not in [*map(folded, headings), *table.columns]:
            raise _no_such_group(name, headings, _remedy_in_columns(table, name))
    kept = [x for at, x in table.columns.items() if not excluded & {at, folded(x.name)}]
    if unheaded := [x.name for x in kept if is_position(x.name) and len(x.filled_rows())]:
        warn(f"{unheaded[0]}{and_more(unheaded)} has no heading, and is left out")
    groups = [column for column in kept if not is_position(column.name)]
    if not groups:
        raise InputError("--exclude leaves no group")
    return groups
