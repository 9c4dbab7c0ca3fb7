"""The conclusions that the paper's abstract and discussion draw, in our words.

One rule sorts the claims that bear on a conclusion. A claim decides it if it says what the
conclusion says. A claim is a detail if it only adds an exact value, a formula, a shape, or another
setting. We made this split knowing the verdicts, and docs/replication.md says how we applied it.
"""

from collections.abc import Callable
from dataclasses import dataclass

from harems.analysis.claims.base import Results
from harems.report import reasons


@dataclass(frozen=True)
class Conclusion:
    """A conclusion, and the claims that bear on it.

    Attributes:
        topic: A few words by which the report's templates pick it out.
        section: Where the paper draws it.
        deciding: The claims that state it. With none, it is no conclusion that we can judge.
        details: The claims that are listed beside it, and do not decide it.
        reason: Gives the evidence, in sentences.
        by_construction: Whether it follows from the model's formulas, whatever females do.
        rivals_by_definition: The rivals that could give no other answer, if it is not so for all.
        is_against_chance: Whether its claims compare the model with random choice.
    """

    words: str
    topic: str
    section: str
    deciding: tuple[str, ...]
    details: tuple[str, ...]
    reason: Callable[[Results], str]
    by_construction: bool = False
    rivals_by_definition: tuple[str, ...] = ()
    is_against_chance: bool = False


CONCLUSIONS = [
    Conclusion(
        "Female choice by itself shapes harem sizes and payoffs",
        "female choice",
        "Abstract",
        deciding=("choice_shapes_structure", "choice_shapes_fitness"),
        details=(),
        reason=reasons.choice_matters,
        rivals_by_definition=("random",),
        is_against_chance=True,
    ),
    Conclusion(
        "The effects of density, sex ratio and unequal males do not simply add up",
        "effects that do not add up",
        "Abstract, Discussion",
        deciding=("non_additive",),
        details=(),
        reason=reasons.non_additive,
    ),
    Conclusion(
        "The number and sizes of harems settle to a stable distribution",
        "the steady state",
        "Discussion, §3.1",
        deciding=("steady_state", "harems_persist", "ks_stability"),
        details=("fluctuations", "initial_state"),
        reason=reasons.stable,
    ),
    Conclusion(
        "Richer and more varied territories make harems more unequal",
        "richer territories",
        "Discussion, §3.1",
        deciding=("richness_raises_maximum", "heterogeneity_raises_maximum"),
        details=("table1_values",),
        reason=reasons.richness,
        rivals_by_definition=("random",),  # It ignores territories.
    ),
    Conclusion(
        "A large cost of moving has an effect that depends on sex ratio and population size, "
        "mainly among poor, equal males",
        "the cost of moving",
        "Discussion, §3.2",
        deciding=("riggi_needs_large_penalty", "riggi_size", "riggi_poor_homogeneous"),
        details=("riggi_sex_ratio", "riggi_linear_in_sex_ratio", "riggi_size_curved"),
        reason=reasons.cost_of_moving,
    ),
    Conclusion(
        "Among equal males, large harems are better off only past a threshold number of bachelors",
        "the threshold",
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
        reason=reasons.threshold,
        by_construction=True,  # At c = 1, Eq. 2 is (σR - H - βB) / (1 + k), whoever goes where.
    ),
    Conclusion(
        "Among rich, equal males, large harems are worse off",
        "rich, equal males",
        "Discussion, §3.3",
        deciding=("size_payoff_rich",),
        details=("threshold_rich",),
        reason=reasons.rich_and_equal,
        by_construction=True,
    ),
    Conclusion(
        "Among unequal males, the threshold is a poorer guide to who is better off",
        "the threshold among unequal males",
        "Discussion, §4.1",
        deciding=("threshold_heterogeneous",),
        details=("threshold_rich_heterogeneous",),
        reason=reasons.threshold_if_unequal,
    ),
    Conclusion(
        "Among rich, unequal males, payoff follows the male's quality more than harem size",
        "the male's quality",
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
        reason=reasons.quality,
    ),
    Conclusion(
        "Harassment changes whether a harem gains from one more female, with notable consequences "
        "for the population",
        "harassment",
        "Discussion",
        deciding=("harassment_changes_gain", "harassment_notable"),
        details=("harassment_detectable", "pressure_mechanism"),
        reason=reasons.harassment,
    ),
    Conclusion(
        "Harem sizes keep changing, even where that lowers the females' collective payoff",
        "the collective payoff",
        "Discussion",
        deciding=("sizes_keep_changing", "moves_lower_payoff"),
        details=(),
        reason=reasons.collective_payoff,
        rivals_by_definition=("random",),
    ),
    Conclusion(
        "Nothing limits harem size, which the paper counts as a shortcoming",
        "the upper limit",
        "Discussion",
        deciding=("no_upper_limit",),
        details=(),
        reason=reasons.no_upper_limit,
        by_construction=True,
    ),
    Conclusion(
        "The model's inequality lies in the same range as that of wild herds",
        "wild herds",
        "Discussion, Appendix A",
        deciding=("field_range", "model_matches_field"),
        details=("appendix_values", "field_at_its_group_size"),
        reason=reasons.field,
    ),
    Conclusion(
        "Density matters less here than in an earlier model by other authors",
        "density",
        "Discussion",
        deciding=(),
        details=("density_insensitive",),
        reason=reasons.density,
    ),
]
