"""Which runs a claim is judged on: the paper's settings, its readings, and each rival's own."""

from dataclasses import replace

import pandas as pd
import pytest
import yaml

from harems import declared
from harems.analysis import judging
from harems.analysis.claims import base, readings
from harems.analysis.claims.base import by_parts, claim
from harems.analysis.claims.missing import known
from harems.analysis.claims.results import some
from harems.analysis.claims.support import changed_keys
from harems.analysis.rival_results import results_of_rival
from harems.study.catalog import OURS, POOR, POOR_MIXED, POOR_MIXED_20, RICH
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.helpers.ideal_world import changed, ideal_results
from tests.helpers.invented import cells, results_of


def study_of(config):
    return design_study(load_settings(yaml.safe_load(config)))


IDEAL, PAPER = ideal_results(), study_of("{}")
WITHOUT_RIVALS = replace(
    PAPER, experiments=tuple(run for run in PAPER.experiments if run.__name__ != "rivals")
)
BY_ID = {
    each.id: each
    for each in judging.all_claims()
    if each.function.__module__.startswith("harems.analysis.claims.")
}
RIVALS = ["random", "printed", "sequential"]


@pytest.fixture
def judge_only(monkeypatch):
    """Leave only these claims, each given by itself or by its name."""

    def keep(*claims):
        monkeypatch.setattr(judging, "CLAIMS", [BY_ID.get(str(each), each) for each in claims])

    return keep


def answering(name, function):
    """The claim with its own needs, and another function."""
    return replace(BY_ID[name], function=function, limits={})


def test_every_claim_is_reproduced_in_a_world_where_the_paper_is_right(judge_only):
    judge_only(*BY_ID)
    table = judging.claims(PAPER, **IDEAL.tables())
    assert table["id"].tolist() == list(BY_ID)
    assert (table["id"].iloc[0], table["id"].iloc[-1]) == ("steady_state", "non_additive")
    assert set(zip(table["verdict"], table["miss"], strict=True)) == {("reproduced", "")}


def test_a_claim_in_any_other_file_is_judged_too_and_comes_last(monkeypatch, judge_only):
    monkeypatch.setattr(base, "CLAIMS", [])

    @claim("Mine.", "Always.", [])
    def mine(results):
        return "partly", "Some."

    judge_only(mine, "non_additive")
    assert judging.claims(PAPER, **IDEAL.tables()).iloc[-1].to_dict() == {
        "id": "mine",
        "claim": "Mine.",
        "criterion": "Always.",
        "evidence": "Some.",
        "verdict": "partly",
        "kind": "independent",
        "miss": "wide",
        "outcome_known": False,
    }


@pytest.mark.parametrize(
    ("name", "world", "miss"),
    [
        ("steady_state", {"harem_fraction_drift": 0.0203}, "narrow"),
        ("steady_state", {"harem_fraction_drift": 0.0205}, "wide"),
        ("global_gini_map", {"global_gini": "0.00981 + (males / females - 0.1) / 20"}, "narrow"),
        ("global_gini_map", {"global_gini": "0.00979 + (males / females - 0.1) / 20"}, "wide"),
    ],
)
def test_a_miss_is_narrow_if_it_is_within_two_percent(judge_only, name, world, miss):
    judge_only(name)
    assert judging.claims(PAPER, **changed("cells", **world).tables())["miss"].item() == miss


def test_our_claims_see_only_our_own_sobol_indices(judge_only):
    judge_only("non_additive")
    indices = [IDEAL.interactions.assign(interaction_low=0), IDEAL.interactions.assign(model="x")]
    world = replace(IDEAL, interactions=pd.concat(indices, ignore_index=True))
    assert judging.claims(PAPER, **world.tables())["verdict"].item() == "not reproduced"


def unassessed(config):
    """The reason for each claim that gets no verdict under this config."""
    judge = judging.Judge(study_of(config), IDEAL)
    always = [answering(name, lambda _: ("reproduced", "So it is.")) for name in BY_ID]
    findings = {each.id: judge.assess(each, readings.ADOPTED) for each in always}
    return {name: why for name, (verdict, why) in findings.items() if verdict == "not assessed"}


