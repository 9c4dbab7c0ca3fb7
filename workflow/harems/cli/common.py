"""Options and output that commands share. Slow libraries are imported only where needed."""

import argparse
import json
import math
import textwrap
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from tabulate import tabulate

from harems.errors import InputError

AddParser = Callable[..., argparse.ArgumentParser]
PLOT_SUFFIXES = (".png", ".pdf", ".svg", ".eps", ".tif", ".tiff")
TABLE_WIDTH = 100
NARROWEST_LABEL = 10


def at_least(least: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not text.isascii() or not text.isdigit() or int(text) < least:
            raise argparse.ArgumentTypeError(
                f"must be a whole number of at least {least}, not {text!r}"
            )
        return int(text)

    return whole_number


def plot_path(text: str, suffixes: Sequence[str] = PLOT_SUFFIXES) -> Path:
    """Checked before any simulation, so that no work is lost to a bad name."""
    path = Path(text).expanduser()
    if path.suffix.lower() not in suffixes:
        raise argparse.ArgumentTypeError(f"{text!r} must end in one of {', '.join(suffixes)}")
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {str(path.parent)!r}")
    return path


def gif_path(text: str) -> Path:
    return plot_path(text, [".gif"])


def save_plot(path: Path, draw: Callable[[], Any]) -> None:
    from harems.figures.style import house_style, save

    try:
        with house_style():
            save(draw(), [path])
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def print_json(records: Any) -> None:
    """Strict JSON, with null for what is undefined or infinite."""

    def defined(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: defined(item) for key, item in value.items()}
        if isinstance(value, list):
            return [defined(item) for item in value]
        return None if isinstance(value, float) and not math.isfinite(value) else value

    print(json.dumps(defined(records), indent=2, allow_nan=False))


def shown(value: object) -> str:
    """A value as text for a terminal, without line breaks or control characters."""
    if isinstance(value, float):
        return "NA" if math.isnan(value) else f"{value:z.4f}"
    return "".join(character if character.isprintable() else " " for character in str(value))


def print_table(headers: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    print(
        tabulate(
            [list(map(shown, row)) for row in rows],
            list(map(shown, headers)),
            disable_numparse=True,
        )
    )


def print_narrow_table(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Print a table in TABLE_WIDTH columns, by wrapping the labels in its first column."""
    lines = [list(map(shown, line)) for line in [headers, *rows]]
    rest = tabulate([line[1:] for line in lines[1:]], lines[0][1:], disable_numparse=True)
    # tabulate puts two spaces between columns, and two more after a heading.
    room = max(NARROWEST_LABEL, TABLE_WIDTH - max(map(len, rest.splitlines())) - 2)
    lines[0][0] = textwrap.fill(lines[0][0], room - 2)
    for line in lines[1:]:
        line[0] = textwrap.fill(line[0], room)
    print(tabulate(lines[1:], lines[0], disable_numparse=True))
