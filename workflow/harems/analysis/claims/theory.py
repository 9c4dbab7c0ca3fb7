"""Claims of the mean-field analysis, judged against numerical derivatives of the payoff."""

import numpy as np
import pandas as pd

from harems.analysis.claims.base import (
    ALGEBRA,
    POST_HOC,
    Finding,
    Limits,
    Results,
    by_parts,
    claim,
)
from harems.analysis.claims.results import some

NEEDS = ["mean_field"]


def _curves(results: Results, varied: str) -> dict[float, pd.DataFrame]:
    """The curves of Fig. 9 that vary one parameter, by its value."""
    curves = results.complete(results.mean_field)
    by_value = curves[curves["varied"] == varied].groupby("value")
    return some(dict(list(by_value)), f"curves that vary {varied}")


def _formula_error(results: Results, *varied: str) -> pd.Series:
    """How far the paper's formula is from the numerical root, on the curves that vary these."""
    curves = results.complete(results.mean_field)
    curves = curves[curves["varied"].isin(varied)]
    return (curves["printed_threshold"] - curves["numerical_threshold"]).abs()


@claim(
    "More bachelors always lower the payoff, and less so in a larger harem.",
    "On every curve of Fig. 9, the numerical ∂Q/∂B (a) is negative and (b) nears 0 as F grows.",
    NEEDS,
    ALGEBRA,
)
def bachelors_lower_payoff(results: Results) -> Finding:
    curves = results.complete(results.mean_field)
    slope = curves["numerical_bachelor_slope"]
    change = slope.abs().groupby([curves["varied"], curves["value"]]).diff().dropna()
    verdict = by_parts((slope < 0).all(), (change < 0).all())
    return verdict, f"It runs from {slope.min():.3f} to {slope.max():.3f}."


@claim(
    "For c = 1 the threshold is B* = (σR - H)/β, whatever the group size.",
    "The numerical root of ∂Q/∂F is within {error:f} of that, at every F and for each β and σ "
    "drawn.",
    NEEDS,
    ALGEBRA,
    error=1e-6,
)
def threshold_formula(results: Results, limit: Limits) -> Finding:
    error = _formula_error(results, "none", "beta", "sigma")
    agrees = error <= limit.error
    return by_parts(agrees.all()), f"They agree at {agrees.sum()} of {agrees.size} points."


@claim(
    "For c ≠ 1 the threshold is B* = ((1 + F)/(1 + cF))² (cσR - H)/β.",
    "The numerical root of ∂Q/∂F is within {error:f} of that, at every F and for each c drawn.",
    NEEDS,
    ALGEBRA,
    error=1e-6,
)
def threshold_formula_any_c(results: Results, limit: Limits) -> Finding:
    error = _formula_error(results, "c")
    verdict = by_parts((error <= limit.error).all())
    return verdict, f"In our Fig. 9 it is off by up to {error.max():.1f} bachelors."


@claim(
    "As a harem grows, its threshold falls towards an asymptote if c > 1, and rises if c "
    "< 1 (Fig. 9).",
    "The numerical root (a) falls by ever smaller steps for c > 1, and (b) rises for c < 1.",
    NEEDS,
    ALGEBRA,
)
def threshold_shape(results: Results) -> Finding:
    roots = {
        c: curve["numerical_threshold"].to_numpy() for c, curve in _curves(results, "c").items()
    }
    falls = [
        (np.diff(root) < 0).all() and (np.diff(np.diff(root)) > 0).all()
        for c, root in roots.items()
        if c > 1
    ]
    rises = [(np.diff(root) > 0).all() for c, root in roots.items() if c < 1]
    evidence = " and ".join(
        f"from {root[0]:.1f} to {root[-1]:.1f} at c = {c:g}" for c, root in roots.items()
    )
    return by_parts(bool(falls) and all(falls), bool(rises) and all(rises)), f"B* goes {evidence}."


@claim(
    "More harassment, or a less effective male, lowers the threshold (Fig. 9).",
    "The numerical root is lower at (a) a higher β and (b) a lower σ.",
    NEEDS,
    ALGEBRA,
)
def threshold_shift(results: Results) -> Finding:
    reference = _curves(results, "none")[1]["numerical_threshold"].mean()
    betas, sigmas = _curves(results, "beta"), _curves(results, "sigma")
    beta, sigma = max(betas), min(sigmas)
    harassed = betas[beta]["numerical_threshold"].mean()
    weak = sigmas[sigma]["numerical_threshold"].mean()
    evidence = (
        f"B* goes from {reference:.1f} to {harassed:.1f} at β = {beta:g}, and to {weak:.1f} at "
        f"σ = {sigma:g}."
    )
    return by_parts(harassed < reference, weak < reference), evidence


@claim(
    "Adding the size of the lowest payoff gives the least preferred male a probability of zero "
    "(Eq. 3).",
    "That holds when the lowest offer is (a) negative and (b) positive.",
    [],
    (ALGEBRA, POST_HOC),
)
def eq3_zero_for_worst(results: Results) -> Finding:
    cases = results.complete(results.single_choices)
    cases = cases.query("choice == 'printed'").sort_values("worst_offer")
    found = " and ".join(
        f"{case.worst_probability:.2f} at an offer of {case.worst_offer:.1f}"
        for case in cases.itertuples()
    )
    return by_parts(*cases["worst_probability"] == 0), f"His probability is {found}."


@claim(
    "The model sets no upper limit to group size.",
    "In a poor and in a rich system, a newcomer may join a harem of any size tried.",
    [],
    (ALGEBRA, POST_HOC),
)
def no_upper_limit(results: Results) -> Finding:
    cases = some(results.complete(results.single_choices).query("choice == 'solitary'"), "cases")
    evidence = (
        f"Up to {cases['size'].max():,} females, her lowest probability of doing so is "
        f"{cases['probability'].min():.3f}."
    )
    return by_parts((cases["probability"] > 0).all()), evidence
