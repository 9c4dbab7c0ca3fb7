"""Each criterion passes where its claim is true, and fails where it is false."""

import ast
from contextlib import suppress
from dataclasses import replace
from itertools import product
from unittest import mock

import numpy as np
import pandas as pd
import pytest
import yaml

from harems.analysis import judging
from harems.analysis.claims import base
from harems.analysis.claims.base import claim, share
from harems.analysis.claims.readings import readings_of
from harems.analysis.judging import claims
from harems.resources import PACKAGE
from harems.study.catalog import OURS, POOR, POOR_MIXED, RICH, RICH_MIXED
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.ideal_world import ideal_results

IDEAL, CLAIMS = ideal_results(), judging.all_claims()
PAPER = design_study(load_settings())
WITHOUT_RIVALS = replace(
    PAPER, experiments=tuple(run for run in PAPER.experiments if run.__name__ != "rivals")
)
BY_ID = {claim.id: claim for claim in CLAIMS}


def changed(table, scenarios=None, **formulas):
    """The ideal world, with columns of one table recomputed for some scenarios or all."""
    frame = getattr(IDEAL, table).copy()
    rows = frame.index if scenarios is None else frame["scenario"].isin(scenarios)
    for column, formula in formulas.items():
        frame.loc[rows, column] = (
            frame.loc[rows].eval(formula) if isinstance(formula, str) else formula
        )
    return replace(IDEAL, **{table: frame})


FLIPPED = {
    "harem_fraction": "1 - harem_fraction",
    "global_gini": "1 - global_gini",
    "group_gini": "1 - group_gini",
}
FALSE_WORLDS = {
    "steady_state": changed("cells", harem_fraction_drift=-0.05),
    "fluctuations": changed("cells", harem_fraction_fluctuation=0.03),
    "initial_state": changed("cells", ["from_even"], **FLIPPED),
    "ks_stability": changed("cells", [RICH], ks_exceeded=0.5),
    "ks_stability_with_penalty": changed("cells", ["penalized"], ks_exceeded=0.1),
    "harem_fraction_map": changed("cells", **FLIPPED),
    "global_gini_map": changed("cells", global_gini="0.9 - global_gini - 0.08"),
    "group_gini_peak": changed("cells", group_gini="males / females / 10"),
    "richness_keeps_pattern": changed("cells", [RICH], **FLIPPED),
    "table1_values": changed("table1", g_max="g_max + 0.02", g_min="g_min + 0.01"),
    "richness_raises_maximum": changed("cells", [RICH, RICH_MIXED], group_gini="group_gini / 2"),
    "heterogeneity_raises_maximum": changed(
        "cells", [POOR_MIXED, RICH_MIXED], group_gini="group_gini / 3"
    ),
    "pressure_low_at_peak": changed("cells", pressure="group_gini"),
    "pressure_varies_at_peak": changed("cells", pressure_cv="1 - group_gini"),
    "bachelors_at_peak": changed("cells", harem_fraction=0.3, positive_bachelor_fraction=0.2),
    "rich_pressure_minimum": changed("cells", [RICH], pressure="pressure / 2"),
    "heterogeneous_maps": changed("cells", [RICH_MIXED], **FLIPPED),
    "heterogeneous_group_gini": changed("cells", [POOR_MIXED, RICH_MIXED], **FLIPPED),
    "stress": changed("cells", ["stressed"], group_gini="1 - group_gini"),
    "beta_and_c": changed("cells", ["hungry"], harem_fraction="1 - harem_fraction"),
    "penalty_keeps_maps": changed("cells", ["penalized"], **FLIPPED),
    "riggi_sex_ratio": changed("riggi", riggi="1 / riggi"),
    "riggi_size": changed("riggi", riggi="1 / riggi"),
    "riggi_needs_large_penalty": changed("riggi", riggi="sex_ratio + size / 50"),
    "riggi_size_curved": changed("riggi", riggi="size / 50"),
    "size_payoff_follows_harems": changed("cells", **FLIPPED),
    "border_steepens": changed("cells", [POOR], rho_size_payoff="males - 30.5"),
    "quality_replaces_size": changed("correlations", rho="rho_size_payoff"),
    "riggi_poor_homogeneous": changed("riggi", riggi=1.5),
    "size_payoff_poor": changed("correlations", rho="-rho"),
    "size_payoff_rich": changed("correlations", rho="-rho"),
    "size_payoff_poor_heterogeneous": changed("correlations", rho="-rho"),
    "size_payoff_rich_heterogeneous": changed(
        "correlations", [RICH_MIXED], rho=0.9, significant=True
    ),
    "correlations_significant": changed("correlations", significant=False),
    "threshold_border": changed("cells", [POOR], threshold_fraction="1 - threshold_fraction"),
    "border_vanishes": changed("cells", ["stressed"], rho_size_payoff=-0.5),
    "threshold_rich": changed("cells", [RICH], threshold_fraction=0.2),
    "threshold_rich_heterogeneous": changed("cells", [RICH_MIXED], threshold_fraction=0.2),
    "threshold_heterogeneous": changed("cells", [POOR_MIXED, RICH_MIXED], threshold_fraction=1.0),
    "quality_opposes_size": changed("correlations", rho="rho_size_payoff"),
    "quality_payoff_rich": changed("correlations", rho=0.3),
    "bachelors_lower_payoff": changed("mean_field", numerical_bachelor_slope="females"),
    "threshold_formula": changed("mean_field", numerical_threshold="threshold + females"),
    "threshold_formula_any_c": changed(
        "mean_field", numerical_threshold="threshold + (females > 19) / 1000"
    ),
    "threshold_shape": changed("mean_field", numerical_threshold="-threshold"),
    "threshold_shift": changed("mean_field", numerical_threshold="-threshold"),
    "appendix_values": changed("appendix_a", paper_gini="gini + 0.03"),
    "field_range": changed("appendix_a", gini="gini * 2", whole_gini="whole_gini / 2"),
    "model_matches_field": changed("cells", group_gini="group_gini / 2"),
    "harems_persist": changed("cells", [f"{POOR}_long_solitary"], harem_fraction=0.2),
    "eq3_as_printed": changed("cells", [f"{POOR}_printed"], **FLIPPED),
    "density_insensitive": changed("cells", ["dense"], harem_fraction="5 / males"),
    "pressure_mechanism": changed("cells", ["calm"], group_gini="pressure_cv"),
    "beta_and_c_correlation": changed("cells", rho_size_payoff=-0.5),
    "riggi_linear_in_sex_ratio": changed("riggi", riggi="1 + (sex_ratio - 3) ** 2"),
    "size_payoff_rich_heterogeneous_by_step": changed("correlations", steps_significant=0.6),
    "correlations_significant_by_step": changed("correlations", steps_significant=0.4),
    "eq3_zero_for_worst": changed("single_choices", worst_probability=0.1),
    "no_upper_limit": changed("single_choices", probability="probability * (size < 5000)"),
    # The model gives this Gini too, but only to groups of other sizes.
    "field_at_its_group_size": changed("field_and_chance", gini=0.2),
    "field_beyond_chance": changed("field_and_chance", excess=0.005),
    "choice_shapes_structure": changed("cells", harem_fraction=0.5, group_gini=0.3),
    "choice_shapes_fitness": changed("cells", mean_payoff_sd=99.0, payoff_spread_sd=99.0),
    "non_additive": changed("interactions", interaction_low=0.04),
}


