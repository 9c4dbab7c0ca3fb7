"""Labels that are typed only once, on the first row of their block."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from harems.errors import warn
from harems.field.reading import dates, roles
from harems.field.reading.table import Table


def _source_column(table: Table, name: str) -> str:
    """'seen:year' comes from the column 'seen'."""
    return name if name in table.columns else dates.split_part(name)[0]


def columns_typed_once(table: Table, labels: Sequence[str], others: Sequence[str]) -> list[str]:
    """Which of these columns seem to be typed once for each block.

    A column of notes is mostly blank too, so one of `others` must name a group, place or survey.
    """
    names = [_source_column(table, name) for name in labels]
    for name in (_source_column(table, name) for name in others):
        column = table.columns[name]
        if roles.names_groups(column) or roles.names_places(column) or roles.names_surveys(column):
            names.append(name)
    return [
        name for name in dict.fromkeys(names) if roles.is_typed_once_per_block(table.columns[name])
    ]


def filled_down(table: Table, names: Sequence[str]) -> Table:
    sources = {_source_column(table, name) for name in names}
    filled = {name: table.columns[name].filled_down() for name in sources}
    return replace(table, columns=table.columns | filled)


def warn_of_unfilled(table: Table, names: Sequence[str], counts: Sequence[str]) -> None:
    """A row whose counts are blank adds nothing, so its blank label does no harm."""
    for name in names:
        column = table.columns[name]
        is_lost = column.by_row(column.texts == "")
        if counts:
            sizes = [table.column(count, table.rows) for count in counts]
            is_lost &= pd.concat([x.by_row(x.texts != "") for x in sizes], axis=1).any(axis=1)
        if is_lost.any():
            warn(
                f"the labels in {column.name!r} seem to be typed once for each block, so "
                f"{is_lost.sum():,} rows have none; if each belongs to the label above it, add "
                "--fill-down"
            )
