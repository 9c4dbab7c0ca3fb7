"""The report and the supplement of an invented study: what they say, and when they say it."""

import re

import pandas as pd
import pytest

from harems import declared
from harems.report.conclusions import CONCLUSIONS
from harems.report.verdicts import Verdicts
from harems.study.catalog import NULL_SCENARIO, OURS, POOR, RICH
from tests.helpers.small_study import (
    CLAIMS,
    claims_table,
    edited,
    rivals_table,
    study_of,
    tables,
    without,
    write_documents,
)
from tests.helpers.wording import paragraph_with, rows_of, says

YES, PARTLY, NO, UNKNOWN = "reproduced", "partly", "not reproduced", "not assessed"

# The key words of each comment on a verdict, and the verdicts that make it true.
COMMENTS = {
    "they dwindle": {"eq3_as_printed": NO},
    "a fit and not a test": {"eq3_as_printed": NO, "table1_values": YES},
    "correlate closely": {"heterogeneous_maps": PARTLY},
    "model to this table": {"table1_values": YES},
    "such a peak too": {"group_gini_peak": YES},
    "the peak remains": {"pressure_mechanism": NO},
    "linear in the sex ratio": {"riggi_linear_in_sex_ratio": YES, "riggi_sex_ratio": PARTLY},
    "not steady enough": {"riggi_size": NO},
    "shift by up to": {"penalty_keeps_maps": PARTLY},
    "the sign changes": {"size_payoff_poor": PARTLY, "threshold_border": YES},
    "has a slip": {"threshold_formula": YES, "threshold_formula_any_c": NO},
    "clear opposites": {
        "quality_opposes_size": YES,
        "quality_outweighs_size": YES,
        "quality_replaces_size": PARTLY,
    },
    "weak evidence": {"model_matches_field": YES},
    "weak, not absent": {
        "size_payoff_rich_heterogeneous": YES,
        "size_payoff_rich_heterogeneous_by_step": YES,
    },
    "linear in the cost as well": {"riggi_linear_in_sex_ratio": YES, "riggi_sex_ratio": PARTLY},
}
VERDICTS = {name: verdict for needs in COMMENTS.values() for name, verdict in needs.items()}
AT_RANDOM = dict.fromkeys(
    ["group_gini_peak", "quality_outweighs_size", "size_payoff_rich", "model_matches_field"], YES
)

# The key words of the comments that rest on the tables and on no verdict.
IN_THE_REPORT = [
    "change male at",
    "What we found",
    "nearly the same inequality",
    "rests on moving at once",
    "still raises",
    "A second test takes",
    "Stressful scenarios",
]
IN_THE_SUPPLEMENT = [
    "the cost lowers",
    "a step before is",
    "overshoot",
    "without simulating",
    "Under chance alone",
    "records' groups have",
    "By itself",
    "hardly ever leaves",
    "depends on the population",
]


def write(config="{}", **replaced):
    usual = {"claims": claims_table(VERDICTS), "rivals": rivals_table(random=AT_RANDOM)}
    return write_documents(config, **usual | replaced)


def report_with(**replaced):
    return write(documents=["replication"], **replaced)["replication"]


@pytest.fixture(scope="module")
def documents():
    return write()


def absent_from(text, phrases):
    return [phrase for phrase in phrases if phrase not in text]


def test_every_comment_appears_where_all_are_true(documents):
    assert absent_from(documents["replication"], [*COMMENTS, *IN_THE_REPORT]) == []
    assert absent_from(documents["supplement"], IN_THE_SUPPLEMENT) == []
    assert "not the paper's study" not in documents["replication"] + documents["supplement"]


@pytest.mark.parametrize("name", VERDICTS)
def test_a_comment_goes_when_a_verdict_that_it_rests_on_changes(name):
    opposite = PARTLY if VERDICTS[name] == YES else YES
    report = report_with(claims=claims_table(VERDICTS | {name: opposite}))
    assert absent_from(report, COMMENTS) == [x for x, needs in COMMENTS.items() if name in needs]