@pytest.mark.parametrize("name", BY_ID)
def test_a_criterion_tells_true_from_false(name):
    assert BY_ID[name].judge(IDEAL)[0] == "reproduced"
    assert BY_ID[name].judge(FALSE_WORLDS[name])[0] == "not reproduced"


@pytest.mark.parametrize(
    ("name", "world"),
    [
        (
            "heterogeneous_maps",
            changed("cells", [RICH_MIXED], harem_fraction="harem_fraction * 0.84"),
        ),
        ("table1_values", changed("table1", [POOR], g_max="g_max + 0.004")),
        ("riggi_size", changed("riggi", riggi="1 + size / 50")),
        *(
            ("non_additive", changed("interactions", interaction_low=f"0.1 * (factor != '{x}')"))
            for x in ("animals", "male_share", "spread")
        ),
        ("field_at_its_group_size", changed("field_and_chance", gini=[0.3, 0.3, 0.45])),
        ("appendix_values", changed("appendix_a", paper_gini="gini - 0.014 - (gini > 0.35) / 500")),
        ("appendix_values", changed("appendix_a", paper_gini="gini + 0.014 + (gini > 0.35) / 500")),
        (
            "threshold_shape",
            changed("mean_field", numerical_threshold="threshold - (females > 9) * (value > 1)"),
        ),
        ("initial_state", changed("cells", ["from_even"], group_gini="group_gini + 0.03")),
    ],
)
def test_a_claim_can_hold_in_part(name, world):
    assert BY_ID[name].judge(world)[0] == "partly"


def test_the_evidence_names_the_worst_cell():
    world = changed("cells", [RICH], ks_exceeded="(males == 30) * (females == 70) * 0.5")
    assert "50% in the worst cell (M = 30, F = 70)" in BY_ID["ks_stability"].judge(world)[1]


