"""A maximum for compiled code. numba takes far longer to compile an array's own `max`."""

from typing import Any

from numpy.typing import NDArray

from harems.compiled import jitable


@jitable
def largest(counts: NDArray[Any]) -> int:
    """The largest in an array of whole numbers, none of which is negative."""
    found = 0
    for count in counts.flat:
        if count > found:
            found = count
    return found
