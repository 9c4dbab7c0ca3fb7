"""The model to the letter, in exact fractions. It shares no code with the package."""

from collections import Counter
from fractions import Fraction
from functools import cache

RULES = ("solitary", "printed", "worst_male", "random")


def payoff(quality, females, bachelors, p):
    H, beta, c = map(Fraction, (p.H, p.beta, p.c))
    return Fraction(quality) / (1 + c * females) - (H + beta * bachelors) / (1 + females)


def probabilities(sizes, quality, origin, p):
    """Make each move, count the bachelors that result, and value it."""
    left = [size - (male == origin) for male, size in enumerate(sizes)]
    values = []
    for target in range(len(sizes)):
        after = [size + (male == target) for male, size in enumerate(left)]
        penalty = Fraction(p.eta) if origin not in (None, target) else 0
        values.append(payoff(quality[target], after[target], after.count(0), p) - penalty)
    alone = -(Fraction(p.H) + Fraction(p.beta) * left.count(0)) / 2
    alone -= Fraction(p.eta) if p.eta_on == "all" and origin is not None else 0
    weights = {
        "solitary": [value - min(alone, *values) for value in values],
        "printed": [value + abs(min(values)) for value in values],
        "worst_male": [value - min(values) for value in values],
        "random": [1] * len(values),
    }[p.choice]
    weights = weights if any(weights) else [1] * len(values)
    return [Fraction(weight) / sum(weights) for weight in weights]


def origins(sizes, females):
    return [male for male, size in enumerate(sizes) for _ in range(size)] + [None] * (
        females - sum(sizes)
    )


def _in_turn(sizes, quality, females, p):
    @cache
    def outcomes(sizes, waiting):
        if not waiting:
            return {sizes: Fraction(1)}
        found = Counter()
        for place, origin in enumerate(waiting):
            for target, chance in enumerate(probabilities(sizes, quality, origin, p)):
                moved = tuple(n + (i == target) - (i == origin) for i, n in enumerate(sizes))
                others = waiting[:place] + waiting[place + 1 :]
                for state, rest in outcomes(moved, others).items() if chance else ():
                    found[state] += chance * rest / len(waiting)
        return found

    return outcomes(tuple(sizes), tuple(origins(sizes, females)))


def next_states(sizes, quality, females, p):
    """One row of the Markov chain, by adding the females' choices one at a time."""
    if p.schedule == "sequential":
        return _in_turn(sizes, quality, females, p)
    states = {(0,) * len(sizes): Fraction(1)}
    for origin in origins(sizes, females):
        chances, grown = probabilities(sizes, quality, origin, p), Counter()
        for state, chance in states.items():
            for target, step in enumerate(chances):
                if step:
                    grown[tuple(n + (male == target) for male, n in enumerate(state))] += (
                        chance * step
                    )
        states = grown
    return states


def gini(values):
    return sum(abs(a - b) for a in values for b in values) / (2 * len(values) * sum(values))
