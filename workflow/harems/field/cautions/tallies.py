"""Warn of a tally, in which each row is a size with its number of groups, read as if it were not.

Harems are seldom listed without a name, in order of size, and with no size twice.
"""

import re
import shlex

import pandas as pd

from harems.errors import warn
from harems.field.reading import roles
from harems.field.reading.columns import Column
from harems.field.reading.label_codes import combined, labels_of

FREQUENCY = re.compile(r"(?i)(.*[ _])?(fre[qc]\w*|groups|harems|herds|bands|grupos|famili[ae]s)")
COUNT = re.compile(r"(?i)(n|no|number|n[uú]mero|count|cas[eo]s|cantidad|tally|f)\.?( of males)?")
SHARE = re.compile(r"%|pct|perc|porc|propor|share|fraction|(?<![a-z])(?:prop|rel)(?![a-z])", re.I)
FEWEST_SIZES = 3
# Five different sizes stand in order by chance once in sixty times.
STEPS_PAST_COINCIDENCE = 4


def warn_of_shares(weights: Column) -> None:
    if SHARE.search(weights.name):
        warn(
            f"{weights.name!r} seems to hold percentages, which are taken for numbers of groups, "
            "so p is wrong; give --weight the number of groups of each size"
        )


def _may_count_groups(column: Column, sizes: pd.Series, steps: pd.Series) -> bool:
    """`steps` lead from each size to the next. The vaguer the heading, the more they must show."""
    counts = pd.to_numeric(column.by_row(column.texts), errors="coerce")
    is_sorted = (steps > 0).all() or (steps < 0).all()
    is_run, is_long = is_sorted and steps.abs().median() == 1, len(steps) >= STEPS_PAST_COINCIDENCE
    is_total_below_size = column.name.casefold() == "total" and (counts - sizes < 0).any()
    if COUNT.fullmatch(column.name) or SHARE.search(column.name) or is_total_below_size:
        return bool(is_run or (is_long and (is_sorted or counts.is_monotonic_decreasing)))
    is_known = roles.describes_animals(column) or roles.names_surveys(column)
    is_whole = (counts.dropna() % 1 == 0).all() and not counts.is_monotonic_increasing
    return bool(is_run and is_long and is_whole and not is_known)


def _labelled_blocks(rows: pd.DataFrame, columns: list[Column]) -> pd.Series:
    """Each place or survey may have a tally of its own, labelled on every row or on the first."""
    labels = []
    for column in filter(lambda x: roles.names_places(x) or roles.names_surveys(x), columns):
        if roles.is_typed_once_per_block(column):
            column = column.filled_down()
        if FEWEST_SIZES * column.codes.nunique() <= len(rows):
            labels.append(labels_of(column).codes.reindex(rows.index))
    return combined(rows["subset"], *labels)


def _sorted_runs(rows: pd.DataFrame) -> pd.Series:
    """Where no known heading marks the blocks, a new one starts where the sizes start over."""
    steps = rows["size"].groupby(rows["subset"]).diff()
    starts_over = ~(steps * steps.median() > 0)
    return combined(rows["subset"], starts_over.groupby(rows["subset"]).cumsum())


def _blocks(rows: pd.DataFrame, columns: list[Column]) -> pd.Series | None:
    """A number for each row's tally, if the rows fall into tallies that have no size twice."""
    block = _labelled_blocks(rows, columns)
    if not pd.concat([block, rows["size"]], axis=1).duplicated().any():
        return block
    runs = _sorted_runs(rows)
    if runs.value_counts().min() < FEWEST_SIZES:
        return None
    has_a_name_per_row = any(x.codes.is_unique and roles.names_rows(x) for x in columns)
    return None if has_a_name_per_row else runs


def warn_of_tally(rows: pd.DataFrame, columns: list[Column]) -> None:
    if not columns:
        return
    rows = rows[rows["size"].notna() & rows.index.isin(columns[0].codes.index)]
    block = _blocks(rows, columns)
    if block is None:
        return
    numeric, steps = list(filter(roles.holds_numbers, columns)), rows["size"].groupby(block).diff()
    found = [x for x in numeric if FREQUENCY.fullmatch(x.name)]
    names = [x for x in columns if roles.names_rows(x) and not SHARE.search(x.name)]
    # A few labels, each for several rows, may name whole tallies.
    has_names = any(FEWEST_SIZES * labels_of(x).codes.nunique() > len(x.codes) for x in names)
    if steps.count() >= FEWEST_SIZES - 1 and not has_names:
        numeric.sort(key=lambda column: not COUNT.fullmatch(column.name))
        found += [x for x in numeric if _may_count_groups(x, rows["size"], steps.dropna())]
    if found:
        best = min(found, key=lambda x: (bool(SHARE.search(x.name)), "cum" in x.name.casefold()))
        remedy = f"says how many groups have that size, add --weight {shlex.quote(best.name)}"
        if SHARE.search(best.name):
            remedy = "is the share of groups of that size, give --weight a column of their numbers"
        warn(f"each row is counted as one group; if {best.name!r} {remedy}")
