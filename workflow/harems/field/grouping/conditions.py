"""Row filters such as Especie=G and Crias>0. They are parsed, never evaluated as code."""

import csv
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, starmap

import pandas as pd

from harems.errors import InputError, warn
from harems.field.reading import dates, roles
from harems.field.reading.columns import Column, folded
from harems.field.reading.numbers import MISSING, NO_NUMBER, parse_number

ORDERINGS = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "<=": operator.le}
SEXES = ({"f", "fem", "female", "females", "hembra", "♀"}, {"m", "male", "males", "macho", "♂"})
# With one of these, a number or a last letter, a longer name is that of something else.
ANOTHER = re.compile(
    r"\b(\w$|\d+|i+|no[nt]?|sub|upper|lower|new|old|(north|south|east|west)\w*"
    r"|norte|sur|este|oeste|alt[oa]|baj[oa])\b"
)
MOST_LABELS_COMPARED, MOST_SPELLINGS_NAMED = 1000, 8
YES_MARKS = {"+", "x", "y", "yes", "true", "si", "sí", "✓"}
NEGATIONS, MEMBERSHIPS = ("!=", "not in"), ("in", "not in")
SIGN = r"(?<![=<>!])(?:==|!=|>=|<=|=|>|<)(?![=<>])"
MEMBERSHIP = r"(?:(?<= )not in|(?<= )(?<! not )in)(?= +\S)"
COMPARISON = re.compile(f"{SIGN}|{MEMBERSHIP}", re.IGNORECASE)
BRACKETED = re.compile(r"^[(\[]([^()\[\]]+,[^()\[\]]+)[)\]]$")


def _unquoted(value: str) -> str:
    is_quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
    return folded(value[1:-1] if is_quoted else value)


def _listed_values(text: str) -> list[str]:
    """Empty if the text is no list, as when it has a line break outside quotes."""
    try:
        values = next(csv.reader([BRACKETED.sub(r"\1", text)], skipinitialspace=True))
    except csv.Error:
        return []
    return [value.strip() for value in values]


def _may_mean_the_same(one: str, other: str, are_places: bool) -> bool:
    """Two words for a sex, or a place and a longer form of it, such as Pampa and Pampa Reserve."""
    if any({one, other} <= words for words in SEXES):
        return True
    short, long = sorted((" ".join(re.findall(r"[^\W_]+", x)) for x in (one, other)), key=len)
    before, found, after = f" {long} ".partition(f" {short} ")
    is_name = are_places and bool(re.search(r"[^\W\d]{3}", short))
    return is_name and bool(found) and not ANOTHER.search(f"{before} {after.strip()}")


