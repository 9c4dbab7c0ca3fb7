"""The effect of richness when females choose at once, in turn, or at random."""

import pandas as pd

from harems.analysis.common import map_of, peak_of, standard_error
from harems.declared import table
from harems.study import experiments
from harems.study.catalog import TABLE1
from harems.study.design import Study
from harems.study.rivals import under_rival

AT_PEAK = ["males", "females", "group_gini", "size_autocorrelation", "mean_payoff"]


@table("Table 1's maxima under each schedule and under random choice.")
def schedules(cells: pd.DataFrame, study: Study) -> pd.DataFrame:
    has_rivals = experiments.rivals in study.experiments
    scenarios = [each for each in study.scenarios if has_rivals and each.name in TABLE1]
    rows = []
    for scenario in scenarios:
        models = {
            scenario.recipe.parameters.schedule: scenario,
            "sequential": under_rival(scenario, "sequential"),
            "random": under_rival(scenario, "random"),
        }
        for model, variant in models.items():
            grid = map_of(cells, variant.name)
            peak = peak_of(grid)
            error, lowest = standard_error(peak, "group_gini"), grid["size_autocorrelation"].min()
            rows.append((model, scenario.name, variant.name, *peak[AT_PEAK], error, lowest))
    columns = ["model", "base", "scenario", *AT_PEAK, "group_gini_se", "lowest_autocorrelation"]
    return pd.DataFrame(rows, columns=columns)