def test_a_claim_that_is_not_assessed_brings_no_comment_and_no_verdict():
    report = report_with(claims=claims_table(otherwise=UNKNOWN))
    phrases = [*COMMENTS, "We also fitted", "In all", "If every detail had", "eproduced.**"]
    assert absent_from(report, phrases) == phrases


def test_a_comment_on_a_miss_needs_that_miss_to_be_assessed():
    misses = {name: UNKNOWN for name, verdict in VERDICTS.items() if verdict != YES}
    report = report_with(claims=claims_table(misses))
    assert [x for x in COMMENTS if x in report] == [
        "model to this table",
        "such a peak too",
        "weak evidence",
        "weak, not absent",
    ]
    assert "We also fitted" not in report  # One of the misses decides a conclusion.


def test_random_picking_is_mentioned_only_where_it_passes():
    others = {"printed": AT_RANDOM, "sequential": AT_RANDOM}
    report = report_with(rivals=rivals_table(**others))
    assert absent_from(report, COMMENTS) == ["such a peak too", "weak evidence"]


@pytest.mark.parametrize(
    ("table", "gone"),
    [
        (
            {"long_runs": edited("long_runs", "choice == 'printed'", last_harems=60)},
            ["they dwindle", "a fit and not a test"],
        ),
        (
            {"cells": edited("cells", f"scenario == '{NULL_SCENARIO}'", group_gini=0.1)},
            ["nearly the same inequality"],
        ),
        (
            {"schedules": edited("schedules", "model == 'sequential'", group_gini=0.3)},
            ["rests on moving at once", "still raises"],
        ),
        (
            {"schedules": edited("schedules", "group_gini == 0.33", group_gini=0.308)},
            ["still raises"],
        ),
        ({"field_matches": tables()["field_matches"].head(0)}, ["A second test takes"]),
        ({"moves": tables()["moves"].head(0)}, ["change male at"]),
    ],
)
def test_a_finding_goes_when_the_tables_do_not_bear_it_out(table, gone):
    assert absent_from(report_with(**table), [*COMMENTS, *IN_THE_REPORT]) == gone


def test_another_config_gets_a_warning_and_no_comments():
    no_verdicts = claims_table(otherwise=UNKNOWN)
    report, supplement = write("{steps: 50, parameters: {H: 7}}", claims=no_verdicts).values()
    for text in (report, supplement):
        assert says(paragraph_with(text, "not the paper's study"), "steps, parameters")
    assert [x for x in [*COMMENTS, *IN_THE_REPORT] if x in report] == []
    assert [x for x in IN_THE_SUPPLEMENT if x in supplement] == []
    assert "H = 7, β = 1, c = 1" in report


def test_the_costs_of_the_papers_figures_leave_out_her_own_scenarios():
    config = f"{{scenarios: {{{POOR}: {{}}, mine: {{R: 9, H: 50}}}}, figures: [fig04]}}"
    report = report_with(config=config, claims=claims_table(otherwise=UNKNOWN))
    assert "otherwise, H = 5, β = 1, c = 1." in report


def test_the_papers_figures_of_a_changed_study_are_said_to_show_its_own_runs(documents):
    config = f"{{scenarios: {{{POOR}: {{c: 2}}}}, figures: [fig04]}}"
    report = report_with(config=config, claims=claims_table(otherwise=UNKNOWN))
    assert says(report, "show this study's runs … Eq. 2 … ![Fig. 4]")
    assert "this study's runs" not in documents["replication"]


def test_a_changed_config_gets_no_findings_even_if_the_verdicts_stand():
    report = report_with(config="appendix: {draws: 500}")
    assert [x for x in ["they dwindle", *IN_THE_REPORT] if x in report] == []


