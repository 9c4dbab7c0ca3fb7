"""The paper's field records beside the simulated populations that have their group size."""

from typing import Any

import numpy as np
import pandas as pd

from harems.analysis.appendix import from_mean_and_sd
from harems.analysis.claims.field import field_at_its_group_size, with_harems_near
from harems.declared import table
from harems.field.chance import YOUNG, against_chance
from harems.resources import published
from harems.study.catalog import TABLE1
from harems.study.design import Study

# The records do not say how many groups were counted. We take this many as plausible.
GROUPS_COUNTED = 100
COLUMNS = [
    *("counting", "species", "year", "mean", "sd", "gini", "chance_high"),
    *("model_low", "model_high", "model_matches", "random_low", "random_high", "random_matches"),
    *("matching_scenarios", "bachelor_share"),
]


def females_in(mean: float, sd: float) -> dict[str, tuple[float, float]]:
    """The mean and SD of a group's females, under each guess at what a record counts."""
    mothers_too = (mean - 1) / (1 + YOUNG)
    # Each female has one young or none, which adds a binomial variance to the count's.
    variance = (sd**2 - mothers_too * YOUNG * (1 - YOUNG)) / (1 + YOUNG) ** 2
    return {
        "females": (mean, sd),
        "females and male": (mean - 1, sd),
        "females, male and young": (mothers_too, variance**0.5),
    }


def _highest_by_chance(mean: float, seed: int) -> float:
    """The Gini above which such a count is more unequal than chance, by `harems gini`'s test."""
    sizes = [len(x) for x in np.array_split(range(round(mean * GROUPS_COUNTED)), GROUPS_COUNTED)]
    return against_chance(sizes, seed, young=0).chance_high


def _range_of(name: str, cells: pd.DataFrame, gini: float) -> dict[str, Any]:
    low, high = cells["group_gini"].min(), cells["group_gini"].max()
    return {f"{name}_low": low, f"{name}_high": high, f"{name}_matches": low <= gini <= high}


@table("Each of the paper's field records beside the model and random choice, at its group size.")
def field_matches(cells: pd.DataFrame, study: Study) -> pd.DataFrame:
    ours = cells[cells["scenario"].isin(TABLE1)]
    at_random = cells[cells["scenario"].isin(f"{name}+random" for name in TABLE1)]
    near, rows = field_at_its_group_size.limits["near"], []
    for record in published()["appendix_a"] if len(at_random) else ():
        for counting, (mean, sd) in females_in(record["mean"], record["sd"]).items():
            gini = from_mean_and_sd(mean, sd, study.settings)["whole_gini"]
            alike = with_harems_near(ours, mean, near)
            spans = alike.groupby("scenario", sort=False)["group_gini"]
            matching = [name for name, ginis in spans if ginis.min() <= gini <= ginis.max()]
            rows.append(
                record
                | {"counting": counting, "mean": mean, "sd": sd, "gini": gini}
                | {"chance_high": _highest_by_chance(mean, study.settings["seed"])}
                | _range_of("model", alike, gini)
                | _range_of("random", with_harems_near(at_random, mean, near), gini)
                | {"matching_scenarios": " ".join(matching)}
                | {"bachelor_share": 1 - alike["harem_fraction"].mean()}
            )
    return pd.DataFrame(rows, columns=COLUMNS)
