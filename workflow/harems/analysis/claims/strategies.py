"""Claims about who gains from a large group: the correlation and threshold maps."""

import numpy as np
import pandas as pd

from harems.analysis.claims.base import Finding, Results, by_parts, claim, graded, main, share
from harems.analysis.common import correlation, slope
from harems.study.catalog import POOR, POOR_MIXED_20, RICH, RICH_MIXED_500

T_TEST = "p < 0.05 in a t test across realizations"


def _agreement(results: Results, scenario: str) -> float:
    """The share of cells where 'most harems are past B*' and 'ρ is positive' say the same."""
    rho = results.rho(scenario)["rho"]
    return float(
        ((results.map(scenario)["threshold_fraction"].loc[rho.index] > 0.5) == (rho > 0)).mean()
    )


def _size_and_quality(results: Results, scenario: str) -> tuple[pd.Series, pd.Series]:
    return results.rho(scenario)["rho"], results.rho(scenario, "quality_payoff")["rho"]


def _negative_share(cells: pd.DataFrame) -> float:
    return float((cells["rho_size_payoff"].dropna() < 0).mean())


def _costlier(results: Results) -> dict[tuple[str, float], pd.DataFrame]:
    """The poor homogeneous map at each higher H or β."""
    baseline = results.map(POOR)
    return {
        (key, cells[key].iloc[0]): cells
        for key in ("H", "beta")
        for cells in results.variants(f"vary_{key}")
        if cells[key].iloc[0] > baseline[key].iloc[0]
    }


def _border_lean(cells: pd.DataFrame) -> float:
    """Males per female along the edge of the region of negative ρ; NaN if there is none."""
    negative = cells[cells["rho_size_payoff"] < 0].reset_index(drop=True)
    edge = negative.groupby("females", as_index=False)["males"].max()
    return slope(edge["females"], edge["males"])


@claim(
    "Poor homogeneous: size and payoff correlate at nearly -1 where F/M > 1, and positively where "
    "it is lower (Fig. 8A).",
    "(a) ρ ≤ -0.8 in 90% of cells with F > M, and (b) ρ > 0 in 90% of cells with F < M. Partly: "
    "one of these, or the right sign in most cells on each side.",
    main(POOR),
)
def size_payoff_poor(results: Results) -> Finding:
    cells = results.rho(POOR)
    left, right = cells.query("females > males")["rho"], cells.query("females < males")["rho"]
    strong, negative, positive = (left <= -0.8).mean(), (left < 0).mean(), (right > 0).mean()
    evidence = (
        f"With F > M, ρ is negative in {share(negative)} of cells and at most -0.8 in "
        f"{share(strong)}. "
        f"With F < M, it is positive in {share(positive)}."
    )
    return graded(
        min(strong, positive) >= 0.9, max(strong, positive) >= 0.9 or min(negative, positive) > 0.5
    ), evidence


@claim(
    "Poor homogeneous: the correlation is negative where most males have a harem, and positive "
    "where a moderate or low share do (Figs. 4A, 8A).",
    "The harem fraction is (a) above 1/2 in 90% of cells with ρ < 0, and (b) at most 2/3 in 90% "
    "of cells with ρ > 0.",
    main(POOR),
)
def size_payoff_follows_harems(results: Results) -> Finding:
    rho = results.rho(POOR)["rho"]
    fraction = results.map(POOR)["harem_fraction"].loc[rho.index]
    most, fewer = (fraction[rho < 0] > 1 / 2).mean(), (fraction[rho > 0] <= 2 / 3).mean()
    return by_parts(most >= 0.9, fewer >= 0.9), (
        f"The harem fraction is above 1/2 in {share(most)} of negative cells, and at most 2/3 in "
        f"{share(fewer)} of positive ones."
    )


@claim(
    "Rich homogeneous: larger groups are always at a disadvantage (Fig. 8B).",
    "ρ < 0 in every cell where it is defined. Partly: in most.",
    main(RICH),
)
def size_payoff_rich(results: Results) -> Finding:
    rho = results.rho(RICH)["rho"]
    negative = (rho < 0).mean()
    return graded(
        negative == 1, negative > 0.5
    ), f"ρ < 0 in {share(negative)} of cells, from {rho.min():.2f} to {rho.max():.2f}."


