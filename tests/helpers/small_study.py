"""The tables of an invented study, small enough to work out the report's numbers by hand.

It bears out all of the report's findings. Numbers that could be mistaken for each other differ.
"""

from functools import cache

import numpy as np
import pandas as pd
import pytest
import yaml

from harems.analysis.claims.results import Results
from harems.analysis.judging import all_claims
from harems.report import replication
from harems.study import experiments
from harems.study.catalog import NULL_SCENARIO, OURS, POOR, POOR_MIXED, RICH, RICH_MIXED, TABLE1
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.helpers.invented import LARGE_SD, SMALL_SD, cells, rho_map

CLAIMS = all_claims()
RIVALS = ("random", "printed", "sequential")


def _table(columns, *rows, **constants):
    return pd.DataFrame(rows, columns=columns.split()).assign(**constants)


def _map(scenario, experiment="main", **columns):
    usual = {
        "males": [10, 20, 30],
        "females": 60,
        "eta": 0,
        "H": 5,
        "beta": 2,
        "c": 1,
        "R": "500",
        "sigma": "0.5",
        "harem_fraction": [0.9, 0.7, 0.5],
        "global_gini": [0.3, 0.4, 0.6],
        "harem_fraction_sd": SMALL_SD,
        "rho_size_payoff": [-0.9, 0.5, 0.6],
        "harem_fraction_fluctuation": [0, 0.1, 0.1],
        "harem_fraction_drift": [0.004, -0.013, 0.007],
        "harem_fraction_drift_sd": 0.1,
        "group_gini_drift": 0.0,
        "group_gini_drift_sd": 0.1,
        "base": POOR,
        "threshold_fraction": [0, 0.6, 0.4],
        "mean_payoff": [10, 20, 40],
        "mean_payoff_sd": SMALL_SD,
        "group_gini_sd": SMALL_SD,
    }
    return cells(scenario, experiment, **usual | columns)


def _cells():
    animals = np.array([10, 100, 1000])
    sizes = np.array([1.5, 1.7, 2.1])
    at_random_when_rich = {
        "group_gini": [0.322, 0.3, 0.21],
        "mean_payoff": [12.5, 20, 42],
        "mean_payoff_sd": LARGE_SD,
    }
    calm = {"rho_size_payoff": -1.0, "harem_fraction": [0.9, 0.7, 0.54]}
    # Only the first population clearly drifts.
    of_fig7 = {"males": [50, 100, 90], "females": [50, 100, 10], "harem_fraction_drift_sd": 1e-4}
    of_fig7["harem_fraction_drift"] = [0.02, 0.009, 0]
    maps = [
        _map("moving", "switch_penalty", eta=8, **of_fig7),
        _map("stuck", "switch_penalty", eta=10, **of_fig7),
        *(
            _map(f"at {eta}", "collapse", eta=eta, harem_fraction=[0.99, fraction, 0.1])
            for eta, fraction in [(0, 0.63), (9, 0.6), (10, 0.57), (20, 0.16)]
        ),
        _map(POOR, group_gini=[0.2, 0.291, 0.25], R="50"),
        _map(RICH, group_gini=[0.322, 0.3, 0.21], harem_fraction=[0.9, 0.6, 0.5], H=6),
        _map(POOR_MIXED, group_gini=[0.22, 0.31, 0.334], global_gini=[0.3, 0.48, 0.6]),
        _map(RICH_MIXED, group_gini=[0.389, 0.35, 0.411], harem_fraction=[0.9, 0.47, 0.5]),
        _map(NULL_SCENARIO, "null_model", group_gini=[0.253, 0.284, 0.262]),
        # This rival lacks the population in which the Gini is highest.
        _map(f"{RICH_MIXED}+sequential", "rival", group_gini=[0.312, 0.33, 0]).head(2),
        # Random picking clearly differs in five of the twelve Ginis, and in two of the payoffs.
        _map(f"{POOR}+random", "rival", group_gini=[0.3, 0.2, 0.25]),
        _map(f"{RICH}+random", "rival", **at_random_when_rich),
        _map(f"{POOR_MIXED}+random", "rival", group_gini=[0.22, 0.31, 0.33]),
        _map(f"{RICH_MIXED}+random", "rival", group_gini=[0.25, 0.28, 0.26]),
        _map(f"{RICH}+sequential", "rival", group_gini=0.2, mean_payoff=[13, 20, 41]),
        _map("harassed", "vary_beta", beta=5, group_gini=0.2, global_gini=[0.3, 0.4, 0.67]),
        _map("mild", "penalty", eta=4, harem_fraction=[0.86, 0.7, 0.5]),
        _map("harsh", "penalty", eta=8, global_gini=[0.3, 0.54, 0.6]),
        _map("collapsed", "penalty", eta=10, global_gini=[0.9, 0.9, 0.9]),
        _map("calm", "constant_pressure", group_gini=[0.1, 0.296, 0.2], **calm),
        _map("dense", "density", males=animals, females=2 * animals, harem_fraction=2 / sizes),
    ]
    return pd.concat(maps, ignore_index=True)


