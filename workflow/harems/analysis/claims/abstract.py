"""The claims of the abstract."""

from collections.abc import Iterable

import pandas as pd

from harems.analysis.claims.base import (
    POST_HOC,
    Finding,
    Limits,
    Need,
    Results,
    by_parts,
    claim,
    difference,
    main,
    most,
    share,
)
from harems.analysis.sensitivity import FACTOR_WORDS
from harems.study.catalog import POOR, TABLE1

OUTPUT_WORDS = {"group_gini": "the Group Gini", "rho_size_payoff": "ρ"}
OURS_AND_RANDOM_MAPS: list[Need] = [*main(*TABLE1), *(("rival_random", name) for name in TABLE1)]
UNLIKE_CHANCE = (
    "differ from those of random choice by over {errors} SE in most cells, on the rows of Table "
    "1's maps that the rivals run."
)


def clear_gaps_from_chance(
    results: Results, measure: str, errors: float, scenarios: Iterable[str] = TABLE1
) -> pd.Series:
    """Each cell's measure less that of random choice, or 0 where that is within `errors` SE."""
    gaps = {}
    for name in scenarios:
        at_random = results.map(f"{name}+random")
        gap, error = difference(results.map(name).loc[at_random.index], at_random, measure)
        gaps[name] = gap.where(gap.abs() > errors * error, 0)
    return pd.concat(gaps, names=["scenario"])


def _unlike_chance(results: Results, limit: Limits, measures: dict[str, str]) -> Finding:
    parts, notes = [], []
    for measure, words in measures.items():
        gaps = clear_gaps_from_chance(results, measure, limit.errors)
        parts.append(most((gaps != 0).mean()))
        notes.append(
            f"{words} is higher in {share((gaps > 0).mean())} of cells and lower in "
            f"{share((gaps < 0).mean())}."
        )
    return by_parts(*parts), " ".join(notes)


@claim(
    "Female choice by itself shapes the sizes of groups.",
    f"(a) The harem fraction and (b) the Group Gini {UNLIKE_CHANCE}",
    OURS_AND_RANDOM_MAPS,
    POST_HOC,
    errors=2,
)
def choice_shapes_structure(results: Results, limit: Limits) -> Finding:
    measures = {"harem_fraction": "The harem fraction", "group_gini": "The Group Gini"}
    return _unlike_chance(results, limit, measures)


@claim(
    "Female choice by itself shapes the distribution of fitness.",
    f"(a) The mean and (b) the SD of the females' payoffs {UNLIKE_CHANCE}",
    OURS_AND_RANDOM_MAPS,
    POST_HOC,
    errors=2,
)
def choice_shapes_fitness(results: Results, limit: Limits) -> Finding:
    return _unlike_chance(results, limit, {"mean_payoff": "The mean", "payoff_spread": "The SD"})


def strongest_interactions(results: Results) -> pd.DataFrame:
    """For each of the abstract's factors, the row of the output where it most surely interacts."""
    indices = results.complete(results.interactions)
    best = indices["interaction_low"].groupby(indices["factor"]).idxmax()
    return indices.loc[best[["animals", "male_share", "spread"]]].set_index("factor")


@claim(
    "Density, sex ratio and heterogeneity act non-additively.",
    "For (a) density, (b) sex ratio and (c) heterogeneity, its interactions explain over "
    "{share:.0%} of the variance, beyond noise and at the low end of the 95% interval, of the "
    "Group Gini or of ρ of size and payoff. The evidence gives the larger.",
    [("sensitivity", POOR)],
    POST_HOC,
    share=0.05,
)
def non_additive(results: Results, limit: Limits) -> Finding:
    strongest = strongest_interactions(results)
    notes = [
        f"{row.interaction:z.0%} of the variance of {OUTPUT_WORDS[row.output]} for "
        f"{FACTOR_WORDS[factor]} (at least {row.interaction_low:z.1%})"
        for factor, row in strongest.iterrows()
    ]
    verdict = by_parts(*(strongest["interaction_low"] > limit.share))
    return verdict, f"Interactions explain {'; '.join(notes)}."