@claim(
    "Poor heterogeneous: larger groups are favoured, the more so in larger populations (Fig. 8C).",
    "(a) ρ > 0 in 90% of cells, and (b) its Spearman correlation with M + F is at least 0.5.",
    main(POOR_MIXED_20),
)
def size_payoff_poor_heterogeneous(results: Results) -> Finding:
    cells = results.rho(POOR_MIXED_20)
    positive = (cells["rho"] > 0).mean()
    trend = correlation(cells["males"] + cells["females"], cells["rho"], "spearman")
    return by_parts(
        positive >= 0.9, trend >= 0.5
    ), f"ρ > 0 in {share(positive)} of cells, and correlates {trend:.2f} with M + F."


@claim(
    "Rich heterogeneous: the correlation of size and payoff is weaker, and not "
    "significant (Fig. 8D).",
    "(a) Its mean absolute value is below that of each other panel, and (b) under half the "
    f"cells have {T_TEST}.",
    main(POOR, RICH, POOR_MIXED_20, RICH_MIXED_500),
)
def size_payoff_rich_heterogeneous(results: Results) -> Finding:
    cells = results.rho(RICH_MIXED_500)
    strength, significant = cells["rho"].abs().mean(), cells["significant"].mean()
    others = np.min([results.rho(name)["rho"].abs().mean() for name in (POOR, RICH, POOR_MIXED_20)])
    evidence = (
        f"Mean absolute ρ is {strength:.2f}, against at least {others:.2f} elsewhere; "
        f"{share(significant)} of cells are significant."
    )
    return by_parts(strength < others, significant < 0.5), evidence


@claim(
    "The correlations of Fig. 8A to C and of Fig. 11 are significant.",
    f"In each of the five maps, 90% of cells have {T_TEST}. Partly: in some of the maps.",
    main(POOR, RICH, POOR_MIXED_20, RICH_MIXED_500),
)
def correlations_significant(results: Results) -> Finding:
    maps = {"8A": results.rho(POOR), "8B": results.rho(RICH), "8C": results.rho(POOR_MIXED_20)}
    maps |= {
        "11A": results.rho(POOR_MIXED_20, "quality_payoff"),
        "11B": results.rho(RICH_MIXED_500, "quality_payoff"),
    }
    shares = {panel: cells["significant"].mean() for panel, cells in maps.items()}
    evidence = ", ".join(f"{share(value)} in {panel}" for panel, value in shares.items())
    return by_parts(*(value >= 0.9 for value in shares.values())), f"Significant cells: {evidence}."


@claim(
    "Poor homogeneous: harems pass their threshold B* exactly where larger groups pay "
    "(Figs. 8A, 10A).",
    "'Most harems are past B*' and 'ρ > 0' agree in 95% of cells. Partly: 75%.",
    main(POOR),
)
def threshold_border(results: Results) -> Finding:
    agreement = _agreement(results, POOR)
    return graded(
        agreement >= 0.95, agreement >= 0.75
    ), f"They agree in {share(agreement)} of cells."


@claim(
    "Higher costs shrink the region of negative correlation, which vanishes when they exceed R.",
    "(a) Each higher H or β leaves fewer cells with ρ < 0 than the baseline, and (b) none is "
    "left when H > R.",
    [*main(POOR), ("vary_H", POOR), ("vary_beta", POOR)],
)
def border_vanishes(results: Results) -> Finding:
    baseline = results.map(POOR)
    before, resources = _negative_share(baseline), float(baseline["R"].iloc[0])
    after = {costs: _negative_share(cells) for costs, cells in _costlier(results).items()}
    beyond = [
        negative for (key, value), negative in after.items() if key == "H" and value > resources
    ]
    evidence = ", ".join(
        f"{share(negative)} at {key} = {value:g}" for (key, value), negative in after.items()
    )
    verdict = by_parts(np.max(list(after.values())) < before, bool(beyond) and np.max(beyond) == 0)
    return verdict, f"ρ < 0 in {share(before)} of baseline cells, {evidence}."


