"""Claims about who gains from a large group: the correlation and threshold maps."""

import numpy as np
import pandas as pd

from harems.analysis.claims.base import (
    ALGEBRA,
    CALIBRATED,
    NOT_REPRODUCED,
    POST_HOC,
    Finding,
    Limits,
    Results,
    by_parts,
    claim,
    graded,
    main,
    most,
    share,
)
from harems.analysis.claims.missing import known
from harems.analysis.claims.results import some
from harems.analysis.common import correlation, slope
from harems.measures.correlation import ALPHA
from harems.model.parameters import SYMBOLS
from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED

T_TEST = f"p < {ALPHA} in a t test across realizations"
STEP_TEST = f"p < {ALPHA} in Spearman's test of a single step"


def threshold_agreement(results: Results, scenario: str) -> float:
    """The share of cells where 'most harems are past B*' and 'ρ is positive' say the same."""
    rho = results.rho(scenario)["rho"]
    past_threshold = results.map(scenario)["threshold_fraction"].loc[rho.index]
    return float((most(past_threshold) == (rho > 0)).mean())


def size_and_quality_maps(results: Results, scenario: str) -> tuple[pd.Series, pd.Series]:
    """The maps of payoff's correlation with harem size, and with the male's quality."""
    return results.rho(scenario)["rho"], results.rho(scenario, "quality_payoff")["rho"]


def _lead_of_quality(results: Results, scenario: str) -> float:
    """How much more strongly payoff correlates with quality than with size, on average."""
    size, quality = size_and_quality_maps(results, scenario)
    return float(quality.abs().mean() - size.abs().mean())


def _lead_in_words(poor: float, rich: float) -> str:
    return (
        f"Mean absolute ρ with quality exceeds that with size by {rich:.2f} in the rich system, "
        f"and by {poor:.2f} in the poor one."
    )


def _negative_share(cells: pd.DataFrame) -> float:
    return float((cells["rho_size_payoff"].dropna() < 0).mean())


def _baseline(results: Results) -> pd.DataFrame:
    """The poor homogeneous map, on the cells that its costlier variants have."""
    return results.map(POOR).loc[results.variants("vary_H")[0].index]


def _costlier(results: Results) -> dict[tuple[str, float], pd.DataFrame]:
    """The poor homogeneous map at each higher H or β."""
    baseline = results.map(POOR)
    costlier = {
        (key, cells[key].iloc[0]): cells
        for key in ("H", "beta")
        for cells in results.variants(f"vary_{key}")
        if cells[key].iloc[0] > baseline[key].iloc[0]
    }
    return some(costlier, "runs at a higher H or β")


def _border(cells: pd.DataFrame) -> pd.DataFrame:
    """The edge of the region of negative ρ: the most males at each number of females."""
    defined = cells.dropna(subset="rho_size_payoff")
    negative = defined[defined["rho_size_payoff"] < 0].reset_index(drop=True)
    return negative.groupby("females", as_index=False)["males"].max()


def _lean(border: pd.DataFrame) -> float:
    """Males per female along a border."""
    return slope(border["females"], border["males"])


@claim(
    "Poor homogeneous: size and payoff correlate at nearly -1 where F/M > 1, and positively where "
    "it is lower (Fig. 8A).",
    "(a) ρ ≤ {rho} in {cells:.0%} of cells with F > M, and (b) ρ > 0 in {cells:.0%} of cells with "
    "F < M. Partly: one of these, or the right sign in most cells on each side.",
    main(POOR),
    CALIBRATED,
    rho=-0.8,
    cells=0.9,
)
def size_payoff_poor(results: Results, limit: Limits) -> Finding:
    cells = results.rho(POOR)
    more_females = cells.query("females > males")["rho"]
    more_males = cells.query("females < males")["rho"]
    strong, negative = (more_females <= limit.rho).mean(), (more_females < 0).mean()
    positive = (more_males > 0).mean()
    evidence = (
        f"Where females outnumber males, ρ is negative in {share(negative)} of cells, and "
        f"{limit.rho} or lower in {share(strong)}. Where males outnumber females, it is positive "
        f"in {share(positive)}."
    )
    verdict = graded(
        min(strong, positive) >= limit.cells,
        max(strong, positive) >= limit.cells or most(min(negative, positive)),
    )
    return verdict, evidence