@pytest.mark.parametrize(
    "config", ["{seed: 5, realizations: 40, batch: cell}", "switch_penalty: {eta_all: [0, 3]}"]
)
def test_the_papers_settings_give_every_verdict(config):
    assert unassessed(config) == {}


@pytest.mark.parametrize(
    ("config", "reason"),
    [
        ("realizations: 19", "in realizations."),
        ("steps: 50", "in steps."),
        ("burn_in: 5", "in burn_in."),
        ("males: [5]", "in populations."),
        ("parameters: {c: 2}", "in c."),
    ],
)
def test_a_changed_study_gives_no_verdict_on_its_simulations(config, reason):
    withheld = unassessed(config)
    assert set(withheld) >= {"table1_values", "steady_state", "stress"}
    assert withheld["table1_values"].endswith(f"{reason} In it: So it is.")
    assert "threshold_formula" not in withheld


@pytest.mark.parametrize(
    ("config", "names"),
    [
        ("robustness: {c: [2]}", ["beta_and_c", "beta_and_c_correlation", "moves_lower_payoff"]),
        ("explanations: {sobol_doublings: 4}", ["density_insensitive", "non_additive"]),
    ],
)
def test_only_the_claims_that_need_a_change_lose_their_verdict(config, names):
    assert list(unassessed(config)) == names


@pytest.mark.parametrize(
    ("config", "name", "reason"),
    [
        ("switch_penalty: {eta: [0, 3]}", "riggi_size", "Fig. 7, the values tried"),
        ("switch_penalty: {sizes: [[10, 10]]}", "riggi_size", "Fig. 7"),
        ("switch_penalty: {realizations: 20}", "riggi_size", "in realizations."),
        ("mean_field: {R: 30}", "threshold_formula", "in mean_field."),
        ("checks: []", "initial_state", "leaves out runs"),
        ("checks: []", "non_additive", "leaves out runs"),
        (f"scenarios: {{{POOR}: {{sweep: {{H: [5]}}}}}}", "steady_state", "leaves out runs"),
    ],
)
def test_a_claim_without_a_verdict_says_why(config, name, reason):
    assert reason in unassessed(config)[name]


@pytest.mark.parametrize("config", ["{}", "steps: 50"])
@pytest.mark.parametrize(
    "function",
    [
        lambda _: (by_parts(known(pd.Series([0.5]).std()) < 1), "It is small."),
        lambda _: some([], "cells"),
    ],
)
def test_a_claim_that_lacks_its_cells_or_a_value_gets_no_verdict(config, function):
    judge = judging.Judge(study_of(config), IDEAL)
    assert judge.assess(answering("steady_state", function), readings.ADOPTED)[0] == "not assessed"


@pytest.mark.parametrize("config", ["{}", "steps: 50", "males: [5]"])
@pytest.mark.parametrize(
    ("function", "error"),
    [
        (lambda results: results.map(POOR)["group_jini"], "group_jini"),
        (lambda results: results.map(POOR).query("mails > 0"), "mails"),
        (lambda results: results.map("poor_homogenous"), "did you mean 'poor_homogeneous'"),
        (lambda results: results.variants("vary_bta"), "did you mean 'vary_beta'"),
        (lambda results: results.riggi.query("panel == 'size'").iloc[0], "out-of-bounds"),
        (lambda results: min(results.riggi.query("panel == 'size'")["riggi"]), "empty"),
    ],
)
def test_a_typo_in_one_of_our_claims_is_an_error_on_every_config(config, function, error):
    judge = judging.Judge(study_of(config), IDEAL)
    with pytest.raises(Exception, match=error):
        judge.assess(answering("steady_state", function), readings.ADOPTED)


def test_a_study_is_the_papers_whatever_its_seed_batches_or_checks():
    assert changed_keys(study_of("{seed: 5, batch: cell, checks: [], figures: []}")) == []
    assert sorted(changed_keys(study_of("{steps: 50, burn_in: 5}"))) == ["burn_in", "steps"]


def penalized_at(*etas):
    return pd.DataFrame({"eta": etas})


