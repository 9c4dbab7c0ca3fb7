"""Runs step.py compiled, or a tuned kernel where that behaves the same."""

import re
from collections import namedtuple
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import numpy as np
from numba.core.errors import NumbaError, UnsupportedBytecodeError
from numpy.typing import NDArray

from harems.compiled import compiled
from harems.errors import InputError, warn
from harems.model import agreement, in_turn, kernel, step
from harems.model.parameters import Costs, Parameters
from harems.model.registry import Part, blaming
from harems.model.step import SINGLE, Floats, Wholes
from harems.user_code import draws_unseeded

UNIFORMS_PER_BLOCK = 1 << 16
# The plain step returns to Python this often, so that Ctrl-C is heard.
OFFERS_PER_BLOCK = 1 << 24
MAX_OFFERS = 10**12
UNSEEDED = "draws random numbers of its own, so the seed does not fix its runs"


def has_papers_payoff(p: Parameters) -> bool:
    return p.payoff == step.eq2.__name__ and agreement.payoff_agrees()


def is_tuned(p: Parameters) -> bool:
    if p.schedule == "sequential":
        is_covered = p.choice == step.solitary.__name__ and p.eta == 0
    else:
        is_covered = p.schedule == "simultaneous" and p.choice in kernel.CHOICE_RULES
    return (
        is_covered and p.payoff == step.eq2.__name__ and agreement.step_agrees(p.choice, p.schedule)
    )


def check_run_time(males: int, females: int, steps: int, p: Parameters) -> None:
    if males * females * steps > MAX_OFFERS and not is_tuned(p):
        raise InputError(
            f"{steps:,} steps of {males:,} males and {females:,} females would take hours, since "
            "under this schedule, rule or payoff each female weighs each male; use fewer"
        )


@lru_cache(maxsize=256)
def _values(p: Parameters, *parts: Part) -> Any:
    names = (*Costs._fields, *sorted({name for part in parts for name in part.defaults}))
    return _tuple_of(names)(*(getattr(p, name) for name in names))


@cache
def _tuple_of(names: tuple[str, ...]) -> Any:
    return Costs if names == Costs._fields else namedtuple("Parameters", names)


def values(p: Parameters) -> Any:
    """The numbers of `p`, as compiled code takes them."""
    return _values(p, *p.parts())


def compiled_over(close_over: Callable[..., Any], *parts: Part) -> Callable[..., Any]:
    """Compile close_over(*functions), with the functions of these parts as they are now."""
    return _compiled_over(close_over, parts, *(part.for_numba() for part in parts))


@cache
def _compiled_over(
    close_over: Callable[..., Any], parts: tuple[Part, ...], *functions: Any
) -> Callable[..., Any]:
    is_built_in = all(part.is_built_in and not part.defaults for part in parts)
    run: Callable[..., Any] = compiled(close_over(*functions), cache=is_built_in)
    for part in parts:
        if draws_unseeded(part.function):
            warn(f"{part} {UNSEEDED}")

    def explained(*arguments: Any) -> Any:
        with blaming(*parts):
            try:
                return run(*arguments)
            except (NumbaError, UnsupportedBytecodeError) as error:
                raise InputError(f"does not compile with numba: {_cause(error)}") from None

    return run if is_built_in else explained


def _cause(error: Exception) -> str:
    """numba nests each failed call in its caller's message. The innermost says what is wrong."""
    text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    innermost = re.split(r"Failed in nopython mode pipeline.*\n|raised a specific error:", text)
    lines = (line.strip() for line in innermost[-1].splitlines())
    return " ".join([line for line in lines if line][:2])[:300]


def _plain_steps(rule: Any, payoff: Any) -> Callable[..., Any]:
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
    numbers, sequential = values(p), p.schedule == "sequential"
    tuned = is_tuned(p) and (not sequential or in_turn.suits(quality, females, numbers))
    block_steps = max(1, UNIFORMS_PER_BLOCK // females)
    if sequential or not tuned:
        mates = np.full(females, SINGLE, np.int32)
        mates[: sizes.sum()] = np.arange(sizes.size).repeat(sizes)
    if not tuned:
        block_steps = min(block_steps, max(1, OFFERS_PER_BLOCK // (females * sizes.size)))
        if not all(part.is_built_in for part in p.parts()):
            weights(sizes, quality, int(mates[0]), p)  # Python names a mistake better than numba.
        plain = compiled_over(_plain_steps, *p.parts())
    for start in range(0, steps, block_steps):
        block = states[start : start + block_steps]
        if tuned and not sequential:
            uniforms, rule = generator.random((len(block), females)), kernel.CHOICE_RULES[p.choice]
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
