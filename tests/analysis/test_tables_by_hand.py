"""Which rows and columns reach each table, on inputs small enough to follow by hand."""

import numpy as np
import pandas as pd
import pytest

import harems
from harems.analysis import (
    chance,
    common,
    contrasts,
    extremes,
    precision,
    predictions,
    significance,
    summary,
    theory,
    time_series,
)
from harems.model.prediction import Prediction
from harems.study.catalog import NULL_SCENARIO, POOR, POOR_MIXED, POOR_MIXED_20, RICH, TABLE1
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.helpers.invented import LARGE_SD, SE, SMALL_SD, cells


def study(**settings):
    return design_study(load_settings(settings))


def joined(*frames):
    return pd.concat(frames, ignore_index=True)


PAPER = study()


def test_two_points_give_a_line_and_a_constant_gives_none():
    x, y, constant = pd.Series([1, 3]), pd.Series([5, 4]), pd.Series([2, 2])
    assert (common.slope(x, y), common.correlation(x, y)) == pytest.approx((-0.5, -1))
    assert np.isnan([common.slope(constant, y), common.correlation(x, constant)]).all()


def test_riggi_marks_the_penalties_below_the_collapse_and_keeps_the_readings_apart():
    def penalized(experiment, eta, gini):
        columns = {"males": 50, "females": 50, "base": POOR, "group_gini_sd": 0.01}
        return cells("s", experiment, eta=eta, group_gini=gini, **columns)

    table = joined(
        penalized("switch_penalty", [0, 0.5, 9.99, 10], [0.25, 0.25, 0.5, 0.75]),
        penalized("switch_penalty_all", [0, 300], [0.5, 0.125]),
    )
    found = contrasts.riggi(table, PAPER)
    assert found.index.is_unique
    assert found["panel"].tolist() == ["sex_ratios"] * 4 + ["sizes"] * 4
    assert found["riggi"].tolist() == [1, 1, 2, 3] * 2
    assert found["riggi_se"].tolist()[:2] == pytest.approx([0, 0.02 * np.sqrt(2)])
    assert found["below_collapse"].tolist() == [True, True, True, False] * 2
    assert contrasts.riggi_all(table, PAPER)["riggi"].tolist() == [1, 0.25] * 2
    assert contrasts.riggi(table.assign(group_gini=table["eta"]), PAPER)["riggi"].isna().all()


def test_no_penalty_is_past_the_collapse_in_a_study_without_poor_equal_males():
    assert contrasts.is_below_collapse(pd.Series([1e9]), study(scenarios={"s": {"R": 1}})).item()


def test_a_cell_differs_from_chance_only_past_two_errors():
    ours = cells("s", group_gini=0.25 + SE * np.array([2, 2.01, -2, -2.01]), group_gini_sd=SMALL_SD)
    null = cells("null", "null_model", group_gini=[0.25] * 4, group_gini_sd=LARGE_SD)
    excess = contrasts.null_excess(joined(ours, ours.assign(scenario="a"), null))
    assert excess["distinct"].tolist() == [False, True, False, True] * 2
    assert contrasts.null_summary(excess)["scenario"].tolist() == ["s", "a"]


def test_a_sweep_names_its_members_in_their_order():
    sweep = {"H": [7, 2.5], "choice": ["random"]}
    swept = study(scenarios={"plain": {"R": 1}, "s": {"R": 1, "sweep": sweep}})
    measures = ("harem_fraction", "global_gini", "group_gini", "mean_payoff")
    columns = {f"{name}{part}": 0.5 for name in measures for part in ("", "_sd")}
    columns |= {"base": "s", "choice": "random"}
    table = joined(
        cells("s_H7_random", H=[7, 7], **columns | {"group_gini_sd": [0.5, np.nan]}),
        cells("s_H2.5_random", H=[2.5, 2.5], **columns | {"global_gini": [0.5, np.nan]}),
        cells("s_varied", "vary_H", H=[9], **columns),
    )
    found = contrasts.sweeps(table, swept)
    assert found[["scenario", "level", "variant"]].to_numpy().tolist() == [
        ["s_H7_random", "7", "choice = random"],
        ["s_H2.5_random", "2.5", "choice = random"],
    ]
    assert found["group_gini_se"].isna().tolist() == [True, False]
    assert found["global_gini"].isna().tolist() == [False, True]


def with_gini(scenario, gini, experiment="main", **columns):
    usual = {"group_gini_sd": 0.01, "R": "20", "sigma": "1"}
    return cells(scenario, experiment, group_gini=[gini], **usual | columns)


