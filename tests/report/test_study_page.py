"""study.md of invented runs: what it says was run, and what it says came out."""

import re

import numpy as np
import pytest
from markdown_it import MarkdownIt

from harems import __version__
from harems.field.wording.quantities import from_to
from harems.report import study_page
from harems.resources import PROJECT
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


def findings_of(page):
    return re.findall(r'^- In ".*', page, re.MULTILINE)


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
        f"{__version__} … NumPy … seed 7 … Eq. 2 … Eq. 3 … H (5 and 25) … eta is … Welch",
    )
    assert says(methods, '"dry" … first 10 steps … next 30 … "plain" … next 100 … 4 males')
    assert page.count("not of real herds") == page.count("only that no drift was detected") == 1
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
    (finding,) = findings_of(page)
    assert says(finding, f"H from 5 to 25 … raises … {mean.split()[0]} … {interval} … differ")
    ends = list(map(float, numbers_in(finding)[-2:]))
    assert ends == pytest.approx([effects.min(), effects.max()], abs=5e-4)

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
    (finding,) = findings_of(page)
    assert "no clear change" in finding and "differ" not in finding


def test_a_single_run_or_a_missing_measure_is_said_and_never_passes_a_test():
    def lose_payoffs(runs):
        return runs.assign(mean_payoff=runs["mean_payoff"].mask(runs["males"] == 4))

    page, _ = page_of(study_of(DROUGHT, realizations=1), change=lose_payoffs)
    assert [effect_rows(page)[0][x] for x in (2, -1)] == ["–", "cannot be tested"]
    assert "defined in 1 of 2 populations" in effect_rows(page, "Mean payoff")[0][1]
    assert not re.search(r"\bnan\b|raises|lowers|no clear change|count as settled", page)
    assert says(page, "no interval … could not check whether the runs of dry_H5, dry_H25")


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
    methods = paragraph_with(page, "We simulated")
    assert says(methods, 'payoff "mine" … share … alert(1) … "largest_harem" … no docstring')
    assert "&lt;b&gt;Guanaco" in html and "[a](b)" in html
    assert re.findall(r'<img src="[^"]*/(\w+)', html) == ["maps_s", "field_against_model"]
    assert len(rows_of(paragraph_with(page, "| Year |"))) == 1


def test_it_opens_with_each_keys_change_from_first_to_last_with_the_others_at_their_first():
    sweeps = {"a": {"R": 9, "sweep": {"H": [20, 50, 5], "beta": [3, 1]}}}
    sweeps["b"] = {"R": 9, "sweep": {"eta": list(range(40)), "c": [2]}}

    def true_mean(runs):
        return 0.3 + runs["H"] * runs["beta"] / 1000 + runs["eta"] / 100

    page, _ = page_of(study_of(sweeps), true_mean)
    outlines = [
        "H from 20 to 5, with beta = 3",
        "beta from 3 to 1, with H = 20",
        "eta from 0 to 39",
    ]
    for finding, outline, true in zip(
        findings_of(page), outlines, [-0.045, -0.04, 0.39], strict=True
    ):
        assert outline in finding
        assert float(re.search(r"a change of (\S+),", finding)[1]) == pytest.approx(true, abs=0.01)
    assert len(page.partition('- In "a"')[0].split()) < 15
    assert says(page, 'In "b" … ![The sweep a] … Effects on … ## What was run … ## Methods')


def test_a_parameter_that_the_first_rule_does_not_read_gets_no_finding_from_noise():
    sweep = {"choice": ["solitary", "softmax"], "temperature": [0.5, 8]}
    extensions = [str(PROJECT / "config/my_model.py")]
    page, _ = page_of(study_of({"s": {"R": 9, "sweep": sweep}}, extensions=extensions))
    choice, temperature = findings_of(page)
    assert "95% interval" in choice and "95% interval" not in temperature
    assert says(temperature, "with choice = solitary … does not use")