def columns_read(judged):
    """By each claim, found by noting every column that pandas is asked for."""
    read, get = set(), pd.DataFrame.__getitem__

    def noting(frame, key):
        read.update(key if isinstance(key, list) else [key] if isinstance(key, str) else [])
        return get(frame, key)

    with mock.patch.object(pd.DataFrame, "__getitem__", noting):
        judged.judge(IDEAL)
    return read


@pytest.mark.parametrize("name", BY_ID)
def test_no_claim_passes_on_missing_values(name):
    found = BY_ID[name].judge(IDEAL)
    for table, frame in IDEAL.tables().items():
        for column in columns_read(BY_ID[name]) & set(frame.select_dtypes(float)):
            again = BY_ID[name].judge(changed(table, **{column: np.nan}))
            # Another table may have a column of that name, so see that its values do not count.
            if again[0] != "not assessed":
                assert again == found == BY_ID[name].judge(changed(table, **{column: -7.0}))


def test_one_missing_cell_is_enough_to_withhold_a_verdict():
    world = changed("cells", [POOR_MIXED], threshold_fraction="males / males.where(males > 10)")
    assert BY_ID["threshold_heterogeneous"].judge(world)[0] == "not assessed"
    assert BY_ID["threshold_border"].judge(world)[0] == "reproduced"


def test_a_claim_in_any_other_file_is_judged_too(monkeypatch):
    monkeypatch.setattr(base, "CLAIMS", more := CLAIMS[-1:])
    monkeypatch.setattr(judging, "CLAIMS", more)

    @claim("Mine.", "Always.", [])
    def mine(results):
        return "partly", "Some."

    assert claims(PAPER, **IDEAL.tables())[["id", "verdict"]].iloc[-1].tolist() == [
        "mine",
        "partly",
    ]


def unassessed(config):
    table = claims(design_study(load_settings(yaml.safe_load(config))), **IDEAL.tables())
    return table[table["verdict"] == "not assessed"].set_index("id")["evidence"]


@pytest.mark.parametrize("config", ["{}", "seed: 5", "realizations: 40", "batch: cell"])
def test_the_papers_settings_give_every_verdict(config):
    assert unassessed(config).empty


@pytest.mark.parametrize(
    ("config", "reason"),
    [
        ("realizations: 19", "realizations"),
        ("steps: 50", "steps"),
        ("males: [5]", "populations"),
        ("parameters: {c: 2}", "in c."),
    ],
)
def test_a_changed_study_gives_no_verdict_on_its_simulations(config, reason):
    withheld = unassessed(config)
    assert set(withheld.index) >= {"table1_values", "steady_state", "stress"}
    assert reason in withheld["table1_values"]
    assert "threshold_formula" not in withheld


def test_only_the_claims_that_need_a_change_lose_their_verdict():
    assert list(unassessed("robustness: {c: [2]}").index) == [
        "beta_and_c",
        "beta_and_c_correlation",
    ]
    assert "non_additive" in unassessed("explanations: {sobol_doublings: 4}")
    assert "Fig. 7" in unassessed("switch_penalty: {eta_all: [0, 3]}")["riggi_size"]
    assert "realizations" in unassessed("switch_penalty: {realizations_all: 20}")["riggi_size"]
    assert "leaves out runs" in unassessed("checks: []")["initial_state"]


@pytest.mark.parametrize("name", [name for name in BY_ID if BY_ID[name].limits])
def test_each_number_that_a_criterion_prints_is_applied(name):
    for key in BY_ID[name].limits:
        for world, value in product((IDEAL, FALSE_WORLDS[name]), (1e9, -1e9, 0, 0.5, 1)):
            with suppress(ValueError, RuntimeWarning):  # No quantile or root has this value.
                if BY_ID[name].judge(world, **{key: value}) != BY_ID[name].judge(world):
                    break
        else:
            pytest.fail(f"{key} changes nothing")


def test_no_claim_compares_with_a_number_that_its_criterion_does_not_print():
    hidden = [
        ast.unparse(comparison)
        for path in (PACKAGE / "analysis/claims").glob("*.py")
        for comparison in ast.walk(ast.parse(path.read_text()))
        if isinstance(comparison, ast.Compare) and path.name != "base.py"
        for node in ast.walk(comparison)
        if isinstance(node, ast.Constant)
        and isinstance(node.value, int | float)
        and node.value not in (0, 1)
    ]
    assert hidden == []
    with pytest.raises(ValueError, match="does not print"):
        claim("A statement.", "Within 0.02.", [], gap=0.04)


