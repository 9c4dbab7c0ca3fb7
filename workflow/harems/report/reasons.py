"""The why of each of the paper's conclusions, with the numbers behind it.

Each is made from the results, and states no verdict, so it is true whatever that is.
"""

from collections.abc import Sequence

import pandas as pd

from harems.analysis.claims import abstract, discussion, dynamics, robustness, strategies
from harems.analysis.claims.base import Results, share
from harems.analysis.claims.similarity import largest_gaps
from harems.analysis.common import mean_harem, share_where_size_pays
from harems.report.findings import chance_at_peaks, field_matches, highest_gini
from harems.resources import published
from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED, TABLE1

FACTORS = {"male_share": "sex ratio", "spread": "unequal males", "animals": "density"}


def listed(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]


def choice_matters(results: Results) -> str:
    errors = abstract.choice_shapes_structure.limits["errors"]
    ginis = abstract.clear_gaps_from_chance(results, "group_gini", errors)
    payoffs = abstract.clear_gaps_from_chance(results, "mean_payoff", errors)
    poor = chance_at_peaks(results)[POOR]
    return (
        f"Compared with picking at random, choosing clearly changes the Gini in "
        f"{share((ginis != 0).mean())} of the populations and the mean payoff in "
        f"{share((payoffs != 0).mean())}. Among poor, equal males, it takes the highest Gini from "
        f"{poor.at_random:.3f} to {poor.choosing:.3f}."
    )


def non_additive(results: Results) -> str:
    strongest = abstract.strongest_interactions(results).loc[list(FACTORS)].rename(FACTORS)
    lowest, mark = strongest["interaction_low"], abstract.non_additive.limits["share"]
    shares = [f"{value:z.0%} for {factor}" for factor, value in strongest["interaction"].items()]
    outcome = "our results"
    if set(strongest["output"]) == {"rho_size_payoff"}:
        outcome = "the link between harem size and payoff"
    sentences = [
        f"Where effects do not add up, factors interact. Interactions explain this much of the "
        f"variation in {outcome}: {listed(shares)}."
    ]
    if (lowest > 0).all():
        sentences.append("All are clearly above zero, so they are real.")
    if (results.interactions.query("output == 'group_gini'")["interaction_low"] <= 0).all():
        sentences.append("For the Gini we detect none.")
    passing = list(lowest.index[lowest > mark]) or ["none"]
    sentences.append(
        f"Our own pass mark asks more: that each be clearly above {mark:.0%}. That is so for "
        f"{listed(passing)}."
    )
    return " ".join(sentences)


def stable(results: Results) -> str:
    drift = results.map(POOR)["harem_fraction_drift"].abs().max()
    return (
        "From the first half of a run to the second, the fraction of poor, equal males who hold a "
        f"harem moves by at most {drift:.3f}, where we allow "
        f"{dynamics.steady_state.limits['drift']}."
    )


def richness(results: Results) -> str:
    return (
        f"The highest Gini is {highest_gini(results, POOR):.3f} among poor, equal males, "
        f"{highest_gini(results, RICH):.3f} among rich, equal ones, and "
        f"{highest_gini(results, RICH_MIXED):.3f} among rich, unequal ones."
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

    after = most_males["group_gini"]
    return (
        f"Among poor, equal males, our largest cost changes the Gini by {change_at(even)}, "
        f"by {change_at(largest)}, and by {change_at(most_males)}, where it goes from "
        f"{after / most_males['riggi']:.3f} to {after:.3f}. In the other scenarios the change is "
        f"never above {elsewhere - 1:+z.0%}."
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
        f"They are worse off in {share(worse_off)} of the populations; at the usual costs the "
        f"threshold is {_threshold_of(results, RICH):.0f} bachelors, and no population has over "
        f"{results.map(RICH)['males'].max()} males."
    )


def threshold_if_unequal(results: Results) -> str:
    poor, rich = (strategies.threshold_agreement(results, x) for x in (POOR_MIXED, RICH_MIXED))
    return (
        f"It predicts whether large harems are better off in {share(poor)} of the populations of "
        f"poor, unequal males, and {share(rich)} of rich ones. We call it poorer if that is below "
        f"{strategies.threshold_heterogeneous.limits['cells']:.0%}, the mark for equal males."
    )


def quality(results: Results) -> str:
    size, quality = strategies.size_and_quality_maps(results, RICH_MIXED)
    return (
        f"Payoff correlates at {quality.abs().mean():.2f} with the male's quality and at "
        f"{size.abs().mean():.2f} with the harem's size, where 0 is no link and 1 a perfect one. "
        "We did not test which of the two weighs more in a female's choice."
    )


def harassment(results: Results) -> str:
    maps = discussion.harassed_and_calm(results)
    harassed, calm = map(share_where_size_pays, maps)
    errors = discussion.harassment_detectable.limits["errors"]
    changed = discussion.share_changed_by_harassment(results, "harem_fraction", errors)
    return (
        f"Among poor, equal males, large harems are better off in {share(harassed)} of the "
        f"populations with harassment, and in {share(calm)} without it. Its effect on the fraction "
        f"of males with a harem can be detected in {share(changed)} of them. That fraction and the "
        f"Global Gini move by at most {largest_gaps(*maps).max():.3f}, and our mark for "
        f'"notable" is over {discussion.harassment_notable.limits["gap"]}.'
    )


def collective_payoff(results: Results) -> str:
    worse_off = discussion.shares_worse_off(results, discussion.moves_lower_payoff.limits["errors"])
    at_random = results.map(f"{RICH}+random")["mean_payoff"]
    loss = (at_random - results.map(RICH)["mean_payoff"]) / at_random.abs()
    others = worse_off.drop(RICH)
    return (
        f"Harems go on forming and dissolving in {share(discussion.share_still_changing(results))} "
        "or more of each scenario's populations. Among rich, equal males, choosing gives a clearly "
        f"lower mean payoff than random picking in {share(worse_off[RICH])} of them, by up to "
        f"{loss.max():z.0%}. In the other scenarios it is lower in {share(others.min())} to "
        f"{share(others.max())}. To pass, it must be lower in most populations of one scenario."
    )


def density(results: Results) -> str:
    (cells,) = results.variants("density")
    sizes, animals = mean_harem(cells), cells["males"] + cells["females"]
    return (
        f"We did not run that other model. In ours, when the population grows from "
        f"{animals.iloc[0]:,} to {animals.iloc[-1]:,} animals, the mean harem goes from "
        f"{sizes.iloc[0]:.1f} to {sizes.iloc[-1]:.1f} females."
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
    text = (
        f"The paper's records of wild herds give Ginis of {records.min():.2f} to "
        f"{records.max():.2f}, and {share(model.between(low, high).mean())} of the model's "
        f"populations lie between {low} and {high}."
    )
    if found := field_matches(results):
        text += (
            f" At the herds' own group sizes, the model's range holds "
            f"{found.model['matches'].sum()} of the {len(found.model)} records, and that of random "
            f"picking {found.at_random['matches'].sum()}. Appendix A has the cautions."
        )
    return text
