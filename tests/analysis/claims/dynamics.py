"""Cases for the claims about the steady state."""

import numpy as np
import pandas as pd

from harems.resources import published
from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED, TABLE1
from tests.analysis.claims.cases import NO, PARTLY, YES, along, cases, parts, when
from tests.helpers.invented import cells, percent, results_of


@cases(
    along("drift", {0.02: YES, 0.0201: NO, -0.02: YES, -0.0201: NO}),
    along("drifting", {0: YES, 1: PARTLY, 10: PARTLY, 11: NO}),
    evidence=when("93% … 0.030", drifting=7),
)
def steady_state(drift=-0.03, drifting=100):
    return results_of(cells=cells(POOR, harem_fraction_drift=percent(drifting, drift, 0.001)))


@cases(
    along("times", {1.5: YES, 1.49: PARTLY, 1.2: PARTLY, 1.19: NO}),
    when(NO, low=0),
    evidence=when("0.125 … 0.250", times=2),
)
def fluctuations(times=1, low=0.125):
    """Of 101 values, the 11th and the 91st are the quantiles."""
    spread = [*[0] * 10, *np.linspace(low, low * times, 81), *[0.9] * 10]
    return results_of(cells=cells(POOR, harem_fraction_fluctuation=spread))


@cases(
    parts(fraction=(0.02, 0.0201), gini=(0.02, 0.0201)),
    evidence=when("2 … 0.011 in harem … 0.033 in Group", fraction=0.011, gini=0.033),
)
def initial_state(fraction, gini):
    def start(name, fraction, gini):
        measures = {"harem_fraction": [0.5, fraction], "group_gini": [0.3, gini]}
        return cells(name, "initial_states", initial=name, **measures)

    starts = [start("even", fraction, gini), start("single", 0, gini), start("random", 0, 0)]
    return results_of(cells=starts)


def _exceeding(worst, others, worst_in):
    """Eight cells, so their mean is 0.05 if the worst is 0.12 and the others are 0.04."""
    maps = [
        cells(name, ks_exceeded=[others, worst if name == worst_in else others]) for name in TABLE1
    ]
    return pd.concat(maps, ignore_index=True)


KS_LINES = [
    *when(YES, worst=0.05, others=0.04),
    *along("worst_in", dict.fromkeys([POOR, RICH, POOR_MIXED, RICH_MIXED], PARTLY), worst=0.0501),
    *along("others", {0.0399: PARTLY, 0.0401: NO}, worst=0.12),
    *when(PARTLY, worst=0.4),
]
KS_EVIDENCE = [
    *when("3% … 24% in the worst cell (M = 2, F = 100)", worst=0.24),
    *when("0% of steps reach D_c.", worst=0),
]


@cases(KS_LINES, evidence=KS_EVIDENCE)
def ks_stability(worst, others=0, worst_in=RICH):
    return results_of(cells=_exceeding(worst, others, worst_in))


@cases(KS_LINES, evidence=KS_EVIDENCE)
def ks_stability_with_penalty(worst, others=0, worst_in=RICH):
    maps = _exceeding(worst, others, worst_in)
    return results_of(cells=maps.assign(scenario="like_" + maps["scenario"], experiment="penalty"))


@cases(
    along("long", {0.519: YES, 0.521: NO, 0.481: YES, 0.479: NO}),
    when(YES, long=0, usual=0.02),
    evidence=when("0.400 in the long … 0.500", long=0.4),
)
def harems_persist(long, usual=0.5):
    usual_runs = cells(POOR, harem_fraction=[0.9, usual, 0.8])
    long_runs = cells(f"{POOR}_long_solitary", "choice_rules", males=[2], harem_fraction=long)
    return results_of(cells=[usual_runs, long_runs])


@cases(
    parts(sds=(0.99, 1.01), long=(0.481, 0.479)),
    along("sds", {-0.99: YES, -1.01: PARTLY}, long=0, usual=0.02),
    evidence=when("7 … 8 … 2.5 SD … 0.50 in the usual … 0.10", sds=2.5, long=0.1),
)
def eq3_as_printed(sds, long, usual=0.5):
    maps = [cells(f"{POOR}_long_printed", "choice_rules", males=[2], harem_fraction=long)]
    for name, paper in published()["table1"].items():
        highest = paper["g_max"] + (sds * paper["g_max_sd"] if name == RICH_MIXED else 0)
        ginis = {"group_gini": [paper["g_min"], highest], "group_gini_sd": 0.5}
        traits = {"base": name, "R": "20", "sigma": "1", "harem_fraction": [0.9, usual]}
        maps.append(cells(f"{name}_printed", "readings", **ginis, **traits))
    return results_of(cells=maps)


@cases(
    along("largest", {2.199: YES, 2.201: PARTLY, 3: PARTLY, 3.01: NO, 1.801: YES, 1.799: PARTLY}),
    evidence=when("1.90 with 10 … 2.00 with 100 … 2.50 with 1,000", largest=2.5),
)
def density_insensitive(largest):
    """The mean harem is 2 before the last tenfold rise, and `largest` after it."""
    animals, sizes = [10, 100, 1000], np.array([1.9, 2, largest])
    dense = cells("dense", "density", males=animals, females=animals, harem_fraction=1 / sizes)
    return results_of(cells=dense)
