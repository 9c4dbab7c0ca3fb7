"""Which checks the selected rows get, by the shape in which they are read."""

import pandas as pd

from harems.errors import warn
from harems.field.cautions import stray_rows, sum_rows, tallies
from harems.field.cautions.double_counts import double_count
from harems.field.cautions.merged_places import merged_places
from harems.field.cautions.spellings import warn_of_spellings
from harems.field.grouping.groups import Shape
from harems.field.reading import dates, roles
from harems.field.reading.columns import Column, folded, warn_of_rows
from harems.field.reading.label_codes import labels_of
from harems.field.reading.table import Table


def _warn_of_labels(rows: pd.DataFrame, named: list[Column], unique: list[Column]) -> None:
    for column in named + unique:
        warn_of_spellings(column)
    stray_rows.warn_of_missing_tags(unique)
    if unique and len(untagged := rows.index[rows["same"].isna()]):
        warn_of_rows(untagged, f"has no {labels_of(*unique)}, so it is never left out as a repeat")
    warn_of_rows(rows.index[rows["group"].isna()], "names no group, and is left out")


def _warn_of_sizes(table: Table, rows: pd.DataFrame, others: list[Column], shape: Shape) -> None:
    """`rows` are those that are in a group."""
    if sum(bool(dates.period(folded(name))) for name in shape.column) > 1:
        warn("columns of different dates are added up; give one --column at a time")
    if shape.weight is not None:
        tallies.warn_of_shares(table.column(shape.weight, rows.index))
    elif shape.column:
        sum_rows.warn_of_sum_rows(rows["size"], others, table.called_total)
        if not shape.group:
            stray_rows.warn_of_codes_for_missing(rows["size"])
            tallies.warn_of_tally(rows, others)
    rows = rows[~rows["is_repeat"]]
    sum_rows.warn_of_totals(rows["size"], table.called_total)
    has_size = rows["size"].notna()
    if shape.group:
        has_size = has_size.groupby([rows["subset"], rows["group"]]).transform("any")
    warn_of_rows(rows.index[rows["partial"] & has_size], "lacks a count, which adds 0 to its group")


def warn_of_selected_rows(table: Table, rows: pd.DataFrame, shape: Shape) -> None:
    """`rows` come from `groups.counted_rows`."""
    named, unique = table.at(shape.group, rows.index), table.at(shape.unique, rows.index)
    others = table.sample(rows.index)
    _warn_of_labels(rows, named, unique)
    rows = rows.dropna(subset="group")
    _warn_of_sizes(table, rows, others, shape)
    lone_male = int(shape.subtract_male and not shape.group)
    stray_rows.warn_of_odd_labels(rows.index[rows["size"] > lone_male], named, others)
    if not others:
        return
    kept, fault = rows[~rows["is_repeat"]], None
    # Counting each group once would hide that its label comes again, so that is checked first.
    if any(map(roles.names_groups, unique)):
        fault = merged_places(rows, unique, others, "--unique", has_counts=False)
    if named and not fault:
        fault = merged_places(kept, named, others, "--group", bool(shape.column))
    if shape.weight is None and not fault:  # A tally's rows are sizes, which name no group.
        fault = double_count(kept, others, shape, table.date_reader.order)
    if fault:
        warn(fault)
