import itertools
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from harems import Parameters, gini, simulate
from harems.measures.columns import MEASURES
from harems.measures.summary import per_step, summarize
from harems.model import mean_field
from tests.helpers import reference, strategies

NAN = float("nan")


@given(st.lists(st.integers(0, 1000), min_size=1, max_size=30).filter(any))
def test_gini_is_its_definition(values):
    assert gini(values) == pytest.approx(reference.gini(values), abs=1e-12)


def test_gini_at_its_edges():
    assert gini([4, 4, 4]) == 0
    assert gini([0, 0, 0, 9]) == 0.75
    assert gini([1, 3]) == 0.25
    assert gini([0, 1e308, 1e308]) == pytest.approx(1 / 3)
    assert np.isnan(gini([0, 0]))


def spearman(first, second, part="statistic"):
    """scipy's, after ranking exact values so that its ties are the true ones."""
    if len(set(first)) < 2 or len(set(second)) < 2:
        return NAN
    ranks = [[sorted(set(side)).index(x) for x in side] for side in (first, second)]
    return getattr(stats.spearmanr(*ranks), part)


def is_significant(first, second):
    p_value = spearman(first, second, "pvalue") if len(first) > 2 else NAN
    return NAN if np.isnan(p_value) else float(p_value < 0.05)


def slope_in_females(quality, females, bachelors, p):
    step = Fraction(1, 10**12)
    rise = reference.payoff(quality, females + step, bachelors, p) - reference.payoff(
        quality, females - step, bachelors, p
    )
    return rise / (2 * step)


@pytest.mark.filterwarnings("ignore::RuntimeWarning:scipy", "ignore:ks_2samp")
@given(strategies.populations(), strategies.parameters, st.integers(0, 99))
def test_every_measure_against_scipy_or_its_definition(population, p, seed):
    _, quality, females = population
    states = simulate(quality, females, 8, p, seed)
    males, rows = len(quality), states.tolist()
    harems = [[size for size in row if size] for row in rows]
    fraction = [len(sizes) / males for sizes in harems]
    group_gini = [reference.gini(sizes) for sizes in harems]
    pressure = [(p.H + p.beta * row.count(0)) / males for row in rows]
    steps = list(itertools.pairwise(harems))
    distance = [stats.ks_2samp(a, b).statistic for a, b in steps]
    critical = [1.36 * np.sqrt(1 / len(a) + 1 / len(b)) for a, b in steps]
    held = [[(q, n, row.count(0)) for q, n in zip(quality, row, strict=True) if n] for row in rows]
    qualities, sizes, _ = zip(*itertools.chain(*held), strict=True)
    payoffs = [reference.payoff(*harem, p) for harem in itertools.chain(*held)]
    offers = [
        np.mean(
            [
                reference.payoff(q, 1, row.count(0) - 1, p) > 0
                for q, n in zip(quality, row, strict=True)
                if not n
            ]
        )
        for row in rows
        if 0 in row
    ]
    earned = np.repeat(np.array(payoffs, float), sizes)
    away = states - states.mean(axis=0)
    last = len(held[-1])
    expected = {
        "mean_payoff": earned.mean(),
        "size_autocorrelation": (away[1:] * away[:-1]).sum() / (away**2).sum()
        if away.any()
        else NAN,
        "size_payoff_significant": is_significant(sizes[-last:], payoffs[-last:]),
        "quality_payoff_significant": is_significant(qualities[-last:], payoffs[-last:]),
        "harem_fraction": np.mean(fraction),
        "global_gini": np.mean([reference.gini(row) for row in rows]),
        "group_gini": np.mean(group_gini),
        "pressure": np.mean(pressure),
        "pressure_cv": np.std(pressure) / np.mean(pressure) if any(pressure) else NAN,
        "ks_distance": np.mean(distance),
        "ks_exceeded": np.mean(np.array(distance) >= critical),
        "rho_size_payoff": spearman(sizes, payoffs),
        "rho_quality_payoff": spearman(qualities, payoffs),
        "threshold_fraction": np.mean(
            [np.mean([slope_in_females(*harem, p) > -1e-15 for harem in step]) for step in held]
        ),
        "positive_bachelor_fraction": np.mean(offers) if offers else NAN,
        "harem_fraction_fluctuation": np.std(fraction),
        "harem_fraction_drift": np.mean(fraction[4:]) - np.mean(fraction[:4]),
        "group_gini_drift": np.mean(group_gini[4:]) - np.mean(group_gini[:4]),
    }
    found = summarize(states, np.array(quality, float), p)
    assert found.pop("payoff_spread") ** 2 == pytest.approx(earned.var(), abs=1e-8)
    assert found == pytest.approx(expected, abs=1e-10, nan_ok=True)
    assert per_step(states)["ks_critical"][1:] == pytest.approx(critical)


def test_a_shifted_distribution_exceeds_the_ks_threshold():
    states = np.array([[1] * 20, [2] * 10 + [0] * 10], np.int32)
    assert summarize(states, np.ones(20), Parameters())["ks_exceeded"] == 1


def test_the_drift_of_an_odd_number_of_steps_weighs_each_half_by_its_own_length():
    states = np.array([[2, 0], [1, 1], [1, 1]], np.int32)
    assert summarize(states, np.ones(2), Parameters())["harem_fraction_drift"] == 0.5


def test_one_step_leaves_differences_in_time_undefined():
    measures = summarize(np.array([[2, 1, 0]], np.int32), np.full(3, 20.0), Parameters())
    assert measures["rho_size_payoff"] == -1
    assert np.isnan([measures["ks_distance"], measures["harem_fraction_drift"]]).all()


@given(
    st.floats(1, 500), st.integers(1, 30), st.floats(0.1, 5), st.floats(0.1, 5), st.floats(0, 100)
)
def test_the_threshold_is_where_the_numerical_derivative_changes_sign(quality, females, beta, c, H):
    p = Parameters(H=H, beta=beta, c=c)
    root, margin = Fraction(mean_field.threshold(quality, females, p)), Fraction(1, 10**6)
    assert (
        slope_in_females(quality, females, root - margin, p)
        < 0
        < slope_in_females(quality, females, root + margin, p)
    )
    one_more = reference.payoff(quality, females, 1, p) - reference.payoff(quality, females, 0, p)
    assert mean_field.slope_in_bachelors(females, p) == pytest.approx(float(one_more))


def test_the_printed_threshold_is_the_root_only_at_c_equal_to_one():
    assert mean_field.printed_threshold(20, 3, Parameters()) == 15
    assert mean_field.printed_threshold(20, 3, Parameters(c=2)) == pytest.approx(16 / 49 * 35)
    assert mean_field.threshold(20, 3, Parameters(c=2)) == pytest.approx(16 / 49 * 40 - 5)


def test_the_table_of_measures_has_those_that_are_computed_and_knows_which_may_be_undefined():
    generator, p = np.random.default_rng(0), Parameters(H=0)
    states = [generator.multinomial(3, [0.5, 0.5], 2).astype(np.int32) for _ in range(30)]
    runs = pd.DataFrame(summarize(each, np.array([1.0, 2.0]), p) for each in states)
    assert set(runs) == set(MEASURES)
    undefined = {name for name, measure in MEASURES.items() if measure.may_be_undefined}
    assert set(runs.columns[runs.isna().any()]) == undefined
