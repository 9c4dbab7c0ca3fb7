"""Is my herd more unequal than chance, and does the model fit it?"""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import harems
from harems.field import chance
from tests import reference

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
    return np.average(ginis, weights=ways), np.average(as_unequal, weights=ways)


@pytest.mark.parametrize("sizes", [TEN, [1] * 12 + [2, 5], [9, 21], [3, 3, 3]])
def test_chance_is_the_exact_distribution_given_the_groups(sizes):
    mean, p_value = exact_chance(sizes)
    found = harems.chance(sizes)
    assert found.gini == pytest.approx(reference.gini(sizes))
    assert found.chance_gini == pytest.approx(mean, abs=0.003)
    assert found.chance_p == pytest.approx(p_value, abs=0.015)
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
    from harems.field import fit

    seen, test = [], fit.joint_test
    monkeypatch.setattr(fit, "joint_test", lambda *pair: seen.append(pair[0]) or test(*pair))
    harems.compare([females], males, {"s": scenario | {"steps": 20}})
    generator, fits = np.random.default_rng(1), []
    for _ in range(600):
        unequal = generator.uniform(1, 999, males) * generator.random(males)
        quality = unequal if "sigma" in scenario else [20] * males
        state = harems.simulate(quality, females, 15, harems.Parameters(), generator)[-1]
        herd = state[state > 0]
        fits.append(test(seen[0], np.array([herd.size, harems.gini(herd)]))[0] > fit.LEVEL)
    assert np.mean(fits) == pytest.approx(0.95, abs=0.03)


def test_the_right_gini_with_too_few_harems_is_no_fit(command):
    Path("c.csv").write_text("\n".join(map(str, ["n", *TEN])))
    words = ["compare", "c.csv", "--column", "n", "--males", 40, "--runs", 30, "--no-plot"]
    rows = json.loads(command(*words, "--json")[1])
    assert {(x["position"], x["groups_position"], x["fits"]) for x in rows} == {
        ("within", "below", False)
    }
    sentence = command(*words)[1].splitlines()[-1]
    assert sentence.startswith("No scenario fits: with 40 males they make 2")
    assert sentence.endswith("harems, not 10.")


def test_a_range_of_males_finds_those_that_fit():
    found = harems.compare(TEN, (5, 40), "rich_heterogeneous", runs=30)
    assert found.summary["males"].agg(["min", "max"]).tolist() == [10, 40]
    fitting = found.summary.query("fits")["males"]
    assert fitting.min() == 10 and fitting.max() < 20
    assert "but so does random choice" in found.verdict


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
    assert "More unequal than chance (p at most 0.05): 1 of 2 subsets" in answer
    answer = command("compare", *words, "fit.png", "--males", 10, "--runs", 10)[1]
    assert answer.splitlines()[-1].startswith("The model fits 1 of 2 subsets")
    assert all(Path(name).read_bytes().startswith(b"\x89PNG") for name in ("gini.png", "fit.png"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: harems.chance([1.5, 2]), "whole number"),
        (lambda: harems.chance([0, 0]), "no groups"),
        (lambda: harems.compare(TEN, 9), "cannot hold 10 groups"),
        (lambda: harems.compare(TEN, (30, 20)), "reversed"),
        (lambda: harems.compare(TEN, 20, "poor"), "no scenario 'poor'"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(harems.InputError, match=message):
        call()