def _correlations():
    population = {"males": [10, 20, 30], "females": 60}
    maps = [
        rho_map(POOR, [-0.9, 0.5, 0.6], **population),
        rho_map(RICH, [-0.9, -0.5, -0.01, 0]),
        rho_map(POOR_MIXED, [-0.1, 0.2, -0.3], **population),
        rho_map(RICH_MIXED, [0.02, -0.06, 0.04], significant=[False, True, False], **population),
        rho_map(RICH_MIXED, [0.95, -0.79], "quality_payoff"),
    ]
    return pd.concat(maps, ignore_index=True)


def _riggi():
    points = _table(
        "base panel males females eta riggi",
        (POOR, "sex_ratios", 10, 90, 8, 0.74),
        (POOR, "sex_ratios", 20, 80, 6, 1.33),
        (POOR, "sex_ratios", 50, 50, 8, 1.01),
        (POOR, "sex_ratios", 60, 40, 8, 1.08),
        (POOR, "sex_ratios", 90, 10, 8, 1.59),
        (POOR, "sex_ratios", 80, 20, 8, 1.66),
        (POOR, "sex_ratios", 95, 5, 4, 0.5),
        (POOR, "sex_ratios", 90, 10, 10, 0.3),
        (POOR, "sizes", 100, 100, 8, 1.11),
        (POOR, "sizes", 50, 50, 8, 1.15),
        (POOR, "sizes", 80, 80, 8, 1.05),
        (POOR, "sizes", 200, 200, 4, 1.02),
        (RICH, "sizes", 50, 50, 8, 1.04),
        (RICH, "sizes", 50, 50, 4, 1.22),
        (RICH_MIXED, "sizes", 50, 50, 8, 1.09),
        riggi_se=0.125,
        group_gini=0.159,
    )
    males, females = points["males"], points["females"]
    return points.assign(sex_ratio=males / females, size=males + females)


def _table1(**constants):
    published = {"paper_g_max": 0.25, "paper_g_max_sd": 0.125, "paper_g_min_sd": 0.01}
    return pd.DataFrame({"scenario": TABLE1, "g_max": [0.291, 0.322, 0.334, 0.411]}).assign(
        g_max_sd=0.003,
        g_min=0.014,
        g_min_sd=0.005,
        g_max_males=20,
        g_max_females=60,
        paper_g_min=0.016,
        R="20",
        sigma="1",
        **published | constants,
    )


def _readings():
    """The printed rule is right on the line in one value, and misses three."""
    printed = _table1(choice="printed").assign(g_max=[0.375, 0.376, 0.6, 0.1])
    return pd.concat([_table1(choice="solitary"), printed], ignore_index=True)


def _appendix_a():
    return _table(
        "year mean sd gini paper_gini whole_gini",
        ("1978", 6.5, 2.7, 0.24, 0.23, 0.235),
        ("2011", 8.2, 5.3, 0.38, 0.37, 0.363),
        ("2020", 3.0, 2.0, 0.55, np.nan, 0.5),
        species="Guanaco",
        source="A survey",
        method="normal draws",
        groups=np.nan,
        ci_low=0.2,
        ci_high=0.6,
        closed_form=0.3,
    )


