"""Our rule of choice with one guess changed at a time, for a study with no cost of moving."""

import numpy as np

import harems


def above_the_worst(offers, alone):
    return offers - min(alone, offers.min())


def eq2(quality, females, bachelors, p):
    return quality / (1 + p.c * females) - (p.H + p.beta * bachelors) / (1 + females)


@harems.rule
def alone_over_1(view, p):
    """Living alone is worth -(H + βB) / 1, in place of / 2."""
    return above_the_worst(view.offers, view.alone * 2)


@harems.rule
def alone_over_3(view, p):
    """Living alone is worth -(H + βB) / 3."""
    return above_the_worst(view.offers, view.alone * 2 / 3)


@harems.rule
def own_harem_plus_one(view, p):
    """She values her own harem as she does the others, as though it had one more member."""
    offers, male = view.offers.copy(), view.origin
    if male >= 0:
        offers[male] = eq2(view.quality[male], view.sizes[male] + 1, np.sum(view.sizes == 0), p)
    return above_the_worst(offers, view.alone)


@harems.rule
def bachelors_unchanged(view, p):
    """She ignores that her move may make or remove a bachelor."""
    bachelors = np.sum(view.sizes == 0)
    offers = np.empty(view.sizes.size)
    for male in range(offers.size):
        females = view.sizes[male] if male == view.origin else view.sizes[male] + 1
        offers[male] = eq2(view.quality[male], females, bachelors, p)
    return above_the_worst(offers, eq2(0.0, 1, bachelors, p))
