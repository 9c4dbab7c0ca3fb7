import numpy as np
import pytest
from scipy import stats

from harems import InputError, InputWarning, Parameters, predict, simulate
from harems.measures.summary import summarize

P = Parameters()


def qualities(males, most, equal):
    generator = np.random.default_rng(males)
    return (
        np.full(males, float(most))
        if equal
        else generator.uniform(1, 2 * most, males) * generator.random(males)
    )


@pytest.mark.parametrize("equal", [True, False])
@pytest.mark.parametrize("resources", [20, 500])
@pytest.mark.parametrize(
    ("males", "females"), [(20, 20), (25, 100), (45, 100), (100, 20), (300, 400)]
)
def test_the_theory_gives_the_simulated_steady_state(males, females, resources, equal):
    quality = qualities(males, resources, equal)
    states = simulate(quality, females, 3000, P, 0)[500:]
    simulated, theory = summarize(states, quality, P), predict(quality, females, P)
    assert theory.group_gini == pytest.approx(simulated["group_gini"], abs=0.01)
    assert theory.harem_fraction == pytest.approx(simulated["harem_fraction"], abs=0.02)


def test_a_cycle_of_two_is_averaged_over_both_of_its_states(monkeypatch):
    # Half the males have two females, and then all have one.
    cycle = np.array([[[0.5, 0, 0.5]], [[0, 1, 0]]])
    monkeypatch.setattr("harems.model.prediction._settle", lambda *_: cycle)
    theory = predict([20] * 40, 40, P)
    assert (theory.harem_fraction, theory.size_shares.tolist()) == (0.75, [0.25, 0.5, 0.25])
    cycle[1] = [0.25, 0.5, 0.25]  # Its harems have a Gini of 1/6, and the other's 0.
    assert predict([20] * 40, 40, P).group_gini == pytest.approx(1 / 6 * (1 - 1 / 30) / 2)


def test_random_choice_gives_poisson_sizes():
    theory = predict(np.arange(1000), 2500, Parameters(choice="random"))
    assert theory.size_shares[:15] == pytest.approx(stats.poisson.pmf(range(15), 2.5), abs=1e-9)
    assert theory.harem_fraction == pytest.approx(1 - np.exp(-2.5))


def test_a_million_animals_keep_their_females():
    shares = predict(qualities(300_000, 500, False), 700_000, P).size_shares
    assert (shares.sum(), shares @ np.arange(shares.size)) == pytest.approx((1, 7 / 3), rel=1e-4)


def test_the_qualities_are_left_in_their_order():
    quality = np.arange(30.0)[::-1].copy()
    predict(quality, 40, P)
    assert quality.tolist() == list(range(30))[::-1]


@pytest.mark.parametrize(
    ("females", "p", "reason"),
    [
        (50, Parameters(schedule="sequential"), "the sequential schedule"),
        (50, Parameters(eta=1), "a switch penalty"),
        (50, Parameters(choice="printed"), "the rule 'printed'"),
        (50_000, P, "more than 100 females per male"),
    ],
)
def test_what_the_theory_does_not_cover_is_refused(females, p, reason):
    with pytest.raises(InputError, match=reason):
        predict([20] * 30, females, p)


def test_a_small_population_gets_a_warning():
    with pytest.warns(InputWarning, match="rough below 20"):
        predict([20] * 5, 40, P)
