"""Cases for the claims about other costs and about the switch penalty."""

from math import sqrt

import numpy as np
import pandas as pd

from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED
from tests.analysis.claims.cases import NO, PARTLY, YES, along, cases, parts, when
from tests.analysis.claims.similarity import (
    CORRELATED,
    MEASURES,
    almost_identical,
    like_the_baseline,
)
from tests.helpers.invented import SE, cells, percent, results_of, with_pearson, with_spearman


@cases(
    along("r", CORRELATED),
    along("measure", dict.fromkeys(MEASURES, PARTLY), r=0.899),
    evidence=when("6 … 0.700 (Global Gini at H = 100)", r=0.7, measure="global_gini"),
)
def stress(r, measure="group_gini"):
    mild = like_the_baseline("mild", "vary_H", H=15)
    harsh = like_the_baseline("harsh", "vary_H", measure, r, H=100)
    return results_of(cells=[like_the_baseline(POOR), mild, harsh])


@cases(
    along("at_beta", CORRELATED),
    along("at_c", CORRELATED),
    evidence=when("6 … 0.700 (Group Gini at β = 5)", at_beta=0.7, at_c=0.8),
)
def beta_and_c(at_beta=1, at_c=1):
    harassed = like_the_baseline("harassed", "vary_beta", r=at_beta, beta=5)
    hungry = like_the_baseline("hungry", "vary_c", r=at_c, c=0.1)
    return results_of(cells=[like_the_baseline(POOR), harassed, hungry])


@cases(
    parts(at_beta=(1, 0), at_c=(99, 100)),
    evidence=when("30% at β = 5 … 60% at c = 0.1", at_beta=30, at_c=60),
)
def beta_and_c_correlation(at_beta, at_c):
    """So many of a hundred cells are positive, and ρ is undefined in one more."""
    harassed = [*percent(at_beta, 0.01, np.tile([0, -0.5], 50)), np.nan]
    hungry = [*percent(at_c, 0.01, -0.01), np.nan]
    maps = [
        cells("harassed", "vary_beta", beta=5, rho_size_payoff=harassed),
        cells("hungry", "vary_c", c=0.1, rho_size_payoff=hungry),
    ]
    return results_of(cells=maps)


@cases(
    almost_identical(measure="harem_fraction"),
    almost_identical(measure="global_gini"),
    evidence=when("η = 4 … 0.00 … 0.00 … η = 8 … 0.07 … 0.00", gap=0.07),
)
def penalty_keeps_maps(measure="harem_fraction", r=1, gap=0):
    mild = like_the_baseline("mild", "penalty", eta=4)
    harsh = like_the_baseline("harsh", "penalty", measure, r, gap, eta=8)
    return results_of(cells=[like_the_baseline(POOR), mild, harsh])


def points(panel, riggi, eta=8, base=POOR, **columns):
    usual = {"base": base, "panel": panel, "sex_ratio": 1, "size": 100, "riggi_se": SE}
    return pd.DataFrame(usual | {"eta": eta, "riggi": riggi} | columns)


def _ending_at(errors, r):
    """Four values of RIGGI that correlate at `r` with a rising line, and end so many SE above 1."""
    values = with_pearson(r)
    return values - values[-1] + 1 + errors * SE


# The points of another scenario, which no claim about Fig. 7 itself may read.
ELSEWHERE = [points(panel, [0.1], base="mine", sex_ratio=9) for panel in ("sex_ratios", "sizes")]


@cases(
    parts(ratios=(0.249, 0.25), sizes=(0.249, 0.25)),
    evidence=when(
        "1 to 8 … 0.10 to 0.50 over sex … 0.02 to 0.25 over sizes", ratios=0.2, sizes=0.08
    ),
)
def riggi_needs_large_penalty(ratios, sizes):
    """The range at the smallest η is this share of that at the largest."""
    rows = [
        points(panel, [1, 1 + spread], eta)
        for panel, share, last in (("sex_ratios", ratios, 0.5), ("sizes", sizes, 0.25))
        for eta, spread in {0: 0, 1: share * last, 4: 0.9, 8: last}.items()
    ]
    return results_of(riggi=rows + ELSEWHERE)


@cases(
    parts(errors=(2.01, 2), r=(sqrt(0.901), sqrt(0.899))),
    when(PARTLY, errors=9, r=-1),
    evidence=when("η = 6 … 1.10 to 1.60 … 64%", errors=10, r=0.8),
)
def riggi_sex_ratio(errors, r):
    by_ratio = {1: [1, 0.9, 0.8, 0.7], 1.5: _ending_at(errors, r), 3: [1, 1.2, 1.4, 1.6]}
    rows = [
        points("sex_ratios", riggi, [0, 2, 4, 6], sex_ratio=ratio)
        for ratio, riggi in by_ratio.items()
    ]
    return results_of(riggi=rows + ELSEWHERE)


@cases(
    along("r", {sqrt(0.901): YES, sqrt(0.899): NO, -1: NO}),
    along("errors", {2.01: YES, 2: NO}),
    evidence=when("0.800 … 1.10", r=0.8),
)
def riggi_linear_in_sex_ratio(errors=10, r=1):
    judged = points("sex_ratios", _ending_at(errors, r), sex_ratio=[1.5, 2.5, 3.5, 4.5])
    left_out = points("sex_ratios", [5, 0.2], eta=[8, 2], sex_ratio=[1, 3])
    return results_of(riggi=[judged[::-1], left_out, *ELSEWHERE])


@cases(
    along("rho", {0.8: YES, 0.799: NO}),
    along("highest", {1: PARTLY, 1.001: YES, 1.499: YES, 1.5: PARTLY}),
    along("rho", {0.8: PARTLY, 0.799: NO}, highest=2),
    evidence=when("0.70 … 1.20 over sizes … 1.50", rho=0.7),
)
def riggi_size(rho=1, highest=1.2):
    sizes = points("sizes", highest - (1 - with_spearman(rho)) / 2, size=range(200))
    ratios = points("sex_ratios", [0.8, 1.5])
    smaller_penalty = [points(panel, [3], eta=2) for panel in ("sizes", "sex_ratios")]
    return results_of(riggi=[sizes, ratios, *smaller_penalty, *ELSEWHERE])


@cases(
    along("miss", {3.01: YES, 2.99: PARTLY, 2.01: PARTLY, 1.99: NO, -3.01: YES}),
    evidence=when("4.5 SE", miss=4.5),
)
def riggi_size_curved(miss):
    """These residuals sum to 0 and have no slope, so the least-squares line is the one given."""
    riggi = np.array([1.1, 1.2, 1.3]) + np.array([-0.5, 1, -0.5]) * miss * SE
    sizes = points("sizes", riggi, size=[20, 40, 60])
    return results_of(riggi=[sizes, points("sizes", [3], eta=2), *ELSEWHERE])


@cases(
    parts(rich=(1.499, 1.5), poor_mixed=(1.499, 1.5), rich_mixed=(1.499, 1.5)),
    evidence=when(
        "1.50 (poor homogeneous) … 1.40 (rich homogeneous) … 1.30 … 1.20",
        rich=1.4,
        poor_mixed=1.3,
        rich_mixed=1.2,
    ),
)
def riggi_poor_homogeneous(rich, poor_mixed, rich_mixed):
    highest = {POOR: 1.5, RICH: rich, POOR_MIXED: poor_mixed, RICH_MIXED: rich_mixed}
    return results_of(riggi=[points("sizes", [1, top], base=name) for name, top in highest.items()])
