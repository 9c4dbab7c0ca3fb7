"""The report's outline: the paper's main conclusions, then the paper in order."""

from dataclasses import dataclass

from harems.analysis.claims import (
    abstract,
    dynamics,
    field,
    inequality,
    robustness,
    strategies,
    theory,
)
from harems.analysis.claims.base import Claim

# Each with the claims that it stands or falls by.
CONCLUSIONS: dict[str, list[Claim]] = {
    "Harems settle into a stable distribution": [
        dynamics.steady_state,
        dynamics.ks_stability,
        dynamics.harems_persist,
    ],
    "Female choice by itself shapes group size and fitness": [
        abstract.choice_shapes_structure,
        abstract.choice_shapes_fitness,
    ],
    "Inequality peaks at a moderate number of males": [inequality.group_gini_peak],
    "Pressure from bachelors explains that peak": [inequality.pressure_mechanism],
    "Richer and more varied territories raise inequality": [
        inequality.richness_raises_maximum,
        inequality.heterogeneity_raises_maximum,
    ],
    "With equal males, large groups pay only past a threshold of bachelors": [
        strategies.threshold_border,
        strategies.size_payoff_rich,
    ],
    "The model's inequality matches the field's": [
        field.model_matches_field,
        field.field_at_its_group_size,
    ],
}


@dataclass(frozen=True)
class Part:
    """Figures by their numbers, the claims that they show, and a macro of the template."""

    figures: str
    claims: list[Claim]
    note: str | None = None


# A figure or claim that is not placed here still appears, near the end.
SECTIONS: dict[str, list[Part]] = {
    "The model": [
        Part("fig01", [theory.eq3_zero_for_worst, theory.no_upper_limit]),
        Part("supp07", [dynamics.eq3_as_printed], "readings"),
    ],
    "The steady state": [
        Part("fig02", [dynamics.steady_state, dynamics.harems_persist, dynamics.fluctuations]),
        Part("fig03 supp03", [dynamics.ks_stability, dynamics.initial_state]),
    ],
    "Inequality": [
        Part("fig04", [inequality.harem_fraction_map, inequality.global_gini_map]),
        Part("fig05", [inequality.group_gini_peak, inequality.richness_keeps_pattern]),
        Part(
            "",
            [
                inequality.table1_values,
                inequality.richness_raises_maximum,
                inequality.heterogeneity_raises_maximum,
            ],
            "table1",
        ),
        Part("supp10", [], "schedules"),
        Part(
            "supp08", [abstract.choice_shapes_structure, abstract.choice_shapes_fitness], "excess"
        ),
    ],
    "Environmental pressure": [
        Part(
            "fig06",
            [
                inequality.pressure_low_at_peak,
                inequality.pressure_varies_at_peak,
                inequality.bachelors_at_peak,
                inequality.rich_pressure_minimum,
            ],
        ),
        Part("supp11", [inequality.pressure_mechanism], "theory"),
    ],
    "Heterogeneity and stress": [
        Part("supp04", [inequality.heterogeneous_maps, inequality.heterogeneous_group_gini]),
        Part(
            "supp01 supp02",
            [robustness.stress, robustness.beta_and_c, robustness.beta_and_c_correlation],
        ),
    ],
    "The switch penalty": [
        Part(
            "fig07 supp06",
            [
                robustness.riggi_needs_large_penalty,
                robustness.riggi_sex_ratio,
                robustness.riggi_linear_in_sex_ratio,
                robustness.riggi_size,
                robustness.riggi_size_curved,
                robustness.riggi_poor_homogeneous,
            ],
        ),
        Part(
            "supp05 supp14",
            [robustness.penalty_keeps_maps, dynamics.ks_stability_with_penalty],
            "collapse",
        ),
    ],
    "Who gains from a large group": [
        Part(
            "fig08",
            [
                strategies.size_payoff_poor,
                strategies.size_payoff_follows_harems,
                strategies.size_payoff_rich,
                strategies.size_payoff_poor_heterogeneous,
                strategies.size_payoff_rich_heterogeneous,
                strategies.size_payoff_rich_heterogeneous_by_step,
                strategies.correlations_significant,
                strategies.correlations_significant_by_step,
            ],
        ),
        Part(
            "fig09",
            [
                theory.bachelors_lower_payoff,
                theory.threshold_formula,
                theory.threshold_formula_any_c,
                theory.threshold_shape,
                theory.threshold_shift,
            ],
        ),
        Part(
            "fig10",
            [
                strategies.threshold_border,
                strategies.border_vanishes,
                strategies.border_steepens,
                strategies.threshold_rich,
                strategies.threshold_rich_heterogeneous,
                strategies.threshold_heterogeneous,
            ],
        ),
        Part(
            "fig11",
            [
                strategies.quality_opposes_size,
                strategies.quality_replaces_size,
                strategies.quality_payoff_rich,
            ],
        ),
    ],
    "Discussion": [
        Part("fig12", []),
        Part("supp13", [abstract.non_additive, dynamics.density_insensitive], "sobol"),
    ],
    "Appendix A: the field": [
        Part(
            "field",
            [
                field.appendix_values,
                field.field_range,
                field.model_matches_field,
                field.field_at_its_group_size,
                field.field_beyond_chance,
            ],
            "appendix",
        ),
    ],
}
OPENING_FIGURE, CONVERGENCE_FIGURE = "supp12", "supp09"
