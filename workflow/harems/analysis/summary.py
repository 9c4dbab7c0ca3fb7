"""The arrows of Fig. 12, each with the result that gives it its sign."""

import numpy as np
import pandas as pd

from harems.analysis.common import correlation, map_of
from harems.declared import table
from harems.study.catalog import POOR, POOR_MIXED, RICH, TABLE1

COLUMNS = ["cause", "effect", "strength", "sign", "method"]
ACROSS_CELLS = [
    ("sex_ratio", "harem_fraction"),
    ("sex_ratio", "group_gini"),
    ("harem_fraction", "global_gini"),
    ("harem_fraction", "pressure"),
    ("pressure", "pressure_cv"),
    ("pressure", "threshold_fraction"),
    ("threshold_fraction", "rho_size_payoff"),
]


@table("The arrows of Fig. 12, and the result behind each.")
def relations(
    cells: pd.DataFrame, table1: pd.DataFrame, riggi: pd.DataFrame, mean_field: pd.DataFrame
) -> pd.DataFrame:
    """`sign` is 1, -1, or 0 where the study cannot tell."""
    if riggi.empty or not set(table1["scenario"]).issuperset(TABLE1):
        return pd.DataFrame(columns=COLUMNS)
    poor = map_of(cells, POOR).assign(sex_ratio=lambda rows: rows["males"] / rows["females"])
    peak = table1.set_index("scenario")["g_max"]
    penalized = riggi[riggi["base"] == POOR].query("below_collapse and eta > 0 and males > females")
    reference = mean_field[mean_field["varied"] == "none"]

    def threshold_slope(varied: str) -> float:
        curves = mean_field[mean_field["varied"] == varied]
        return float(
            ((curves["threshold"] - reference["threshold"].mean()) / (curves["value"] - 1)).mean()
        )

    past_threshold = (
        map_of(cells, RICH)["threshold_fraction"].mean() - poor["threshold_fraction"].mean()
    )
    rows = [
        (
            cause,
            effect,
            correlation(poor[cause], poor[effect], "spearman"),
            "Spearman's rho over the poor homogeneous map",
        )
        for cause, effect in ACROSS_CELLS
    ]
    rows += [
        ("resources", "group_gini", peak[RICH] - peak[POOR], "G max, rich less poor"),
        (
            "heterogeneity",
            "group_gini",
            peak[POOR_MIXED] - peak[POOR],
            "G max, heterogeneous less homogeneous",
        ),
        (
            "switch_penalty",
            "group_gini",
            penalized["riggi"].mean() - 1,
            "mean RIGGI less 1, where M > F",
        ),
        ("pressure", "payoff", reference["bachelor_slope"].mean(), "mean slope of Q in B"),
        ("resources", "threshold", threshold_slope("sigma"), "slope of B* in sigma"),
        ("harassment", "threshold", threshold_slope("beta"), "slope of B* in beta"),
        (
            "threshold",
            "threshold_fraction",
            past_threshold,
            "mean share, rich (higher B*) less poor",
        ),
    ]
    found = pd.DataFrame(rows, columns=["cause", "effect", "strength", "method"])
    return found.assign(sign=np.sign(found["strength"]).fillna(0).astype(int))[COLUMNS]
