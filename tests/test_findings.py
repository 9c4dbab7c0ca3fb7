"""The numbers behind the report's findings, each of which is withheld unless the runs show it."""

from dataclasses import astuple

import numpy as np
import pandas as pd
import pytest

from harems.report import findings
from harems.study.catalog import NULL_SCENARIO, POOR, POOR_MIXED, RICH, RICH_MIXED
from tests.invented import SE
from tests.small_study import edited, results, tables, without

TABLES = tables()


def with_cell(scenario, males, **values):
    where = f"scenario == '{scenario}' and males == {males}"
    return results(cells=edited("cells", where, **values))


def without_map(scenario):
    return results(cells=without("cells", f"scenario == '{scenario}'"))


def test_dwindling_follows_the_printed_rule_from_its_first_step_to_its_last():
    assert findings.dwindling(TABLES["mean_series"], TABLES["readings"]) == findings.Dwindling(
        males=100,
        steps=10_000,
        at_first=61.8,
        at_last=8.2,
        under_our_rule=64,
        values_matched=5,
        largest_miss=pytest.approx(2.8),
    )


@pytest.mark.parametrize(("at_last", "is_found"), [(30.8, True), (30.9, False)])
def test_harems_dwindle_only_if_fewer_than_half_are_left(at_last, is_found):
    series = edited("mean_series", "harems == 8.2", harems=at_last)
    assert (findings.dwindling(series, TABLES["readings"]) is not None) == is_found


def test_chance_is_read_in_the_population_where_each_scenario_peaks():
    assert findings.nearly_chance(results()) == {
        POOR: findings.Peak(choosing=0.291, at_random=0.284),
        RICH: findings.Peak(choosing=0.322, at_random=0.253),
        POOR_MIXED: findings.Peak(choosing=0.334, at_random=0.262),
        RICH_MIXED: findings.Peak(choosing=0.411, at_random=0.262),
    }


@pytest.mark.parametrize(
    ("at_random", "is_near"), [(0.59375, True), (0.5937, False), (0.65625, True), (0.6563, False)]
)
def test_nearly_the_same_is_within_five_percent(at_random, is_near):
    assert findings.Peak(choosing=0.625, at_random=at_random).is_nearly_chance == is_near


@pytest.mark.parametrize(
    ("scenario", "males", "gini"),
    [
        (POOR, 20, 0.35),  # Far above chance.
        (NULL_SCENARIO, 10, 0.32),  # Near the peak of rich, equal males.
        (NULL_SCENARIO, 10, 0.5),  # Far above it.
        (NULL_SCENARIO, 30, 0.33),  # Near the peak of poor, unequal males.
    ],
)
def test_chance_must_be_near_the_poor_equal_males_and_below_the_others(scenario, males, gini):
    assert findings.nearly_chance(with_cell(scenario, males, group_gini=gini)) is None


@pytest.mark.parametrize("scenario", [RICH, POOR_MIXED, RICH_MIXED])
def test_choice_must_add_much_in_each_other_scenario(scenario):
    near_chance = edited("cells", f"scenario == '{scenario}'", group_gini=[0.26, 0.1, 0.1])
    assert findings.nearly_chance(results(cells=near_chance)) is None


def test_moving_in_turn_is_compared_in_a_population_that_both_schedules_ran():
    assert findings.in_turn(results(), TABLES["schedules"]) == findings.InTurn(
        poor=0.274, rich=0.256, unequal=0.312, unequal_at_once=0.389, unequal_at_random=0.253
    )


@pytest.mark.parametrize(
    ("model", "rich", "is_found"),
    [
        ("simultaneous", 0.292, True),
        ("simultaneous", 0.291, False),
        ("sequential", 0.273, True),
        ("sequential", 0.274, False),
    ],
)
def test_richness_must_raise_the_gini_at_once_and_lower_it_in_turn(model, rich, is_found):
    schedules = edited("schedules", f"model == '{model}' and base == '{RICH}'", group_gini=rich)
    assert (findings.in_turn(results(), schedules) is not None) == is_found


@pytest.mark.parametrize(("gini", "is_found"), [(0.388, True), (0.389, False)])
def test_moving_in_turn_must_cut_the_gini_of_unequal_males(gini, is_found):
    world = with_cell(f"{RICH_MIXED}+sequential", 10, group_gini=gini)
    assert (findings.in_turn(world, TABLES["schedules"]) is not None) == is_found


def test_the_loss_from_choosing_is_a_share_of_the_payoff_at_random():
    assert astuple(findings.worse_off(results())) == pytest.approx((2 / 3, 2.5 / 12.5))


@pytest.mark.parametrize(("errors", "is_found"), [(2.01, True), (2, False)])
def test_females_are_worse_off_only_if_most_losses_are_over_two_errors(errors, is_found):
    world = with_cell(f"{RICH}+random", 30, mean_payoff=40 + errors * SE)
    assert (findings.worse_off(world) is not None) == is_found


def test_the_shifts_of_fig4_are_the_largest_in_any_cell_and_measure():
    assert findings.shift_with_unequal_males(results()) == pytest.approx(0.13)
    assert findings.shift_with_penalty(results()) == pytest.approx(0.14)
    larger_when_poor = with_cell(POOR_MIXED, 30, global_gini=0.4)
    assert findings.shift_with_unequal_males(larger_when_poor) == pytest.approx(0.2)


def test_the_lowest_riggi_is_that_of_the_largest_penalty():
    lowest = findings.lowest_riggi(results())
    assert lowest[["males", "females", "eta", "riggi"]].tolist() == [10, 90, 8, 0.74]


@pytest.mark.parametrize("change", [{"riggi": 0.75}, {"riggi_se": np.nan}])
def test_a_penalty_lowers_the_gini_only_if_by_over_two_errors(change):
    riggi = edited("riggi", "riggi == 0.74", **change)
    assert findings.lowest_riggi(results(riggi=riggi)) is None


def test_the_records_are_set_beside_the_populations_with_their_group_sizes():
    found = findings.field_sizes(TABLES["field_and_chance"], TABLES["group_sizes"])
    assert found.records["mean"].tolist() == [6.5, 8.2]
    assert found.alike["mean_size"].tolist() == [5, 7, 8.2]
    assert (found.fewest, found.largest) == (5, 8.2)
    assert (found.females_per_male, found.with_young) == (4.5, 2.7)


def test_a_study_without_the_runs_has_no_finding():
    no_rows = pd.DataFrame()
    small_groups = without("group_sizes", "mean_size >= 5")
    assert findings.dwindling(no_rows, no_rows) is None
    assert findings.nearly_chance(without_map(NULL_SCENARIO)) is None
    assert findings.nearly_chance(without_map(RICH)) is None
    assert findings.in_turn(results(), no_rows) is None
    assert findings.worse_off(without_map(f"{RICH}+random")) is None
    assert findings.lowest_riggi(results(riggi=without("riggi", f"base == '{POOR}'"))) is None
    assert findings.field_sizes(TABLES["field_and_chance"], small_groups) is None
