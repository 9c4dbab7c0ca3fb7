"""How much each value of a sweep changes each measure, in each population and over all of them."""

from dataclasses import astuple
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from harems.analysis.common import POPULATION, finite, runs_behind, standard_error
from harems.analysis.contrasts import swept_measures
from harems.analysis.significance import has_settled
from harems.declared import table
from harems.study.design import Study
from harems.study.scenarios import POPULATION_KEYS
from harems.study.sweeps import Contrast, sweeps_of

CONFIDENCE = 0.95
# Runs that agree exactly can still differ by this share of their value, through rounding.
ROUNDING = 1e-12
CONTRAST = ["base", "scenario", "reference", "parameter"]
REFERENCE_POPULATION = ["reference_males", "reference_females"]
OUTCOME = [
    *POPULATION,
    "measure",
    "reference_mean",
    "effect",
    "effect_se",
    "effect_low",
    "effect_high",
    "degrees_of_freedom",
    "settled",
    *REFERENCE_POPULATION,
]


def _margin(error: Any, degrees_of_freedom: Any) -> Any:
    """Half the width of the interval. With no noise at all it is 0, as in SciPy's Welch test."""
    t = special.stdtrit(degrees_of_freedom, (1 + CONFIDENCE) / 2)
    return np.where(error == 0, 0, t * error)


def _contrasts(study: Study, cells: pd.DataFrame) -> pd.DataFrame:
    """A row per contrast, with its scenario's value of every parameter that any sweep has."""
    sweeps = sweeps_of(study).values()
    swept = dict.fromkeys(key for sweep in sweeps for key in sweep.levels)
    keys = [key for key in swept if key not in POPULATION_KEYS]
    unswept = cells.drop_duplicates("scenario").set_index("scenario")[keys].to_dict("index")
    rows = []
    for sweep in sweeps:
        for contrast in sweep.contrasts():
            values = unswept[contrast.scenario] | sweep.members[contrast.scenario]
            rows.append([sweep.base, *astuple(contrast), *(values[key] for key in keys)])
    # An extension's parameter may have any name, such as "reference".
    names = [f"swept_{key}" if key in CONTRAST + OUTCOME else key for key in keys]
    return pd.DataFrame(rows, columns=CONTRAST + names)


def _means(cells: pd.DataFrame, measures: list[str]) -> pd.DataFrame:
    """A row per cell and measure, with the mean over runs and the variance of that mean."""
    # If a sex is swept, a cell and its reference have other numbers, but the same place in order.
    labels = cells[["scenario", *POPULATION]].assign(
        place=cells.sort_values(POPULATION).groupby("scenario").cumcount(),
        settled=has_settled(cells),
    )
    of_each = (
        labels.assign(
            measure=measure,
            mean=finite(cells[measure]),
            variance=standard_error(cells, measure) ** 2,
            runs=runs_behind(cells, measure),
        )
        for measure in measures
    )
    return pd.concat(of_each, ignore_index=True)


@table("How much each later value of your sweeps changes each measure, in each population.")
def effects(cells: pd.DataFrame, study: Study) -> pd.DataFrame:
    """Scenarios draw independent random numbers, so each row is a Welch comparison."""
    contrasts = _contrasts(study, cells)
    if contrasts.empty:
        return contrasts.reindex(columns=[*contrasts, *OUTCOME])
    means = _means(cells, swept_measures(study))
    both = contrasts[["scenario", "reference"]].merge(means, on="scenario")
    both = both.merge(
        means.rename(columns={"scenario": "reference"}),
        how="left",
        on=["reference", "place", "measure"],
        suffixes=("", "_0"),
    )
    rounding = ROUNDING * both["mean_0"].abs()
    effect, variance = both["mean"] - both["mean_0"], both["variance"] + both["variance_0"]
    effect = effect.mask(effect.abs() < rounding, 0)
    error = np.sqrt(variance).mask(variance < rounding**2, 0)
    parts = [both[f"variance{x}"] ** 2 / (both[f"runs{x}"] - 1) for x in ("", "_0")]
    degrees_of_freedom = (variance**2 / sum(parts)).where(error > 0)
    margin = _margin(error, degrees_of_freedom)
    found = both.assign(
        reference_mean=both["mean_0"],
        effect=effect,
        effect_se=error,
        effect_low=effect - margin,
        effect_high=effect + margin,
        degrees_of_freedom=degrees_of_freedom,
        settled=both["settled"] & both["settled_0"],
        reference_males=both["males_0"],
        reference_females=both["females_0"],
    )
    return contrasts.merge(found[["scenario", "reference", *OUTCOME]], on=["scenario", "reference"])


def _p_of_equal_effects(effect: pd.Series, variance: pd.Series, degrees_of_freedom: float) -> float:
    """The Brown-Forsythe test of equal means, with Mehrotra's degrees of freedom.

    It allows each population a variance of its own. Tests that weigh by those variances, such as
    Cochran's Q, find differences far too often among many populations with few runs each.
    """
    count, total = len(effect), variance.sum(skipna=False)
    if count < 2 or np.isnan(total):
        return np.nan
    if total == 0:
        return float(effect.nunique() == 1)
    expected = total * (count - 1) / count
    ratio = ((effect - effect.mean()) ** 2).sum() / expected
    between = expected**2 / ((1 - 2 / count) * (variance**2).sum() + (total / count) ** 2)
    return float(special.fdtrc(between, degrees_of_freedom, ratio))


def over_populations(rows: pd.DataFrame) -> dict[str, float]:
    """One contrast's effects on one measure, summed up over the populations that have them.

    Returns:
        The `mean` effect, the `margin` on either side of it that makes its interval, and the
        p-value `p_equal` of the effect being the same in all these populations.
    """
    rows = rows.dropna(subset="effect")
    if rows.empty:
        return dict.fromkeys(("mean", "margin", "p_equal"), np.nan)
    variance = rows["effect_se"] ** 2
    total = variance.sum(skipna=False)
    degrees_of_freedom = np.nan
    if total > 0:  # Satterthwaite's, which for one population are Welch's.
        degrees_of_freedom = total**2 / (variance**2 / rows["degrees_of_freedom"]).sum()
    return {
        "mean": rows["effect"].mean(),
        "margin": float(_margin(np.sqrt(total) / len(rows), degrees_of_freedom)),
        "p_equal": _p_of_equal_effects(rows["effect"], variance, degrees_of_freedom),
    }


def rows_by_contrast(
    effects: pd.DataFrame, contrasts: list[Contrast], measure: str
) -> list[pd.DataFrame]:
    """For each of these contrasts, its rows for one measure."""
    groups = effects[effects["measure"] == measure].groupby(["scenario", "reference"])
    return [groups.get_group((each.scenario, each.reference)) for each in contrasts]