@dataclass(frozen=True)
class Condition:
    text: str
    column: str
    comparison: str
    values: tuple[str, ...]

    @classmethod
    def splits(cls, text: str) -> list["Condition"]:
        """Each way to split the text, the longest column first, as in 'sex (0=F 1=M)=0'."""
        found = []
        for match in COMPARISON.finditer(text):
            column, value = text[: match.start()].strip(), text[match.end() :].strip()
            comparison = match[0].lower()
            values = _listed_values(value) if comparison in MEMBERSHIPS else [value]
            if column and values:
                found.append(cls(text, column, comparison, tuple(map(_unquoted, values))))
        if not found:
            raise InputError(
                f"cannot read the condition {text!r}; write a column, one of = != > >= < "
                "<=, and a value, or a list as in 'site in north,east'"
            )
        return found[::-1]

    def check_bound(self, date_order: str | None) -> None:
        """Check the value after >, >=, < or <=."""
        if self.comparison not in ORDERINGS or parse_number(self.values[0]) is not None:
            return
        start = dates.period(self.values[0], date_order or "dmy")
        if not start:
            raise InputError(
                f"the condition {self.text!r} needs a number or a date after {self.comparison}"
            )
        if dates.are_short_and_future(pd.Series(self.values), pd.Series([start])).any():
            warn(f"{self.text!r} has {dates.century_doubt(start)}")

    def _meets(
        self, column: Column, value: str, read_dates: Callable[[bool], dates.Readings]
    ) -> pd.Series:
        """Which rows equal `value`, or for an ordering lie on its right side."""
        test, number = ORDERINGS.get(self.comparison, operator.eq), parse_number(value)
        if value in MISSING:
            return column.by_row(column.texts.isin([value] if column.na_is_a_code() else MISSING))
        if self.comparison in ORDERINGS:
            same_text = pd.Series(False, column.codes.index)
        else:
            same_text = column.by_row(column.texts == value)
        if dates.period(value) and (
            number is None or column.texts.str.fullmatch(dates.DATE.pattern).any()
        ):
            found = read_dates(":" in value)
            starts = [str(dates.period(value, order)) for order in found]
            if len(set(starts)) > 1 and all(starmap(pd.Series.equals, pairwise(found.values()))):
                raise InputError(f"the date in {self.text!r} {dates.AMBIGUOUS}")
            answers = (
                test(cells.str[: len(start)], start)
                for cells, start in zip(found.values(), starts, strict=True)
            )
            return dates.unambiguous(column, answers) | same_text
        if number is None:
            return same_text
        numbers = column.numbers(texts_too=test is operator.eq)
        return column.by_row(test(numbers, number)) | same_text

    def _warn_of_other_spellings(self, column: Column, unmatched: pd.Index) -> None:
        firsts = column.at(unmatched).codes.drop_duplicates().head(MOST_LABELS_COMPARED)
        are_places = roles.names_places(column)
        others = {
            text: column.typed(row)
            for row, text in zip(firsts.index, column.texts[firsts], strict=True)
            if any(_may_mean_the_same(value, text, are_places) for value in self.values)
        }
        if typed := list(others.values())[:MOST_SPELLINGS_NAMED]:
            every = ",".join(f'"{x}"' if "," in x else x for x in [*self.values, *typed])
            test = "not in" if self.comparison in NEGATIONS else "in"
            warn(
                f"{self.text!r} does not match {typed[0]!r}, which that column holds too; if it "
                f"means the same, write {f'{self.column} {test} {every}'!r}"
            )

    def select(self, column: Column, reader: dates.DateReader) -> tuple[pd.Index, pd.Index]:
        """The rows that pass, and those that fail because their cell is missing."""
        strict = self.comparison in ORDERINGS
        read_dates = cache(lambda with_time: reader.read(column, with_time, strict))
        matches = {value: self._meets(column, value, read_dates) for value in self.values}
        if any(map(dates.period, self.values)) and roles.holds_day_numbers(column):
            warn(
                f"{column.name!r} seems to hold a spreadsheet's day numbers, which {self.text!r} "
                f"does not read as dates; if so, {dates.FORMAT_AS_DATES}"
            )
        matched = pd.concat(matches, axis=1).any(axis=1)
        negated = self.comparison in NEGATIONS
        # A dash passes a negation like any word, and beside a mark for "yes" it means "no".
        dash_is_a_word = negated or YES_MARKS.issuperset(self.values)
        missing = column.texts.isin(MISSING if dash_is_a_word else NO_NUMBER)
        unknown = ~matched & column.by_row(missing)
        passed = ~matched & ~unknown if negated else matched
        if passed.any():
            for value, match in matches.items():
                if not match.any():
                    effect = "leaves out no row" if negated else "finds no row"
                    which = f" for {value!r}" if len(matches) > 1 else ""
                    warn(f"{self.text!r} {effect}{which}; that column holds {column.commonest()}")
            if not strict:
                self._warn_of_other_spellings(column, matched.index[~matched])
            # Whoever asks for the missing cells alone does not want the other kinds of them.
            unknown &= not MISSING.issuperset(self.values)
        return passed.index[passed], unknown.index[unknown]
