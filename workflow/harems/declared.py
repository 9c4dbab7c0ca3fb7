"""@table and @figure, which name an output and give its caption, beside its code.

The workflow finds them in any module of analysis/ and figures/. A function gets each table as the
argument of that table's name, and the whole study as `study`.
"""

import pkgutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from inspect import signature
from types import ModuleType
from typing import Any, TypeVar

from harems.model.parameters import SYMBOLS
from harems.study.catalog import RICH, panels_among
from harems.study.design import Study
from harems.study.experiments import PAPER_FIGURES, Variants

Function = TypeVar("Function", bound=Callable[..., Any])
RUNS, CELLS, SERIES, ECDFS = "runs", "cells", "series", "ecdfs"


@dataclass(frozen=True)
class TableEntry:
    function: Callable[..., Any]
    caption: str
    typeset: Callable[..., Any] | None
    suffix: str


@dataclass(frozen=True)
class FigureEntry:
    function: Callable[..., Any]
    caption: str
    scenarios: tuple[str, ...]
    runs: Variants | None
    subjects: Callable[[Study], Iterable[str]] | None


@dataclass(frozen=True)
class Drawing:
    """A figure of one study."""

    name: str
    function: Callable[..., Any]
    caption: str
    subject: str | None = None


TABLES: dict[str, TableEntry] = {}
FIGURES: dict[str, FigureEntry] = {}
_INPUTS: dict[Callable[..., Any], list[str]] = {}


def _add(known: dict[str, Any], name: str, entry: Any, inputs: Sequence[object]) -> Any:
    if known.get(name, entry).function.__module__ != entry.function.__module__:
        raise ValueError(f"{name} is declared in {known[name].function.__module__} already")
    known[name] = entry
    _INPUTS[entry.function] = [getattr(source, "__name__", str(source)) for source in inputs]
    return entry.function


def table(
    caption: str,
    inputs: Sequence[object] = (),
    *,
    typeset: Callable[..., Any] | None = None,
    suffix: str = "csv",
) -> Callable[[Function], Function]:
    """Declare a table, named as its function is. Every study writes it, if need be empty.

    Args:
        caption: For the HTML report.
        inputs: The tables' names, if its arguments do not name them.
        typeset: Rounds and labels it, to be written as Markdown and LaTeX too.
        suffix: "parquet" for a large one.
    """
    return lambda f: _add(TABLES, f.__name__, TableEntry(f, caption, typeset, suffix), inputs)


def figure(
    name: str,
    caption: str,
    inputs: Sequence[object] = (),
    scenarios: tuple[str, ...] = (),
    runs: Variants | None = None,
    subjects: Callable[[Study], Iterable[str]] | None = None,
) -> Callable[[Function], Function]:
    """Declare a figure.

    Args:
        name: Of its files.
        caption: For the reports.
        inputs: As for a table.
        scenarios: The config's scenarios that it cannot do without.
        runs: The check that it shows, and comes with.
        subjects: To draw it for each of these, which it gets as `subject`.
    """
    return lambda f: _add(FIGURES, name, FigureEntry(f, caption, scenarios, runs, subjects), inputs)


def tables_of(function: Callable[..., Any]) -> list[str]:
    named = [name for name in signature(function).parameters if name not in ("study", "subject")]
    return _INPUTS.get(function) or named


@cache
def import_all(*packages: ModuleType) -> None:
    for package in packages:
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)


def _costs(name: str, study: Study) -> str:
    """The end of the caption of one of the paper's figures."""
    if name not in PAPER_FIGURES:
        return ""
    if name == "fig09_thresholds":
        return " R = {R:g} and H = {H:g}.".format(**study.settings["mean_field"])
    names = panels_among(PAPER_FIGURES[name].scenarios, study.unswept)
    names += (RICH,) * (name == "fig06_pressure")
    used = [vars(s.recipe.parameters) for s in study.scenarios if s.name in names]
    stated = (
        f"{SYMBOLS[key]} = "
        + " or ".join(dict.fromkeys(f"{p[key]:g}" for p in used or [study.settings["parameters"]]))
        for key in ("H", "beta", "c")
    )
    return f" {', '.join(stated)}."


def drawings(study: Study) -> list[Drawing]:
    """Of the figures imported so far, those that a study draws."""
    found = []
    for name, entry in sorted(FIGURES.items()):
        has_runs = entry.runs is None or entry.runs in study.experiments
        is_possible = has_runs and study.unswept >= set(entry.scenarios)
        if entry.subjects:
            subjects = entry.subjects(study)
            found += [Drawing(f"{name}_{x}", entry.function, entry.caption, x) for x in subjects]
        elif name in study.paper_figures if name in PAPER_FIGURES else is_possible:
            found.append(Drawing(name, entry.function, entry.caption + _costs(name, study)))
    return found
