"""The discussion's claims on harassment and on the collective payoff.

The paper says of each that it can happen. So each holds if it does happen in any scenario or
setting that we run within the paper's ranges. We wrote these criteria with their outcomes known,
so each takes a pass mark from another claim.
"""

import pandas as pd

from harems.analysis.claims.abstract import OURS_AND_RANDOM_MAPS, clear_gaps_from_chance
from harems.analysis.claims.base import (
    POST_HOC,
    Finding,
    Limits,
    Need,
    Results,
    by_parts,
    claim,
    difference,
    label,
    main,
    most,
    share,
)
from harems.analysis.claims.similarity import IDENTICAL_WITHIN, largest_gaps
from harems.analysis.common import share_where_size_pays
from harems.model.parameters import SYMBOLS
from harems.study.catalog import POOR, RICH, TABLE1

WITH_AND_WITHOUT_HARASSMENT: list[Need] = [*main(POOR), ("constant_pressure", POOR)]
COSTS_VARIED = ("H", "beta", "c")


def harassed_and_calm(results: Results) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The poor homogeneous map, and the same map at β = 0."""
    (calm,) = results.variants("constant_pressure")
    return results.map(POOR).loc[calm.index], calm


@claim(
    "Harassment by bachelors changes whether a harem gains from a newcomer.",
    "Size and payoff correlate positively in some poor homogeneous cells, and in none at β = 0.",
    WITH_AND_WITHOUT_HARASSMENT,
    POST_HOC,
)
def harassment_changes_gain(results: Results) -> Finding:
    harassed, calm = map(share_where_size_pays, harassed_and_calm(results))
    evidence = f"ρ > 0 in {share(harassed)} of cells with harassment, and {share(calm)} without."
    return by_parts(harassed > 0 and calm == 0), evidence


def effects_of_harassment(results: Results) -> pd.Series:
    """By β, the most that a cell of Fig. 4 differs from the same cell at β = 0."""
    usual, calm = harassed_and_calm(results)
    maps = [usual, *results.variants("vary_beta")]
    gaps = {cells["beta"].iloc[0]: largest_gaps(cells, calm).max() for cells in maps}
    return pd.Series(gaps).sort_index()


@claim(
    "Harassment has notable consequences for the population.",
    "At some β that we run, a cell of the poor homogeneous harem fraction or Global Gini maps "
    "differs from that at β = 0 by more than {gap}, which is our mark for a notable change under a "
    "switch penalty.",
    [*WITH_AND_WITHOUT_HARASSMENT, ("vary_beta", POOR)],
    POST_HOC,
    gap=IDENTICAL_WITHIN["gap"],
)
def harassment_notable(results: Results, limit: Limits) -> Finding:
    effects = effects_of_harassment(results)
    found = ", ".join(f"{gap:.3f} at β = {beta:g}" for beta, gap in effects.items())
    return by_parts(effects.max() > limit.gap), f"They differ by up to {found}."


@claim(
    "Read the other way: harassment has consequences for the population that can be detected.",
    "At β = 0, (a) the harem fraction and (b) the Group Gini differ by over {errors} SE in most "
    "cells, which is our mark for the effect of female choice.",
    WITH_AND_WITHOUT_HARASSMENT,
    POST_HOC,
    errors=2,
)
def harassment_detectable(results: Results, limit: Limits) -> Finding:
    gaps = (difference(*harassed_and_calm(results), x) for x in ("harem_fraction", "group_gini"))
    fraction, gini = ((gap.abs() > limit.errors * error).mean() for gap, error in gaps)
    evidence = (
        f"The harem fraction does in {share(fraction)} of cells, and the Group Gini in "
        f"{share(gini)}."
    )
    return by_parts(most(fraction), most(gini)), evidence


def share_still_changing(results: Results) -> float:
    """The share of cells in which harems form and dissolve, in the map that has the fewest."""
    return min(float((results.map(x)["harem_fraction_fluctuation"] > 0).mean()) for x in TABLE1)


@claim(
    "Group sizes keep fluctuating, and reach no fixed equilibrium.",
    "In most cells of each Table 1 map, harems still form and dissolve in the measured steps: "
    "the harem fraction's SD in time is above 0.",
    main(*TABLE1),
    POST_HOC,
)
def sizes_keep_changing(results: Results) -> Finding:
    changing = share_still_changing(results)
    return by_parts(most(changing)), f"They do in at least {share(changing)} of each map's cells."


def shares_worse_off(results: Results, errors: float) -> pd.Series:
    """For each map in words, the share of cells that pay clearly less than random choice."""
    words = {name: label(name) for name in TABLE1}
    for key in COSTS_VARIED:
        for cells in results.variants(f"vary_{key}"):
            words[cells["scenario"].iloc[0]] = f"{SYMBOLS[key]} = {cells[key].iloc[0]:g}"
    gaps = clear_gaps_from_chance(results, "mean_payoff", errors, words)
    return (gaps < 0).groupby(level="scenario", sort=False).mean().rename(words)


def largest_loss_when_rich(results: Results) -> float:
    """The most that rich, equal males' mean payoff falls short of random choice's, as a share."""
    at_random = results.map(f"{RICH}+random")["mean_payoff"]
    return float(((at_random - results.map(RICH)["mean_payoff"]) / at_random.abs()).max())


@claim(
    "The females' moves can lower their collective payoff.",
    "In some Table 1 scenario, or the poor homogeneous one at another H, β or c that we run, the "
    "mean payoff is over {errors} SE below that of random choice in most cells, on the rows that "
    "the rivals run.",
    [*OURS_AND_RANDOM_MAPS, *((f"vary_{key}", POOR) for key in COSTS_VARIED)],
    POST_HOC,
    errors=2,
)
def moves_lower_payoff(results: Results, limit: Limits) -> Finding:
    worse_off = shares_worse_off(results, limit.errors)
    found = ", ".join(f"{share(value)} ({name})" for name, value in worse_off.items())
    return by_parts(most(worse_off.max())), (
        f"Cells where it is: {found}. Rich homogeneous cells lose at most "
        f"{largest_loss_when_rich(results):z.0%}."
    )