@pytest.mark.parametrize(
    ("words", "outline"),
    [
        ("that we can judge", "of the 13 … | 12 | 1 | … in part | 1 | 1 | … not hold | 0 | 11 |"),
        ("that we can judge", "of 8 | 7 | 5 |"),
        ("had not settled", "One point … 50 males, 50 females … cost of 8 … 1.01"),
        ("range of Ginis is", "0.21 wide … random picking 0.06"),
        ("In all", "In all … 12 hold and 1 holds in part … 1 holds in part and 11 do not"),
        ("If every detail had", "9 of the conclusions"),
        ("the largest rise at", "33% at a cost of 6."),
        ("weak, not absent", "33%"),
        ("change male at", "91% to 99%"),
        ("times each", "20 times"),
        ("they dwindle", "100 … 62 … 8 … 10,000 … 5 of the 8 … 2.8"),
        ("a fit and not a test", "64"),
        ("ignore the offers", "0.284 … 0.291 … 0.411"),
        ("crowd into", "0.291 … 0.322 … 0.274 … 0.256 … 0.022 … 0.077"),
        ("correlate closely", "0.13"),
        ("shift by up to", "cost of 8 … 0.14"),
        ("has a slip", "Of threshold_formula_any_c."),
        ("A second test takes", "25% … 0.5 young"),
        ("| Counted", "Females | 3 of 3 | 1 | 1 … Females and male | 2 of 3 | 0 | 3"),
        ("were not observed", "count of 100 … more than 2 records … 1% to 8%"),
        ("Unless a figure says", "H = 5, β = 1, c = 1"),
        ("Paper's G max", "Rich heterogeneous … 0.411 (0.003)"),
        ("| Closed form", "2011 … 8.20 … 5.30"),
    ],
)
def test_the_report_gives_each_number_in_its_place(documents, words, outline):
    assert says(paragraph_with(documents["replication"], words), outline)


@pytest.mark.parametrize(
    ("words", "outline"),
    [
        ("master seed", "260222139"),
        ("the cost lowers", "26% … 10 males … 8 … 33% … 20 males … 6"),
        ("*narrow*", "2%"),
        ("times the length", "10 times … 0.01"),
        ("With no cost", "step 11 … 10 … are enough … 0.010 … is within 0.01"),
        ("With no cost", "moving of 8 … step 12 … 10 … too few … 0.011 … not within 0.01"),
        ("a step before is", "-0.78 … at once … -0.27"),
        ("without simulating", "20 … 0.009"),
        ("Under chance alone", "2.40 … 25 males … 60 females … 20 males … 0.291 … 0.296"),
        ("records' groups have", "5 to 8 females"),
        ("records' groups have", "0.20 to 0.22 … 0.5 … 0.23 to 0.25"),
        ("By itself", "of females … 62% … 79% … of males … 16% … 36% … 3%"),
        ("hardly ever leaves", "10 for poor"),
        ("depends on the population", "from 10 to 20"),
        ("With 20 males and", "20 males and 60 females, 16% to 57% … a cost it is 63%"),
        ("finds a drift", "in 1 of those 15 sets"),
        ("Values within 1 SD", "7 of 8 … as printed … 5 of 8"),
        ("Chance there", "0.998 … 0.291 … 0.284 … +0.007 (0.001) … +0.004 … 59%, 2%"),
        ("Settled by step", "11 … -0.010 (0.001) … η = 8 … 12 … +0.011"),
        ("Held-out G max", "0.0007 … 0.0022 … 0.291 (0.001) … 0.288"),
        ("(eta_on: all)", "eta_on: males … eta_on: all … collapse"),
        ("(eta_on: all)", "Of riggi_size. … not reproduced. On all. … partly. With the collapse."),
        ("The captions' ranges", "text's … captions' … Of quality_payoff_rich. … By the captions."),
    ],
)
def test_the_supplement_gives_each_number_in_its_place(documents, words, outline):
    assert says(paragraph_with(documents["supplement"], words), outline)


def test_the_supplement_counts_every_run():
    config = f"{{scenarios: {{{POOR}: {{}}}}, males: [5, 9], females: [5], checks: [sensitivity]}}"
    supplement = write(config, claims=claims_table(otherwise=UNKNOWN))["supplement"]
    sobol_runs = sum(len(batch) for batch in study_of(config).sobol)
    assert says(supplement, f"has {2 * 20 + sobol_runs:,} runs")


@pytest.mark.parametrize(
    ("at_once", "in_turn", "overshoots"),
    [(-0.51, -0.25, True), (-0.5, -0.25, False), (-0.5, 0, False)],
)
def test_females_overshoot_if_the_swing_is_over_twice_that_in_turn(at_once, in_turn, overshoots):
    lags = edited("schedules", f"base == '{RICH}'", lowest_autocorrelation=[at_once, in_turn])
    assert ("overshoot" in write(schedules=lags)["supplement"]) == overshoots


