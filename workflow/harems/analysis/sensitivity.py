"""Sobol indices over the paper's ranges, for its claim of non-additive effects."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from harems.declared import table
from harems.measures.summary import summarize
from harems.model.parameters import Parameters
from harems.model.simulation import generator_from, simulate
from harems.model.step import Floats
from harems.study import experiments
from harems.study.design import Study

NOISE, OURS = "noise", "ours"
# A spread of 0 is the paper's homogeneous system, and 1 its heterogeneous one. The random numbers
# are a factor too, or their share of the variance would pass for interactions.
RANGES = {
    "males": (5, 101),
    "females": (5, 101),
    "R": (20, 500),
    "spread": (0, 1),
    "H": (5, 100),
    "beta": (0.1, 5),
    "c": (0.1, 5),
    NOISE: (0, 2**30),
}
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


def _outputs(point: Floats, p: Parameters, design: dict[str, Any]) -> list[float]:
    males, females, R, spread, H, beta, c, noise = point
    generator = generator_from(np.random.SeedSequence([design["seed"], int(noise)]))
    resources = R + spread * (R - 1) * generator.uniform(-1, 1, int(males))
    quality = resources * (1 - spread * generator.random(int(males)))
    p = replace(p, H=H, beta=beta, c=c)
    states = simulate(quality, int(females), design["burn_in"] + design["steps"], p, generator)
    measures = summarize(states[design["burn_in"] :], quality, p)
    # Where all harems are alike, so that ρ is undefined, size brings no advantage.
    return [np.nan_to_num(measures[name]) for name in OUTPUTS]


def saltelli_points(factors: int, doublings: int, generator: np.random.Generator) -> Floats:
    """Samples A and B of the unit cube, then A with each factor in turn taken from B."""
    first, second = np.hsplit(
        stats.qmc.Sobol(2 * factors, rng=generator).random_base2(doublings), 2
    )
    return np.stack([first, second, *(np.where(one, second, first) for one in np.eye(factors))])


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


def _design(study: Study) -> dict[str, Any]:
    models: dict[str, dict[str, Any]] = {}
    if experiments.sensitivity in study.experiments:
        models = {OURS: {}} | (
            experiments.RIVALS if experiments.rivals in study.experiments else {}
        )
    shared = {key: study.settings[key] for key in ("seed", "burn_in", "steps", "parameters")}
    return shared | {
        "models": models,
        "doublings": study.settings["explanations"]["sobol_doublings"],
    }


@table("Sobol indices over the paper's ranges, with 95% bootstrap intervals.", given=_design)
def sensitivity(design: dict[str, Any]) -> pd.DataFrame:
    """For our model and each rival, on the same points."""
    generator, (low, high) = generator_from(design["seed"]), np.transpose(list(RANGES.values()))
    points = low + (high - low) * saltelli_points(len(RANGES), design["doublings"], generator)
    rows = []
    for model, changes in design["models"].items():
        p = Parameters(**design["parameters"] | changes)
        values = np.apply_along_axis(_outputs, 2, points, p, design)
        for output, own in zip(OUTPUTS, np.moveaxis(values, 2, 0), strict=True):
            found = zip(RANGES, indices(own, generator), strict=True)
            rows += [(model, output, factor, *numbers) for factor, numbers in found]
    return pd.DataFrame(rows, columns=["model", "output", "factor", *INDICES])
