"""The evidence on each of the paper's conclusions, under our rule, in whole sentences.

Each is made from the results, and states no verdict, so it is true whatever that is.
"""

from collections.abc import Sequence

import pandas as pd

from harems.analysis.claims import abstract, discussion, dynamics, robustness, strategies
from harems.analysis.claims.base import Results, difference, share
from harems.analysis.common import mean_harem, share_where_size_pays
from harems.field.wording.quantities import span
from harems.report.findings import FACTORS, field_counts, highest_gini, rise_with_size
from harems.resources import published
from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED, TABLE1


def listed(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]


def choice_matters(results: Results) -> str:
    errors = abstract.choice_shapes_structure.limits["errors"]
    ginis = abstract.clear_gaps_from_chance(results, "group_gini", errors)
    payoffs = abstract.clear_gaps_from_chance(results, "mean_payoff", errors)
    return (
        "We compared females who choose with females who pick a male at random. Choosing clearly "
        f"changes the Gini in {share((ginis != 0).mean())} of the populations, and the mean payoff "
        f"in {share((payoffs != 0).mean())}."
    )


def non_additive(results: Results) -> str:
    strongest = abstract.strongest_interactions(results).loc[list(FACTORS)].rename(FACTORS)
    lowest, mark = strongest["interaction_low"], abstract.non_additive.limits["share"]
    shares = [f"{value:z.0%} for {factor}" for factor, value in strongest["interaction"].items()]
    sentences = [
        "A factor *interacts* if its effect depends on the other factors. We varied these three "
        "factors together with four more: R, H, β and c. We looked at two results: the Gini, and "
        "how strongly a harem's payoff goes with its size. As in an analysis of variance, we then "
        "measured what share of each result's variance is due to a factor's interactions with any "
        "of the other six."
    ]
    if (results.interactions.query("output == 'group_gini'")["interaction_low"] <= 0).all():
        sentences.append("With our rule, this test detects no interaction in the Gini.")
    if set(strongest["output"]) == {"rho_size_payoff"}:
        sentences.append(f"For the second result, the shares are {listed(shares)}.")
    else:
        sentences.append(f"The shares are {listed(shares)}.")
    passing = list(lowest.index[lowest > mark]) or ["none of them"]
    sentences.append(
        f"To pass, the whole confidence interval of a share must lie above {mark:.0%}. That mark "
        f"is met by {listed(passing)}."
    )
    if uncertain := list(lowest.index[(lowest <= mark) & (strongest["interaction"] > mark)]):
        sentences.append(f"The estimate for {listed(uncertain)} is too uncertain to meet it.")
    if small := list(lowest.index[strongest["interaction"] <= mark]):
        sentences.append(f"The estimate for {listed(small)} is too small.")
    if (lowest > 0).all():
        sentences.append(
            "All three shares are clearly above zero. So the conclusion would hold if we asked "
            "only for a clear effect, as we do for the first conclusion."
        )
    return " ".join(sentences)


def stable(results: Results) -> str:
    drift = results.map(POOR)["harem_fraction_drift"].abs().max()
    return (
        "Among poor, equal males, we compared the fraction who have a harem in the first and the "
        f"second half of a run. In no population does it drift by more than {drift:.3f} on "
        f"average, and our pass mark allows {dynamics.steady_state.limits['drift']}."
    )


def richness(results: Results) -> str:
    return (
        f"The highest Gini is {highest_gini(results, POOR):.3f} among poor, equal males. It is "
        f"{highest_gini(results, RICH):.3f} among rich, equal males, and "
        f"{highest_gini(results, RICH_MIXED):.3f} among rich, unequal ones."
    )


def _telling_sex_ratios(points: pd.DataFrame) -> pd.DataFrame:
    """The two ends of Fig. 7A, its point nearest 1:1, and its highest one with more females."""
    ratio = points["sex_ratio"]
    rows = {ratio.idxmin(), (ratio - 1).abs().idxmin(), ratio.idxmax()}
    if (ratio < 1).any():
        rows.add(points.loc[ratio < 1, "riggi"].idxmax())
    return points.loc[list(rows)].sort_values("sex_ratio")


