"""A missing value neither passes nor fails a claim, though the claim's sentence never shows it."""

import sys

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harems.analysis.claims.base import MISSING_VALUE, Claim, by_parts
from harems.analysis.common import correlation
from harems.study.catalog import POOR
from tests.helpers.invented import cells, results_of

RESULTS = results_of(
    cells=cells(
        POOR,
        rising=[0.0, 0.1, 0.2],
        zero=0.0,
        with_gap=[0.1, np.nan, 0.2],
        rho_size_payoff=[0.1, np.nan, 0.2],
    )
)
LIBRARIES = {"np": np, "pd": pd, "stats": stats, "correlation": correlation, "by_parts": by_parts}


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
        # In a table.
        "cells.with_gap.max() < 1",
        "(results.cells.with_gap < 1).all()",
        "(results.cells[['rising', 'with_gap']] < 1).all(axis=None)",
        # In a column that may be undefined in some cells.
        "(cells.rho_size_payoff > 0).all()",
        "not (cells.rho_size_payoff <= 0).any()",
        "cells.rho_size_payoff.between(0, 1).all()",
        "len(cells.query('rho_size_payoff > 0')) == 3",
        "cells.rho_size_payoff.iloc[1] > 0",
        "all([rho > 0 for rho in cells.rho_size_payoff])",
        "(cells.rho_size_payoff.to_numpy() > 0).all()",
        # Made by the claim.
        "cells.rising.corr(cells.zero) > 0",
        "cells[['rising', 'zero']].corr().iloc[0, 1] > 0",
        "correlation(cells.rising, cells.zero) > 0",
        "np.corrcoef(cells.rising, cells.zero)[0, 1] > 0",
        "stats.spearmanr(cells.rising, cells.zero).statistic > 0",
        "cells.query('males > 9').rising.max() < 1",
        "not cells.query('males > 9').rising.max() > 1",
        "cells.rising[:0].astype('Float64').max() < 1",
        "cells.zero.sum() / cells.zero.sum() < 1",
        "(cells.rising / cells.rising == 1).all()",
        "(cells.rising - cells.rising[:2] < 1).all()",
        "max(0, cells.rising[:0].mean()) < 1",
        "int(cells.rising[:0].mean()) < 1",
        "unknown = float('nan'); unknown < 1",
        "np.nan",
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
        ("correlation(cells.rising, cells.rho_size_payoff) > 0", "reproduced"),
        ("cells.rising.diff().max() > 1", "not reproduced"),
        ("(results.cells.query('males > 1').rising > 0).all()", "reproduced"),
        ("cells.sort_values('rho_size_payoff').iloc[0].rising == 0", "reproduced"),
        ("cells.groupby('females').rho_size_payoff.max().item() == 0.2", "reproduced"),
    ],
)
def test_a_missing_value_that_is_left_out_withholds_no_verdict(test, verdict):
    assert judged(test) == (verdict, "So it is.")


def test_a_claim_that_fails_leaves_python_and_numpy_as_they_were():
    before = sys.getprofile(), np.geterr()
    with pytest.raises(KeyError, match="risin"):
        judged("cells['risin'].max() < 1")
    assert (sys.getprofile(), np.geterr()) == before
