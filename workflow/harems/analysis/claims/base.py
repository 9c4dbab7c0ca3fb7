"""What a claim is, and the ways in which evidence becomes a verdict."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from inspect import signature
from string import Formatter
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from harems.analysis.claims.missing import MissingValue, known
from harems.analysis.claims.results import MissingCells, some
from harems.analysis.claims.results import Results as Results
from harems.analysis.common import standard_error, undefined
from harems.errors import InputError, suggest, warn
from harems.study.catalog import WORDS
from harems.study.check_files import place_of

# The verdicts.
REPRODUCED = "reproduced"
PARTLY = "partly"
NOT_REPRODUCED = "not reproduced"
NOT_ASSESSED = "not assessed"
VERDICTS = (REPRODUCED, PARTLY, NOT_REPRODUCED, NOT_ASSESSED)
MISSING_VALUE = "A value that the claim needs is missing in this study."

# The kinds of claim.
ALGEBRA = "algebra"  # It follows from the formulas.
FIELD = "field"  # It rests on field records.
CALIBRATED = "calibrated"  # We used it to infer a setting that the paper leaves out.
INDEPENDENT = "independent"  # It is simulated, and played no part in our fitting.
POST_HOC = "post hoc"  # The same, but we wrote its criterion with the outcome known.
KINDS = (ALGEBRA, FIELD, CALIBRATED, INDEPENDENT, POST_HOC)

Limits = SimpleNamespace
Finding = tuple[str, str]  # The verdict, and the evidence in a sentence.
# An experiment on a scenario, such as ("vary_H", "poor_homogeneous"), or a key of the settings.
Need = tuple[str, str] | str


@dataclass(frozen=True)
class Claim:
    id: str
    statement: str
    criterion: str
    needs: tuple[Need, ...]
    function: Callable[..., Finding]
    kind: str = INDEPENDENT
    limits: dict[str, float] = field(default_factory=dict)
    outcome_known: bool = False

    @property
    def needed_runs(self) -> list[tuple[str, str]]:
        return [need for need in self.needs if isinstance(need, tuple)]

    @property
    def further_tables(self) -> list[str]:
        """The tables that the function names, after its arguments for the results and limits."""
        arguments = list(signature(self.function).parameters)
        return arguments[2:] if self.limits else arguments[1:]

    def _call(self, results: Results, other_limits: dict[str, float]) -> Finding:
        arguments: list[Any] = [results]
        if self.limits:
            arguments.append(Limits(**self.limits | other_limits))
        for name in self.further_tables:
            table = some(results.tables().get(name, ()), f"rows in the table {name}")
            arguments.append(results.complete(table))
        with np.errstate(invalid="raise"):  # As for 0/0, which would give NaN.
            found = self.function(*arguments)
        if not isinstance(found, tuple | list) or len(found) != 2:
            raise InputError("a claim must return a verdict and a sentence of evidence")
        if not isinstance(found[0], str) or found[0] not in VERDICTS:
            raise InputError(
                f"{found[0]!r:.60} is no verdict; return by_parts(…), or one of "
                f"{', '.join(map(repr, VERDICTS))}"
            )
        return found[0], str(found[1])

    def judge(self, results: Results, **other_limits: float) -> Finding:
        try:
            return self._call(results, other_limits)
        except MissingCells as what:
            return NOT_ASSESSED, f"There are no {what} to judge it on."
        except (MissingValue, FloatingPointError):
            return NOT_ASSESSED, MISSING_VALUE
        except (KeyError, NameError, AttributeError) as error:
            if self._is_misspelling(error, results, other_limits):
                raise
            return NOT_ASSESSED, MISSING_VALUE

    def _is_misspelling(self, error: Exception, results: Results, limits: dict[str, float]) -> bool:
        """Incomplete columns were dropped. With them back, only a misspelt name fails as before."""
        try:
            with warnings.catch_warnings(action="ignore"):
                self._call(replace(results, keeps_incomplete_columns=True), limits)
        except NameError:
            raise  # No column is missing now, so this is a mistake further on in the claim.
        except Exception as again:
            return repr(again) == repr(error)
        return False


CLAIMS: list[Claim] = []


def claim(
    statement: str,
    criterion: str,
    needs: Iterable[Need],
    kind: str | tuple[str, str] = INDEPENDENT,
    **limits: float,
) -> Callable[[Callable[..., Finding]], Claim]:
    """Turn a function into a claim with the function's name as its id.

    The function gets the Results, then the limits if there are any, and then each further table
    that its arguments name. Each of `limits` also fills its {field} in the criterion, so what is
    printed is what is applied.

    If the criterion was written with its outcome known, `kind` is POST_HOC. A claim of another
    kind says so with a pair, such as (CALIBRATED, POST_HOC), and keeps the first as its kind.
    """
    if hidden := limits.keys() - {name for _, name, _, _ in Formatter().parse(criterion)}:
        raise InputError(f"the criterion does not print {hidden}: {criterion}")
    needs = tuple(tuple(need) if isinstance(need, list) else need for need in needs)
    printed = criterion.format(**limits) if limits else criterion
    kinds = kind if isinstance(kind, tuple) else (kind,)

    def declare(function: Callable[..., Finding]) -> Claim:
        name = function.__name__
        for other in CLAIMS:
            if other.id == name:
                raise InputError(f"there is a claim {name} already, at {place_of(other.function)}")
        for each in kinds:
            if each not in KINDS:
                warn(f"{place_of(function)}: the kind {each!r} is unknown; {suggest(each, KINDS)}")
        outcome_known = POST_HOC in kinds
        CLAIMS.append(
            Claim(name, statement, printed, needs, function, kinds[0], limits, outcome_known)
        )
        return CLAIMS[-1]

    return declare


def main(*scenarios: str) -> list[Need]:
    """The needs of a claim that reads the config's own runs of these scenarios."""
    return [("main", scenario) for scenario in scenarios]