def cost_of_moving(results: Results) -> str:
    elsewhere = results.riggi.loc[results.riggi["base"] != POOR, "riggi"].max()
    among_poor = results.riggi.loc[results.riggi["base"] == POOR, "riggi"].max()
    over_sizes = robustness.at_largest_penalty(robustness.panel_of_fig7(results, "sizes"))
    over_ratios = robustness.at_largest_penalty(robustness.panel_of_fig7(results, "sex_ratios"))
    points = _telling_sex_ratios(over_ratios)
    fewest, most = (over_sizes.sort_values("size").iloc[end] for end in (0, -1))
    changes = [f"{x.riggi - 1:+z.0%} with {x.males} males" for x in points.itertuples()]
    last, trend = points.iloc[-1], rise_with_size(results)
    sentences = [
        "Here a female loses some payoff whenever she changes male. Take a population of "
        f"{span(points['size'])} animals, males and females together, whose males are poor and "
        f"equal. There a cost of {last['eta']:g}, the largest that we judge, changes the Gini by "
        f"{listed(changes)}. The last of these takes the Gini "
        f"from {last['group_gini'] / last['riggi']:.3f} to {last['group_gini']:.3f}."
    ]
    by_ratio = over_ratios.sort_values("sex_ratio")
    if by_ratio.query("males >= females")["riggi"].is_monotonic_increasing:
        sentences.append(
            "Where males outnumber females, the change grows steadily with their share."
        )
    more_females = by_ratio.query("males < females")["riggi"]
    if more_females.min() < 1 < more_females.max():
        sentences.append("Where females outnumber males, it goes either way.")
    with_a_cost = robustness.panel_of_fig7(results, "sex_ratios", "eta > 0")
    smallest = with_a_cost[with_a_cost["eta"] == with_a_cost["eta"].min()]
    sentences.append(
        f"A cost of {smallest['eta'].iloc[0]:g} changes the Gini by at most "
        f"{(smallest['riggi'] - 1).abs().max():.0%}."
    )
    sentences.append(
        f"We also ran {len(over_sizes)} sizes of population with equal numbers of each sex. A "
        f"cost of {most['eta']:g} changes the Gini by {fewest['riggi'] - 1:+z.0%} in the smallest, "
        f"of {fewest['size']} animals, and by {most['riggi'] - 1:+z.0%} in the largest, of "
        f"{most['size']}. The rank correlation of that change with population size "
        f"is {trend.rho:.2f}, and our pass mark is {trend.mark}"
        f"{', so this part passes only just' if trend.passes_only_just else ''}. Where males are "
        f"rich or unequal, the Gini never rises by more than {elsewhere - 1:z.0%}, against "
        f"{among_poor - 1:z.0%} among poor, equal males."
    )
    return " ".join(sentences)


def _threshold_of(results: Results, scenario: str) -> float:
    """B* among equal males, at the paper's c = 1."""
    cell = results.map(scenario).iloc[0]
    return float((float(cell["sigma"]) * float(cell["R"]) - cell["H"]) / cell["beta"])


def threshold(results: Results) -> str:
    agreement = strategies.threshold_agreement(results, POOR)
    return (
        "The more bachelors there are, the more a female gains by sharing their harassment with "
        "others. The *threshold* is the number of bachelors at which that gain outweighs sharing "
        f"the food. For poor, equal males it is {_threshold_of(results, POOR):.0f} bachelors. It "
        f"rightly predicts whether large harems are better off in {share(agreement)} of the "
        f"populations, and our pass mark is {strategies.threshold_border.limits['cells']:.0%}."
    )


def rich_and_equal(results: Results) -> str:
    worse_off = (results.rho(RICH)["rho"] < 0).mean()
    return (
        f"Females in large harems have the lower payoff in {share(worse_off)} of the populations. "
        f"At the usual costs, the threshold for these males is {_threshold_of(results, RICH):.0f} "
        f"bachelors, and our largest population has only {results.map(RICH)['males'].max()} males."
    )


def threshold_if_unequal(results: Results) -> str:
    poor, rich = (strategies.threshold_agreement(results, x) for x in (POOR_MIXED, RICH_MIXED))
    strength = results.rho(RICH_MIXED)["rho"].abs().mean()
    return (
        "The threshold rightly predicts whether large harems are better off in "
        f"{share(poor)} of the populations with poor, unequal males, and in {share(rich)} of those "
        "with rich, unequal males. We call it a poorer guide if both are below "
        f"{strategies.threshold_heterogeneous.limits['cells']:.0%}, the mark that it had to reach "
        "among equal males. We count large harems as better off wherever payoff correlates "
        "positively with harem size, however weakly. Among rich, unequal males that correlation "
        f"averages {strength:.2f}, ignoring the sign."
    )


