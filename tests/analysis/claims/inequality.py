"""Cases for the claims about the maps of harems, inequality and pressure, and about Table 1."""

import numpy as np
import pandas as pd

from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED, TABLE1
from tests.analysis.claims.cases import NO, PARTLY, YES, along, cases, parts, when
from tests.analysis.claims.similarity import CORRELATED, almost_identical, like_the_baseline
from tests.helpers.invented import LARGE_SD, SE, SMALL_SD, cells, percent, results_of, with_spearman

RISING = np.arange(1, 101)
FALLING = RISING[::-1]
ANIMALS = np.arange(200, 0, -1)


@cases(
    along("rho", {0.9: YES, 0.899: PARTLY, 0.5: PARTLY, 0.499: NO}), evidence=when("0.700", rho=0.7)
)
def harem_fraction_map(rho):
    population = {"males": ANIMALS**2, "females": ANIMALS}
    return results_of(cells=cells(POOR, **population, harem_fraction=with_spearman(rho)))


@cases(
    parts(rho=(0.9, 0.899), lowest=(0.01, 0.0099)),
    evidence=when("0.700 … 0.123", rho=0.7, lowest=0.123),
)
def global_gini_map(rho, lowest):
    population = {"males": ANIMALS, "females": ANIMALS**2}
    return results_of(cells=cells(POOR, **population, global_gini=lowest + with_spearman(rho) / 2))


def _peaked(experiment, over_fewest, over_most, females):
    """A peak so many SE above the ends of its row, and another row with more and fewer males."""
    row = [0.5 - over_fewest * SE, 0.5, 0.1, 0.5 - over_most * SE]
    peaked = cells(
        POOR,
        experiment,
        males=[10, 20, 30, 40, 5, 50],
        females=[*[females] * 4, 100, 100],
        group_gini=[*row, 0.499, 0.499],
        group_gini_sd=[SMALL_SD, LARGE_SD, *[SMALL_SD] * 4],
    )
    return results_of(cells=peaked)


@cases(
    parts(over_fewest=(2.01, 2), females=(51, 50)),
    along("over_most", {2.01: YES, 2: PARTLY}),
    evidence=when("0.500 at M = 20, F = 80 … 0.402 … 0.305"),
)
def group_gini_peak(over_fewest=10, over_most=20, females=80):
    return _peaked("main", over_fewest, over_most, females)


@cases(
    along("over_fewest", {2: YES, 2.01: NO}),
    along("over_most", {2: YES, 2.01: NO}),
    evidence=when("0.500 at M = 20, F = 80 … 0.402 … 0.305"),
)
def pressure_mechanism(over_fewest=10, over_most=20):
    return _peaked("constant_pressure", over_fewest, over_most, 80)


@cases(along("r", CORRELATED), evidence=when("0.700", r=0.7))
def richness_keeps_pattern(r):
    return results_of(cells=[like_the_baseline(POOR), like_the_baseline(RICH, r=r)])


@cases(
    along("sds", {1: YES, 1.01: NO, -1: YES, -1.01: NO}),
    along("off", {0: YES, 1: PARTLY, 4: PARTLY, 5: NO}),
    evidence=when("5 of 8 … 1.50", off=3),
)
def table1_values(sds=1.5, off=8):
    """`off` of the eight values are `sds` from the paper's. A user's scenario has no such value."""
    distance = np.where(np.arange(8) < off, sds, 0)
    table = pd.DataFrame(
        {"scenario": TABLE1, "g_max": 0.5 + distance[:4] / 64, "g_min": 0.25 + distance[4:] / 128}
    ).assign(paper_g_max=0.5, paper_g_max_sd=1 / 64, paper_g_min=0.25, paper_g_min_sd=1 / 128)
    return results_of(table1=[table, pd.DataFrame({"scenario": ["mine"], "g_max": 0.9})])


def _with_maxima(rises):
    """Table 1's maps, whose highest cells are so many SE above 0.25."""
    sds = {POOR: SMALL_SD, RICH: LARGE_SD, POOR_MIXED: LARGE_SD, RICH_MIXED: SMALL_SD}
    maps = [
        cells(name, group_gini=[0.1, 0.25 + rise * SE], group_gini_sd=[0.5, sds[name]])
        for name, rise in rises.items()
    ]
    return results_of(cells=maps)


@cases(
    parts(equal=(2.01, 2), unequal=(2.01, 2)),
    evidence=when("+0.039 (SE 0.010) … -0.020 (SE 0.010)", equal=4, unequal=-2),
)
def richness_raises_maximum(equal, unequal):
    return _with_maxima({POOR: 0, RICH: equal, POOR_MIXED: 8, RICH_MIXED: 8 + unequal})


