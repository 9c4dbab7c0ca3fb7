"""Cases for the claims on harassment and on the collective payoff."""

import numpy as np

from harems.study.catalog import POOR, RICH, TABLE1
from tests.analysis.claims.cases import NO, YES, along, cases, parts, when
from tests.helpers.invented import LARGE_SD, SE, SMALL_SD, cells, percent, results_of


def _with_and_without(harassed, calm):
    return results_of(cells=[cells(POOR, **harassed), cells("calm", "constant_pressure", **calm)])


@cases(
    along("harassed", {1: YES, 0: NO}),
    along("calm", {0: YES, 1: NO}),
    evidence=when("56% … with harassment … 3% without", calm=3),
)
def harassment_changes_gain(harassed=56, calm=0):
    maps = ({"rho_size_payoff": percent(count, 0.01, 0)} for count in (harassed, calm))
    return _with_and_without(*maps)


@cases(
    along("fraction", {0.0501: YES, -0.0501: YES, 0.05: NO}),
    along("gini", {0.0501: YES, 0.05: NO}),
    along("at_5", {0.0501: YES, 0.05: NO}),
    evidence=when("0.020 at β = 1, 0.070 at β = 5", fraction=0.014, gini=0.02, at_5=0.07),
)
def harassment_notable(fraction=0, gini=0, at_5=0):
    maps = [
        cells(POOR, beta=1, harem_fraction=[0, fraction], global_gini=[gini, 0]),
        cells("harassed", "vary_beta", beta=5, harem_fraction=[at_5, 0], global_gini=0),
        cells("calm", "constant_pressure", beta=0, harem_fraction=[0, 0], global_gini=0),
    ]
    return results_of(cells=maps)


@cases(
    parts(fraction=(51, 50), gini=(51, 50)),
    along("errors", {2.01: YES, -2.01: YES, 2: NO}),
    evidence=when("fraction … 70% … Gini … 80%"),
)
def harassment_detectable(fraction=70, gini=80, errors=5):
    harassed, calm = {}, {}
    for measure, count in {"harem_fraction": fraction, "group_gini": gini}.items():
        harassed |= {measure: 0.5 + percent(count, errors * SE, 0), f"{measure}_sd": SMALL_SD}
        calm |= {measure: [0.5] * 100, f"{measure}_sd": LARGE_SD}
    return _with_and_without(harassed, calm)


@cases(along("changing", {51: YES, 50: NO}), evidence=when("at least 96%", changing=96))
def sizes_keep_changing(changing):
    counts = dict.fromkeys(TABLE1, 100) | {RICH: changing}
    maps = [cells(x, harem_fraction_fluctuation=percent(n, 0.001, 0)) for x, n in counts.items()]
    return results_of(cells=maps)


@cases(
    along("worse_off", {51: YES, 50: NO}),
    along("where", {POOR: YES, "vary_H": YES, "vary_beta": YES, "vary_c": YES}),
    along("errors", {2.01: YES, 2: NO, -5: NO}),
    evidence=when("45% (poor homogeneous) … 74% (rich homogeneous) … 45% (β = 3) … at most 5%"),
)
def moves_lower_payoff(worse_off=74, errors=5, where=RICH):
    maps, varied = [], ["vary_H", "vary_beta", "vary_c"]
    for name, count in (dict.fromkeys([*TABLE1, *varied], 45) | {where: worse_off}).items():
        choosing = {"mean_payoff": 1 - percent(count, errors * SE, 0), "mean_payoff_sd": SMALL_SD}
        at_random = {"mean_payoff": np.ones(100), "mean_payoff_sd": LARGE_SD}
        maps += [
            cells(name, name if name in varied else "main", H=2, beta=3, c=4, **choosing),
            cells(f"{name}+random", "rival_random", **at_random),
        ]
    return results_of(cells=maps)
