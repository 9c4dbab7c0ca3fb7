"""The model: the payoff, the offers, the choice rules and the Monte Carlo step.

This code runs, compiled, and an edit here changes every simulation. A male has a quality σR and
a harem size. `p` holds the parameters: p.H, p.beta, p.c and p.eta. p.eta_alone is η under
`eta_on: all`, and otherwise 0.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from harems.compiled import jitable
from harems.errors import InputError
from harems.model import registry

Floats = NDArray[np.float64]
Wholes = NDArray[np.int32]
SINGLE = -1
# Payoffs that are equal on paper (6/3 and 4/2) differ by rounding, relative to their terms.
ROUNDING = 1e-14


@registry.payoff
def eq2(quality: Any, females: Any, bachelors: Any, p: Any) -> Any:
    """Eq. 2, Q(F, B): a female's share of the territory, less her share of the costs."""
    return quality / (1.0 + p.c * females) - (p.H + p.beta * bachelors) / (1.0 + females)


class View(NamedTuple):
    """What one female knows when she chooses."""

    offers: Floats  # Her payoff with each male, if she alone were to move.
    alone: float  # Her payoff with no male and no territory.
    sizes: Wholes  # Each male's females, herself included.
    quality: Floats
    origin: int  # Her present male, or SINGLE.


@jitable
def count_bachelors(sizes: Wholes) -> int:
    bachelors = 0
    for male in range(sizes.size):
        bachelors += sizes[male] == 0
    return bachelors


@jitable
def survey(sizes: Wholes, quality: Floats, origin: int, payoff: Any, p: Any) -> View:
    """The offers. Leaving a harem of one makes a bachelor, and joining a bachelor removes one."""
    bachelors = float(count_bachelors(sizes))
    once_left = bachelors + (origin != SINGLE and sizes[origin] == 1)
    penalty = 0.0 if origin == SINGLE else p.eta
    offers = np.empty(sizes.size)
    for male in range(sizes.size):
        once_joined = once_left - (sizes[male] == 0)
        offers[male] = payoff(quality[male], sizes[male] + 1.0, once_joined, p) - penalty
    if origin != SINGLE:
        offers[origin] = payoff(quality[origin], float(sizes[origin]), bachelors, p)
    alone = payoff(0.0, 1.0, once_left, p) - (0.0 if origin == SINGLE else p.eta_alone)
    return View(offers, alone, sizes, quality, origin)


@registry.rule
def solitary(view: View, p: Any) -> Floats:
    """Eq. 3 as we read it: each offer less the worst option, which may be living alone."""
    return _above(np.minimum(view.alone, view.offers.min()), view, p)


@registry.rule
def printed(view: View, p: Any) -> Floats:
    """Eq. 3 to the letter: each offer plus |Q min|."""
    return _above(-abs(view.offers.min()), view, p)


@registry.rule
def worst_male(view: View, p: Any) -> Floats:
    """The sentence above Eq. 3: the worst male gets zero."""
    return _above(view.offers.min(), view, p)


@registry.rule
def random(view: View, p: Any) -> Floats:
    """The null model: no choice at all."""
    return np.ones(view.sizes.size)


@jitable
def _above(floor: float, view: View, p: Any) -> Floats:
    """How far each offer is above `floor`. Zeros, if only rounding sets them apart."""
    weights = view.offers - floor
    for male in range(weights.size):
        if not weights[male] <= ROUNDING * (view.quality[male] + p.H + p.beta * weights.size):
            return weights
    return np.zeros(weights.size)


@jitable
def checked(returned: Any, males: int) -> Floats:
    """A rule's weights. If all are zero, Eq. 3 is 0/0, and every male is as likely."""
    weights = np.asarray(returned, np.float64)
    if weights.ndim != 1 or weights.size != males:
        raise InputError("gave weights of the wrong length; there must be one for each male")
    bad = positive = 0
    for male in range(males):
        bad += not 0 <= weights[male] <= 1e300
        positive += weights[male] > 0
    if bad:
        raise InputError("gave a weight that is negative, NaN or infinite")
    return weights if positive else np.ones(males)


@jitable
def draw(weights: Floats, uniform: float) -> int:
    """A male, with probability in proportion to his weight."""
    point, reached = uniform * weights.sum(), 0.0
    for male in range(weights.size - 1):
        reached += weights[male]
        if point < reached:
            return male
    return weights.size - 1


@jitable
def step(
    mates: Wholes,
    sizes: Wholes,
    quality: Floats,
    rule: Any,
    payoff: Any,
    p: Any,
    sequential: bool,
    order: NDArray[np.intp],
    uniforms: Floats,
) -> None:
    """Each female, in a fresh random order, picks a male and joins him.

    Under the paper's schedule all see the sizes as they were when the step began. Under the
    sequential one, each sees the moves of those before her.
    """
    seen = sizes if sequential else sizes.copy()
    for female in order:
        origin = int(mates[female])
        view = survey(seen, quality, origin, payoff, p)
        mates[female] = draw(checked(rule(view, p), sizes.size), uniforms[female])
        sizes[mates[female]] += 1
        if origin != SINGLE:
            sizes[origin] -= 1