def test_the_supplement_leaves_out_what_a_study_has_no_runs_for():
    names = ["rivals", "readings", "null_summary", "convergence", "schedules", "predictions"]
    empty = {name: tables()[name].head(0) for name in [*names, "sensitivity", "field_matches"]}
    empty["cells"] = without("cells", "experiment in ['constant_pressure', 'null_model']")
    empty["other_readings"] = edited("other_readings", "model == 'ours'", verdict=UNKNOWN)
    empty["riggi"] = without("riggi", "riggi < 1")
    empty["claims"] = claims_table(otherwise=UNKNOWN)
    report, supplement = write("checks: []", **empty).values()
    phrases = [*IN_THE_SUPPLEMENT, "three *rivals*", "two ways", "follow the text", "![Fig. S"]
    assert [x for x in phrases if x in supplement] == []
    headings = re.findall(r"^## (.*)", supplement, re.MULTILINE)
    assert [x for x in headings if re.search("Eq. 3|chance|collapse|factors", x)] == []
    assert "What we found" not in report


def test_each_figure_has_the_verdict_of_its_own_claims(monkeypatch):
    monkeypatch.setattr(Verdicts, "sentence", lambda _, *names: f"<{' '.join(names)}>")
    report = report_with()
    before_each_figure = re.findall(
        r"^(.*(?:\n\n.*had not settled.*\n\n.*largest rise at.*)?)\n\n!\[Fig\. (\d+)\]",
        report,
        re.MULTILINE,
    )
    found = {int(number): re.findall("<(.*?)>", text) for text, number in before_each_figure}
    assert found == {
        1: [],
        2: ["steady_state harems_persist fluctuations initial_state"],
        3: ["ks_stability"],
        4: ["harem_fraction_map global_gini_map", "heterogeneous_maps"],
        5: ["group_gini_peak richness_keeps_pattern"],
        6: ["pressure_low_at_peak pressure_varies_at_peak bachelors_at_peak", "pressure_mechanism"],
        7: [
            "penalty_keeps_maps riggi_needs_large_penalty riggi_sex_ratio "
            "riggi_linear_in_sex_ratio riggi_size riggi_size_curved riggi_poor_homogeneous"
        ],
        8: [
            "size_payoff_poor size_payoff_follows_harems",
            "size_payoff_rich size_payoff_poor_heterogeneous size_payoff_rich_heterogeneous "
            "size_payoff_rich_heterogeneous_by_step",
        ],
        9: ["threshold_formula threshold_formula_any_c threshold_shape threshold_shift"],
        10: [
            "threshold_border threshold_rich threshold_rich_heterogeneous threshold_heterogeneous"
        ],
        11: ["quality_opposes_size quality_replaces_size quality_payoff_rich"],
        12: [],
    }
    assert says(paragraph_with(report, "Stressful scenarios"), "<stress> … <beta_and_c> … 0.9")
    assert "<table1_values>" in paragraph_with(report, "**Table 1.**")
    assert "<appendix_values field_range model_matches_field>" in paragraph_with(
        report, "six field"
    )


def test_the_reports_table_has_our_answers_below_the_collapse(documents):
    *rows, _ = rows_of(paragraph_with(documents["replication"], "| The paper concludes"))
    assert [row[1] for row in rows] == [each.words for each in CONCLUSIONS]
    assert rows[4][2:] == ["partly", "no", "", "", "both", ""]
    below = documents["replication"].partition("**5. ")[2].partition("**6. ")[0]
    assert says(below, "in part with our rule … not hold with Eq. 3 … +59%")


def test_the_opening_states_each_conclusion_that_needs_our_change_or_holds_in_part():
    printed = {x.id: YES for x in CLAIMS} | {"steady_state": NO, "riggi_size": NO}
    report = report_with(rivals=rivals_table(printed=printed)).partition("## ")[0]
    assert says(report, "paper holds, if … 13 … | 12 | 11 | … only with our rule … harems settle")
    assert says(report, "This one misses our pass mark under either rule … cost of moving")


