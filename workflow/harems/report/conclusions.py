"""The conclusions that the paper's abstract and discussion draw, in our words.

One rule sorts the claims that bear on a conclusion. A claim decides it if it says what the
conclusion says. A claim is a detail if it only adds an exact value, a formula, a shape, or another
setting. We made this split knowing the verdicts, and docs/replication.md says how we applied it.
"""

from collections.abc import Callable
from dataclasses import dataclass

from harems.analysis.claims.base import Results
from harems.report import findings


@dataclass(frozen=True)
class Conclusion:
    """A conclusion, and the claims that bear on it.

    Attributes:
        id: The name of its macro in evidence.md.jinja, which has all that we write about it.
        section: Where the paper draws it.
        deciding: The claims that state it. With none, it is no conclusion that we can judge.
        details: The claims that are listed beside it, and do not decide it.
        by_construction: Whether it follows from the model's formulas, whatever females do.
        rivals_by_definition: The rivals that could give no other answer, if it is not so for all.
        fails_if_read_strictly: Where we took the paper's words leniently, this says whether the
            results would miss a strict reading of them.
    """

    id: str
    words: str
    section: str
    deciding: tuple[str, ...]
    details: tuple[str, ...] = ()
    by_construction: bool = False
    rivals_by_definition: tuple[str, ...] = ()
    fails_if_read_strictly: Callable[[Results], bool] | None = None


CONCLUSIONS = [
    Conclusion(
        "female_choice",
        "Female choice by itself shapes harem sizes and payoffs",
        "Abstract",
        deciding=("choice_shapes_structure", "choice_shapes_fitness"),
        rivals_by_definition=("random",),
    ),
    Conclusion(
        "not_additive",
        "The effects of density, sex ratio and unequal males do not simply add up",
        "Abstract, Discussion",
        deciding=("non_additive",),
    ),
    Conclusion(
        "steady_state",
        "The number and sizes of harems settle to a stable distribution",
        "Discussion, §3.1",
        deciding=("steady_state", "harems_persist", "ks_stability"),
        details=("fluctuations", "initial_state"),
    ),
    Conclusion(
        "richness",
        "Richer and more varied territories make harems more unequal",
        "Discussion, §3.1",
        deciding=("richness_raises_maximum", "heterogeneity_raises_maximum"),
        details=("table1_values",),
        rivals_by_definition=("random",),  # It ignores territories.
    ),
    Conclusion(
        "cost_of_moving",
        "A large cost of moving has an effect that depends on sex ratio and population size, "
        "mainly among poor, equal males",
        "Discussion, §3.2",
        deciding=("riggi_needs_large_penalty", "riggi_size", "riggi_poor_homogeneous"),
        details=("riggi_sex_ratio", "riggi_linear_in_sex_ratio", "riggi_size_curved"),
    ),
    Conclusion(
        "threshold",
        "Among equal males, large harems are better off only past a threshold number of bachelors",
        "Discussion, §3.3, §4",
        deciding=("threshold_border",),
        details=(
            "size_payoff_poor",
            "size_payoff_follows_harems",
            "beta_and_c_correlation",
            "border_vanishes",
            "border_steepens",
            "bachelors_lower_payoff",
            "threshold_formula",
            "threshold_formula_any_c",
            "threshold_shape",
            "threshold_shift",
        ),
        by_construction=True,  # At c = 1, Eq. 2 is (σR - H - βB) / (1 + k), whoever goes where.
    ),
    Conclusion(
        "rich_equal_males",
        "Among rich, equal males, large harems are worse off",
        "Discussion, §3.3",
        deciding=("size_payoff_rich",),
        details=("threshold_rich",),
        by_construction=True,
        fails_if_read_strictly=findings.rich_males_pass_threshold_under_pressure,
    ),
    Conclusion(
        "threshold_if_unequal",
        "Among unequal males, the threshold is a poorer guide to who is better off",
        "Discussion, §4.1",
        deciding=("threshold_heterogeneous",),
        details=("threshold_rich_heterogeneous",),
    ),
    Conclusion(
        "quality",
        "Among rich, unequal males, payoff follows the male's quality more than harem size",
        "Discussion, §4.1",
        deciding=("quality_outweighs_size",),
        details=(
            "size_payoff_poor_heterogeneous",
            "size_payoff_rich_heterogeneous",
            "size_payoff_rich_heterogeneous_by_step",
            "quality_opposes_size",
            "quality_replaces_size",
            "quality_payoff_rich",
        ),
    ),
    Conclusion(
        "harassment",
        "Harassment changes whether a harem gains from one more female, with notable consequences "
        "for the population",
        "Discussion",
        deciding=("harassment_changes_gain", "harassment_notable"),
        details=("harassment_detectable", "pressure_mechanism"),
        fails_if_read_strictly=findings.needs_more_harassment_than_usual,
    ),
    Conclusion(
        "collective_payoff",
        "Harem sizes keep changing, even where that lowers the females' collective payoff",
        "Discussion",
        deciding=("sizes_keep_changing", "moves_lower_payoff"),
        fails_if_read_strictly=findings.payoff_is_not_lowered_everywhere,
        rivals_by_definition=("random",),
    ),
    Conclusion(
        "upper_limit",
        "Nothing limits harem size, which the paper counts as a shortcoming",
        "Discussion",
        deciding=("no_upper_limit",),
        by_construction=True,
    ),
    Conclusion(
        "wild_herds",
        "The model's inequality lies in the same range as that of wild herds",
        "Discussion, Appendix A",
        deciding=("field_range", "model_matches_field"),
        details=("appendix_values", "field_at_its_group_size"),
    ),
    Conclusion(
        "density",
        "Density matters less here than in an earlier model by other authors",
        "Discussion",
        deciding=(),
        details=("density_insensitive",),
    ),
]
