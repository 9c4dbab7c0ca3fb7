"""One sentence of why for each of the paper's conclusions, with the number behind it.

Each sentence states numbers and no verdict, so it is true whatever the verdict is.
"""

from collections.abc import Sequence

from harems.analysis.claims import abstract, dynamics, robustness, strategies
from harems.analysis.claims.base import Results, share
from harems.analysis.common import mean_harem
from harems.report.findings import chance_at_peaks
from harems.study.catalog import POOR, RICH, RICH_MIXED, TABLE1

FACTORS = {"male_share": "sex ratio", "spread": "unequal males", "animals": "density"}


def listed(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]


def _highest_gini(results: Results, scenario: str) -> float:
    return float(results.map(scenario)["group_gini"].max())


def choice_matters(results: Results) -> str:
    peaks = chance_at_peaks(results)
    rich, poor = peaks[RICH_MIXED], peaks[POOR]
    return (
        f"The highest Gini is {rich.choosing:.3f} among rich, unequal males, where picking at "
        f"random gives {rich.at_random:.3f}; among poor, equal males it is {poor.choosing:.3f}, "
        f"where picking at random gives {poor.at_random:.3f}."
    )


def non_additive(results: Results) -> str:
    strongest = abstract.strongest_interactions(results).loc[list(FACTORS)].rename(FACTORS)
    bar = abstract.non_additive.limits["share"]
    shares = [f"{value:z.0%} for {factor}" for factor, value in strongest["interaction"].items()]
    clear = list(strongest.index[strongest["interaction_low"] > bar])
    if not clear:
        who = "none"
    elif len(clear) == len(FACTORS):
        who = "all three"
    else:
        who = f"only {listed(clear)}"
    return (
        "Of the variation between simulations, the share that comes from a factor acting jointly "
        f"with others is {listed(shares)}; allowing for sampling error, we can place {who} above "
        f"our bar of {bar:.0%}."
    )


def stable(results: Results) -> str:
    drift = results.map(POOR)["harem_fraction_drift"].abs().max()
    return (
        "Among poor, equal males, the fraction who hold a harem drifts by at most "
        f"{drift:.3f} during a run, where we allow {dynamics.steady_state.limits['drift']}."
    )


def richness(results: Results) -> str:
    return (
        f"The highest Gini is {_highest_gini(results, POOR):.3f} among poor, equal males, "
        f"{_highest_gini(results, RICH):.3f} among rich, equal ones, and "
        f"{_highest_gini(results, RICH_MIXED):.3f} among rich, unequal ones."
    )


def cost_of_moving(results: Results) -> str:
    highest = results.riggi.groupby("base")["riggi"].max()
    over_sizes = robustness.at_largest_penalty(robustness.panel_of_fig7(results, "sizes"))
    over_ratios = robustness.at_largest_penalty(robustness.panel_of_fig7(results, "sex_ratios"))
    largest = over_sizes.loc[over_sizes["size"].idxmax()]
    most_males = over_ratios.loc[over_ratios["sex_ratio"].idxmax()]
    return (
        f"Among poor, equal males, the cost multiplies the Gini by {most_males.riggi:.2f} at "
        f"{most_males.sex_ratio:g} males per female, and by {largest.riggi:.2f} in the largest "
        f"population with equal numbers; in the other scenarios, the most is "
        f"{highest.drop(POOR).max():.2f}."
    )


def threshold(results: Results) -> str:
    agreement = strategies.threshold_agreement(results, POOR)
    return (
        "Among poor, equal males, the threshold tells rightly whether large harems are better off "
        f"in {share(agreement)} of the populations, where we ask for "
        f"{strategies.threshold_border.limits['cells']:.0%}."
    )


def rich_and_equal(results: Results) -> str:
    worse_off = (results.rho(RICH)["rho"] < 0).mean()
    cell = results.map(RICH).iloc[0]
    bachelors = (float(cell["sigma"]) * float(cell["R"]) - cell["H"]) / cell["beta"]
    return (
        f"Larger harems have lower payoffs in {share(worse_off)} of the populations; by the "
        f"payoff's formula, it would take {bachelors:.0f} bachelors to reverse that."
    )


def quality(results: Results) -> str:
    size, quality = strategies.size_and_quality_maps(results, RICH_MIXED)
    return (
        f"On a scale from 0 (no link) to 1, payoff follows the male's quality at "
        f"{quality.abs().mean():.2f} and the harem's size at {size.abs().mean():.2f}."
    )


def density(results: Results) -> str:
    (cells,) = results.variants("density")
    sizes, animals = mean_harem(cells), cells["males"] + cells["females"]
    return (
        f"We did not run that other model; in this one, the mean harem goes from "
        f"{sizes.iloc[0]:.1f} females among {animals.iloc[0]:,} animals to {sizes.iloc[-1]:.1f} "
        f"among {animals.iloc[-1]:,}."
    )


def no_upper_limit(results: Results) -> str:
    cases = results.single_choices.query("choice == 'solitary'")
    return (
        f"In harems of up to {cases['size'].max():,} females, a newcomer's chance of joining never "
        f"falls below {share(cases['probability'].min())}, where a limit would make it zero."
    )


def field(results: Results) -> str:
    records = results.appendix_a.dropna(subset="paper_gini")["gini"]
    highest = [_highest_gini(results, name) for name in TABLE1]
    return (
        f"The paper's field records give Ginis of {records.min():.2f} to {records.max():.2f}, and "
        f"the highest Ginis of the four scenarios are {min(highest):.2f} to {max(highest):.2f}."
    )