@pytest.mark.parametrize(
    ("ours", "printed"),
    [
        ({}, {}),  # It needs no change.
        ({"riggi_size": NO}, {"steady_state": NO}),  # Our change also costs a conclusion.
        ({"non_additive": NO}, {"steady_state": NO, "non_additive": NO}),
    ],
)
def test_the_paper_is_said_to_hold_with_our_change_only_if_it_does(ours, printed):
    rivals = rivals_table(printed={x.id: YES for x in CLAIMS} | printed)
    assert "The paper holds" not in report_with(claims=claims_table(ours), rivals=rivals)


@pytest.mark.parametrize(("lowest", "is_said"), [(0.01, True), (0, False)])
def test_the_opening_blames_our_mark_only_if_every_interaction_is_clear(lowest, is_said):
    indices = edited("interactions", "factor == 'animals'", interaction_low=lowest)
    report = report_with(claims=claims_table({"non_additive": PARTLY}), interactions=indices)
    assert ("That mark is ours" in report) == is_said


def test_no_point_is_called_unsettled_if_none_drifts():
    cells = edited("cells", "experiment == 'switch_penalty'", harem_fraction_drift=0.01)
    report, supplement = write(cells=cells).values()
    assert "not settled" not in report + supplement and "a drift in 0 of" in supplement


def test_a_changed_study_names_each_of_its_own_unsettled_points():
    cells = edited("cells", "scenario == 'moving' and males == 90", harem_fraction_drift=0.02)
    report = report_with(config="realizations: 40", cells=cells)
    assert says(report, "2 points had not settled … 50 males, 50 females … 90 males, 10 females")


def test_fig_7_is_not_said_to_be_tested_or_discussed_if_it_is_not_drawn(documents):
    of_fig7 = "point of Fig. 7|beside Fig. 7"
    assert re.search(of_fig7, documents["supplement"])
    assert not re.search(of_fig7, write("figures: []")["supplement"])


def test_a_blank_does_not_stand_for_random_picking_that_was_not_run(documents):
    report = report_with(rivals=rivals_table().head(0))
    marks = {row[0]: row[5] for row in rows_of(paragraph_with(report, "| The paper concludes"))}
    assert (marks["13"], marks["12"]) == ("–", "●")  # The formulas alone decide 12.
    assert "A dash means" in report and "A dash means" not in documents["replication"]


def test_the_wild_herds_are_said_to_be_beyond_chance_only_if_most_are(documents):
    beyond = edited("field_matches", "gini < 0.3", chance_high=0.2)
    assert "easy to hit" in report_with(field_matches=beyond)
    assert "easy to hit" not in documents["replication"]


def test_the_report_of_her_own_study_is_short_and_says_nothing_of_runs_that_it_lacks():
    only_algebra = claims_table({"no_upper_limit": YES}, otherwise=UNKNOWN)
    no_rivals = rivals_table().head(0)
    report = report_with(config="scenarios: {a: {R: 30}}", claims=only_algebra, rivals=no_rivals)
    assert says(report, "not the paper's study … (study.md) … other 13 conclusions were not")
    assert [row[0] for row in rows_of(paragraph_with(report, "| The paper concludes"))] == ["12"]
    assert not re.search(r"not assessed|Eq\. 2|5, 10|Table 1|Appendix|!\[", report)


def test_the_supplement_lists_each_claim_once_as_deciding_or_as_a_detail(documents):
    every_claim = documents["supplement"].partition("## Every claim")[2].partition("\n## ")[0]
    _, *sections, others = every_claim.split("\n### ")
    for conclusion, section in zip(CONCLUSIONS, sections, strict=True):
        assert section.partition(". ")[2].startswith(conclusion.words)
        deciding, _, details = section.partition("do not decide")
        assert tuple(re.findall(r"\| Of (\w+)\.", deciding)) == conclusion.deciding
        assert tuple(re.findall(r"\| Of (\w+)\.", details)) == conclusion.details
        assert ("that decide" in deciding) == bool(conclusion.deciding)
        assert bool(details) == bool(conclusion.details)
    assert "Of stress." in others
    assert sorted(re.findall(r"\| Of (\w+)\.", every_claim)) == sorted(x.id for x in CLAIMS)


