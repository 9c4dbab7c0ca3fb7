"""What `harems gini` and `harems compare` share: reading the census, and saying what was read."""

import argparse
import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from harems.cli.common import save_plot, shown
from harems.field.census import READING_OPTIONS, Census, read_censuses
from harems.field.counting import Counting, checked_share
from harems.field.reading.numbers import parse_number


def share_option(name: str, text: str) -> float:
    """The value of --young or --seen, which may have a decimal comma."""
    number = parse_number(text.strip())
    return checked_share(name, text if number is None else number, prefix="--")


def read(arguments: argparse.Namespace) -> dict[str, Census]:
    options = {key: getattr(arguments, key) for key in READING_OPTIONS}
    return read_censuses(arguments.file, **options)


def subset_keys(label: str, census: Census) -> dict[str, Any]:
    """The keys that tell a JSON object's subset."""
    if not census.subset:
        return {}
    return {"by": ", ".join(census.subset), "value": label, "subset": census.subset}


def reading_keys(census: Census) -> dict[str, Any]:
    """The keys that tell what a JSON object was read from."""
    return {
        "group_is": census.group_is,
        "rows_used": census.rows_used,
        "largest_group": census.largest_group,
        "largest_size": max(census.sizes, default=None),
    }


def assumptions(young: float | None, seen: float | None = None) -> str:
    sizes = f"females and {young:g} young per female" if young else "adult females only"
    if seen is None:
        return f"the sizes count {sizes}"
    harems = "every harem was" if seen == 1 else f"a random {100 * seen:g}% of the harems were"
    return f"the sizes count {sizes}, and {harems} seen"


def rows_and_largest(censuses: dict[str, Census]) -> str:
    label, census = max(censuses.items(), key=lambda item: max(item[1].sizes, default=0))
    rows = sum(each.rows_used for each in censuses.values())
    largest = f"{census.largest_group} in {label}" if label else census.largest_group
    return shown(f"Rows used: {rows:,}. Largest group: {largest}, of size {max(census.sizes):,}.")


def print_what_was_read(censuses: dict[str, Census], assumes: str) -> None:
    print(shown(f"A group is {next(iter(censuses.values())).group_is}."))
    print(rows_and_largest(censuses))
    skipped = sum((census.skipped for census in censuses.values()), Counter[str]())
    if skipped:
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in skipped.items())
        print(f"Skipped, as no group: {reasons}.")
    print(f"This assumes that {assumes}.")


def plot_title(arguments: argparse.Namespace, counting: Counting) -> str:
    """The file, and every option that changes what is counted."""
    name = "Standard input" if arguments.file == "-" else Path(arguments.file).name
    if arguments.column:
        size = " + ".join(arguments.column)
    else:
        size = f"animals per {', '.join(arguments.group or ['column'])}"
    if arguments.subtract_male:
        size += " less the male"
    parts = [f"{name}: {size}", *(arguments.where or [])]
    if arguments.unique:
        parts.append(f"each {' and '.join(arguments.unique)} once")
    if arguments.exclude:
        parts.append(f"without {' and '.join(arguments.exclude)}")
    if counting.young:
        parts.append(f"{counting.young:g} young per female")
    if counting.seen < 1:
        parts.append(f"{100 * counting.seen:g}% of harems seen")
    return shown(", ".join(parts))


def write_plot(path: Path, draw: Callable[[], Any]) -> None:
    sys.stdout.flush()  # The answer should not wait for the drawing.
    save_plot(path, draw)
    print(f"Drew {path}.", file=sys.stderr)
