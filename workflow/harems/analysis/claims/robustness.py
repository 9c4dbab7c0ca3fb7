"""Claims about other costs and about the switch penalty."""

import numpy as np
import pandas as pd

from harems.analysis.claims.base import (
    CALIBRATED,
    POST_HOC,
    Finding,
    Limits,
    Results,
    by_parts,
    claim,
    graded,
    label,
    main,
    share,
)
from harems.analysis.claims.missing import known
from harems.analysis.claims.results import some
from harems.analysis.claims.similarity import ALMOST_IDENTICAL, IDENTICAL_WITHIN, almost_identical
from harems.analysis.common import correlation, share_where_size_pays, slope
from harems.analysis.display import MEASURE_WORDS
from harems.model.parameters import SYMBOLS
from harems.study.catalog import POOR, TABLE1

SAME_PATTERN = (
    "At each value tried, the harem fraction, Global Gini and Group Gini maps correlate with the "
    "poor homogeneous ones at {r} or more. Partly: {partly}."
)


def _same_pattern(results: Results, limit: Limits, *parameters: str) -> Finding:
    baseline = results.map(POOR)
    similarity = {
        f"{name} at {SYMBOLS[parameter]} = {cells[parameter].iloc[0]:g}": correlation(
            cells[measure], baseline[measure]
        )
        for parameter in parameters
        for cells in results.variants(f"vary_{parameter}")
        for measure, name in MEASURE_WORDS.items()
    }
    values = np.array(list(similarity.values()))
    evidence = (
        f"The lowest of {values.size} correlations is {values.min():.3f} "
        f"({list(similarity)[values.argmin()]})."
    )
    return graded(values.min() >= limit.r, values.min() >= limit.partly), evidence


def panel_of_fig7(results: Results, panel: str, where: str = "eta >= 0") -> pd.DataFrame:
    """The poor homogeneous rows of one panel of Fig. 7."""
    rows = results.riggi.query(f"base == '{POOR}' and {where}")
    return results.complete(some(rows[rows["panel"] == panel], "such points of Fig. 7"))


def at_largest_penalty(riggi: pd.DataFrame) -> pd.DataFrame:
    return riggi[riggi["eta"] == riggi["eta"].max()]


@claim(
    "The patterns hold under stress, for H up to 100.",
    SAME_PATTERN,
    [*main(POOR), ("vary_H", POOR)],
    r=0.9,
    partly=0.5,
)
def stress(results: Results, limit: Limits) -> Finding:
    return _same_pattern(results, limit, "H")


@claim(
    "The patterns hold for β and c from 0.1 to 5.",
    SAME_PATTERN,
    [*main(POOR), ("vary_beta", POOR), ("vary_c", POOR)],
    r=0.9,
    partly=0.5,
)
def beta_and_c(results: Results, limit: Limits) -> Finding:
    return _same_pattern(results, limit, "beta", "c")


def shares_where_size_pays(results: Results) -> dict[str, float]:
    """For each other β and c, in words, the share of cells where large harems are better off."""
    return {
        f"{SYMBOLS[key]} = {cells[key].iloc[0]:g}": share_where_size_pays(cells)
        for key in ("beta", "c")
        for cells in results.variants(f"vary_{key}")
    }


@claim(
    "For β and c from 0.1 to 5, the map of Fig. 8A keeps its two regions.",
    "At each value tried, size and payoff correlate positively in some cells and negatively in "
    "others. Partly: at some values.",
    [("vary_beta", POOR), ("vary_c", POOR)],
    POST_HOC,
)
def beta_and_c_correlation(results: Results) -> Finding:
    positive = shares_where_size_pays(results)
    found = ", ".join(f"{share(value)} at {costs}" for costs, value in positive.items())
    return by_parts(*(0 < value < 1 for value in positive.values())), f"Positive cells: {found}."


@claim(
    "A switch penalty makes no notable change to the maps of Fig. 4.",
    ALMOST_IDENTICAL,
    [*main(POOR), ("penalty", POOR)],
    (CALIBRATED, POST_HOC),
    **IDENTICAL_WITHIN,
)
def penalty_keeps_maps(results: Results, limit: Limits) -> Finding:
    pairs = {
        f"At η = {cells['eta'].iloc[0]:g}": (cells, results.map(POOR))
        for cells in results.variants("penalty")
    }
    return almost_identical(pairs, limit)


@claim(
    "The penalty interacts with sex ratio and population size only when η is large.",
    "At the smallest η above 0, RIGGI's range is under {small:.0%} of that at the largest, over "
    "(a) sex ratios and (b) sizes.",
    [("switch_penalty", POOR)],
    (CALIBRATED, POST_HOC),
    small=0.25,
)
def riggi_needs_large_penalty(results: Results, limit: Limits) -> Finding:
    ratios, sizes = (
        panel_of_fig7(results, panel, "eta > 0").groupby("eta")["riggi"].apply(np.ptp)
        for panel in ("sex_ratios", "sizes")
    )
    evidence = (
        f"From η = {ratios.index[0]:g} to {ratios.index[-1]:g}, the range goes from "
        f"{ratios.iloc[0]:.2f} to {ratios.iloc[-1]:.2f} over sex ratios, and from "
        f"{sizes.iloc[0]:.2f} to {sizes.iloc[-1]:.2f} over sizes."
    )
    verdict = by_parts(
        *(spread.iloc[0] < limit.small * spread.iloc[-1] for spread in (ratios, sizes))
    )
    return verdict, evidence


