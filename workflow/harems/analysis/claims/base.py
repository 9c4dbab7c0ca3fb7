"""What a claim is, and the ways in which evidence becomes a verdict."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from harems.analysis.common import correlation, map_of

REPRODUCED, PARTLY, NOT_REPRODUCED, NOT_ASSESSED = (
    "reproduced",
    "partly",
    "not reproduced",
    "not assessed",
)
Finding = tuple[str, str]  # verdict, evidence
# An experiment on a scenario, such as ("vary_H", "poor_homogeneous"), or a key of the settings.
Need = tuple[str, str] | str


@dataclass(frozen=True)
class Results:
    """The tables that claims are judged on."""

    cells: pd.DataFrame
    table1: pd.DataFrame
    riggi: pd.DataFrame
    correlations: pd.DataFrame
    mean_field: pd.DataFrame
    appendix_a: pd.DataFrame

    def map(self, scenario: str) -> pd.DataFrame:
        return map_of(self.cells, scenario)

    def variants(self, experiment: str) -> list[pd.DataFrame]:
        names = self.cells.loc[self.cells["experiment"] == experiment, "scenario"].unique()
        return [self.map(name) for name in names]

    def rho(self, scenario: str, pair: str = "size_payoff") -> pd.DataFrame:
        """The cells of a correlation map in which ρ is defined."""
        return map_of(self.correlations[self.correlations["pair"] == pair], scenario).dropna(
            subset="rho"
        )


Judge = Callable[[Results], Finding]


@dataclass(frozen=True)
class Claim:
    id: str
    statement: str
    criterion: str
    needs: tuple[Need, ...]
    judge: Judge


def claim(statement: str, criterion: str, needs: Iterable[Need]) -> Callable[[Judge], Claim]:
    """Turn a function into a claim with the function's name as its id."""
    return lambda judge: Claim(judge.__name__, statement, criterion, tuple(needs), judge)


def main(*scenarios: str) -> list[Need]:
    return [("main", scenario) for scenario in scenarios]


def graded(fully: object, in_part: object) -> str:
    """A strict test, and a looser one to fall back on."""
    return REPRODUCED if fully else PARTLY if in_part else NOT_REPRODUCED


def by_parts(*parts: object) -> str:
    """Reproduced if all parts hold, partly if some do."""
    return graded(all(parts), any(parts))


def label(scenario: str) -> str:
    return scenario.replace("_", " ")


def at(cell: pd.Series) -> str:
    return f"M = {cell['males']:g}, F = {cell['females']:g}"


def share(value: float) -> str:
    """A percentage that never rounds a few to none, or most to all."""
    if 0 < value < 0.01 or 0.99 < value < 1:
        return f"{value:.{int(np.ceil(-np.log10(min(value, 1 - value)))) - 2}%}"
    return f"{value:.0%}"


def almost_identical(pairs: list[tuple[str, pd.DataFrame, pd.DataFrame]]) -> Finding:
    """Judge (name, map, baseline) pairs on Fig. 4's two measures."""
    gaps, similarities, notes = [], [], []
    for name, cells, baseline in pairs:
        measures = ("harem_fraction", "global_gini")
        gaps += [(cells[measure] - baseline[measure]).abs().max() for measure in measures]
        similarities += [correlation(cells[measure], baseline[measure]) for measure in measures]
        notes.append(
            f"{name}: harem fraction differs by up to {gaps[-2]:.2f} and Global Gini by up to "
            f"{gaps[-1]:.2f}"
        )
    verdict = graded(np.max(gaps) <= 0.05, np.min(similarities) >= 0.9)
    return verdict, f"{'; '.join(notes)}. The lowest correlation is {np.min(similarities):.3f}."


ALMOST_IDENTICAL = (
    "No cell of the harem fraction or Global Gini maps differs by more than 0.05. "
    "Partly: each pair of maps still correlates at 0.9 or more."
)
