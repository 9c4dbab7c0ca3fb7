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
        section: Where the paper draws it.
        deciding: The claims that state it. With none, it is no conclusion that we can judge.
        details: The claims that are listed beside it, and do not decide it.
        reason: Gives one sentence with the number behind the answer.
        by_construction: Whether it follows from the model's formulas, whatever females do.
        rivals_by_definition: The rivals that could give no other answer than they do.
        is_against_chance: Whether its claims compare the model with random choice.
    """

    words: str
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
        "Abstract",
        deciding=("choice_shapes_structure", "choice_shapes_fitness"),
        details=(),
        reason=reasons.choice_matters,
        rivals_by_definition=("random",),
        is_against_chance=True,
    ),
    Conclusion(
        "The effects of density, sex ratio and unequal males do not simply add up",
        "Abstract",
        deciding=("non_additive",),
        details=(),
        reason=reasons.non_additive,
    ),
    Conclusion(
        "The number and sizes of harems settle to a stable distribution",
        "Discussion, §3.1",
        deciding=("steady_state", "harems_persist", "ks_stability"),
        details=("fluctuations", "initial_state"),
        reason=reasons.stable,
    ),
    Conclusion(
        "Richer and more varied territories make harems more unequal",
        "Discussion, §3.1",
        deciding=("richness_raises_maximum", "heterogeneity_raises_maximum"),
        details=("table1_values",),
        reason=reasons.richness,
        rivals_by_definition=("random",),  # It ignores territories.
    ),
    Conclusion(
        "A large cost of moving has an effect that depends on sex ratio and population size, "
        "mainly among poor, equal males",
        "Discussion, §3.2",
        deciding=("riggi_needs_large_penalty", "riggi_size", "riggi_poor_homogeneous"),
        details=("riggi_sex_ratio", "riggi_linear_in_sex_ratio", "riggi_size_curved"),
        reason=reasons.cost_of_moving,
    ),
    Conclusion(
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
        reason=reasons.threshold,
        by_construction=True,  # At c = 1, Eq. 2 is (σR - H - βB) / (1 + k), whoever goes where.
        rivals_by_definition=("random", "printed", "sequential"),
    ),
    Conclusion(
        "Among rich, equal males, large harems are worse off",
        "Discussion, §3.3",
        deciding=("size_payoff_rich",),
        details=("threshold_rich",),
        reason=reasons.rich_and_equal,
        by_construction=True,
        rivals_by_definition=("random", "printed", "sequential"),
    ),
    Conclusion(
        "Among rich, unequal males, payoff depends on the male's quality rather than on harem size",
        "Discussion, §4.1",
        deciding=("quality_outweighs_size",),
        details=(
            "size_payoff_poor_heterogeneous",
            "size_payoff_rich_heterogeneous",
            "size_payoff_rich_heterogeneous_by_step",
            "threshold_rich_heterogeneous",
            "threshold_heterogeneous",
            "quality_opposes_size",
            "quality_replaces_size",
            "quality_payoff_rich",
        ),
        reason=reasons.quality,
    ),
    Conclusion(
        "Nothing sets an upper limit to harem size",
        "Discussion",
        deciding=("no_upper_limit",),
        details=(),
        reason=reasons.no_upper_limit,
        by_construction=True,
    ),
    Conclusion(
        "The model's inequality lies in the same range as that of wild herds",
        "Discussion, Appendix A",
        deciding=("field_range", "model_matches_field"),
        details=("appendix_values", "field_at_its_group_size"),
        reason=reasons.field,
    ),
    Conclusion(
        "Density matters less here than in an earlier model by other authors",
        "Discussion",
        deciding=(),
        details=("density_insensitive",),
        reason=reasons.density,
    ),
]
