"""Warn of rows that are counted as harems, but whose own words or numbers say that they are not."""

import shlex

import pandas as pd

from harems.field.grouping.groups import leaving_out
from harems.field.reading.columns import Column, warn_of_rows

BACHELORS = r"(?:bachelor|soltero)s?(?: (?:group|band|herd|male)s?)?"
NO_MALE = r".*\b(?:no|without(?: a)?) (?:male|stallion|stag|bull|harem)|unattached.*"
NO_TAG = r"un(?:tagged|ringed|marked|banded)|no (?:tag|ring|mark)|sin marcar?|no marcad[oa]s?"
SOLITARY = r"(?:solitary|lone)(?: (?:animal|male|female)s?)?|(?:macho |hembra )?solitari[oa]s?"
NO_GROUP = (
    r"alone|loners?|singles?|sol[oa]s?|none|ningun[oa]|missing|ungrouped|unidentified"
    r"|not? (?:value|data|group|id|recorded|known|identified|identificad[oa]s?)"
    r"|sin (?:valor|datos?|grupo|identificar|asignar)"
)
NO_NAME = r"\?+|unk(?:nown)?|unassigned|desconocid[oa]s?"
DITTO = r"\"|''|〃|ditto|idem"
AVERAGE = r"(?:mean|average|median|promedio):?"
CODES_FOR_MISSING = (99, 999, 9999)
MOST_LABELS_NAMED = 10


def _first_match(column: Column, pattern: str) -> tuple[pd.Index, str]:
    """The rows whose cell matches, and the first such cell as it was typed."""
    rows = column.rows_with(column.texts.str.fullmatch(pattern))
    return rows, column.typed(rows[0]) if len(rows) else ""


def _labels_at(column: Column, rows: pd.Index) -> list[str]:
    """The different labels of these rows, each as it was first typed."""
    firsts = column.at(rows).by_row(column.texts).drop_duplicates().index
    return [column.typed(row) for row in firsts[:MOST_LABELS_NAMED]]


def warn_of_odd_labels(counted: pd.Index, named: list[Column], others: list[Column]) -> None:
    """`named` are the columns of --group. A row that is no harem is warned of only once."""
    named, others = [x.at(counted) for x in named], [x.at(counted) for x in others]
    no_harem = f"{BACHELORS}|{NO_MALE}|{SOLITARY}"
    warned_of = counted[:0]
    for column in named:
        rows, _ = _first_match(column, f"{no_harem}|{NO_NAME}|{NO_TAG}|{NO_GROUP}")
        labels = _labels_at(column, rows := rows.difference(warned_of))
        options = " ".join(f"--exclude {shlex.quote(label)}" for label in labels)
        doubt = "these are no harems" if len(labels) > 1 else "it is no harem"
        called = " or ".join(map(repr, labels))
        warn_of_rows(rows, f"is in a group called {called}; if {doubt}, add {options}")
        warned_of = warned_of.union(rows)
        rows, label = _first_match(column, DITTO)
        warn_of_rows(rows, f"has {label!r} for its group; empty such cells, and use --fill-down")
    for column in others:
        rows, _ = _first_match(column, no_harem)
        # A file that is half of bachelors is no list of harems, as its owner will know.
        if 2 * len(rows) < len(column.codes) and column.name not in [x.name for x in named]:
            labels = _labels_at(column, rows := rows.difference(warned_of))
            called = " or ".join(map(repr, labels))
            warn_of_rows(rows, f"is called {called} but is counted; {leaving_out(column, *labels)}")
            warned_of = warned_of.union(rows)
    rows, label = _first_match(others[0], AVERAGE) if others else ([], "")
    if len(rows) == 1:
        warn_of_rows(rows, f"is called {label!r} but is counted; delete the rows that are no group")


def warn_of_missing_tags(unique: list[Column]) -> None:
    for column in unique:
        rows, label = _first_match(column, f"{NO_NAME}|{NO_TAG}")
        remedy = "if they are different animals, empty those cells"
        warn_of_rows(rows[1:], f"is taken for a repeat of an earlier {label!r}; {remedy}")


def warn_of_codes_for_missing(size: pd.Series) -> None:
    is_code = size.isin(CODES_FOR_MISSING) & (size > 3 * size[~size.isin(CODES_FOR_MISSING)].max())
    warn_of_rows(size.index[is_code], "has a size that looks like a code for missing; write NA")
