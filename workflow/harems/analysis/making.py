"""Call a declared table's function, and see that all of its result can be stored."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from harems import declared
from harems.errors import InputError, warn
from harems.study.check_files import blaming_checks, place_of
from harems.study.design import Study

# map_of indexes by population, and keeps that in these columns too.
INDEX_OF_A_MAP = {"M": "males", "F": "females"}


def _with_index_as_columns(table: pd.DataFrame, function: Callable[..., Any]) -> pd.DataFrame:
    """Files hold no index, and groupby puts its keys there. Bare row numbers may go."""
    named = [name for name in table.index.names if name is not None]
    if len(table) and not named and not pd.api.types.is_integer_dtype(table.index):
        warn(f"{place_of(function)}: its rows' labels are not stored; to keep them, name them")
    lacking = [name for name in named if not {name, INDEX_OF_A_MAP.get(name)} & set(table.columns)]
    return table.reset_index(lacking).reset_index(drop=True)


def make_table(
    function: Callable[..., Any], tables: Mapping[str, pd.DataFrame], study: Study
) -> pd.DataFrame:
    with blaming_checks(function):
        table = declared.call(function, tables, study=study)
        if not isinstance(table, pd.DataFrame):
            raise InputError(f"a table must return a DataFrame, not {type(table).__name__}")
        if table.columns.nlevels > 1:
            raise InputError("its columns have several levels; give each column one name")
        if table.columns.has_duplicates:
            twice = table.columns[table.columns.duplicated()][0]
            raise InputError(f"it has two columns named {twice!r}")
        return _with_index_as_columns(table, function)