def test_a_long_sweep_is_given_by_its_true_range_and_few_runs_get_a_caution():
    sweep = {"H": [5, 0, 1, 2, 3, 4, 50, 10, 20]}
    page, _ = page_of(study_of({"s": {"R": 9, "sweep": sweep}}, realizations=4))
    assert "9 values from 0 to 50, with 5 as the baseline" in paragraph_with(page, "We simulated")
    assert "with only 4 runs" in page


def test_a_study_with_no_sweep_opens_with_its_scenarios_measures():
    page, _ = page_of(study_of({"a": {"R": 9}, "b": {"R": 20}}))
    assert [row[0] for row in rows_of(page.split("\n\n")[2])] == ["a", "b"]
    assert page.count("| Scenario | Group Gini") == 1


def test_what_has_not_settled_is_marked_wherever_it_is_shown_and_nothing_else_is():
    def drift(runs):
        drifts = runs["scenario"].isin(["dry_H50", "plain"]) & (runs["males"] == 4)
        return runs.assign(group_gini_drift=runs["group_gini_drift"] + 0.2 * drifts)

    scenarios = {"dry": {"R": 9, "sweep": {"H": [5, 25, 50]}}, "plain": {"R": 9}}
    page, _ = page_of(study_of(scenarios), change=drift)
    assert says(page.split("\n\n")[2], "Do not rely … dry_H50, plain … raise burn_in … 1000")
    assert "not settled" in findings_of(page)[0]
    for label in ("Group Gini", "Mean payoff"):
        marked = [["not settled" in cell for cell in row] for row in effect_rows(page, label)]
        assert marked == [[False] * 6, [False, True, False, True, False, False]]
    names = [row[0] for row in rows_of(paragraph_with(page, "| Scenario | Group Gini"))]
    assert names == ["dry_H5", "dry_H25", "dry_H50 (not settled)", "plain (not settled)"]
    assert says(page, "The maps of plain (not settled) … We detected drift in dry_H50, plain.")
    assert "Do not rely" not in page_of(study_of(scenarios))[0]


def test_it_shows_the_sheets_of_unswept_scenarios_and_only_links_to_the_others():
    page, _ = page_of(study_of(DROUGHT | {"plain": {"R": 9}}))
    assert re.findall(r"!\[.*/(\w+)\.png", page) == ["sweep_dry", "maps_plain"]
    assert "A plain run, with no target, draws them" in page


def test_an_infinite_measure_is_left_out_and_never_printed():
    def infinite(runs):
        return runs.assign(mean_payoff=runs["mean_payoff"].mask(runs["males"] == 4, np.inf))

    page, tables = page_of(study_of(DROUGHT), change=infinite)
    assert not re.search(r"\b(inf|nan)\b", page)
    (payoff,) = tables["cells"].query("scenario == 'dry_H5' and males == 9")["mean_payoff"]
    row = rows_of(paragraph_with(page, "| Scenario | Group Gini"))[0]
    assert says(row[4], f"{payoff:.3f} … defined in 1 of 2")


@pytest.mark.parametrize(
    ("ends", "shown"),
    [
        ((-0.0002, 0.039), "-0.0002 to +0.039"),
        ((0.00004, 0.039), "+0.00004 to +0.039"),
        ((-0.039, -0.0004), "-0.039 to -0.0004"),
        ((0, 0.039), "0.000 to +0.039"),
    ],
)
def test_an_interval_shows_on_which_side_of_0_it_ends(ends, shown):
    assert from_to(*ends, decimals=3) == shown


def test_a_sweep_of_animals_gets_a_finding_and_names_its_populations_by_the_other_sex():
    scenarios = {"cull": {"R": 9, "females": [7, 12], "sweep": {"males": [9, 6, 3]}}}
    scenarios["dense"] = {"R": 9, "sweep": {"populations": [[4, 8], [8, 16]]}}
    page, _ = page_of(study_of(scenarios), lambda runs: runs["males"] / 20)
    cull, dense = findings_of(page)
    assert says(cull, "number of males from 9 to 3 … lowers … 2 populations … numbers of females")
    assert says(dense, "from 4 males and 8 females to 8 males and 16 females … raises")
    assert "| With 7 females | With 12 females |" in page and "nan" not in page.split()
    assert says(page, "males (3, 6 and 9) and of females (7 and 12)")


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
