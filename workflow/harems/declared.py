"""@table and @figure, which name an output and give its caption, beside its code.

The workflow finds them in any module of analysis/, figures/ and checks/. A function gets each table
as the argument of that table's name, and the whole study as `study`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from inspect import signature
from typing import Any, TypeVar

from harems.resources import import_folder
from harems.study.design import Study
from harems.study.experiments import Experiment
from harems.study.paper_figures import PAPER_FIGURES

Function = TypeVar("Function", bound=Callable[..., Any])
CELLS = "cells"  # A released name, for the `inputs` of a table or figure.


@dataclass(frozen=True)
class TableEntry:
    function: Callable[..., Any]
    caption: str
    inputs: list[str]
    typeset: Callable[..., Any] | None
    suffix: str


@dataclass(frozen=True)
class FigureEntry:
    function: Callable[..., Any]
    caption: str
    inputs: list[str]
    scenarios: tuple[str, ...]
    runs: Experiment | None
    subjects: Callable[[Study], Iterable[str]] | None


@dataclass(frozen=True)
class Drawing:
    """A figure of one study."""

    name: str
    entry: FigureEntry
    subject: str | None = None


TABLES: dict[str, TableEntry] = {}
FIGURES: dict[str, FigureEntry] = {}


def _register(registry: dict[str, Any], name: str, entry: TableEntry | FigureEntry) -> None:
    if name in registry and registry[name].function.__module__ != entry.function.__module__:
        raise ValueError(f"{name} is declared in {registry[name].function.__module__} already")
    registry[name] = entry


def _input_names(function: Callable[..., Any], inputs: Sequence[object]) -> list[str]:
    """Each of `inputs` is a table's name or its function. Without any, the arguments name them."""
    if inputs:
        return [getattr(source, "__name__", str(source)) for source in inputs]
    return [name for name in signature(function).parameters if name not in ("study", "subject")]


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

    def declare(function: Function) -> Function:
        entry = TableEntry(function, caption, _input_names(function, inputs), typeset, suffix)
        _register(TABLES, function.__name__, entry)
        return function

    return declare


def figure(
    name: str,
    caption: str,
    inputs: Sequence[object] = (),
    scenarios: tuple[str, ...] = (),
    runs: Experiment | None = None,
    subjects: Callable[[Study], Iterable[str]] | None = None,
) -> Callable[[Function], Function]:
    """Declare a figure.

    Args:
        name: The name of its files, without .png or .pdf.
        caption: For the reports.
        inputs: As for a table.
        scenarios: The config's scenarios that it cannot do without.
        runs: The check whose runs it shows. It is drawn only in a study that has that check.
        subjects: Gives several names. The figure is drawn for each, and gets it as `subject`.
    """

    def declare(function: Function) -> Function:
        names = _input_names(function, inputs)
        _register(FIGURES, name, FigureEntry(function, caption, names, scenarios, runs, subjects))
        return function

    return declare


def call(function: Callable[..., Any], tables: Mapping[str, Any], **offered: Any) -> Any:
    """Call a table's or figure's function with its tables, and what else of `offered` it names."""
    wanted = signature(function).parameters
    return function(**tables, **{name: offered[name] for name in offered if name in wanted})


def all_tables() -> dict[str, TableEntry]:
    """By name, in alphabetical order."""
    import_folder("analysis")
    import_folder("checks")
    return dict(sorted(TABLES.items()))


def drawings(study: Study) -> list[Drawing]:
    """The figures that a study draws, in alphabetical order."""
    import_folder("figures")
    import_folder("checks")
    found = []
    for name, entry in sorted(FIGURES.items()):
        if entry.subjects:
            found += [Drawing(f"{name}_{each}", entry, each) for each in entry.subjects(study)]
        elif _is_drawn(name, entry, study):
            found.append(Drawing(name, entry))
    return found


def _is_drawn(name: str, entry: FigureEntry, study: Study) -> bool:
    if name in PAPER_FIGURES:
        return name in study.paper_figures
    has_its_runs = entry.runs is None or entry.runs in study.experiments
    return has_its_runs and study.unswept.issuperset(entry.scenarios)
