"""Runs step.py compiled, or a tuned kernel where that behaves the same."""

from collections import namedtuple
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harems.errors import InputError
from harems.model import agreement, in_turn, kernel, step
from harems.model.parameters import Costs, Parameters
from harems.model.registry import Part, blaming
from harems.model.step import SINGLE, Floats, Wholes
from harems.model.with_parts import UNSEEDED as UNSEEDED
from harems.model.with_parts import compile_with_parts

UNIFORMS_PER_BLOCK = 1 << 16
# The plain step returns to Python this often, so that Ctrl-C is heard.
OFFERS_PER_BLOCK = 1 << 24
MAX_OFFERS = 10**12


def has_papers_payoff(p: Parameters) -> bool:
    return p.payoff == step.eq2.__name__ and agreement.payoff_agrees()


def is_tuned(p: Parameters) -> bool:
    """Whether a tuned kernel covers these parameters, and behaves as step.py does."""
    if p.schedule == "sequential":
        is_covered = p.choice == step.solitary.__name__ and p.eta == 0
    else:
        is_covered = p.schedule == "simultaneous" and p.choice in kernel.CHOICE_RULES
    if not is_covered or p.payoff != step.eq2.__name__:
        return False
    return agreement.step_agrees(p.choice, p.schedule)


def check_run_time(males: int, females: int, steps: int, p: Parameters) -> None:
    if males * females * steps > MAX_OFFERS and not is_tuned(p):
        raise InputError(
            f"{steps:,} steps of {males:,} males and {females:,} females would take hours, since "
            "under this schedule, rule or payoff each female weighs each male; use fewer"
        )


@lru_cache(maxsize=256)
def _values(p: Parameters, *parts: Part) -> Any:
    names = (*Costs._fields, *sorted({name for part in parts for name in part.defaults}))
    return _namedtuple_with(names)(*(getattr(p, name) for name in names))


@cache
def _namedtuple_with(names: tuple[str, ...]) -> Any:
    return Costs if names == Costs._fields else namedtuple("Parameters", names)


def values(p: Parameters) -> Any:
    """The numbers of `p`, as compiled code takes them."""
    return _values(p, *p.parts())


def _plain_steps(rule: Any, payoff: Any) -> Callable[..., Any]:
    """A function, ready to compile, that takes a plain step into each row of `states`."""

    def steps(
        mates: Wholes,
        sizes: Wholes,
        quality: Floats,
        p: Any,
        sequential: bool,
        orders: NDArray[np.intp],
        uniforms: Floats,
        states: Wholes,
    ) -> NDArray[np.int64]:
        stayed = np.zeros(len(states), np.int64)
        for time in range(len(states)):
            before = mates.copy()
            step.step(
                mates, sizes, quality, rule, payoff, p, sequential, orders[time], uniforms[time]
            )
            for male in range(sizes.size):
                states[time, male] = sizes[male]
            for female in range(mates.size):
                stayed[time] += mates[female] == before[female]
        return stayed

    return steps


def weights(sizes: Wholes, quality: Floats, origin: int, p: Parameters) -> Floats:
    """One female's weights, uncompiled. A rule that writes to the population is refused."""
    rule, payoff = p.parts()
    sizes, quality = sizes.view(), quality.view()
    sizes.flags.writeable = quality.flags.writeable = False
    with np.errstate(all="ignore"):
        with blaming(payoff):
            view = step.survey(sizes, quality, origin, payoff.function, values(p))
        with blaming(rule, payoff):
            return step.checked(rule.function(view, values(p)), sizes.size)


def evolve(
    sizes: Wholes,
    quality: Floats,
    females: int,
    steps: int,
    p: Parameters,
    generator: np.random.Generator,
) -> tuple[Wholes, NDArray[np.int64]]:
    """The state after each step from `sizes`, and the number of females who kept their male."""
    states, stayed = np.empty((steps, sizes.size), np.int32), np.empty(steps, np.int64)
    numbers = values(p)
    sequential = p.schedule == "sequential"
    tuned = is_tuned(p) and (not sequential or in_turn.suits(quality, females, numbers))
    block_steps = max(1, UNIFORMS_PER_BLOCK // females)
    if sequential or not tuned:  # These follow each female, and not just the harem sizes.
        mates = np.full(females, SINGLE, np.int32)
        mates[: sizes.sum()] = np.arange(sizes.size).repeat(sizes)
    if not tuned:
        block_steps = min(block_steps, max(1, OFFERS_PER_BLOCK // (females * sizes.size)))
        if not all(part.is_built_in for part in p.parts()):
            # Try the user's code uncompiled first, since Python names a mistake better than numba.
            weights(sizes, quality, int(mates[0]), p)
        plain = compile_with_parts(_plain_steps, *p.parts())
    for start in range(0, steps, block_steps):
        block = states[start : start + block_steps]
        if tuned and not sequential:
            uniforms = generator.random((len(block), females))
            rule = kernel.CHOICE_RULES[p.choice]
            if rule == kernel.RANDOM:
                kept = kernel.advance_at_random(sizes, uniforms, block)
            else:
                kept = kernel.advance(sizes, quality, uniforms, numbers, rule, block)
        else:
            draws = generator.random((len(block), 2, females))
            orders, uniforms = in_turn.ranked(draws), draws[:, 1].copy()
            if tuned:
                kept = in_turn.advance(mates, sizes, quality, numbers, orders, uniforms, block)
            else:
                kept = plain(mates, sizes, quality, numbers, sequential, orders, uniforms, block)
        stayed[start : start + block_steps] = kept
    return states, stayed
