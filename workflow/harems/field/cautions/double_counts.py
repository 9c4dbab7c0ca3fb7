"""Warn of groups that are counted more than once: in several surveys or places, or on each row.

A warning that is often false gets ignored, so each needs evidence that an innocent file lacks.
"""

import numpy as np
import pandas as pd

from harems.field.cautions.repeated_tags import repeated_tags
from harems.field.grouping.groups import Shape
from harems.field.reading import dates, roles
from harems.field.reading.columns import Column
from harems.field.reading.label_codes import SLIPS, Labels, combined, is_serial, labels_of

# Sizes that repeat fewer times than this may be equal by chance.
FEWEST_REPEATED_SIZES = 3
# The adults and the young may be equally many in a few groups, but hardly in as many as this.
GROUPS_PAST_COINCIDENCE = 10
# A column with an unknown heading and fewer labels is more likely to hold habitats or observers.
FEWEST_UNHEADED_GROUPS = 5
# By how many standard errors a label's sizes must be correlated from one survey to the next.
HEADED_SCORE, UNHEADED_SCORE = 2.3, 3.3
MOST_CANDIDATES = 8


def _repeats(codes: pd.Series) -> int:
    return int(codes.count() - codes.nunique())


def _is_constant_within(values: pd.Series, codes: pd.Series) -> bool:
    return bool((values.groupby(codes).nunique() <= 1).all())


def _surveys(columns: list[Column], date_order: str | None) -> list[Labels]:
    """The ways in which the rows may fall into surveys, those with the fewest surveys first."""
    found, undated = [], []
    for column in list(filter(roles.names_surveys, columns))[:MOST_CANDIDATES]:
        if roles.is_typed_once_per_block(column):
            column = column.filled_down()
        if not roles.holds_dates(column):
            undated.append(column)
            found.append(labels_of(column))
            continue
        days = column.by_row(next(iter(dates.readings(column.texts, date_order).values())))
        if days.nunique() == column.codes.nunique():  # Each day is written in only one way.
            found.append(labels_of(column))
        for part, length in dates.PARTS.items():
            found.append(Labels((f"{column.name}:{part}",), combined(days.str[:length])))
    if len(undated) > 1:  # Such as a year and a month.
        found.append(labels_of(*undated))
    several = [survey for survey in found if survey.codes.nunique() > 1]
    return sorted(several, key=lambda survey: survey.codes.nunique())


def _survey_with_repeats(group: pd.Series, surveys: list[Labels]) -> Labels | None:
    """The coarsest survey that tells a group's sightings apart, if groups were seen again."""

    def resightings(survey: Labels) -> int:
        sighting = combined(group, survey.codes)
        return int(sighting.nunique() - group[sighting.notna()].nunique())

    best = max(surveys, key=resightings, default=None)
    if best is None or resightings(best) <= SLIPS * group.nunique():
        return None
    return best


def _sizes_persist(size: pd.Series, group: pd.Series, survey: pd.Series, score: float) -> bool:
    """Whether a group that is large in one survey is large in the next, beyond chance."""
    excess = np.log1p(size) - np.log1p(size).groupby(survey).transform("mean")
    pairs = pd.DataFrame({"now": excess, "before": excess.groupby(group).shift()}).dropna()
    if len(pairs) <= 3 or (pairs.std() < 1e-9).any():
        return False
    # Fisher's transformation of a correlation has a standard error of 1 / sqrt(n - 3).
    least = max(0.5, np.tanh(score / np.sqrt(len(pairs) - 3)))
    return bool(pairs["now"].corr(pairs["before"]) >= least)


def _are_parts(group: pd.Series, columns: list[Column]) -> bool:
    """Whether each row of a group is another class of its animals, such as adults and young."""
    classes = (labels_of(column).codes for column in columns if roles.names_classes(column))
    return any(each.count() and not _repeats(combined(group, each)) for each in classes)


def _repeats_one_size(
    size: pd.Series, group: pd.Series, columns: list[Column], is_known_group: bool
) -> bool:
    groups = size.groupby(group).agg(["count", "min", "max"])
    # Rows that each count 1 animal are rightly summed.
    groups = groups[(groups["count"] > 1) & (groups["max"] > 1)]
    if len(groups) < 2 or (groups["min"] < groups["max"]).mean() > SLIPS:
        return False
    has_a_row_per_animal = (groups["count"] == groups["max"]).mean() > 0.5
    if has_a_row_per_animal and groups["max"].nunique() > 1:
        return True
    if not is_known_group or (groups["count"] - 1).sum() < FEWEST_REPEATED_SIZES:
        return False
    return len(groups) >= GROUPS_PAST_COINCIDENCE or not _are_parts(group, columns)