@claim(
    "Poor homogeneous: the correlation is negative where most males have a harem, and positive "
    "where a moderate or low share do (Figs. 4A, 8A).",
    "The harem fraction is (a) above {high} in {cells:.0%} of cells with ρ < 0, and (b) at most "
    "{low:.3f} in {cells:.0%} of cells with ρ > 0.",
    main(POOR),
    POST_HOC,
    high=1 / 2,
    low=2 / 3,
    cells=0.9,
)
def size_payoff_follows_harems(results: Results, limit: Limits) -> Finding:
    rho = results.rho(POOR)["rho"]
    fraction = results.map(POOR)["harem_fraction"].loc[rho.index]
    many, fewer = (fraction[rho < 0] > limit.high).mean(), (fraction[rho > 0] <= limit.low).mean()
    return by_parts(many >= limit.cells, fewer >= limit.cells), (
        f"Most males have a harem in {share(many)} of negative cells, and a moderate or low share "
        f"do in {share(fewer)} of positive ones."
    )


@claim(
    "Rich homogeneous: larger groups are always at a disadvantage (Fig. 8B).",
    "ρ < 0 in {cells:.0%} of cells where it is defined. Partly: in most.",
    main(RICH),
    cells=1,
)
def size_payoff_rich(results: Results, limit: Limits) -> Finding:
    rho = results.rho(RICH)["rho"]
    negative = (rho < 0).mean()
    verdict = graded(negative >= limit.cells, most(negative))
    return verdict, f"ρ < 0 in {share(negative)} of cells, from {rho.min():.2f} to {rho.max():.2f}."


@claim(
    "Poor heterogeneous: larger groups are favoured, the more so in larger populations (Fig. 8C).",
    "(a) ρ > 0 in {cells:.0%} of cells, and (b) its Spearman correlation with M + F is at least "
    "{trend}.",
    main(POOR_MIXED),
    cells=0.9,
    trend=0.5,
)
def size_payoff_poor_heterogeneous(results: Results, limit: Limits) -> Finding:
    cells = results.rho(POOR_MIXED)
    positive = (cells["rho"] > 0).mean()
    trend = correlation(cells["males"] + cells["females"], cells["rho"], "spearman")
    verdict = by_parts(positive >= limit.cells, trend >= limit.trend)
    return verdict, f"ρ > 0 in {share(positive)} of cells, and correlates {trend:.2f} with M + F."


@claim(
    "Rich heterogeneous: the correlation of size and payoff is weaker, and not "
    "significant (Fig. 8D).",
    "(a) Its mean absolute value is below that of each other panel, and (b) under half the "
    f"cells have {T_TEST}.",
    main(POOR, RICH, POOR_MIXED, RICH_MIXED),
    CALIBRATED,
)
def size_payoff_rich_heterogeneous(results: Results) -> Finding:
    cells = results.rho(RICH_MIXED)
    strength, significant = cells["rho"].abs().mean(), cells["significant"].mean()
    others = np.min([results.rho(name)["rho"].abs().mean() for name in (POOR, RICH, POOR_MIXED)])
    evidence = (
        f"Mean absolute ρ is {strength:.2f}, against at least {others:.2f} elsewhere; "
        f"{share(significant)} of cells are significant."
    )
    return by_parts(strength < others, most(1 - significant)), evidence


@claim(
    "Tested step by step, as the paper describes, that correlation is not significant (Fig. 8D).",
    f"In {{cells:.0%}} of cells, most runs fail to reach {STEP_TEST}. Partly: in most.",
    main(RICH_MIXED),
    POST_HOC,
    cells=0.9,
)
def size_payoff_rich_heterogeneous_by_step(results: Results, limit: Limits) -> Finding:
    steps = results.rho(RICH_MIXED)["steps_significant"].dropna()
    quiet = most(1 - steps).mean()
    evidence = f"So they do in {share(quiet)} of cells; {share(steps.mean())} of all runs reach it."
    return graded(quiet >= limit.cells, most(quiet)), evidence


