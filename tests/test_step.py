"""The plain step is the model: under both schedules, and as the tuned kernel's standard."""

import hashlib
import itertools
import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harems import Parameters, choice_probabilities, simulate
from harems.measures.summary import summarize
from harems.model import engine, kernel
from tests import reference, strategies
from tests.test_kernel import TOO_UNLIKELY, fit_to_chain

QUALITY = [20, 6, 31]


def test_the_tuned_kernel_was_verified_against_this_step():
    """If an edit to step.py keeps the model, put these values in VERIFIED and run the tests."""
    assert engine.STATED == engine.VERIFIED


def transitions_of(states):
    counted = {}
    for state, following in itertools.pairwise(map(tuple, states.tolist())):
        counted.setdefault(state, Counter())[following] += 1
    return counted


@pytest.mark.parametrize("choice", reference.RULES)
def test_the_plain_step_follows_the_exact_chain_of_each_schedule(monkeypatch, choice):
    monkeypatch.setattr(engine, "is_tuned", lambda _: False)
    schedules = [
        Parameters(choice=choice, eta=2, schedule=x) for x in ("simultaneous", "sequential")
    ]
    for p, other in itertools.permutations(schedules):
        counted = transitions_of(simulate(QUALITY, 4, 30_000, p, 1))
        assert fit_to_chain(counted, QUALITY, 4, p) > TOO_UNLIKELY
        if choice == "solitary":
            assert fit_to_chain(counted, QUALITY, 4, other) < TOO_UNLIKELY


@pytest.mark.parametrize("start", [(0, 0, 0), (2, 0, 0), (0, 1, 1)])
def test_singles_choose_in_the_same_random_order_as_the_others(start):
    p, generator = Parameters(eta=3, schedule="sequential"), np.random.default_rng(2)
    steps = (tuple(simulate(QUALITY, 3, 1, p, generator, start)[0].tolist()) for _ in range(4000))
    assert fit_to_chain({start: Counter(steps)}, QUALITY, 3, p) > TOO_UNLIKELY


@given(strategies.populations(), strategies.parameters)
def test_the_tuned_kernel_gives_each_female_the_plain_steps_probabilities(population, p):
    sizes, quality, females = population
    origins, points = reference.origins(sizes, females), 500
    expected = sum(choice_probabilities(sizes, quality, origin, p) for origin in origins)
    state, total = np.empty((1, len(sizes)), np.int32), 0
    for uniform in (np.arange(points) + 0.5) / points:
        start, uniforms = np.array(sizes, np.int32), np.full((1, females), uniform)
        costs, rule = tuple(engine.values(p)), kernel.CHOICE_RULES[p.choice]
        kernel.advance(start, np.array(quality, float), uniforms, costs, rule, state)
        total += state[0] / points
    assert total == pytest.approx(expected, abs=2 * females / points)


def test_the_tuned_kernel_refuses_an_unknown_rule():
    state = np.empty((1, 2), np.int32)
    with pytest.raises(ValueError, match="rule"):
        kernel.advance(
            np.ones(2, np.int32), np.ones(2), np.zeros((1, 2)), (5.0, 1.0, 1.0, 0.0), 9, state
        )


@given(strategies.populations(), strategies.parameters, st.integers(0, 99))
def test_females_are_conserved_when_they_choose_in_turn(population, p, seed):
    sizes, quality, females = population
    states = simulate(quality, females, 10, replace(p, schedule="sequential"), seed, sizes)
    assert states.min() >= 0
    assert (states.sum(axis=1) == females).all()


@pytest.mark.parametrize(
    ("choice", "schedule", "digest"),
    [
        ("solitary", "simultaneous", "eebe7407a0eb"),
        ("printed", "simultaneous", "04741251a51e"),
        ("worst_male", "simultaneous", "04741251a51e"),
        ("random", "simultaneous", "ba519e205579"),
        ("solitary", "sequential", "1777ed51dcdb"),
    ],
)
def test_released_seeds_keep_their_trajectories(choice, schedule, digest):
    p = Parameters(eta=2, choice=choice, schedule=schedule)
    states = simulate(np.linspace(1, 39, 30), 70, 200, p, 12345)
    assert hashlib.sha256(str(states.tolist()).encode()).hexdigest()[:12] == digest


def test_only_females_who_choose_at_once_overshoot():
    quality, lags = np.full(25, 500.0), []
    for p in (Parameters(), Parameters(schedule="sequential"), Parameters(choice="random")):
        states = simulate(quality, 100, 2000, p, 3)[10:]
        lags.append(summarize(states, quality, p)["size_autocorrelation"])
    assert lags[0] < -0.5 < lags[1]
    assert lags[2] == pytest.approx(0, abs=0.02)


@pytest.mark.parametrize("schedule", ["simultaneous", "sequential"])
def test_at_random_all_but_one_in_m_females_change_male(command, schedule):
    options = f"--males 8 --females 50 --choice random --steps 2000 --schedule {schedule} --json"
    found = json.loads(command("simulate", *options.split())[1])
    assert found["schedule"] == schedule
    assert found["changing_male"] == pytest.approx(7 / 8, abs=0.005)


def test_a_single_females_first_choice_is_no_change(command):
    found = json.loads(
        command("simulate", "--males", 1, "--females", 5, "--burn-in", 0, "--json")[1]
    )
    assert found["changing_male"] == 0
