"""The effect of richness when females choose at once, in turn, or at random."""

import pandas as pd

from harems.analysis.common import map_of, peak_of, standard_error
from harems.declared import table
from harems.study import experiments
from harems.study.catalog import TABLE1
from harems.study.design import Study

AT_PEAK = ["males", "females", "group_gini", "size_autocorrelation", "mean_payoff"]


@table("Table 1's maxima under each schedule and under random choice.")
def schedules(cells: pd.DataFrame, study: Study) -> pd.DataFrame:
    rows = []
    for scenario in study.scenarios if experiments.rivals in study.experiments else ():
        if scenario.name in TABLE1:
            models = {scenario.recipe.parameters.schedule: scenario}
            models |= {
                key: experiments.under_rival(scenario, key) for key in ("sequential", "random")
            }
            for model, variant in models.items():
                peak = peak_of(grid := map_of(cells, variant.name))
                extra = standard_error(peak, "group_gini"), grid["size_autocorrelation"].min()
                rows.append((model, scenario.name, variant.name, *peak[AT_PEAK], *extra))
    extras = ["group_gini_se", "lowest_autocorrelation"]
    return pd.DataFrame(rows, columns=["model", "base", "scenario", *AT_PEAK, *extras])
