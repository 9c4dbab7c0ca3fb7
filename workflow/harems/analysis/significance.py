"""The correlation maps, tested across realizations."""

import numpy as np
import pandas as pd
from scipy.special import stdtr

from harems.analysis.common import POPULATION
from harems.declared import table
from harems.measures.correlation import ALPHA

PAIRS = ("size_payoff", "quality_payoff")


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
