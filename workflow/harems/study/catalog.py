"""The paper's scenarios, the checks and the figures, and what each needs."""

from dataclasses import dataclass

POOR, RICH = "poor_homogeneous", "rich_homogeneous"
POOR_MIXED, RICH_MIXED = "poor_heterogeneous", "rich_heterogeneous"
POOR_MIXED_20, RICH_MIXED_500 = "poor_heterogeneous_20", "rich_heterogeneous_500"
TABLE1 = (POOR, RICH, POOR_MIXED, RICH_MIXED)
FOUR_PANELS = (POOR, RICH, POOR_MIXED_20, RICH_MIXED_500)
PAPER_SCENARIOS = (*TABLE1, POOR_MIXED_20, RICH_MIXED_500)

CHECKS = {
    "robustness": (POOR,),
    "initial_states": (POOR,),
    "heterogeneity": TABLE1,
    "penalty": TABLE1,
    "readings": TABLE1,
    "null_model": (POOR,),
    "convergence": TABLE1,
}


@dataclass(frozen=True)
class FigureEntry:
    """A figure's wiring.

    Attributes:
        name: Its file name, and that of its caption in workflow/report.
        drawer: "module.function" in harems.figures.
        tables: The tables that the function takes, as arguments of the same names.
        scenarios: The config's scenarios that it cannot do without.
        experiment: The extra runs, or the check, that it shows.
        subject: The scenario or sweep drawn, for a drawer that serves several.
    """

    name: str
    drawer: str
    tables: tuple[str, ...]
    scenarios: tuple[str, ...] = ()
    experiment: str | None = None
    subject: str | None = None


CELLS = ("cells",)
PAPER_FIGURES = (
    FigureEntry("fig01_choice_network", "network.choice_network", ("choice_network",)),
    FigureEntry(
        "fig02_steady_state", "series.steady_state", ("example_series",), (POOR,), "examples"
    ),
    FigureEntry(
        "fig03_ks_stability",
        "series.ks_stability",
        ("example_series", "example_ecdfs"),
        (POOR,),
        "examples",
    ),
    FigureEntry("fig04_harem_fraction", "maps.harem_fraction", CELLS, (POOR,)),
    FigureEntry("fig05_group_gini", "maps.group_gini", CELLS, (POOR, RICH)),
    FigureEntry("fig06_pressure", "maps.pressure", CELLS, (POOR,)),
    FigureEntry(
        "fig07_switch_penalty", "penalty.switch_penalty", ("riggi",), (POOR,), "switch_penalty"
    ),
    FigureEntry("fig08_size_payoff", "maps.size_payoff", ("correlations",), FOUR_PANELS),
    FigureEntry("fig09_thresholds", "thresholds.thresholds", ("mean_field",)),
    FigureEntry("fig10_threshold_fraction", "maps.threshold_fraction", CELLS, FOUR_PANELS),
    FigureEntry("fig11_quality_payoff", "maps.quality_payoff", ("correlations",), FOUR_PANELS[2:]),
    FigureEntry("fig12_summary", "summary.summary", ("relations",), TABLE1, "switch_penalty"),
)
CHECK_FIGURES = (
    FigureEntry("supp01_stress", "variants.stress", CELLS, experiment="robustness"),
    FigureEntry("supp02_beta_and_c", "variants.beta_and_c", CELLS, experiment="robustness"),
    FigureEntry(
        "supp03_initial_states",
        "series.initial_states",
        ("mean_series",),
        experiment="initial_states",
    ),
    FigureEntry(
        "supp04_heterogeneous_maps", "variants.heterogeneous", CELLS, experiment="heterogeneity"
    ),
    FigureEntry("supp05_penalty_maps", "variants.penalty", CELLS, experiment="penalty"),
    FigureEntry(
        "supp06_riggi_by_scenario", "penalty.other_scenarios", ("riggi",), experiment="penalty"
    ),
    FigureEntry(
        "supp07_choice_rules", "series.choice_rules", ("mean_series",), experiment="readings"
    ),
    FigureEntry(
        "supp08_null_model", "null_model.excess", ("null_excess",), experiment="null_model"
    ),
    FigureEntry(
        "supp09_convergence",
        "convergence.convergence",
        ("mean_series", "convergence", "monte_carlo"),
        experiment="convergence",
    ),
)
FIELD_FIGURE = FigureEntry("field_against_model", "field.against_model", ("appendix_a", "cells"))

# Each table is made by harems.analysis.<module>.<table's name>, from the tables listed. "study"
# stands for the study itself. All are always written, if need be empty, so that none is stale.
ANALYSES: dict[str, tuple[str, tuple[str, ...]]] = {
    "table1": ("extremes", CELLS),
    "readings": ("extremes", CELLS),
    "appendix_a": ("appendix", ("study",)),
    "choice_network": ("theory", ("study",)),
    "mean_field": ("theory", ("study",)),
    "example_series": ("time_series", ("series", "study")),
    "example_ecdfs": ("time_series", ("ecdfs", "study")),
    "mean_series": ("time_series", ("series", "cells")),
    "convergence": ("precision", ("series", "study")),
    "monte_carlo": ("precision", ("runs",)),
    "riggi": ("contrasts", ("cells", "study")),
    "null_excess": ("contrasts", CELLS),
    "null_summary": ("contrasts", ("null_excess",)),
    "sweeps": ("contrasts", ("cells", "study")),
    "correlations": ("significance", CELLS),
    "relations": ("summary", ("cells", "table1", "riggi", "mean_field")),
    "claims": (
        "claims",
        ("study", "cells", "table1", "riggi", "correlations", "mean_field", "appendix_a"),
    ),
}
REPLICATION_TABLES = (
    "study",
    "claims",
    "table1",
    "readings",
    "mean_series",
    "null_summary",
    "convergence",
    "monte_carlo",
    "appendix_a",
)
TYPESET = ("table1", "appendix_a")
