"""The plot job: read tables, call one drawer, save its figure."""

import gc
from collections.abc import Mapping, Sequence
from importlib import import_module

from harems.figures.style import house_style, save
from harems.storage.tables import read_table
from harems.study.catalog import FigureEntry


def plot(entry: FigureEntry, inputs: Mapping[str, str], paths: Sequence[str]) -> None:
    module, function = entry.drawer.split(".")
    draw = getattr(import_module(f"harems.figures.{module}"), function)
    tables = {name: read_table(path) for name, path in inputs.items()}
    with house_style():
        save(draw(**tables, **({"subject": entry.subject} if entry.subject else {})), paths)
    gc.collect()  # A figure's pixels hang on reference cycles, and workers draw many.