def _interactions():
    return _table(
        "model factor output interaction interaction_low",
        (OURS, "animals", "group_gini", 0.04, 0.01),
        (OURS, "male_share", "group_gini", 0.3, 0.02),
        (OURS, "male_share", "rho_size_payoff", 0.15, 0.11),
        (OURS, "spread", "rho_size_payoff", 0.1, 0.05),
    )


def _long_runs():
    return _table(
        "choice steps first_harems last_harems mean_harems",
        ("solitary", 10_000, 60.0, 68.0, 64.0),
        ("printed", 10_000, 61.8, 8.2, 12.0),
        ("worst_male", 20_000, 50.0, 1.0, 3.0),
        males=100,
    )


def _field_matches():
    return _table(
        "counting gini chance_high model_matches random_matches matching_scenarios bachelor_share",
        ("females", 0.24, 0.24, True, True, f"{POOR} {RICH}", 0.01),
        ("females", 0.35, 0.23, True, False, RICH, 0.03),
        ("females", 0.22, 0.25, True, False, POOR_MIXED, 0.02),
        ("females and male", 0.29, 0.26, True, False, POOR, 0.06),
        ("females and male", 0.41, 0.24, False, False, np.nan, 0.37),
        ("females and male", 0.3, 0.27, True, False, np.nan, 0.08),
        mean=[6.5, 8.2, 7, 5.4, 7.2, 6],
        model_low=0.18,
        model_high=[0.38, 0.4, 0.39, 0.39, 0.37, 0.41],
        random_low=0.17,
        random_high=0.23,
    )


def _schedules():
    return _table(
        "model base group_gini lowest_autocorrelation",
        ("simultaneous", POOR, 0.291, -0.37),
        ("simultaneous", RICH, 0.322, -0.78),
        ("sequential", POOR, 0.274, -0.15),
        ("sequential", RICH, 0.256, -0.27),
        ("sequential", POOR_MIXED, 0.308, -0.05),
        ("sequential", RICH_MIXED, 0.33, -0.24),
    )


def _convergence():
    return _table(
        "scenario eta settled_at bias",
        (f"{POOR}_long", 0, 11, 0.002),
        (f"{POOR}_long", 0, 3, -0.01),
        (f"{POOR}_long_eta8", 8, 12, 0.011),
        males=10,
        females=60,
        measure="group_gini",
        bias_se=0.001,
        burn_in=10,
    )


def _sensitivity():
    return _table(
        "model output factor first_order total",
        (OURS, "group_gini", "R", 0.2, 0.03),
        (OURS, "group_gini", "females", 0.62, 0.79),
        (OURS, "group_gini", "H", 0.0, 0.01),
        (OURS, "group_gini", "males", 0.16, 0.36),
        (OURS, "rho_size_payoff", "c", 0.9, 0.9),
        ("random", "group_gini", "beta", 0.9, 0.9),
    )


def _other_readings():
    return _table(
        "reading model id verdict evidence",
        ("eta_on: males", OURS, "riggi_size", "partly", "With the collapse."),
        ("eta_on: all", OURS, "riggi_size", "not reproduced", "On all."),
        ("eta_on: all", OURS, "riggi_sex_ratio", "reproduced", "Linear."),
        ("eta_on: males", OURS, "riggi_sex_ratio", "partly", "Curved."),
        ("bounds: captions", "random", "quality_payoff_rich", "not reproduced", "At random."),
        ("bounds: captions", OURS, "quality_payoff_rich", "partly", "By the captions."),
    )


def claims_table(verdicts=(), otherwise="reproduced"):
    """Every claim is reproduced, but for those in `verdicts`."""
    rows = [
        (x.id, x.statement, x.criterion, f"Of {x.id}.", dict(verdicts).get(x.id, otherwise), x.kind)
        for x in CLAIMS
    ]
    known = [x.outcome_known for x in CLAIMS]
    return _table("id claim criterion evidence verdict kind", *rows, miss="", outcome_known=known)