def _called_significant(results: Results, column: str) -> tuple[list[float], str]:
    """A column's mean over each map that the paper calls significant, and those in words."""
    maps = {"8A": results.rho(POOR), "8B": results.rho(RICH), "8C": results.rho(POOR_MIXED)}
    maps |= {
        "11A": results.rho(POOR_MIXED, "quality_payoff"),
        "11B": results.rho(RICH_MIXED, "quality_payoff"),
    }
    shares = {panel: cells[column].mean() for panel, cells in maps.items()}
    return [*shares.values()], ", ".join(f"{share(x)} in {panel}" for panel, x in shares.items())


@claim(
    "The correlations of Fig. 8A to C and of Fig. 11 are significant.",
    f"In each of the five maps, {{cells:.0%}} of cells have {T_TEST}. Partly: in some of the maps.",
    main(POOR, RICH, POOR_MIXED, RICH_MIXED),
    cells=0.9,
)
def correlations_significant(results: Results, limit: Limits) -> Finding:
    shares, found = _called_significant(results, "significant")
    return by_parts(*(value >= limit.cells for value in shares)), f"Significant cells: {found}."


@claim(
    "Tested step by step, those correlations are significant too.",
    f"In each of the five maps, most runs have {STEP_TEST}. Partly: in some of the maps.",
    main(POOR, RICH, POOR_MIXED, RICH_MIXED),
    POST_HOC,
)
def correlations_significant_by_step(results: Results) -> Finding:
    shares, found = _called_significant(results, "steps_significant")
    return by_parts(*map(most, shares)), f"Significant steps: {found}."


@claim(
    "Poor homogeneous: harems pass their threshold B* exactly where larger groups pay "
    "(Figs. 8A, 10A).",
    "The tests 'most harems are past B*' and 'ρ > 0' agree in {cells:.0%} of cells. "
    "Partly: {partly:.0%}.",
    main(POOR),
    cells=0.95,
    partly=0.75,
)
def threshold_border(results: Results, limit: Limits) -> Finding:
    agreement = threshold_agreement(results, POOR)
    verdict = graded(agreement >= limit.cells, agreement >= limit.partly)
    return verdict, f"They agree in {share(agreement)} of cells."


@claim(
    "Higher costs shrink the region of negative correlation, which vanishes when they exceed R.",
    "(a) Each higher H or β leaves fewer cells with ρ < 0 than the baseline, and (b) none is "
    "left when H > R.",
    [*main(POOR), ("vary_H", POOR), ("vary_beta", POOR)],
)
def border_vanishes(results: Results) -> Finding:
    baseline = _baseline(results)
    before = _negative_share(baseline)
    # If R is a distribution, there is no one number to compare H with.
    resources = known(pd.to_numeric(baseline["R"].iloc[0], errors="coerce"))
    after = {costs: _negative_share(cells) for costs, cells in _costlier(results).items()}
    beyond = [
        negative for (key, value), negative in after.items() if key == "H" and value > resources
    ]
    evidence = ", ".join(
        f"{share(negative)} at {SYMBOLS[key]} = {value:g}"
        for (key, value), negative in after.items()
    )
    verdict = by_parts(np.max(list(after.values())) < before, bool(beyond) and np.max(beyond) == 0)
    return verdict, f"ρ < 0 in {share(before)} of baseline cells, {evidence}."


@claim(
    "Higher costs make the border between negative and positive correlation steeper.",
    "At each higher H or β that leaves a border, its least-squares line gains fewer males per "
    "female than the baseline's. Partly: at some.",
    [*main(POOR), ("vary_H", POOR), ("vary_beta", POOR)],
    POST_HOC,
)
def border_steepens(results: Results) -> Finding:
    before = _lean(_border(_baseline(results)))
    after = {
        f"{SYMBOLS[key]} = {value:g}": _lean(border)
        for (key, value), cells in _costlier(results).items()
        if len(border := _border(cells)) > 1
    }
    steeper = [lean < before for lean in after.values()]
    evidence = "".join(f", {lean:.2f} at {costs}" for costs, lean in after.items())
    verdict = by_parts(*steeper) if steeper else NOT_REPRODUCED
    return verdict, f"Males per female along the border: {before:.2f} at baseline{evidence}."


@claim(
    "Rich homogeneous: no harem reaches its threshold (Fig. 10B).",
    "The threshold fraction is 0 in every cell, as it must be where B* exceeds the males. Partly: "
    "at most {partly}.",
    main(RICH),
    ALGEBRA,
    partly=0.05,
)
def threshold_rich(results: Results, limit: Limits) -> Finding:
    highest = results.map(RICH)["threshold_fraction"].max()
    return graded(highest == 0, highest <= limit.partly), f"Its highest value is {highest:.3g}."


