"""Tests across a cell's runs: whether a correlation is real, and whether the runs have settled."""

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from harems.analysis.common import POPULATION, runs_behind, standard_error
from harems.declared import table
from harems.measures.correlation import ALPHA

PAIRS = ("size_payoff", "quality_payoff")
# Each is a measure in the second half of the measured steps, minus in the first half.
DRIFTS = ("group_gini_drift", "harem_fraction_drift")
NEGLIGIBLE_DRIFT = 0.01
LEVEL_PER_SCENARIO = 0.01
FEWEST_RUNS = 3
RUNS_FOR_POWER = 5  # With fewer, the test often misses even the drift of Eq. 3 as printed.


@table("The values and p values of Figs. 8 and 11.")
def correlations(cells: pd.DataFrame) -> pd.DataFrame:
    """Each cell's mean ρ, with a two-sided t test against 0.

    The pairs pooled within a run are not independent, so the runs are the sample.
    `steps_significant` is the share of runs whose last step alone passes Spearman's test.
    """
    main = cells[cells["experiment"] == "main"]
    frames = []
    for pair in PAIRS:
        rho, sd, runs = (main[f"rho_{pair}{part}"] for part in ("", "_sd", "_n"))
        p_value = 2 * stdtr(runs - 1, -(rho / (sd / np.sqrt(runs))).abs())
        columns = {"pair": pair, "rho": rho, "rho_sd": sd, "runs": runs, "p_value": p_value}
        frames.append(
            main[["scenario", *POPULATION, "R", "sigma"]].assign(
                **columns,
                significant=p_value < ALPHA,
                steps_significant=main.get(f"{pair}_significant"),
                threshold_fraction=main.get("threshold_fraction"),
            )
        )
    return pd.concat(frames, ignore_index=True)


def has_settled(cells: pd.DataFrame) -> pd.Series:
    """For each cell, False if it drifts, and NA if it has too few runs or steps to be tested.

    A drift counts if it is not negligible, and a t test over the runs tells it from 0. The level is
    shared among the tests of one scenario, so no scenario's answer depends on another's cells.
    """
    tests = len(DRIFTS) * cells.groupby("scenario")["scenario"].transform("size")
    settled = pd.Series(True, cells.index, "boolean")
    for drift in DRIFTS:
        size, runs = cells[drift].abs(), runs_behind(cells, drift)
        critical = stdtrit(runs - 1, 1 - LEVEL_PER_SCENARIO / tests / 2)
        drifts = (size > NEGLIGIBLE_DRIFT) & (size > critical * standard_error(cells, drift))
        settled &= (~drifts).astype("boolean").where((runs >= FEWEST_RUNS) & size.notna())
    return settled


def any_drifts(rows: pd.DataFrame) -> bool:
    """For rows of effects.csv. One that an earlier release wrote has no such column."""
    return "settled" in rows and not rows["settled"].dropna().all()


def drifting_scenarios(cells: pd.DataFrame) -> list[str]:
    return list(cells.loc[~has_settled(cells).fillna(True), "scenario"].unique())
