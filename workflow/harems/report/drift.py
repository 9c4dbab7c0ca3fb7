"""What a user is told of runs that have not settled: on her page, after a run, in a notebook."""

import pandas as pd

from harems.analysis.significance import drifting_scenarios

MOST_NAMED = 10


def named(scenarios: list[str]) -> str:
    names = ", ".join(scenarios[:MOST_NAMED])
    more = len(scenarios) - MOST_NAMED
    return f"{names} and {more:,} more" if more > 0 else names


def longer_burn_in(cells: pd.DataFrame) -> int:
    """A value to try next, for the scenarios that drift."""
    drifting = cells[cells["scenario"].isin(drifting_scenarios(cells))]
    return max(1000, 3 * int(drifting["burn_in"].max()))


def warning_of_drift(cells: pd.DataFrame) -> str | None:
    if not (drifting := drifting_scenarios(cells)):
        return None
    return (
        f"the runs of {named(drifting)} have not settled: they were still changing while they were "
        "measured, so do not rely on their results yet. Raise burn_in, the number of steps that "
        f"are discarded before measuring. Try {longer_burn_in(cells)}, and go on raising it until "
        "this warning goes and the results stop changing."
    )
