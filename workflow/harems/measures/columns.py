"""Every built-in measure, by its column. `summarize` computes them; docs/model.md defines them."""

from typing import NamedTuple


class Measure(NamedTuple):
    """What the tables and figures need to know of a measure.

    Attributes:
        in_paper: Its label, if the paper has a map of it. No user's measure may take such a name.
        may_be_undefined: Whether some runs of a cell may lack it, so that the others are counted.
    """

    in_paper: str = ""
    may_be_undefined: bool = False


MEASURES = {
    "harem_fraction": Measure("Harem fraction"),
    "global_gini": Measure("Global Gini"),
    "group_gini": Measure("Group Gini"),
    "pressure": Measure(r"Pressure, $(H+\beta B)/M_T$"),
    "pressure_cv": Measure("CV of pressure", may_be_undefined=True),
    "threshold_fraction": Measure(r"Share of harems with $B \geq B^*$"),
    "rho_size_payoff": Measure("Spearman's ρ of size and payoff", may_be_undefined=True),
    "rho_quality_payoff": Measure("Spearman's ρ of quality and payoff", may_be_undefined=True),
    "ks_distance": Measure(),
    "ks_exceeded": Measure(),
    "positive_bachelor_fraction": Measure(may_be_undefined=True),
    "mean_payoff": Measure(),
    "payoff_spread": Measure(),
    "size_payoff_significant": Measure(may_be_undefined=True),
    "quality_payoff_significant": Measure(may_be_undefined=True),
    "harem_fraction_fluctuation": Measure(),
    "harem_fraction_drift": Measure(),
    "group_gini_drift": Measure(),
    "size_autocorrelation": Measure(may_be_undefined=True),
}
PAPERS_MEASURES = {name: each.in_paper for name, each in MEASURES.items() if each.in_paper}
