"""Claims about the maps of harems, inequality and pressure, and about Table 1."""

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
    difference,
    graded,
    main,
    most,
    share,
)
from harems.analysis.claims.similarity import ALMOST_IDENTICAL, IDENTICAL_WITHIN, almost_identical
from harems.analysis.common import correlation, deviations, peak_of
from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED, TABLE1

PEAK_REGION = (
    "The peak region is the {region:.0%} of poor homogeneous cells with the highest Group Gini."
)


def _extreme(cells: pd.DataFrame, measure: str, lowest: bool) -> pd.Series:
    return cells.loc[cells[measure].idxmin() if lowest else cells[measure].idxmax()]


def _rise_of_maximum(results: Results, before: str, after: str) -> tuple[float, float]:
    """How far the highest Group Gini rises from one scenario to another, and its SE."""
    return difference(peak_of(results.map(after)), peak_of(results.map(before)), "group_gini")


def _interior_peak(cells: pd.DataFrame, limit: Limits) -> tuple[bool, str]:
    """Whether the highest cell stands above both ends of its row, and that in words."""
    peak = peak_of(cells)
    row = cells[cells["females"] == peak["females"]]
    ends = [_extreme(row, "males", lowest) for lowest in (True, False)]
    rises = [difference(peak, end, "group_gini") for end in ends]
    return all(rise > limit.errors * error for rise, error in rises), (
        f"The peak is {peak['group_gini']:.3f} at {at(peak)}; its row ends at "
        f"{ends[0]['group_gini']:.3f} and {ends[1]['group_gini']:.3f}."
    )


def _in_peak_region(cells: pd.DataFrame, limit: Limits) -> pd.Series:
    return cells["group_gini"] >= cells["group_gini"].quantile(1 - limit.region)


@claim(
    "The fraction of males with a harem rises with F/M (Fig. 4A).",
    "Spearman's ρ between the two over the map is at least {rho}. Partly: {partly}.",
    main(POOR),
    rho=0.9,
    partly=0.5,
)
def harem_fraction_map(results: Results, limit: Limits) -> Finding:
    cells = results.map(POOR)
    rho = correlation(cells["females"] / cells["males"], cells["harem_fraction"], "spearman")
    return graded(rho >= limit.rho, rho >= limit.partly), f"ρ = {rho:.3f}."


@claim(
    "The Global Gini falls as M/F falls, but never reaches 0 (Fig. 4B).",
    "(a) Spearman's ρ with M/F is at least {rho}, and (b) no cell is below {floor}.",
    main(POOR),
    rho=0.9,
    floor=0.01,
)
def global_gini_map(results: Results, limit: Limits) -> Finding:
    cells = results.map(POOR)
    rho = correlation(cells["males"] / cells["females"], cells["global_gini"], "spearman")
    lowest = cells["global_gini"].min()
    verdict = by_parts(rho >= limit.rho, lowest >= limit.floor)
    return verdict, f"ρ = {rho:.3f}; the lowest cell is {lowest:.3f}."


@claim(
    "The Group Gini is not monotonic: it peaks at a moderate number of males and many "
    "females (Fig. 5).",
    "(a) The peak exceeds the cells with the fewest and the most males at its F by over {errors} "
    "SE, and (b) its F is above {high:.0%} of the grid's largest.",
    main(POOR),
    errors=2,
    high=0.5,
)
def group_gini_peak(results: Results, limit: Limits) -> Finding:
    cells = results.map(POOR)
    interior, evidence = _interior_peak(cells, limit)
    has_many_females = peak_of(cells)["females"] > limit.high * cells["females"].max()
    return by_parts(interior, has_many_females), evidence


@claim(
    "Richer resources leave the pattern of the Group Gini map as it is (Fig. 5).",
    "The poor and rich homogeneous maps correlate at {r} or more. Partly: {partly}.",
    main(POOR, RICH),
    r=0.9,
    partly=0.5,
)
def richness_keeps_pattern(results: Results, limit: Limits) -> Finding:
    r = correlation(results.map(POOR)["group_gini"], results.map(RICH)["group_gini"])
    return graded(r >= limit.r, r >= limit.partly), f"r = {r:.3f}."


@claim(
    "The highest and lowest Group Gini are those of Table 1.",
    "All eight values are within {sds} published SD. Partly: at least {partly}.",
    main(*TABLE1),
    (CALIBRATED, POST_HOC),
    sds=1,
    partly=4,
)
def table1_values(results: Results, limit: Limits) -> Finding:
    rows = results.table1[results.table1["scenario"].isin(TABLE1)]
    distance = deviations(results.complete(rows)).to_numpy()
    within = int((distance <= limit.sds).sum())
    evidence = f"{within} of {distance.size} are; the farthest is {distance.max():.2f} SD away."
    return graded(within == distance.size, within >= limit.partly), evidence


@claim(
    "Richer resources raise the highest Group Gini (Table 1).",
    "It rises by over {errors} SE in (a) the homogeneous and (b) the heterogeneous system.",
    main(*TABLE1),
    (CALIBRATED, POST_HOC),
    errors=2,
)
def richness_raises_maximum(results: Results, limit: Limits) -> Finding:
    rises = [
        _rise_of_maximum(results, POOR, RICH),
        _rise_of_maximum(results, POOR_MIXED, RICH_MIXED),
    ]
    evidence = " and ".join(f"{rise:+.3f} (SE {error:.3f})" for rise, error in rises)
    verdict = by_parts(*(rise > limit.errors * error for rise, error in rises))
    return verdict, f"It changes by {evidence}."


