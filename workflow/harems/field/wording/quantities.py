"""Numbers in sentences and tables, rounded so that they cannot contradict a verdict."""

from collections.abc import Mapping

import pandas as pd

# The two-sided p at or below which a census differs from chance, or a scenario does not fit.
LEVEL = 0.05
# With no more groups than this, most real differences are missed: see docs/field-data.md.
TOO_FEW_GROUPS = 5
MOST_DECIMALS = 12


def span(values: pd.Series, form: str = ",") -> str:
    low, high = format(values.min(), form), format(values.max(), form)
    return low if low == high else f"{low} to {high}"


def count_of(values: pd.Series | int, noun: str) -> str:
    """Such as "1 male", or "19 to 40 males"."""
    number = span(pd.Series(values))
    return f"1 {noun}" if number == "1" else f"{number} {noun}s"


def animals(counts: Mapping[str, int], joint: str = " and ") -> str:
    """Such as "20 males and 1 female", from the counts of "males" and "females", or of one."""
    return joint.join(count_of(count, sex.removesuffix("s")) for sex, count in counts.items())


def percent(share: float) -> str:
    if 0 < share < 0.01:
        return "under 1%"
    if 0.99 < share < 1:
        return "over 99%"
    return f"{share:.0%}"


def from_to(low: float, high: float, decimals: int) -> str:
    """With signs. An end gets more decimals if it needs them to show on which side of 0 it is."""

    def shown(end: float) -> str:
        places = decimals
        while end and not round(end, places) and places < MOST_DECIMALS:
            places += 1
        return f"{end:{'+' if end else 'z'}.{places}f}"

    return f"{shown(low)} to {shown(high)}"


def p_text(p_value: float) -> str:
    """Two digits, or more where a p just above the level would be rounded down to it."""
    digits = 2
    while p_value > LEVEL >= float(f"{p_value:.{digits}g}"):
        digits += 1
    return f"{p_value:.{digits}g}"
