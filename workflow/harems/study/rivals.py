"""The rival models, and which of a study's scenarios they run again."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from harems.study.catalog import PAPER_SCENARIOS, TABLE1
from harems.study.scenarios import MAIN, Scenario
from harems.study.variants import bundled_variant

# The one parameter that each rival changes.
RIVALS: dict[str, dict[str, Any]] = {
    "random": {"choice": "random"},
    "printed": {"choice": "printed"},
    "sequential": {"schedule": "sequential"},
}


def _thinned_map(scenario: Scenario) -> Scenario:
    """Every third row and column of a map, counted from the largest population."""
    columns = sorted({males for males, _ in scenario.populations})
    rows = sorted({females for _, females in scenario.populations})
    if scenario.name in TABLE1:
        # Table 1's maxima may lie in any column, and its minima lie in the first row.
        rows = [rows[0], *rows[::-3]]
    else:
        columns, rows = columns[::-3], rows[::-3]
    kept = [(m, f) for m, f in scenario.populations if m in columns and f in rows]
    return replace(scenario, populations=tuple(kept or scenario.populations))


def scenarios_for_rivals(scenarios: Iterable[Scenario]) -> list[Scenario]:
    """The paper's scenarios and the variants that ask for rivals, cut to what a rival runs.

    A rival runs fewer cells of a whole map. It runs every realization, since with fewer of those
    it would fail criteria through noise alone.
    """
    by_name = {scenario.name: scenario for scenario in scenarios}
    chosen = []
    for scenario in by_name.values():
        if scenario.name in PAPER_SCENARIOS or scenario.for_rivals:
            is_whole_map = scenario.populations == by_name[scenario.base].populations
            chosen.append(_thinned_map(scenario) if is_whole_map else scenario)
    return chosen


def under_rival(scenario: Scenario, rival: str) -> Scenario:
    """The scenario as that rival runs it."""
    changed = bundled_variant(scenario, f"rival_{rival}", rival, **RIVALS[rival])
    if rival == "printed" and scenario.experiment == MAIN and scenario.name in TABLE1:
        # The readings check already makes these runs, under this name.
        return replace(changed, recipe=replace(changed.recipe, name=f"{scenario.name}_printed"))
    return changed
