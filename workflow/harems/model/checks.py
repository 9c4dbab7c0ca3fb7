"""Argument checks, and the limits on one run."""

from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

from harems.errors import InputError

# Keeps every product of parameters and counts far from floating-point overflow.
MAX_PARAMETER = 1e12
MAX_ANIMALS = 10_000_000
# Stored harem sizes per run. Measuring takes up to about 80 bytes for each.
MAX_RUN_VALUES = 50_000_000


def whole_number(name: str, value: object, least: int) -> int:
    """Return `value` as an int, or say why it is not a whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def amount(name: str, value: object) -> float:
    """Return `value` as a float, or say why it cannot be a cost or a resource."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{name} must be a number, not {value!r}")
    if value < 0 or not value <= MAX_PARAMETER:
        raise InputError(f"{name} must be from 0 to {MAX_PARAMETER:g}, not {value}")
    return float(value)


def amounts(name: str, values: ArrayLike, most: float = MAX_PARAMETER) -> NDArray[np.float64]:
    """Return a fresh, flat, non-empty array of numbers from 0 to `most`."""
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "iufO":
            raise TypeError
        array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a list of numbers") from None
    if array.ndim != 1 or array.size == 0:
        raise InputError(f"{name} must be a flat, non-empty list, not of shape {array.shape}")
    if not (array.min() >= 0 and array.max() <= most):
        at = int(np.argmin((array >= 0) & (array <= most)))
        allowed = f"from 0 to {most:g}" if most <= MAX_PARAMETER else "finite and at least 0"
        raise InputError(f"{name}[{at}] must be {allowed}, not {array[at]:g}")
    return array


def harem_sizes(name: str, values: ArrayLike, males: int) -> NDArray[np.int32]:
    """Return a fresh array with a whole number of females for each male."""
    array = amounts(name, values, MAX_ANIMALS)
    if array.size != males:
        raise InputError(f"{name} lists {array.size} harem sizes for {males} males")
    sizes = array.astype(np.int32)
    if (sizes != array).any():
        raise InputError(f"{name} must hold whole numbers of females")
    return sizes


def check_run_size(males: int, females: int, steps: int) -> None:
    """Refuse a run that would not fit in the memory of an ordinary machine."""
    if max(males, females) > MAX_ANIMALS:
        raise InputError(
            f"{males:,} males and {females:,} females is past the limit of {MAX_ANIMALS:,} "
            "of each sex; use a smaller population with the same sex ratio"
        )
    if males * steps > MAX_RUN_VALUES:
        raise InputError(
            f"{steps:,} steps of {males:,} males is past a run's memory limit of "
            f"{MAX_RUN_VALUES:,} stored harem sizes; use fewer steps and more realizations"
        )