@claim(
    "Higher costs make the border between negative and positive correlation steeper.",
    "At each higher H or β that leaves a border, its least-squares line gains fewer males per "
    "female than the baseline's. Partly: at some.",
    [*main(POOR), ("vary_H", POOR), ("vary_beta", POOR)],
)
def border_steepens(results: Results) -> Finding:
    before = _border_lean(results.map(POOR))
    after = {
        f"{key} = {value:g}": lean
        for (key, value), cells in _costlier(results).items()
        if not np.isnan(lean := _border_lean(cells))
    }
    steeper = [lean < before for lean in after.values()]
    evidence = "".join(f", {lean:.2f} at {costs}" for costs, lean in after.items())
    return by_parts(*steeper or [False]), (
        f"Males per female along the border: {before:.2f} at baseline{evidence}."
    )


@claim(
    "Rich homogeneous: no harem reaches its threshold (Fig. 10B).",
    "The threshold fraction is 0 in every cell. Partly: at most 0.05.",
    main(RICH),
)
def threshold_rich(results: Results) -> Finding:
    highest = results.map(RICH)["threshold_fraction"].max()
    return graded(highest == 0, highest <= 0.05), f"Its highest value is {highest:.3g}."


@claim(
    "Rich heterogeneous: almost no harem reaches its threshold (Fig. 10D).",
    "The threshold fraction is at most 0.1 in every cell. Partly: on average.",
    main(RICH_MIXED_500),
)
def threshold_rich_heterogeneous(results: Results) -> Finding:
    fraction = results.map(RICH_MIXED_500)["threshold_fraction"]
    evidence = f"It averages {fraction.mean():.3f} and reaches {fraction.max():.3f}."
    return graded(fraction.max() <= 0.1, fraction.mean() <= 0.1), evidence


@claim(
    "In heterogeneous systems the threshold maps do not match the correlation maps (Figs. 8, 10).",
    "'Most harems are past B*' and 'ρ > 0' agree in under 95% of cells, in (a) the poor and "
    "(b) the rich system.",
    main(POOR_MIXED_20, RICH_MIXED_500),
)
def threshold_heterogeneous(results: Results) -> Finding:
    poor, rich = _agreement(results, POOR_MIXED_20), _agreement(results, RICH_MIXED_500)
    return by_parts(
        poor < 0.95, rich < 0.95
    ), f"They agree in {share(poor)} of cells when poor and {share(rich)} when rich."


@claim(
    "Poor heterogeneous: where payoff follows quality more, it follows size less (Figs. 8C, 11A).",
    "The two maps correlate at -0.7 or below. Partly: -0.3.",
    main(POOR_MIXED_20),
)
def quality_opposes_size(results: Results) -> Finding:
    r = correlation(*_size_and_quality(results, POOR_MIXED_20))
    return graded(r <= -0.7, r <= -0.3), f"r = {r:.2f}."


@claim(
    "Rich heterogeneous: the maps for size and for quality are opposites too, and quality takes "
    "the place of size (Figs. 8D, 11B).",
    "(a) The two maps correlate at -0.7 or below, and (b) mean absolute ρ with quality exceeds "
    "that with size by more than in the poor system.",
    main(POOR_MIXED_20, RICH_MIXED_500),
)
def quality_replaces_size(results: Results) -> Finding:
    maps = [_size_and_quality(results, name) for name in (POOR_MIXED_20, RICH_MIXED_500)]
    poor, rich = (quality.abs().mean() - size.abs().mean() for size, quality in maps)
    r = correlation(*maps[1])
    return by_parts(r <= -0.7, rich > poor), (
        f"r = {r:.2f}. Quality leads size by {rich:.2f}, against {poor:.2f} when poor."
    )


@claim(
    "Rich heterogeneous: quality and payoff always correlate highly (Fig. 11B).",
    "ρ ≥ 0.7 in every cell. Partly: in most.",
    main(RICH_MIXED_500),
)
def quality_payoff_rich(results: Results) -> Finding:
    rho = results.rho(RICH_MIXED_500, "quality_payoff")["rho"]
    high = (rho >= 0.7).mean()
    return graded(
        high == 1, high > 0.5
    ), f"ρ ≥ 0.7 in {share(high)} of cells, from {rho.min():.2f} to {rho.max():.2f}."
