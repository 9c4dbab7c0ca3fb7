"""The public, checked way into the kernel."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from harems.errors import InputError
from harems.model import kernel
from harems.model.checks import MAX_PARAMETER, amounts, check_run_size, harem_sizes, whole_number
from harems.model.parameters import Parameters

Seed = int | np.integer | np.random.SeedSequence | np.random.Generator
UNIFORMS_PER_BLOCK = 1 << 16
MAX_QUALITY = MAX_PARAMETER**3


def _kernel_arguments(p: Parameters) -> tuple[kernel.Costs, int]:
    if not isinstance(p, Parameters):
        raise InputError(f"p must be a harems.Parameters, not {type(p).__name__}")
    return (p.H, p.beta, p.c, p.eta), kernel.CHOICE_RULES[p.choice]


def choice_probabilities(
    sizes: ArrayLike, quality: ArrayLike, origin: int | None, p: Parameters
) -> NDArray[np.float64]:
    """The probability that one female picks each male at the next step.

    Args:
        sizes: The number of females with each of the M males, this female included.
        quality: Each male's intrinsic quality, sigma times R.
        origin: Her present male, counted from 0, or None if she is single.
        p: Costs and choice rule.

    Returns:
        An array of shape (M,) that sums to 1.

    Raises:
        InputError: If an argument is out of range, or male `origin` has no female.
    """
    costs, rule = _kernel_arguments(p)
    qualities = amounts("quality", quality, MAX_QUALITY)
    counts = harem_sizes("sizes", sizes, qualities.size)
    if origin is not None:
        origin = whole_number("origin", origin, 0)
        if origin >= counts.size:
            raise InputError(f"origin must be a male from 0 to {counts.size - 1}, not {origin}")
        if counts[origin] == 0:
            raise InputError(f"origin {origin} has no females; use None for a single female")
    weights = np.empty(qualities.size)
    harem = kernel.SINGLE if origin is None else origin
    kernel.fill_weights(counts, qualities, harem, costs, rule, weights)
    weights /= weights.sum()
    return weights


def simulate(
    quality: ArrayLike,
    females: int,
    steps: int,
    p: Parameters,
    seed: Seed,
    initial: ArrayLike | None = None,
) -> NDArray[np.int32]:
    """Let all females choose at once, `steps` times.

    Args:
        quality: Each male's intrinsic quality, sigma times R. Its length is the number of males.
        females: The number of females.
        steps: The number of Monte Carlo steps.
        p: Costs and choice rule.
        seed: A whole number from 0, a NumPy SeedSequence, or a Generator to draw from.
        initial: Each male's females at the start. Females not placed by it are single, as
            all are by default.

    Returns:
        Integers of shape (steps, M): each male's females after each step.

    Raises:
        InputError: If an argument is out of range, or the run is past the memory limit.
    """
    costs, rule = _kernel_arguments(p)
    qualities = amounts("quality", quality, MAX_QUALITY)
    males = qualities.size
    females = whole_number("females", females, 1)
    steps = whole_number("steps", steps, 0)
    check_run_size(males, females, steps)
    if initial is None:
        sizes = np.zeros(males, np.int32)
    else:
        sizes = harem_sizes("initial", initial, males)
        if sizes.sum() > females:
            raise InputError(f"initial places {sizes.sum()} females, but there are {females}")
    if not isinstance(seed, np.random.SeedSequence | np.random.Generator):
        seed = whole_number("seed", seed, 0)

    generator = np.random.default_rng(seed)
    states = np.empty((steps, males), np.int32)
    block_steps = max(1, UNIFORMS_PER_BLOCK // females)
    for start in range(0, steps, block_steps):
        block = states[start : start + block_steps]
        kernel.advance(
            sizes, qualities, generator.random((len(block), females)), costs, rule, block
        )
    return states
