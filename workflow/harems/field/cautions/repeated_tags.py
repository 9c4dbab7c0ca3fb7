"""Warn of an animal that has several rows in its group, and so is counted several times.

Sexes and ages repeat within a group too. Unlike tags, they also come again in other groups.
"""

import pandas as pd

from harems.field.cautions.stray_rows import NO_NAME, NO_TAG
from harems.field.reading import roles
from harems.field.reading.columns import Column, and_more
from harems.field.reading.label_codes import Labels, combined, labels_of

NO_ANIMAL = r"0|x|no(?:ne)?|yes|s[ií]|true|false|lost|unnamed|uncollared|unread|not? [a-z]+"
COLOUR = "red|orange|yellow|green|blue|purple|pink|brown|black|white|gr[ae]y"
SEX_OR_AGE = rf"{roles.KIND_OF_ANIMAL.pattern}|(?:mare|stallion|colt|yegua)s?|filly|ad|juv|♀|♂"
NUMBERED = r".*\d"
# Fewer numbers than this may be codes, such as 1 for "collared" and 2 for "not".
FEWEST_NUMBERED_TAGS = 3


def _tags(column: Column) -> pd.Series:
    """A number for each row's tag, or NaN where the cell names no single animal."""
    is_vague = column.texts.str.fullmatch(f"{NO_NAME}|{NO_TAG}|{NO_ANIMAL}|{COLOUR}|{SEX_OR_AGE}")
    return labels_of(column).codes.mask(column.by_row(is_vague))


def _repeats(column: Column, subset: pd.Series, group: pd.Series) -> pd.Index:
    """The rows that repeat a tag within its group. There are none if these are no tags."""
    rows = pd.DataFrame({"group": group, "tag": combined(subset, _tags(column))}).dropna()
    is_repeat = rows.duplicated()
    members = rows[~is_repeat]
    is_shared = members["tag"].duplicated(keep=False)
    is_numbered_afresh = (
        roles.is_headed_tag(column)
        and members["tag"].nunique() >= FEWEST_NUMBERED_TAGS
        and column.by_row(column.texts.str.fullmatch(NUMBERED)).loc[members.index].all()
    )
    if not is_numbered_afresh:
        is_repeat &= rows["tag"].isin(members["tag"][~is_shared]) & (is_shared.mean() < 0.5)
    # A label that all rows of a group share is that of the group, or of its male.
    is_repeat &= members["group"].duplicated().any()
    return rows.index[is_repeat]


def _differs_within_groups(column: Column, group: pd.Series) -> bool:
    """Whether most groups with several rows have several labels, as they would of their animals."""
    labels = _tags(column).groupby(group).agg(["count", "nunique"])
    return bool((labels.loc[labels["count"] > 1, "nunique"] > 1).mean() > 0.5)


def _columns_of_animals(columns: list[Column], group: pd.Series) -> list[Column]:
    """The columns that may tell one animal from another."""
    if headed := list(filter(roles.may_identify_its_row, columns)):
        # Two animals may share a name, so tags decide if there are any.
        return list(filter(roles.is_headed_tag, headed)) or headed
    # A sheet gives the animal's own ID before any other, such as that of its den.
    first = list(filter(roles.is_id_of_something_unknown, columns))[:1]
    return [column for column in first if _differs_within_groups(column, group)]


def repeated_tags(rows: pd.DataFrame, labels: Labels, columns: list[Column]) -> str | None:
    """The warning, if there is one. Each row is one animal, and `labels` name the groups."""
    columns = [x for x in columns if x.name not in labels.names]
    group = combined(rows["subset"], labels.codes)
    for column in _columns_of_animals(columns, group):
        if column.codes.is_unique and column.texts.is_unique:
            continue
        tags = labels_of(column)
        members = combined(group, tags.codes).dropna()
        if not members.is_unique and len(repeats := _repeats(column, rows["subset"], group)):
            option = tags.option("--unique")
            # Alone, that would refuse a tag that is in two groups.
            if members.nunique() > combined(rows["subset"], tags.codes).nunique():
                option = f"{labels.option('--unique')} {option}"
            return (
                f"row {repeats[0]}{and_more(repeats)} repeats the {tags} of an earlier row in its "
                f"group, and is counted again; if it is the same animal, add {option}"
            )
    return None
