"""Whether step.py still behaves as the kernels, the theory and the threshold assume.

Those were derived from it by algebra, so an edit to step.py does not reach them. This runs the
plain step, uncompiled, on fixed populations from tiny to large, and sees where each female goes.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from harems.errors import warn
from harems.model import kernel, registry, step
from harems.model.parameters import Costs
from harems.model.step import SINGLE, Floats, Wholes

MALES_TRIED = (1, 2, 3, 4, 5, 6, 8, 10, 15, 25, 50, 150)
BACHELOR_SHARES_TRIED = (0.7, 0.4, 0.1, 0.01, 0.5)
FEMALES_TRIED = 6
# A probability that moves by more than this is noticed.
MARGIN = 1e-9


def _populations() -> Iterator[tuple[Wholes, Floats, Any]]:
    """Harem sizes, qualities and costs of many kinds, which are the same on every call."""
    generator = np.random.Generator(np.random.PCG64(0))
    for index, males in enumerate(MALES_TRIED * 2):
        bachelor_share = BACHELOR_SHARES_TRIED[index % len(BACHELOR_SHARES_TRIED)]
        sizes = generator.geometric(bachelor_share, males) - 1
        # The power makes the qualities equal, uniform or skewed, in turn.
        quality = 10 ** generator.uniform(-1, 3.5) * generator.random(males) ** (index % 3)
        costs = 10 ** generator.uniform(-1.5, 2.5, len(Costs._fields))
        costs[generator.random(costs.size) >= 0.8] = 0.0
        p = Costs(*costs.tolist())
        eta_alone = p.eta if index % 2 else 0.0
        yield sizes.astype(np.int32), quality, p._replace(eta_alone=eta_alone)


@cache
def payoff_agrees() -> bool:
    """Whether `step.eq2` is the paper's Eq. 2."""
    for sizes, quality, p in _populations():
        for females, q in zip(sizes.tolist(), quality.tolist(), strict=True):
            share, cost = q / (1 + p.c * females), (p.H + p.beta * sizes.size) / (1 + females)
            found = step.eq2(q, float(females), float(sizes.size), p)
            if not abs(found - (share - cost)) <= MARGIN * (share + cost):
                return False
    return True


def _goes_as_expected(choice: str, in_turn: bool, start: Wholes, quality: Floats, p: Any) -> bool:
    """Whether the plain step sends some females to the males that the kernel's weights predict.

    Each gets a random number at the very edge of her target's share of the unit interval, so that
    the least change in her probabilities sends her to another male.
    """
    mates = np.r_[np.arange(start.size).repeat(start), SINGLE].astype(np.int32)
    by_harem_size = np.argsort(np.r_[start, 0][mates], kind="stable")
    ranks = np.unique(np.geomspace(1, mates.size, FEMALES_TRIED).astype(int)) - 1
    order = by_harem_size[ranks][::-1]
    uniforms, targets, sizes = np.zeros(mates.size), mates.copy(), start.copy()
    for female in order:
        origin = int(mates[female])
        seen = sizes if in_turn else start
        weights = kernel.weights(seen, quality, origin, p, kernel.CHOICE_RULES[choice])
        edges = np.r_[0, weights.cumsum()] / weights.sum()
        likely = np.flatnonzero(np.diff(edges) > 2 * MARGIN)
        targets[female] = target = likely[(female + likely.size // 2) % likely.size]
        uniforms[female] = edges[target] + MARGIN if female % 2 else edges[target + 1] - MARGIN
        sizes[target] += 1
        if origin != SINGLE:
            sizes[origin] -= 1
    rule, found = registry.rule[choice].function, start.copy()
    step.step(mates, found, quality, rule, step.eq2, p, in_turn, order, uniforms)
    return np.array_equal(mates, targets) and np.array_equal(found, sizes)


@cache
def step_agrees(choice: str, schedule: str) -> bool:
    """Whether step.py behaves as the kernel does under this rule and schedule. Warns if not."""
    in_turn = schedule == "sequential"
    try:
        agrees = (
            not (registry.rule[choice].defaults or registry.payoff[step.eq2.__name__].defaults)
            and payoff_agrees()
            and all(_goes_as_expected(choice, in_turn, *each) for each in _populations())
        )
    except (ArithmeticError, LookupError, ValueError):  # An edit may not suit these populations.
        agrees = False
    if not agrees:
        warn(
            f"step.py no longer behaves as the tuned kernel does under the rule {choice!r}, so the "
            "plain step is running: it is slower, and may give a seed another trajectory"
        )
    return agrees