@pytest.mark.parametrize(
    ("reading", "maps", "points"),
    [
        (readings.ADOPTED, [9.99], [0, 9.99]),
        (readings.WITH_THE_COLLAPSE, [9.99, 10], [0, 9.99, 10]),
        (readings.ETA_ON_ALL, [300], [0, 300]),
    ],
)
def test_each_reading_has_its_own_penalties(reading, maps, points):
    """Poor, equal males have R / (1 + c) = 10."""
    world = results_of(
        cells=[
            cells("mine", eta=[50]),
            cells("males", "penalty", eta=[9.99, 10]),
            cells("all", "penalty_all", eta=[300]),
        ],
        riggi=penalized_at(0, 9.99, 10),
        riggi_all=penalized_at(0, 300),
    )
    view = reading.view_of(world, PAPER)
    assert view.cells.query("experiment == 'penalty'")["eta"].tolist() == maps
    assert view.riggi["eta"].tolist() == points
    assert view.map("mine")["eta"].tolist() == [50]


def test_the_captions_bounds_take_the_place_of_the_texts():
    table = [cells(POOR, rho=[0.1]), cells(POOR_MIXED, rho=[0.2]), cells(POOR_MIXED_20, rho=[0.3])]
    world = results_of(cells=table, correlations=table, riggi=penalized_at(0))
    view = readings.BOUNDS_OF_CAPTIONS.view_of(
        replace(world, cells=world.cells.assign(eta=0)), PAPER
    )
    for found in (view.cells, view.correlations):
        assert found[["scenario", "rho"]].to_numpy().tolist() == [[POOR, 0.1], [POOR_MIXED, 0.3]]


def test_one_reading_of_the_penalty_gives_the_verdict_even_where_it_fits_worse(judge_only):
    judge_only("riggi_size")
    world = replace(changed("riggi", riggi="1 / riggi"), riggi_all=IDEAL.riggi)
    assert judging.claims(PAPER, **world.tables())["verdict"].item() == "not reproduced"
    others = judging.other_readings(PAPER, **world.tables())
    assert others[["reading", "model", "id", "verdict"]].to_numpy().tolist() == [
        ["eta_on: all", OURS, "riggi_size", "reproduced"],
        ["eta_on: males", OURS, "riggi_size", "not reproduced"],
    ]


def test_a_change_to_another_readings_runs_withholds_only_its_verdict(judge_only):
    judge_only("riggi_size")
    study = study_of("switch_penalty: {realizations_all: 20}")
    verdicts = judging.other_readings(study, **IDEAL.tables()).set_index("reading")["verdict"]
    assert verdicts.to_dict() == {"eta_on: all": "not assessed", "eta_on: males": "reproduced"}


def test_the_captions_bounds_are_judged_for_figs_8_to_11_and_under_the_rivals(
    monkeypatch, judge_only
):
    judge_only("threshold_heterogeneous", "threshold_border", "table1_values")
    monkeypatch.setattr(judging, "results_of_rival", lambda *_: IDEAL)
    others = judging.other_readings(PAPER, **IDEAL.tables())
    assert others[["reading", "model", "id", "verdict"]].to_numpy().tolist() == [
        ["bounds: captions", model, "threshold_heterogeneous", "not reproduced"]
        for model in (OURS, *RIVALS)
    ]


def test_the_claims_that_guided_the_reading_of_the_penalty_are_calibration():
    on_penalty = [x for x in BY_ID.values() if readings.ETA_ON_ALL in readings.other_readings_of(x)]
    assert len(on_penalty) == 8
    assert [x.id for x in on_penalty if x.kind != "calibrated"] == ["ks_stability_with_penalty"]


def drifting(drift):
    steady = cells(POOR, eta=0, harem_fraction_drift=[drift])
    return results_of(cells=steady, riggi=penalized_at(0), interactions=IDEAL.interactions)


def under_rivals(study, names, our_verdict="reproduced"):
    ours = pd.DataFrame({"id": names, "verdict": our_verdict})
    return judging.rivals(study, ours, **drifting(0).tables())


