"""The numbers behind the report's findings, each of which is withheld unless the runs show it."""

import numpy as np
import pandas as pd
import pytest

from harems.report import findings
from harems.study.catalog import NULL_SCENARIO, POOR, POOR_MIXED, RICH, RICH_MIXED
from tests.helpers.small_study import as_printed, edited, results, tables, without

TABLES = tables()


def with_cell(scenario, males, **values):
    where = f"scenario == '{scenario}' and males == {males}"
    return results(cells=edited("cells", where, **values))


def without_map(scenario):
    return results(cells=without("cells", f"scenario == '{scenario}'"))


def test_dwindling_has_the_long_runs_of_each_rule_and_the_printed_rules_misses():
    found = findings.dwindling(TABLES["long_runs"], TABLES["readings"])
    assert (found["printed"]["last_harems"], found["ours"]["last_harems"]) == (8.2, 68)
    assert (found["values_matched"], found["largest_miss"]) == (5, pytest.approx(2.8))


@pytest.mark.parametrize(("at_last", "is_found"), [(30.8, True), (30.9, False)])
def test_harems_dwindle_only_if_fewer_than_half_are_left(at_last, is_found):
    long_runs = edited("long_runs", "choice == 'printed'", last_harems=at_last)
    assert (findings.dwindling(long_runs, TABLES["readings"]) is not None) == is_found


def test_each_scenarios_peak_is_set_beside_the_peak_of_chance():
    assert findings.nearly_chance(results()) == {
        POOR: findings.Peak(choosing=0.291, at_random=0.284),
        RICH: findings.Peak(choosing=0.322, at_random=0.284),
        POOR_MIXED: findings.Peak(choosing=0.334, at_random=0.284),
        RICH_MIXED: findings.Peak(choosing=0.411, at_random=0.284),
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


def test_moving_in_turn_gives_each_scenarios_highest_gini():
    highest = {POOR: 0.274, RICH: 0.256, POOR_MIXED: 0.308, RICH_MIXED: 0.33}
    assert findings.in_turn(TABLES["schedules"]) == highest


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
    assert (findings.in_turn(schedules) is not None) == is_found


def test_the_effect_of_a_cost_with_more_females_is_given_at_both_extremes():
    extremes = findings.riggi_with_more_females(results())
    found = [point[["males", "females", "eta", "riggi"]].tolist() for point in extremes]
    assert found == [[10, 90, 8, 0.74], [20, 80, 6, 1.33]]


@pytest.mark.parametrize(
    ("point", "change"),
    [(0.74, {"riggi": 0.75}), (0.74, {"riggi_se": np.nan}), (1.33, {"riggi": 1.25})],
)
def test_a_cost_works_both_ways_only_if_each_is_over_two_errors(point, change):
    riggi = edited("riggi", f"riggi == {point}", **change)
    assert findings.riggi_with_more_females(results(riggi=riggi)) is None


def test_the_matched_records_are_counted_for_each_guess_at_who_was_counted():
    found = findings.field_counts(TABLES["field_matches"])
    assert list(found.index) == ["females", "females and male"]
    assert found.to_dict("list") == {
        "records": [3, 3],
        "model": [3, 2],
        "at_random": [1, 0],
        "beyond_chance": [1, 3],
        "by_one_scenario": [2, 1],
    }


def test_a_study_without_the_runs_has_no_finding():
    no_rows = pd.DataFrame()
    assert findings.dwindling(no_rows, no_rows) is None
    assert findings.nearly_chance(without_map(NULL_SCENARIO)) is None
    assert findings.nearly_chance(without_map(RICH)) is None
    assert findings.in_turn(no_rows) is None
    assert findings.field_counts(TABLES["field_matches"].head(0)).empty
    no_fig7 = results(riggi=without("riggi", f"base == '{POOR}'"))
    assert findings.riggi_with_more_females(no_fig7) is None


@pytest.mark.parametrize(("rho", "only_just"), [(0.79, False), (0.81, True), (0.82, False)])
def test_a_pass_is_narrow_if_a_mark_2_percent_higher_would_fail_it(rho, only_just):
    assert findings.Trend(rho, 0.8).passes_only_just == only_just


def test_fig7_has_a_v_only_if_every_curve_is_higher_on_both_sides_of_equal_numbers():
    one_curve = tables()["riggi"].query("eta == 8")
    assert not findings.dips_at_equal_numbers(results(riggi=one_curve))
    with_a_peak = edited("riggi", "males == 20", eta=8).query("eta == 8")
    assert findings.dips_at_equal_numbers(results(riggi=with_a_peak))


def test_only_a_curve_that_peaks_clearly_where_females_are_in_excess_is_named():
    assert findings.peaks_with_more_females(results())[["eta", "riggi"]].values.tolist() == [
        [6, 1.33]
    ]
    noisy = edited("riggi", "males == 20", riggi_se=0.2)
    assert findings.peaks_with_more_females(results(riggi=noisy)).empty


def test_the_ginis_interactions_are_named_only_for_their_model_and_above_the_mark():
    indices = edited("interactions", "interaction == 0.3", model="printed", interaction_low=0.051)
    assert findings.gini_interactions(indices, "printed") == {"sex ratio": 0.3}
    assert findings.gini_interactions(indices, "ours") == {}


@pytest.mark.parametrize(("last", "is_reversed"), [(0.74, True), (0.75, False), (1.3, False)])
def test_the_cost_reverses_only_if_it_clearly_lowers_the_gini_of_the_last_point(last, is_reversed):
    assert (findings.reversal(as_printed(last)) is not None) == is_reversed


def test_a_drifting_point_is_named_once_and_only_if_fig7_draws_it():
    points = findings.drifting_points(results())
    assert points[["males", "females", "eta"]].values.tolist() == [[50, 50, 8]]
