"""Warn of groups that are taken for one, because each place gives out the same labels."""

import pandas as pd

from harems.errors import warn
from harems.field import roles
from harems.field.columns import Column
from harems.field.labels import SLIPS, combined, is_serial, labels_of


def _is_in_blocks(place: pd.Series) -> bool:
    """Whether the rows of each label all stand together."""
    return bool((place != place.shift()).sum() == place.nunique())


def _merges_groups(column: Column, group: pd.Series, is_sure: bool) -> bool:
    """Whether the groups' labels come again from one of this column's labels to the next.

    With `is_sure`, the rows of a group could hardly lie in several places for another reason.
    """
    place = labels_of(column).codes
    rows = pd.DataFrame({"group": group, "place": place}).dropna()
    pairs = rows.drop_duplicates()
    is_shared = pairs["group"].duplicated(keep=False)
    places = is_shared.groupby(pairs["place"]).agg(["size", "all"])
    groups, repeats = pairs["group"].nunique(), pairs["group"].duplicated().sum()
    has_a_place_all_shared = (places["all"] & (places["size"] > 1)).any()
    if not roles.names_places(column):
        # An unknown heading may stand over places, if the file is laid out by it.
        other_roles = (roles.names_classes, roles.names_surveys, roles.is_of_a_life_event)
        is_other = any(has_role(column) for has_role in other_roles)
        has_blocks = _is_in_blocks(place) and (places["size"] > 1).all()
        return bool(not is_other and has_blocks and has_a_place_all_shared)
    if is_sure:
        return bool(repeats > SLIPS * groups or has_a_place_all_shared)
    # A named group may roam, and each animal's row may say where that animal was caught.
    return bool(repeats >= groups / 2 and len(rows) >= 2 * len(pairs))


def warn_of_merged_places(
    subset: pd.Series, labels: list[Column], columns: list[Column], flag: str, has_counts: bool
) -> bool:
    """`labels` are the columns given to `flag`. Says whether it warned."""
    rows = columns[0].codes.index
    named = labels_of(*labels)
    group = combined(subset.loc[rows], named.codes)
    is_sure = has_counts or any(map(is_serial, labels))
    for column in sorted(columns, key=roles.names_places, reverse=True):
        is_typed_once = roles.is_typed_once_per_block(column)
        filled = column.filled_down() if is_typed_once else column
        if _merges_groups(filled, group, is_sure):
            place = labels_of(filled)
            option = place.option(flag) + " --fill-down" * is_typed_once
            warn(
                f"the same {named} comes again in another {place}, and is taken for one group; if "
                f"each {place} has its own groups, add {option}, and if the same groups were "
                f"counted twice, pick one {place} with --where"
            )
            return True
    return False
