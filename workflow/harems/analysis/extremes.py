"""Table 1: the highest and lowest cell mean of the Group Gini."""

from typing import Any

import pandas as pd

from harems.analysis import display
from harems.declared import table
from harems.model.kernel import CHOICE_RULES
from harems.resources import published
from harems.study.catalog import POOR_MIXED_20, RICH_MIXED_500, TABLE1

PUBLISHED = ["g_max", "g_max_sd", "g_min", "g_min_sd"]
COLUMNS = [
    "scenario",
    *PUBLISHED,
    *(f"{extreme}_{sex}" for extreme in ("g_max", "g_min") for sex in ("males", "females")),
    *(f"paper_{column}" for column in PUBLISHED),
    "R",
    "sigma",
]


def _row(name: str, cells: pd.DataFrame) -> dict[str, Any]:
    row = {"scenario": name, "R": cells["R"].iloc[0], "sigma": cells["sigma"].iloc[0]}
    highest = cells.loc[cells["group_gini"].idxmax()]
    lowest = cells.loc[cells["group_gini"].idxmin()]
    for extreme, cell in (("g_max", highest), ("g_min", lowest)):
        row |= {extreme: cell["group_gini"], f"{extreme}_sd": cell["group_gini_sd"]}
        row |= {f"{extreme}_males": cell["males"], f"{extreme}_females": cell["females"]}
    return row | {
        f"paper_{key}": value for key, value in published()["table1"].get(name, {}).items()
    }


@table(
    "The highest and lowest cell mean of the Group Gini, with their SDs, beside the paper's.",
    typeset=display.table1,
)
def table1(cells: pd.DataFrame) -> pd.DataFrame:
    """A row for each of the config's scenarios, but for the two with the captions' bounds."""
    main = cells[cells["experiment"] == "main"]
    others = main[~main["scenario"].isin([POOR_MIXED_20, RICH_MIXED_500])]
    scenarios = (main if others.empty else others).groupby("scenario", sort=False)
    return pd.DataFrame([_row(name, rows) for name, rows in scenarios], columns=COLUMNS)


@table("Table 1 under each choice rule.")
def readings(cells: pd.DataFrame) -> pd.DataFrame:
    """Random choice ignores quality, so its rows share one map."""
    rows = []
    if (cells["experiment"] == "readings").any():
        full_maps = cells[cells["experiment"].isin(["main", "readings"])]
        for choice in CHOICE_RULES:
            for name in TABLE1:
                of_scenario = full_maps[full_maps["base"] == name]
                chosen = of_scenario[of_scenario["choice"] == choice]
                if chosen.empty:
                    chosen = cells[cells["experiment"] == "null_model"]
                traits = of_scenario[["R", "sigma"]].iloc[0].to_dict()
                rows.append({"choice": choice} | _row(name, chosen) | traits)
    return pd.DataFrame(rows, columns=["choice", *COLUMNS])
