"""The tables that claims are judged on."""

import re
from collections.abc import Collection, Mapping, Sized
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TypeVar

import pandas as pd

from harems.analysis.common import map_of
from harems.analysis.significance import PAIRS
from harems.errors import InputError, suggest

# These may be missing in a few cells: a population may have no bachelor, or harems all alike.
UNDEFINED_IN_SOME_CELLS = re.compile(r"rho.*|\w+_significant|positive_bachelor_fraction")


Rows = TypeVar("Rows", bound=Sized)


class MissingCells(LookupError):
    """This study lacks what a claim asks for. Any other error in a claim is a mistake."""


def some(rows: Rows, what: str) -> Rows:
    """The rows that a claim has selected, if this study has any."""
    if not len(rows):
        raise MissingCells(what)
    return rows


def without_incomplete_columns(table: pd.DataFrame) -> pd.DataFrame:
    """Drop the columns that lack values, so that a claim which reads one is not assessed."""
    missing = table.isna()
    lacks_all, lacks_some = missing.all(), missing.any()
    incomplete = [
        column
        for column in table.columns
        if lacks_all[column]
        or (lacks_some[column] and not UNDEFINED_IN_SOME_CELLS.fullmatch(column))
    ]
    return table.drop(columns=incomplete)


@dataclass(frozen=True, eq=False)
class Results:
    """Each attribute is the table of that name. `further` has any others that claims ask for.

    `names` are the scenarios and experiments of this study or the paper's. Any other is a typo.
    """

    cells: pd.DataFrame
    table1: pd.DataFrame
    riggi: pd.DataFrame
    correlations: pd.DataFrame
    mean_field: pd.DataFrame
    appendix_a: pd.DataFrame
    field_and_chance: pd.DataFrame = field(default_factory=pd.DataFrame)
    single_choices: pd.DataFrame = field(default_factory=pd.DataFrame)
    interactions: pd.DataFrame = field(default_factory=pd.DataFrame)
    riggi_all: pd.DataFrame = field(default_factory=pd.DataFrame)
    further: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    names: Collection[str] = ()
    keeps_incomplete_columns: bool = False

    @classmethod
    def from_tables(cls, tables: Mapping[str, pd.DataFrame]) -> "Results":
        usual = {name: table for name, table in tables.items() if name in USUAL_TABLES}
        further = {name: table for name, table in tables.items() if name not in USUAL_TABLES}
        return cls(**usual, further=further)

    def tables(self) -> dict[str, pd.DataFrame]:
        return {name: getattr(self, name) for name in USUAL_TABLES} | dict(self.further)

    def complete(self, table: pd.DataFrame) -> pd.DataFrame:
        return table if self.keeps_incomplete_columns else without_incomplete_columns(table)

    @cached_property
    def _maps(self) -> dict[str, pd.DataFrame]:
        return {}

    def _runs_of(self, name: str, rows: Rows) -> Rows:
        if not len(rows) and self.names and name not in self.names:
            raise InputError(
                f"there are no runs of {name!r}; {suggest(name, self.names):.100} If they are "
                "another config's, list them in needs"
            )
        return some(rows, f"runs of {name.replace('_', ' ')}")

    def map(self, scenario: str) -> pd.DataFrame:
        """A scenario's cells, indexed by their numbers of males and females."""
        if scenario not in self._maps:
            cells = self._runs_of(scenario, map_of(self.cells, scenario))
            self._maps[scenario] = self.complete(cells)
        return self._maps[scenario]

    def variants(self, experiment: str) -> list[pd.DataFrame]:
        """The map of each scenario of an experiment."""
        names = self.cells.loc[self.cells["experiment"] == experiment, "scenario"].unique()
        return [self.map(name) for name in self._runs_of(experiment, names)]

    def rho(self, scenario: str, pair: str = "size_payoff") -> pd.DataFrame:
        """The cells of a correlation map in which ρ is defined."""
        if pair not in PAIRS:
            raise InputError(f"the pair {pair!r} is unknown; {suggest(pair, PAIRS)}")
        cells = map_of(self.correlations[self.correlations["pair"] == pair], scenario)
        return self.complete(self._runs_of(scenario, cells)).dropna(subset="rho")


USUAL_TABLES = [each.name for each in fields(Results) if each.type is pd.DataFrame]
