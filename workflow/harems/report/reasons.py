"""One sentence of why for each of the paper's conclusions, with the number behind it.

Each sentence is made from the results, and states no verdict, so it is true whatever that is.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from harems.analysis.claims import abstract, dynamics, robustness, strategies
from harems.analysis.claims.base import Results, share
from harems.analysis.common import mean_harem
from harems.report.findings import chance_at_peaks
from harems.resources import published
from harems.study.catalog import POOR, RICH, RICH_MIXED, TABLE1

FACTORS = {"male_share": "sex ratio", "spread": "unequal males", "animals": "density"}


def listed(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]


def _highest_gini(results: Results, scenario: str) -> float:
    return float(results.map(scenario)["group_gini"].max())


def choice_matters(results: Results) -> str:
    errors = abstract.choice_shapes_structure.limits["errors"]
    ginis = abstract.clear_gaps_from_chance(results, "group_gini", errors)
    payoffs = abstract.clear_gaps_from_chance(results, "mean_payoff", errors)
    poor = chance_at_peaks(results)[POOR]
    return (
        f"Compared with picking at random, choosing clearly changes the Gini in "
        f"{share((ginis != 0).mean())} of the populations and the mean payoff in "
        f"{share((payoffs != 0).mean())}; among poor, equal males, it takes the highest Gini from "
        f"{poor.at_random:.3f} to {poor.choosing:.3f}."
    )


def non_additive(results: Results) -> str:
    strongest = abstract.strongest_interactions(results)
    at_least = strongest["interaction_low"][list(FACTORS)].rename(FACTORS)
    # A lower bound is rounded down, so that a miss cannot read as though it met the bar.
    rounded = np.floor(np.round(1000 * at_least, 6)) / 1000
    shares = [f"{value:z.1%} for {factor}" for factor, value in rounded.items()]
    return (
        "Of the variation in our results, the share that a factor explains only together with "
        f"other factors is at least {listed(shares)}, where we ask for "
        f"{abstract.non_additive.limits['share']:.0%} each."
    )


def stable(results: Results) -> str:
    drift = results.map(POOR)["harem_fraction_drift"].abs().max()
    return (
        "From the first half of a run to the second, the fraction of poor, equal males who hold a "
        f"harem moves by at most {drift:.3f}, where we allow "
        f"{dynamics.steady_state.limits['drift']}."
    )


def richness(results: Results) -> str:
    return (
        f"The highest Gini is {_highest_gini(results, POOR):.3f} among poor, equal males, "
        f"{_highest_gini(results, RICH):.3f} among rich, equal ones, and "
        f"{_highest_gini(results, RICH_MIXED):.3f} among rich, unequal ones."
    )


def cost_of_moving(results: Results) -> str:
    elsewhere = results.riggi.loc[results.riggi["base"] != POOR, "riggi"].max()
    over_sizes = robustness.at_largest_penalty(robustness.panel_of_fig7(results, "sizes"))
    over_ratios = robustness.at_largest_penalty(robustness.panel_of_fig7(results, "sex_ratios"))
    even = over_ratios.loc[(over_ratios["sex_ratio"] - 1).abs().idxmin()]
    most_males = over_ratios.loc[over_ratios["sex_ratio"].idxmax()]
    largest = over_sizes.loc[over_sizes["size"].idxmax()]

    def change_at(point: pd.Series) -> str:
        population = f"{point['males']} males and {point['females']} females"
        return f"{point['riggi'] - 1:+z.0%} with {population}"

    return (
        f"Among poor, equal males, our largest cost changes the Gini by {change_at(even)}, "
        f"by {change_at(most_males)}, and by {change_at(largest)}; in the other "
        f"scenarios the change is never above {elsewhere - 1:+z.0%}."
    )


def _threshold_of(results: Results, scenario: str) -> float:
    """B* among equal males, at the paper's c = 1."""
    cell = results.map(scenario).iloc[0]
    return float((float(cell["sigma"]) * float(cell["R"]) - cell["H"]) / cell["beta"])


def threshold(results: Results) -> str:
    agreement = strategies.threshold_agreement(results, POOR)
    return (
        f"For poor males the threshold is {_threshold_of(results, POOR):.0f} bachelors, and it "
        f"predicts whether large harems are better off in {share(agreement)} of the populations, "
        f"where we ask for {strategies.threshold_border.limits['cells']:.0%}."
    )


def rich_and_equal(results: Results) -> str:
    worse_off = (results.rho(RICH)["rho"] < 0).mean()
    return (
        f"They are worse off in {share(worse_off)} of the populations; the threshold here is "
        f"{_threshold_of(results, RICH):.0f} bachelors, and no population has over "
        f"{results.map(RICH)['males'].max()} males."
    )


def quality(results: Results) -> str:
    size, quality = strategies.size_and_quality_maps(results, RICH_MIXED)
    return (
        f"Payoff correlates at {quality.abs().mean():.2f} with the male's quality and at "
        f"{size.abs().mean():.2f} with the harem's size, where 0 is no link and 1 a perfect one."
    )


def density(results: Results) -> str:
    (cells,) = results.variants("density")
    sizes, animals = mean_harem(cells), cells["males"] + cells["females"]
    return (
        f"We did not run that other model, so we have nothing to compare with ours, whose mean "
        f"harem has {sizes.iloc[0]:.1f} females among {animals.iloc[0]:,} animals and "
        f"{sizes.iloc[-1]:.1f} among {animals.iloc[-1]:,}."
    )


def no_upper_limit(results: Results) -> str:
    cases = results.single_choices.query("choice == 'solitary'")
    if (cases["probability"] > 0).all():
        return (
            "No rule caps a harem, and a newcomer may still join one of "
            f"{cases['size'].max():,} females, the largest that we tried."
        )
    closed = cases.loc[~(cases["probability"] > 0), "size"].min()
    return f"A newcomer cannot join a harem of {closed:,} females."


def field(results: Results) -> str:
    records = results.appendix_a.dropna(subset="paper_gini")["gini"]
    low, high = published()["field_range"]
    model = pd.concat(results.map(name)["group_gini"] for name in TABLE1)
    return (
        f"The paper's records of wild herds give Ginis of {records.min():.2f} to "
        f"{records.max():.2f}, and {share(model.between(low, high).mean())} of the model's "
        f"populations lie between {low} and {high}."
    )
