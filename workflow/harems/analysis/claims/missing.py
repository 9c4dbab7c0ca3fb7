"""Keep a missing value out of a verdict.

Any comparison with NaN is plain False, so a verdict alone cannot show that a value was missing.
"""

from typing import TypeVar

import numpy as np
import pandas as pd

Values = TypeVar("Values")


class MissingValue(Exception):
    """A claim met a value that is missing, so its verdict does not count."""


def known(values: Values) -> Values:
    """The number, column or table that is given. If any of it is missing, there is no verdict."""
    if np.any(pd.isna(np.asarray(values, dtype=object))):
        raise MissingValue
    return values
