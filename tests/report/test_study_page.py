"""study.md of invented runs: what it says was run, and what it says came out."""

import re

import numpy as np
import pytest
from markdown_it import MarkdownIt

from harems import __version__
from harems.report import study_page
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.helpers.own_study import invented_runs, study_of, tables_of
from tests.helpers.wording import numbers_in, paragraph_with, rows_of, says

DROUGHT = {"dry": {"R": 40, "eta": 2, "steps": 30, "sweep": {"H": [5, 25]}}}
HOSTILE = '''
import harems

@harems.payoff(share=0.5)
def mine(quality, females, bachelors, p):
    """<script>alert(1)</script> | *a* {{ seed }}

    # No heading, and ![no picture](x.png).
    """
    return quality * p.share

@harems.rule
def unused(view, p):
    return view.sizes + 1.0

@harems.measure
def largest_harem(states, quality, p):
    return states.max()
'''


def page_of(study, true_mean=lambda runs: 0.3, change=lambda runs: runs):
    tables = tables_of(study, change(invented_runs(study, true_mean)))
    return study_page.write(study, "../my figures", tables), tables


def effect_rows(page, label="Group Gini"):
    return rows_of(page.partition(f"**Effects on {label}**\n\n")[2].partition("\n\n")[0])


def test_it_says_what_was_run_and_how_that_differs_from_the_paper():
    page, _ = page_of(study_of(DROUGHT | {"plain": {"R": 9}}, seed=7, parameters={"c": 2}))
    assert says(page, "3 scenarios and 30 runs")
    dry, plain = rows_of(paragraph_with(page, "| Scenario | Settings"))
    assert dry[:3] == ["dry", "R = 40, sigma = 1, c = 2, eta = 2", "H (5 and 25)"]
    assert says(dry[3], "4 males and 7 females; 9 males and 7") and dry[4:] == ["5", "10", "30"]
    assert (plain[1], plain[-1]) == ("R = 9, sigma = 1, c = 2", "100")
    papers = {row[0]: row[2] for row in rows_of(paragraph_with(page, "| Setting |"))}
    assert list(papers.items())[2:6] == [("H", "5"), ("beta", "1"), ("c", "1"), ("eta", "0")]
    assert says(page, "no other value, H = 5, beta = 1, eta = 0, choice = solitary")
    methods = paragraph_with(page, "We simulated")
    assert says(
        methods,
        f"{__version__} … NumPy … H (5 and 25) … 4 males … eta is … Eq. 3 … seed 7 … Welch",
    )
    assert page.count("not of real herds") == 1
    assert "(../my%20figures/sweep_dry.png)" in page


def test_an_effect_is_the_mean_of_the_tables_and_differs_only_where_it_does():
    def only_among_nine_males(runs):
        return 0.3 + 0.1 * (runs["H"] == 25) * (runs["males"] == 9)

    page, tables = page_of(study_of(DROUGHT), only_among_nine_males)
    effects = tables["effects"].query("measure == 'group_gini'")["effect"]
    ((change, mean, interval, with_four, with_nine, differs),) = effect_rows(page)
    assert (change, differs) == ("H from 5 to 25", "yes")
    shown = [float(numbers_in(cell)[0]) for cell in (mean, with_four, with_nine)]
    assert shown == pytest.approx([effects.mean(), *effects], abs=5e-4)
    low, high = map(float, numbers_in(interval))
    errors = tables["effects"].query("measure == 'group_gini'")["effect_se"]
    # With 5 runs in each of four cells, Student's t has between 4 and 16 degrees of freedom.
    assert 2.1 < (high - low) / 2 / (np.hypot(*errors) / 2) < 2.8
    assert says(page, f"raises the Group Gini by {mean[1:].replace(' ±', ', give or take')}")

    page, tables = page_of(study_of(DROUGHT, males=[4, 5, 6, 7, 9]), only_among_nine_males)
    effects = tables["effects"].query("measure == 'group_gini'")["effect"]
    ((*_, extremes, differs),) = effect_rows(page)
    ends = list(map(float, numbers_in(extremes)))
    assert ends == pytest.approx([effects.min(), effects.max()], abs=5e-4)
    assert says(differs, "yes: lowest … highest with 9 males")


