"""Claims about the maps of harems, inequality and pressure, and about Table 1."""

import numpy as np
import pandas as pd

from harems.analysis.claims.base import (
    ALMOST_IDENTICAL,
    Finding,
    Results,
    almost_identical,
    at,
    by_parts,
    claim,
    graded,
    main,
    share,
)
from harems.analysis.common import correlation, standard_error
from harems.analysis.extremes import deviations
from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED, TABLE1

PEAK_REGION = "The peak region is the tenth of poor homogeneous cells with the highest Group Gini."


def _extreme(cells: pd.DataFrame, measure: str, lowest: bool = False) -> pd.Series:
    return cells.loc[cells[measure].idxmin() if lowest else cells[measure].idxmax()]


def _difference(first: pd.Series, second: pd.Series, measure: str) -> tuple[float, float]:
    error = np.hypot(standard_error(first, measure), standard_error(second, measure))
    return first[measure] - second[measure], error


def _rise_of_maximum(results: Results, before: str, after: str) -> tuple[float, float]:
    peaks = [_extreme(results.map(name), "group_gini") for name in (after, before)]
    return _difference(peaks[0], peaks[1], "group_gini")


def _in_peak_region(cells: pd.DataFrame) -> pd.Series:
    return cells["group_gini"] >= cells["group_gini"].quantile(0.9)


@claim(
    "The fraction of males with a harem rises with F/M (Fig. 4A).",
    "Spearman's ρ between the two over the map is at least 0.9. Partly: 0.5.",
    main(POOR),
)
def harem_fraction_map(results: Results) -> Finding:
    cells = results.map(POOR)
    rho = correlation(cells["females"] / cells["males"], cells["harem_fraction"], "spearman")
    return graded(rho >= 0.9, rho >= 0.5), f"ρ = {rho:.3f}."


@claim(
    "The Global Gini falls as M/F falls, but never reaches 0 (Fig. 4B).",
    "(a) Spearman's ρ with M/F is at least 0.9, and (b) no cell is below 0.01.",
    main(POOR),
)
def global_gini_map(results: Results) -> Finding:
    cells = results.map(POOR)
    rho = correlation(cells["males"] / cells["females"], cells["global_gini"], "spearman")
    lowest = cells["global_gini"].min()
    return by_parts(rho >= 0.9, lowest >= 0.01), f"ρ = {rho:.3f}; the lowest cell is {lowest:.3f}."


@claim(
    "The Group Gini is not monotonic: it peaks at a moderate number of males and many "
    "females (Fig. 5).",
    "(a) The peak exceeds the cells with the fewest and the most males at its F by over 2 SE, and "
    "(b) its F is above half the grid's largest.",
    main(POOR),
)
def group_gini_peak(results: Results) -> Finding:
    cells = results.map(POOR)
    peak = _extreme(cells, "group_gini")
    row = cells[cells["females"] == peak["females"]]
    ends = [_extreme(row, "males", lowest) for lowest in (True, False)]
    interior = all(
        rise > 2 * error for rise, error in (_difference(peak, end, "group_gini") for end in ends)
    )
    evidence = (
        f"The peak is {peak['group_gini']:.3f} at {at(peak)}; its row ends at "
        f"{ends[0]['group_gini']:.3f} and {ends[1]['group_gini']:.3f}."
    )
    return by_parts(interior, peak["females"] > cells["females"].max() / 2), evidence


@claim(
    "Richer resources leave the pattern of the Group Gini map as it is (Fig. 5).",
    "The poor and rich homogeneous maps correlate at 0.9 or more. Partly: 0.5.",
    main(POOR, RICH),
)
def richness_keeps_pattern(results: Results) -> Finding:
    r = correlation(results.map(POOR)["group_gini"], results.map(RICH)["group_gini"])
    return graded(r >= 0.9, r >= 0.5), f"r = {r:.3f}."


@claim(
    "The highest and lowest Group Gini are those of Table 1.",
    "All eight values are within one published SD. Partly: at least four.",
    main(*TABLE1),
)
def table1_values(results: Results) -> Finding:
    distance = deviations(results.table1[results.table1["scenario"].isin(TABLE1)]).to_numpy()
    within = int((distance <= 1).sum())
    evidence = (
        f"{within} of {distance.size} are within one SD; the farthest is "
        f"{distance.max():.2f} SD away."
    )
    return graded(within == 8, within >= 4), evidence


@claim(
    "Richer resources raise the highest Group Gini (Table 1).",
    "It rises by over 2 SE in (a) the homogeneous and (b) the heterogeneous system.",
    main(*TABLE1),
)
def richness_raises_maximum(results: Results) -> Finding:
    rises = [
        _rise_of_maximum(results, POOR, RICH),
        _rise_of_maximum(results, POOR_MIXED, RICH_MIXED),
    ]
    evidence = " and ".join(f"{rise:+.3f} (SE {error:.3f})" for rise, error in rises)
    return by_parts(*(rise > 2 * error for rise, error in rises)), f"It changes by {evidence}."


