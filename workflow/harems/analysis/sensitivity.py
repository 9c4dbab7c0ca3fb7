"""Sobol indices over the paper's ranges, for its claim of non-additive effects."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from harems.declared import table
from harems.model.batches import NOISE, SOBOL_DESIGNS, saltelli_points
from harems.model.simulation import generator_from
from harems.model.step import Floats
from harems.study.design import Study

FACTOR_WORDS = {
    "males": "the number of males",
    "females": "the number of females",
    "animals": "density",
    "male_share": "sex ratio",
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
        outputs = {"f_A": sample[0], "f_B": sample[1], "f_AB": sample[2:]}
        found = stats.sobol_indices(func=outputs, n=len(rows))
        noise = found.total_order[-1]
        return np.array(
            [found.first_order, found.total_order, found.total_order - found.first_order - noise]
        )

    # scipy's own bootstrap of these takes no seed.
    points = values.shape[1]
    resampled = [estimate(rows) for rows in generator.integers(points, size=(RESAMPLES, points))]
    bounds = np.quantile(resampled, INTERVAL, axis=0)
    return np.array([estimate(np.arange(points)), *bounds]).T.reshape(-1, len(INDICES))


def _indices(sobol_runs: pd.DataFrame, study: Study, design: str) -> pd.DataFrame:
    """The indices of one design, for our model and each rival, on the same points."""
    ranges, varied = SOBOL_DESIGNS[design]
    rows = []
    generator = generator_from(study.settings["seed"])
    # These points are not used, but drawing them keeps the resamples that released seeds give.
    saltelli_points(len(ranges), 0, generator)
    for model in (batch.model for batch in study.sobol if batch.design == design):
        runs = sobol_runs[(sobol_runs["model"] == model) & (sobol_runs["design"] == design)]
        for output in OUTPUTS:
            # Where all harems are alike, so that ρ is undefined, size brings no advantage.
            values = runs[output].fillna(0).to_numpy().reshape(len(varied) + 2, -1)
            found = zip(varied, indices(values, generator), strict=True)
            rows += [(model, output, factor, *numbers) for factor, numbers in found]
    return pd.DataFrame(rows, columns=["model", "output", "factor", *INDICES])


@table("Sobol indices over the paper's ranges, with 95% bootstrap intervals.")
def sensitivity(sobol_runs: pd.DataFrame, study: Study) -> pd.DataFrame:
    return _indices(sobol_runs, study, "by_sex")


@table("Sobol indices of the abstract's factors: density, sex ratio and heterogeneity.")
def interactions(sobol_runs: pd.DataFrame, study: Study) -> pd.DataFrame:
    return _indices(sobol_runs, study, "by_density")
