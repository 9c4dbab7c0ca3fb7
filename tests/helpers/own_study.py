"""A user's study with invented runs, and its tables as the workflow would store them."""

import numpy as np
import pandas as pd

from harems.analysis.appendix import appendix_a
from harems.analysis.contrasts import sweeps, swept_measures
from harems.analysis.effects import effects
from harems.measures.columns import MEASURES
from harems.pipeline.stages.collect import summarize_cells
from harems.pipeline.stages.measure import describe
from harems.study.design import design_study
from harems.study.settings import load_settings

SMALL = {"males": [4, 9], "females": [7], "realizations": 5, "appendix": {"repeats": 2}}


def study_of(scenarios, **settings):
    return design_study(load_settings(SMALL | {"scenarios": scenarios} | settings))


def invented_runs(study, true_mean=lambda runs: 0.3, seed=0):
    """Each measure is normal about `true_mean(runs)`, with an SD that grows with the males.

    The drifts are normal about 0.
    """
    generator = np.random.default_rng(seed)
    runs = pd.DataFrame(
        {"scenario": each.name, "males": males, "females": females, "seed": run} | describe(each)
        for each in study.scenarios
        for males, females in each.populations
        for run in range(each.realizations)
    )
    for measure in dict.fromkeys([*MEASURES, *swept_measures(study)]):
        mean = 0 if measure.endswith("_drift") else true_mean(runs)
        runs[measure] = mean + generator.normal(0, runs["males"] / 1000)
    return runs


def tables_of(study, runs):
    cells = summarize_cells(runs, study.users_measures)
    return {
        "cells": cells,
        "effects": effects(cells, study),
        "sweeps": sweeps(cells, study),
        "appendix_a": appendix_a(study).replace("", np.nan),
    }
