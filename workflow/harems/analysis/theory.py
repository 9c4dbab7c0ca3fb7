"""The tables that need no simulation: Figs. 1 and 9, and single choices."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from harems.declared import table
from harems.model import engine, step
from harems.model import mean_field as formulas
from harems.model.parameters import Parameters
from harems.model.simulation import choice_probabilities
from harems.study.design import Study

CURVE_POINTS = 77
# The complex-step derivative subtracts nothing, so it is exact to rounding.
IMAGINARY_STEP = 1e-30


@table("The values of Fig. 1.")
def choice_network(study: Study) -> pd.DataFrame:
    """Every move open to the females of one state. The bachelors, being alike, share a row."""
    design, p = study.settings["choice_network"], Parameters(**study.settings["parameters"])
    harems, bachelors = design["harems"], design["bachelors"]
    sizes = np.array([*harems, *[0] * bachelors], np.int32)
    quality = np.full(sizes.size, float(design["quality"]))
    rows = []
    for origin, origin_size in enumerate(harems):
        probabilities = choice_probabilities(sizes, quality, origin, p)
        view = step.survey(sizes, quality, origin, p.parts()[1].function, engine.values(p))
        for target, size in enumerate([*harems, 0]):
            moves = target != origin
            change = (origin_size == 1) - (size == 0) if moves else 0
            rows.append(
                {
                    "origin": origin,
                    "target": target,
                    "target_size": size,
                    "target_males": 1 if size else bachelors,
                    "new_size": size + moves,
                    "bachelor_change": change,
                    "payoff": view.offers[target],
                    "probability": probabilities[target],
                    "alone": view.alone,
                }
            )
    return pd.DataFrame(rows)


def _slope_in_females(quality: float, females: Any, bachelors: float, p: Parameters) -> Any:
    return step.eq2(quality, females + IMAGINARY_STEP * 1j, bachelors, p).imag / IMAGINARY_STEP


def _numerical_root(quality: float, females: float, p: Parameters) -> float:
    """Where ∂Q/∂F changes sign, found from the payoff alone."""

    def slope(bachelors: float) -> float:
        return float(_slope_in_females(quality, females, bachelors, p))

    reach = 1.0
    while np.sign(slope(-reach)) == np.sign(slope(reach)) and reach < 1e200:
        reach *= 16
    return float(brentq(slope, -reach, reach, xtol=1e-12)) if reach < 1e200 else np.nan


@table("The curves of Fig. 9, as derived, as printed and as found numerically.")
def mean_field(study: Study) -> pd.DataFrame:
    design = study.settings["mean_field"]
    reference = {"c": 1.0, "beta": 1.0, "sigma": 1.0}
    curves = [("none", reference)]
    curves += [
        (key, reference | {key: value}) for key in reference for value in design[key] if value != 1
    ]
    females = np.linspace(1, design["females"], CURVE_POINTS)
    frames = []
    for varied, curve in curves:
        p = Parameters(H=design["H"], beta=curve["beta"], c=curve["c"])
        quality = curve["sigma"] * design["R"]
        nudged = step.eq2(quality, females, IMAGINARY_STEP * 1j, p)
        columns = {
            "females": females,
            "threshold": formulas.threshold(quality, females, p),
            "printed_threshold": formulas.printed_threshold(quality, females, p),
            "numerical_threshold": [_numerical_root(quality, size, p) for size in females],
            "bachelor_slope": formulas.slope_in_bachelors(females, p),
            "numerical_bachelor_slope": nudged.imag / IMAGINARY_STEP,
            "female_slope_without_bachelors": _slope_in_females(quality, females, 0, p),
        }
        constants = {
            "varied": varied,
            "value": curve.get(varied, 1.0),
            "quality": quality,
            "H": p.H,
        }
        frames.append(pd.DataFrame(constants | columns))
    return pd.concat(frames, ignore_index=True)


@table("A newcomer's chance of joining the largest harem, in states that test the choice rule.")
def single_choices() -> pd.DataFrame:
    """Beside that harem are one of two females and some bachelors, all with equal territories."""
    cases = [("solitary", R, size, 3) for R in (20, 500) for size in (10, 1_000, 1_000_000)]
    # With few bachelors a rich territory makes every offer positive. A poor one does not.
    cases += [("printed", 500, 10, 3), ("printed", 1, 10, 3)]
    rows = []
    for choice, R, size, bachelors in cases:
        sizes, p = np.array([size, 2, *[0] * bachelors], np.int32), Parameters(choice=choice)
        quality = np.full(sizes.size, float(R))
        offers = step.survey(sizes, quality, step.SINGLE, step.eq2, p).offers
        chances = choice_probabilities(sizes, quality, None, p)
        rows.append((choice, R, size, chances[0], offers.min(), chances[offers.argmin()]))
    columns = ["choice", "quality", "size", "probability", "worst_offer", "worst_probability"]
    return pd.DataFrame(rows, columns=columns)
