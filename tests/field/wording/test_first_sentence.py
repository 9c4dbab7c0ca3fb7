"""The first sentence of each command claims no more than its numbers show."""

import re

import numpy as np
import pandas as pd
import pytest

import harems
from harems.field import chance
from harems.field.wording import chance_verdict
from harems.field.wording.fit_verdict import overall_verdict, verdict
from harems.resources import PROJECT
from tests.helpers.wording import says


def row(scenario, p, males=15, **others):
    usual = {
        "choice": "random" if scenario == "random" else "solitary",
        "position": "within",
        "groups_position": "within",
        "observed_groups": 12,
        "observed_gini": 0.37,
        "gini_median": 0.24,
        "groups_median": 14,
        "closest": True,
    }
    return usual | {"scenario": scenario, "fit_p": p, "fits": p > 0.05, "males": males} | others


def summary(*rows):
    return pd.DataFrame(rows)


@pytest.mark.parametrize(
    ("outside", "words", "is_discounted"),
    [
        ({"position": "above"}, "fails on the Gini … 0.24, not 0.37", False),
        ({"groups_position": "below"}, "fails only on the number of harems", True),
        (
            {"position": "above", "groups_position": "below"},
            "on the Gini, but a wrong count of bachelors",
            False,
        ),
        ({}, "taken together", True),
    ],
)
def test_it_says_on_what_random_choice_failed(outside, words, is_discounted):
    sentence = verdict(summary(row("a", 0.5), row("random", 0.001, **outside)))
    assert says(sentence, words)
    assert says(sentence, "count of bachelors … no evidence") == is_discounted
    assert "narrowly" not in sentence and "marginally" not in sentence


@pytest.mark.parametrize(
    ("ours", "at_random", "words"),
    [
        (row("a", 0.099), 0.001, "fits marginally (p = 0.099"),
        (row("a", 0.5, position="below"), 0.001, "fits marginally (the Gini"),
        (row("a", 0.5, observed_groups=5), 0.5, "With only 5 groups, too few"),
        (row("a", 0.5), 0.026, "random choice narrowly fails"),
        (row("a", 0.026), 0.001, "No scenario fits, though one comes close"),
        (row("a", 0.001), 0.06, "Only random choice fits marginally"),
    ],
)
def test_a_marginal_answer_says_so(ours, at_random, words):
    assert words in verdict(summary(ours, row("random", at_random)))


def test_a_clear_fit_has_no_reservation():
    sentence = verdict(summary(row("a", 0.1, observed_groups=6), row("random", 0.025)))
    assert not re.search("marginally|narrowly|too few", sentence)


@pytest.mark.parametrize(
    ("fits", "words"),
    [
        ({"a": "110", "b": "100"}, "with 12 to 13 males, 67% of the range 12 to 14 (a at all"),
        ({"a": "010", "b": "100"}, "with 12 to 13 males … no one scenario at all those numbers"),
        ({"a": "101", "b": "000"}, "with some numbers from 12 to 14 males … no one scenario"),
    ],
)
def test_over_a_range_only_a_scenario_that_fits_throughout_counts(fits, words):
    rows = [
        row(name, 0.5 * int(fit), males)
        for name, pattern in (fits | {"random": "000"}).items()
        for males, fit in enumerate(pattern, 12)
    ]
    assert says(verdict(summary(*rows)), words)


def subset(ours, at_random, **others):
    return summary(row("a", ours, **others), row("b", 0, **others), row("random", at_random))


CLEAR, BOTH, ONLY_RANDOM, NEITHER = subset(0.5, 0), subset(0.5, 0.5), subset(0, 0.06), subset(0, 0)
WEAK = [subset(0.06, 0), subset(0.5, 0, observed_groups=5)]


@pytest.mark.parametrize(
    ("subsets", "sentence"),
    [
        ([BOTH, ONLY_RANDOM, NEITHER], "The model fits 1 of 3 subsets, and random choice fits 2."),
        ([ONLY_RANDOM, NEITHER], "The model fits 0 of 2 subsets, and random choice fits 1."),
        ([NEITHER, NEITHER], "No scenario fits any subset."),
        (
            [*WEAK, CLEAR, CLEAR, BOTH, ONLY_RANDOM, ONLY_RANDOM, NEITHER],
            "The model fits 5 of 8 subsets (2 only marginally, or with too few groups to tell), "
            "and random choice fits 3; where it fails, the count of bachelors may be why, so read "
            "each subset's line.",
        ),
        (
            [pd.concat([BOTH, BOTH.assign(males=16)]), NEITHER],
            "The model fits 1 of 2 subsets at some number of males, and random choice fits 1.",
        ),
    ],
)
def test_the_sentence_on_subsets_counts_the_model_apart_from_random_choice(subsets, sentence):
    assert overall_verdict({f"s{i}": each for i, each in enumerate(subsets)}) == sentence


def test_the_sentence_on_subsets_counts_each_verdict_against_chance():
    p_values = [(0.01, 1), *[(1, 0.01)] * 2, *[(0.5, 0.5)] * 3, *[(1, 1)] * 4, *[(np.nan,) * 2] * 5]
    chances = {f"s{i}": chance.Chance(0.3, 0.3, *pair) for i, pair in enumerate(p_values)}
    assert chance_verdict.subsets_sentence(chances) == (
        "Of 15 subsets, 1 is more unequal than chance (s0), 2 are more even than chance (s1; s2), "
        "3 are not clearly different from chance (s3; s4; s5), 4 are untestable, since chance can "
        "give only one Gini, and 5 are too small to have a Gini."
    )


def test_the_southern_example_is_no_evidence_of_choice(command):
    options = "--column adults --subtract-male --where site=south --males 15 --no-plot"
    output = command("compare", PROJECT / "config/example_census.csv", *options.split())[1]
    assert says(output.splitlines()[0], "marginally … only on the number of harems … no evidence")


@pytest.mark.parametrize(
    ("sizes", "words", "is_said"),
    [
        ([1] * 35 + [2], "There is no test", True),
        ([1, 1, 1], "There is no test", True),
        ([1] * 5 + [2, 2], "There is no test", False),
        ([3, 4, 6, 4, 5], "5 groups are too few", True),
        ([3, 4, 6, 4, 5, 3], "too few", False),
        ([1, 1, 40], "too few", False),
        ([1, 1, 40], "p ≤ 0.0002", True),
        ([20] * 20, "p ≤ 0.0002", True),
        ([1, 2, 1, 3, 2, 9], "p = 0.0", True),
    ],
)
def test_the_test_against_chance_says_when_it_can_tell_little(sizes, words, is_said):
    assert (words in chance_verdict.sentence(harems.chance(sizes), len(sizes))) == is_said


def test_a_p_is_a_bound_only_if_no_draw_was_as_extreme():
    one_as_extreme = chance._placed_among(0.9, np.append(np.zeros(9998), 1))
    assert "p = 0.0004" in chance_verdict.sentence(one_as_extreme, 20)
    assert "p ≤ 0.01" in chance_verdict.sentence(chance._placed_among(0.9, np.zeros(199)), 20)
