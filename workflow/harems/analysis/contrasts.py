"""One scenario against another: the switch penalty, the null model, and sweeps."""

import numpy as np
import pandas as pd

from harems.analysis.common import POPULATION, correlation, finite, standard_error
from harems.declared import table
from harems.study.catalog import POOR
from harems.study.design import Study
from harems.study.experiments import collapse_penalty
from harems.study.sweeps import level_text, sweeps_of

SWEEP_MEASURES = ["harem_fraction", "global_gini", "group_gini", "mean_payoff"]


def _group_gini(cells: pd.DataFrame, *keys: str) -> pd.DataFrame:
    return cells[[*keys, *POPULATION, "group_gini"]].assign(
        group_gini_se=standard_error(cells, "group_gini")
    )


def collapse_of(study: Study) -> float:
    """The penalty at which the study's poor homogeneous harems begin to collapse."""
    poor = [scenario for scenario in study.scenarios if scenario.name == POOR]
    return collapse_penalty(poor[0]) if poor else np.inf


def is_below_collapse(etas: pd.Series, study: Study) -> pd.Series:
    """Every scenario is cut at that same penalty, so that they are compared at the same values."""
    return etas < collapse_of(study)


@table("The values of Fig. 7, with the other scenarios and the penalties past the collapse.")
def riggi(cells: pd.DataFrame, study: Study) -> pd.DataFrame:
    found = _riggi(cells[cells["experiment"] == "switch_penalty"], study)
    return found.assign(below_collapse=is_below_collapse(found["eta"], study))


@table("The same values when living alone costs the penalty too.")
def riggi_all(cells: pd.DataFrame, study: Study) -> pd.DataFrame:
    return _riggi(cells[cells["experiment"] == "switch_penalty_all"], study)


def of_poor_homogeneous(riggi_all: pd.DataFrame) -> pd.DataFrame:
    return riggi_all[riggi_all["base"] == POOR]


def _riggi(cells: pd.DataFrame, study: Study) -> pd.DataFrame:
    """The Group Gini at each η over that at η = 0, with the delta method's standard error."""
    gini = _group_gini(cells, "base", "eta")
    baseline = gini[gini["eta"] == 0].drop(columns="eta")
    both = gini.merge(baseline, on=["base", *POPULATION], suffixes=("", "_0"))
    divisor = both["group_gini_0"].where(both["group_gini_0"] > 0)
    both["riggi"] = both["group_gini"] / divisor
    error = np.hypot(both["group_gini_se"], both["riggi"] * both["group_gini_se_0"]) / divisor
    both["riggi_se"] = error.where(both["eta"] > 0, 0.0)
    panels = []
    for panel in ("sex_ratios", "sizes"):
        populations = pd.DataFrame(study.settings["switch_penalty"][panel], columns=POPULATION)
        panels.append(both.merge(populations).assign(panel=panel))
    found = pd.concat(panels, ignore_index=True)
    found["sex_ratio"] = found["males"] / found["females"]
    found["size"] = found["males"] + found["females"]
    keys = ["base", "panel", *POPULATION, "sex_ratio", "size", "eta"]
    return found[[*keys, "group_gini", "riggi", "riggi_se"]]


@table("Each cell's Group Gini less that of random choice, with its standard error.")
def null_excess(cells: pd.DataFrame) -> pd.DataFrame:
    null = _group_gini(cells[cells["experiment"] == "null_model"])
    null = null.rename(columns={"group_gini": "null_gini", "group_gini_se": "null_gini_se"})
    found = _group_gini(cells[cells["experiment"] == "main"], "scenario").merge(null, on=POPULATION)
    return found.assign(
        excess=found["group_gini"] - found["null_gini"],
        excess_se=np.hypot(found["group_gini_se"], found["null_gini_se"]),
        distinct=lambda rows: rows["excess"].abs() > 2 * rows["excess_se"],
    )


@table("The excess over chance, over each map and at its peak.")
def null_summary(null_excess: pd.DataFrame) -> pd.DataFrame:
    """The two shares count the cells that are more than 2 SE above or below chance."""
    cells = null_excess.assign(
        variance=null_excess["excess_se"] ** 2,
        above=null_excess["distinct"] & (null_excess["excess"] > 0),
        below=null_excess["distinct"] & (null_excess["excess"] < 0),
    )
    maps = cells.groupby("scenario", sort=False)
    peaks = cells.loc[maps["group_gini"].idxmax()].set_index("scenario")
    variance = maps["variance"].agg(lambda each: each.sum(skipna=False))
    columns = {
        "map_correlation": [correlation(each["group_gini"], each["null_gini"]) for _, each in maps],
        "mean_gini": maps["group_gini"].mean(),
        "mean_excess": maps["excess"].mean(),
        "mean_excess_se": np.sqrt(variance) / maps.size(),
        "share_above": maps["above"].mean(),
        "share_below": maps["below"].mean(),
        "peak_gini": peaks["group_gini"],
        "null_at_peak": peaks["null_gini"],
        "peak_excess": peaks["excess"],
        "peak_excess_se": peaks["excess_se"],
        "null_peak": maps["null_gini"].max(),
    }
    return pd.DataFrame(columns).reset_index()


def swept_measures(study: Study) -> list[str]:
    """A user's measure may replace our mean_payoff, and is then listed once."""
    return list(dict.fromkeys([*SWEEP_MEASURES, *study.users_measures]))


def mean_over_populations(cells: pd.DataFrame, measure: str) -> tuple[float, float]:
    """One scenario's mean and its standard error. They are missing if any population's are."""
    variance = (standard_error(cells, measure) ** 2).sum(skipna=False)
    return finite(cells[measure]).mean(skipna=False), np.sqrt(variance) / len(cells)


@table("The members of your sweeps, averaged over their populations.")
def sweeps(cells: pd.DataFrame, study: Study) -> pd.DataFrame:
    swept = swept_measures(study)
    measures = [f"{measure}{part}" for measure in swept for part in ("", "_se")]
    by_scenario = cells.groupby("scenario")
    rows = []
    for sweep in sweeps_of(study).values():
        first, *others = sweep.levels
        for name, values in sweep.members.items():
            member = by_scenario.get_group(name)
            variant = ", ".join(f"{key} = {level_text(values[key])}" for key in others)
            row = [sweep.base, name, first, level_text(values[first]), variant, len(member)]
            for measure in swept:
                row += mean_over_populations(member, measure)
            rows.append(row)
    return pd.DataFrame(
        rows,
        columns=["base", "scenario", "parameter", "level", "variant", "populations", *measures],
    )