def test_it_names_no_default_that_every_scenario_changes():
    page, _ = page_of(study_of(DROUGHT, parameters={"schedule": "sequential"}))
    assert page.count("beta = 1, c = 1, choice = solitary.") == 2
    assert "schedule = simultaneous" not in page


def test_noise_among_400_populations_is_called_no_difference_and_no_effect():
    grid = {"from": 5, "to": 100, "step": 5}
    page, _ = page_of(study_of(DROUGHT, males=grid, females=grid, realizations=3))
    assert page.count("| not detected |") == 4 and "| yes" not in page
    assert "cannot be told from no change" in page


def test_a_single_run_or_a_missing_measure_is_said_and_never_passes_a_test():
    def lose_payoffs(runs):
        return runs.assign(mean_payoff=runs["mean_payoff"].mask(runs["males"] == 4))

    page, _ = page_of(study_of(DROUGHT, realizations=1), change=lose_payoffs)
    assert [effect_rows(page)[0][x] for x in (2, -1)] == ["–", "cannot be tested"]
    assert "defined in 1 of 2 populations" in effect_rows(page, "Mean payoff")[0][1]
    assert not re.search(r"\bnan\b|give or take", page)


def test_each_scenario_has_its_measures_and_its_maps():
    page, tables = page_of(study_of(DROUGHT), lambda runs: runs["males"] / 10)
    ginis = tables["cells"].query("scenario == 'dry_H25'")["group_gini"]
    _, row = rows_of(paragraph_with(page, "| Scenario | Group Gini"))
    assert row[:2] == ["dry_H25", f"{ginis.mean():.3f} ({ginis.min():.3f} to {ginis.max():.3f})"]
    assert row[-1] == "[maps_dry_H25](../my%20figures/maps_dry_H25.png)"


def test_200_scenarios_give_small_tables_of_effects_and_a_line_each():
    sweep = {"H": list(range(20)), "beta": list(range(10))}
    page, _ = page_of(study_of({"s": {"R": 9, "sweep": sweep}}, realizations=2))
    assert len(effect_rows(page)) == 12 and says(page, "370 comparisons … 12 of them")
    assert len(rows_of(paragraph_with(page, "| Scenario | Group Gini"))) == 200
    assert page.count("![") == 1 and "H (20 values from 0 to 19)" in page


def test_her_functions_and_records_are_listed_and_her_text_stays_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my_model.py").write_text(HOSTILE)
    records = [{"species": "<b>Guanaco</b>", "source": "[a](b)", "mean": 7, "sd": 3}]
    scenarios = {"s": {"R": 9, "payoff": "mine"}}
    page, _ = page_of(study_of(scenarios, extensions=["my_model.py"], field_data=records))
    payoff, measure = rows_of(paragraph_with(page, "| Name |"))
    assert payoff[:3] == ["mine", "payoff", "my_model.py"] and measure[0] == "largest_harem"
    assert says(page, "payoff = mine, share = 0.5") and "Eq. 2" not in page
    html = MarkdownIt("commonmark").enable("table").render(page)
    assert "&lt;script&gt;alert(1)&lt;/script&gt; | *a* {{ seed }} # No heading" in html
    assert "&lt;b&gt;Guanaco" in html and "[a](b)" in html
    assert re.findall(r'<img src="[^"]*/(\w+)', html) == ["maps_s", "field_against_model"]
    assert len(rows_of(paragraph_with(page, "| Year |"))) == 1


@pytest.mark.parametrize(
    ("settings", "has_page"),
    [
        ({"steps": 30, "realizations": 4}, False),
        ({"parameters": {"H": 25}}, True),
        ({"scenarios": {"poor_homogeneous": {"H": 25}}}, True),
    ],
)
def test_only_other_scenarios_than_the_papers_make_a_study_of_ones_own(settings, has_page):
    assert design_study(load_settings(settings)).has_own_scenarios == has_page
