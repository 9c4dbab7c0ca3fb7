"""Whether a scenario fits a census."""

import numpy as np
import pandas as pd

from harems.measures.inequality import Floats

# The variance of rounding to whole harems, and to a Gini of three decimals. It gives a distance
# also where every simulated state has the same number of harems.
ROUNDING_VARIANCE = np.diag([1, 1e-6]) / 12


def joint_test(states: Floats, observed: Floats) -> tuple[float, float]:
    """The share of states as far out as the census, and its own distance, in standard deviations.

    `states[run, step]` and `observed` hold a number of harems and a Gini, and distances are
    Mahalanobis's. A run's states share their males, so they would lie too near a mean that
    included them. Each run, and the census with it, is measured by the other runs instead.
    """
    moments = (states.mean(axis=1), np.einsum("rsi,rsj->rij", states, states) / states.shape[1])
    runs = len(states)
    mean, squares = ((m.sum(axis=0) - m) / (runs - 1) if runs > 1 else m for m in moments)
    precision = np.linalg.inv(squares - mean[:, :, None] * mean[:, None, :] + ROUNDING_VARIANCE)
    simulated, census = (
        np.sqrt(np.einsum("rsi,rij,rsj->rs", away, precision, away))
        for away in (states - mean[:, None], observed - mean[:, None])
    )
    return float(np.mean(simulated >= census - 1e-9)), float(census.mean())


def _fit_by_males(summary: pd.DataFrame) -> Floats:
    """For each number of males, 1 if some scenario fits, interpolated between the numbers tried."""
    males = np.arange(summary["males"].min(), summary["males"].max() + 1)
    fits = [np.interp(males, x["males"], x["fits"]) for _, x in summary.groupby("scenario")]
    return np.asarray(np.max(fits, axis=0))


def share_of_range(summary: pd.DataFrame) -> float:
    """How much of the range of males some scenario fits."""
    return float(_fit_by_males(summary).mean())


def is_fitted_throughout(summary: pd.DataFrame) -> bool:
    """Whether the numbers of males at which some scenario fits follow each other without a gap."""
    return bool((np.diff(np.flatnonzero(_fit_by_males(summary) == 1)) == 1).all())