@claim(
    "Heterogeneity raises the highest Group Gini and amplifies the effect of resources (Table 1).",
    "It rises by over {errors} SE in (a) the poor and (b) the rich system, and (c) the second rise "
    "exceeds the first by over {errors} SE.",
    main(*TABLE1),
    (CALIBRATED, POST_HOC),
    errors=2,
)
def heterogeneity_raises_maximum(results: Results, limit: Limits) -> Finding:
    poor = _rise_of_maximum(results, POOR, POOR_MIXED)
    rich = _rise_of_maximum(results, RICH, RICH_MIXED)
    amplification = rich[0] - poor[0], np.hypot(rich[1], poor[1])
    rises = [poor, rich, amplification]
    evidence = " and ".join(f"{rise:+.3f} (SE {error:.3f})" for rise, error in (poor, rich))
    verdict = by_parts(*(rise > limit.errors * error for rise, error in rises))
    return verdict, f"It changes by {evidence}."


def _extreme_near_peak(results: Results, limit: Limits, measure: str, lowest: bool) -> Finding:
    cells = results.map(POOR)
    region = _in_peak_region(cells, limit)
    rank = cells[measure].rank(pct=True, ascending=lowest)[region].median()
    extreme = _extreme(cells, measure, lowest)
    inside = region[extreme.name]
    evidence = (
        f"The region's median cell is in the {'lowest' if lowest else 'highest'} {share(rank)} "
        "of the map. "
        f"The extreme, {extreme[measure]:.3f} at {at(extreme)}, is "
        f"{'inside' if inside else 'outside'} it."
    )
    return by_parts(rank <= limit.rank, inside), evidence


@claim(
    "Pressure is lowest where the Group Gini peaks (Fig. 6A).",
    f"{PEAK_REGION} (a) Its median cell is in the map's lowest {{rank:.0%}} of pressure, and (b) "
    "it holds the minimum.",
    main(POOR),
    region=0.1,
    rank=0.25,
)
def pressure_low_at_peak(results: Results, limit: Limits) -> Finding:
    return _extreme_near_peak(results, limit, "pressure", lowest=True)


@claim(
    "Pressure varies most over time where the Group Gini peaks (Fig. 6B).",
    f"{PEAK_REGION} (a) Its median cell is in the map's highest {{rank:.0%}} of the CV, and (b) it "
    "holds the maximum.",
    main(POOR),
    region=0.1,
    rank=0.25,
)
def pressure_varies_at_peak(results: Results, limit: Limits) -> Finding:
    return _extreme_near_peak(results, limit, "pressure_cv", lowest=False)


@claim(
    "Where the Group Gini peaks, bachelors are a minority and mostly offer a positive payoff.",
    f"{PEAK_REGION} On average there, (a) under half the males are bachelors, and (b) over half "
    "of those offer Q(1, B - 1) > 0.",
    main(POOR),
    region=0.1,
)
def bachelors_at_peak(results: Results, limit: Limits) -> Finding:
    region = results.map(POOR).loc[lambda cells: _in_peak_region(cells, limit)]
    bachelors = 1 - region["harem_fraction"].mean()
    positive = region["positive_bachelor_fraction"].mean()
    evidence = (
        f"{share(bachelors)} of males are bachelors, and {share(positive)} of them offer a "
        "positive payoff."
    )
    return by_parts(most(1 - bachelors), most(positive)), evidence


@claim(
    "The varying pressure of bachelors explains the peak of the Group Gini (Fig. 6).",
    "At β = 0, where the pressure is constant, the peak is gone: the highest cell does not exceed "
    "both ends of its row by over {errors} SE.",
    [("constant_pressure", POOR)],
    POST_HOC,
    errors=2,
)
def pressure_mechanism(results: Results, limit: Limits) -> Finding:
    (constant,) = results.variants("constant_pressure")
    interior, evidence = _interior_peak(constant, limit)
    return by_parts(not interior), f"The pressure is constant at β = 0. {evidence}"


@claim(
    "In a rich system the lowest pressure on the map is higher.",
    "The rich homogeneous minimum exceeds the poor one by over {errors} SE. Partly: by any amount.",
    main(POOR, RICH),
    errors=2,
)
def rich_pressure_minimum(results: Results, limit: Limits) -> Finding:
    rich, poor = (_extreme(results.map(name), "pressure", lowest=True) for name in (RICH, POOR))
    rise, error = difference(rich, poor, "pressure")
    evidence = (
        f"It is {rich['pressure']:.3f} when rich and {poor['pressure']:.3f} when poor (SE of "
        f"the difference {error:.3f})."
    )
    return graded(rise > limit.errors * error, rise > 0), evidence


@claim(
    "Heterogeneous maps of harem fraction and Global Gini are almost identical to "
    "homogeneous ones.",
    ALMOST_IDENTICAL,
    main(*TABLE1),
    POST_HOC,
    **IDENTICAL_WITHIN,
)
def heterogeneous_maps(results: Results, limit: Limits) -> Finding:
    pairs = {
        "On poor territories": (results.map(POOR_MIXED), results.map(POOR)),
        "On rich territories": (results.map(RICH_MIXED), results.map(RICH)),
    }
    return almost_identical(pairs, limit)


@claim(
    "Heterogeneous Group Gini maps have a pattern similar to homogeneous ones.",
    "They correlate at {r} or more in (a) the poor and (b) the rich system.",
    main(*TABLE1),
    POST_HOC,
    r=0.9,
)
def heterogeneous_group_gini(results: Results, limit: Limits) -> Finding:
    poor, rich = (
        correlation(results.map(even)["group_gini"], results.map(mixed)["group_gini"])
        for even, mixed in ((POOR, POOR_MIXED), (RICH, RICH_MIXED))
    )
    verdict = by_parts(poor >= limit.r, rich >= limit.r)
    return verdict, f"r = {poor:.3f} when poor and {rich:.3f} when rich."