def _refuse_what_is_no_test(*parts: Any) -> None:
    """To Python, a list of failed tests is true. So are NaN and a method that is not called."""
    for part in parts:
        is_several = isinstance(part, list | tuple | Iterator | pd.Series)
        if is_several or callable(part):
            raise InputError(
                f"each part of a verdict must be one True or False, not a {type(part).__name__}; "
                "write by_parts(a, b) for several tests, and (…).all() for a column"
            )
        known(part)


def graded(fully: object, in_part: object) -> str:
    """The verdict from a strict test, and a looser one to fall back on."""
    _refuse_what_is_no_test(fully, in_part)
    if fully:
        return REPRODUCED
    return PARTLY if in_part else NOT_REPRODUCED


def by_parts(*parts: object) -> str:
    """Reproduced if all parts hold, partly if some do."""
    _refuse_what_is_no_test(*some(parts, "cases"))
    return graded(all(parts), any(parts))


def most(share: Any) -> Any:
    """Whether a share, or each of many, is more than half."""
    return known(share) > 1 / 2


def difference(first: Any, second: Any, measure: str) -> tuple[Any, Any]:
    """The difference of two cells or maps in a measure, and its standard error."""
    error = np.hypot(standard_error(first, measure), standard_error(second, measure))
    found = first[measure] - second[measure], error
    return found if np.ndim(error) else known(found)  # A map may have gaps, which its mean skips.


def label(scenario: str) -> str:
    """A scenario's name in words."""
    return WORDS.get(scenario, scenario.replace("_", " "))


def at(cell: pd.Series) -> str:
    """A cell's population in words."""
    return f"M = {cell['males']:g}, F = {cell['females']:g}"


def share(value: float) -> str:
    """A percentage that never rounds a few to none, or most to all."""
    if np.isnan(value):
        return f"{undefined():.0%}"
    if 0 < value < 0.01 or 0.99 < value < 1:
        decimals = int(np.ceil(-np.log10(min(value, 1 - value)))) - 2
        return f"{value:.{decimals}%}"
    return f"{value:.0%}"
