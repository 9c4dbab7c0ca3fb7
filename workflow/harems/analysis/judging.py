"""Each claim's verdict: under our model, under its rivals, and under the paper's other readings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from functools import cache
from itertools import product

import pandas as pd

from harems import declared
from harems.analysis import claims as statements
from harems.analysis import contrasts, extremes, significance
from harems.analysis.claims.base import (
    CLAIMS,
    NOT_ASSESSED,
    NOT_REPRODUCED,
    PARTLY,
    REPRODUCED,
    Claim,
    Finding,
    Results,
)
from harems.analysis.claims.readings import Reading, readings_of
from harems.analysis.claims.support import differences, is_absent
from harems.analysis.common import map_of
from harems.study import experiments
from harems.study.catalog import OURS
from harems.study.design import Study

# The files of claims/, in the paper's order. Claims in any other file follow them.
ORDER = ["dynamics", "inequality", "robustness", "strategies", "theory", "field", "abstract"]
RESULTS = [table.name for table in fields(Results)]
RANK = {NOT_REPRODUCED: 0, PARTLY: 1, REPRODUCED: 2}
# A miss is narrow if moving the criterion's numbers by this much would pass it.
NARROW = 0.02
RIVAL_COLUMNS = ["rival", "id", "evidence", "verdict", "control"]


def all_claims() -> list[Claim]:
    def place(claim: Claim) -> tuple[int, str]:
        file = claim.function.__module__.rpartition(".")[2]
        return [*ORDER, file].index(file), file

    declared.import_all(statements)
    return sorted(CLAIMS, key=place)


def miss(claim: Claim, results: Results) -> str:
    """How far a claim that is not reproduced is from being so."""
    for factors in product((1 - NARROW, 1 + NARROW), repeat=len(claim.limits)):
        moved = {
            key: value * f for (key, value), f in zip(claim.limits.items(), factors, strict=True)
        }
        if claim.judge(results, **moved)[0] == REPRODUCED:
            return "narrow"
    return "wide"


def _of_model(results: Results, model: str) -> Results:
    indices = results.interactions
    return replace(results, interactions=indices[indices["model"] == model])


def as_rival(results: Results, study: Study, rival: str) -> Results:
    """A rival's cells under our scenarios' names, or OURS on the rivals' populations."""
    cells, frames = results.cells, []
    ours = [s for s in study.scenarios if not s.experiment.startswith("rival_")]
    for scenario in (fewer := experiments.for_rivals(ours)):
        source = scenario if rival == OURS else experiments.under_rival(scenario, rival)
        rows = map_of(cells, source.name).loc[list(scenario.populations)]
        frames.append(rows.assign(scenario=scenario.name, experiment=scenario.experiment))
    kept = cells[~cells["scenario"].isin([scenario.name for scenario in fewer])]
    cells = pd.concat([*frames, kept], ignore_index=True)
    return replace(
        _of_model(results, rival),
        cells=cells,
        table1=extremes.table1(cells),
        riggi=contrasts.riggi(cells, study),
        correlations=significance.correlations(cells),
    )


class Judge:
    """A `rival` of None stands for all of our own runs."""

    def __init__(self, study: Study, results: Results) -> None:
        self.study = study

        @cache
        def of_model(rival: str | None) -> Results:
            return as_rival(results, study, rival) if rival else _of_model(results, OURS)

        self.seen_by = cache(lambda reading, rival=None: reading.of_results(of_model(rival)))
        self._differences = cache(lambda need: differences(study, need))

    def assess(self, claim: Claim, reading: Reading, rival: str | None = None) -> Finding:
        """Only runs with the paper's settings give a verdict."""
        needs = reading.of_claim(claim).needs
        if any(is_absent(self.study, need) for need in needs):
            return NOT_ASSESSED, "This study leaves out runs that the claim needs."
        if not (changed := sorted(set().union(*map(self._differences, needs)))):
            return claim.judge(self.seen_by(reading, rival))
        reason = f"This study differs from the paper's in {', '.join(changed)}."
        try:
            _, evidence = claim.judge(self.seen_by(reading, rival))
        except (ValueError, LookupError):  # It may lack the cells that a criterion names.
            return NOT_ASSESSED, reason
        is_undefined = re.search(r"\bnan\b", evidence)
        return NOT_ASSESSED, reason if is_undefined else f"{reason} In it: {evidence}"

    def rivals(self, claim: Claim, reading: Reading, ours: str) -> Iterator[Sequence[str]]:
        """Rows of RIVAL_COLUMNS. `control` is our own model's verdict on the rivals' fewer runs.

        A rival cannot fail where those runs alone would cost our model its verdict, or narrowly.
        """
        if experiments.rivals not in self.study.experiments or not claim.is_simulated:
            return
        if not reading.has_rivals:
            why = "The rivals run only the other reading; other_readings.csv has their verdicts."
            yield from ((x, claim.id, why, NOT_ASSESSED, NOT_ASSESSED) for x in experiments.RIVALS)
            return
        control, _ = self.assess(claim, reading, OURS)
        for rival in experiments.RIVALS:
            verdict, evidence = self.assess(claim, reading, rival)
            if RANK.get(verdict, 2) < RANK.get(ours, 0) and (
                RANK.get(control, 0) < RANK[ours]
                or miss(claim, self.seen_by(reading, rival)) == "narrow"
            ):
                verdict = NOT_ASSESSED
                evidence = f"The rivals have too few runs to tell. {evidence}"
            yield rival, claim.id, evidence, verdict, control


@declared.table("Each claim with its kind, criterion, evidence and verdict.", RESULTS)
def claims(study: Study, **tables: pd.DataFrame) -> pd.DataFrame:
    judge, rows = Judge(study, Results(**tables)), []
    for claim in all_claims():
        verdict, evidence = judge.assess(claim, reading := readings_of(claim)[0])
        missed = miss(claim, judge.seen_by(reading)) if verdict in (PARTLY, NOT_REPRODUCED) else ""
        rows.append(
            (claim.id, claim.statement, claim.criterion, evidence, verdict, claim.kind, missed)
        )
    return pd.DataFrame(
        rows, columns=["id", "claim", "criterion", "evidence", "verdict", "kind", "miss"]
    )


@declared.table("Each simulated claim, judged again under three rival models.", [*RESULTS, claims])
def rivals(study: Study, claims: pd.DataFrame, **tables: pd.DataFrame) -> pd.DataFrame:
    judge, ours = Judge(study, Results(**tables)), claims.set_index("id")["verdict"]
    rows = [row for x in all_claims() for row in judge.rivals(x, readings_of(x)[0], ours[x.id])]
    rows.sort(key=lambda row: list(experiments.RIVALS).index(row[0]))
    return pd.DataFrame(rows, columns=RIVAL_COLUMNS)


@declared.table("The verdicts under the readings of the paper that we did not adopt.", RESULTS)
def other_readings(study: Study, **tables: pd.DataFrame) -> pd.DataFrame:
    judge, rows = Judge(study, Results(**tables)), []
    for claim in all_claims():
        if reading := readings_of(claim)[1]:
            verdict, evidence = judge.assess(claim, reading)
            found = [(OURS, claim.id, evidence, verdict), *judge.rivals(claim, reading, verdict)]
            rows += [(reading.name, *row[:4]) for row in found]
    return pd.DataFrame(rows, columns=["reading", "model", "id", "evidence", "verdict"])
