"""Row filters such as Especie=G and Crias>0. They are parsed, never evaluated as code."""

import csv
import operator
import re
from contextlib import suppress
from dataclasses import dataclass

import pandas as pd

from harems.errors import InputError, warn
from harems.field import dates, doubts
from harems.field.columns import Column, folded
from harems.field.numbers import MISSING, parse_number

ORDERINGS = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "<=": operator.le}
NEGATIONS = ("!=", "not in")
COMPARISON = re.compile(
    r"\s*([^=<>]*?[^=<>!\s])\s*(==|!=|>=|<=|=|>|<)(?![=<>])\s*(.*?)\s*", re.DOTALL
)
MEMBERSHIP = re.compile(r"\s*(\S.*)(?<! not) (not in|in) +(\S.*?)\s*", re.IGNORECASE)


def _unquoted(value: str) -> str:
    is_quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
    return folded(value[1:-1] if is_quoted else value)


def _is_period(value: str) -> bool:
    with suppress(InputError):
        return bool(dates.period(value, "dmy"))
    return False


@dataclass(frozen=True)
class Condition:
    text: str
    column: str
    comparison: str
    values: tuple[str, ...]

    @classmethod
    def parse(cls, text: str) -> "Condition":
        if match := COMPARISON.fullmatch(text):
            values = [match[3]]
        elif match := MEMBERSHIP.fullmatch(text):
            values = next(csv.reader([match[3]], skipinitialspace=True))
        else:
            raise InputError(
                f"cannot read the condition {text!r}; write a column, one of = != > >= < "
                "<=, and a value, or a list as in 'site in north,east'"
            )
        values = [_unquoted(value.strip()) for value in values]
        if match[2] in ORDERINGS and parse_number(values[0]) is None and not _is_period(values[0]):
            raise InputError(f"the condition {text!r} needs a number or a date after {match[2]}")
        return cls(text, match[1].strip(), match[2].lower(), tuple(values))

    def _meets(self, column: Column, value: str, order: str | None) -> pd.Series:
        """Which rows equal `value`, or for an ordering lie on its right side."""
        test, is_ordering = (
            ORDERINGS.get(self.comparison, operator.eq),
            self.comparison in ORDERINGS,
        )
        number = parse_number(value)
        if value in MISSING:
            alike = [value] if column.na_is_a_code() else MISSING
            return column.by_row(column.texts.isin(alike))
        same_text = column.by_row(column.texts == value) & (not is_ordering)
        if _is_period(value) and (
            number is None or column.texts.str.fullmatch(dates.DATE.pattern).any()
        ):

            def answer(found: pd.Series, order: str) -> pd.Series:
                start = dates.period(value, order)
                return test(found.str[: len(start)], start)

            passed = dates.in_any_order(column, order, answer, ":" in value, strict=is_ordering)
            return passed | same_text
        if number is not None:
            return (
                column.by_row(test(column.numbers(texts_too=not is_ordering), number)) | same_text
            )
        return same_text

    def select(self, column: Column, order: str | None) -> pd.Index:
        """The rows that pass. A missing cell passes only a test for being missing."""
        matches = {value: self._meets(column, value, order) for value in self.values}
        passed = pd.concat(matches, axis=1).any(axis=1)
        negated = self.comparison in NEGATIONS
        unknown = ~passed & column.by_row(column.texts.isin(MISSING if negated else [""]))
        if negated:
            passed = ~passed & ~unknown
        if passed.any():
            for value, match in matches.items():
                if not match.any():
                    effect = "leaves out no row" if negated else "finds no row"
                    which = f" for {value!r}" if len(matches) > 1 else ""
                    warn(f"{self.text!r} {effect}{which}; that column holds {column.commonest()}")
            if self.comparison not in ORDERINGS and MISSING.isdisjoint(self.values):
                what = "blank or NA" if negated else "blank"
                doubts.warn_of_rows(
                    unknown.index[unknown], f"is left out because its {self.column!r} is {what}"
                )
        return passed.index[passed]
