"""One scenario's runs as a table in memory, made by the code that the workflow's jobs use.

`import harems` loads this file, so slow libraries are imported only where they are needed.
"""

import warnings
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from harems.errors import InputError, InputWarning
from harems.field.questions import PROGRESS_AFTER_SECONDS
from harems.model import registry
from harems.model.batches import Batch
from harems.model.run import Run

if TYPE_CHECKING:
    import pandas as pd

    from harems.study.scenarios import Scenario


def _as_in_a_config(value: Any) -> Any:
    """With ranges, tuples and arrays as lists, and NumPy's numbers as Python's."""
    if isinstance(value, Mapping):
        return {key: _as_in_a_config(item) for key, item in value.items()}
    if isinstance(value, range | tuple | list):
        return [_as_in_a_config(item) for item in value]
    return _as_in_a_config(value.tolist()) if hasattr(value, "tolist") else value


def _checked_scenarios(name: str, seed: int | None, keys: dict[str, Any]) -> tuple["Scenario", ...]:
    from harems.study.design import design_study
    from harems.study.extensions import refuse_taken_names
    from harems.study.settings import load_settings

    if not isinstance(name, str):
        raise InputError(f"name must be text, not {name!r:.60}; give settings by name, as in R=40")
    try:
        refuse_taken_names()
    except InputError as error:
        raise InputError(
            f"{error}; give your measure or parameter another name, and restart Python so that it "
            "forgets the old one"
        ) from None
    config = {"scenarios": {name: keys}} | ({} if seed is None else {"seed": seed})
    try:
        return design_study(load_settings(_as_in_a_config(config))).scenarios
    except InputError as error:
        # She wrote no `scenarios`, so the message names her argument alone.
        place = f"scenarios.{name}"
        raise InputError(str(error).removeprefix(f"{place}.").removeprefix(f"{place}: ")) from None


def _runs_of(scenario: "Scenario", count_one: Callable[[], object]) -> Iterator[Run]:
    for run in Batch(scenario.recipe, scenario.populations, range(scenario.realizations)).runs():
        yield run
        count_one()


def explore(name: str = "explore", *, seed: int | None = None, **keys: Any) -> "pd.DataFrame":
    """What happens if I change this? Simulate and measure one scenario, or a sweep of them.

    For example, `explore("drought", R=40, males=30, females=[60, 90], sweep={"H": [5, 50]})`.
    It reads no config and writes no result. Rules and payoffs that you have decorated serve by
    name, and every decorated measure is applied.

    Args:
        name: The scenario's name. It seeds the runs, so a config's scenario of this name and these
            keys gives the same numbers. One of the paper's names brings that scenario's keys.
        seed: The master seed. By default, the paper's config's.
        keys: Those of a scenario in a config, such as `R` (required), `sigma`, `H`, `choice`,
            `males`, `females`, `realizations`, `burn_in` and `sweep`. Any that is left out has the
            paper's value. A range or an array serves as a list.

    Returns:
        A row per run, with the columns of the workflow's runs.parquet.

    Raises:
        InputError: If a config with these keys would be refused.

    Warns:
        InputWarning: If runs still drifted while they were measured, or a measure is infinite.
    """
    import pandas as pd
    from tqdm import tqdm

    from harems.pipeline.stages import collect
    from harems.pipeline.stages.measure import tables_of_runs
    from harems.report.drift import warning_of_drift

    scenarios, measures = _checked_scenarios(name, seed, keys), list(registry.measure.values())
    added = collect.added_parameters(scenarios, measures)
    total = sum(each.runs for each in scenarios)
    # Unlike the commands' bar, this shows without a terminal too, since a notebook is none.
    with tqdm(total=total, unit=" runs", delay=PROGRESS_AFTER_SECONDS, leave=False) as bar:
        chunks = [
            collect.with_columns_for(added, rows)
            for scenario in scenarios
            for _, rows in tables_of_runs(scenario, _runs_of(scenario, bar.update), measures)
        ]
    runs = pd.concat(chunks, ignore_index=True)
    collect.warn_of_infinite_values(runs, registry.measure)
    if warning := warning_of_drift(collect.summarize_cells(runs, registry.measure)):
        warnings.warn(warning, InputWarning, stacklevel=2)
    return runs
