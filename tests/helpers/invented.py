"""Small invented tables, and columns whose share, correlation or error is known beforehand."""

import numpy as np
import pandas as pd

from harems.analysis.claims.results import USUAL_TABLES, Results

# A float holds multiples of this exactly, so a test can put a value right on a line.
SE = 5 / 512
# With four realizations, the difference of two cells that have these SDs has that standard error.
SMALL_SD, LARGE_SD = 6 / 512, 8 / 512


def results_of(**tables):
    """Each table is a frame or a list of frames. The tables that are not given are empty."""
    joined = {
        name: pd.concat(table, ignore_index=True) if isinstance(table, list) else table
        for name, table in tables.items()
    }
    return Results.from_tables(dict.fromkeys(USUAL_TABLES, pd.DataFrame()) | joined)


def cells(scenario, experiment="main", **columns):
    """A map. Unless the columns say otherwise, it has 1, 2, 3 … males and 100 females."""
    count = max(np.size(values) for values in columns.values())
    usual = {"males": np.arange(1, count + 1), "females": 100, "realizations": 4}
    return pd.DataFrame({"scenario": scenario, "experiment": experiment} | usual | columns)


def rho_map(scenario, rho, pair="size_payoff", **columns):
    return cells(scenario, pair=pair, rho=rho, **columns)


def percent(count, value, otherwise):
    """A hundred values, of which the first `count` are `value`."""
    return np.where(np.arange(100) < count, value, otherwise)


def with_pearson(r):
    """Four values from 0 to 1 that correlate at `r` with any four evenly rising ones."""
    rising = np.array([-3, -1, 1, 3]) / np.sqrt(20)
    unrelated = np.array([1, -1, -1, 1]) / 2
    return 0.5 + (r * rising + np.sqrt(1 - r**2) * unrelated) / 2


def with_spearman(rho):
    """200 values from 0 to 1 whose ranks correlate at `rho` with any rising ones.

    Spearman's ρ is 1 - 6 Σd² / (n³ - n), and swapping two ranks that are d apart adds 2 d² to Σd².
    """
    ranks = np.arange(200)
    wanted = round((1 - rho) * (200**3 - 200) / 6)
    unswapped = list(range(200))
    while wanted >= 2:
        low = unswapped.pop(0)
        in_reach = [high for high in unswapped if 2 * (high - low) ** 2 <= wanted]
        if in_reach:
            high = in_reach[-1]
            unswapped.remove(high)
            ranks[[low, high]] = high, low
            wanted -= 2 * (high - low) ** 2
    return (ranks / 199) ** 4  # The power sets Pearson's r apart from Spearman's ρ.