@claim(
    "Rich heterogeneous: almost no harem reaches its threshold (Fig. 10D).",
    "The threshold fraction is at most {fraction} in every cell. Partly: on average.",
    main(RICH_MIXED),
    CALIBRATED,
    fraction=0.1,
)
def threshold_rich_heterogeneous(results: Results, limit: Limits) -> Finding:
    fraction = results.map(RICH_MIXED)["threshold_fraction"]
    evidence = f"It averages {fraction.mean():.3f} and reaches {fraction.max():.3f}."
    return graded(fraction.max() <= limit.fraction, fraction.mean() <= limit.fraction), evidence


@claim(
    "In heterogeneous systems the threshold maps do not match the correlation maps (Figs. 8, 10).",
    "The tests 'most harems are past B*' and 'ρ > 0' agree in under {cells:.0%} of cells, in (a) "
    "the poor and (b) the rich system.",
    main(POOR_MIXED, RICH_MIXED),
    CALIBRATED,
    cells=0.95,
)
def threshold_heterogeneous(results: Results, limit: Limits) -> Finding:
    poor, rich = threshold_agreement(results, POOR_MIXED), threshold_agreement(results, RICH_MIXED)
    verdict = by_parts(poor < limit.cells, rich < limit.cells)
    return verdict, f"They agree in {share(poor)} of cells when poor and {share(rich)} when rich."


@claim(
    "Poor heterogeneous: where payoff follows quality more, it follows size less (Figs. 8C, 11A).",
    "The two maps correlate at {r} or below. Partly: {partly}.",
    main(POOR_MIXED),
    r=-0.7,
    partly=-0.3,
)
def quality_opposes_size(results: Results, limit: Limits) -> Finding:
    r = correlation(*size_and_quality_maps(results, POOR_MIXED))
    return graded(r <= limit.r, r <= limit.partly), f"r = {r:.2f}."


@claim(
    "Rich heterogeneous: the maps for size and for quality are opposites too, and quality takes "
    "the place of size (Figs. 8D, 11B).",
    "(a) The two maps correlate at {r} or below, and (b) mean absolute ρ with quality exceeds "
    "that with size by more than in the poor system.",
    main(POOR_MIXED, RICH_MIXED),
    POST_HOC,
    r=-0.7,
)
def quality_replaces_size(results: Results, limit: Limits) -> Finding:
    poor, rich = _lead_of_quality(results, POOR_MIXED), _lead_of_quality(results, RICH_MIXED)
    r = correlation(*size_and_quality_maps(results, RICH_MIXED))
    evidence = f"The maps correlate at {r:.2f}. {_lead_in_words(poor, rich)}"
    return by_parts(r <= limit.r, rich > poor), evidence


@claim(
    "Rich heterogeneous: quality takes the place of size (Figs. 8D, 11B).",
    "Mean absolute ρ with quality exceeds that with size, and by more than in the poor system. "
    "This is the last part of the claim that the two maps are opposites too, judged by itself.",
    main(POOR_MIXED, RICH_MIXED),
    POST_HOC,
)
def quality_outweighs_size(results: Results) -> Finding:
    poor, rich = _lead_of_quality(results, POOR_MIXED), _lead_of_quality(results, RICH_MIXED)
    return by_parts(rich > 0 and rich > poor), _lead_in_words(poor, rich)


@claim(
    "Rich heterogeneous: quality and payoff always correlate highly (Fig. 11B).",
    "ρ ≥ {rho} in {cells:.0%} of cells. Partly: in most.",
    main(RICH_MIXED),
    rho=0.7,
    cells=1,
)
def quality_payoff_rich(results: Results, limit: Limits) -> Finding:
    rho = results.rho(RICH_MIXED, "quality_payoff")["rho"]
    high = (rho >= limit.rho).mean()
    verdict = graded(high >= limit.cells, most(high))
    evidence = (
        f"ρ ≥ {limit.rho} in {share(high)} of cells, from {rho.min():.2f} to {rho.max():.2f}."
    )
    return verdict, evidence
