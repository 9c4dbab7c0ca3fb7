"""The theory's steady state, beside the simulated one."""

from contextlib import suppress

import numpy as np
import pandas as pd

from harems.analysis.common import POPULATION, map_of
from harems.declared import table
from harems.errors import InputError, redirect_warnings
from harems.model.prediction import FEWEST_ANIMALS, predict
from harems.model.simulation import generator_from
from harems.study.catalog import NULL_SCENARIO, TABLE1
from harems.study.design import Study
from harems.study.experiments import mechanisms

PREDICTED = ["harem_fraction", "group_gini"]
QUALITIES_DRAWN = 100_000


@table("The theory's steady state beside the simulated one.")
def predictions(cells: pd.DataFrame, study: Study) -> pd.DataFrame:
    """For Table 1's maps and random choice, where the theory covers them."""
    names = (*TABLE1, NULL_SCENARIO) if mechanisms in study.experiments else ()
    rows = []
    for scenario in (scenario for scenario in study.scenarios if scenario.name in names):
        recipe, generator = scenario.recipe, generator_from(study.settings["seed"])
        drawn = recipe.R.draw(QUALITIES_DRAWN, generator)
        # The males get evenly spaced quantiles of quality. For a list, those are its own values.
        drawn = np.sort(drawn * np.resize(recipe.sigma.draw(drawn.size, generator), drawn.size))
        for cell in map_of(cells, scenario.name).itertuples():
            quality = drawn[((np.arange(cell.males) + 0.5) * drawn.size / cell.males).astype(int)]
            # `predict` refuses a population that the theory does not cover, which gets no row.
            with suppress(InputError), redirect_warnings(lambda _: None):
                theory = predict(quality, cell.females, recipe.parameters)
                values = [getattr(source, key) for source in (cell, theory) for key in PREDICTED]
                is_large = min(cell.males, cell.females) >= FEWEST_ANIMALS
                rows.append((scenario.name, cell.males, cell.females, *values, is_large))
    predicted = [f"predicted_{key}" for key in PREDICTED]
    return pd.DataFrame(rows, columns=["scenario", *POPULATION, *PREDICTED, *predicted, "large"])
