import itertools
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from benchmarks import numpy_baseline
from harems import Parameters, simulate
from harems.model import engine, kernel
from harems.model.run import INITIAL_STATES, realize
from harems.model.traits import Trait
from tests.helpers import reference, strategies
from tests.helpers.chains import RECIPE, TOO_UNLIKELY, advance, fit_to_chain, transitions_of


@pytest.mark.parametrize("choice", reference.RULES)
@pytest.mark.parametrize(
    ("quality", "costs"),
    [([20, 20, 20], {}), ([20, 6, 31], {"eta": 4, "c": 0.5}), ([2, 1, 3], {"H": 30, "eta": 1})],
)
def test_one_step_from_every_state_follows_the_exact_chain(choice, quality, costs):
    p, females, generator = Parameters(choice=choice, **costs), 3, np.random.default_rng(1)
    starts = [state for state in itertools.product(range(4), repeat=3) if sum(state) <= females]
    transitions = {
        start: Counter(
            tuple(simulate(quality, females, 1, p, generator, start)[0].tolist())
            for _ in range(500)
        )
        for start in starts
    }
    assert fit_to_chain(transitions, quality, females, p) > TOO_UNLIKELY


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("schedule", ["simultaneous", "sequential"])
def test_a_penalty_on_all_options_follows_its_exact_chain(monkeypatch, plain, schedule):
    if plain:
        monkeypatch.setattr(engine, "is_tuned", lambda _: False)
    p, quality = Parameters(eta=9, eta_on="all", schedule=schedule), [20, 6, 31]
    counted = transitions_of(simulate(quality, 4, 20_000, p, 3))
    assert fit_to_chain(counted, quality, 4, p) > TOO_UNLIKELY
    with pytest.raises(AssertionError, match="an impossible step"):
        fit_to_chain(counted, quality, 4, replace(p, eta_on="males"))


@pytest.mark.parametrize("choice", reference.RULES)
@pytest.mark.parametrize("eta", [0, 3])
def test_a_long_run_follows_the_exact_chain_and_no_other(choice, eta):
    p, quality = Parameters(choice=choice, eta=eta), [20, 12, 30, 9]
    transitions = transitions_of(simulate(quality, 5, 40_000, p, 2))
    assert fit_to_chain(transitions, quality, 5, p) > TOO_UNLIKELY
    if choice == "solitary":
        assert fit_to_chain(transitions, quality, 5, replace(p, eta=3 - eta)) < TOO_UNLIKELY


@given(strategies.populations(), strategies.parameters)
def test_evenly_spaced_uniforms_give_the_exact_expected_sizes(population, p):
    sizes, quality, females = population
    points, total = 2000, np.zeros(len(sizes))
    state, qualities = np.empty((1, len(sizes)), np.int32), np.array(quality, float)
    for uniform in (np.arange(points) + 0.5) / points:
        advance(np.array(sizes, np.int32), qualities, np.full((1, females), uniform), p, state)
        total += state[0]
    chances = [
        reference.probabilities(sizes, quality, origin, p)
        for origin in reference.origins(sizes, females)
    ]
    # A male has at most two stretches of the unit interval, each off by at most one point.
    assert total / points == pytest.approx(
        np.array(chances, float).sum(axis=0), abs=2 * females / points
    )


@given(strategies.populations(), strategies.parameters)
def test_the_kernel_counts_the_females_who_keep_their_male(population, p):
    sizes, quality, females = population
    points, state = 500, np.empty((1, len(sizes)), np.int32)
    stayed = [
        advance(np.array(sizes, np.int32), np.array(quality, float), uniforms, p, state)
        for uniforms in np.repeat((np.arange(points) + 0.5) / points, females).reshape(
            points, 1, -1
        )
    ]
    mated = [origin for origin in reference.origins(sizes, females) if origin is not None]
    exact = sum(reference.probabilities(sizes, quality, origin, p)[origin] for origin in mated)
    assert np.mean(stayed) == pytest.approx(float(exact), abs=2 * females / points)


@given(strategies.populations(), strategies.parameters, st.sampled_from([0.0, np.nextafter(1, 0)]))
def test_the_extreme_uniforms_stay_inside_the_tables(population, p, uniform):
    sizes, quality, females = population
    state = np.empty((1, len(sizes)), np.int32)
    arguments = np.array(sizes, np.int32), np.array(quality, float), np.full((1, females), uniform)
    # Uncompiled, so that an index out of bounds raises.
    advance(*arguments, p, state, compiled=False)
    assert state.sum() == females


