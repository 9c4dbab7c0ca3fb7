"""Each claim gives the verdict of its printed criterion, on both sides of each line."""

from dataclasses import replace
from importlib import import_module

import numpy as np
import pytest
from scipy import stats

from harems.analysis.judging import FILE_ORDER, all_claims
from harems.study.catalog import POOR, TABLE1
from tests.analysis.claims.cases import CASES, NO, PARTLY, YES
from tests.helpers.invented import with_pearson, with_spearman
from tests.helpers.wording import says

for file in FILE_ORDER:
    import_module(f"tests.analysis.claims.{file}")

# A user's own check is one file in harems/checks/, and needs no cases here.
CLAIMS = {
    claim.id: claim
    for claim in all_claims()
    if claim.function.__module__.startswith("harems.analysis.claims.")
}


def test_every_claim_has_cases():
    assert sorted(CASES) == sorted(CLAIMS), "give each claim its cases in tests/analysis/claims/"


@pytest.mark.parametrize("name", CASES)
def test_the_verdict_is_that_of_the_criterion(name):
    build, expected = CASES[name].build, CASES[name].verdicts
    found = [(arguments, CLAIMS[name].judge(build(**arguments))[0]) for arguments, _ in expected]
    assert found == expected


@pytest.mark.parametrize("name", CASES)
def test_the_evidence_gives_the_numbers_behind_the_verdict(name):
    assert CASES[name].evidence
    for arguments, outline in CASES[name].evidence:
        _, evidence = CLAIMS[name].judge(CASES[name].build(**arguments))
        assert says(evidence, outline)


@pytest.mark.parametrize("name", CASES)
def test_the_cases_reach_every_verdict_that_the_criterion_allows(name):
    criterion = CLAIMS[name].criterion
    has_partly = "Partly:" in criterion or "(b)" in criterion
    reached = {verdict for _, verdict in CASES[name].verdicts}
    assert reached == ({YES, PARTLY, NO} if has_partly else {YES, NO})


@pytest.mark.parametrize("name", [name for name in CLAIMS if CLAIMS[name].limits])
def test_some_case_is_within_three_percent_of_each_limit(name):
    """This also shows that each number that a criterion prints is applied."""
    claim, cases = CLAIMS[name], CASES[name]
    for key, limit in claim.limits.items():
        assert any(
            claim.judge(cases.build(**arguments), **{key: limit * factor})[0] != verdict
            for arguments, verdict in cases.verdicts
            for factor in (0.97, 1.03)
        ), key


def passing_case(name):
    arguments = next(arguments for arguments, verdict in CASES[name].verdicts if verdict == YES)
    return CASES[name].build(**arguments)


def runs_behind(results):
    """The experiments and scenarios in a case. A variant is of poor, equal males unless named."""
    runs = set()
    for table in (results.cells, results.correlations):
        for row in table.itertuples():
            bases = [name for name in TABLE1 if row.scenario.startswith(name)]
            runs.add((row.experiment, bases[0] if bases else POOR))
    runs |= {("main", name) for name in results.table1.get("scenario", []) if name in TABLE1}
    runs |= {("switch_penalty", name) for name in results.riggi.get("base", []) if name in TABLE1}
    if not results.interactions.empty:
        runs.add(("sensitivity", POOR))
    return runs


@pytest.mark.parametrize("name", CASES)
def test_a_claim_declares_the_runs_that_it_is_judged_on(name):
    """Otherwise it could keep its verdict under a config that changes those runs."""
    assert set(CLAIMS[name].needed_runs) == runs_behind(passing_case(name))


@pytest.mark.parametrize("name", CASES)
def test_no_claim_passes_on_missing_values(name):
    claim, results = CLAIMS[name], passing_case(name)
    for table, frame in results.tables().items():
        for column in frame.select_dtypes(float).columns.difference(["males", "females"]):
            missing = claim.judge(replace(results, **{table: frame.assign(**{column: np.nan})}))
            if missing[0] != "not assessed":  # Then the column's values must not count at all.
                absurd = replace(results, **{table: frame.assign(**{column: -7.0})})
                assert missing == claim.judge(absurd), column


@pytest.mark.parametrize("wanted", [0.499, 0.501, 0.799, 0.801, 0.899, 0.901])
def test_the_invented_columns_have_the_correlations_that_they_promise(wanted):
    assert stats.pearsonr(range(4), with_pearson(wanted))[0] == pytest.approx(wanted)
    assert stats.spearmanr(range(200), with_spearman(wanted))[0] == pytest.approx(wanted, abs=1e-6)
