"""Each criterion passes where its claim is true, and fails where it is false."""

from dataclasses import replace

import numpy as np
import pytest
import yaml

from harems.analysis.claims import CLAIMS, claims
from harems.study.catalog import POOR, POOR_MIXED, POOR_MIXED_20, RICH, RICH_MIXED, RICH_MIXED_500
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.ideal_world import ideal_results

IDEAL = ideal_results()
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
    "beta_and_c": changed("cells", ["hungry"], harem_fraction=0.5),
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
        "correlations", [RICH_MIXED_500], rho=0.9, significant=True
    ),
    "correlations_significant": changed("correlations", significant=False),
    "threshold_border": changed("cells", [POOR], threshold_fraction="1 - threshold_fraction"),
    "border_vanishes": changed("cells", ["stressed"], rho_size_payoff=-0.5),
    "threshold_rich": changed("cells", [RICH], threshold_fraction=0.2),
    "threshold_rich_heterogeneous": changed("cells", [RICH_MIXED_500], threshold_fraction=0.2),
    "threshold_heterogeneous": changed(
        "cells", [POOR_MIXED_20, RICH_MIXED_500], threshold_fraction=1.0
    ),
    "quality_opposes_size": changed("correlations", rho="rho_size_payoff"),
    "quality_payoff_rich": changed("correlations", rho=0.3),
    "bachelors_lower_payoff": changed("mean_field", numerical_bachelor_slope="females"),
    "threshold_formula": changed("mean_field", numerical_threshold="threshold + females"),
    "threshold_formula_any_c": changed("mean_field", numerical_threshold="threshold + 0.001"),
    "threshold_shape": changed("mean_field", numerical_threshold="-threshold"),
    "threshold_shift": changed("mean_field", numerical_threshold="-threshold"),
    "appendix_values": changed("appendix_a", paper_gini="gini + 0.03"),
    "field_range": changed("appendix_a", gini="gini * 2", whole_gini="whole_gini / 2"),
    "model_matches_field": changed("cells", group_gini="group_gini / 2"),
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
        ("initial_state", changed("cells", ["from_even"], group_gini="group_gini + 0.03")),
    ],
)
def test_a_claim_can_hold_in_part(name, world):
    assert BY_ID[name].judge(world)[0] == "partly"


def test_undefined_evidence_is_no_success():
    assert (
        BY_ID["quality_payoff_rich"].judge(changed("correlations", rho=np.nan))[0]
        == "not reproduced"
    )


def unassessed(config):
    table = claims(design_study(load_settings(yaml.safe_load(config))), **vars(IDEAL))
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
    assert list(unassessed("robustness: {c: [2]}").index) == ["beta_and_c"]
    assert "leaves out runs" in unassessed("checks: []")["initial_state"]