@claim(
    "With more males than females, RIGGI rises almost linearly with η (Fig. 7A).",
    "At every M/F above 1, (a) RIGGI at the largest η is over {errors} SE above 1, and (b) a "
    "rising line in η explains at least {explained:.0%} of its variance.",
    [("switch_penalty", POOR)],
    (CALIBRATED, POST_HOC),
    errors=2,
    explained=0.9,
)
def riggi_sex_ratio(results: Results, limit: Limits) -> Finding:
    male_biased = panel_of_fig7(results, "sex_ratios", "sex_ratio > 1")
    top = at_largest_penalty(male_biased)
    fit = np.min(
        [correlation(rows["eta"], rows["riggi"]) for _, rows in male_biased.groupby("sex_ratio")]
    )
    evidence = (
        f"At η = {top['eta'].max():g}, RIGGI runs from {top['riggi'].min():.2f} to "
        f"{top['riggi'].max():.2f}. "
        f"A straight line in η explains as little as {share(fit**2)} of its variance."
    )
    rises = (top["riggi"] - 1 > limit.errors * top["riggi_se"]).all()
    return by_parts(rises, fit >= np.sqrt(limit.explained)), evidence


@claim(
    "Read the other way: with more males than females, RIGGI rises almost linearly with the sex "
    "ratio (Fig. 7A).",
    "At the largest η, a rising line in M/F explains at least {explained:.0%} of RIGGI's variance "
    "where M/F is above 1, and RIGGI ends over {errors} SE above 1.",
    [("switch_penalty", POOR)],
    (CALIBRATED, POST_HOC),
    explained=0.9,
    errors=2,
)
def riggi_linear_in_sex_ratio(results: Results, limit: Limits) -> Finding:
    male_biased = panel_of_fig7(results, "sex_ratios", "sex_ratio > 1")
    top = at_largest_penalty(male_biased).sort_values("sex_ratio")
    fit, last = correlation(top["sex_ratio"], top["riggi"]), top.iloc[-1]
    holds = fit >= np.sqrt(limit.explained) and last["riggi"] - 1 > limit.errors * last["riggi_se"]
    verdict = by_parts(holds)
    return verdict, f"The two correlate at {fit:.3f}, and RIGGI ends at {last['riggi']:.2f}."


@claim(
    "RIGGI also rises with population size, though less (Fig. 7B).",
    "At the largest η, Spearman's ρ of RIGGI with size is at least {rho}, and its highest value is "
    "above 1 and below the highest over sex ratios. Partly: the first alone.",
    [("switch_penalty", POOR)],
    (CALIBRATED, POST_HOC),
    rho=0.8,
)
def riggi_size(results: Results, limit: Limits) -> Finding:
    sizes = at_largest_penalty(panel_of_fig7(results, "sizes"))
    ratios = at_largest_penalty(panel_of_fig7(results, "sex_ratios"))
    rho, highest = correlation(sizes["size"], sizes["riggi"], "spearman"), sizes["riggi"].max()
    evidence = (
        f"RIGGI correlates with size at {rho:.2f}. It reaches {highest:.2f} over sizes and "
        f"{ratios['riggi'].max():.2f} over sex ratios."
    )
    verdict = graded(rho >= limit.rho and 1 < highest < ratios["riggi"].max(), rho >= limit.rho)
    return verdict, evidence


@claim(
    "RIGGI's rise with population size is not linear (Fig. 7B).",
    "At the largest η, the least-squares line in size misses some population by over {errors} SE. "
    "Partly: {partly} SE.",
    [("switch_penalty", POOR)],
    (CALIBRATED, POST_HOC),
    errors=3,
    partly=2,
)
def riggi_size_curved(results: Results, limit: Limits) -> Finding:
    top = at_largest_penalty(panel_of_fig7(results, "sizes"))
    size, riggi = top["size"] - top["size"].mean(), top["riggi"] - top["riggi"].mean()
    miss = known((riggi - slope(size, riggi) * size).abs() / top["riggi_se"]).max()
    return graded(miss > limit.errors, miss > limit.partly), f"It misses by up to {miss:.1f} SE."


@claim(
    "The penalty matters most in the poor homogeneous system.",
    "Its highest RIGGI exceeds that of each other Table 1 scenario. Partly: of some.",
    [("switch_penalty", name) for name in TABLE1],
    (CALIBRATED, POST_HOC),
)
def riggi_poor_homogeneous(results: Results) -> Finding:
    highest = (
        results.complete(some(results.riggi, "points of Fig. 7")).groupby("base")["riggi"].max()
    )
    evidence = ", ".join(f"{highest[name]:.2f} ({label(name)})" for name in TABLE1)
    verdict = by_parts(*(highest[POOR] > highest[name] for name in TABLE1[1:]))
    return verdict, f"The highest RIGGI is {evidence}."
