"""The paper's checkable results, each with a criterion, evidence and a verdict."""

import re
from dataclasses import fields, replace
from itertools import product

import pandas as pd

from harems.analysis import contrasts, extremes, significance
from harems.analysis.claims import (
    abstract,
    dynamics,
    field,
    inequality,
    robustness,
    strategies,
    theory,
)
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
from harems.analysis.claims.support import differences, is_absent
from harems.analysis.common import map_of
from harems.declared import table
from harems.study import experiments
from harems.study.catalog import OURS
from harems.study.design import Study

# Claims in any other file follow these.
ORDER = [
    module.__name__
    for module in (dynamics, inequality, robustness, strategies, theory, field, abstract)
]
RESULTS = [table.name for table in fields(Results)]
RANK = {NOT_REPRODUCED: 0, PARTLY: 1, REPRODUCED: 2}
# A miss is narrow if moving the criterion's numbers by this much would pass it.
NARROW = 0.02


def in_order() -> list[Claim]:
    def place(claim: Claim) -> tuple[int, str]:
        module = claim.function.__module__
        return [*ORDER, module].index(module), module

    return sorted(CLAIMS, key=place)


def _assess(claim: Claim, study: Study, results: Results) -> Finding:
    if any(is_absent(study, need) for need in claim.needs):
        return NOT_ASSESSED, "This study leaves out runs that the claim needs."
    changed = sorted(set().union(*(differences(study, need) for need in claim.needs)))
    if not changed:
        return claim.judge(results)
    reason = f"This study differs from the paper's in {', '.join(changed)}."
    try:
        _, evidence = claim.judge(results)
    except (ValueError, LookupError):  # A changed study may lack the cells that a criterion names.
        return NOT_ASSESSED, reason
    return NOT_ASSESSED, reason if re.search(
        r"\bnan\b", evidence
    ) else f"{reason} In it: {evidence}"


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
    indices = results.sensitivity
    return replace(
        results,
        sensitivity=indices[indices["model"] == model] if len(indices) else indices,
    )


@table("Each claim with its kind, criterion, evidence and verdict.", RESULTS)
def claims(study: Study, **tables: pd.DataFrame) -> pd.DataFrame:
    """A row per claim. Only runs with the paper's settings give a verdict."""
    results, rows = _of_model(Results(**tables), OURS), []
    for claim in in_order():
        verdict, evidence = _assess(claim, study, results)
        missed = miss(claim, results) if verdict in (PARTLY, NOT_REPRODUCED) else ""
        rows.append(
            (claim.id, claim.statement, claim.criterion, evidence, verdict, claim.kind, missed)
        )
    return pd.DataFrame(
        rows, columns=["id", "claim", "criterion", "evidence", "verdict", "kind", "miss"]
    )


def as_rival(results: Results, study: Study, rival: str | None) -> Results:
    """A rival's cells under our scenarios' names. With none, ours on the rivals' populations."""
    cells, frames = results.cells, []
    own = [s for s in study.scenarios if not s.experiment.startswith("rival_")]
    for scenario in (fewer := experiments.for_rivals(own)):
        source = experiments.under_rival(scenario, rival) if rival else scenario
        rows = map_of(cells, source.name).loc[list(scenario.populations)]
        frames.append(rows.assign(scenario=scenario.name, experiment=scenario.experiment))
    kept = cells[~cells["scenario"].isin([scenario.name for scenario in fewer])]
    cells = pd.concat([*frames, kept], ignore_index=True)
    return replace(
        _of_model(results, rival or OURS),
        cells=cells,
        table1=extremes.table1(cells),
        riggi=contrasts.riggi(cells, study),
        correlations=significance.correlations(cells),
    )


@table("Each simulated claim, judged again under three rival models.", RESULTS)
def rivals(study: Study, **tables: pd.DataFrame) -> pd.DataFrame:
    """`control` is our own model's verdict on the rivals' fewer runs.

    A rival cannot fail where those runs alone would cost our model its verdict, or narrowly.
    """
    results, rows = Results(**tables), []
    if experiments.rivals in study.experiments:
        simulated = [claim for claim in in_order() if claim.is_simulated]
        full, fewer = _of_model(results, OURS), as_rival(results, study, None)
        controls = [[_assess(claim, study, x)[0] for x in (full, fewer)] for claim in simulated]
        for rival in experiments.RIVALS:
            theirs = as_rival(results, study, rival)
            for claim, (ours, control) in zip(simulated, controls, strict=True):
                verdict, evidence = _assess(claim, study, theirs)
                if (
                    {ours, control, verdict} <= RANK.keys()
                    and RANK[verdict] < RANK[ours]
                    and (RANK[control] < RANK[ours] or miss(claim, theirs) == "narrow")
                ):
                    verdict = NOT_ASSESSED
                    evidence = f"The rivals have too few runs to tell. {evidence}"
                rows.append((rival, claim.id, evidence, verdict, control))
    return pd.DataFrame(rows, columns=["rival", "id", "evidence", "verdict", "control"])