@given(strategies.populations(), strategies.parameters, st.integers(0, 99))
def test_females_are_conserved_and_the_initial_state_is_untouched(population, p, seed):
    sizes, quality, females = population
    initial = np.array(sizes, np.int32)
    states = simulate(quality, females, 20, p, seed, initial)
    assert states.shape == (20, len(sizes))
    assert states.min() >= 0
    assert (states.sum(axis=1) == females).all()
    assert initial.tolist() == sizes


@given(strategies.parameters, st.integers(1, 50))
def test_one_male_has_every_female(p, females):
    assert (simulate([20], females, 5, p, 0) == females).all()


@given(strategies.parameters, st.integers(1, 20))
def test_one_female_has_one_male(p, males):
    assert ((simulate([20] * males, 1, 30, p, 0) > 0).sum(axis=1) == 1).all()


@given(st.sampled_from(reference.RULES), st.integers(2, 8))
def test_tied_offers_are_chosen_uniformly(choice, males):
    states = simulate([0] * males, 5, 2000, Parameters(H=0, beta=0, choice=choice), 3)
    assert stats.chisquare(states.sum(axis=0)).pvalue > TOO_UNLIKELY


def test_random_choice_gives_the_occupancy_formula():
    states = simulate(np.arange(40), 60, 5000, Parameters(choice="random"), 4)
    assert (states > 0).mean() == pytest.approx(1 - (39 / 40) ** 60, abs=0.003)


def test_the_benchmark_baseline_is_the_same_model():
    quality, p = np.linspace(1, 39, 12), Parameters(eta=3)
    baseline = numpy_baseline.simulate(quality, 15, 3000, p, 5).mean(axis=0)
    assert baseline == pytest.approx(simulate(quality, 15, 50_000, p, 5).mean(axis=0), abs=0.12)


@pytest.mark.parametrize("schedule", ["simultaneous", "sequential"])
def test_the_block_size_does_not_change_a_run(monkeypatch, schedule):
    p = Parameters(eta=2, schedule=schedule)
    whole = simulate([20, 5, 9], 7, 50, p, 6)
    monkeypatch.setattr(engine, "UNIFORMS_PER_BLOCK", 20)
    assert (simulate([20, 5, 9], 7, 50, p, 6) == whole).all()


def test_the_kernel_releases_the_gil():
    assert kernel.advance.targetoptions["nogil"]


def test_a_run_depends_on_each_part_of_its_identity_and_on_nothing_else():
    identities = [(RECIPE, 8, 9, 0), (RECIPE, 9, 9, 0), (RECIPE, 8, 8, 0), (RECIPE, 8, 9, 1)]
    identities += [(replace(RECIPE, name="b"), 8, 9, 0), (replace(RECIPE, master_seed=2), 8, 9, 0)]
    forward = [realize(*identity) for identity in identities]
    backward = [realize(*identity) for identity in reversed(identities)][::-1]
    assert len({run.quality[0] for run in forward}) == len(identities)
    assert all((a.states == b.states).all() for a, b in zip(forward, backward, strict=True))


def test_named_initial_states():
    starts = {
        name: realize(replace(RECIPE, initial=name), 3, 7, 0).initial.tolist()
        for name in INITIAL_STATES
    }
    assert sum(starts.pop("random")) == 7
    assert starts == {"single": [0, 0, 0], "one_harem": [7, 0, 0], "even": [3, 2, 2]}


@pytest.mark.parametrize(
    ("setting", "distribution"),
    [
        ({"uniform": [1, 39]}, stats.uniform(1, 38)),
        ({"normal": [1, 2]}, stats.truncnorm(-0.5, np.inf, 1, 2)),
        ({"lognormal": [stats.lognorm(0.5).mean(), stats.lognorm(0.5).std()]}, stats.lognorm(0.5)),
        ({"gamma": [2, 3]}, stats.gamma(2, scale=3)),
        ({"beta": [4, 2]}, stats.beta(4, 2)),
    ],
)
def test_traits_follow_their_distributions(setting, distribution):
    values = Trait.parse("R", setting).draw(5000, np.random.default_rng(7))
    assert stats.kstest(values, distribution.cdf).pvalue > TOO_UNLIKELY