def quality(results: Results) -> str:
    size, quality = strategies.size_and_quality_maps(results, RICH_MIXED)
    return (
        f"A female's payoff correlates with her male's quality at {quality.abs().mean():.2f}, and "
        f"with her harem's size at {size.abs().mean():.2f}. Both are means over the populations, "
        "ignoring the sign. We did not test which of the two counts for more when she chooses."
    )


def harassment(results: Results) -> str:
    usual, calm = discussion.harassed_and_calm(results)
    effects, beta = discussion.effects_of_harassment(results), usual["beta"].iloc[0]
    mark = discussion.harassment_notable.limits["gap"]
    needs_more = effects[beta] <= mark < effects.max()
    return (
        f"Among poor, equal males, large harems are better off in "
        f"{share(share_where_size_pays(usual))} of the populations with harassment, and in "
        f"{share(share_where_size_pays(calm))} without it. For the consequences, we looked at the "
        "fraction of males with a harem, and at the Global Gini (Fig. 4). Compared with none, "
        f"harassment changes these by up to {effects[beta]:.3f} at its usual strength, "
        f"β = {beta:g}, and by up to {effects.max():.3f} at β = {effects.idxmax():g}. We call a "
        f"change notable if it is over {mark}"
        f"{', so it takes stronger harassment than the usual' if needs_more else ''}."
    )


def collective_payoff(results: Results) -> str:
    errors = discussion.moves_lower_payoff.limits["errors"]
    gaps = abstract.clear_gaps_from_chance(results, "mean_payoff", errors)
    at_random = results.map(f"{RICH}+random")
    gap, error = difference(results.map(f"{RICH}+sequential"), at_random, "mean_payoff")
    in_turn = (gap < -errors * error).mean()
    return (
        "Harems keep forming and dissolving in at least "
        f"{share(discussion.share_still_changing(results))} of each scenario's populations. "
        "Compared with picking at random, choosing clearly lowers the females' mean payoff in "
        f"{share((gaps < 0).mean())} of all populations, and clearly raises it in "
        f"{share((gaps > 0).mean())}. Among rich, equal males, choosing lowers it in "
        f"{share((gaps[RICH] < 0).mean())} of the populations, by up to "
        f"{discussion.largest_loss_when_rich(results):z.0%}. If females there move one after "
        "another, and not all at once, choosing clearly lowers their payoff in "
        f"{share(in_turn) if in_turn else 'none'} of the populations."
    )


def density(results: Results) -> str:
    (cells,) = results.variants("density")
    sizes, animals = mean_harem(cells), cells["males"] + cells["females"]
    return (
        "We did not run that model, so we cannot compare the two. In the paper's model, as a "
        f"population with equal numbers of each sex grows from {animals.iloc[0]:,} to "
        f"{animals.iloc[-1]:,} animals, the mean harem goes from {sizes.iloc[0]:.1f} to "
        f"{sizes.iloc[-1]:.1f} females."
    )


def no_upper_limit(results: Results) -> str:
    cases = results.single_choices.query("choice == 'solitary'")
    if (cases["probability"] > 0).all():
        return (
            f"A newcomer may still join a harem of {cases['size'].max():,} females: the chance "
            "that we calculate for it is above zero. That is the largest size that we tried."
        )
    closed = cases.loc[~(cases["probability"] > 0), "size"].min()
    return f"A newcomer cannot join a harem of {closed:,} females."


def field(results: Results) -> str:
    records = results.appendix_a.dropna(subset="paper_gini")["gini"]
    low, high = published()["field_range"]
    model = pd.concat(results.map(name)["group_gini"] for name in TABLE1)
    text = (
        f"The paper has {len(records)} records of wild herds, each a mean group size with its "
        f"standard deviation. Sizes drawn to match those give Ginis of {records.min():.2f} to "
        f"{records.max():.2f}. Of the model's populations, "
        f"{share(model.between(low, high).mean())} have a Gini between {low} and {high}."
    )
    if len(counts := field_counts(results.further["field_matches"])):
        text += (
            " A sharper but post hoc test, in Appendix A, uses only the populations whose harems "
            "are about as large as a record's groups. They match the record if its Gini lies "
            "between their lowest and their highest. The four scenarios together match "
            f"{span(counts['model'])} of the records, and random picking matches "
            f"{span(counts['at_random'])}, depending on whether we take a record's groups to "
            "include the male and the young. No single scenario matches more than "
            f"{counts['by_one_scenario'].max()}."
        )
    return text