@pytest.mark.parametrize(("drift", "miss"), [(0.0203, "narrow"), (0.0205, "wide")])
def test_a_narrow_miss_is_told_from_a_wide_one(drift, miss):
    assert judging.miss(BY_ID["steady_state"], changed("cells", harem_fraction_drift=drift)) == miss


def test_a_share_is_never_rounded_to_none_or_all():
    assert list(map(share, (0, 0.004, 0.5, 0.9996, 1))) == ["0%", "0.4%", "50%", "99.96%", "100%"]


@pytest.mark.parametrize(
    ("control", "theirs", "verdict"),
    [
        (0, 0, "reproduced"),
        (0, 0.05, "not reproduced"),
        (0, 0.0201, "not assessed"),
        (0.05, 0, "reproduced"),
        (0.05, 0.05, "not assessed"),
    ],
)
def test_a_rival_cannot_fail_for_having_fewer_runs(monkeypatch, control, theirs, verdict):
    def world(_, __, rival):
        return changed("cells", harem_fraction_drift=control if rival == OURS else theirs)

    monkeypatch.setattr(judging, "as_rival", world)
    monkeypatch.setattr(judging, "CLAIMS", [BY_ID["steady_state"], BY_ID["threshold_shape"]])
    ours = pd.DataFrame({"id": ["steady_state", "threshold_shape"], "verdict": "reproduced"})
    found = judging.rivals(PAPER, ours, **IDEAL.tables())
    assert found[["rival", "id", "verdict"]].to_numpy().tolist() == [
        [rival, "steady_state", verdict] for rival in ("random", "printed", "sequential")
    ]


@pytest.mark.parametrize(
    ("rival", "model"),
    [
        (OURS, ("solitary", "simultaneous")),
        ("random", ("random", "simultaneous")),
        ("printed", ("printed", "simultaneous")),
        ("sequential", ("solitary", "sequential")),
    ],
)
def test_a_rival_is_judged_on_its_own_runs_alone(rival, model):
    rows = [
        {"scenario": s.name, "base": s.base, "experiment": s.experiment, "males": m, "females": f}
        | s.recipe.parameters.in_use()
        for s in PAPER.scenarios
        for m, f in s.populations
    ]
    constants = IDEAL.cells.iloc[0].to_dict() | {
        f"rho_{pair}_payoff_{part}": 9 for pair in ("size", "quality") for part in ("sd", "n")
    }
    cells = pd.DataFrame([constants | row for row in rows])
    cells["group_gini"] = ((cells["choice"] == model[0]) & (cells["schedule"] == model[1])) + 1.0
    indices = pd.DataFrame({"model": ["ours", "random", "printed", "sequential"]})
    found = judging.as_rival(replace(IDEAL, cells=cells, interactions=indices), PAPER, rival)
    needs = {need for each in CLAIMS for need in each.needs if isinstance(need, tuple)}
    used = {name for name, _ in needs} - {"readings", "choice_rules", "rival_random"}
    judged = found.cells[found.cells["experiment"].isin(used)]
    assert set(judged["experiment"]) == used - {"sensitivity"}
    ginis = [judged, found.map(f"{POOR}_long_solitary"), found.riggi]
    assert {*pd.concat(ginis)["group_gini"], *found.table1["g_min"]} == {2}
    assert found.interactions["model"].tolist() == [rival]


def both_verdicts(world):
    """Ours, and those of the reading that we did not adopt."""
    other = judging.other_readings(WITHOUT_RIVALS, **world.tables())
    return (x.set_index("id")["verdict"] for x in (claims(WITHOUT_RIVALS, **world.tables()), other))


def test_one_reading_of_the_penalty_gives_every_verdict_even_where_it_fits_worse():
    world = replace(
        changed("cells", ["penalized"], **FLIPPED), riggi_all=FALSE_WORLDS["riggi_size"].riggi
    )
    ours, other = both_verdicts(world)
    asked = ["penalty_keeps_maps", "riggi_size"]
    assert ours[asked].tolist() == ["reproduced", "not reproduced"]
    assert other[asked].tolist() == ["not reproduced", "reproduced"]


def test_the_texts_bounds_give_the_verdict_and_the_captions_are_judged_too():
    ours, other = both_verdicts(IDEAL)
    assert ours["threshold_heterogeneous"] == "reproduced"
    assert other["threshold_heterogeneous"] == "not reproduced"
    assert "table1_values" not in other


def test_the_claims_that_guided_the_reading_of_the_penalty_are_calibration():
    on_penalty = [each for each in CLAIMS if readings_of(each)[0].name == "eta_on: all"]
    assert len(on_penalty) == 8
    assert [x.id for x in on_penalty if x.kind != "calibrated"] == ["ks_stability_with_penalty"]
