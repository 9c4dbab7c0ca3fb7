"""Tables as a reader sees them."""

import numpy as np
import pandas as pd
import pytest

from harems.analysis import display, extremes
from tests.helpers.ideal_world import ideal_results
from tests.helpers.small_study import edited, tables


def test_numbers_are_rounded_and_never_minus_zero():
    shown = [display.number(x) for x in (0.12349, -0.0001, np.nan)]
    assert [*shown, display.number(0.5, 1, "+")] == ["0.123", "0.000", "–", "+0.5"]


def test_readings_count_the_values_within_one_published_sd():
    table = extremes.readings(ideal_results().cells).query("choice == 'printed'")
    table["g_min"] += table["paper_g_min_sd"] * [0.9, -1.1, 1.1, 0]
    shown = display.readings(table).set_index("Rule")
    assert shown["Values within 1 SD"].to_dict() == {"Eq. 3 as printed": "6 of 8", "The paper": "–"}
    assert shown["Rich heterogeneous"].tolist() == ["0.391", "0.391"]


def test_convergence_shows_the_worst_case_of_each_scenario():
    table = pd.DataFrame(
        {"males": [5, 9], "bias": [0.01, -0.02], "settled_at": [30, 4], "bias_se": [0.001, 0.002]}
    ).assign(scenario="poor_homogeneous_long_eta10", eta=10.0, females=7, measure="group_gini")
    assert display.convergence(table).to_numpy().tolist() == [
        ["Poor homogeneous, η = 10", 30, "-0.020 (0.002)", "Group Gini at M = 9, F = 7"]
    ]


def test_table1_sets_each_extreme_beside_the_papers():
    table = edited("table1", "g_max == 0.291", g_min_sd=np.nan)
    assert display.table1(table).iloc[0].to_dict() == {
        "Scenario": "poor_homogeneous",
        "R": "20",
        "σ": "1",
        "G max (SD)": "0.291 (0.003)",
        "Paper's G max": "0.250 (0.125)",
        "G min (SD)": "0.014",
        "Paper's G min": "0.016 (0.010)",
    }


def test_appendix_a_rounds_each_record():
    assert display.appendix_a(tables()["appendix_a"]).iloc[0].tolist() == [
        "1978",
        "Guanaco",
        "6.50",
        "2.70",
        "A survey",
        "0.240 (0.200–0.600)",
        "0.300",
        "0.23",
        "0.235",
    ]


@pytest.mark.parametrize(
    ("census", "gini"),
    [
        ({"groups": 30}, "0.550 (0.200–0.600)"),
        ({"groups": 29}, "0.550 (too few groups)"),
        ({"groups": 30, "ci_low": np.nan}, "0.550"),
    ],
)
def test_a_census_has_an_interval_from_thirty_groups(census, gini):
    shown = display.appendix_a(edited("appendix_a", "year == '2020'", method="census", **census))
    assert shown.iloc[-1][["Source", "Gini (95%)"]].tolist() == ["A survey (census)", gini]


def test_a_title_names_its_penalty_if_it_has_one():
    titles = [display.title_with_penalty("mine", eta) for eta in (0, 0.5)]
    assert titles == ["mine", "mine, η = 0.5"]
