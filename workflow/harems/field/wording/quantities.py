"""Numbers in sentences and tables, rounded so that they cannot contradict a verdict."""

import pandas as pd

# The two-sided p at or below which a census differs from chance, or a scenario does not fit.
LEVEL = 0.05
# With no more groups than this, most real differences are missed: see docs/field-data.md.
TOO_FEW_GROUPS = 5


def span(values: pd.Series, form: str = ",") -> str:
    low, high = format(values.min(), form), format(values.max(), form)
    return low if low == high else f"{low} to {high}"


def count_of(values: pd.Series | int, noun: str) -> str:
    """Such as "1 male", or "19 to 40 males"."""
    number = span(pd.Series(values))
    return f"1 {noun}" if number == "1" else f"{number} {noun}s"


def percent(share: float) -> str:
    if 0 < share < 0.01:
        return "under 1%"
    if 0.99 < share < 1:
        return "over 99%"
    return f"{share:.0%}"


def p_text(p_value: float) -> str:
    """Two digits, or more where a p just above the level would be rounded down to it."""
    digits = 2
    while p_value > LEVEL >= float(f"{p_value:.{digits}g}"):
        digits += 1
    return f"{p_value:.{digits}g}"
