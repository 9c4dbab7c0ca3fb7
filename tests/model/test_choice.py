import dataclasses
import inspect

import numpy as np
import pytest
from hypothesis import given

from harems import InputError, Parameters, choice_probabilities, gini, simulate
from tests.helpers import reference, strategies

P = Parameters()


@pytest.mark.parametrize(
    ("origin", "choice", "eta", "expected"),
    [
        (0, "solitary", 0, [0.225627, 0.172702, 0.518106, 0.083565]),
        (1, "solitary", 0, [0.207120, 0.210356, 0.501618, 0.080906]),
        (0, "solitary", 4, [0.344948, 0.111498, 0.543554, 0]),
        (0, "printed", 0, [0.213389, 0.133891, 0.652720, 0]),
    ],
)
def test_worked_values(origin, choice, eta, expected):
    found = choice_probabilities(
        [3, 1, 0, 0], [20, 12, 30, 4], origin, Parameters(eta=eta, choice=choice)
    )
    assert found == pytest.approx(expected, abs=5e-7)


def test_worked_values_when_living_alone_pays_the_penalty_too():
    found = choice_probabilities([3, 1, 0, 0], [20, 12, 30, 4], 0, Parameters(eta=4, eta_on="all"))
    assert found == pytest.approx([0.316953, 0.152334, 0.457002, 0.073710], abs=5e-7)


def test_parameters_are_an_ordinary_dataclass():
    @dataclasses.dataclass(frozen=True)
    class WithAge(Parameters):
        age: int = 0

    p = Parameters(7, 2, 3, 4, "printed", "sequential")
    assert Parameters(*dataclasses.astuple(p)) == Parameters(**dataclasses.asdict(p)) == p
    assert list(inspect.signature(Parameters).parameters)[:5] == ["H", "beta", "c", "eta", "choice"]
    assert WithAge(H=2, age=3).H == 2
    with pytest.raises(InputError, match="H must be from 0"):
        WithAge(H=-1)


@given(strategies.populations(), strategies.parameters)
def test_every_female_matches_the_literal_model(population, p):
    sizes, quality, females = population
    for origin in set(reference.origins(sizes, females)):
        expected = list(map(float, reference.probabilities(sizes, quality, origin, p)))
        assert choice_probabilities(sizes, quality, origin, p) == pytest.approx(expected, abs=1e-12)


def test_offers_that_differ_only_by_rounding_are_tied():
    # Staying and moving are both worth 2.
    p = Parameters(H=5, beta=0, choice="worst_male")
    assert 11 / 3 - 5 / 3 != 13 / 4 - 5 / 4
    assert choice_probabilities([2, 2], [11, 13], 0, p).tolist() == [0.5, 0.5]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Parameters(H=-1), "H must be from 0"),
        (lambda: Parameters(beta=float("nan")), "beta must be from 0"),
        (lambda: Parameters(c="1"), "c must be a number"),
        (lambda: Parameters(choice="solitery"), "did you mean 'solitary'"),
        (lambda: choice_probabilities([1, 0], [1, 2], 1, P), "origin 1 has no females"),
        (lambda: choice_probabilities([1, 0], [1, 2], 2, P), "from 0 to 1"),
        (lambda: choice_probabilities([1, 0], [1, 2], -1, P), "origin must be a whole number"),
        (lambda: choice_probabilities([1], [1, 2], 0, P), "1 harem sizes for 2 males"),
        (lambda: simulate([], 3, 5, P, 0), "quality must be a flat, non-empty"),
        (lambda: simulate([1, np.inf], 3, 5, P, 0), r"quality\[1\]"),
        (lambda: simulate(["a"], 3, 5, P, 0), "list of numbers"),
        (lambda: simulate([1], 0, 5, P, 0), "females"),
        (lambda: simulate([1], 2.5, 5, P, 0), "females"),
        (lambda: simulate([1], 3, 5, {}, 0), "harems.Parameters"),
        (lambda: simulate([1], 3, 5, P, None), "seed"),
        (lambda: simulate([1, 1], 3, 5, P, 0, initial=[2, 2]), "places 4 females"),
        (lambda: simulate([1, 1], 3, 5, P, 0, initial=[0.5, 2]), "whole numbers"),
        (lambda: simulate([1, 1], 3, 10**9, P, 0), "memory limit"),
        (lambda: gini([1, -1]), r"values\[1\]"),
        (lambda: gini([1, np.nan]), r"values\[1\]"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
