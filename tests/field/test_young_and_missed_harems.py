"""Counts that hold young or miss harems, and herds that are more even than chance."""

import json
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import harems
from harems.field import chance
from harems.field.counting import Counting, with_young
from tests.helpers import reference

AT_RANDOM = {"s": {"R": 20, "choice": "random", "burn_in": 0, "steps": 40}}


@pytest.fixture
def answer(command):
    def run(name, sizes, *options):
        Path("c.csv").write_text("\n".join(map(str, ["n", *sizes])))
        return command(name, "c.csv", "--column", "n", *options)[1]

    return run


def test_each_young_has_a_mother_of_its_own():
    sizes = np.tile([5, 0, 1, 3], (20_000, 1))
    born = with_young(sizes, 4, np.random.default_rng(0)) - sizes
    assert set(born.sum(axis=1)) == {4}
    for group, females in enumerate(sizes[0]):
        shares = np.bincount(born[:, group], minlength=5) / len(born)
        assert shares == pytest.approx(stats.hypergeom(9, females, 4).pmf(range(5)), abs=0.012)


def test_chance_with_young_is_every_way_to_place_females_and_choose_mothers():
    ginis = np.array(
        [
            reference.gini(np.bincount([*groups, *mothers]).tolist())
            for groups in product(range(3), repeat=6)
            if len(set(groups)) == 3
            for mothers in combinations(groups, 3)
        ]
    )
    found = harems.chance([1, 3, 5], young=0.5)
    assert found.chance_gini == pytest.approx(ginis.mean(), abs=0.004)
    assert found.chance_p == pytest.approx(np.mean(ginis >= found.gini - 1e-12), abs=0.015)
    assert found.chance_p_even == pytest.approx(np.mean(ginis <= found.gini + 1e-12), abs=0.015)
    for sampler in chance._samplers(3, 6, 3):
        drawn = sampler.attempt(np.random.default_rng(0), 20_000)
        assert drawn.mean() == pytest.approx(ginis.mean(), abs=4 * ginis.std() / drawn.size**0.5)


def test_false_alarms_stay_near_5_percent_only_if_the_young_are_stated():
    generator, alarms = np.random.default_rng(0), []
    for females in generator.multinomial(120, [1 / 30] * 30, 400):
        herd = (females + generator.binomial(females, 0.5))[females > 0].tolist()
        found = (chance.against_chance(herd, subsets=1000, young=young) for young in (0.5, 0))
        alarms.append([min(x.chance_p, x.chance_p_even) <= chance.LEVEL_PER_SIDE for x in found])
    stated, ignored = np.mean(alarms, axis=0)
    assert stated == pytest.approx(0.05, abs=0.033)  # Three standard errors.
    assert ignored > 0.3


@pytest.mark.parametrize(
    ("sizes", "options", "verdict", "has_caveat"),
    [
        # Of two groups, the first is binomial: at least 21 of 30 has a chance of 2.1% on each side.
        ([9, 21], [], "not clearly more unequal or more even", False),
        ([8, 22], [], "more unequal", True),
        ([8, 22], ["--young", 0], "more unequal", False),
        ([8, 22], ["--young", 0.5], "not clearly more unequal or more even", False),
        ([1, 29], [], "more unequal", False),
        ([5] * 10 + [4, 6], [], "more even", False),
    ],
)
def test_the_sentence_takes_either_side(answer, sizes, options, verdict, has_caveat):
    sentence = answer("gini", sizes, *options).splitlines()[0]
    assert sentence.startswith(f"These groups are {verdict} than chance")
    assert ("half a young per female would undo that" in sentence) == has_caveat
    assert json.loads(answer("gini", sizes, *options, "--json"))[0]["verdict"] == sentence


def test_more_young_than_the_groups_can_hold_is_said():
    with pytest.warns(harems.InputWarning, match="each is taken to have one female"):
        assert harems.chance([1, 1, 2], young=1).chance_gini == pytest.approx(1 / 6)


@pytest.mark.parametrize(
    ("counting", "counted", "population"),
    [(Counting(), 30, (30, 0)), (Counting(1), 9, (5, 4)), (Counting(0.5, 0.75), 90, (80, 40))],
)
def test_the_population_behind_a_count(counting, counted, population):
    assert counting.population(2, counted) == population


def test_a_census_sees_each_harem_by_chance_and_at_least_one():
    states = np.tile(np.array([4, 0, 2, 7], np.int32), (20_000, 1))
    found = Counting(seen=0.25).observe(states, 0, np.random.default_rng(0))
    assert ((found == states) | (found == 0)).all()
    expected = stats.binom(3, 0.25).pmf(range(4)) * [0, 1, 1, 1] / (1 - 0.75**3)
    assert np.bincount((found > 0).sum(axis=1)) / len(found) == pytest.approx(expected, abs=0.012)


def test_compare_gives_the_simulated_females_their_young():
    # With one young each, harems are twice those of the 20 mothers, and as unequal.
    mothers = [2, 3, 4, 5, 6]
    plain = harems.compare(mothers, 6, AT_RANDOM, runs=10)
    doubled = harems.compare(np.multiply(mothers, 2), 6, AT_RANDOM, runs=10, young=1)
    same = ["females", "gini_median", "gini_high", "groups_median", "fit_p"]
    assert doubled.summary[same].to_numpy() == pytest.approx(plain.summary[same].to_numpy())
    means = doubled.sizes.set_index("size")["mean"]
    assert means[[1, 3, 5]].sum() == 0 < means[[2, 4, 6]].min()


def test_a_model_fits_its_own_partial_censuses_only_if_told_the_share_seen():
    generator, fits = np.random.default_rng(0), []
    for sizes in generator.multinomial(160, [1 / 80] * 80, 30):
        herd = sizes[generator.random(80) < 0.75]
        found = (harems.compare(herd, 80, AT_RANDOM, runs=10, seen=seen) for seen in (0.75, 1))
        fits.append([each.summary["fits"].item() for each in found])
    told, untold = np.sum(fits, axis=0)
    assert told >= stats.binom(30, 0.95).ppf(0.005)
    assert untold < 10


@pytest.mark.parametrize(
    ("options", "females", "assumes"),
    [
        ([], 18, "adult females only, and every harem was seen"),
        (["--young", "0,5", "--seen", 0.6], 20, "0.5 young per female, and a random 60% of the"),
    ],
)
def test_compare_says_what_it_assumes(answer, options, females, assumes):
    words = ["compare", [3, 6, 9], "--males", 6, "--runs", 2, "--no-plot", *options]
    assert assumes in answer(*words)
    row = json.loads(answer(*words, "--json"))[0]
    assert assumes in row["assumes"]
    assert (row["females"], row["rows_used"], row["largest_group"]) == (females, 3, "row 4")
