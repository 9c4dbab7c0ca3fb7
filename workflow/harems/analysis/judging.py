"""Each claim's verdict: under our model, under its rivals, and under the paper's other readings."""

import re
from dataclasses import replace
from functools import cache
from itertools import product
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from harems import declared
from harems.analysis.claims.base import (
    CLAIMS,
    NOT_ASSESSED,
    NOT_REPRODUCED,
    PARTLY,
    REPRODUCED,
    Claim,
    Finding,
)
from harems.analysis.claims.readings import ADOPTED, Reading, other_readings_of
from harems.analysis.claims.results import USUAL_TABLES, Results
from harems.analysis.claims.support import (
    check_needs,
    differences,
    is_absent,
    known_scenarios,
    runs_among,
)
from harems.analysis.rival_results import results_of_rival, scenarios_under_rivals, with_indices_of
from harems.errors import warn
from harems.resources import import_folder
from harems.study import experiments
from harems.study.catalog import OURS
from harems.study.check_files import blaming_checks, is_of_a_check, load_checks, place_of
from harems.study.design import Study
from harems.study.rivals import RIVALS

# The files of claims/, in the paper's order. Claims in any other file follow them.
FILE_ORDER = [
    "dynamics",
    "inequality",
    "robustness",
    "strategies",
    "theory",
    "field",
    "discussion",
    "abstract",
]
WORST_TO_BEST = [NOT_REPRODUCED, PARTLY, REPRODUCED]
# A miss is narrow if moving the criterion's numbers by this share would pass it.
NARROW = 0.02


def all_claims() -> list[Claim]:
    def place(claim: Claim) -> tuple[int, str]:
        file = claim.function.__module__.rpartition(".")[2]
        return (FILE_ORDER.index(file) if file in FILE_ORDER else len(FILE_ORDER)), file

    import_folder("analysis.claims")
    load_checks()
    return sorted(CLAIMS, key=place)


def size_of_miss(claim: Claim, results: Results) -> str:
    """Whether a claim that is not reproduced misses by a "narrow" or a "wide" margin."""
    choices = [(limit * (1 - NARROW), limit * (1 + NARROW)) for limit in claim.limits.values()]
    for moved in product(*choices):
        other_limits: dict[str, Any] = dict(zip(claim.limits, moved, strict=True))
        with blaming_checks(claim.function):
            verdict, _ = claim.judge(results, **other_limits)
        if verdict == REPRODUCED:
            return "narrow"
    return "wide"


def is_worse(verdict: str, than: str) -> bool:
    if NOT_ASSESSED in (verdict, than):
        return False
    return WORST_TO_BEST.index(verdict) < WORST_TO_BEST.index(than)


def _picks_no_cell(error: Exception) -> bool:
    """A check may pick its cells with pandas alone, which tells of a missing one in these ways."""
    if isinstance(error, KeyError):  # Maps are indexed by numbers, and columns by words.
        return all(isinstance(key, Integral) for key in np.ravel(error.args))
    return isinstance(error, IndexError) or bool(re.search("empty seq|zero-size", str(error)))


