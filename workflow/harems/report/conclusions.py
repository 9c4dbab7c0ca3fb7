"""The conclusions that the paper's abstract and discussion draw, in our words."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Conclusion:
    """`claims` are all that bear on it. The rivals `by_definition` can give no other answer."""

    words: str
    section: str
    claims: tuple[str, ...]
    by_definition: tuple[str, ...] = ()


CONCLUSIONS = [
    Conclusion(
        "Female choice by itself shapes group sizes and fitness",
        "Abstract",
        ("choice_shapes_structure", "choice_shapes_fitness"),
        by_definition=("random",),  # It is what the others are compared with.
    ),
    Conclusion(
        "Density, sex ratio and unequal males act non-additively", "Abstract", ("non_additive",)
    ),
    Conclusion(
        "Harems keep changing, but their distribution is stable",
        "Discussion, §3.1",
        ("steady_state", "harems_persist", "fluctuations", "initial_state", "ks_stability"),
    ),
    Conclusion(
        "Richer and more varied territories raise inequality",
        "Discussion, §3.1",
        ("table1_values", "richness_raises_maximum", "heterogeneity_raises_maximum"),
        by_definition=("random",),  # It ignores territories.
    ),
    Conclusion(
        "A cost of moving acts with sex ratio and density, only among poor, equal males",
        "Discussion, §3.2",
        (
            *("riggi_needs_large_penalty", "riggi_sex_ratio", "riggi_linear_in_sex_ratio"),
            *("riggi_size", "riggi_size_curved", "riggi_poor_homogeneous"),
        ),
    ),
    Conclusion(
        "With equal males, large groups pay only past a threshold of bachelors",
        "Discussion, §3.3, §4",
        (
            *("size_payoff_poor", "size_payoff_follows_harems", "beta_and_c_correlation"),
            *("threshold_border", "border_vanishes", "border_steepens", "bachelors_lower_payoff"),
            *("threshold_formula", "threshold_formula_any_c", "threshold_shape", "threshold_shift"),
        ),
    ),
    Conclusion(
        "On rich, equal territories, large groups are worse off",
        "Discussion, §3.3",
        ("size_payoff_rich", "threshold_rich"),
        by_definition=("random", "printed", "sequential"),  # Eq. 2 says so, whoever goes where.
    ),
    Conclusion(
        "With unequal males, their quality matters in place of group size",
        "Discussion, §4.1",
        (
            *("size_payoff_poor_heterogeneous", "size_payoff_rich_heterogeneous"),
            *("size_payoff_rich_heterogeneous_by_step", "threshold_rich_heterogeneous"),
            *("threshold_heterogeneous", "quality_opposes_size", "quality_replaces_size"),
            "quality_payoff_rich",
        ),
    ),
    Conclusion("Density matters little to group size", "Discussion", ("density_insensitive",)),
    Conclusion("Nothing sets an upper limit to group size", "Discussion", ("no_upper_limit",)),
    Conclusion(
        "The model's range of inequality overlaps the field's",
        "Discussion, Appendix A",
        ("appendix_values", "field_range", "model_matches_field", "field_at_its_group_size"),
    ),
]
