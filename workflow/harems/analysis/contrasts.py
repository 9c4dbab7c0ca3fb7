"""One scenario against another: the switch penalty, the null model, and sweeps."""

import numpy as np
import pandas as pd

from harems.analysis.common import POPULATION, correlation, standard_error
from harems.declared import table
from harems.study.design import Study
from harems.study.extensions import added_measures

SWEEP_MEASURES = ["harem_fraction", "global_gini", "group_gini"]
NULL_SUMMARY_COLUMNS = [
    *("scenario", "map_correlation", "mean_gini", "mean_excess", "mean_excess_se"),
    *(
        "share_above",
        "share_below",
        "peak_gini",
        "null_at_peak",
        "peak_excess",
        "peak_excess_se",
        "null_peak",
    ),
]


def _group_gini(cells: pd.DataFrame, *keys: str) -> pd.DataFrame:
    return cells[[*keys, *POPULATION, "group_gini"]].assign(
        group_gini_se=standard_error(cells, "group_gini")
    )


@table("The values of Fig. 7 when only other males cost the penalty, for each scenario run.")
def riggi(cells: pd.DataFrame, study: Study) -> pd.DataFrame:
    return _riggi(cells[cells["experiment"] == "switch_penalty"], study)


@table("The values of Fig. 7 when living alone costs the penalty too, for each scenario run.")
def riggi_all(cells: pd.DataFrame, study: Study) -> pd.DataFrame:
    return _riggi(cells[cells["experiment"] == "switch_penalty_all"], study)


def _riggi(cells: pd.DataFrame, study: Study) -> pd.DataFrame:
    """The Group Gini at each η over that at η = 0, with the delta method's standard error."""
    gini = _group_gini(cells, "base", "eta")
    baseline = gini[gini["eta"] == 0].drop(columns="eta")
    both = gini.merge(baseline, on=["base", *POPULATION], suffixes=("", "_0"))
    divisor = both["group_gini_0"].where(both["group_gini_0"] > 0)
    both["riggi"] = both["group_gini"] / divisor
    error = np.hypot(both["group_gini_se"], both["riggi"] * both["group_gini_se_0"]) / divisor
    both["riggi_se"] = error.where(both["eta"] > 0, 0.0)
    panels = [
        both.merge(
            pd.DataFrame(study.settings["switch_penalty"][panel], columns=POPULATION)
        ).assign(panel=panel)
        for panel in ("sex_ratios", "sizes")
    ]
    found = pd.concat(panels, ignore_index=True)
    found = found.assign(
        sex_ratio=found["males"] / found["females"], size=found["males"] + found["females"]
    )
    return found[
        [
            "base",
            "panel",
            *POPULATION,
            "sex_ratio",
            "size",
            "eta",
            "group_gini",
            "riggi",
            "riggi_se",
        ]
    ]


@table("Each cell's Group Gini less that of random choice, with its standard error.")
def null_excess(cells: pd.DataFrame) -> pd.DataFrame:
    """Each cell's Group Gini less that of females who choose at random."""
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
    """The excess over the whole map and at its peak. Shares count cells beyond 2 SE."""
    rows = []
    for name, cells in null_excess.groupby("scenario", sort=False):
        excess, error = cells["excess"], cells["excess_se"]
        peak = cells.loc[cells["group_gini"].idxmax()]
        rows.append(
            (
                *(
                    name,
                    correlation(cells["group_gini"], cells["null_gini"]),
                    cells["group_gini"].mean(),
                ),
                *(excess.mean(), np.sqrt((error**2).sum(skipna=False)) / len(cells)),
                *(
                    (cells["distinct"] & (excess > 0)).mean(),
                    (cells["distinct"] & (excess < 0)).mean(),
                ),
                *peak[["group_gini", "null_gini", "excess", "excess_se"]],
                cells["null_gini"].max(),
            )
        )
    return pd.DataFrame(rows, columns=NULL_SUMMARY_COLUMNS)


@table("The members of your sweeps, averaged over their populations.")
def sweeps(cells: pd.DataFrame, study: Study) -> pd.DataFrame:
    """Each sweep's members, averaged over their populations, against its first parameter."""
    added = [part.function.__name__ for part in added_measures(study.settings["extensions"])]
    swept = [*SWEEP_MEASURES, *added]
    measures = [f"{measure}{part}" for measure in swept for part in ("", "_se")]
    rows = []
    for base, scenario in study.settings["scenarios"].items():
        if "sweep" not in scenario:
            continue
        first, *others = scenario["sweep"]
        members = cells[(cells["experiment"] == "main") & (cells["base"] == base)]
        for name, member in members.groupby("scenario", sort=False):
            variant = ", ".join(f"{key} = {_shown(member[key].iloc[0])}" for key in others)
            row = [base, name, first, _shown(member[first].iloc[0]), variant, len(member)]
            for measure in swept:
                variance = (standard_error(member, measure) ** 2).sum(skipna=False)
                row += [member[measure].mean(skipna=False), np.sqrt(variance) / len(member)]
            rows.append(row)
    return pd.DataFrame(
        rows,
        columns=["base", "scenario", "parameter", "level", "variant", "populations", *measures],
    )


def _shown(value: object) -> str:
    return value if isinstance(value, str) else f"{value:.12g}"
