"""effects.csv against SciPy's Welch test on the runs, and its summary against known answers."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harems import InputError
from harems.analysis.effects import over_populations
from harems.study.sweeps import sweeps_of
from tests.helpers.own_study import invented_runs, study_of, tables_of

TWO_KEYS = {"s": {"R": 40, "sweep": {"H": [20, 5, 50], "R": [40, {"uniform": [1, 39]}]}}}
OWN_MODEL = """
import harems

@harems.rule(reference=1.0)
def mine(view, p):
    return view.sizes + p.reference

@harems.measure
def largest(states, quality, p):
    return states.max()
"""


def effects_of(study, change=lambda runs: runs):
    return tables_of(study, change(invented_runs(study)))["effects"]


def test_every_row_is_scipys_welch_test_of_its_runs():
    study = study_of(TWO_KEYS)
    runs = invented_runs(study, lambda runs: runs["H"] / 100)
    found = tables_of(study, runs)["effects"]
    assert len(found) == (2 * 2 + 1 * 3) * 2 * 4  # Contrasts, populations and measures.
    by_cell = runs.groupby(["scenario", "males", "females"])
    for row in found.itertuples():
        later, first = (
            by_cell.get_group((name, row.males, row.females))[row.measure]
            for name in (row.scenario, row.reference)
        )
        welch = stats.ttest_ind(later, first, equal_var=False)
        assert (row.effect, row.reference_mean) == pytest.approx(
            (later.mean() - first.mean(), first.mean())
        )
        assert (row.effect / row.effect_se, row.degrees_of_freedom) == pytest.approx(
            (welch.statistic, welch.df)
        )
        assert (row.effect_low, row.effect_high) == pytest.approx(welch.confidence_interval())


def test_each_later_value_is_set_against_the_first_listed_with_the_other_keys_held():
    others = {"plain": {"R": 9}, "t": {"R": 9, "sweep": {"eta": [0, 2]}}}
    found = effects_of(study_of(TWO_KEYS | others))
    assert set(found["measure"]) == {"harem_fraction", "global_gini", "group_gini", "mean_payoff"}
    columns = ["base", "parameter", "scenario", "reference", "H", "R", "eta"]
    assert found[columns].drop_duplicates().to_numpy().tolist() == [
        ["s", "H", "s_H5_R40", "s_H20_R40", 5, "40", 0],
        ["s", "H", "s_H50_R40", "s_H20_R40", 50, "40", 0],
        ["s", "H", "s_H5_Runiform1-39", "s_H20_Runiform1-39", 5, "U(1, 39)", 0],
        ["s", "H", "s_H50_Runiform1-39", "s_H20_Runiform1-39", 50, "U(1, 39)", 0],
        ["s", "R", "s_H20_Runiform1-39", "s_H20_R40", 20, "U(1, 39)", 0],
        ["s", "R", "s_H5_Runiform1-39", "s_H5_R40", 5, "U(1, 39)", 0],
        ["s", "R", "s_H50_Runiform1-39", "s_H50_R40", 50, "U(1, 39)", 0],
        ["t", "eta", "t_eta2", "t_eta0", 5, "9", 2],
    ]


def test_a_single_run_gives_an_effect_and_no_interval():
    found = effects_of(study_of(TWO_KEYS, realizations=1))
    assert found["effect"].notna().all()
    assert found[["effect_se", "effect_low", "effect_high"]].isna().all(axis=None)


@pytest.mark.parametrize("missing", [np.nan, np.inf])
def test_a_missing_measure_empties_only_its_own_rows(missing):
    def lose_a_cell(runs):
        is_lost = (runs["scenario"] == "s_H50_R40") & (runs["males"] == 9)
        return runs.assign(mean_payoff=runs["mean_payoff"].mask(is_lost, missing))

    found = effects_of(study_of(TWO_KEYS), lose_a_cell)
    empty = found[found[["effect", "effect_se", "effect_low", "effect_high"]].isna().all(axis=1)]
    assert empty[["scenario", "males", "measure"]].to_numpy().tolist() == [
        ["s_H50_R40", 9, "mean_payoff"],
        ["s_H50_Runiform1-39", 9, "mean_payoff"],
    ]
    assert len(found.dropna()) == len(found) - 2


def test_runs_that_differ_only_by_rounding_give_no_effect_and_no_noise():
    def constant(runs):
        return runs.assign(harem_fraction=np.where(runs.index % 3, 0.3, 0.1 + 0.2))

    found = effects_of(study_of(TWO_KEYS), constant).query("measure == 'harem_fraction'")
    assert (found[["effect", "effect_se", "effect_low", "effect_high"]] == 0).all(axis=None)


def test_her_own_measures_and_keys_count_even_where_a_rule_does_not_read_them(tmp_path):
    (tmp_path / "mine.py").write_text(OWN_MODEL)
    sweep = {"reference": [1, 3], "choice": ["mine", "random"]}
    study = study_of({"s": {"R": 9, "sweep": sweep}}, extensions=[str(tmp_path / "mine.py")])

    def lose_runs(runs):
        return runs.assign(largest=runs["largest"].mask(runs["seed"] > 1))

    tables = tables_of(study, runs := lose_runs(invented_runs(study)))
    assert tables["sweeps"]["level"].tolist() == ["1", "1", "3", "3"]
    found = tables["effects"].query("measure == 'largest' and males == 4")
    assert found["swept_reference"].tolist() == [3, 3, 1, 3]
    first, later = (
        runs.query(f"scenario == '{name}' and males == 4")["largest"].dropna()
        for name in found.iloc[0][["reference", "scenario"]]
    )
    welch = stats.ttest_ind(later, first, equal_var=False)
    assert found["effect_low"].iloc[0] == pytest.approx(welch.confidence_interval().low)


@pytest.mark.parametrize("scenario", [{"R": 9}, {"R": 9, "sweep": {"H": [7]}}])
def test_with_nothing_to_compare_the_table_has_its_columns_and_no_rows(scenario):
    found = effects_of(study_of({"s": scenario}))
    assert found.empty and {"base", "reference", "effect_high"} <= set(found.columns)


@pytest.mark.parametrize(
    ("scenario", "pairs"),
    [
        (
            {"females": [7, 3], "sweep": {"males": [6, 8, 2]}},
            [(8, 3, 6, 3), (8, 7, 6, 7), (2, 3, 6, 3), (2, 7, 6, 7)],
        ),
        ({"females": 1, "sweep": {"females": [5, 2]}}, [(4, 2, 4, 5), (9, 2, 9, 5)]),
        ({"sweep": {"populations": [[4, 8], [2, 3]]}}, [(2, 3, 4, 8)]),
        (
            {"populations": [[1, 9], [2, 5]], "sweep": {"males": [3, 4]}},
            [(4, 5, 3, 5), (4, 9, 3, 9)],
        ),
        (
            {"sweep": {"males": [3, 4], "H": [5, 9]}},
            [(4, 7, 3, 7), (4, 7, 3, 7), (3, 7, 3, 7), (4, 7, 4, 7)],
        ),
        (
            {"sweep": {"males": [3, 4], "females": [6, 5]}},
            [(4, 6, 3, 6), (4, 5, 3, 5), (3, 5, 3, 6), (4, 5, 4, 6)],
        ),
    ],
)
def test_a_swept_population_is_set_against_its_references(scenario, pairs):
    study = study_of({"s": {"R": 9} | scenario})
    runs = invented_runs(study, lambda runs: runs["males"] / runs["females"])
    found = tables_of(study, runs)["effects"].query("measure == 'group_gini'")
    animals = ["males", "females", "reference_males", "reference_females"]
    assert list(found[animals].itertuples(index=False, name=None)) == pairs
    assert not {"swept_males", "swept_females", "populations"} & set(found)
    ginis = runs.groupby(["scenario", "males", "females"])["group_gini"]
    for row in found.itertuples():
        later = ginis.get_group((row.scenario, row.males, row.females))
        first = ginis.get_group((row.reference, row.reference_males, row.reference_females))
        welch = stats.ttest_ind(later, first, equal_var=False)
        assert (row.effect_low, row.effect_high) == pytest.approx(welch.confidence_interval())


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        ({"R": [1] * 6, "males": 6, "sweep": {"males": [6, 4]}}, "4 males, but R lists 6"),
        ({"R": 9, "sigma": [1, 1], "sweep": {"populations": [[3, 5]]}}, "sigma lists 2"),
        ({"R": 9, "sweep": {"populations": [[3, 5]], "males": [2]}}, "sweep either populations"),
        ({"R": 9, "initial": [3, 3, 0, 0], "males": 4, "sweep": {"females": [6, 5]}}, "5 females"),
        ({"R": 9, "sweep": {"males": [4, 0]}}, r"sweep.males\[1\]: must be at least 1"),
        ({"R": 9, "sweep": {"populations": [20, 40]}}, r"populations\[0\]: must be a list"),
    ],
)
def test_a_sweep_of_animals_that_cannot_be_run_is_refused(scenario, cause):
    with pytest.raises(InputError, match=cause):
        study_of({"s": scenario})


def welch_rows(generator, true_effects, sds, runs):
    first, later = generator.normal(0, sds, (2, runs, len(sds)))
    welch = stats.ttest_ind(later + true_effects, first, equal_var=False)
    effect = (later + true_effects).mean(axis=0) - first.mean(axis=0)
    return pd.DataFrame(
        {"effect": effect, "effect_se": effect / welch.statistic, "degrees_of_freedom": welch.df}
    )


@pytest.mark.parametrize(("populations", "runs"), [(2, 10), (24, 10), (400, 3), (400, 20)])
def test_equal_effects_are_seldom_said_to_differ_and_the_interval_covers_them(populations, runs):
    generator, sds = np.random.default_rng(1), np.geomspace(1, 5, populations)
    found = pd.DataFrame(
        over_populations(welch_rows(generator, 0.7, sds, runs)) for _ in range(300)
    )
    # Of 300 tries at 5%, between 4 and 29 happen 999 times in 1,000.
    assert 4 <= (found["p_equal"] < 0.05).sum() <= 29
    assert 4 <= ((found["mean"] - 0.7).abs() > found["margin"]).sum() <= 29


def test_with_two_populations_the_test_is_welchs_on_the_difference_of_their_effects():
    rows = pd.DataFrame(
        {"effect": [-0.0186, 0.0014], "effect_se": [0.0028, 0.0013], "degrees_of_freedom": 18}
    )
    # Two samples of 19, whose means have these errors and so these degrees of freedom.
    welch = stats.ttest_ind_from_stats(
        -0.0186, 0.0028 * 19**0.5, 19, 0.0014, 0.0013 * 19**0.5, 19, equal_var=False
    )
    assert over_populations(rows)["p_equal"] == pytest.approx(welch.pvalue)


def test_without_an_error_for_every_population_nothing_is_tested():
    rows = pd.DataFrame({"effect": [1, 3], "effect_se": [0.1, np.nan], "degrees_of_freedom": 8})
    found = over_populations(rows)
    assert found["mean"] == 2 and np.isnan([found["margin"], found["p_equal"]]).all()


@pytest.mark.parametrize(
    ("sweep", "shown"),
    [
        ({"H": [1, 2, 3], "beta": [1, 2]}, 7),
        ({"H": [1, 2, 3, 4, 5], "beta": [1, 2, 3, 4]}, 4 + 3),
        ({"H": list(range(20)), "beta": list(range(10))}, 7 + 5),
        ({"H": list(range(200))}, 16),
    ],
)
def test_a_large_sweep_shows_few_contrasts_and_always_each_keys_last_value(sweep, shown):
    (design,) = sweeps_of(study_of({"s": {"R": 9, "sweep": sweep}})).values()
    changes = [(each.parameter, design.change(each)[1]) for each in design.contrasts_shown()]
    assert len(changes) == shown
    assert {(key, values[-1]) for key, values in sweep.items()} <= set(changes)