def rivals_table(otherwise="not reproduced", **verdicts):
    """Every rival fails every simulated claim, but for the verdicts given under its name."""
    rows = [
        (rival, x.id, verdicts.get(rival, {}).get(x.id, otherwise))
        for rival in RIVALS
        for x in CLAIMS
        if x.needed_runs
    ]
    return _table("rival id verdict", *rows).assign(control=otherwise)


@cache
def _tables():
    return {
        "cells": _cells(),
        "correlations": _correlations(),
        "riggi": _riggi(),
        "riggi_all": pd.DataFrame(),
        "mean_field": pd.DataFrame(),
        "table1": _table1(),
        "readings": _readings(),
        "appendix_a": _appendix_a(),
        "interactions": _interactions(),
        "long_runs": _long_runs(),
        "field_matches": _field_matches(),
        "schedules": _schedules(),
        "convergence": _convergence(),
        "sensitivity": _sensitivity(),
        "other_readings": _other_readings(),
        "claims": claims_table(),
        "rivals": rivals_table(),
        "field_and_chance": _table(
            "mean in_paper chance_gini chance_gini_with_young gini excess",
            (6.5, True, 0.22, 0.25, 0.21, -0.01),
            (8.2, True, 0.2, 0.23, 0.35, 0.15),
            (3.0, False, 0.3, 0.3, 0.5, 0.2),
        ),
        "single_choices": _table(
            "choice size probability",
            ("solitary", 10, 0.12),
            ("solitary", 5000, 0.004),
            ("printed", 9000, 0.0),
        ),
        "chance_curve": _table("females_per_male group_gini", (1.0, 0.2), (2.4, 0.29), (5.0, 0.24)),
        "moves": _table("changing_male", (0.95,), (0.91,), (0.99,)),
        "predictions": _table(
            "group_gini predicted_group_gini large",
            (0.2, 0.209, True),
            (0.3, 0.296, True),
            (0.1, 0.2, False),
        ),
        "monte_carlo": _table(
            "scenario median_se largest_se g_max g_max_se held_out_g_max",
            (POOR, 0.00074, 0.00217, 0.2911, 0.0008, 0.2882),
        ),
        "null_summary": _table(
            "scenario map_correlation peak_gini null_at_peak peak_excess peak_excess_se "
            "mean_excess share_above share_below",
            (POOR, 0.998, 0.291, 0.284, 0.007, 0.001, 0.004, 0.59, 0.02),
        ),
    }


def tables(**replaced):
    return _tables() | replaced


def edited(table, where, **values):
    """One table, with new values in the rows that meet the query `where`."""
    frame = _tables()[table].copy()
    rows = frame.query(where).index
    assert len(rows), f"no row of {table} has {where}"
    for column, value in values.items():
        frame.loc[rows, column] = value
    return frame


def without(table, where):
    return _tables()[table].query(f"not ({where})")


def as_printed(last=0.7):
    """Under Eq. 3 as printed, the start matters, and the cost of moving lowers the Gini."""
    starts = [
        _map(start, "initial_states", initial=start, harem_fraction=[0.9, 0.7, fraction])
        for start, fraction in [("single", 0.95), ("even", 0.9), ("one_harem", 0.03)]
    ]
    riggi = edited("riggi", "males > females and eta == 8", riggi=[1.0, last, 0.9])
    return results(cells=pd.concat(starts, ignore_index=True), riggi=riggi)


def results(**replaced):
    """As the report gets them, without the penalties at which harems collapse."""
    found = tables(**replaced)
    below = {name: found[name].query("eta < 10") for name in ("cells", "riggi")}
    return Results.from_tables(found | below)


@cache
def study_of(config):
    return design_study(load_settings(yaml.safe_load(config)))


def _results_of_rival(_, study, rival):
    assert rival == "printed" and experiments.rivals in study.experiments, "no such runs"
    return as_printed()


def write_documents(config="{}", documents=replication.DOCUMENTS, **replaced):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(replication, "DOCUMENTS", documents)
        patch.setattr(replication, "results_of_rival", _results_of_rival)
        return replication.write(study_of(config), "../my figures", tables(**replaced))
