"""A missing value neither passes nor fails a claim, though the claim's sentence never shows it."""

import cProfile
import pstats

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harems.analysis.claims.base import MISSING_VALUE, Claim, by_parts, difference, most, share
from harems.analysis.claims.missing import known
from harems.analysis.common import correlation, slope
from harems.study.catalog import POOR
from tests.helpers.invented import cells, results_of

RESULTS = results_of(
    cells=cells(
        POOR,
        rising=[0.0, 0.1, 0.2],
        zero=0.0,
        with_gap=[0.1, np.nan, 0.2],
        rho_size_payoff=[0.1, np.nan, 0.2],
        rho_size_payoff_sd=0.1,
    )
)
LIBRARIES = {"np": np, "pd": pd, "stats": stats}
LIBRARIES |= {x.__name__: x for x in (by_parts, correlation, difference, known, most, share, slope)}


def judged(test):
    """The finding of a check with this test, which may follow other statements and a semicolon."""
    *before, last = test.split("; ")
    lines = [f"cells = results.map({POOR!r})", *before, f"return by_parts({last}), 'So it is.'"]
    check = {"__name__": "harems.checks.mine", **LIBRARIES}
    exec("def mine(results): " + "; ".join(lines), check)
    return Claim("mine", "Mine.", "Always.", (), check["mine"]).judge(RESULTS)


@pytest.mark.parametrize(
    "test",
    [
        # A column with gaps is dropped.
        "cells.with_gap.max() < 1",
        # A check says what must be known.
        "(known(results.cells.with_gap) < 1).all()",
        "(known(results.cells[['rising', 'with_gap']]) < 1).all(axis=None)",
        "(known(cells.rho_size_payoff) > 0).all()",
        "known(cells.rising.corr(cells.zero)) > 0",
        "known(stats.spearmanr(cells.rising, cells.zero).statistic) > 0",
        "not known(cells.query('males > 9').rising.max()) > 1",
        "known(cells.rising[:0].astype('Float64').max()) < 1",
        "max(known([0, cells.rising[:0].mean()])) < 1",
        # Our helpers refuse a NaN.
        "np.nan",
        "most(cells.rising[:0].mean())",
        "most(cells.rho_size_payoff).any()",
        "share(cells.rising[:0].mean()) != ''",
        "correlation(cells.rising, cells.zero) > 0",
        "slope(cells.zero, cells.rising) > 0",
        "difference(cells.iloc[0], cells.iloc[1], 'rho_size_payoff')[0] > 0",
        # So does numpy's arithmetic.
        "np.corrcoef(cells.rising, cells.zero)[0, 1] > 0",
        "cells.zero.sum() / cells.zero.sum() < 1",
        "np.sqrt(-cells.rising.sum()) < 1",
    ],
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_claim_that_meets_a_missing_value_is_not_assessed(test):
    assert judged(test) == ("not assessed", MISSING_VALUE)


@pytest.mark.parametrize(
    ("test", "verdict"),
    [
        ("(cells.rho_size_payoff.dropna() > 0).all()", "reproduced"),
        ("(cells.dropna(subset='rho_size_payoff').rho_size_payoff > 0.1).all()", "not reproduced"),
        ("cells.rho_size_payoff.mean() > 0", "reproduced"),
        ("all(cell.rising < 0.5 for cell in cells.itertuples())", "reproduced"),
        ("np.isnan(cells.rising[:0].mean())", "reproduced"),
        ("known(cells.rising).max() < 1", "reproduced"),
        ("difference(cells, cells, 'rho_size_payoff')[0].mean() == 0", "reproduced"),
        ("correlation(cells.rising, cells.rho_size_payoff) > 0", "reproduced"),
        ("cells.rising.diff().max() > 1", "not reproduced"),
        ("(results.cells.query('males > 1').rising > 0).all()", "reproduced"),
        ("cells.sort_values('rho_size_payoff').iloc[0].rising == 0", "reproduced"),
        ("cells.groupby('females').rho_size_payoff.max().item() == 0.2", "reproduced"),
    ],
)
def test_a_missing_value_that_is_left_out_withholds_no_verdict(test, verdict):
    assert judged(test) == (verdict, "So it is.")


def test_a_claim_that_fails_leaves_numpy_as_it_was():
    before = np.geterr()
    with pytest.raises(KeyError, match="risin"):
        judged("cells['risin'].max() < 1")
    assert np.geterr() == before


@pytest.mark.parametrize("before", ["cells.rising[:0].mean()", "cells.with_gap"])
def test_a_missing_value_hides_no_later_mistake(before):
    with pytest.raises(NameError, match="misspelt"):
        judged(f"first = {before}; misspelt < 1")


def test_a_claim_can_be_profiled():
    with cProfile.Profile() as profile:
        judged("cells.rising.max() < 1")
    assert "mine" in pstats.Stats(profile).get_stats_profile().func_profiles
