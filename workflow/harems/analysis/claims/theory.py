"""Claims of the mean-field analysis, judged against numerical derivatives of the payoff."""

import numpy as np
import pandas as pd

from harems.analysis.claims.base import Finding, Results, by_parts, claim, graded

NEEDS = ["mean_field"]


def _curves(results: Results, varied: str) -> dict[float, pd.DataFrame]:
    return dict(list(results.mean_field[results.mean_field["varied"] == varied].groupby("value")))


def _formula_error(curves: pd.DataFrame) -> pd.Series:
    return (curves["printed_threshold"] - curves["numerical_threshold"]).abs()


@claim(
    "More bachelors always lower the payoff, and less so in a larger harem.",
    "On every curve of Fig. 9, the numerical ∂Q/∂B (a) is negative and (b) nears 0 as F grows.",
    NEEDS,
)
def bachelors_lower_payoff(results: Results) -> Finding:
    slope = results.mean_field["numerical_bachelor_slope"]
    change = (
        slope.abs()
        .groupby([results.mean_field["varied"], results.mean_field["value"]])
        .diff()
        .dropna()
    )
    return by_parts(
        (slope < 0).all(), (change < 0).all()
    ), f"It runs from {slope.min():.3f} to {slope.max():.3f}."


@claim(
    "For c = 1 the threshold is B* = (σR - H)/β, whatever the group size.",
    "The numerical root of ∂Q/∂F is within 1e-6 of that, at every F and for each β and σ drawn.",
    NEEDS,
)
def threshold_formula(results: Results) -> Finding:
    error = _formula_error(results.mean_field[results.mean_field["varied"] != "c"])
    agrees = error <= 1e-6
    return graded(agrees.all(), False), f"They agree at {agrees.sum()} of {agrees.size} points."


@claim(
    "For c ≠ 1 the threshold is B* = ((1 + F)/(1 + cF))² (cσR - H)/β.",
    "The numerical root of ∂Q/∂F is within 1e-6 of that, at every F and for each c drawn.",
    NEEDS,
)
def threshold_formula_any_c(results: Results) -> Finding:
    error = _formula_error(results.mean_field[results.mean_field["varied"] == "c"])
    return graded(
        (error <= 1e-6).all(), False
    ), f"The formula is off by up to {error.max():.1f} bachelors."


@claim(
    "As a harem grows, its threshold falls towards an asymptote if c > 1, and rises if c "
    "< 1 (Fig. 9).",
    "The numerical root (a) falls by ever smaller steps for c > 1, and (b) rises for c < 1.",
    NEEDS,
)
def threshold_shape(results: Results) -> Finding:
    roots = {
        c: curve["numerical_threshold"].to_numpy() for c, curve in _curves(results, "c").items()
    }
    falls = [
        (np.diff(root) < 0).all() and (np.diff(root, 2) > 0).all()
        for c, root in roots.items()
        if c > 1
    ]
    rises = [(np.diff(root) > 0).all() for c, root in roots.items() if c < 1]
    evidence = " and ".join(
        f"from {root[0]:.1f} to {root[-1]:.1f} at c = {c:g}" for c, root in roots.items()
    )
    return by_parts(falls and all(falls), rises and all(rises)), f"B* goes {evidence}."


@claim(
    "More harassment, or a less effective male, lowers the threshold (Fig. 9).",
    "The numerical root is lower at (a) a higher β and (b) a lower σ.",
    NEEDS,
)
def threshold_shift(results: Results) -> Finding:
    reference = _curves(results, "none")[1]["numerical_threshold"].mean()
    betas, sigmas = _curves(results, "beta"), _curves(results, "sigma")
    beta, sigma = max(betas), min(sigmas)
    harassed, weak = (
        betas[beta]["numerical_threshold"].mean(),
        sigmas[sigma]["numerical_threshold"].mean(),
    )
    evidence = (
        f"B* goes from {reference:.1f} to {harassed:.1f} at β = {beta:g}, and to {weak:.1f} at "
        f"σ = {sigma:g}."
    )
    return by_parts(harassed < reference, weak < reference), evidence