@claim(
    "Heterogeneity raises the highest Group Gini and amplifies the effect of resources (Table 1).",
    "It rises by over 2 SE in (a) the poor and (b) the rich system, and (c) the second rise "
    "exceeds the first by over 2 SE.",
    main(*TABLE1),
)
def heterogeneity_raises_maximum(results: Results) -> Finding:
    poor, rich = (
        _rise_of_maximum(results, POOR, POOR_MIXED),
        _rise_of_maximum(results, RICH, RICH_MIXED),
    )
    rises = [poor, rich, (rich[0] - poor[0], np.hypot(rich[1], poor[1]))]
    evidence = " and ".join(f"{rise:+.3f} (SE {error:.3f})" for rise, error in rises[:2])
    return by_parts(*(rise > 2 * error for rise, error in rises)), f"It changes by {evidence}."


def _extreme_near_peak(results: Results, measure: str, lowest: bool) -> Finding:
    cells = results.map(POOR)
    region = _in_peak_region(cells)
    rank = cells[measure].rank(pct=True, ascending=lowest)[region].median()
    extreme = _extreme(cells, measure, lowest)
    inside = region[extreme.name]
    evidence = (
        f"The region's median cell is in the {'lowest' if lowest else 'highest'} {share(rank)} "
        "of the map. "
        f"The extreme, {extreme[measure]:.3f} at {at(extreme)}, is "
        f"{'inside' if inside else 'outside'} it."
    )
    return by_parts(rank <= 0.25, inside), evidence


@claim(
    "Pressure is lowest where the Group Gini peaks (Fig. 6A).",
    f"{PEAK_REGION} (a) Its median cell is in the map's lowest quarter of pressure, and (b) it "
    "holds the minimum.",
    main(POOR),
)
def pressure_low_at_peak(results: Results) -> Finding:
    return _extreme_near_peak(results, "pressure", lowest=True)


@claim(
    "Pressure varies most over time where the Group Gini peaks (Fig. 6B).",
    f"{PEAK_REGION} (a) Its median cell is in the map's highest quarter of the CV, and (b) it "
    "holds the maximum.",
    main(POOR),
)
def pressure_varies_at_peak(results: Results) -> Finding:
    return _extreme_near_peak(results, "pressure_cv", lowest=False)


@claim(
    "Where the Group Gini peaks, bachelors are a minority and mostly offer a positive payoff.",
    f"{PEAK_REGION} On average there, (a) under half the males are bachelors, and (b) over half "
    "of those offer Q(1, B - 1) > 0.",
    main(POOR),
)
def bachelors_at_peak(results: Results) -> Finding:
    region = results.map(POOR).loc[_in_peak_region]
    bachelors, positive = (
        1 - region["harem_fraction"].mean(),
        region["positive_bachelor_fraction"].mean(),
    )
    evidence = (
        f"{share(bachelors)} of males are bachelors, and {share(positive)} of them offer a "
        "positive payoff."
    )
    return by_parts(bachelors < 0.5, positive > 0.5), evidence


@claim(
    "In a rich system the lowest pressure on the map is higher.",
    "The rich homogeneous minimum exceeds the poor one by over 2 SE. Partly: by any amount.",
    main(POOR, RICH),
)
def rich_pressure_minimum(results: Results) -> Finding:
    rich, poor = (_extreme(results.map(name), "pressure", lowest=True) for name in (RICH, POOR))
    rise, error = _difference(rich, poor, "pressure")
    evidence = (
        f"It is {rich['pressure']:.3f} when rich and {poor['pressure']:.3f} when poor (SE of "
        f"the difference {error:.3f})."
    )
    return graded(rise > 2 * error, rise > 0), evidence


@claim(
    "Heterogeneous maps of harem fraction and Global Gini are almost identical to "
    "homogeneous ones.",
    ALMOST_IDENTICAL,
    main(*TABLE1),
)
def heterogeneous_maps(results: Results) -> Finding:
    return almost_identical(
        [
            ("Poor", results.map(POOR_MIXED), results.map(POOR)),
            ("rich", results.map(RICH_MIXED), results.map(RICH)),
        ]
    )


@claim(
    "Heterogeneous Group Gini maps have a pattern similar to homogeneous ones.",
    "They correlate at 0.9 or more in (a) the poor and (b) the rich system.",
    main(*TABLE1),
)
def heterogeneous_group_gini(results: Results) -> Finding:
    poor, rich = (
        correlation(results.map(even)["group_gini"], results.map(mixed)["group_gini"])
        for even, mixed in ((POOR, POOR_MIXED), (RICH, RICH_MIXED))
    )
    return by_parts(poor >= 0.9, rich >= 0.9), f"r = {poor:.3f} when poor and {rich:.3f} when rich."
