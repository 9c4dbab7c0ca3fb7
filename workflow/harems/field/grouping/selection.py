"""The rows that meet all conditions, with a warning of those lost only for a missing cell."""

import warnings
from dataclasses import replace

import pandas as pd

from harems.errors import InputError, InputWarning
from harems.field.grouping.conditions import ORDERINGS, Condition
from harems.field.reading.column_names import resolved
from harems.field.reading.columns import warn_of_rows
from harems.field.reading.table import Table


def split_that_fits(table: Table, splits: list[Condition]) -> Condition:
    """Of the ways to split a condition, the first whose column the table has."""
    condition = next(x for x in splits if resolved(list(table.columns), x.column) in table.columns)
    condition.check_bound(table.date_reader.order)
    return condition


def _not_ruled_out(table: Table, condition: Condition, rows: pd.Index) -> pd.Index:
    """These rows are left out already, so nothing in them is refused or warned of."""
    name = resolved(list(table.columns), condition.column)
    table = replace(table, columns={name: table.columns[name].at(rows).without_other_cells()})
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            passed, unknown = condition.select(
                table.column(condition.column, rows), table.date_reader
            )
    except InputError:
        return rows
    return passed.union(unknown)


def rows_that_meet(table: Table, conditions: list[Condition]) -> pd.Index:
    # Tests of equality go first, so that a row they exclude cannot fail to be a number.
    conditions = sorted(conditions, key=lambda each: each.comparison in ORDERINGS)
    rows, unknown_rows = table.rows, []
    for condition in conditions:
        column = table.column(condition.column, rows)
        among = "" if rows is table.rows else "in the rows that meet the other conditions, "
        rows, unknown = condition.select(column, table.date_reader)
        unknown_rows.append(unknown)
        if rows.empty:
            is_list = condition.comparison == "=" and "," in condition.values[0]
            raise InputError(
                f"no row meets {condition.text!r}; {among}that column holds {column.commonest()}"
                + (f"; write a list as '{condition.column} in a,b'" if is_list else "")
            )
    for index, (condition, lost) in enumerate(zip(conditions, unknown_rows, strict=True)):
        # A foal of unknown sex is no loss to a census of adult females.
        for later in conditions[index + 1 :]:
            lost = _not_ruled_out(table, later, lost) if len(lost) else lost
        warn_of_rows(lost, f"is left out because its {condition.column!r} is blank or NA")
    return rows
