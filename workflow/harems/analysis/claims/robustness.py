"""Claims about other costs and about the switch penalty."""

import numpy as np
import pandas as pd

from harems.analysis.claims.base import (
    ALMOST_IDENTICAL,
    Finding,
    Results,
    almost_identical,
    by_parts,
    claim,
    graded,
    label,
    main,
)
from harems.analysis.common import correlation, slope
from harems.study.catalog import POOR, TABLE1

SAME_PATTERN = (
    "At each value tried, the harem fraction, Global Gini and Group Gini maps correlate with the "
    "poor homogeneous ones at 0.9 or more. Partly: 0.5."
)
MAPS = {
    "harem_fraction": "harem fraction",
    "global_gini": "Global Gini",
    "group_gini": "Group Gini",
}


def _same_pattern(results: Results, *parameters: str) -> Finding:
    baseline = results.map(POOR)
    similarity = {
        f"{name} at {parameter} = {cells[parameter].iloc[0]:g}": correlation(
            cells[measure], baseline[measure]
        )
        for parameter in parameters
        for cells in results.variants(f"vary_{parameter}")
        for measure, name in MAPS.items()
    }
    values = np.array(list(similarity.values()))
    evidence = (
        f"The lowest of {values.size} correlations is {values.min():.3f} "
        f"({list(similarity)[values.argmin()]})."
    )
    return graded(values.min() >= 0.9, values.min() >= 0.5), evidence


def _riggi(results: Results, panel: str, base: str = POOR) -> pd.DataFrame:
    return results.riggi[(results.riggi["base"] == base) & (results.riggi["panel"] == panel)]


def _strongest(riggi: pd.DataFrame) -> pd.DataFrame:
    return riggi[riggi["eta"] == riggi["eta"].max()]


@claim(
    "The patterns hold under stress, for H up to 100.",
    SAME_PATTERN,
    [*main(POOR), ("vary_H", POOR)],
)
def stress(results: Results) -> Finding:
    return _same_pattern(results, "H")


@claim(
    "The patterns hold for β and c from 0.1 to 5.",
    SAME_PATTERN,
    [*main(POOR), ("vary_beta", POOR), ("vary_c", POOR)],
)
def beta_and_c(results: Results) -> Finding:
    return _same_pattern(results, "beta", "c")


@claim(
    "A switch penalty makes no notable change to the maps of Fig. 4.",
    ALMOST_IDENTICAL,
    [*main(POOR), ("penalty", POOR)],
)
def penalty_keeps_maps(results: Results) -> Finding:
    variants = results.variants("penalty")
    return almost_identical(
        [(f"η = {cells['eta'].iloc[0]:g}", cells, results.map(POOR)) for cells in variants]
    )


@claim(
    "The penalty interacts with sex ratio and population size only when η is large.",
    "At the smallest η above 0, RIGGI's range is under a quarter of that at the largest, over "
    "(a) sex ratios and (b) sizes.",
    [("switch_penalty", POOR)],
)
def riggi_needs_large_penalty(results: Results) -> Finding:
    ratios, sizes = (
        _riggi(results, panel).query("eta > 0").groupby("eta")["riggi"].apply(np.ptp)
        for panel in ("sex_ratios", "sizes")
    )
    evidence = (
        f"From η = {ratios.index[0]:g} to {ratios.index[-1]:g}, the range goes from "
        f"{ratios.iloc[0]:.2f} to {ratios.iloc[-1]:.2f} over sex ratios, and from "
        f"{sizes.iloc[0]:.2f} to {sizes.iloc[-1]:.2f} over sizes."
    )
    return by_parts(*(spread.iloc[0] < spread.iloc[-1] / 4 for spread in (ratios, sizes))), evidence


@claim(
    "With more males than females, RIGGI rises almost linearly with η (Fig. 7A).",
    "At every M/F above 1, (a) RIGGI at the largest η is over 2 SE above 1, and (b) a rising "
    "line in η explains at least 90% of its variance.",
    [("switch_penalty", POOR)],
)
def riggi_sex_ratio(results: Results) -> Finding:
    male_biased = _riggi(results, "sex_ratios").query("sex_ratio > 1")
    top = _strongest(male_biased)
    fit = np.min(
        [correlation(rows["eta"], rows["riggi"]) for _, rows in male_biased.groupby("sex_ratio")]
    )
    evidence = (
        f"At η = {top['eta'].max():g}, RIGGI runs from {top['riggi'].min():.2f} to "
        f"{top['riggi'].max():.2f}. "
        f"The poorest straight line in η has R² = {fit**2:.2f}. The paper may instead mean a line "
        "in the sex ratio, which at that η has "
        f"R² = {correlation(top['sex_ratio'], top['riggi']) ** 2:.2f}."
    )
    return by_parts((top["riggi"] - 1 > 2 * top["riggi_se"]).all(), fit >= np.sqrt(0.9)), evidence


@claim(
    "RIGGI also rises with population size, though less (Fig. 7B).",
    "At the largest η, Spearman's ρ of RIGGI with size is at least 0.8, and its highest value is "
    "above 1 and below the highest over sex ratios. Partly: the first alone.",
    [("switch_penalty", POOR)],
)
def riggi_size(results: Results) -> Finding:
    sizes, ratios = _strongest(_riggi(results, "sizes")), _strongest(_riggi(results, "sex_ratios"))
    rho, highest = correlation(sizes["size"], sizes["riggi"], "spearman"), sizes["riggi"].max()
    evidence = (
        f"ρ = {rho:.2f}; RIGGI reaches {highest:.2f} over sizes and {ratios['riggi'].max():.2f} "
        "over sex ratios."
    )
    return graded(rho >= 0.8 and 1 < highest < ratios["riggi"].max(), rho >= 0.8), evidence


@claim(
    "RIGGI's rise with population size is not linear (Fig. 7B).",
    "At the largest η, the least-squares line in size misses some population by over 3 SE. "
    "Partly: 2 SE.",
    [("switch_penalty", POOR)],
)
def riggi_size_curved(results: Results) -> Finding:
    top = _strongest(_riggi(results, "sizes"))
    size, riggi = top["size"] - top["size"].mean(), top["riggi"] - top["riggi"].mean()
    miss = ((riggi - slope(size, riggi) * size).abs() / top["riggi_se"]).max()
    return graded(miss > 3, miss > 2), f"It misses by up to {miss:.1f} SE."


@claim(
    "The penalty matters most in the poor homogeneous system.",
    "Its highest RIGGI exceeds that of each other Table 1 scenario. Partly: of some.",
    [("switch_penalty", name) for name in TABLE1],
)
def riggi_poor_homogeneous(results: Results) -> Finding:
    highest = results.riggi.groupby("base")["riggi"].max()
    evidence = ", ".join(f"{highest[name]:.2f} ({label(name)})" for name in TABLE1)
    return by_parts(
        *(highest[POOR] > highest[name] for name in TABLE1[1:])
    ), f"The highest RIGGI is {evidence}."
