"""Whether a scenario fits a census, and the answer in a sentence."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from harems.field.wording import count_of, percent, span
from harems.measures.inequality import Floats

MOST_NAMED = 3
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


def share_of_range(summary: pd.DataFrame) -> float:
    """How much of the range of males some scenario fits, interpolated between the numbers tried."""
    males = np.arange(summary["males"].min(), summary["males"].max() + 1)
    fits = [np.interp(males, x["males"], x["fits"]) for _, x in summary.groupby("scenario")]
    return float(np.max(fits, axis=0).mean())


def _why_none_fits(summary: pd.DataFrame) -> str:
    closest, first = summary[summary["closest"]], summary.iloc[0]
    groups, gini = f"{first['observed_groups']:,}", f"{first['observed_gini']:.2f}"
    if set(summary["groups_position"]) in ({"below"}, {"above"}):
        return f"they make a median of {count_of(summary['groups_median'], 'harem')}, not {groups}"
    if set(closest["position"]) in ({"below"}, {"above"}):
        return f"they give a median Gini of {span(closest['gini_median'], '.2f')}, not {gini}"
    return f"none makes this number of harems ({groups}) together with a Gini of {gini}"


def verdict(summary: pd.DataFrame) -> str:
    """One sentence from a comparison's summary."""
    fitting = summary[summary["fits"]]
    if fitting.empty:
        males = count_of(summary["males"], "male")
        return f"No scenario fits: with {males} {_why_none_fits(summary)}."
    at_random = fitting["choice"] == "random"
    names = fitting.loc[~at_random, "scenario"].unique()
    named = summary[summary["scenario"].isin(names)] if len(names) else summary
    males = f"with {count_of(named.query('fits')['males'], 'male')}"
    if summary["males"].nunique() > 1:
        males += f", {percent(share_of_range(named))} of the range {span(summary['males'])}"
    if not len(names):
        return f"Only random choice fits, {males}; no scenario in which females choose does."
    tried = summary.loc[summary["choice"] != "random", "scenario"].nunique()
    which = ", ".join(names) if len(names) <= MOST_NAMED else f"{len(names)} of {tried} scenarios"
    if at_random.any():
        return (
            f"The model fits {males} ({which}), but so does random choice, so this census is no "
            "evidence that females choose."
        )
    return f"The model fits {males} ({which}), and random choice does not."


def overall_verdict(summaries: Mapping[str, pd.DataFrame]) -> str:
    """One sentence for the subsets of a census, or for the whole one under ""."""
    if "" in summaries:
        return verdict(summaries[""])
    choices = [set(summary.loc[summary["fits"], "choice"]) for summary in summaries.values()]
    if not any(choices):
        return "No scenario fits any subset."
    return (
        f"The model fits {sum(bool(each - {'random'}) for each in choices):,} of {len(choices):,} "
        f"subsets, and random choice fits {sum('random' in each for each in choices):,}."
    )
