"""The claims of the abstract."""

import pandas as pd

from harems.analysis.claims.base import (
    Finding,
    Limits,
    Need,
    Results,
    by_parts,
    claim,
    complete,
    difference,
    main,
    most,
    share,
)
from harems.analysis.sensitivity import FACTOR_WORDS, OUTPUTS
from harems.study.catalog import POOR, TABLE1

AND_AT_RANDOM: list[Need] = [*main(*TABLE1), *(("rival_random", name) for name in TABLE1)]
UNLIKE_CHANCE = (
    "differ from those of random choice by over {errors} SE in most cells, on the rows of Table "
    "1's maps that the rivals run."
)


def _unlike_chance(results: Results, limit: Limits, measures: dict[str, str]) -> Finding:
    shares, notes = [], []
    for measure, words in measures.items():
        gaps = []
        for name in TABLE1:
            at_random = results.map(f"{name}+random")
            gap, error = difference(results.map(name).loc[at_random.index], at_random, measure)
            gaps.append(gap.where(gap.abs() > limit.errors * error, 0))
        distinct = pd.concat(gaps)
        shares.append((distinct != 0).mean())
        notes.append(
            f"{words} is higher in {share((distinct > 0).mean())} of cells and lower in "
            f"{share((distinct < 0).mean())}."
        )
    return by_parts(*map(most, shares)), " ".join(notes)


@claim(
    "Female choice by itself shapes the sizes of groups.",
    f"(a) The harem fraction and (b) the Group Gini {UNLIKE_CHANCE}",
    AND_AT_RANDOM,
    errors=2,
)
def choice_shapes_structure(results: Results, limit: Limits) -> Finding:
    measures = {"harem_fraction": "The harem fraction", "group_gini": "The Group Gini"}
    return _unlike_chance(results, limit, measures)


@claim(
    "Female choice by itself shapes the distribution of fitness.",
    f"(a) The mean and (b) the SD of the females' payoffs {UNLIKE_CHANCE}",
    AND_AT_RANDOM,
    errors=2,
)
def choice_shapes_fitness(results: Results, limit: Limits) -> Finding:
    return _unlike_chance(results, limit, {"mean_payoff": "The mean", "payoff_spread": "The SD"})


@claim(
    "The numbers of animals and the heterogeneity of the system act non-additively.",
    "For (a) the Group Gini and (b) the correlation of size and payoff, the interactions of one of "
    "these explain over {share:.0%} of the variance, beyond noise, at the low end of its 95% "
    "interval.",
    [("sensitivity", POOR)],
    share=0.05,
)
def non_additive(results: Results, limit: Limits) -> Finding:
    named = complete(results.sensitivity).query("factor in ['males', 'females', 'spread']")
    largest = named.sort_values("interaction_low").groupby("output").last().loc[list(OUTPUTS)]
    found = " and ".join(
        f"({part}) {row.interaction:.0%}, at least {row.interaction_low:.0%}, for "
        f"{FACTOR_WORDS[row.factor]}"
        for part, row in zip("ab", largest.itertuples(), strict=True)
    )
    return by_parts(*largest["interaction_low"] > limit.share), f"They explain {found}."
