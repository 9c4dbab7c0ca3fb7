"""Small steps that several analyses share."""

from typing import Any

import numpy as np
import pandas as pd

POPULATION = ["males", "females"]


def map_of(cells: pd.DataFrame, scenario: str) -> pd.DataFrame:
    """A scenario's rows, indexed by population, which also stays in the columns."""
    rows = cells[cells["scenario"] == scenario]
    return rows.set_index(pd.MultiIndex.from_frame(rows[POPULATION], names=["M", "F"]))


def finite(values: Any) -> Any:
    """A column or table with its infinite values taken for missing. A user's measure has some."""
    return values.replace([np.inf, -np.inf], np.nan)


def runs_behind(cells: Any, measure: str) -> Any:
    """How many of a cell's runs gave a value, for any rows."""
    return cells.get(f"{measure}_n", cells["realizations"])


def standard_error(cells: Any, measure: str) -> Any:
    """The Monte Carlo error of a cell's mean over the runs that gave a value, for any rows."""
    return cells[f"{measure}_sd"] / np.sqrt(runs_behind(cells, measure))


def undefined() -> float:
    """NaN. Like numpy's own functions, it raises instead if numpy is set to, as in a claim."""
    if np.geterr()["invalid"] == "raise":
        raise FloatingPointError("the result is undefined")
    return np.nan


def correlation(first: pd.Series, second: pd.Series, method: str = "pearson") -> float:
    """Over the rows where both are defined; NaN if either is constant there."""
    both = pd.concat([first, second], axis=1, keys=["first", "second"]).dropna()
    if method == "spearman":  # Values that differ only by a processor's rounding are ties.
        both = both.round(12)
    if both.nunique().min() < 2:
        return undefined()
    return float(both.corr(method=method).iloc[0, 1])


def slope(x: pd.Series, y: pd.Series) -> float:
    """Of the least-squares line; NaN if `x` does not vary."""
    return float(x.cov(y) / x.var()) if x.nunique() > 1 else undefined()


def deviations(table: pd.DataFrame) -> pd.DataFrame:
    """How far each extreme of Table 1 is from the paper's, in published SDs."""
    return pd.DataFrame(
        {
            extreme: (table[extreme] - table[f"paper_{extreme}"]).abs()
            / table[f"paper_{extreme}_sd"]
            for extreme in ("g_max", "g_min")
        }
    )


def mean_harem(cells: pd.DataFrame) -> pd.Series:
    """Females per harem."""
    return cells["females"] / (cells["males"] * cells["harem_fraction"])


def peak_of(cells: pd.DataFrame) -> pd.Series:
    """The cell with the highest Group Gini."""
    return cells.iloc[cells["group_gini"].argmax()]


def share_where_size_pays(cells: pd.DataFrame) -> float:
    rho = cells["rho_size_payoff"].dropna()
    return float((rho > 0).mean()) if len(rho) else undefined()