@pytest.mark.parametrize(
    ("ours", "control", "theirs", "verdict"),
    [
        ("reproduced", 0, 0, "reproduced"),
        ("reproduced", 0, 0.05, "not reproduced"),
        ("reproduced", 0, 0.0201, "not assessed"),
        ("reproduced", 0.05, 0, "reproduced"),
        ("reproduced", 0.05, 0.05, "not assessed"),
        ("reproduced", float("nan"), 0.05, "not assessed"),
        ("partly", 0, 0.05, "not reproduced"),
        ("partly", 0.05, 0.05, "not assessed"),
        ("not reproduced", 0.05, 0.0201, "not reproduced"),
    ],
)
def test_a_rival_cannot_fail_for_having_fewer_runs(
    monkeypatch, judge_only, ours, control, theirs, verdict
):
    def world(_, __, rival):
        return drifting(control if rival == OURS else theirs)

    monkeypatch.setattr(judging, "results_of_rival", world)
    judge_only("steady_state", "threshold_shape")
    found = under_rivals(PAPER, ["steady_state", "threshold_shape"], ours)
    assert found[["rival", "id", "verdict"]].to_numpy().tolist() == [
        [rival, "steady_state", verdict] for rival in RIVALS
    ]
    assert ((found["control"] == "reproduced") == (control == 0)).all()


def test_a_rival_without_the_runs_of_a_claim_is_not_assessed(monkeypatch, judge_only):
    monkeypatch.setattr(judging, "results_of_rival", lambda *_: drifting(0))
    names = ["eq3_as_printed", "choice_shapes_fitness", "non_additive", "harems_persist"]
    judge_only(*(answering(name, lambda _: ("reproduced", "So it is.")) for name in names))
    found = under_rivals(PAPER, names)
    assert found["rival"].tolist() == [rival for rival in RIVALS for _ in names]
    assert found["verdict"].tolist() == ["not assessed", *["reproduced"] * 3] * 3


def test_a_study_without_rivals_judges_none(judge_only):
    judge_only("steady_state")
    assert under_rivals(WITHOUT_RIVALS, ["steady_state"]).empty


@pytest.fixture(scope="module")
def marked():
    """A study on a small grid, and its cells, each with the rule and schedule that made it."""
    study = study_of("{males: [5, 10], females: [5, 10]}")
    rows = [
        {"scenario": s.name, "base": s.base, "experiment": s.experiment, "males": m, "females": f}
        | s.recipe.parameters.in_use()
        for s in study.scenarios
        for m, f in s.populations
    ]
    constants = IDEAL.cells.iloc[0].to_dict() | {
        f"rho_{pair}_payoff_{part}": 9 for pair in ("size", "quality") for part in ("sd", "n")
    }
    return study, pd.DataFrame([constants | row for row in rows])


@pytest.mark.parametrize(
    ("rival", "choice", "schedule"),
    [
        (OURS, "solitary", "simultaneous"),
        ("random", "random", "simultaneous"),
        ("printed", "printed", "simultaneous"),
        ("sequential", "solitary", "sequential"),
    ],
)
def test_a_rival_is_judged_on_its_own_runs_alone(monkeypatch, marked, rival, choice, schedule):
    study, every_cell = marked
    is_its_own = (every_cell["choice"] == choice) & (every_cell["schedule"] == schedule)
    every_cell = every_cell.assign(group_gini=is_its_own + 1.0, rho_size_payoff=is_its_own + 1.0)

    monkeypatch.setattr(declared, "TABLES", dict(declared.all_tables()))

    @declared.table("A user's table of the cells.")
    def poorest(cells):
        return cells[cells["scenario"] == POOR]

    @declared.table("A user's table of the runs, which no rival has under our names.")
    def richest(runs):
        return runs[runs["scenario"] == RICH]

    world = replace(
        IDEAL,
        cells=every_cell,
        interactions=pd.DataFrame({"model": [OURS, *RIVALS]}),
        further={"poorest": IDEAL.cells, "richest": IDEAL.cells},
    )
    found = results_of_rival(world, study, rival)

    needed = {experiment for each in BY_ID.values() for experiment, _ in each.needed_runs}
    assert set(found.cells["experiment"]) == needed - {"readings", "sensitivity"}
    judged = found.cells[found.cells["experiment"] != "rival_random"]
    assert set(pd.concat([judged, found.riggi, found.further["poorest"]])["group_gini"]) == {2}
    assert set(found.table1["g_min"]) == set(found.rho(POOR)["rho"]) == {2}
    assert found.interactions["model"].tolist() == [rival]
    assert list(found.further) == ["poorest"]
    assert found.riggi_all.empty
    assert found.mean_field is IDEAL.mean_field
