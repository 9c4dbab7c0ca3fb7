"""Sobol indices over the paper's ranges, for its claim of non-additive effects."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from harems.declared import table
from harems.model.batches import NOISE, SOBOL_RANGES, saltelli_points
from harems.model.simulation import generator_from
from harems.model.step import Floats
from harems.study.design import Study

FACTOR_WORDS = {
    "males": "the number of males",
    "females": "the number of females",
    "R": "resources",
    "spread": "heterogeneity",
    "H": "stress H",
    "beta": "harassment β",
    "c": "subsistence c",
    NOISE: "random noise",
}
OUTPUTS = ("group_gini", "rho_size_payoff")
RESAMPLES, INTERVAL = 200, (0.025, 0.975)
INDICES = [
    f"{index}{end}"
    for index in ("first_order", "total", "interaction")
    for end in ("", "_low", "_high")
]


def indices(values: Floats, generator: np.random.Generator) -> Floats:
    """INDICES for each factor, from one output at the Saltelli points. The last factor is noise.

    A factor's interaction is its total index less its first-order one and the noise's total.
    """

    def estimate(rows: Any) -> Floats:
        sample = values[:, None, rows]
        given = {"f_A": sample[0], "f_B": sample[1], "f_AB": sample[2:]}
        found = stats.sobol_indices(func=given, n=len(rows))
        noise = found.total_order[-1]
        return np.array(
            [found.first_order, found.total_order, found.total_order - found.first_order - noise]
        )

    # scipy's own bootstrap of these takes no seed.
    points = values.shape[1]
    resampled = [estimate(rows) for rows in generator.integers(points, size=(RESAMPLES, points))]
    bounds = np.quantile(resampled, INTERVAL, axis=0)
    return np.array([estimate(np.arange(points)), *bounds]).T.reshape(-1, len(INDICES))


@table("Sobol indices over the paper's ranges, with 95% bootstrap intervals.")
def sensitivity(sobol_runs: pd.DataFrame, study: Study) -> pd.DataFrame:
    """For our model and each rival, on the same points."""
    generator, rows = generator_from(study.settings["seed"]), []
    # Released seeds give their resamples only after the design's draws.
    saltelli_points(len(SOBOL_RANGES), 0, generator)
    for design in study.sobol:
        runs = sobol_runs[sobol_runs["model"] == design.name]
        for output in OUTPUTS:
            # Where all harems are alike, so that ρ is undefined, size brings no advantage.
            values = runs[output].fillna(0).to_numpy().reshape(len(SOBOL_RANGES) + 2, -1)
            found = zip(SOBOL_RANGES, indices(values, generator), strict=True)
            rows += [(design.name, output, factor, *numbers) for factor, numbers in found]
    return pd.DataFrame(rows, columns=["model", "output", "factor", *INDICES])
