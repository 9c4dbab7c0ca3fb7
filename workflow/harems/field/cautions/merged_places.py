"""Warn of groups that are taken for one, because each place gives out the same labels."""

import pandas as pd

from harems.field.reading import roles
from harems.field.reading.columns import Column
from harems.field.reading.label_codes import SLIPS, combined, is_serial, labels_of


def _is_in_blocks(place: pd.Series) -> bool:
    """Whether the rows of each label all stand together."""
    return bool((place != place.shift()).sum() == place.nunique())


def _merges_groups(column: Column, group: pd.Series, is_numbered: bool, has_counts: bool) -> bool:
    """Whether the groups' labels come again from one of this column's labels to the next."""
    place = labels_of(column).codes
    rows = pd.DataFrame({"group": group, "place": place}).dropna()
    pairs = rows.drop_duplicates()
    is_shared = pairs["group"].duplicated(keep=False)
    places = is_shared.groupby(pairs["place"]).agg(["size", "all"])
    groups, repeats = pairs["group"].nunique(), pairs["group"].duplicated().sum()
    has_a_place_all_shared = (places["all"] & (places["size"] > 1)).any()
    if not roles.names_places(column):
        # An unknown heading may stand over places, if the file is laid out by it.
        has_blocks = _is_in_blocks(place) and (places["size"] > 1).all()
        return bool(is_numbered and has_blocks and has_a_place_all_shared)
    # Otherwise each animal's row may say where that one animal was caught.
    has_several_at_a_place = len(rows) >= 2 * len(pairs)
    if has_counts or (is_numbered and (has_several_at_a_place or _is_in_blocks(place))):
        return bool(repeats > SLIPS * groups or has_a_place_all_shared)
    return bool(repeats >= groups / 2 and has_several_at_a_place)


def _may_be_places(column: Column) -> bool:
    has_few_labels = 2 * column.codes.nunique() <= len(column.codes)
    is_other = roles.describes_animals(column) or roles.names_surveys(column)
    return roles.names_places(column) or (has_few_labels and not is_other)


def merged_places(
    rows: pd.DataFrame, labels: list[Column], columns: list[Column], flag: str, has_counts: bool
) -> str | None:
    """The warning, if there is one. `labels` are the columns given to `flag`."""
    columns = [column.at(rows.index) for column in columns]
    named = labels_of(*(column.at(columns[0].codes.index) for column in labels))
    group = combined(rows["subset"][named.codes.index], named.codes)
    is_numbered = any(map(is_serial, labels))
    for column in sorted(filter(_may_be_places, columns), key=roles.names_places, reverse=True):
        is_typed_once = roles.is_typed_once_per_block(column)
        filled = column.filled_down() if is_typed_once else column
        if _merges_groups(filled, group, is_numbered, has_counts):
            place = labels_of(filled)
            option = place.option(flag) + " --fill-down" * is_typed_once
            return (
                f"the same {named} comes again in another {place}, and is taken for one group; if "
                f"each {place} has its own groups, add {option}, and if the same groups were "
                f"counted twice, pick one {place} with --where"
            )
    return None
