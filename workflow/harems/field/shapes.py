"""Signs that a file has another shape than the one asked for, or pools several surveys.

They are read from columns' names and contents, so they give warnings and never change a result.
"""

import re
from collections.abc import Mapping, Sequence

import pandas as pd

from harems.errors import warn
from harems.field import dates
from harems.field.columns import Column, folded
from harems.field.numbers import NO_NUMBER, parse_number

ID = r"(?:[ _.]?(?:id|no|nr|number|name|code))?"
KINDS = {
    "survey": rf"(?:survey|census|season|year|yr|date|muestreo|censo|temporada|año|fecha){ID}",
    "place": rf"(?:site|population|location|locality|transect|sitio|localidad|transecta){ID}",
    "id": rf"(?:group|grp|harem|herd|band|family|event|sighting|stallion|grupo|familia){ID}",
    "animal": rf"sexo?|(?:animal|individual|individuo){ID}",
    "count": r"n|count|number|size|(?:group|harem|herd)[ _.]?size|cantidad|tamaño",
    "frequency": r"freq\w*|frecuencia|(?:n|no|num|number)?[ _.]*(?:of )?(?:groups|harems|herds)",
}
LIFE_EVENT = re.compile(r"birth|born|dob|death|died|nacim|muerte")
YEAR = re.compile(r"(?:18|19|20)\d\d")
SURVEY_DAYS = 31
FEWEST_ROW_NUMBERS = 6


def kind_of(name: str, sample: Sequence[str]) -> str | None:
    """What a column seems to hold, from its name and its first cells."""
    name, texts = folded(name), set(map(folded, sample)) - NO_NUMBER
    if texts and all(map(dates.DATE.fullmatch, texts)) and not LIFE_EVENT.search(name):
        return "survey"
    return next((kind for kind, names in KINDS.items() if re.fullmatch(names, name)), None)


def header_advice(header: Sequence[str]) -> str:
    """What to try, if a header is made of dates or looks like data."""
    texts = [folded(cell) for cell in header]
    if sum(bool(YEAR.fullmatch(text) or dates.DATE.fullmatch(text)) for text in texts) > 1:
        return "; if there is a row per animal and a column per census, name one with --group"
    if any(parse_number(text) is not None and not YEAR.fullmatch(text) for text in texts):
        return "; if it has no header, use --no-header and name columns by number, from 1"
    return ""


def warn_of_sizes(
    sizes: Sequence[Column], others: Mapping[str, list[Column]], group: pd.Series | None
) -> None:
    """`others` holds the columns of each kind that serve as no size, weight or group."""
    if not sizes and others["count"]:
        name = others["count"][0].name
        warn(f"each row counts as one animal; to add up {name!r} instead, give it to --column")
    if len(sizes) != 1:
        return
    (column,) = sizes
    values, kind = column.counts(), kind_of(column.name, [])
    if group is not None:
        parts = values[values > 1].groupby(group).agg(["count", "nunique"]).query("count > 1")
        if len(parts) > 1 and (parts["nunique"] == 1).all():
            warn(
                f"each group's rows repeat one {column.name!r}, and were added up; if that is "
                "the group's size on each animal's row, leave out --column to count the rows"
            )
        return
    counts_up = len(values) >= FEWEST_ROW_NUMBERS and values.diff().iloc[1:].eq(1).all()
    tallies = others["frequency"] + others["count"]
    if tallies and values.is_unique and (others["frequency"] or values.is_monotonic_increasing):
        warn(
            f"each size occurs once, as in a frequency table; if {tallies[0].name!r} says how "
            "many groups have it, give it to --weight"
        )
    elif counts_up or kind == "id" or (others["animal"] and not others["id"] and kind != "count"):
        warn(
            f"the values of {column.name!r} look like group ids, not sizes; with a row per "
            "animal, give that column to --group in place of --column"
        )


def _visits(column: Column) -> pd.Series:
    return column.by_row(dates.without_time(column.texts).mask(column.texts.isin(NO_NUMBER)))


def _is_one_survey(visits: pd.Series, subset: pd.Series) -> bool:
    """Whether each subset has one value, or dates within a month in some order of reading."""
    if visits.groupby(subset).nunique().max() <= 1:
        return True
    seen = pd.DataFrame({"visit": visits, "subset": subset}).dropna().drop_duplicates()
    for found in dates.readings(seen["visit"], None).values():
        days = pd.to_datetime(found, format="%Y-%m-%d", errors="coerce")
        spans = days.groupby(seen["subset"]).max() - days.groupby(seen["subset"]).min()
        if days.notna().all() and spans.max().days <= SURVEY_DAYS:
            return True
    return False


def warn_of_pooling(
    kinds: Mapping[str, list[Column]], subset: pd.Series, group: pd.Series | None
) -> None:
    """`subset` and `group` number the rows' subsets and, if rows are added up, their groups."""
    surveys, places = (
        {column.name: _visits(column) for column in kinds[kind]} for kind in ("survey", "place")
    )
    if group is not None:
        for name, visits in (surveys | places).items():
            if visits.groupby(group).nunique().max() > 1:
                warn(
                    f"rows with different {name!r} were added into one group; choose one value "
                    "with --where, or give that column to --by or to another --group"
                )
                return
    first = subset.notna() if group is None else ~group.duplicated()
    repeated = None
    for column in kinds["id"]:
        ids = _visits(column)
        keys = pd.concat([subset, ids, *places.values()], axis=1, ignore_index=True)
        if keys[first & ids.notna()].duplicated().any():
            repeated = column.name
            break
    for name, visits in surveys.items():
        if not _is_one_survey(visits, subset) or (
            repeated and visits.groupby(subset).nunique().max() > 1
        ):
            warn(
                f"several surveys look pooled, since {name!r} differs between rows: a group "
                "counted twice makes the interval and p value too confident, and the model "
                "depends on a population's absolute size; choose one survey with --where, or "
                "split them with --by"
            )
            return
    if repeated and group is None:
        warn(
            f"several rows have the same {repeated!r}; if they are parts of one group, give that "
            "column to --group, and if they are pooled surveys, choose one with --where"
        )