def _surveys_agree(rows: pd.DataFrame, group: pd.Series) -> bool:
    return bool(rows["all_have_sizes"].all()) and _is_constant_within(rows["size"], group)


def _seen_again(
    rows: pd.DataFrame, labels: Labels, survey: Labels, effect: str, unique: Labels | None
) -> str:
    """`unique` is None where the surveys disagree, since --unique would then refuse the file."""
    mend = "pick one survey with --where"
    if unique:
        mend = f"add {unique.option('--unique')} to count each once"
    surveys = combined(rows["subset"], survey.codes)
    if combined(surveys, labels.codes).nunique() > surveys.nunique():
        mend = f"add {survey.option('--by')} for an answer per survey, or {mend}"
    elif not unique:  # No survey has two groups to compare.
        mend = "keep one sighting of each, and delete the others"
    return f"the same {labels} comes again in another {survey}, so {effect}; {mend}"


def _one_size_repeated(labels: Labels, effect: str) -> str:
    return (
        f"all rows of each {labels} show the same size, and {effect}; if that is the whole "
        f"group's size, add {labels.option('--unique')}"
    )


def _explained(survey: Labels) -> str:
    """A name such as 'date:year' is no heading of the user's, so it needs a word more."""
    column, _, part = survey.names[0].rpartition(":")
    is_part = column and part in dates.PARTS
    return f"{survey} (the {part} of the column {column!r})" if is_part else str(survey)


def _one_size_in_each_survey(
    rows: pd.DataFrame, labels: Labels, survey: Labels, surveys: list[Labels], effect: str
) -> str:
    """The advice names a survey in which each group has one size, and has others to compare with.

    `survey` tells the sightings apart best, but may be too fine for that, as a day often is.
    """
    group = combined(rows["subset"], labels.codes)

    def has_several_groups(each: Labels) -> bool:
        groups_seen = group.groupby(combined(rows["subset"], each.codes)).nunique()
        return bool((groups_seen > 1).mean() >= 0.5)

    def gives_answers(each: Labels) -> bool:
        has_one_size = _is_constant_within(rows["size"], combined(group, each.codes))
        return has_one_size and has_several_groups(each)

    by: Labels | None = survey
    if not has_several_groups(survey):
        if _surveys_agree(rows, group):
            return _one_size_repeated(labels, effect)
        by = next(filter(gives_answers, surveys), None)
    mend = (
        "no option can mend this, since the sizes change between surveys and most surveys have "
        f"only one group. So in a copy of the file, choose a single survey for each {labels}, keep "
        "one row of each, and delete the others"
    )
    if by:
        mend = f"add {labels.option('--unique')} {by.option('--by')}"
    return (
        f"all rows of each {labels} show the same size within one {_explained(by or survey)}, and "
        f"{effect}; if that is the whole group's size, {mend}"
    )


def _possible_groups(columns: list[Column]) -> list[tuple[Column, list[Column]]]:
    """The columns that may name groups, each with the places within which its labels hold."""
    headed = list(filter(roles.names_groups, columns))
    unheaded = [
        column
        for column in columns
        if not (roles.names_groups(column) or roles.names_surveys(column))
        and (roles.is_headed_id(column) or not roles.holds_numbers(column))
    ]
    places = [x for x in columns if roles.names_places(x) and labels_of(x).codes.nunique() > 1]
    return [
        (column, [place for place in places if place is not column and is_serial(column)])
        for column in (headed or unheaded)[:MOST_CANDIDATES]
    ]


def _are_the_same_groups(
    column: Column, size: pd.Series, group: pd.Series, survey: pd.Series, needs_proof: bool
) -> bool:
    """Whether a label that comes again in another survey stands for the same group there."""
    if needs_proof or not roles.names_groups(column):
        has_many = column.codes.nunique() >= FEWEST_UNHEADED_GROUPS
        return has_many and _sizes_persist(size, group, survey, UNHEADED_SCORE)
    if not is_serial(column):
        return True
    is_full_roster = group.value_counts().min() > 1 and group.value_counts().nunique() == 1
    if is_full_roster and not roles.holds_numbers(column):
        return True
    return _sizes_persist(size, group, survey, HEADED_SCORE)


