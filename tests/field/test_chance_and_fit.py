"""Is my herd more unequal than chance, and does the model fit it?"""

import json
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import mahalanobis

import harems
from harems.field import chance, fit
from harems.resources import PROJECT
from tests.helpers import reference

TEN = [1, 2, 3, 3, 4, 4, 5, 6, 7, 9]


def partitions(total, parts, least=1):
    if parts == 1:
        yield (total,)
        return
    for first in range(least, total // parts + 1):
        yield from ((first, *rest) for rest in partitions(total - first, parts - 1, first))


def exact_chance(sizes):
    """Every set of sizes, weighed by the ways in which the females can fall into it."""
    ways, ginis = [], []
    for split in partitions(sum(sizes), len(sizes)):
        ways.append(1 / math.prod(map(math.factorial, [*split, *map(split.count, set(split))])))
        ginis.append(reference.gini(split))
    as_unequal = np.array(ginis) >= reference.gini(sizes) - 1e-12
    as_even = np.array(ginis) <= reference.gini(sizes) + 1e-12
    return [np.average(values, weights=ways) for values in (ginis, as_unequal, as_even)]


@pytest.mark.parametrize("sizes", [TEN, [1] * 12 + [2, 5], [9, 21], [3, 3, 3]])
def test_chance_is_the_exact_distribution_given_the_groups(sizes):
    mean, p_value, p_even = exact_chance(sizes)
    found = harems.chance(sizes)
    assert found.gini == pytest.approx(reference.gini(sizes))
    assert found.chance_gini == pytest.approx(mean, abs=0.003)
    assert found.chance_p == pytest.approx(p_value, abs=0.015)
    assert found.chance_p_even == pytest.approx(p_even, abs=0.015)
    for sampler in chance._samplers(len(sizes), sum(sizes)):
        ginis = sampler.attempt(np.random.default_rng(0), 50_000)
        assert ginis.mean() == pytest.approx(mean, abs=4 * ginis.std() / np.sqrt(ginis.size))


def test_thousands_of_groups_are_told_from_chance():
    generator = np.random.default_rng(0)
    at_random = harems.chance(generator.poisson(2, 20_000))
    assert at_random.chance_gini == pytest.approx(at_random.gini, abs=0.004)
    assert at_random.chance_p > 0.01
    assert 0 < harems.chance(generator.geometric(0.4, 5000)).chance_p < 0.001


@pytest.mark.parametrize(
    ("scenario", "males", "females"),
    [({"R": 20}, 30, 40), ({"R": {"uniform": [1, 999]}, "sigma": {"uniform": [0, 1]}}, 12, 60)],
)
def test_about_95_percent_of_a_scenarios_own_states_fit_it(monkeypatch, scenario, males, females):
    seen, test = [], fit.joint_test
    monkeypatch.setattr(fit, "joint_test", lambda *pair: seen.append(pair[0]) or test(*pair))
    harems.compare([females], males, {"s": scenario | {"steps": 20}})
    generator, fits = np.random.default_rng(1), []
    for _ in range(600):
        unequal = generator.uniform(1, 999, males) * generator.random(males)
        quality = unequal if "sigma" in scenario else [20] * males
        state = harems.simulate(quality, females, 15, harems.Parameters(), generator)[-1]
        herd = state[state > 0]
        fits.append(test(seen[0], np.array([herd.size, harems.gini(herd)]))[0] > 0.05)
    assert np.mean(fits) == pytest.approx(0.95, abs=0.03)


def test_each_run_is_judged_by_the_other_runs_and_their_covariance():
    generator = np.random.default_rng(0)
    states = generator.multivariate_normal([20, 0.3], [[4, 0.09], [0.09, 0.0025]], (4, 30))
    states += generator.normal(0, [1, 0.02], (4, 1, 2))
    census, simulated, observed = np.array([22, 0.29]), [], []
    for run in range(4):
        others = np.delete(states, run, axis=0).reshape(-1, 2)
        inverse = np.linalg.inv(np.cov(others.T, bias=True) + fit.ROUNDING_VARIANCE)
        simulated.append([mahalanobis(x, others.mean(axis=0), inverse) for x in states[run]])
        observed.append([mahalanobis(census, others.mean(axis=0), inverse)])
    expected = np.mean(np.array(simulated) >= observed), np.mean(observed)
    assert fit.joint_test(states, census) == pytest.approx(expected)


def test_the_right_gini_with_too_few_harems_is_no_fit(command):
    Path("c.csv").write_text("\n".join(map(str, ["n", *TEN])))
    words = ["compare", "c.csv", "--column", "n", "--males", 40, "--runs", 30, "--no-plot"]
    rows = json.loads(command(*words, "--json")[1])
    assert {(x["position"], x["groups_position"], x["fits"]) for x in rows} == {
        ("within", "below", False)
    }
    sentence = command(*words)[1].splitlines()[0]
    assert sentence.startswith("No scenario fits: with 40 males they make a median of 2")
    assert sentence.endswith("harems, not 10.")


def test_a_range_of_males_finds_those_that_fit():
    found = harems.compare(TEN, (5, 40), "rich_heterogeneous", runs=30)
    assert found.summary["males"].agg(["min", "max"]).tolist() == [10, 40]
    fitting = found.summary.query("fits")["males"]
    assert fitting.min() == 10 and fitting.max() < 20
    assert "but so does random choice" in found.verdict
    rows = found.summary.query("scenario == 'rich_heterogeneous'")
    (closest,) = rows.query("closest").itertuples()
    assert closest.fits and closest.fit_p == rows["fit_p"].max()
    share = (rows.query("fits")["males"].max() - 9) / 31
    assert closest.share_of_range == pytest.approx(share)
    assert (
        f"males, {share:.0%} of the range 10 to 40 (rich_heterogeneous at all those numbers)"
        in found.verdict
    )


def test_where_no_number_of_males_fits_the_closest_is_the_least_distant():
    rows = harems.compare(TEN, (60, 100), "poor_homogeneous", runs=10).summary
    assert set(rows["fit_p"]) == set(rows["share_of_range"]) == {0}
    assert rows.query("closest")["distance"].tolist() == [
        distances.min() for _, distances in rows.groupby("scenario")["distance"]
    ]


def test_the_share_of_a_range_counts_the_numbers_between_those_tried():
    tried = {"a": {10: True, 14: True, 15: False, 29: False}, "b": {10: False, 28: False, 29: True}}
    rows = [(name, males, fits) for name in tried for males, fits in tried[name].items()]
    summary = pd.DataFrame(rows, columns=["scenario", "males", "fits"])
    assert fit.share_of_range(summary) == pytest.approx(6 / 20)


@pytest.mark.parametrize(
    ("site", "answer"), [("north", "The model fits"), ("south", "No scenario")]
)
def test_the_example_census_has_a_case_that_fits_and_one_that_does_not(command, site, answer):
    words = f"--column adults --subtract-male --where site={site} --males 19 --runs 20 --no-plot"
    output = command("compare", PROJECT / "config/example_census.csv", *words.split())[1]
    assert output.splitlines()[0].startswith(answer)


def test_compare_drops_the_burn_in():
    # Under this penalty a harem breaks up over some tens of steps.
    slow = {"R": 20, "eta": 9.9, "initial": "one_harem", "burn_in": 300, "steps": 5}
    row = harems.compare(TEN, 20, {"slow": slow}, runs=7).summary.iloc[0]
    assert row["states"] == 35
    assert row["groups_low"] > 10


def test_each_subset_gets_an_answer_and_a_place_in_the_picture(command):
    rows = [f"{year},{n}" for year, sizes in ((2020, TEN), (2021, [1] * 9 + [60])) for n in sizes]
    Path("c.csv").write_text("\n".join(["year,n", *rows]))
    words = ["c.csv", "--column", "n", "--by", "year", "--plot"]
    answer = command("gini", *words, "gini.png")[1]
    assert answer.startswith("Of 2 subsets, 1 is more unequal than chance (2021), and 1 is not")
    answer = command("compare", *words, "fit.png", "--males", 10, "--runs", 10)[1]
    assert answer.splitlines()[0].startswith("The model fits 1 of 2 subsets")
    assert all(Path(name).read_bytes().startswith(b"\x89PNG") for name in ("gini.png", "fit.png"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: harems.chance([1.5, 2]), "whole number"),
        (lambda: harems.chance([0, 0]), "no groups"),
        (lambda: harems.chance(TEN, young=np.nan), "young must be a number from 0 to 1"),
        (lambda: harems.chance([10**8, 5], young=0.5), "past the limit"),
        (lambda: harems.compare(TEN, 20, young=True), "young must be a number"),
        (lambda: harems.compare(TEN, 20, seen=75), "seen must be a number from 0.01 to 1"),
        (lambda: harems.compare(TEN, 9), "cannot hold 10 groups"),
        (lambda: harems.compare(TEN, (30, 20)), "reversed"),
        (lambda: harems.compare(TEN, 20, "poor"), "no scenario 'poor'"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(harems.InputError, match=message):
        call()


def test_a_sweep_of_animals_is_said_to_be_one_model_at_a_censuss_numbers():
    scenarios = {"cull": {"R": 20, "sweep": {"males": [30, 10]}}}
    with pytest.warns(harems.InputWarning, match='"cull" sweeps the numbers of animals'):
        harems.compare([2, 3, 4], males=4, scenarios=scenarios, runs=2)
