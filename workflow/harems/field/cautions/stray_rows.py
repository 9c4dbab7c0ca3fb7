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
    r"alone|loners?|singles?|sol[oa]s?|none|ningun[oa]|missing|ungrouped|unidentified|unknown group"
    r"|not? (?:value|data|group|id|recorded|known|identified|identificad[oa]s?)"
    r"|sin (?:valor|datos?|grupo|har[eé][mn]|identificar|asignar)"
)
NO_NAME = r"\?+|unk(?:nown)?|unassigned|desconocid[oa]s?"
NO_HAREM = "|".join([BACHELORS, NO_MALE, SOLITARY, NO_NAME, NO_TAG, NO_GROUP])
DITTO = r"\"|''|〃|ditto|idem"
AVERAGE = r"(?:mean|average|median|promedio):?"
CODES_FOR_MISSING = (99, 999, 9999)
MOST_LABELS_NAMED = 10


def _first_match(column: Column, pattern: str) -> tuple[pd.Index, str]:
    """The rows whose cell matches, and the first such cell as it was typed."""
    rows = column.rows_with(column.texts.str.fullmatch(pattern))
    return rows, column.typed(rows[0]) if len(rows) else ""


def _rows_called(column: Column, pattern: str) -> pd.Index:
    """Such a label may have a number, or _ for a space, as in "Solitary 2" or "No_Value"."""
    words = column.texts.str.replace("_", " ")
    return column.rows_with(words.str.fullmatch(rf"(?:{pattern})(?: ?\d+)?"))


def _labels_at(column: Column, rows: pd.Index) -> list[str]:
    """The different labels of these rows, each as it was first typed."""
    return list(column.at(rows).labels().unique()[:MOST_LABELS_NAMED])


def _either(labels: list[str]) -> str:
    return " or ".join(map(repr, labels))


def _rows_of_no_harem(column: Column) -> pd.Index:
    """A file that is half of one such kind is no list of harems, as its owner will know."""
    found = column.codes.index[:0]
    for kind in (f"{BACHELORS}|{NO_MALE}", SOLITARY):
        if 2 * len(rows := _rows_called(column, kind)) < len(column.codes):
            found = found.union(rows)
    return found


def _warn_of_groups(column: Column, rows: pd.Index) -> None:
    labels = _labels_at(column, rows)
    options = " ".join(f"--exclude {shlex.quote(label)}" for label in labels)
    doubt = "these are no harems" if len(labels) > 1 else "it is no harem"
    warn_of_rows(rows, f"is in a group called {_either(labels)}; if {doubt}, add {options}")


def _warn_of_kinds(column: Column, rows: pd.Index) -> None:
    labels = _labels_at(column, rows)
    remedy = leaving_out(column, *labels)
    warn_of_rows(rows, f"is called {_either(labels)} but is counted; {remedy}")


def warn_of_odd_labels(counted: pd.Index, named: list[Column], others: list[Column]) -> None:
    """`named` are the columns of --group. A row that is no harem is warned of only once."""
    named, others = [x.at(counted) for x in named], [x.at(counted) for x in others]
    warned_of = counted[:0]
    for column in named:
        if len(rows := _rows_called(column, NO_HAREM).difference(warned_of)):
            _warn_of_groups(column, rows)
            warned_of = warned_of.union(rows)
        rows, label = _first_match(column, DITTO)
        warn_of_rows(rows, f"has {label!r} for its group; empty such cells, and use --fill-down")
    for column in others:
        is_named = column.name in [x.name for x in named]
        if not is_named and len(rows := _rows_of_no_harem(column).difference(warned_of)):
            _warn_of_kinds(column, rows)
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
