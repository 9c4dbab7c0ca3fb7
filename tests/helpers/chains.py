"""Small populations, and the test of simulated steps against their exact Markov chain."""

import itertools
from collections import Counter

import numpy as np
from scipy import stats

from harems import Parameters
from harems.model import engine, kernel
from harems.model.run import Recipe
from harems.model.traits import Trait
from tests.helpers import reference

QUALITY = [20, 6, 31]
RECIPE = Recipe(
    "a",
    1,
    Parameters(),
    Trait.parse("R", {"uniform": [1, 39]}),
    Trait.parse("sigma", 1),
    "single",
    2,
    9,
)
TOO_UNLIKELY = 1e-4


def advance(sizes, quality, uniforms, p, states, compiled=True):
    """Call the tuned kernel of this rule with the random numbers given."""
    if p.choice == "random":
        function, arguments = kernel.advance_at_random, (sizes, uniforms, states)
    else:
        costs, rule = engine.values(p), kernel.CHOICE_RULES[p.choice]
        function, arguments = kernel.advance, (sizes, quality, uniforms, costs, rule, states)
    return function(*arguments) if compiled else function.py_func(*arguments)


def transitions_of(states):
    counted = {}
    for state, following in itertools.pairwise(map(tuple, states.tolist())):
        counted.setdefault(state, Counter())[following] += 1
    return counted


def fit_to_chain(transitions, quality, females, p):
    """The p value of a chi-square test of counted transitions against the exact chain."""
    statistic = freedom = 0
    for state, counts in transitions.items():
        exact = reference.next_states(state, quality, females, p)
        assert set(counts) <= set(exact), f"an impossible step from {state}"
        expected = np.array([float(chance) for chance in exact.values()]) * counts.total()
        observed = np.array([counts[following] for following in exact])
        order = np.argsort(expected)
        # The rarest outcomes share a class, so that every class expects at least five.
        rare = max(int((expected < 5).sum()), int(np.searchsorted(expected[order].cumsum(), 5)) + 1)
        if rare < order.size:
            classes = [0, *range(rare, order.size)]
            statistic += stats.chisquare(
                *(np.add.reduceat(x[order], classes) for x in (observed, expected))
            )[0]
            freedom += len(classes) - 1
    return stats.chi2.sf(statistic, freedom)
