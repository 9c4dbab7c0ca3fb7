"""The steady state without simulating. docs/model.md derives it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from harems.compiled import compiled, jitable
from harems.errors import InputError, warn
from harems.model import engine
from harems.model.checks import amounts, whole_number
from harems.model.parameters import Parameters
from harems.model.simulation import MAX_QUALITY, check_parameters
from harems.model.step import Floats, eq2

BINS = 16
FEWEST_ANIMALS = 20
LARGEST_MEAN_HAREM = 100
# Past this Gini, and with few harems, the correction for their number is too strong.
MOST_UNEQUAL, MANY_HAREMS = 0.45, 50
MOST_ROUNDS, STEPS_PER_ROUND = 200, 10
REPEATS_WITHIN, NEGLIGIBLE = 1e-7, 1e-13


@dataclass(frozen=True)
class Prediction:
    """`size_shares[k]` is the share of all males who have k females."""

    harem_fraction: float
    group_gini: float
    size_shares: Floats


@jitable
def _add_poisson(shares: Floats, mean: float, mass: float) -> None:
    """Outward from the mode, until the terms no longer count."""
    mode = int(mean)
    peak = mass * math.exp((mode * math.log(mean) if mode else 0) - mean - math.lgamma(mode + 1))
    size, term = mode, peak
    while size < shares.size and term > NEGLIGIBLE:
        shares[size] += term
        size += 1
        term *= mean / size
    size, term = mode, peak
    while size > 0 and term > NEGLIGIBLE:
        term *= size / mean
        size -= 1
        shares[size] += term


@compiled
def _next_shares(
    shares: Floats, quality: Floats, males: int, females: int, at_random: bool, p: Any
) -> Floats:
    """One step of the share of males by quality (rows) and harem size (columns)."""
    bachelors = males * shares[:, 0].sum()
    weights, mean_weight = np.ones(shares.shape), 0.0
    for row in range(len(shares)):
        for size in range(shares.shape[1]):
            if not at_random:
                offer = eq2(quality[row], size + 1.0, bachelors - (size == 0), p)
                weights[row, size] = max(0.0, offer - eq2(0.0, 1.0, bachelors, p))
            mean_weight += shares[row, size] * weights[row, size]
    most = 0.0
    for row in range(len(shares)):
        for size in range(shares.shape[1]):
            share = weights[row, size] / mean_weight if mean_weight > 0 else 1.0
            weights[row, size] = share * females / males  # Now the mean of his next harem.
            most = max(most, weights[row, size] * (shares[row, size] > NEGLIGIBLE))
    following = np.zeros((len(shares), int(most + 8 * math.sqrt(most)) + 16))
    for row in range(len(shares)):
        for size in range(shares.shape[1]):
            if shares[row, size] > NEGLIGIBLE:
                _add_poisson(following[row], weights[row, size], shares[row, size])
    return following


def _binned(quality: Floats) -> tuple[Floats, Floats]:
    """Each bin's mean quality and share of males. No bin is either crowded or wide."""
    quality.sort()
    by_count = np.arange(BINS) * quality.size // BINS if quality[0] < quality[-1] else [0]
    by_width = quality.searchsorted(np.linspace(quality[0], quality[-1], BINS, endpoint=False))
    starts = np.union1d(by_count, by_width)
    counts = np.diff(starts, append=quality.size)
    return np.add.reduceat(quality, starts) / counts, counts / quality.size


def _settle(qualities: Floats, females: int, p: Parameters) -> Floats:
    """Step from all single until a state repeats. Gives the last two, which may alternate."""
    levels, all_single = _binned(qualities)
    arguments = levels, qualities.size, females, p.choice == "random", engine.values(p)
    shares = all_single[:, None].copy()
    for _ in range(MOST_ROUNDS):
        steps = [shares := _next_shares(shares, *arguments) for _ in range(STEPS_PER_ROUND)][-5:]
        last = np.zeros((5, levels.size, max(state.shape[1] for state in steps)))
        for padded, state in zip(last, steps, strict=True):
            padded[:, : state.shape[1]] = state
        earlier, change = last[2] - last[0], last[4] - last[2]
        if np.abs(change).sum() < REPEATS_WITHIN:
            return last[3:]
        # Among many bachelors, harems dwindle for thousands of steps. Skip ahead (Aitken).
        ratio = (change * earlier).sum() / (earlier * earlier).sum()
        if 0 < ratio < 1 and np.abs(change - ratio * earlier).sum() < 0.1 * np.abs(change).sum():
            reach = min(ratio / (1 - ratio), 0.1 * last[4, :, 1:].sum() / np.abs(change).sum())
            shares = np.maximum(last[4] + reach * change, 0)
            shares *= (all_single / shares.sum(axis=1))[:, None]
    raise InputError("the theory finds no steady state here; use harems.simulate")


def _refuse_uncovered(males: int, females: int, p: Parameters) -> None:
    reasons = {
        "the sequential schedule, where a harem changes as females choose": (
            p.schedule != "simultaneous"
        ),
        "a switch penalty (eta above 0), which ties a female to her harem": p.eta > 0,
        f"the rule {p.choice!r}, only 'solitary' and 'random'": (
            p.choice not in ("solitary", "random")
        ),
        "another payoff than Eq. 2, or a step.py that behaves otherwise": not engine.is_tuned(p),
        f"more than {LARGEST_MEAN_HAREM} females per male": females > LARGEST_MEAN_HAREM * males,
    }
    for reason, applies in reasons.items():
        if applies:
            raise InputError(f"the theory does not cover {reason}; use harems.simulate")
    if min(males, females) < FEWEST_ANIMALS:
        warn(f"the theory is for large populations, and rough below {FEWEST_ANIMALS} of a sex")


def _group_gini(shares: Floats, males: int) -> float:
    up_to = shares[1:].cumsum() / shares[1:].sum()
    harems = max(1.0, males * shares[1:].sum())
    return float(up_to @ (1 - up_to) / (1 + (1 - up_to).sum()) * (1 - 1 / harems))


def predict(quality: ArrayLike, females: int, p: Parameters) -> Prediction:
    """The steady state of a large population, in which a male's next harem is Poisson.

    Args:
        quality: Each male's intrinsic quality, sigma times R.
        females: The number of females.
        p: Costs, with simultaneous choice, eta = 0, and the rule "solitary" or "random".

    Raises:
        InputError: If an argument is out of range, or the theory does not cover the case.

    Warns:
        InputWarning: With fewer than 20 males or females.
    """
    check_parameters(p)
    qualities = amounts("quality", quality, MAX_QUALITY)
    males, females = qualities.size, whole_number("females", females, 1)
    _refuse_uncovered(males, females, p)
    cycle = [state.sum(axis=0) / state.sum() for state in _settle(qualities, females, p)]
    shares = np.mean(cycle, axis=0)
    gini = float(np.mean([_group_gini(state, males) for state in cycle]))
    if gini > MOST_UNEQUAL and males * (1 - shares[0]) < MANY_HAREMS:
        warn("a few males hold most females here, so the predicted Gini may be 0.05 too low")
    return Prediction(float(1 - shares[0]), gini, np.trim_zeros(shares, "b"))
