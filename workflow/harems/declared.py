"""@table and @figure, which name an output and give its caption, beside its code.

The workflow finds them in any module of analysis/, figures/ and checks/. A function gets each table
as the argument of that table's name, and the whole study as `study`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from inspect import signature
from typing import Any, TypeVar

from harems.errors import InputError, suggest, warn
from harems.resources import import_folder
from harems.study.check_files import load_checks, place_of, refuse_braces, running_checks
from harems.study.design import Study
from harems.study.experiments import EXPERIMENTS, Experiment
from harems.study.paper_figures import PAPER_FIGURES

Function = TypeVar("Function", bound=Callable[..., Any])
CELLS = "cells"  # A released name, for the `inputs` of a table or figure.
# The tables that each measure job writes, and those that are collected from all such jobs.
MEASURED = ("runs", "series", "ecdfs", "example_states", "sobol_runs")
COLLECTED = (*MEASURED, CELLS)
Inputs = Sequence[object] | Callable[[], Sequence[object]]


@dataclass(frozen=True)
class TableEntry:
    function: Callable[..., Any]
    caption: str
    sources: Inputs
    typeset: Callable[..., Any] | None
    suffix: str

    @property
    def inputs(self) -> list[str]:
        sources = self.sources() if callable(self.sources) else self.sources
        return _input_names(self.function, sources)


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
    if name in registry:
        first = registry[name].function
        module = first.__module__
        if module != entry.function.__module__:
            raise InputError(f"{name} is declared already, at {place_of(first)}")
        warn(f"{name} is declared twice in {module}, and only the last counts")
    registry[name] = entry


def _input_names(function: Callable[..., Any], inputs: Sequence[object]) -> list[str]:
    """Each of `inputs` is a table's name or its function. Without any, the arguments name them."""
    if inputs:
        return [getattr(source, "__name__", str(source)) for source in inputs]
    return [name for name in signature(function).parameters if name not in ("study", "subject")]


def table(
    caption: str,
    inputs: Inputs = (),
    *,
    typeset: Callable[..., Any] | None = None,
    suffix: str = "csv",
) -> Callable[[Function], Function]:
    """Declare a table, named as its function is. Every study writes it, if need be empty.

    Args:
        caption: For the HTML report.
        inputs: The tables' names, if its arguments do not name them, or a function that gives
            those once every check is loaded.
        typeset: Rounds and labels it, to be written as Markdown and LaTeX too.
        suffix: "parquet" for a large one.
    """

    if not isinstance(caption, str):
        raise InputError('a table needs a caption, as in @declared.table("What it shows.")')
    if suffix not in ("csv", "parquet"):
        raise InputError(f"suffix must be 'csv' or 'parquet', not {suffix!r}")

    def declare(function: Function) -> Function:
        if function.__name__ in COLLECTED:
            raise InputError(f"there is a table {function.__name__} already")
        _register(TABLES, function.__name__, TableEntry(function, caption, inputs, typeset, suffix))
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

    if runs is not None and runs not in EXPERIMENTS:
        raise InputError(f"runs must be a function under @experiment, not {runs!r}")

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
    load_checks()
    return dict(sorted(TABLES.items()))


def refuse_unknown_tables(reader: Callable[..., Any], names: Iterable[str]) -> None:
    """`names` are the tables that the arguments of `reader` ask for."""
    known = [*COLLECTED, *all_tables()]
    for name in names:
        if name not in known:
            raise InputError(
                f"{place_of(reader)}: its argument {name!r} names no table; "
                f"{suggest(name, known):.300}"
            )


def drawings(study: Study) -> list[Drawing]:
    """The figures that a study draws, in alphabetical order."""
    import_folder("figures")
    load_checks()
    found = []
    for name, entry in sorted(FIGURES.items()):
        if entry.subjects:
            with running_checks(entry.subjects):
                found += [Drawing(f"{name}_{each}", entry, each) for each in entry.subjects(study)]
        elif _is_drawn(name, entry, study):
            found.append(Drawing(name, entry))
    for drawing in found:
        refuse_braces("figure", drawing.name)
    return found


def _is_drawn(name: str, entry: FigureEntry, study: Study) -> bool:
    if name in PAPER_FIGURES:
        return name in study.paper_figures
    has_its_runs = entry.runs is None or entry.runs in study.experiments
    return has_its_runs and study.unswept.issuperset(entry.scenarios)
