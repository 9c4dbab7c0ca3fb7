"""Call a declared table's function, and see that all of its result can be stored."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from harems import declared
from harems.errors import InputError
from harems.study.check_files import blaming_checks
from harems.study.design import Study

# map_of indexes by population, and keeps that in these columns too.
INDEX_OF_A_MAP = {"M": "males", "F": "females"}


def _with_index_as_columns(table: pd.DataFrame) -> pd.DataFrame:
    """Files hold no index, and groupby puts its keys there. Bare row numbers may go."""
    for level, name in reversed(list(enumerate(table.index.names))):
        labels = table.index.get_level_values(level)
        twins = (x for key, x in table.items() if INDEX_OF_A_MAP.get(name, name) in (key, None))
        if any(labels.equals(pd.Index(column)) for column in twins):
            continue
        if name is not None:
            table = table.copy()
            table.insert(0, name, labels, allow_duplicates=True)
        elif len(labels) and not pd.api.types.is_integer_dtype(labels):
            raise InputError('its rows have labels with no name; add .rename_axis("a_name")')
    return table.reset_index(drop=True)


def make_table(
    function: Callable[..., Any], tables: Mapping[str, pd.DataFrame], study: Study
) -> pd.DataFrame:
    with blaming_checks(function):
        table = declared.call(function, tables, study=study)
        if not isinstance(table, pd.DataFrame):
            raise InputError(f"a table must return a DataFrame, not {type(table).__name__}")
        if table.columns.nlevels > 1:
            raise InputError("its columns have several levels; give each column one name")
        table = _with_index_as_columns(table)
        names = pd.Index([*table.columns, "format_version"])  # A CSV gets that column.
        if names.has_duplicates:
            raise InputError(f"it would have two columns named {names[names.duplicated()][0]!r}")
        return table
