"""Cases for the claims of the abstract."""

import numpy as np
import pandas as pd

from harems.study.catalog import TABLE1
from tests.analysis.claims.cases import NO, YES, along, cases, parts, when
from tests.helpers.invented import LARGE_SD, SE, SMALL_SD, cells, percent, results_of


def _against_chance(counts, errors):
    """In each measure, so many of a hundred cells are `errors` SE from random choice.

    The first ten of those are below it, and the others above. The rival lacks each map's last cell.
    """
    maps = []
    for quarter, name in enumerate(TABLE1):
        ours, at_random = {}, {}
        for measure, count in counts.items():
            gaps = percent(count, errors * SE, 0) * percent(10, -1, 1)
            ours |= {measure: [*0.5 + np.split(gaps, 4)[quarter], 0.9], f"{measure}_sd": SMALL_SD}
            at_random |= {measure: [0.5] * 25, f"{measure}_sd": LARGE_SD}
        maps += [cells(name, **ours), cells(f"{name}+random", "rival_random", **at_random)]
    return results_of(cells=maps)


@cases(
    parts(fraction=(51, 50), gini=(51, 50)),
    along("errors", {2.01: YES, 2: NO}),
    evidence=when("harem fraction is higher in 60% … 10% … Gini is higher in 70% … 10%"),
)
def choice_shapes_structure(fraction=70, gini=80, errors=5):
    return _against_chance({"harem_fraction": fraction, "group_gini": gini}, errors)


@cases(
    parts(mean=(51, 50), spread=(51, 50)),
    along("errors", {2.01: YES, 2: NO}),
    evidence=when("mean is higher in 60% … 10% … SD is higher in 70% … 10%"),
)
def choice_shapes_fitness(mean=70, spread=80, errors=5):
    return _against_chance({"mean_payoff": mean, "payoff_spread": spread}, errors)


@cases(
    parts(density=(0.0501, 0.05), sex_ratio=(0.0501, 0.05), heterogeneity=(0.0501, 0.05)),
    evidence=when(
        "20% … Gini for density … 3.0% … 30% … ρ for sex ratio … 12.0% … 40% … 7.0%",
        density=0.03,
        sex_ratio=0.12,
        heterogeneity=0.07,
    ),
)
def non_additive(density, sex_ratio, heterogeneity):
    """Each argument is the low end of the interval, for the output in which that is higher."""
    rows = [
        ("animals", "group_gini", 0.2, density),
        ("animals", "rho_size_payoff", 0.5, 0),
        ("male_share", "group_gini", 0.5, 0),
        ("male_share", "rho_size_payoff", 0.3, sex_ratio),
        ("spread", "group_gini", 0.4, heterogeneity),
        ("spread", "rho_size_payoff", 0.5, 0),
        ("R", "group_gini", 0.9, 0.8),
    ]
    columns = ["factor", "output", "interaction", "interaction_low"]
    return results_of(interactions=pd.DataFrame(rows, columns=columns))