class Judge:
    """Judges claims on one study. Where no rival is named, that is on all of our own runs."""

    def __init__(self, study: Study, results: Results) -> None:
        names = {name for x in known_scenarios(study) for name in (x.name, x.experiment)}
        self._study, self._results, self._names = study, results, sorted(names)
        self._runs_of_rivals = runs_among(scenarios_under_rivals(study))
        # Many claims share these, and each takes a while to work out.
        self.evidence = cache(self._evidence)
        self._results_of = cache(self._results_of_model)
        self._differences = cache(lambda need: differences(study, need))

    def _results_of_model(self, rival: str | None) -> Results:
        if rival is None:
            return with_indices_of(self._results, OURS)
        return results_of_rival(self._results, self._study, rival)

    def _evidence(self, reading: Reading, rival: str | None) -> Results:
        return replace(reading.view_of(self._results_of(rival), self._study), names=self._names)

    def assess(self, claim: Claim, reading: Reading, rival: str | None = None) -> Finding:
        """Only runs with the paper's settings give a verdict."""
        with blaming_checks(claim.function):
            return self._assess(claim, reading, rival)

    def _assess(self, claim: Claim, reading: Reading, rival: str | None) -> Finding:
        needs = reading.needs_of(claim)
        if any(is_absent(self._study, need) for need in needs):
            return NOT_ASSESSED, "This study leaves out runs that the claim needs."
        if rival and not self._runs_of_rivals.issuperset(claim.needed_runs):
            return NOT_ASSESSED, "The rivals do not make the runs that the claim needs."
        changed = sorted({setting for need in needs for setting in self._differences(need)})
        is_checks = is_of_a_check(claim.function)
        try:
            verdict, evidence = claim.judge(self.evidence(reading, rival))
        except (LookupError, ValueError) as error:
            if not (is_checks and (changed or rival) and _picks_no_cell(error)):
                raise
            verdict, evidence = NOT_ASSESSED, "These runs lack a cell (a population) that it needs."
        if is_checks and rival is None and verdict == NOT_ASSESSED:
            warn(f"{place_of(claim.function)}: not assessed. {evidence}")
        if changed:
            differs = f"This study differs from the paper's in {', '.join(changed)}."
            return NOT_ASSESSED, f"{differs} In it: {evidence}"
        return verdict, evidence

    def under_rivals(
        self, claim: Claim, reading: Reading, our_verdict: str
    ) -> list[dict[str, str]]:
        """A row for each rival. Its `control` is our own model's verdict on the rivals' fewer runs.

        A rival is not failed where those fewer runs would cost our own model its verdict too, or
        where it misses only narrowly.
        """
        has_rivals = experiments.rivals in self._study.experiments and reading.has_rivals
        if not has_rivals or not claim.needed_runs:
            return []
        control, _ = self.assess(claim, reading, OURS)
        control_falls_short = control == NOT_ASSESSED or is_worse(control, than=our_verdict)
        rows = []
        for rival in RIVALS:
            verdict, evidence = self.assess(claim, reading, rival)
            if is_worse(verdict, than=our_verdict) and (
                control_falls_short
                or size_of_miss(claim, self.evidence(reading, rival)) == "narrow"
            ):
                verdict = NOT_ASSESSED
                evidence = f"The rivals have too few runs to tell. {evidence}"
            found = {"evidence": evidence, "verdict": verdict, "control": control}
            rows.append({"rival": rival, "id": claim.id} | found)
        return rows


def evidence_tables() -> list[str]:
    """The tables that any claim reads. A check may import this file, so no constant holds them."""
    further = set()
    for claim in all_claims():
        if claim.further_tables:
            declared.refuse_unknown_tables(claim.function, claim.further_tables)
            further.update(claim.further_tables)
    return sorted({*USUAL_TABLES, *further})


@declared.table("Each claim with its kind, criterion, evidence and verdict.", evidence_tables)
def claims(study: Study, **tables: pd.DataFrame) -> pd.DataFrame:
    judge = Judge(study, Results.from_tables(tables))
    rows = []
    for claim in all_claims():
        with blaming_checks(claim.function):
            check_needs(study, claim)
        verdict, evidence = judge.assess(claim, ADOPTED)
        miss = ""
        if verdict in (PARTLY, NOT_REPRODUCED):
            miss = size_of_miss(claim, judge.evidence(ADOPTED, None))
        words = (claim.statement, claim.criterion, evidence)
        rows.append((claim.id, *words, verdict, claim.kind, miss, claim.outcome_known))
    columns = ["id", "claim", "criterion", "evidence", "verdict", "kind", "miss", "outcome_known"]
    return pd.DataFrame(rows, columns=columns)


@declared.table(
    "Each simulated claim, judged again under three rival models.",
    lambda: [*evidence_tables(), "claims"],
)
def rivals(study: Study, claims: pd.DataFrame, **tables: pd.DataFrame) -> pd.DataFrame:
    judge = Judge(study, Results.from_tables(tables))
    our_verdicts = claims.set_index("id")["verdict"]
    rows = []
    for claim in all_claims():
        rows += judge.under_rivals(claim, ADOPTED, our_verdicts[claim.id])
    rows.sort(key=lambda row: list(RIVALS).index(row["rival"]))
    return pd.DataFrame(rows, columns=["rival", "id", "evidence", "verdict", "control"])


@declared.table(
    "The verdicts under the readings of the paper that we did not adopt.", evidence_tables
)
def other_readings(study: Study, **tables: pd.DataFrame) -> pd.DataFrame:
    judge = Judge(study, Results.from_tables(tables))
    rows = []
    for claim in all_claims():
        for reading in other_readings_of(claim):
            verdict, evidence = judge.assess(claim, reading)
            rows.append((reading.name, OURS, claim.id, evidence, verdict))
            for row in judge.under_rivals(claim, reading, verdict):
                rows.append((reading.name, row["rival"], claim.id, row["evidence"], row["verdict"]))
    return pd.DataFrame(rows, columns=["reading", "model", "id", "evidence", "verdict"])
