"""The plain step is the model: under both schedules, and as the tuned kernel's standard."""

import hashlib
import itertools
import json
from collections import Counter
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from harems import Parameters, choice_probabilities, simulate
from harems.measures.summary import summarize
from harems.model import engine, in_turn, kernel, step
from tests.helpers import reference, strategies
from tests.helpers.chains import QUALITY, TOO_UNLIKELY, advance, fit_to_chain, transitions_of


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


@pytest.mark.parametrize("eta", [0, 3])
@pytest.mark.parametrize("start", [(0, 0, 0), (2, 0, 0), (0, 1, 1)])
def test_singles_choose_in_the_same_random_order_as_the_others(start, eta):
    p, generator = Parameters(eta=eta, schedule="sequential"), np.random.default_rng(2)
    steps = (tuple(simulate(QUALITY, 3, 1, p, generator, start)[0].tolist()) for _ in range(4000))
    assert fit_to_chain({start: Counter(steps)}, QUALITY, 3, p) > TOO_UNLIKELY


@pytest.mark.parametrize(("module", "eta"), [(in_turn, 0), (engine, 3)])
def test_each_step_has_a_fresh_random_order(monkeypatch, module, eta):
    seen = []

    def record(mates, sizes, quality, p, *others):
        seen.extend(map(tuple, others[-3].tolist()))
        return 0

    replacement = ("advance", record) if eta == 0 else ("compile_with_parts", lambda *_: record)
    monkeypatch.setattr(module, *replacement)
    simulate(QUALITY, 3, 6000, Parameters(eta=eta, schedule="sequential"), 0)
    pairs = Counter(zip(seen[::2], seen[1::2], strict=True))
    assert len(pairs) == 6 * 6
    assert stats.chisquare(list(pairs.values())).pvalue > TOO_UNLIKELY


def test_the_plain_step_lets_females_choose_in_the_order_given():
    # Whoever is first takes the rich male, who then has too little to offer the second.
    p = engine.values(Parameters(H=0, beta=0, c=100))
    for order in ([0, 1], [1, 0]):
        mates, sizes, quality = np.array([-1, -1]), np.array([0, 0]), np.array([3.0, 2.0])
        step.step(mates, sizes, quality, step.solitary, step.eq2, p, True, order, np.full(2, 0.55))
        assert mates[order].tolist() == [0, 1]


@given(strategies.populations(), strategies.parameters, st.integers(0, 99))
def test_the_tuned_sequential_step_makes_the_plain_steps_own_draws(population, p, seed):
    sizes, quality, females = population
    p = replace(p, choice="solitary", eta=0, schedule="sequential")
    assert engine.is_tuned(p)

    def run():
        start, generator = np.array(sizes, np.int32), np.random.default_rng(seed)
        return engine.evolve(start, np.array(quality, float), females, 30, p, generator)

    tuned = run()
    with mock.patch.object(engine, "is_tuned", lambda _: False):
        assert [part.tolist() for part in run()] == [part.tolist() for part in tuned]


@given(strategies.populations(), strategies.parameters)
def test_the_tuned_kernel_gives_each_female_the_plain_steps_probabilities(population, p):
    sizes, quality, females = population
    origins, points = reference.origins(sizes, females), 500
    expected = sum(choice_probabilities(sizes, quality, origin, p) for origin in origins)
    state, total = np.empty((1, len(sizes)), np.int32), 0
    for uniform in (np.arange(points) + 0.5) / points:
        start, uniforms = np.array(sizes, np.int32), np.full((1, females), uniform)
        advance(start, np.array(quality, float), uniforms, p, state)
        total += state[0] / points
    assert total == pytest.approx(expected, abs=2 * females / points)


def test_the_tuned_kernel_refuses_an_unknown_rule():
    state = np.empty((1, 2), np.int32)
    with pytest.raises(ValueError, match="rule"):
        kernel.advance(
            np.ones(2, np.int32),
            np.ones(2),
            np.zeros((1, 2)),
            engine.values(Parameters()),
            9,
            state,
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


def test_a_released_sequential_seed_keeps_its_trajectory_in_the_tuned_step():
    states = simulate(np.linspace(1, 39, 30), 70, 200, Parameters(schedule="sequential"), 12345)
    assert hashlib.sha256(str(states.tolist()).encode()).hexdigest()[:12] == "964dedd8b3f9"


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
