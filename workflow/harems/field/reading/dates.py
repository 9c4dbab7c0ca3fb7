"""Dates as people type them. They become ISO text, which sorts, and starts with its year."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import lru_cache, partial

import pandas as pd

from harems.field.reading.columns import Column, warn_of_rows
from harems.field.reading.numbers import NO_NUMBER

PARTS = {"year": 4, "month": 7, "day": 10}
PLAIN_FORMATS = ("%Y %m %d", "%Y%m%d", "%d %b %Y", "%b %d %Y", "%Y %b %d", "%d %b %y")
ORDERS = {"dmy": ("%d %m %Y", "%d %m %y"), "mdy": ("%m %d %Y", "%m %d %y")}
# Nobody can ask for this order, but it keeps 20-05-13 from passing as a day of 2013.
FORMATS = ORDERS | {"ymd": ("%y %m %d",)}
SPANISH_MONTHS = {"ene": "jan", "abr": "apr", "ago": "aug", "set": "sep", "dic": "dec"}
DAY = r"\d{1,4}[-/. ]+(?:\d\d?|[a-z]{3,10})[-/., ]+\d{1,4}\.?|[a-z]{3,10}\.? \d\d?,? \d{4}"
TIME = (
    r"(?:t|,? )(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.? ?m\.?)?"
    r" ?(?:z|utc|gmt|[+-]\d\d:?(?:\d\d)?)?$"
)
MONTH = re.compile(r"\d{4}-(?:0[1-9]|1[0-2])")
DATE = re.compile(f"(?:{DAY})(?:{TIME})?")
AMBIGUOUS = "has its day and month in an order that cannot be told; say --dates dmy or --dates mdy"
# A spreadsheet counts days from 1900, so these are the years 1927 to 2119.
DAY_NUMBER = r"[1-7]\d{4}(?:[.,]\d+)?"
FORMAT_AS_DATES = "format that column as dates, and save it again"
Readings = dict[str, pd.Series]


def split_part(name: str) -> tuple[str, str | None]:
    """'seen:year' is the year of the column 'seen'."""
    column, _, part = name.rpartition(":")
    part = part.strip().lower()
    return (column, part) if column.strip() and part in PARTS else (name, None)


@lru_cache(maxsize=100_000)
def _iso_day(text: str, order: str) -> str | None:
    if MONTH.fullmatch(text):
        return f"{text}-01"
    if re.fullmatch(rf"{DAY}|\d{{8}}", text):
        words = re.findall(r"\d+|(?<![a-z])[a-z]{3}", text)
        spaced = " ".join(SPANISH_MONTHS.get(word, word) for word in words)
        for form in (*PLAIN_FORMATS, *FORMATS[order]):
            with suppress(ValueError):
                return datetime.strptime(spaced, form).date().isoformat()
    return None


def _iso_time(text: str) -> str:
    if not (time := re.search(TIME, text)):
        return " 00:00:00"
    hour = int(time[1]) % 12 + 12 * (time[4] == "p") if time[4] else int(time[1])
    return f" {hour:02}:{time[2]}:{time[3] or '00'}"


def _map_distinct(texts: pd.Series, read: Callable[[str], str | None]) -> pd.Series:
    codes, distinct = texts.factorize()
    return pd.Series(map(read, distinct.tolist()), dtype=str).take(codes).set_axis(texts.index)


def readings(texts: pd.Series, order: str | None, with_time: bool = False) -> Readings:
    """Folded texts as 2020-05-02, or 2020-05-02 08:30:00, in each order that reads the most."""
    days = texts.str.replace(TIME, "", regex=True)
    times = ""
    if with_time:
        times = _map_distinct(texts.str.replace(f"^(?:{DAY})", "", regex=True), _iso_time)
    found = {
        each: _map_distinct(days, partial(_iso_day, order=each)) + times
        for each in ([order] if order else FORMATS)
    }
    most = max(dates.count() for dates in found.values())
    return {each: dates for each, dates in found.items() if dates.count() == most}


def read(column: Column, order: str | None, with_time: bool, strict: bool) -> Readings:
    """The readings of a column's distinct cells. One that is no date is refused, or warned of."""
    found = readings(column.texts, order, with_time)
    each, dates = next(iter(found.items()))
    bad = dates.isna() & ~column.texts.isin(NO_NUMBER)
    cause = f"in the order {each}" if len(found) < len(FORMATS) else "like 2020-05-31"
    if strict:
        is_day_number = column.texts.str.fullmatch(DAY_NUMBER)
        column.refuse(is_day_number, f"may be a spreadsheet's day number; {FORMAT_AS_DATES}")
        column.refuse(bad, f"is not a date {cause}")
    elif dates.count():
        warn_of_rows(column.rows_with(bad), f"has a {column.name!r} that is not a date {cause}")
    return found


def are_short_and_future(texts: pd.Series, dates: pd.Series) -> pd.Series:
    """Which texts have a two-digit year, and were read as a day that is yet to come."""
    is_future = dates >= (date.today() + timedelta(days=1)).isoformat()
    days = texts[is_future].str.replace(TIME, "", regex=True)
    return ~days.str.contains(r"\d{4}").reindex(texts.index, fill_value=True)


def century_doubt(iso_date: str) -> str:
    return (
        f"a two-digit year that is read as {iso_date[:4]}, which puts it in the future; if it "
        f"means 19{iso_date[2:4]}, write years with four digits"
    )


@dataclass(frozen=True)
class DateReader:
    """Reads the dates of one table. Several options may read a column, which warns only once."""

    order: str | None
    warned_of: set[str] = field(default_factory=set)

    def _warn_of_century(self, column: Column, dates: pd.Series) -> None:
        rows = column.rows_with(are_short_and_future(column.texts, dates))
        if len(rows) and column.name not in self.warned_of:
            self.warned_of.add(column.name)
            doubt = century_doubt(dates[column.codes[rows[0]]])
            warn_of_rows(rows, f"has a {column.name!r} with {doubt}")

    def read(self, column: Column, with_time: bool, strict: bool) -> Readings:
        found = read(column, self.order, with_time, strict)
        self._warn_of_century(column, next(iter(found.values())))
        return found


def unambiguous(column: Column, answers: Iterable[pd.Series]) -> pd.Series:
    """Each row's answer, if all readings of its date give the same."""
    first, *others = answers
    for other in others:
        column.refuse(first != other, AMBIGUOUS)
    return column.by_row(first)


def part_of(column: Column, part: str, reader: DateReader) -> Column:
    """The year, month or day of each row, as a column of its own."""
    found = reader.read(column, with_time=False, strict=True).values()
    parts = unambiguous(column, (dates.str[: PARTS[part]].fillna("") for dates in found))
    return Column.of(f"{column.name}:{part}", parts, None)


def period(text: str, order: str = "dmy") -> str | None:
    """The start that all ISO dates of a year, month, day, minute or second share."""
    if re.fullmatch(r"\d{4}", text) or MONTH.fullmatch(text):
        return text
    time, typed = re.search(TIME, text), re.sub(TIME, "", text)
    day = next(filter(None, (_iso_day(typed, each) for each in (order, *ORDERS))), None)
    return day + _iso_time(text)[: 9 if time[3] else 6] if day and time else day
