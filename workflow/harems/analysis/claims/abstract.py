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
    "Density, sex ratio and heterogeneity act non-additively.",
    "For (a) density, (b) sex ratio and (c) heterogeneity, its interactions explain over "
    "{share:.0%} of the variance, beyond noise and at the low end of the 95% interval, of the "
    "Group Gini or of ρ of size and payoff. The evidence gives the larger.",
    [("sensitivity", POOR)],
    share=0.05,
)
def non_additive(results: Results, limit: Limits) -> Finding:
    indices = complete(results.interactions).set_index(["factor", "output"])
    parts, notes = [], []
    for factor in ("animals", "male_share", "spread"):
        rows = indices.loc[[(factor, output) for output in OUTPUTS]].set_axis(["Gini", "ρ"])
        best = rows.loc[rows["interaction_low"].idxmax()]
        parts.append(best["interaction_low"] > limit.share)
        notes.append(
            f"{best['interaction']:z.0%} (at least {best['interaction_low']:z.1%}, in {best.name}) "
            f"for {FACTOR_WORDS[factor]}"
        )
    return by_parts(*parts), f"Interactions explain {', '.join(notes)}."
