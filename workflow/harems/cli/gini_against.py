"""What `harems gini --against` adds: each other subset, compared with that one."""

import math
import shlex
from collections.abc import Collection, Mapping
from dataclasses import asdict
from typing import Any

from harems.cli.common import print_narrow_table, shown
from harems.errors import InputError
from harems.field.difference import FEWEST_GROUPS_TO_TRUST, Difference
from harems.field.reading.column_names import listed
from harems.field.reading.columns import folded
from harems.field.wording import difference_verdict
from harems.field.wording.chance_verdict import NO_TEST
from harems.field.wording.difference_verdict import Herd, Pair, signed

MOST_SENTENCES = 6
KEYS = {
    "difference": "difference",
    "low": "difference_low",
    "high": "difference_high",
    "p": "difference_p",
}


def reference_among(labels: Collection[str], typed: str) -> str:
    """The subset that --against names. As in --where, letter case does not count."""
    matches = [label for label in labels if folded(label) == folded(typed)]
    if typed not in labels and not matches:
        known = listed(list(labels))
        raise InputError(f"--against: there is no subset {typed!r}; the subsets are {known}")
    if len(labels) == 1:
        raise InputError(f"--against: {typed!r} is the only subset, so there is nothing to compare")
    return typed if typed in labels else matches[0]


def hint(first_label: str) -> str:
    flag = f"--against{'=' if first_label.startswith('-') else ' '}{shlex.quote(first_label)}"
    return shown(f"To ask whether the subsets differ from each other, add {flag}")


def keys_of(pair: Pair | None) -> dict[str, Any]:
    """For --json and the figure. The reference has no pair, and so no values."""
    found = pair.found if pair else Difference(math.nan)
    return {KEYS[name]: value for name, value in asdict(found).items()}


def _number(value: float, text: str) -> str:
    return "NA" if math.isnan(value) else text


def _row_of_herd(herd: Herd) -> list[str]:
    mean, gini = herd.mean_size, herd.gini
    return [
        herd.label,
        f"{herd.groups:,}",
        _number(mean, f"{mean:.2f}"),
        _number(gini, f"{gini:.3f}"),
    ]


def _row_of_pair(pair: Pair) -> list[str]:
    found, verdict = pair.found, pair.verdict
    if pair.sizes_could_explain:
        verdict += "*"
    return [
        pair.herd.label,
        verdict,
        _number(found.difference, signed(found.difference)),
        *(("NA", "NA") if verdict == NO_TEST else (pair.interval, pair.p)),
        _number(pair.by_chance, signed(pair.by_chance)),
    ]


def print_pairs(pairs: Mapping[str, Pair], by: str) -> None:
    every = list(pairs.values())
    reference = every[0].reference
    if len(every) <= MOST_SENTENCES:
        print(*(shown(difference_verdict.sentence(pair)) for pair in every), sep="\n\n", end="\n\n")
    else:
        print(shown(difference_verdict.summary(every)), end="\n\n")
    herds = [reference, *(pair.herd for pair in every)]
    print_narrow_table(
        [by, "groups", "mean size", "corrected Gini"], list(map(_row_of_herd, herds))
    )
    print()
    headers = [by, f"against {reference.label:.20}", "difference", "95% interval", "p"]
    print_narrow_table([*headers, "chance's difference"], list(map(_row_of_pair, every)))
    print()
    if any(pair.sizes_could_explain for pair in every):
        print("* Chance's difference lies in the interval, so the mean sizes could explain this.")
    if min(herd.groups for herd in herds) < FEWEST_GROUPS_TO_TRUST:
        print(f"Fewer than {FEWEST_GROUPS_TO_TRUST} groups are too few for a reliable comparison.")
    print("A corrected Gini is the plain one, below, times n / (n - 1) for n groups.")
    print(shown(f"A difference is a subset's corrected Gini minus that of {reference.label}."))
    print("Chance's difference is what mean sizes alone would make, if females joined at random.")
    if len(every) > 1:
        print("Nothing is corrected for the number of subsets.")
    print("\nEach subset by itself, against chance:\n")
