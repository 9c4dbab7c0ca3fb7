"""Two choice rules, a payoff and a measure of one's own. my_model.yaml runs them."""

import numpy as np

import harems


@harems.rule(temperature=1.0)
def softmax(view, p):
    """A female's chance of picking a male is in proportion to exp(payoff / temperature).

    At a low temperature she nearly always picks the best male, and at a high one nearly at random.
    """
    return np.exp((view.offers - view.offers.max()) / p.temperature)


@harems.rule(most=8.0)
def gatekeeper(view, p):
    """A male turns newcomers away once his harem has reached a cap, the parameter 'most'.

    His own females may stay. Among the males open to her, a female's chance of picking one is in
    proportion to how much better he is than her worst option, which may be to live alone.
    """
    weights = view.offers - min(view.alone, view.offers.min())
    for male in range(weights.size):
        if view.sizes[male] >= p.most and male != view.origin:
            weights[male] = 0.0
    return weights


@harems.payoff(dilution=0.5)
def weak_dilution(quality, females, bachelors, p):
    """Like Eq. 2, but the costs are divided by (1 + females) to the power 'dilution'."""
    return quality / (1 + p.c * females) - (p.H + p.beta * bachelors) / (1 + females) ** p.dilution


@harems.measure
def largest_harem(states, quality, p):
    """The number of females in the largest harem, on average over the steps."""
    return states.max(axis=1).mean()
