"""The tables behind Figs. 1 and 9, which need no simulation."""

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from harems.model import mean_field as formulas
from harems.model.kernel import payoff
from harems.model.parameters import Parameters
from harems.model.simulation import choice_probabilities
from harems.study.design import Study

CURVE_POINTS = 77
# The complex-step derivative subtracts nothing, so it is exact to rounding.
IMAGINARY_STEP = 1e-30


def choice_network(study: Study) -> pd.DataFrame:
    """Every move open to the females of one state. The bachelors, being alike, share a row."""
    design, p = study.settings["choice_network"], Parameters(**study.settings["parameters"])
    harems, bachelors = design["harems"], design["bachelors"]
    sizes = [*harems, *[0] * bachelors]
    rows = []
    for origin, origin_size in enumerate(harems):
        probabilities = choice_probabilities(sizes, [design["quality"]] * len(sizes), origin, p)
        for target, size in enumerate([*harems, 0]):
            moves = target != origin
            change = (origin_size == 1) - (size == 0) if moves else 0
            value = payoff(design["quality"], size + moves, bachelors + change, p.H, p.beta, p.c)
            rows.append(
                {
                    "origin": origin,
                    "target": target,
                    "target_size": size,
                    "target_males": 1 if size else bachelors,
                    "new_size": size + moves,
                    "bachelor_change": change,
                    "payoff": value - p.eta * moves,
                    "probability": probabilities[target],
                }
            )
    return pd.DataFrame(rows)


def _numerical_root(quality: float, females: float, p: Parameters) -> float:
    """Where ∂Q/∂F changes sign, found from the payoff alone."""

    def slope(bachelors: float) -> float:
        return float(
            payoff(quality, females + IMAGINARY_STEP * 1j, bachelors, p.H, p.beta, p.c).imag
        )

    reach = 1.0
    while np.sign(slope(-reach)) == np.sign(slope(reach)) and reach < 1e200:
        reach *= 16
    return float(brentq(slope, -reach, reach, xtol=1e-12)) if reach < 1e200 else np.nan


def mean_field(study: Study) -> pd.DataFrame:
    """Threshold curves, as derived, as printed and as found numerically."""
    design = study.settings["mean_field"]
    reference = {"c": 1.0, "beta": 1.0, "sigma": 1.0}
    curves = [("none", reference)]
    curves += [
        (key, reference | {key: value}) for key in reference for value in design[key] if value != 1
    ]
    females = np.linspace(1, design["females"], CURVE_POINTS)
    frames = []
    for varied, curve in curves:
        p, quality = (
            Parameters(H=design["H"], beta=curve["beta"], c=curve["c"]),
            curve["sigma"] * design["R"],
        )
        nudged = payoff(quality, females, IMAGINARY_STEP * 1j, p.H, p.beta, p.c)
        columns = {
            "females": females,
            "threshold": formulas.threshold(quality, females, p),
            "printed_threshold": formulas.printed_threshold(quality, females, p),
            "numerical_threshold": [_numerical_root(quality, size, p) for size in females],
            "bachelor_slope": formulas.slope_in_bachelors(females, p),
            "numerical_bachelor_slope": nudged.imag / IMAGINARY_STEP,
        }
        constants = {
            "varied": varied,
            "value": curve.get(varied, 1.0),
            "quality": quality,
            "H": p.H,
        }
        frames.append(pd.DataFrame(constants | columns))
    return pd.concat(frames, ignore_index=True)
