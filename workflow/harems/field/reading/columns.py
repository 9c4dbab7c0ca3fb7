"""A column of text cells, read as numbers or labels. Each distinct cell is read only once."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from harems.errors import InputError, warn
from harems.field.reading.numbers import (
    MAX_GROUP_SIZE,
    MISSING,
    NO_NUMBER,
    NUMBER,
    decimal_marks,
    parse_number,
    read_number,
)

BLANK = "(blank)"


def folded(text: str) -> str:
    """Text as it is compared: without stray spaces, letter case or variant forms."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("\ufeff", "")
    return " ".join(text.split()).casefold()


def and_more(found: Sequence[object]) -> str:
    """To follow the first of these, in a message that names no other."""
    return f" (and {len(found) - 1:,} more)" if len(found) > 1 else ""


def warn_of_rows(numbers: Sequence[int], message: str) -> None:
    if len(numbers):
        warn(f"row {numbers[0]}{and_more(numbers)} {message}")


@dataclass(frozen=True)
class Column:
    """A column at some of its rows.

    Selecting rows keeps all of `cells`, so they still show how numbers and dates are written.

    Attributes:
        cells: The distinct cells of the whole column, as typed.
        texts: The same, folded.
        codes: Which of them each selected row holds, by the row's number in the file.
    """

    name: str
    cells: pd.Series
    texts: pd.Series
    codes: pd.Series
    delimiter: str | None

    @classmethod
    def of(cls, name: str, rows: pd.Series, delimiter: str | None) -> "Column":
        codes, cells = rows.factorize()
        texts = pd.Series(map(folded, cells.tolist()), dtype=str)
        return cls(name, pd.Series(cells), texts, pd.Series(codes, rows.index), delimiter)

    def at(self, rows: pd.Index) -> "Column":
        return replace(self, codes=self.codes[self.codes.index.isin(rows)])

    def without_other_cells(self) -> "Column":
        """Only the cells of the selected rows, which are quicker to read."""
        codes, kept = self.codes.factorize()
        cells, texts = (x.take(kept).reset_index(drop=True) for x in (self.cells, self.texts))
        return replace(self, cells=cells, texts=texts, codes=pd.Series(codes, self.codes.index))

    def by_row(self, values: Any) -> pd.Series:
        """From a value for each distinct cell to a value for each selected row."""
        return pd.Series(pd.Series(values).array.take(self.codes.to_numpy()), self.codes.index)

    def rows_with(self, is_chosen: Any) -> pd.Index:
        """The selected rows that hold one of the chosen distinct cells."""
        return self.codes.index[np.asarray(is_chosen)[self.codes]]

    def filled_rows(self) -> pd.Index:
        return self.rows_with(~self.texts.isin(NO_NUMBER))

    def typed(self, row: int) -> str:
        return str(self.cells[self.codes[row]].strip())

    def filled_down(self) -> "Column":
        """Each blank cell takes the cell above it. Those above the first label stay blank."""
        codes = self.codes.mask(self.by_row(self.texts == "")).ffill().fillna(self.codes)
        return replace(self, codes=codes.astype(int))

    def refuse(self, bad: Any, cause: str) -> None:
        """Name the first selected row whose cell is among the `bad` ones."""
        if len(rows := self.rows_with(bad)):
            cell = self.typed(rows[0])
            raise InputError(f"row {rows[0]}, column {self.name!r}: {cell!r:.60} {cause}")

    def commonest(self) -> str:
        counts = self.by_row(self.cells).value_counts().head(8)
        return ", ".join(f"{cell.strip()!r:.40}" for cell in counts.index)

    def numbers(self, texts_too: bool = False, advice: str = "") -> pd.Series:
        """The value of each distinct cell. NaN if it is missing or, with `texts_too`, a word.

        `advice` is for a column that holds no number at all.
        """
        texts = self.texts.tolist()
        marks, values = decimal_marks(texts, self.delimiter), np.full(len(texts), np.nan)
        for code in self.codes.unique():
            if texts_too and parse_number(texts[code]) is None:
                continue
            try:
                values[code] = read_number(texts[code], marks)
            except InputError as error:
                advice = "" if any(map(NUMBER.fullmatch, texts)) else advice
                self.refuse(self.texts.index == code, f"{error}{advice}")
        return pd.Series(values)

    def counts(self, advice: str = "") -> pd.Series:
        """A whole number, or NaN, for each row."""
        values = self.numbers(advice=advice)
        self.refuse(values < 0, "is negative")
        self.refuse(values > MAX_GROUP_SIZE, f"is past the limit of {MAX_GROUP_SIZE:,} for a group")
        self.refuse(values % 1 > 0, "is not a whole number")
        return self.by_row(values)

    def na_is_a_code(self) -> bool:
        """Among words, NA may be a species or a site. If there are blanks too, the two differ."""
        if self.texts.isin([""]).any() and self.texts.isin(["na"]).any():
            return any(text not in NO_NUMBER and parse_number(text) is None for text in self.texts)
        return False

    def labels(self) -> pd.Series:
        """Each row's cell under its first spelling. What is missing is NA, or BLANK beside it."""
        labels = self.cells.str.strip().mask(self.texts.isin(MISSING), "NA")
        if self.na_is_a_code():
            labels = labels.mask(self.texts == "", BLANK)
        firsts = self.codes.groupby(self.by_row(self.texts.factorize()[0])).transform("first")
        return replace(self, codes=firsts).by_row(labels)
