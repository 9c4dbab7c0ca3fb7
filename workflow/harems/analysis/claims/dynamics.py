"""Claims about the steady state."""

import numpy as np
import pandas as pd

from harems.analysis.claims.base import (
    CALIBRATED,
    POST_HOC,
    Finding,
    Limits,
    Results,
    at,
    by_parts,
    claim,
    graded,
    main,
    share,
)
from harems.analysis.claims.missing import known
from harems.analysis.claims.results import some
from harems.analysis.common import deviations, mean_harem
from harems.analysis.extremes import table1
from harems.model.parameters import Parameters
from harems.study.catalog import POOR, TABLE1

KS_CRITERION = (
    "In every cell, at most {level:.0%} of consecutive steps reach D_c, which is the test's own "
    "level. Partly: that holds for the mean over cells."
)


@claim(
    "The number of harems settles to a steady state (Fig. 2).",
    "In every poor homogeneous cell, the mean harem fraction of the second half of the measured "
    "steps is within {drift} of the first half's. Partly: in {cells:.0%} of cells.",
    main(POOR),
    CALIBRATED,
    drift=0.02,
    cells=0.9,
)
def steady_state(results: Results, limit: Limits) -> Finding:
    drift = results.map(POOR)["harem_fraction_drift"].abs()
    steady = (drift <= limit.drift).mean()
    evidence = f"{share(steady)} of cells are steady; the largest drift is {drift.max():.3f}."
    return graded(steady == 1, steady >= limit.cells), evidence


@claim(
    "The size of the fluctuations depends on the numbers of males and females (Fig. 2).",
    "Over the map, the {high:.0%} quantile of the harem fraction's SD in time is at least {times} "
    "times the {low:.0%} one. Partly: {partly} times.",
    main(POOR),
    low=0.1,
    high=0.9,
    times=1.5,
    partly=1.2,
)
def fluctuations(results: Results, limit: Limits) -> Finding:
    low, high = results.map(POOR)["harem_fraction_fluctuation"].quantile([limit.low, limit.high])
    verdict = graded(
        high > 0 and high >= limit.times * low, high > 0 and high >= limit.partly * low
    )
    return verdict, f"The quantiles are {low:.3f} and {high:.3f}."


def effect_of_the_start(results: Results, measure: str) -> float:
    """The most that another initial state changes a measure, against an all-single start."""
    starts = {cells["initial"].iloc[0]: cells for cells in results.variants("initial_states")}
    single = starts.pop("single")
    return float(
        np.max([known(cells[measure] - single[measure]).abs() for cells in starts.values()])
    )


@claim(
    "The initial state has no effect on the steady state.",
    "From one harem, even harems or random harems, (a) the harem fraction and (b) the Group Gini "
    "of each population tried are within {gap} of those from an all-single start.",
    [("initial_states", POOR)],
    gap=0.02,
)
def initial_state(results: Results, limit: Limits) -> Finding:
    fraction, gini = (effect_of_the_start(results, x) for x in ("harem_fraction", "group_gini"))
    populations = len(results.variants("initial_states")[0])
    evidence = (
        f"Over {populations} populations the largest differences are {fraction:.3f} in harem "
        f"fraction and {gini:.3f} in Group Gini."
    )
    return by_parts(fraction <= limit.gap, gini <= limit.gap), evidence


def _ks_stability(maps: list[pd.DataFrame], limit: Limits) -> Finding:
    cells = pd.concat(maps, ignore_index=True)
    exceeded = cells["ks_exceeded"]
    worst = cells.loc[exceeded.idxmax()]
    evidence = f"{share(exceeded.mean())} of steps reach D_c"
    if exceeded.max() > 0:
        evidence += f", and {share(exceeded.max())} in the worst cell ({at(worst)})"
    return graded(exceeded.max() <= limit.level, exceeded.mean() <= limit.level), evidence + "."


@claim(
    "The K-S distance between consecutive steps stays below D_c in all simulations (Fig. 3).",
    KS_CRITERION,
    main(*TABLE1),
    CALIBRATED,
    level=0.05,
)
def ks_stability(results: Results, limit: Limits) -> Finding:
    return _ks_stability([results.map(name) for name in TABLE1], limit)


@claim(
    "A switch penalty leaves the K-S stability intact.",
    KS_CRITERION,
    [("penalty", POOR)],
    level=0.05,
)
def ks_stability_with_penalty(results: Results, limit: Limits) -> Finding:
    return _ks_stability(results.variants("penalty"), limit)


LASTS = (
    "a run a hundred times as long keeps, on average, the harem fraction of the usual ones to "
    "within {gap}"
)


def _long_and_usual(results: Results, rule: str, usual: pd.DataFrame) -> tuple[float, float]:
    long = results.map(f"{POOR}_long_{rule}").iloc[0]
    same = some(usual[usual.index == long.name], f"usual runs at {at(long)}")
    return long["harem_fraction"], same["harem_fraction"].item()


@claim(
    "The number of harems stays at its steady level (Fig. 2).",
    f"In the largest poor homogeneous population, {LASTS}. The K-S test cannot see a slow decline.",
    [*main(POOR), ("choice_rules", POOR)],
    (CALIBRATED, POST_HOC),
    gap=0.02,
)
def harems_persist(results: Results, limit: Limits) -> Finding:
    long, usual = _long_and_usual(results, Parameters().choice, results.map(POOR))
    evidence = f"It is {long:.3f} in the long runs and {usual:.3f} in the usual ones."
    return by_parts(abs(long - usual) <= limit.gap), evidence


@claim(
    "Eq. 3, as it is printed, gives the paper's results.",
    f"With that rule, (a) all of Table 1 is within {{sds}} published SD, and (b) {LASTS}.",
    [*(("readings", name) for name in TABLE1), ("choice_rules", POOR)],
    POST_HOC,
    sds=1,
    gap=0.02,
)
def eq3_as_printed(results: Results, limit: Limits) -> Finding:
    long, usual = _long_and_usual(results, "printed", results.map(f"{POOR}_printed"))
    maps = pd.concat(results.map(f"{name}_printed") for name in TABLE1).reset_index(drop=True)
    distance = deviations(table1(maps.assign(scenario=maps["base"], experiment="main"))).to_numpy()
    evidence = (
        f"{(distance <= limit.sds).sum()} of Table 1's {distance.size} values match; the worst is "
        f"{distance.max():.1f} SD away. In one population, the harem fraction is {usual:.2f} in "
        f"the usual runs and {long:.2f} in much longer ones."
    )
    return by_parts((distance <= limit.sds).all(), abs(long - usual) <= limit.gap), evidence


@claim(
    "Group sizes are little affected by population density.",
    "With equal numbers of males and females, each tenfold rise in both changes the mean harem "
    "size by at most {change:.0%}. Partly: {partly:.0%}.",
    [("density", POOR), "explanations"],
    POST_HOC,
    change=0.1,
    partly=0.5,
)
def density_insensitive(results: Results, limit: Limits) -> Finding:
    (cells,) = results.variants("density")
    sizes = mean_harem(cells)
    change = known(sizes.pct_change().abs().max())
    found = ", ".join(f"{size:.2f} with {males:,} males" for (males, _), size in sizes.items())
    return graded(change <= limit.change, change <= limit.partly), f"The mean harem is {found}."
