"""The plot job: read tables, call one drawer, save its figure."""

import gc
from collections.abc import Callable, Mapping, Sequence

from matplotlib.figure import Figure

from harems.figures.style import house_style, save
from harems.storage.tables import read_table


def plot(
    inputs: Mapping[str, str],
    outputs: Sequence[str],
    draw: Callable[..., Figure],
    subject: str | None,
) -> None:
    tables = {name: read_table(path) for name, path in inputs.items()}
    with house_style():
        save(draw(**tables, **({"subject": subject} if subject else {})), outputs)
    gc.collect()  # A figure's pixels hang on reference cycles, and workers draw many.
