import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harems.analysis import appendix, contrasts, precision, significance, theory
from harems.pipeline.collect import summarize_cells
from harems.study.design import design_study
from harems.study.settings import load_settings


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


def test_appendix_a_matches_the_closed_form_and_the_exact_whole_size_gini():
    table = appendix.appendix_a(
        study(appendix={"repeats": 300}, field_data=[{"mean": 6, "sd": 2, "subtract_male": True}])
    )
    assert table["closed_form"].round(3).tolist() == [
        0.310,
        0.246,
        0.295,
        0.355,
        0.222,
        0.386,
        0.226,
    ]
    assert table["gini"].tolist() == pytest.approx(table["closed_form"].tolist(), abs=0.003)
    sizes = np.arange(1, 80)
    for row in table.itertuples():
        chance = np.diff(stats.norm.cdf(np.arange(0.5, 80), row.mean, row.sd))
        chance /= chance.sum()
        exact = chance @ np.abs(sizes[:, None] - sizes) @ chance / (2 * chance @ sizes)
        assert row.whole_gini == pytest.approx(exact, abs=0.002)


def test_the_choice_network_by_hand():
    moves = theory.choice_network(study())
    lone_female = moves[moves["origin"] == 2]
    assert lone_female["bachelor_change"].tolist() == [1, 1, 0, 0]
    assert lone_female["payoff"].tolist() == pytest.approx([11 / 9, 11 / 6, 6, 6])
    totals = (moves["probability"] * moves["target_males"]).groupby(moves["origin"]).sum()
    assert totals.tolist() == pytest.approx([1, 1, 1])
