"""The results as they would be under a rival model, made from that rival's runs alone."""

from contextlib import suppress
from dataclasses import replace

import pandas as pd

from harems import declared
from harems.analysis.claims.results import MissingCells, Results
from harems.analysis.common import map_of
from harems.analysis.making import make_table
from harems.study.catalog import OURS
from harems.study.design import Study
from harems.study.rivals import scenarios_for_rivals, under_rival
from harems.study.scenarios import Scenario

# Some claims compare a model with random choice, so every model's results hold these runs.
YARDSTICK = "rival_random"


def scenarios_under_rivals(study: Study) -> list[Scenario]:
    """The scenarios that a rival's results hold: those that it runs again, and the yardstick."""
    return [*scenarios_for_rivals(study.scenarios), *study.select(YARDSTICK)]


def with_indices_of(results: Results, model: str) -> Results:
    """The table of Sobol indices has rows for every model, and a claim must see one model's."""
    indices = results.interactions
    return replace(results, interactions=indices[indices["model"] == model])


def results_of_rival(results: Results, study: Study, rival: str) -> Results:
    """A rival's cells under our scenarios' names, and the other tables made again from those.

    With OURS as the rival, these are our own model's cells, cut to those that the rivals run.
    """
    scenarios, maps = [], []
    for scenario in scenarios_for_rivals(study.scenarios):
        source = scenario if rival == OURS else under_rival(scenario, rival)
        rows = map_of(results.cells, source.name).loc[list(scenario.populations)]
        maps.append(rows.assign(scenario=scenario.name, experiment=scenario.experiment))
        scenarios.append(replace(scenario, recipe=replace(source.recipe, name=scenario.name)))
    yardstick = results.cells[results.cells["experiment"] == YARDSTICK]
    study_of_rival = replace(study, scenarios=tuple(scenarios))

    tables = {name: table for name, table in results.tables().items() if not _rests_on_runs(name)}
    tables["cells"] = pd.concat([*maps, yardstick], ignore_index=True)
    tables["interactions"] = with_indices_of(results, rival).interactions

    def make(name: str) -> pd.DataFrame:
        if name not in tables:
            if name not in declared.TABLES:
                raise MissingCells(name)  # Such as `runs` or `series`: only cells are relabelled.
            entry = declared.TABLES[name]
            inputs = {source: make(source) for source in entry.inputs}
            tables[name] = make_table(entry.function, inputs, study_of_rival)
        return tables[name]

    for name in ("table1", "riggi", "correlations"):
        make(name)
    for name in results.further:
        # A table that needs runs which the rival lacks is left out, and its claims go unassessed.
        with suppress(LookupError, ValueError):
            make(name)
    return Results.from_tables(tables)


def _rests_on_runs(name: str) -> bool:
    """The tables that are not declared, such as `cells`, are collected straight from the runs."""
    entry = declared.all_tables().get(name)
    return entry is None or any(_rests_on_runs(source) for source in entry.inputs)