def test_table1_has_the_captions_bounds_only_if_it_has_nothing_else():
    captions = with_gini(POOR_MIXED_20, 0.1)
    others = with_gini(RICH, 0.2), with_gini(POOR, 0.3), with_gini("varied", 0.4, "vary_H")
    assert extremes.table1(joined(captions, *others))["scenario"].tolist() == [RICH, POOR]
    assert extremes.table1(captions)["scenario"].tolist() == [POOR_MIXED_20]


def test_each_rule_has_its_own_maps_and_random_choice_one_for_all():
    maps = [with_gini(NULL_SCENARIO, 0.9, "null_model", base=POOR, choice="random")]
    for place, name in enumerate(TABLE1):
        for choice, gini in {"solitary": 0.1, "printed": 0.2, "worst_male": 0.3}.items():
            experiment = "main" if choice == "solitary" else "readings"
            traits = {"base": name, "choice": choice, "R": name}
            maps.append(with_gini(f"{name}_{choice}", gini + place / 100, experiment, **traits))
    found = extremes.readings(joined(*maps)).set_index("choice")
    assert found.loc["printed", "g_max"].tolist() == pytest.approx([0.2, 0.21, 0.22, 0.23])
    assert found.loc["random", "g_max"].tolist() == [0.9] * 4
    assert found["R"].tolist() == found["scenario"].tolist()


def test_convergence_sets_the_usual_steps_against_the_later_ones():
    """One step is discarded and two are measured. The later level is 0.3 and 0.5 in two runs."""
    short = study(steps=2, burn_in=1, checks=["convergence"])
    ginis = {0: [0.9, 0.311, 0.309, 0.2, 0.4], 1: [0.9, 0.51, 0.51, 0.5, 0.5]}
    crossing = [0.1, 0.9, 0.9, 0.4, 0.4]
    keys = {"scenario": f"{POOR}_long", "males": 7, "females": 9, "step": range(1, 6)}
    series = pd.concat(
        pd.DataFrame(keys | {"seed": seed, "group_gini": gini, "harem_fraction": crossing})
        for seed, gini in ginis.items()
    )
    series.loc[series["seed"] == 1, "group_gini"] += [0, 0, 0.0008, 0, 0]
    table = precision.convergence(series, short).set_index("measure")
    columns = ["standard", "late", "bias", "bias_se", "settled_at", "burn_in", "steps", "males"]
    expected = [0.4102, 0.4, 0.0102, 0.0002, 3, 1, 2, 7]
    assert table.loc["group_gini", columns].tolist() == pytest.approx(expected)
    assert table.loc["harem_fraction", "settled_at"] == 2


def test_monte_carlo_errors_by_hand():
    """With two runs, a cell's standard error is half of their difference."""
    ginis = {1: [0.5, 0.3], 2: [0.1, 0.7], 3: [0.44, 0.46]}
    runs = joined(
        *(cells("s", males=males, seed=[0, 1], group_gini=pair) for males, pair in ginis.items()),
        cells("once", seed=[0], group_gini=0.2),
        cells("varied", "vary_H", seed=[0], group_gini=0.2),
    )
    twice, once = precision.monte_carlo(runs).to_numpy().tolist()
    assert twice == pytest.approx(["s", 2, 0.1, 0.3, 0.45, 0.01, (0.3 + 0.1) / 2])
    assert np.isnan(once[-1])


def test_the_theory_gets_each_cells_own_males_and_females(monkeypatch):
    def predict(quality, females, parameters):
        return Prediction(len(quality) / females, quality[0], size_shares=None)

    monkeypatch.setattr(predictions, "predict", predict)
    measures = {"harem_fraction": 0.5, "group_gini": 0.25}
    table = joined(
        cells(POOR, males=[19, 20, 20], females=[40, 20, 19], **measures),
        cells(POOR_MIXED, males=[1], females=1, **measures),
        cells(POOR_MIXED_20, males=[1], females=1, **measures),
    )
    found = predictions.predictions(table, PAPER)
    assert found.iloc[0].tolist() == [POOR, 19, 40, 0.5, 0.25, 19 / 40, 20, False]
    assert found["large"].tolist() == [False, True, False, False]
    # One male gets the median of U(1, 39) times U(0, 1), the q at which q (1 + ln(39 / q)) = 20.
    assert found["predicted_group_gini"].iloc[-1] == pytest.approx(7.60, abs=0.1)
    assert predictions.predictions(table, study(checks=[])).empty


