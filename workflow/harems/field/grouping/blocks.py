"""Labels that are typed only once, on the first row of their block."""

from collections.abc import Sequence
from dataclasses import replace

from harems.errors import warn
from harems.field.reading import roles
from harems.field.reading.column_names import resolved
from harems.field.reading.table import Table


def columns_typed_once(table: Table, labels: Sequence[str], others: Sequence[str]) -> list[str]:
    """Which of these columns seem to be typed once for each block.

    A column of notes is mostly blank too, so one of `others` must name a group, place or survey.
    """
    names = [resolved(list(table.columns), name) for name in labels]
    for name in (resolved(list(table.columns), name) for name in others):
        column = table.columns[name]
        if roles.names_groups(column) or roles.names_places(column) or roles.names_surveys(column):
            names.append(name)
    return [
        name for name in dict.fromkeys(names) if roles.is_typed_once_per_block(table.columns[name])
    ]


def filled_down(table: Table, names: Sequence[str]) -> Table:
    sources = {resolved(list(table.columns), name) for name in names}
    filled = {name: table.columns[name].filled_down() for name in sources}
    return replace(table, columns=table.columns | filled)


def warn_of_unfilled(table: Table, names: Sequence[str], counts: Sequence[str]) -> None:
    """A row whose counts are blank adds nothing, so its blank label does no harm."""
    for name in names:
        column = table.columns[name]
        lost = column.rows_with(column.texts == "")
        if counts:
            lost = lost[sum(x.by_row(x.texts != "") for x in table.at(counts, lost)) > 0]
        if len(lost):
            warn(
                f"the labels in {column.name!r} seem to be typed once for each block, so "
                f"{len(lost):,} rows have none; if each belongs to the label above it, add "
                "--fill-down"
            )
