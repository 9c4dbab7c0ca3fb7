"""What a claim is, and the ways in which evidence becomes a verdict."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from string import Formatter
from types import SimpleNamespace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from harems.analysis.common import correlation, map_of, standard_error
from harems.study.catalog import WORDS

Limits = SimpleNamespace
REPRODUCED, PARTLY, NOT_REPRODUCED, NOT_ASSESSED = (
    "reproduced",
    "partly",
    "not reproduced",
    "not assessed",
)
# It follows from the formulas; rests on field records; was used to infer our settings; or none.
ALGEBRA, FIELD, CALIBRATED, INDEPENDENT = "algebra", "field", "calibrated", "independent"
Finding = tuple[str, str]  # verdict, evidence
# An experiment on a scenario, such as ("vary_H", "poor_homogeneous"), or a key of the settings.
Need = tuple[str, str] | str


# A population may have no bachelor, or harems that are all alike.
UNDEFINED_IN_SOME_CELLS = re.compile(r"rho.*|\w+_significant|positive_bachelor_fraction")


def complete(table: pd.DataFrame) -> pd.DataFrame:
    """Without its columns that lack values, so that a claim which reads one is not assessed."""
    missing = table.isna()
    may_lack = [bool(UNDEFINED_IN_SOME_CELLS.fullmatch(column)) for column in table.columns]
    return table.loc[:, ~(missing.all() | (missing.any() & ~np.array(may_lack, bool)))]


@dataclass(frozen=True, eq=False)
class Results:
    """The tables that claims are judged on."""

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

    @property
    def _maps(self) -> dict[str, pd.DataFrame]:
        return _MAPS.setdefault(self, {})

    def map(self, scenario: str) -> pd.DataFrame:
        if scenario not in self._maps:
            self._maps[scenario] = complete(map_of(self.cells, scenario))
        return self._maps[scenario]

    def variants(self, experiment: str) -> list[pd.DataFrame]:
        names = self.cells.loc[self.cells["experiment"] == experiment, "scenario"]
        return list(map(self.map, names.unique()))

    def rho(self, scenario: str, pair: str = "size_payoff") -> pd.DataFrame:
        """The cells of a correlation map in which ρ is defined."""
        cells = map_of(self.correlations[self.correlations["pair"] == pair], scenario)
        return complete(cells).dropna(subset="rho")

    def lacks(self, error: Exception) -> list[str]:
        """The columns with missing values that an error names."""
        columns = {name for x in vars(self).values() for name in x.columns[x.isna().any()]}
        return sorted(columns & set(re.findall(r"\w+", str(error))))


_MAPS: WeakKeyDictionary[Results, dict[str, pd.DataFrame]] = WeakKeyDictionary()
Test = Callable[..., Finding]


@dataclass(frozen=True)
class Claim:
    id: str
    statement: str
    criterion: str
    needs: tuple[Need, ...]
    function: Test
    kind: str = INDEPENDENT
    limits: dict[str, float] = field(default_factory=dict)

    @property
    def is_simulated(self) -> bool:
        return any(isinstance(need, tuple) for need in self.needs)

    def judge(self, results: Results, **moved: float) -> Finding:
        try:
            return self.function(results, *([Limits(**self.limits | moved)] if self.limits else []))
        except (LookupError, NameError, AttributeError) as error:
            if not results.lacks(error):
                raise
            return NOT_ASSESSED, "A value that the claim needs is missing in this study."


CLAIMS: list[Claim] = []


def claim(
    statement: str, criterion: str, needs: Iterable[Need], kind: str = INDEPENDENT, **limits: float
) -> Callable[[Test], Claim]:
    """Turn a function into a claim with the function's name as its id.

    Each of `limits` fills its {field} in the criterion, and the function gets them as its second
    argument, so what is printed is what is applied.
    """
    if hidden := limits.keys() - {name for _, name, _, _ in Formatter().parse(criterion)}:
        raise ValueError(f"the criterion does not print {hidden}: {criterion}")
    printed = criterion.format(**limits) if limits else criterion

    def declare(judge: Test) -> Claim:
        if judge.__name__ in (known.id for known in CLAIMS):
            raise ValueError(f"there is a claim {judge.__name__} already")
        CLAIMS.append(Claim(judge.__name__, statement, printed, tuple(needs), judge, kind, limits))
        return CLAIMS[-1]

    return declare


def main(*scenarios: str) -> list[Need]:
    return [("main", scenario) for scenario in scenarios]


def graded(fully: object, in_part: object) -> str:
    """A strict test, and a looser one to fall back on."""
    return REPRODUCED if fully else PARTLY if in_part else NOT_REPRODUCED


def by_parts(*parts: object) -> str:
    """Reproduced if all parts hold, partly if some do."""
    return graded(all(parts), any(parts))


def most(share: Any) -> Any:
    return share > 1 / 2


def difference(first: Any, second: Any, measure: str) -> tuple[Any, Any]:
    """Of two cells or maps, with its standard error."""
    error = np.hypot(standard_error(first, measure), standard_error(second, measure))
    return first[measure] - second[measure], error


def label(scenario: str) -> str:
    return WORDS.get(scenario, scenario.replace("_", " "))


def at(cell: pd.Series) -> str:
    return f"M = {cell['males']:g}, F = {cell['females']:g}"


def share(value: float) -> str:
    """A percentage that never rounds a few to none, or most to all."""
    if 0 < value < 0.01 or 0.99 < value < 1:
        return f"{value:.{int(np.ceil(-np.log10(min(value, 1 - value)))) - 2}%}"
    return f"{value:.0%}"


ALMOST_IDENTICAL = (
    "No cell of the harem fraction or Global Gini maps differs by more than {gap}. "
    "Partly: each pair of maps still correlates at {r} or more."
)
IDENTICAL_WITHIN: dict[str, Any] = {"gap": 0.05, "r": 0.9}


def almost_identical(
    pairs: list[tuple[str, pd.DataFrame, pd.DataFrame]],
    limit: Limits = Limits(**IDENTICAL_WITHIN),  # noqa: B008
) -> Finding:
    """Judge (name, map, baseline) pairs on Fig. 4's two measures."""
    largest, similarities, notes = [], [], []
    for name, cells, baseline in pairs:
        measures = ["harem_fraction", "global_gini"]
        gaps = (cells[measures] - baseline[measures]).abs().dropna()
        largest.append(gaps.max(axis=None))
        similarities += [correlation(cells[measure], baseline[measure]) for measure in measures]
        notes.append(
            f"{name}: harem fraction differs by up to {gaps['harem_fraction'].max():.2f} and "
            f"Global Gini by up to {gaps['global_gini'].max():.2f}, past the limit in "
            f"{(gaps > limit.gap).any(axis=1).sum()} of {len(gaps)} cells"
        )
    verdict = graded(np.max(largest) <= limit.gap, np.min(similarities) >= limit.r)
    return verdict, f"{'; '.join(notes)}. The lowest correlation is {np.min(similarities):.3f}."