@cases(
    along("poor", {2.01: YES, 2: PARTLY}, rich=9),
    along("poor", {2.01: PARTLY, 2: NO}, rich=0),
    along("rich", {2.01: PARTLY, 2: NO}, poor=1),
    # Two SE of the difference between the rises are 2√2 = 2.83 SE of either.
    along("rich", {5.84: YES, 5.82: PARTLY}, poor=3),
    along("rich", {0.84: PARTLY, 0.82: NO}, poor=-2),
    evidence=when("+0.039 (SE 0.010) … -0.020 (SE 0.010)", poor=4, rich=-2),
)
def heterogeneity_raises_maximum(poor, rich):
    return _with_maxima({POOR: 0, POOR_MIXED: poor, RICH: 8, RICH_MIXED: 8 + rich})


def _ranks(median, extreme_at):
    """Ranks for a hundred cells of falling Gini, the first ten of which are the peak region.

    Those have this median rank, and rank 1 is in the 10th or the 11th cell.
    """
    last = [1, 2] if extreme_at == 10 else [2, 1]
    first = [3, 4, 5, median - 1, median + 1, 96, 97, 98, 99, *last]
    return np.array([*first, *(rank for rank in RISING if rank not in first)])


@cases(
    parts(median=(25, 26), extreme_at=(10, 11)),
    evidence=when("lowest 20% … 0.010 at M = 11 … outside", median=20, extreme_at=11),
)
def pressure_low_at_peak(median, extreme_at):
    pressure = _ranks(median, extreme_at) / 100
    return results_of(cells=cells(POOR, group_gini=FALLING / 200, pressure=pressure))


@cases(
    parts(median=(25, 26), extreme_at=(10, 11)),
    evidence=when("highest 20% … 0.990 at M = 10 … inside", median=20, extreme_at=10),
)
def pressure_varies_at_peak(median, extreme_at):
    variation = 1 - _ranks(median, extreme_at) / 100
    return results_of(cells=cells(POOR, group_gini=FALLING / 200, pressure_cv=variation))


@cases(
    parts(bachelors=(0.499, 0.5), positive=(0.501, 0.5)),
    evidence=when("30% of males … 80%", bachelors=0.3, positive=0.8),
)
def bachelors_at_peak(bachelors, positive):
    scatter = np.tile([-0.125, 0.125], 50)
    measures = {
        "harem_fraction": percent(10, 1 - bachelors + scatter, 0),
        "positive_bachelor_fraction": percent(10, positive + scatter, 0),
    }
    return results_of(cells=cells(POOR, group_gini=FALLING / 200, **measures))


@cases(
    along("errors", {2.01: YES, 2: PARTLY, 0.01: PARTLY, 0: NO}),
    evidence=when("0.289 when rich … 0.250 when poor … 0.010", errors=4),
)
def rich_pressure_minimum(errors):
    poor = cells(POOR, pressure=[0.25, 0.9], pressure_sd=SMALL_SD)
    rich = cells(RICH, pressure=[0.8, 0.25 + errors * SE], pressure_sd=LARGE_SD)
    return results_of(cells=[poor, rich])


@cases(
    almost_identical(scenario=POOR_MIXED, measure="harem_fraction"),
    almost_identical(scenario=RICH_MIXED, measure="global_gini"),
    when(YES, scenario=RICH_MIXED, measure="group_gini", gap=0.1),
    evidence=[
        *when("poor … 0.00 … 0.00 … rich … 0.00 … 0.07", gap=0.07),
        *when("0.700", r=0.7),
    ],
)
def heterogeneous_maps(scenario=RICH_MIXED, measure="global_gini", r=1, gap=0):
    maps = {name: like_the_baseline(name) for name in TABLE1}
    maps[scenario] = like_the_baseline(scenario, measure=measure, r=r, gap=gap)
    for name in (RICH, RICH_MIXED):  # So that no rich map can pass for a poor one.
        maps[name]["harem_fraction"] /= 2
    return results_of(cells=list(maps.values()))


@cases(
    parts(poor=(0.901, 0.899), rich=(0.901, 0.899)),
    evidence=when("0.700 when poor … 0.800 when rich", poor=0.7, rich=0.8),
)
def heterogeneous_group_gini(poor, rich):
    poor_maps = [like_the_baseline(POOR), like_the_baseline(POOR_MIXED, r=poor)]
    rich_maps = [like_the_baseline(RICH, r=-1), like_the_baseline(RICH_MIXED, r=-rich)]
    return results_of(cells=poor_maps + rich_maps)
