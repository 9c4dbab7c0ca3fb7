"""Warn where spelling decides the groups: 'A' and 'a' are joined, 'Oak' and 'Oak.' not."""

import pandas as pd

from harems.field.reading.columns import Column, warn_of_rows
from harems.field.reading.numbers import MISSING

# Patterns that look ahead or behind are avoided, since pandas runs those many times more slowly.
REMARK = r" ?(?:[?*]+|\(.*\))$"
ACCENT_OR_SEPARATOR = "[\u0300-\u036f _.,;/-]+"


def _bare(names: pd.Series) -> pd.Series:
    """Without remarks, accents, spaces, punctuation or leading zeros. 1-11 and 11-1 stay apart."""
    without_remark = names.str.replace(REMARK, "", regex=True)
    # Among many names, `isin` is twenty times as fast on objects as on pandas' strings.
    names = without_remark.where(without_remark.astype(object).isin(names.tolist()), names)
    names = names.str.replace(r"(^|[^\d.,])0+(\d)", r"\1\2", regex=True)
    names = names.str.replace(r"(\d)\.0$", r"\1", regex=True)
    names = names.str.replace(r"(\d)[ _.,;/-]+", r"\1|", regex=True)
    names = names.str.replace(r"\|(\D|$)", r"\1", regex=True)
    return names.str.replace(ACCENT_OR_SEPARATOR, "", regex=True)


def warn_of_spellings(column: Column) -> None:
    labels, typed = column.labels(), column.by_row(column.cells.str.strip())
    warn_of_rows(
        labels.index[(typed != labels) & ~column.by_row(column.texts.isin(MISSING))],
        f"is put together with rows whose {column.name!r} differs only in letter case or spaces",
    )
    names = labels.drop_duplicates()
    bare = _bare(column.by_row(column.texts)[names.index].str.normalize("NFKD"))
    if (is_twin := bare.duplicated()).any():
        row = is_twin.idxmax()
        twin = names[bare == bare[row]].iloc[0]
        warn_of_rows(
            names.index[is_twin],
            f"is kept apart from rows whose {column.name!r} differs only in spelling: "
            f"{names[row]!r:.60} and {twin!r:.60}; if they are one, spell them alike",
        )
