"""The statistics in the tables, against scipy, simulation or a closed form."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harems import gini
from harems.analysis import (
    chance,
    contrasts,
    extremes,
    precision,
    schedules,
    sensitivity,
    significance,
    summary,
    theory,
    time_series,
)
from harems.analysis.common import standard_error
from harems.model.batches import saltelli_points
from harems.pipeline.stages.collect import summarize_cells
from harems.pipeline.stages.measure import _sobol_table
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.helpers.ideal_world import ideal_results


def study(**settings):
    return design_study(load_settings(settings))


def cells_of(measure, values, **columns):
    rows = {
        "scenario": "s",
        "males": 50,
        "females": 50,
        "seed": range(len(values)),
        "base": "s",
        "experiment": "main",
    }
    rows |= {"R": "20", "sigma": "1", "eta": 0.0} | columns | {"steps": 9}
    return summarize_cells(
        pd.DataFrame(
            rows | {"rho_size_payoff": np.nan, "rho_quality_payoff": np.nan, measure: values}
        )
    )


def test_significance_is_a_t_test_over_the_runs_where_rho_is_defined():
    values = [0.2, -0.1, 0.3, np.nan, 0.25]
    size, quality = significance.correlations(cells_of("rho_size_payoff", values)).to_dict(
        "records"
    )
    assert size["p_value"] == pytest.approx(stats.ttest_1samp(values, 0, nan_policy="omit").pvalue)
    assert (size["runs"], size["significant"]) == (4, False)
    assert np.isnan(quality["rho"]) and not quality["significant"]


@pytest.mark.parametrize("measure", ["size_autocorrelation", "a_users_measure"])
def test_a_standard_error_counts_only_the_runs_that_gave_a_value(measure):
    values = [1, 2, 3, 4, 5, *[np.nan] * 15]
    runs = pd.DataFrame({measure: values, "seed": range(20), "scenario": "s", "H": 5})
    cell = summarize_cells(runs.assign(males=5, females=9), ["a_users_measure"])
    assert standard_error(cell, measure).item() == pytest.approx(stats.sem(values[:5]))
    assert cell[["H", "realizations", measure]].iloc[0].tolist() == [5, 20, 3]


def test_the_excess_over_the_null_has_welchs_error():
    ours, null = [0.30, 0.34, 0.33], [0.25, 0.26, 0.29, 0.24]
    cells = pd.concat(
        [cells_of("group_gini", ours), cells_of("group_gini", null, experiment="null_model")]
    )
    row = contrasts.null_excess(cells).iloc[0]
    assert row["excess"] == pytest.approx(np.mean(ours) - np.mean(null))
    assert row["excess"] / row["excess_se"] == pytest.approx(
        stats.ttest_ind(ours, null, equal_var=False).statistic
    )


def test_riggi_and_its_error_match_a_simulated_ratio():
    generator = np.random.default_rng(0)
    samples = {eta: generator.normal(mean, 0.01, 20) for eta, mean in ((0.0, 0.2), (4.0, 0.3))}
    cells = pd.concat(
        [
            cells_of("group_gini", x, experiment="switch_penalty", eta=eta)
            for eta, x in samples.items()
        ]
    )
    row = contrasts.riggi(cells, study()).query("eta == 4").iloc[0]
    baseline, penalized = (
        generator.normal(x.mean(), stats.sem(x), 100_000) for x in samples.values()
    )
    assert row["riggi"] == pytest.approx(samples[4].mean() / samples[0].mean())
    assert row["riggi_se"] == pytest.approx((penalized / baseline).std(), rel=0.02)


def test_convergence_finds_a_slow_start():
    slow = study(steps=20, burn_in=5, checks=["convergence"])
    step = np.arange(1, 206)
    value = np.where(step <= 15, 0.1, 0.3)
    runs = {"scenario": "poor_homogeneous_long", "males": 9, "females": 9, "step": step}
    series = pd.concat(
        pd.DataFrame(runs | {"seed": seed, "harem_fraction": 0.5, "group_gini": value})
        for seed in (0, 1)
    )
    table = precision.convergence(series, slow).set_index("measure")
    assert table.loc["group_gini", ["settled_at", "bias"]].tolist() == pytest.approx([16, -0.1])
    assert table.loc["harem_fraction", ["settled_at", "bias"]].tolist() == [1, 0]


def test_the_held_out_maximum_is_not_fooled_by_noise():
    runs = pd.MultiIndex.from_product([range(400), range(20)], names=["males", "seed"]).to_frame(
        index=False
    )
    runs = runs.assign(
        scenario="s",
        experiment="main",
        females=1,
        group_gini=np.random.default_rng(0).normal(size=8000),
    )
    row = precision.monte_carlo(runs).iloc[0]
    assert row["median_se"] == pytest.approx(20**-0.5, rel=0.05)
    assert row["g_max"] > 2 * row["median_se"] > abs(row["held_out_g_max"])


def test_the_choice_network_by_hand():
    moves = theory.choice_network(study())
    lone_female = moves[moves["origin"] == 2]
    assert lone_female["bachelor_change"].tolist() == [1, 1, 0, 0]
    assert lone_female["payoff"].tolist() == pytest.approx([11 / 9, 11 / 6, 6, 6])
    totals = (moves["probability"] * moves["target_males"]).groupby(moves["origin"]).sum()
    assert totals.tolist() == pytest.approx([1, 1, 1])


@pytest.mark.parametrize(("t", "distinct"), [(1.9, False), (-2.1, True)])
def test_a_cell_differs_from_chance_past_two_standard_errors(t, distinct):
    values = np.array([0.2, 0.4])  # Their difference from as many others has this SE.
    shift = t * np.sqrt(0.02)
    cells = pd.concat(
        [
            cells_of("group_gini", values + shift),
            cells_of("group_gini", values, experiment="null_model"),
        ]
    )
    excess = contrasts.null_excess(cells)
    assert excess["distinct"].item() == distinct
    row = contrasts.null_summary(excess).iloc[0]
    assert row[["share_above", "share_below"]].tolist() == [0, distinct]
    assert row[["mean_excess", "mean_excess_se"]].tolist() == pytest.approx([shift, np.sqrt(0.02)])


@pytest.mark.parametrize(("p_value", "significant"), [(0.045, True), (0.055, False)])
def test_a_correlation_is_significant_at_five_percent(p_value, significant):
    values = np.array([-0.01, 0.01]) + 0.01 * stats.t.isf(p_value / 2, 1)
    assert (
        significance.correlations(cells_of("rho_size_payoff", values))["significant"][0]
        == significant
    )


def test_riggi_is_laid_out_by_males_per_female_and_by_all_animals():
    cells = cells_of("group_gini", [0.2, 0.3], experiment="switch_penalty", males=80, females=20)
    (row,) = contrasts.riggi(cells, study()).to_dict("records")
    assert [row[key] for key in ("sex_ratio", "size", "riggi", "riggi_se")] == [4, 100, 1, 0]


def test_table1_takes_its_cells_by_the_group_gini():
    cells = pd.DataFrame(
        {
            "males": [5, 10, 15, 20],
            "females": [6, 7, 8, 9],
            "group_gini": [0.2, 0.4, 0.1, 0.3],
            "group_gini_sd": [0.01, 0.02, 0.03, 0.04],
            "global_gini": [0.9, 0.5, 0.6, 0.1],
        }
    ).assign(scenario="poor_homogeneous", experiment="main", R="20", sigma="1")
    row = extremes.table1(cells).iloc[0]
    assert row["g_max":"g_min_females"].tolist() == [0.4, 0.02, 0.1, 0.03, 10, 7, 15, 8]
    assert row["paper_g_max"] == 0.289


def test_the_arrows_of_fig12_point_the_way_that_the_results_do():
    world = ideal_results()
    found = summary.relations(world.cells, world.table1, world.riggi, world.mean_field)
    assert {(row.cause, row.effect): row.sign for row in found.itertuples()} == {
        ("sex_ratio", "harem_fraction"): -1,
        ("sex_ratio", "group_gini"): -1,
        ("harem_fraction", "global_gini"): -1,
        ("harem_fraction", "pressure"): -1,
        ("pressure", "pressure_cv"): -1,
        ("pressure", "payoff"): -1,
        ("pressure", "threshold_fraction"): 1,
        ("threshold_fraction", "rho_size_payoff"): 1,
        ("resources", "group_gini"): 1,
        ("heterogeneity", "group_gini"): 1,
        ("switch_penalty", "group_gini"): 1,
        ("resources", "threshold"): 1,
        ("harassment", "threshold"): -1,
        ("threshold", "threshold_fraction"): -1,
    }


def test_the_mean_series_has_standard_errors():
    values = [0.1, 0.2, 0.6]
    keys = {"scenario": "s", "males": 50, "females": 50}
    series = pd.DataFrame(
        keys | {"step": 1, "harems": 3, "harem_fraction": 1, "group_gini": values}
    )
    cells = cells_of("group_gini", values, choice="solitary", initial="single", burn_in=0)
    row = time_series.mean_series(series, cells).iloc[0]
    assert (row["group_gini"], row["group_gini_se"]) == pytest.approx((0.3, stats.sem(values)))


def test_a_sweep_is_averaged_over_its_populations():
    measures = {"harem_fraction": 0.5, "global_gini": 0.5, "mean_payoff": 2}
    cells = pd.concat(
        cells_of("group_gini", values, scenario="s_H7", males=males, H=7.0).assign(
            **measures, **{f"{key}_sd": 0 for key in measures}
        )
        for males, values in ((5, [0.1, 0.3]), (9, [0.5, 0.7]))
    )
    row = contrasts.sweeps(cells, study(scenarios={"s": {"R": 1, "sweep": {"H": [7]}}})).iloc[0]
    assert row[["parameter", "level", "populations"]].tolist() == ["H", "7", 2]
    assert (row["group_gini"], row["group_gini_se"]) == pytest.approx((0.4, 0.1 / np.sqrt(2)))


@pytest.mark.parametrize("rate", [0.3, 2.21, 8, 20_000])
def test_the_gini_of_chance_is_that_of_poisson_sizes_without_zeros(rate):
    sizes = np.random.default_rng(0).poisson(rate, 500_000)
    sizes = sizes[sizes > 0]
    assert chance.chance_gini(sizes.mean()) == pytest.approx(gini(sizes), rel=0.01)


@pytest.mark.parametrize("rate", [0.8, 3, 80])
def test_the_gini_of_chance_with_a_male_and_young_is_that_of_a_large_sample(rate):
    generator = np.random.default_rng(0)
    females = generator.poisson(rate, 500_000)
    females = females[females > 0]
    counts = 1 + females + generator.binomial(females, 0.5)
    assert chance.chance_gini_with_young(counts.mean()) == pytest.approx(gini(counts), rel=0.01)


def test_under_random_choice_a_female_stays_one_time_in_m():
    at_random = study(parameters={"choice": "random"}, examples={"time_series": [[4, 6]]})
    states = pd.DataFrame({"males": 4, "females": 6, "size": [6, 0, 0, 0, 3, 2, 1, 0]})
    found = time_series.moves(states.assign(quality=20.0), at_random)
    assert found["changing_male"].tolist() == pytest.approx([3 / 4])


def test_chance_peaks_at_2_21_females_per_male():
    curve = chance.chance_curve()
    peak = curve.loc[curve["group_gini"].idxmax()]
    assert peak["females_per_male"] == 2.21
    assert peak["mean_size"] == pytest.approx(2.21 / stats.poisson.sf(0, 2.21))


def test_a_field_record_is_set_against_chance_at_its_own_mean():
    records = pd.DataFrame(
        {"mean": 8, "gini": 0.4, "whole_gini": 0.3, "method": ["normal draws", "census"]}
    ).assign(species="", year="", source="", paper_gini=[0.4, np.nan])
    found = chance.field_and_chance(records)
    assert found["excess"].tolist() == pytest.approx([0.1, 0.2], abs=0.003)
    assert found["in_paper"].tolist() == [True, False]


def test_the_schedules_table_reads_each_models_own_peak():
    paper = study()
    cells = pd.DataFrame(
        (s.name, males, 9, males / 10 + s.recipe.parameters.schedule.count("q"), -males)
        for s in paper.scenarios
        for males in (1, 2)
    ).set_axis(["scenario", "males", "females", "group_gini", "size_autocorrelation"], axis=1)
    found = schedules.schedules(cells.assign(mean_payoff=0, group_gini_sd=2, realizations=4), paper)
    assert len(found) == 12
    assert dict(zip(found["model"], found["group_gini"], strict=True)) == {
        "simultaneous": 0.2,
        "sequential": 1.2,
        "random": 0.2,
    }
    assert {*zip(found["group_gini_se"], found["lowest_autocorrelation"], strict=True)} == {(1, -2)}


def test_sobol_indices_match_the_ishigami_function_with_noise():
    generator = np.random.default_rng(0)
    x, y, z, noise = np.moveaxis(np.pi * (2 * saltelli_points(4, 13, generator) - 1), 2, 0)
    values = np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x) + np.sin(noise)
    first, both = (1 + np.pi**4 / 50) ** 2 / 2, 8 * np.pi**8 / 22_500
    variance = first + 49 / 8 + both + 1 / 2
    alone, joint = np.array([[first, 49 / 8, 0, 1 / 2], [both, 0, both, 0]]) / variance
    found = pd.DataFrame(sensitivity.indices(values, generator), columns=sensitivity.INDICES)
    expected = {"first_order": alone, "total": alone + joint, "interaction": joint - alone[-1]}
    for index, exact in expected.items():
        assert found[index].tolist() == pytest.approx(exact, abs=0.01)
        assert ((found[f"{index}_low"] < exact) & (exact < found[f"{index}_high"])).all()


def test_under_random_choice_only_the_numbers_of_animals_move_the_gini():
    settings = {"parameters": {"choice": "random"}, "explanations": {"sobol_doublings": 6}}
    at_random = study(seed=0, burn_in=0, steps=5, checks=["sensitivity"], **settings)
    runs = pd.concat(_sobol_table(design, design.runs()) for design in at_random.sobol)
    found = sensitivity.sensitivity(runs, at_random)
    gini, rho = (rows.set_index("factor")["total"] for _, rows in found.groupby("output"))
    assert gini[["R", "spread", "H", "beta", "c"]].tolist() == [0] * 5
    assert gini["females"] > gini["males"] > gini["noise"] > 0
    assert (rho > 0).all()
    found = sensitivity.interactions(runs, at_random).query("output == 'group_gini'")
    gini = found.set_index("factor")["total"]
    assert gini["male_share"] > gini["animals"] > gini["spread"] == 0


def test_the_excess_over_a_map_pools_its_cells_errors():
    cells = pd.DataFrame({"excess": [0.3, -0.1, 0.1], "excess_se": [0.01, 0.02, 0.02]}).assign(
        scenario="s", group_gini=[0.5, 0.1, 0.4], null_gini=[0.2, 0.2, 0.3], distinct=True
    )
    row = contrasts.null_summary(cells).iloc[0]
    expected = [1 / 3, 0.1, 0.01, 2 / 3, 1 / 3, 0.5, 0.2, 0.3, 0.01, 0.3]
    assert row["mean_gini":].tolist() == pytest.approx(expected)


def test_the_mean_field_curves_by_hand():
    curves = theory.mean_field(study())
    usual = curves.query("varied == 'none'").set_index("females")
    # At c = 1, ∂Q/∂F = (H + βB - σR)/(1 + F)² and ∂Q/∂B = -β/(1 + F).
    slopes = ["female_slope_without_bachelors", "numerical_bachelor_slope", "numerical_threshold"]
    assert usual.loc[[1, 20], slopes].to_numpy() == pytest.approx(
        np.array([[-15 / 4, -1 / 2, 15], [-15 / 441, -1 / 21, 15]])
    )
    world = ideal_results()
    arrows = summary.relations(world.cells, world.table1, world.riggi, curves)
    assert arrows.query("effect == 'threshold'")["strength"].tolist() == pytest.approx([20, -7.5])


def test_readings_are_empty_without_their_runs():
    assert extremes.readings(ideal_results().cells.query("experiment == 'main'")).empty


def test_sobol_indices_are_found_for_the_models_that_the_study_runs():
    studies = study(checks=[]), study(checks=["sensitivity"]), study()
    assert [len(each.sobol) for each in studies] == [0, 2, 8]
