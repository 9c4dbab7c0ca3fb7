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
MOST_UNEQUAL = 0.45
MANY_HAREMS = 50
MOST_ROUNDS = 200
STEPS_PER_ROUND = 10
# A state has repeated once its shares differ by less than this in all.
REPEATS_WITHIN = 1e-7
NEGLIGIBLE = 1e-13


@dataclass(frozen=True)
class Prediction:
    """`size_shares[k]` is the share of all males who have k females."""

    harem_fraction: float
    group_gini: float
    size_shares: Floats


@jitable
def _add_poisson(shares: Floats, mean: float, mass: float) -> None:
    """Add `mass` times a Poisson distribution, outward from its mode until terms are negligible."""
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
    largest_mean = 0.0
    for row in range(len(shares)):
        for size in range(shares.shape[1]):
            share = weights[row, size] / mean_weight if mean_weight > 0 else 1.0
            weights[row, size] = share * females / males  # Now the mean of his next harem.
            if shares[row, size] > NEGLIGIBLE:
                largest_mean = max(largest_mean, weights[row, size])
    following = np.zeros((len(shares), int(largest_mean + 8 * math.sqrt(largest_mean)) + 16))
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


def _stacked(states: list[Floats]) -> Floats:
    """One array of all these states, each padded with zeros to the largest harem size of any."""
    stacked = np.zeros((len(states), len(states[0]), max(state.shape[1] for state in states)))
    for padded, state in zip(stacked, states, strict=True):
        padded[:, : state.shape[1]] = state
    return stacked


def _settle(qualities: Floats, females: int, p: Parameters) -> Floats:
    """Step from all single until a state repeats. Gives the last two, which may alternate."""
    levels, all_single = _binned(qualities)
    arguments = levels, qualities.size, females, p.choice == "random", engine.values(p)
    shares = all_single[:, None].copy()
    for _ in range(MOST_ROUNDS):
        states = []
        for _ in range(STEPS_PER_ROUND):
            shares = _next_shares(shares, *arguments)
            states.append(shares)
        # States are compared two steps apart, so that an alternating pair counts as settled.
        last = _stacked(states[-5:])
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


def _uncovered_case(males: int, females: int, p: Parameters) -> str | None:
    """What the theory does not cover here, in words, or None if it covers everything."""
    if p.schedule != "simultaneous":
        return "the sequential schedule, where a harem changes as females choose"
    if p.eta > 0:
        return "a switch penalty (eta above 0), which ties a female to her harem"
    if p.choice not in ("solitary", "random"):
        return f"the rule {p.choice!r}, only 'solitary' and 'random'"
    if not engine.is_tuned(p):
        return "another payoff than Eq. 2, or a step.py that behaves otherwise"
    if females > LARGEST_MEAN_HAREM * males:
        return f"more than {LARGEST_MEAN_HAREM} females per male"
    return None


def _group_gini(shares: Floats, males: int) -> float:
    """The Gini of the sizes above 0, less the bias of having only so many harems."""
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
    if uncovered := _uncovered_case(males, females, p):
        raise InputError(f"the theory does not cover {uncovered}; use harems.simulate")
    if min(males, females) < FEWEST_ANIMALS:
        warn(f"the theory is for large populations, and rough below {FEWEST_ANIMALS} of a sex")
    cycle = [state.sum(axis=0) / state.sum() for state in _settle(qualities, females, p)]
    shares = np.mean(cycle, axis=0)
    gini = float(np.mean([_group_gini(state, males) for state in cycle]))
    if gini > MOST_UNEQUAL and males * (1 - shares[0]) < MANY_HAREMS:
        warn("a few males hold most females here, so the predicted Gini may be 0.05 too low")
    return Prediction(float(1 - shares[0]), gini, np.trim_zeros(shares, "b"))
