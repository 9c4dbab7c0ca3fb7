"""The test of whether runs have settled, against SciPy's t test."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harems.analysis.significance import DRIFTS, has_settled
from harems.pipeline.stages.collect import summarize_cells
from harems.report.drift import warning_of_drift
from tests.helpers.own_study import invented_runs, study_of, tables_of

SWEEP = {"s": {"R": 9, "sweep": {"H": [5, 25, 50]}}}


def test_a_cell_drifts_if_a_drift_is_large_and_passes_scipys_test_at_its_scenarios_level():
    runs = invented_runs(study_of({"many": {"R": 9, "males": list(range(1, 61))}, "few": {"R": 9}}))
    generator = np.random.default_rng(3)
    for drift in DRIFTS:
        cell_means = generator.uniform(-0.03, 0.03, len(runs) // 5).repeat(5)
        runs[drift] = cell_means + generator.normal(0, 0.002, len(runs))
    expected = []
    for (name, *_), cell in runs.groupby(["scenario", "males", "females"], sort=False):
        level = 0.01 / (2 * {"many": 60, "few": 2}[name])
        tests = [(abs(cell[x].mean()), stats.ttest_1samp(cell[x], 0).pvalue) for x in DRIFTS]
        expected.append(not any(size > 0.01 and p < level for size, p in tests))
    assert has_settled(summarize_cells(runs)).tolist() == expected
    assert 10 < sum(expected) < 52


@pytest.mark.parametrize(
    ("drifts", "settled"),
    [
        ([0, 0, 0], True),
        ([0.009, 0.009, 0.009], True),
        ([-0.011, -0.011, -0.011], False),
        ([0.5, -0.1, 0.3], True),
        ([0.5, 0.5], pd.NA),
        ([np.nan] * 3, pd.NA),  # As after a single measured step.
    ],
)
def test_no_drift_is_none_and_what_cannot_be_tested_is_missing(drifts, settled):
    runs = invented_runs(study_of({"s": {"R": 9, "males": 4}}, realizations=len(drifts)))
    cells = summarize_cells(runs.assign(group_gini_drift=0.0, harem_fraction_drift=drifts))
    assert has_settled(cells).tolist()[0] is settled
    assert (warning_of_drift(cells) is not None) == (settled is False)


@pytest.mark.parametrize(
    ("drifting", "unsettled"), [("s_H5", {"s_H25", "s_H50"}), ("s_H50", {"s_H50"})]
)
def test_an_effect_has_not_settled_if_either_of_its_cells_drifts(drifting, unsettled):
    study = study_of(SWEEP)
    runs = invented_runs(study)
    runs.loc[(runs["scenario"] == drifting) & (runs["males"] == 9), "group_gini_drift"] += 0.3
    effects = tables_of(study, runs)["effects"]
    expected = effects["scenario"].isin(unsettled) & (effects["males"] == 9)
    assert effects["settled"].tolist() == (~expected).tolist()


def test_with_two_runs_no_effect_is_called_settled():
    study = study_of(SWEEP, realizations=2)
    assert tables_of(study, invented_runs(study))["effects"]["settled"].isna().all()