def _fault_of_single_rows(
    rows: pd.DataFrame, columns: list[Column], surveys: list[Labels]
) -> str | None:
    """Each row is taken for a group, so the column that names the groups must be guessed."""
    size = rows["size"]
    for column, places in _possible_groups(columns):
        labels = labels_of(*places, column)
        group = combined(rows["subset"], labels.codes)
        survey = _survey_with_repeats(group, surveys)
        sighting = group if survey is None else combined(group, survey.codes)
        if survey is not None and _repeats(sighting) <= SLIPS * _repeats(group):
            herd = [rows["subset"], survey.codes, *(labels_of(x).codes for x in places)]
            # A name that comes again in another place may be that of a larger herd.
            is_place = any(roles.names_places(x) and x.name in survey.names for x in columns)
            # A label that all rows share names the whole herd.
            has_several = labels.codes.nunique() > 1
            if has_several and _are_the_same_groups(column, size, group, combined(*herd), is_place):
                unique = labels if _surveys_agree(rows, group) else None
                counts = f"{group.nunique():,} groups seem to be counted as {group.count():,}"
                effect = f"{counts}, which makes p unreliable"
                return _seen_again(rows, labels, survey, effect, unique)
        elif _repeats_one_size(size, sighting, columns, roles.names_groups(column)):
            effect = "every row is counted as a group"
            if survey is None:
                return _one_size_repeated(labels, effect)
            return _one_size_in_each_survey(rows, labels, survey, surveys, effect)
    return None


def _fault_of_summed_rows(
    rows: pd.DataFrame, labels: Labels, columns: list[Column], surveys: list[Labels]
) -> str | None:
    """A group's size is the sum of a column over its rows."""
    size, group = rows["size"], combined(rows["subset"], labels.codes)
    survey = _survey_with_repeats(group, surveys)
    if survey is not None and not _are_parts(group, columns):
        sighting = combined(group, survey.codes)
        if _repeats_one_size(size, sighting, columns, is_known_group=True):
            return _one_size_in_each_survey(rows, labels, survey, surveys, "these are added up")
        has_a_row_per_survey = not _repeats(sighting)
        unique = labels if has_a_row_per_survey and _surveys_agree(rows, group) else None
        effect = "its sizes from several surveys seem to be added up"
        return _seen_again(rows, labels, survey, effect, unique)
    if _repeats_one_size(size, group, columns, is_known_group=True):
        return _one_size_repeated(labels, "these are added up")
    return None


def _fault_of_counted_rows(
    rows: pd.DataFrame, labels: Labels, columns: list[Column], surveys: list[Labels]
) -> str | None:
    """A group's size is its number of rows. A date there may be that of each animal's capture."""
    group = combined(rows["subset"], labels.codes)
    others = [column for column in columns if column.name not in labels.names]
    animals = [labels_of(column) for column in others if roles.names_animals(column)]
    for animal in animals:
        member = combined(group, animal.codes)
        if survey := _survey_with_repeats(member, surveys):
            anywhere = combined(rows["subset"], animal.codes)
            unique = animal if _is_constant_within(group, anywhere) else None
            effect = "animals from several surveys seem to be added up"
            return _seen_again(rows, animal, survey, effect, unique)
    survey = _survey_with_repeats(group, surveys)
    if animals or survey is None:
        return None
    sightings = combined(group, survey.codes).nunique()
    # In repeated surveys, most groups are seen again, and several animals are seen each time.
    if sightings < 1.5 * group.nunique() or group.count() < 2 * sightings:
        return None
    effect = "its animals from several surveys seem to be added up"
    return _seen_again(rows, labels, survey, effect, None)


def double_count(
    rows: pd.DataFrame, columns: list[Column], shape: Shape, date_order: str | None
) -> str | None:
    """The warning, if there is one, for these rows of groups, as far as `columns` go."""
    # --unique would refuse a group whose size is known in one survey and missing in another.
    rows = rows.assign(all_have_sizes=(rows["size"] > 0).all())
    rows = rows[(rows["size"] > 0) & rows.index.isin(columns[0].codes.index)]
    if rows.empty:
        return None
    columns = [column.at(rows.index) for column in columns]
    surveys = _surveys(columns, date_order)
    # A group or an animal may be counted again in another place, as on another day.
    surveys += map(labels_of, list(filter(roles.names_places, columns))[:MOST_CANDIDATES])
    if not shape.group:
        return _fault_of_single_rows(rows, columns, surveys)
    fault_of = _fault_of_summed_rows if shape.column else _fault_of_counted_rows
    labels = Labels(tuple(shape.group), rows["group"])
    fault = fault_of(rows, labels, columns, surveys)
    if not fault and not shape.unique and (rows["size"] == 1).all():
        return repeated_tags(rows, labels, columns)
    return fault
