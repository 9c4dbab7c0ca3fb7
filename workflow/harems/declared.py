"""@table and @figure, which declare an output beside its code: its inputs and its caption.

The workflow finds them in any module of analysis/ and figures/. A function gets each of its
`inputs` as the argument of that table's name.
"""

import pkgutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from harems import analysis, figures
from harems.study.design import Study, chosen
from harems.study.experiments import Variants

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Collected:
    """A table of the aggregate stage."""

    __name__: str


RUNS, CELLS, SERIES, ECDFS = map(Collected, ("runs", "cells", "series", "ecdfs"))
Inputs = Sequence[Collected | Callable[..., Any]]


@dataclass(frozen=True)
class Table:
    function: Callable[..., Any]
    caption: str
    inputs: Inputs
    given: Callable[[Study], Any] | None
    files: Callable[[Study], Sequence[Path]] | None
    typeset: Callable[..., Any] | None
    suffix: str


@dataclass(frozen=True)
class Figure:
    function: Callable[..., Any]
    name: str
    caption: str
    inputs: Inputs
    scenarios: tuple[str, ...]
    runs: Variants | None
    subjects: Callable[[Study], Iterable[str]] | None


@dataclass(frozen=True)
class Drawing:
    """A figure of one study."""

    name: str
    figure: Figure
    subject: str | None = None


_TABLES: dict[str, Table] = {}
_FIGURES: dict[str, Figure] = {}


def whole(study: Study) -> Study:
    return study


def table(
    caption: str,
    inputs: Inputs = (),
    given: Callable[[Study], Any] | None = None,
    files: Callable[[Study], Sequence[Path]] | None = None,
    typeset: Callable[..., Any] | None = None,
    suffix: str = "csv",
) -> Callable[[Function], Function]:
    """Declare a table, named as its function is. Every study writes it, if need be empty.

    Args:
        caption: For the HTML report.
        inputs: CELLS and the like, or the functions of other tables.
        given: Picks what the function needs of the study, which it gets as its one other
            argument. `whole` gives all, at the price of a rerun after any change.
        files: Names the user's files that it reads.
        typeset: Rounds and labels it, to be written as Markdown and LaTeX too.
        suffix: "parquet" for a large one.
    """

    def declare(function: Function) -> Function:
        _add(
            _TABLES,
            function.__name__,
            Table(function, caption, inputs, given, files, typeset, suffix),
        )
        return function

    return declare


def figure(
    name: str,
    caption: str,
    inputs: Inputs,
    scenarios: tuple[str, ...] = (),
    runs: Variants | None = None,
    subjects: Callable[[Study], Iterable[str]] | None = None,
) -> Callable[[Function], Function]:
    """Declare a figure.

    Args:
        name: Of its files. The config's `figures` picks among those that start with "fig".
        caption: For both reports.
        inputs: As for a table.
        scenarios: The config's scenarios that it cannot do without.
        runs: The experiment that it shows. If that is a check, the figure comes with it.
        subjects: To draw it for each of these, which it gets as `subject`.
    """

    def declare(function: Function) -> Function:
        _add(_FIGURES, name, Figure(function, name, caption, inputs, scenarios, runs, subjects))
        return function

    return declare


def _add(known: dict[str, Any], name: str, entry: Any) -> None:
    if known.get(name, entry).function.__module__ != entry.function.__module__:
        raise ValueError(f"{name} is declared in {known[name].function.__module__} already")
    known[name] = entry


@cache
def _import_all(package: Any) -> None:
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        import_module(module.name)


def tables() -> dict[str, Table]:
    _import_all(analysis)
    return dict(sorted(_TABLES.items()))


def all_figures() -> dict[str, Figure]:
    _import_all(figures)
    return dict(sorted(_FIGURES.items()))


def drawings(study: Study) -> list[Drawing]:
    """The figures that a study draws."""
    papers = {name: own.scenarios for name, own in all_figures().items() if name.startswith("fig")}
    picked, found = chosen("figures", study.settings, papers, study.unswept), []
    for name, own in all_figures().items():
        has_runs = own.runs is None or own.runs in study.experiments
        if own.subjects:
            found += [Drawing(f"{name}_{subject}", own, subject) for subject in own.subjects(study)]
        elif name in picked if name in papers else has_runs and study.unswept >= set(own.scenarios):
            found.append(Drawing(name, own))
    return found
