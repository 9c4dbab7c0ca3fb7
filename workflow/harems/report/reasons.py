"""The why of each of the paper's conclusions, with the numbers behind it.

Each is made from the results, and states no verdict, so it is true whatever that is.
"""

from collections.abc import Sequence

import pandas as pd

from harems.analysis.claims import abstract, discussion, dynamics, robustness, strategies
from harems.analysis.claims.base import Results, difference, share
from harems.analysis.common import mean_harem, share_where_size_pays
from harems.field.wording.quantities import span
from harems.report.findings import field_counts, highest_gini
from harems.resources import published
from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED, TABLE1

FACTORS = {"male_share": "sex ratio", "spread": "unequal males", "animals": "density"}


def listed(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]


def choice_matters(results: Results) -> str:
    errors = abstract.choice_shapes_structure.limits["errors"]
    ginis = abstract.clear_gaps_from_chance(results, "group_gini", errors)
    payoffs = abstract.clear_gaps_from_chance(results, "mean_payoff", errors)
    return (
        f"Against random picking, choosing clearly changes the Gini in "
        f"{share((ginis != 0).mean())} of the populations and the mean payoff in "
        f"{share((payoffs != 0).mean())}."
    )


def non_additive(results: Results) -> str:
    strongest = abstract.strongest_interactions(results).loc[list(FACTORS)].rename(FACTORS)
    lowest, mark = strongest["interaction_low"], abstract.non_additive.limits["share"]
    shares = [f"{value:z.0%} for {factor}" for factor, value in strongest["interaction"].items()]
    outcome = "our results"
    if set(strongest["output"]) == {"rho_size_payoff"}:
        outcome = "the link between harem size and payoff"
    sentences = [f"Interactions explain this much of the variance of {outcome}: {listed(shares)}."]
    if (lowest > 0).all():
        sentences.append("All are clearly above zero, which is all that we ask of choice.")
    passing = list(lowest.index[lowest > mark]) or ["none"]
    sentences.append(
        f"Here we ask for clearly above {mark:.0%}, which holds for {listed(passing)}."
    )
    if (results.interactions.query("output == 'group_gini'")["interaction_low"] <= 0).all():
        sentences.append("For the Gini we detect none.")
    return " ".join(sentences)