def test_the_correlations_are_those_of_the_configs_own_scenarios():
    columns = {"R": "20", "sigma": "1", "size_payoff_significant": 0.7, "threshold_fraction": 0.2}
    for pair, rho in (("size_payoff", -0.5), ("quality_payoff", 0.25)):
        columns |= {f"rho_{pair}": [rho], f"rho_{pair}_sd": 0.01, f"rho_{pair}_n": 4}
    found = significance.correlations(
        joined(cells("s", **columns), cells("x", "vary_H", **columns))
    )
    assert found[["scenario", "pair", "rho", "significant"]].to_numpy().tolist() == [
        ["s", "size_payoff", -0.5, True],
        ["s", "quality_payoff", 0.25, True],
    ]
    assert found.loc[0, ["steps_significant", "threshold_fraction"]].tolist() == [0.7, 0.2]


def test_the_strengths_of_fig12s_arrows_by_hand():
    rising = [0.1, 0.2, 0.6]
    names = ["harem_fraction", "group_gini", "global_gini", "pressure", "pressure_cv"]
    poor = cells(
        POOR, threshold_fraction=rising, rho_size_payoff=0.5, **dict.fromkeys(names, rising)
    )
    table = joined(poor, cells(RICH, threshold_fraction=[0, 0.1]))
    table1 = pd.DataFrame({"scenario": TABLE1, "g_max": [0.3, 0.32, 0.35, 0.39]})
    riggi = pd.DataFrame(
        [
            (POOR, 2, 60, True, 1.1),
            (POOR, 8, 60, True, 1.5),
            (POOR, 0, 60, True, 1),
            (POOR, 8, 50, True, 9),
            (POOR, 10, 60, False, 9),
            (RICH, 8, 60, True, 9),
        ],
        columns=["base", "eta", "males", "below_collapse", "riggi"],
    ).assign(females=50)
    curves = pd.DataFrame(
        [("none", 1, 14, -0.1), ("none", 1, 16, -0.3), ("beta", 3, 5, 9), ("beta", 2, 8, 9)],
        columns=["varied", "value", "threshold", "bachelor_slope"],
    )
    found = summary.relations(table, table1, riggi, curves).set_index(["cause", "effect"])
    expected = {
        ("sex_ratio", "harem_fraction"): 1,
        ("resources", "group_gini"): 0.02,
        ("heterogeneity", "group_gini"): 0.05,
        ("switch_penalty", "group_gini"): 0.3,
        ("pressure", "payoff"): -0.2,
        ("harassment", "threshold"): -6,
        ("threshold", "threshold_fraction"): -0.25,
    }
    assert found.loc[list(expected), "strength"].tolist() == pytest.approx(list(expected.values()))
    assert found.loc[("threshold_fraction", "rho_size_payoff"), "sign"] == 0
    assert summary.relations(table, table1.head(3), riggi, curves).empty
    assert summary.relations(table, table1, riggi.head(0), curves).empty


def test_group_sizes_count_the_males_who_have_a_harem():
    columns = {"males": [10], "females": 30, "harem_fraction": 0.75, "group_gini": 0.2}
    table = joined(*(cells(name, name, **columns) for name in ("main", "vary_H", "null_model")))
    found = chance.group_sizes(table)[["scenario", "mean_size", "bachelor_share"]]
    assert found.to_numpy().tolist() == [["main", 4, 0.25], ["null_model", 4, 0.25]]


def test_chance_gives_no_inequality_among_single_females_and_none_is_defined_below():
    assert chance.chance_gini(1) == 0
    assert np.isnan(chance.chance_gini_with_young(2.5))  # A male, a female and half a young.
    assert chance.chance_gini_with_young(2.6) > 0


def test_the_threshold_curves_by_hand():
    """∂Q/∂F is 0 at B = (c σR ((1 + F)/(1 + cF))² - H)/β, where R = 20 and H = 5."""
    curves = theory.mean_field(study(mean_field={"c": [1, 2]}))
    assert curves["females"].tolist() == [1 + step / 4 for step in range(77)] * 4
    at_two = curves.query("females == 2").set_index(["varied", "value"])
    roots = {("none", 1): 15, ("c", 2): 9.4, ("beta", 2): 7.5, ("sigma", 0.5): 5}
    assert at_two["numerical_threshold"].to_dict() == pytest.approx(roots)
    assert at_two["threshold"].to_dict() == pytest.approx(roots)
    assert at_two.loc[("c", 2), "printed_threshold"] == pytest.approx(0.36 * 35)


