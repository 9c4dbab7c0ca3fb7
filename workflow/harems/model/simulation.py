"""The public, checked way into the model."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from harems.errors import InputError
from harems.model import engine
from harems.model.checks import MAX_PARAMETER, amounts, check_run_size, harem_sizes, whole_number
from harems.model.parameters import Parameters
from harems.model.step import SINGLE

Seed = int | np.integer | np.random.SeedSequence | np.random.Generator
MAX_QUALITY = MAX_PARAMETER**3


def check_parameters(p: Parameters) -> None:
    if not isinstance(p, Parameters):
        raise InputError(f"p must be a harems.Parameters, not {type(p).__name__}")


def generator_from(seed: Seed) -> np.random.Generator:
    """PCG64 by name, since NumPy may change its default."""
    if isinstance(seed, np.random.Generator):
        return seed
    if not isinstance(seed, np.random.SeedSequence):
        seed = whole_number("seed", seed, 0)
    return np.random.Generator(np.random.PCG64(seed))


def choice_probabilities(
    sizes: ArrayLike, quality: ArrayLike, origin: int | None, p: Parameters
) -> NDArray[np.float64]:
    """The probability that one female picks each male at the next step.

    Args:
        sizes: The number of females with each of the M males, this female included.
        quality: Each male's intrinsic quality, sigma times R.
        origin: Her present male, counted from 0, or None if she is single.
        p: Costs, choice rule, schedule and payoff.

    Returns:
        An array of shape (M,) that sums to 1.

    Raises:
        InputError: If an argument is out of range, or male `origin` has no female.
    """
    check_parameters(p)
    qualities = amounts("quality", quality, MAX_QUALITY)
    counts = harem_sizes("sizes", sizes, qualities.size)
    if origin is not None:
        origin = whole_number("origin", origin, 0)
        if origin >= counts.size:
            raise InputError(f"origin must be a male from 0 to {counts.size - 1}, not {origin}")
        if counts[origin] == 0:
            raise InputError(f"origin {origin} has no females; use None for a single female")
    weights = engine.weights(counts, qualities, SINGLE if origin is None else origin, p)
    return weights / float(weights.sum())


def simulate(
    quality: ArrayLike,
    females: int,
    steps: int,
    p: Parameters,
    seed: Seed,
    initial: ArrayLike | None = None,
) -> NDArray[np.int32]:
    """Let every female choose a male, `steps` times.

    Args:
        quality: Each male's intrinsic quality, sigma times R. Its length is the number of males.
        females: The number of females.
        steps: The number of Monte Carlo steps.
        p: Costs, choice rule, schedule and payoff.
        seed: A whole number from 0, a NumPy SeedSequence, or a Generator to draw from.
        initial: Each male's females at the start. Females not placed by it are single, as
            all are by default.

    Returns:
        Integers of shape (steps, M): each male's females after each step.

    Raises:
        InputError: If an argument is out of range, or the run is past the memory limit.
    """
    check_parameters(p)
    qualities = amounts("quality", quality, MAX_QUALITY)
    males = qualities.size
    females = whole_number("females", females, 1)
    steps = whole_number("steps", steps, 0)
    check_run_size(males, females, steps)
    engine.check_run_time(males, females, steps, p)
    if initial is None:
        sizes = np.zeros(males, np.int32)
    else:
        sizes = harem_sizes("initial", initial, males)
        if sizes.sum() > females:
            raise InputError(f"initial places {sizes.sum()} females, but there are {females}")
    return engine.evolve(sizes, qualities, females, steps, p, generator_from(seed))[0]
