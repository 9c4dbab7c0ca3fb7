"""The labels of rows as numbers, to group the rows or to look for patterns in them."""

import shlex
from dataclasses import dataclass

import pandas as pd

from harems.field.reading.columns import BLANK, Column
from harems.field.reading.numbers import NO_NUMBER

# A smaller share of repeats, or of exceptions to a pattern, is put down to slips in typing.
SLIPS = 0.1


@dataclass(frozen=True)
class Labels:
    """A way to label the rows, by one or more columns.

    Attributes:
        names: The columns, as an option would name them.
        codes: A number for each row's label, or NaN if it has none.
    """

    names: tuple[str, ...]
    codes: pd.Series

    def __str__(self) -> str:
        return " and ".join(f"{name!r:.60}" for name in self.names)

    def option(self, flag: str) -> str:
        return " ".join(f"{flag} {shlex.quote(name)}" for name in self.names)


def combined(*labels: pd.Series) -> pd.Series:
    """A number for each combination of labels, or NaN where one is missing."""
    return labels[0].groupby(list(labels), sort=False).ngroup()


def labels_of(*columns: Column) -> Labels:
    codes = []
    for column in columns:
        numbers = pd.Series(column.texts.factorize()[0])
        codes.append(column.by_row(numbers.mask(column.texts.isin([*NO_NUMBER, BLANK]))))
    return Labels(tuple(column.name for column in columns), combined(*codes))


def is_serial(column: Column) -> bool:
    """Labels such as 7, G07 or B, which each site or day may give out afresh."""
    texts = column.texts[~column.texts.isin(NO_NUMBER)]
    return bool(texts.str.fullmatch(r".*\d|.").all())
