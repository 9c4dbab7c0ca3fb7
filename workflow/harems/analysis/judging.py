"""Each claim's verdict: under our model, under its rivals, and under the paper's other readings."""

import re
from functools import cache
from itertools import product
from numbers import Integral
from typing import Any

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
from harems.analysis.claims.support import differences, is_absent, refuse_unknown, runs_among
from harems.analysis.rival_results import results_of_rival, scenarios_under_rivals, with_indices_of
from harems.errors import InputError, warn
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


def _is_worse(verdict: str, than: str) -> bool:
    if NOT_ASSESSED in (verdict, than):
        return False
    return WORST_TO_BEST.index(verdict) < WORST_TO_BEST.index(than)


def _names_a_population(error: Exception) -> bool:
    """Maps are indexed by numbers of males and females, and columns by words."""
    if not isinstance(error, KeyError) or not error.args:
        return False
    keys = error.args[0] if isinstance(error.args[0], tuple) else error.args
    return all(isinstance(key, Integral) for key in keys)


class Judge:
    """Judges claims on one study. Where no rival is named, that is on all of our own runs."""

    def __init__(self, study: Study, results: Results) -> None:
        self._study, self._results = study, results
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
        return reading.view_of(self._results_of(rival), self._study)

    def assess(self, claim: Claim, reading: Reading, rival: str | None = None) -> Finding:
        """Only runs with the paper's settings give a verdict."""
        with blaming_checks(claim.function):
            return self._assess(claim, reading, rival)

    def _assess(self, claim: Claim, reading: Reading, rival: str | None) -> Finding:
        needs = reading.needs_of(claim)
        # Ours have tests. A check's claim has none, so only a missing population excuses an error.
        is_checks = is_of_a_check(claim.function)
        for need in claim.needs if is_checks else ():
            refuse_unknown(self._study, need)
        if any(is_absent(self._study, need) for need in needs):
            return NOT_ASSESSED, "This study leaves out runs that the claim needs."
        if rival and not self._runs_of_rivals.issuperset(claim.needed_runs):
            return NOT_ASSESSED, "The rivals do not make the runs that the claim needs."
        changed = sorted({setting for need in needs for setting in self._differences(need)})
        reason = f"This study differs from the paper's in {', '.join(changed)}."
        has_all_runs = is_checks and rival is None and reading is ADOPTED and bool(needs)
        try:
            verdict, evidence = claim.judge(self.evidence(reading, rival), has_all_runs)
        except (ValueError, LookupError) as error:
            # Another grid, or a rival's, may lack the cells that a criterion names.
            if changed and (not is_checks or _names_a_population(error)):
                return NOT_ASSESSED, reason
            if "populations" in changed and isinstance(error, IndexError):
                warn(f"{place_of(claim.function)}: not assessed on this grid, after {error!r}")
                return NOT_ASSESSED, reason
            if rival and is_checks and (_names_a_population(error) or type(error) is IndexError):
                return NOT_ASSESSED, "The rivals do not run the populations that the claim names."
            raise
        has_nan = re.search(r"\bnan\b", evidence)
        if has_nan and has_all_runs:
            raise InputError(f"a value that it rests on is missing (NaN): {evidence}")
        if changed:
            return NOT_ASSESSED, reason if has_nan else f"{reason} In it: {evidence}"
        if has_nan and is_checks:
            return NOT_ASSESSED, "A value that the claim needs is missing in these runs."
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
        control_falls_short = control == NOT_ASSESSED or _is_worse(control, than=our_verdict)
        rows = []
        for rival in RIVALS:
            verdict, evidence = self.assess(claim, reading, rival)
            if _is_worse(verdict, than=our_verdict) and (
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
