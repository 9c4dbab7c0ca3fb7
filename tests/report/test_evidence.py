"""What we write about each conclusion gives the right numbers, in the right order."""

import re

import pandas as pd
import pytest

from harems.report.conclusions import CONCLUSIONS
from harems.report.templates import listed
from tests.helpers.small_study import claims_table, edited, rivals_table, tables, write_documents
from tests.helpers.wording import says

# By each conclusion's id. The numbers are those of small_study.py.
IN_THE_REPORT = {
    "female_choice": "Gini … 42% … payoff … 17%",
    "not_additive": "clearly interact … are 15% … ratio … 10% … 4% … density … 5% … by sex ratio.",
    "steady_state": "0.013 … 0.02 … starting state … 0.92",
    "richness": "0.291 … poor … 0.322 … rich … 0.411 … unequal",
    "cost_of_moving": "100 animals … -26% with 10 … +1% with 50 … +59% with 90 … 22% … -0.50 … "
    "0.8 … reverses … 90 males and 10 females … -30%",
    "threshold": "10 bachelors … 67% … 95%",  # (σR - H) / β = (25 - 5) / 2
    "rich_equal_males": "75% … 122 bachelors … 30 males",  # (250 - 6) / 2
    "threshold_if_unequal": "100% … poor … 0% … rich … 95%",
    "quality": "quality at 0.87 … size at 0.04",
    "harassment": "67% … with … 0% without … 0.040 … β = 2 … 0.070 … β = 5 … 0.05, so it takes",
    "collective_payoff": "67% … equal … 67% … 20% … lowers … 17% … raises … 0%",
    "upper_limit": "may … 5,000",
    "wild_herds": "0.24 to 0.38 … 92% … 0.2 … 0.4",
    "density": "30 to 3,000 … 1.5 to 2.1",
}
IN_THE_SUPPLEMENT = {
    "female_choice": "come close",
    "not_additive": "unequal males is too uncertain … density is too small … above zero",
    "cost_of_moving": "0.100 to 0.159 … cost of 4 … 50% … +15% in the smallest, of 100 animals … "
    "+11% in the largest, of 200 … 100 animals had not settled … 1.00 in place of -0.50 … "
    "reverses … -1.00 … 0.70",
    "threshold_if_unequal": "averages 0.04",
    "harassment": "only the usual β counts",
    "collective_payoff": "in 33% … all four scenarios",
}


def evidence(**replaced):
    """By each conclusion's id, its paragraph in the report and its other points."""
    report, supplement = write_documents(**replaced).values()
    paragraphs = re.findall(r"^\*\*\d+\. .*", report, re.MULTILINE)
    others = [x.partition("\n|")[0] for x in re.split(r"\n### \d+\. ", supplement)[1:]]
    ids = [each.id for each in CONCLUSIONS]
    return dict(zip(ids, paragraphs, strict=True)), dict(zip(ids, others, strict=True))


def all_said_of(name, **replaced):
    return " ".join(texts[name] for texts in evidence(**replaced))


@pytest.fixture(scope="module")
def usual():
    return evidence()


@pytest.mark.parametrize("name", [each.id for each in CONCLUSIONS])
def test_each_conclusion_gives_its_own_numbers(usual, name):
    report, supplement = usual
    assert says(report[name], IN_THE_REPORT[name])
    if name in IN_THE_SUPPLEMENT:
        assert says(supplement[name], IN_THE_SUPPLEMENT[name])


@pytest.mark.parametrize(("chances", "closed"), [([0.1, 0], "5,000"), ([0, 0], "10")])
def test_the_smallest_harem_that_is_closed_to_a_newcomer_is_named(chances, closed):
    choices = edited("single_choices", "choice == 'solitary'", probability=chances)
    assert says(all_said_of("upper_limit", single_choices=choices), f"cannot … {closed}")


def test_interactions_are_called_above_zero_only_if_all_are():
    indices = edited("interactions", "factor == 'animals'", interaction_low=0)
    text = all_said_of("not_additive", interactions=indices)
    assert not re.search("above zero|clearly interact", text)


def test_interactions_are_said_to_be_of_one_outcome_and_not_of_the_gini_only_if_they_are(usual):
    of_the_gini = tables()["interactions"].assign(output="group_gini", interaction_low=0)
    of_rho = of_the_gini.assign(output="rho_size_payoff", interaction_low=0.01)
    text = all_said_of("not_additive", interactions=pd.concat([of_the_gini, of_rho]).reset_index())
    assert says(text, "explain, in how strongly … 5% … by none of them. … detects no interaction")
    assert "in the Gini or" in usual[0]["not_additive"]
    assert "no interaction" not in usual[0]["not_additive"]


@pytest.mark.parametrize(("males", "is_weaker"), [(109, False), (110, True)])
def test_rich_males_have_another_reading_if_pressure_must_take_them_past_the_threshold(
    males, is_weaker
):
    cells = edited("cells", "scenario == 'rich_homogeneous' and males == 30", males=males)
    cells.loc[cells["scenario"] == "rich_homogeneous+random", "males"] = [10, 20, males]
    text = all_said_of("rich_equal_males", cells=cells.assign(H=5))
    # With 60 females, all but 60 males are bachelors, and (250 - 5) / 5 = 49.
    assert says(text, "Another reading … H = 5 … β = 5 … 49 bachelors … only in part") == is_weaker


def test_words_are_listed_with_commas_and_a_last_and():
    lists = [["a"], ["a", "b"], ["a", "b", "c"]]
    assert [listed(words) for words in lists] == ["a", "a and b", "a, b and c"]


def test_random_picking_is_not_called_close_where_it_is_not():
    far = edited("cells", "scenario == 'poor_homogeneous' and males == 20", group_gini=0.35)
    assert "come close" not in all_said_of("female_choice", cells=far)


def test_the_fall_in_payoff_is_said_to_go_only_if_no_population_keeps_it():
    cells = edited("cells", "scenario == 'rich_homogeneous+sequential'", mean_payoff=42)
    assert "in none of the populations." in all_said_of("collective_payoff", cells=cells)


def test_the_cost_of_moving_is_said_to_grow_steadily_or_go_either_way_only_where_it_does(usual):
    assert not re.search("the change grows steadily|either way", usual[1]["cost_of_moving"])
    steady_with_a_peak = edited("riggi", "males in [20, 80]", eta=8, riggi=[1.33, 1.4, 1.05])
    text = all_said_of("cost_of_moving", riggi=steady_with_a_peak)
    assert says(text, "-26% with 10 … +33% with 20 … +1% with 50 … grows steadily … either way")


def test_the_printed_rule_is_blamed_only_for_what_it_fails():
    passes = {"initial_state": "reproduced", "riggi_linear_in_sex_ratio": "reproduced"}
    report, supplement = evidence(rivals=rivals_table(printed=passes))
    assert "starting state" not in report["steady_state"]
    assert "reverses" not in report["cost_of_moving"] + supplement["cost_of_moving"]


def test_a_conclusion_without_its_runs_has_no_evidence():
    report, supplement = evidence(claims=claims_table({"riggi_size": "not assessed"}))
    assert report["cost_of_moving"].endswith("lacks the runs to judge it.")
    assert "%" not in supplement["cost_of_moving"]
