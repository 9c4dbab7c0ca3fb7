"""The paper's checkable results, each with a criterion, evidence and a verdict."""

import pandas as pd

from harems.analysis.claims import dynamics, field, inequality, robustness, strategies, theory
from harems.analysis.claims.base import NOT_ASSESSED, Claim, Finding, Results
from harems.analysis.claims.support import differences, is_absent
from harems.study.design import Study

CLAIMS = [
    value
    for module in (dynamics, inequality, robustness, strategies, theory, field)
    for value in vars(module).values()
    if isinstance(value, Claim)
]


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
    return (
        NOT_ASSESSED,
        reason if " nan" in evidence or "+nan" in evidence else f"{reason} In it: {evidence}",
    )


def claims(study: Study, **tables: pd.DataFrame) -> pd.DataFrame:
    """A row per claim. Only runs with the paper's settings give a verdict."""
    results = Results(**tables)
    rows = []
    for claim in CLAIMS:
        verdict, evidence = _assess(claim, study, results)
        rows.append((claim.id, claim.statement, claim.criterion, evidence, verdict))
    return pd.DataFrame(rows, columns=["id", "claim", "criterion", "evidence", "verdict"])