def figures_in(text):
    return re.findall(r"^!\[Fig\. (S?\d+)\]\(\.\./my%20figures/\w+\.png\)$", text, re.MULTILINE)


def supplementary():
    names = (drawing.name for drawing in declared.drawings(study_of("{}")))
    return [f"S{int(name[4:6])}" for name in names if name.startswith("supp")]


def test_the_findings_figure_is_in_the_report_and_the_others_in_the_supplement(documents):
    assert figures_in(documents["replication"]) == [
        *map(str, range(1, 7)),
        "S1",
        "S2",
        *map(str, range(7, 13)),
    ]
    assert figures_in(documents["supplement"]) == supplementary()[:-1]
    assert ["![Our findings]" in text for text in documents.values()] == [True, False]
    assert "(../my%20figures/herd.gif)" in documents["replication"]


def test_the_figure_of_withheld_findings_moves_to_the_supplement():
    cells = edited("cells", f"scenario == '{NULL_SCENARIO}'", group_gini=0.1)
    long_runs = edited("long_runs", "choice == 'printed'", last_harems=60)
    schedules = edited("schedules", "model == 'sequential'", group_gini=0.3)
    report, supplement = write(cells=cells, long_runs=long_runs, schedules=schedules).values()
    assert ["![Our findings]" in text for text in (report, supplement)] == [False, True]


def test_nothing_is_said_of_the_printed_rule_unless_it_was_judged_on_all():
    report = report_with(rivals=rivals_table(printed={"steady_state": UNKNOWN}))
    assert "We also fitted" not in report and "The column for Eq. 3" not in report
    assert rows_of(paragraph_with(report, "| The paper concludes"))[-1][2] == "–"


@pytest.mark.parametrize(
    ("printed", "words"),
    [
        ({"ks_stability": YES}, "passes even while harems dwindle"),
        ({"riggi_poor_homogeneous": YES}, "only the third passes"),
        ({"harassment_notable": YES}, "what makes harems dwindle"),
    ],
)
def test_a_comment_on_the_printed_rule_needs_its_verdicts(documents, printed, words):
    assert words in write(rivals=rivals_table(printed=printed))["supplement"]
    assert words not in documents["supplement"]


def test_the_second_test_is_said_to_pass_on_the_thinned_maps_only_if_it_does(documents):
    words = "only those populations"
    assert words in write(rivals=rivals_table().assign(control=YES))["supplement"]
    assert words not in documents["supplement"]


@pytest.mark.parametrize(("verdict", "is_said"), [(PARTLY, True), (YES, False), (UNKNOWN, False)])
def test_moving_in_turn_is_said_to_weaken_the_match_with_the_wild_only_if_it_does(verdict, is_said):
    rivals = rivals_table(sequential={"model_matches_field": verdict})
    assert ("range and the wild one is" in write(rivals=rivals)["supplement"]) == is_said


@pytest.mark.parametrize(
    ("verdicts", "is_said"),
    [([NO, YES, PARTLY], True), ([YES, YES, YES], False), ([NO, YES, UNKNOWN], False)],
)
def test_the_other_reading_of_the_cost_is_said_to_weaken_it_only_if_it_does(verdicts, is_said):
    names = ["riggi_sex_ratio", "riggi_needs_large_penalty", "riggi_size", "riggi_poor_homogeneous"]
    rows = pd.DataFrame({"id": names, "verdict": [YES, *verdicts], "model": OURS, "evidence": ""})
    readings = pd.concat(rows.assign(reading=name) for name in ("eta_on: all", "eta_on: males"))
    for text in write(other_readings=readings).values():
        assert ("Under that reading" in text) == is_said


def test_a_study_without_figures_has_no_text_on_them():
    report = report_with(config="{figures: [], checks: []}")
    phrases = ["figure by figure", "![", "A steady state"]
    assert absent_from(report, phrases) == phrases


def test_the_bootstrap_is_explained_only_for_a_census(documents):
    with_census = edited("appendix_a", "year == '2020'", method="census", groups=30)
    assert "bootstrap" in report_with(appendix_a=with_census)
    assert "bootstrap" not in documents["replication"]
