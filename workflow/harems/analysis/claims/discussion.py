"""The discussion's claims on harassment and on the collective payoff.

We wrote these criteria with their outcomes known, so each takes a pass mark from another claim.
"""

import pandas as pd

from harems.analysis.claims.abstract import OURS_AND_RANDOM_MAPS, clear_gaps_from_chance
from harems.analysis.claims.base import (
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
from harems.study.catalog import POOR, TABLE1

WITH_AND_WITHOUT_HARASSMENT: list[Need] = [*main(POOR), ("constant_pressure", POOR)]


def harassed_and_calm(results: Results) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The poor homogeneous map, and the same map at β = 0."""
    (calm,) = results.variants("constant_pressure")
    return results.map(POOR).loc[calm.index], calm


@claim(
    "Harassment by bachelors changes whether a harem gains from a newcomer.",
    "Size and payoff correlate positively in some poor homogeneous cells, and in none at β = 0.",
    WITH_AND_WITHOUT_HARASSMENT,
)
def harassment_changes_gain(results: Results) -> Finding:
    harassed, calm = map(share_where_size_pays, harassed_and_calm(results))
    evidence = f"ρ > 0 in {share(harassed)} of cells with harassment, and {share(calm)} without."
    return by_parts(harassed > 0 and calm == 0), evidence


@claim(
    "Harassment has notable consequences for the population.",
    "At β = 0, some cell of the harem fraction or Global Gini maps differs by more than {gap}, "
    "which is our mark for a notable change under a switch penalty.",
    WITH_AND_WITHOUT_HARASSMENT,
    gap=IDENTICAL_WITHIN["gap"],
)
def harassment_notable(results: Results, limit: Limits) -> Finding:
    largest = largest_gaps(*harassed_and_calm(results))
    evidence = (
        f"The harem fraction differs by up to {largest['harem_fraction']:.3f} and the Global Gini "
        f"by up to {largest['global_gini']:.3f}."
    )
    return by_parts(largest.max() > limit.gap), evidence


@claim(
    "Read the other way: harassment has consequences for the population that can be detected.",
    "At β = 0, (a) the harem fraction and (b) the Group Gini differ by over {errors} SE in most "
    "cells, which is our mark for the effect of female choice.",
    WITH_AND_WITHOUT_HARASSMENT,
    errors=2,
)
def harassment_detectable(results: Results, limit: Limits) -> Finding:
    fraction, gini = (
        share_changed_by_harassment(results, measure, limit.errors)
        for measure in ("harem_fraction", "group_gini")
    )
    evidence = (
        f"The harem fraction does in {share(fraction)} of cells, and the Group Gini in "
        f"{share(gini)}."
    )
    return by_parts(most(fraction), most(gini)), evidence


def share_changed_by_harassment(results: Results, measure: str, errors: float) -> float:
    gap, error = difference(*harassed_and_calm(results), measure)
    return float((gap.abs() > errors * error).mean())


def share_still_changing(results: Results) -> float:
    """The share of cells in which harems form and dissolve, in the map that has the fewest."""
    return min(float((results.map(x)["harem_fraction_fluctuation"] > 0).mean()) for x in TABLE1)


@claim(
    "Group sizes keep fluctuating, and reach no fixed equilibrium.",
    "In most cells of each Table 1 map, harems still form and dissolve in the measured steps: "
    "the harem fraction's SD in time is above 0.",
    main(*TABLE1),
)
def sizes_keep_changing(results: Results) -> Finding:
    changing = share_still_changing(results)
    return by_parts(most(changing)), f"They do in at least {share(changing)} of each map's cells."


def shares_worse_off(results: Results, errors: float) -> pd.Series:
    """By scenario, the share of cells whose mean payoff is clearly below that of random choice."""
    gaps = clear_gaps_from_chance(results, "mean_payoff", errors)
    return (gaps < 0).groupby(level="scenario", sort=False).mean()


@claim(
    "The females' moves can lower their collective payoff.",
    "In at least one Table 1 scenario, the mean payoff is over {errors} SE below that of random "
    "choice in most cells, on the rows that the rivals run.",
    OURS_AND_RANDOM_MAPS,
    errors=2,
)
def moves_lower_payoff(results: Results, limit: Limits) -> Finding:
    worse_off = shares_worse_off(results, limit.errors)
    found = ", ".join(f"{share(value)} ({label(str(name))})" for name, value in worse_off.items())
    return by_parts(most(worse_off.max())), f"Cells where it is: {found}."
