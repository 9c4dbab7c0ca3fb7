"""The paper's twelve figures, and the runs that each relies on."""

from dataclasses import replace

from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED, TABLE1, panels_among
from harems.study.experiments import Needs, examples, switch_penalty

PAPER_FIGURES = {
    "fig01_choice_network": Needs(),
    "fig02_steady_state": Needs((POOR,), (examples,)),
    "fig03_ks_stability": Needs((POOR,), (examples,)),
    "fig04_harem_fraction": Needs((POOR,)),
    "fig05_group_gini": Needs((POOR, RICH)),
    "fig06_pressure": Needs((POOR,)),
    "fig07_switch_penalty": Needs((POOR,), (switch_penalty,)),
    "fig08_size_payoff": Needs(TABLE1),
    "fig09_thresholds": Needs(),
    "fig10_threshold_fraction": Needs(TABLE1),
    "fig11_quality_payoff": Needs((POOR_MIXED, RICH_MIXED)),
    "fig12_summary": Needs(TABLE1, (switch_penalty,)),
}
# These can be drawn with the bounds of the paper's captions, in a study that has only those.
ON_EITHER_BOUNDS = ("fig08_size_payoff", "fig10_threshold_fraction", "fig11_quality_payoff")


def needs_of_figures(present: set[str]) -> dict[str, Needs]:
    """What each figure needs, in a study that has the `present` scenarios."""
    needs = dict(PAPER_FIGURES)
    for name in ON_EITHER_BOUNDS:
        needs[name] = replace(needs[name], scenarios=panels_among(needs[name].scenarios, present))
    return needs