@pytest.mark.parametrize("quality", [1, 20, 500])
@pytest.mark.parametrize("bachelors", [0, 3, 15, 16, 99])
def test_as_printed_too_no_harem_is_shut_for_being_large(quality, bachelors):
    """Exactly at the threshold, both harems offer zero and both are shut."""
    sizes = [1_000_000, 2, *[0] * bachelors]
    printed = harems.Parameters(choice="printed")
    huge, small, *_ = harems.choice_probabilities(sizes, [quality] * len(sizes), None, printed)
    assert huge == small == 0 if (quality, bachelors) == (20, 15) else huge > 0


def test_a_newcomers_choices_by_hand():
    """Beside harems of 10 and 2 are three bachelors, so the burden is 8, or 7 if she takes one."""
    table = theory.single_choices()
    assert table[["quality", "size"]].to_numpy().tolist() == [
        *([quality, size] for quality in (20, 500) for size in (10, 1_000, 1_000_000)),
        [500, 10],
        [1, 10],
    ]
    for row in table.itertuples():
        offers = (row.quality - np.array([8, 8, 7, 7, 7])) / np.array([row.size + 2, 4, 2, 2, 2])
        odds = offers + (4 if row.choice == "solitary" else abs(offers.min()))
        expected = odds[0] / odds.sum(), offers.min(), odds.min() / odds.sum()
        assert (row.probability, row.worst_offer, row.worst_probability) == pytest.approx(expected)


def test_the_choice_network_gives_the_sizes_after_each_move():
    moves = theory.choice_network(PAPER).query("origin == 0")
    columns = ["target_size", "target_males", "new_size", "bachelor_change"]
    assert moves[columns].to_numpy().tolist() == [
        [7, 1, 7, 0],
        [4, 1, 5, 0],
        [1, 1, 2, 0],
        [0, 3, 1, -1],
    ]


def test_the_example_runs_are_averaged_over_their_measured_steps():
    examples = study(burn_in=1, examples={"time_series": [[4, 6]], "ecdf": [4, 8]})
    steps = {"step": [1, 2, 3], "males": 4}
    series = joined(
        cells(f"{POOR}_examples", females=6, harem_fraction=[0.9, 0.2, 0.4], **steps),
        cells(f"{POOR}_examples", females=8, harem_fraction=[0.9, 0.5, 0.7], **steps),
        cells("another", females=6, harem_fraction=0, **steps),
    )
    found = time_series.example_series(series, examples)
    assert found["figure"].tolist() == [2, 2, 2, 3, 3, 3]
    assert found["measured"].tolist() == [False, True, True] * 2
    assert found["mean_harem_fraction"].tolist() == pytest.approx([0.3] * 3 + [0.6] * 3)
    assert time_series.example_ecdfs(series, examples)["females"].tolist() == [8, 8, 8]


def test_a_study_that_follows_no_run_has_empty_series():
    no_figures, no_rows = study(figures=[], checks=[]), pd.DataFrame()
    assert time_series.example_series(no_rows, no_figures).empty
    assert time_series.example_ecdfs(no_rows, no_figures).empty
    assert time_series.mean_series(no_rows, no_rows).empty


def test_the_chance_of_a_move_is_that_of_a_runs_last_state():
    """Two harems of one, with R = 20 and H = 5. She gets 7.5 by staying and 14/3 by moving.

    Her leaving makes a bachelor, so living alone is worth -3, and her odds are 10.5 to 23/3.
    """
    examples = study(examples={"time_series": [[2, 2]]})
    states = pd.DataFrame({"males": 2, "females": [2, 2, 2, 2, 9, 9], "size": [2, 0, 1, 1, 9, 0]})
    found = time_series.moves(states.assign(quality=20.0), examples)
    assert found["changing_male"].item() == pytest.approx(46 / 109)


def test_the_long_runs_have_each_rules_first_last_and_mean_number_of_harems():
    rules = {"choice": ["printed"] * 3 + ["solitary"], "harems": [60, 22, 8, 63]}
    runs = pd.DataFrame(rules).assign(males=9, females=7, steps=3, experiment="choice_rules")
    found = time_series.long_runs(joined(runs, runs.assign(experiment="convergence", harems=1)))
    assert found.to_numpy().tolist() == [[60, 8, 30], [63, 63, 63]]


def test_values_that_differ_only_in_their_last_bits_share_a_rank():
    rising = pd.Series([1, 2, 3])
    tied = [
        common.correlation(rising, pd.Series([x, 0.3, 1]), "spearman") for x in (0.3, 0.1 + 0.2)
    ]
    assert tied == pytest.approx([3**0.5 / 2] * 2)
