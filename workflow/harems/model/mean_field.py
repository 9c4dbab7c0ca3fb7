"""The paper's mean-field analysis: slopes of the payoff, and the bachelor threshold."""

from typing import Any

from harems.compiled import jitable
from harems.model.parameters import Parameters


@jitable
def environmental_cost(bachelors: Any, p: Any) -> Any:
    """H + βB, which the paper calls environmental pressure once divided by the males."""
    return p.H + p.beta * bachelors


def slope_in_bachelors(females: Any, p: Parameters) -> Any:
    """∂Q/∂B."""
    return -p.beta / (1 + females)


@jitable
def break_even_cost(quality: Any, females: Any, p: Any) -> Any:
    """The value of H + βB at which ∂Q/∂F = 0. Unlike B*, it exists for β = 0."""
    return p.c * quality * ((1.0 + females) / (1.0 + p.c * females)) ** 2


def threshold(quality: Any, females: Any, p: Parameters) -> Any:
    """B*: with more bachelors than this, one more female raises her group's payoff."""
    return (break_even_cost(quality, females, p) - p.H) / p.beta


def printed_threshold(quality: Any, females: Any, p: Parameters) -> Any:
    """The paper's formula for c ≠ 1, which scales H too and so is not the root of ∂Q/∂F."""
    return ((1.0 + females) / (1.0 + p.c * females)) ** 2 * (p.c * quality - p.H) / p.beta
