"""Tables as a reader sees them, and the README against the committed report."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from harems.analysis import display, extremes
from harems.resources import PROJECT
from harems.study.settings import paper_settings, scientific
from tests.ideal_world import ideal_results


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


@pytest.fixture
def report():
    path = PROJECT / "results/replication.md"
    if not path.exists() or "## What holds" not in path.read_text():
        pytest.skip("results/ holds no verdicts")
    record = json.loads((PROJECT / "results/tables/provenance.json").read_text())
    if record["settings"] != scientific(paper_settings()):
        pytest.skip("results/ does not hold the paper's study")
    return path.read_text()


def test_the_readme_says_what_the_report_does(report):
    readme = (PROJECT / "README.md").read_text()
    assert re.search(r"\| The paper concludes.*?\n\n", report, re.DOTALL)[0] in readme
    findings = " ".join(readme.partition("## What we found")[2].partition("|")[0].split())
    excess, peak, rich_excess, rich_peak, ratio = re.findall(r"\d+\.\d+", findings)
    assert f"{excess} of {peak} among poor, equal males" in report
    assert f"{rich_excess} of {rich_peak} among rich, unequal ones" in report
    assert f"only with at least {ratio} females per male" in report
    assert "Nearly all females move at every step" in report
    verdicts = pd.read_csv(PROJECT / "results/tables/claims.csv").set_index("id")["verdict"]
    assert verdicts["table1_values"] == "reproduced"


def test_the_report_is_a_short_article(report):
    assert 2000 < len(re.findall(r"[^\W\d]+", re.sub(r"\]\(.*?\)", "", report))) < 2800
