"""Each conclusion's sentence of why gives the right numbers, in the right order."""

import re

import pandas as pd
import pytest

from harems.report import reasons
from harems.report.conclusions import CONCLUSIONS
from tests.helpers.small_study import edited, results, tables
from tests.helpers.wording import says

# By a claim of each conclusion. The numbers are those of small_study.py.
OUTLINES = {
    "choice_shapes_structure": "Gini … 42% … payoff … 17%",
    "non_additive": "are 15% … ratio … 10% … 4% … density … 5% … by sex ratio. … uncertain … zero",
    "steady_state": "0.013 … 0.02",
    "richness_raises_maximum": "0.291 … poor … 0.322 … rich … 0.411 … unequal",
    "riggi_size": "100 animals … -26% with 10 … +1% with 50 … +59% with 90 … 0.100 to 0.159 … "
    "cost of 4 … 50% … +15% in the smallest, of 100 animals … +11% in the largest, of 200 … "
    "-1.00 … 0.8 … 22% … 66%",
    "threshold_border": "10 bachelors … 67% … 95%",  # (σR - H) / β = (25 - 5) / 2
    "size_payoff_rich": "75% … 122 bachelors … 30 males",  # (250 - 6) / 2
    "quality_outweighs_size": "quality at 0.87 … size at 0.04",
    "threshold_heterogeneous": "100% … poor … 0% … rich … 95% … averages 0.04",
    "harassment_notable": "67% … with … 0% without … 0.040 … β = 2 … 0.070 … β = 5 … 0.05",
    "moves_lower_payoff": "67% … lowers … 17% … raises … 0% … equal … 67% … 20% … in 33%",
    "no_upper_limit": "may … 5,000",
    "field_range": "0.24 … 0.38 … 92% … 0.2 … 0.4 … 2 to 3 … random picking matches 0 to 1",
    "density_insensitive": "30 to 3,000 … 1.5 to 2.1",
}


@pytest.mark.parametrize("conclusion", CONCLUSIONS, ids=lambda each: each.reason.__name__)
def test_a_reason_gives_the_numbers_behind_its_own_conclusion(conclusion):
    (name,) = OUTLINES.keys() & {*conclusion.deciding, *conclusion.details}
    assert says(conclusion.reason(results()), OUTLINES[name])


@pytest.mark.parametrize(("chances", "closed"), [([0.1, 0], "5,000"), ([0, 0], "10")])
def test_the_smallest_harem_that_is_closed_to_a_newcomer_is_named(chances, closed):
    choices = edited("single_choices", "choice == 'solitary'", probability=chances)
    assert says(reasons.no_upper_limit(results(single_choices=choices)), f"cannot … {closed}")


def test_interactions_are_called_above_zero_only_if_all_are():
    indices = edited("interactions", "factor == 'animals'", interaction_low=0)
    assert "above zero" not in reasons.non_additive(results(interactions=indices))


def test_interactions_are_said_to_be_of_one_outcome_and_not_of_the_gini_only_if_they_are():
    of_the_gini = tables()["interactions"].assign(output="group_gini", interaction_low=0)
    of_rho = of_the_gini.assign(output="rho_size_payoff", interaction_low=0.01)
    indices = pd.concat([of_the_gini, of_rho], ignore_index=True)
    reason = reasons.non_additive(results(interactions=indices))
    assert says(reason, "no interaction in the Gini … second result … 5% … by none of them.")
    assert "no interaction" not in reasons.non_additive(results())


def test_words_are_listed_with_commas_and_a_last_and():
    lists = [["a"], ["a", "b"], ["a", "b", "c"]]
    assert [reasons.listed(words) for words in lists] == ["a", "a and b", "a, b and c"]


def test_the_fall_in_payoff_is_said_to_go_only_if_no_population_keeps_it():
    cells = edited("cells", "scenario == 'rich_homogeneous+sequential'", mean_payoff=42)
    assert reasons.collective_payoff(results(cells=cells)).endswith("in none of the populations.")


def test_the_cost_of_moving_is_said_to_grow_steadily_or_go_either_way_only_where_it_does():
    assert not re.search("steadily|either way", reasons.cost_of_moving(results()))
    steady_with_a_peak = edited("riggi", "males in [20, 80]", eta=8, riggi=[1.33, 1.4])
    reason = reasons.cost_of_moving(results(riggi=steady_with_a_peak))
    assert says(reason, "-26% with 10 … +33% with 20 … +1% with 50 … steadily … either way")
