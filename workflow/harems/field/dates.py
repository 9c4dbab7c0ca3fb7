"""Dates as people type them. They become ISO text, which sorts, and starts with its year."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from functools import lru_cache

import pandas as pd

from harems.errors import InputError
from harems.field.columns import Column
from harems.field.numbers import NO_NUMBER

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


def split_part(name: str) -> tuple[str, str | None]:
    """'seen:year' is the year of the column 'seen'."""
    column, _, part = name.rpartition(":")
    part = part.strip().lower()
    return (column, part) if column.strip() and part in PARTS else (name, None)


@lru_cache(maxsize=100_000)
def _iso_day(text: str, order: str) -> str | None:
    if MONTH.fullmatch(text):
        return text
    if re.fullmatch(rf"{DAY}|\d{{8}}", text):
        words = re.findall(r"\d+|(?<![a-z])[a-z]{3}", text)
        spaced = " ".join(SPANISH_MONTHS.get(word, word) for word in words)
        for form in (*PLAIN_FORMATS, *FORMATS[order]):
            with suppress(ValueError):
                return datetime.strptime(spaced, form).date().isoformat()
    return None


def without_time(texts: pd.Series) -> pd.Series:
    return texts.str.replace(TIME, "", regex=True)


def iso(texts: pd.Series, order: str, with_time: bool = False) -> pd.Series:
    """Folded texts as 2020-05-02, or 2020-05-02 08:30:00. What is no date becomes missing."""
    days = without_time(texts)
    days = days.map({day: _iso_day(day, order) for day in days.unique()}).astype(str)
    if not with_time:
        return days
    clock = texts.str.extract(TIME)
    hour, minute, second = (clock[place].fillna("00") for place in range(3))
    hour = hour.astype(int).where(clock[3].isna(), hour.astype(int) % 12 + 12 * (clock[3] == "p"))
    return days + " " + hour.astype(str).str.zfill(2) + ":" + minute + ":" + second


def in_any_order(
    column: Column,
    order: str | None,
    answer: Callable[[pd.Series, str], pd.Series],
    with_time: bool = False,
    strict: bool = True,
) -> pd.Series:
    """Each row's `answer(dates, order)`, if every order that the column allows gives the same."""
    readings = {
        each: iso(column.texts, each, with_time) for each in ([order] if order else FORMATS)
    }
    most = max(dates.count() for dates in readings.values())
    allowed = {each: dates for each, dates in readings.items() if dates.count() == most}
    if strict:
        each, dates = next(iter(allowed.items()))
        ordered = order or 0 < len(allowed) < len(readings)
        column.refuse(
            dates.isna() & ~column.texts.isin(NO_NUMBER),
            f"is not a date in the order {each}" if ordered else "is not a date like 2020-05-31",
        )
    first, *others = (answer(dates, each) for each, dates in allowed.items())
    for other in others:
        column.refuse(
            first != other, "may have its day or its month first; say --dates dmy or --dates mdy"
        )
    return column.by_row(first)


def part_of(column: Column, part: str, order: str | None) -> Column:
    """The year, month or day of each row, as a column of its own."""
    parts = in_any_order(column, order, lambda dates, _: dates.str[: PARTS[part]].fillna(""))
    return Column.of(f"{column.name}:{part}", parts, None)


def period(text: str, order: str) -> str:
    """The start that all ISO dates of a year, month, day, minute or second share."""
    if re.fullmatch(r"\d{4}", text):
        return text
    time = re.search(TIME, text)
    for each in (order, *ORDERS):
        if isinstance(date := iso(pd.Series([text]), each, bool(time))[0], str):
            return date if not time or time[3] else date[:-3]
    raise InputError(f"{text!r} is not a date like 2020-05-31")