def stable(results: Results) -> str:
    drift = results.map(POOR)["harem_fraction_drift"].abs().max()
    return (
        f"The fraction of poor, equal males with a harem drifts by at most {drift:.3f} on average, "
        f"where we allow {dynamics.steady_state.limits['drift']}."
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
    fewest_males = over_ratios.loc[over_ratios["sex_ratio"].idxmin()]
    most_males = over_ratios.loc[over_ratios["sex_ratio"].idxmax()]
    largest = over_sizes.loc[over_sizes["size"].idxmax()]

    def change_at(point: pd.Series) -> str:
        population = f"{point['males']} males and {point['females']} females"
        return f"{point['riggi'] - 1:+z.0%} with {population}"

    before, after = most_males["group_gini"] / most_males["riggi"], most_males["group_gini"]
    return (
        f"A cost of {largest['eta']:g} changes their Gini by {change_at(fewest_males)}, "
        f"{change_at(largest)}, and {change_at(most_males)} (from {before:.3f} to {after:.3f}). "
        f"In other scenarios the rise is at most {elsewhere - 1:+z.0%}."
    )


def _threshold_of(results: Results, scenario: str) -> float:
    """B* among equal males, at the paper's c = 1."""
    cell = results.map(scenario).iloc[0]
    return float((float(cell["sigma"]) * float(cell["R"]) - cell["H"]) / cell["beta"])


def threshold(results: Results) -> str:
    agreement = strategies.threshold_agreement(results, POOR)
    return (
        f"For poor males it is {_threshold_of(results, POOR):.0f} bachelors, and predicts rightly "
        f"in {share(agreement)} of the populations, where we ask for "
        f"{strategies.threshold_border.limits['cells']:.0%}."
    )


def rich_and_equal(results: Results) -> str:
    worse_off = (results.rho(RICH)["rho"] < 0).mean()
    return (
        f"They are in {share(worse_off)} of the populations. At the usual costs the threshold is "
        f"{_threshold_of(results, RICH):.0f} bachelors, and we run at most "
        f"{results.map(RICH)['males'].max()} males."
    )


def threshold_if_unequal(results: Results) -> str:
    poor, rich = (strategies.threshold_agreement(results, x) for x in (POOR_MIXED, RICH_MIXED))
    return (
        f"It predicts rightly in {share(poor)} of the poor populations and {share(rich)} of the "
        f"rich ones, against that mark of {strategies.threshold_heterogeneous.limits['cells']:.0%}."
    )


def quality(results: Results) -> str:
    size, quality = strategies.size_and_quality_maps(results, RICH_MIXED)
    return (
        f"Payoff's mean absolute correlation is {quality.abs().mean():.2f} with quality and "
        f"{size.abs().mean():.2f} with size. We did not test which weighs more in choosing."
    )


def harassment(results: Results) -> str:
    usual, calm = discussion.harassed_and_calm(results)
    effects, beta = discussion.effects_of_harassment(results), usual["beta"].iloc[0]
    return (
        f"Among poor, equal males, large harems are better off in "
        f"{share(share_where_size_pays(usual))} of the populations with harassment, and "
        f"{share(share_where_size_pays(calm))} without. It moves the maps of Fig. 4 by up to "
        f"{effects[beta]:.3f} at the usual β = {beta:g}, and {effects.max():.3f} at "
        f"β = {effects.idxmax():g}. Our mark is {discussion.harassment_notable.limits['gap']}."
    )


def collective_payoff(results: Results) -> str:
    errors = discussion.moves_lower_payoff.limits["errors"]
    gaps = abstract.clear_gaps_from_chance(results, "mean_payoff", errors)
    at_random = results.map(f"{RICH}+random")
    gap, error = difference(results.map(f"{RICH}+sequential"), at_random, "mean_payoff")
    in_turn = (gap < -errors * error).mean()
    return (
        f"Harems dissolve in at least {share(discussion.share_still_changing(results))} of each "
        "scenario's populations. Against random picking, choosing clearly lowers the mean payoff "
        f"in {share((gaps < 0).mean())} of all populations and raises it in "
        f"{share((gaps > 0).mean())}. Among rich, equal males it falls in "
        f"{share((gaps[RICH] < 0).mean())}, by up to "
        f"{discussion.largest_loss_when_rich(results):z.0%}. If females move in turn, the fall "
        f"among these males {f'remains in {share(in_turn)}' if in_turn else 'goes'}."
    )


def density(results: Results) -> str:
    (cells,) = results.variants("density")
    sizes, animals = mean_harem(cells), cells["males"] + cells["females"]
    return (
        f"We did not run that model. In ours, from {animals.iloc[0]:,} to {animals.iloc[-1]:,} "
        f"animals, the mean harem goes from {sizes.iloc[0]:.1f} to {sizes.iloc[-1]:.1f} females."
    )


def no_upper_limit(results: Results) -> str:
    cases = results.single_choices.query("choice == 'solitary'")
    if (cases["probability"] > 0).all():
        return f"A newcomer may still join {cases['size'].max():,} females, the most that we tried."
    closed = cases.loc[~(cases["probability"] > 0), "size"].min()
    return f"A newcomer cannot join a harem of {closed:,} females."


def field(results: Results) -> str:
    records = results.appendix_a.dropna(subset="paper_gini")["gini"]
    low, high = published()["field_range"]
    model = pd.concat(results.map(name)["group_gini"] for name in TABLE1)
    text = (
        f"The records give Ginis of {records.min():.2f} to {records.max():.2f}, and "
        f"{share(model.between(low, high).mean())} of the model's populations lie between {low} "
        f"and {high}."
    )
    if len(counts := field_counts(results.further["field_matches"])):
        text += (
            f" At the herds' own group sizes, the model matches {span(counts['model'])} records, "
            f"and random picking {span(counts['at_random'])} (Appendix A)."
        )
    return text
