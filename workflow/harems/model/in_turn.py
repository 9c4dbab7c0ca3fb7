"""The tuned sequential step, for the default rule without a penalty. step.py is the model.

It makes the plain step's own draws, in log M operations each where that takes M. Without a penalty
the worst option is always living alone. So once a female has left her male, every male's weight
is a + (H + βB) b, where a and b depend on his harem alone, and a move changes two males.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from harems.compiled import compiled, inlined
from harems.model.step import ROUNDING, SINGLE, Floats, Wholes, count_bachelors, eq2


def suits(quality: Floats, females: int, p: Any) -> bool:
    """Whether some weight is always above rounding. This step cannot handle offers that all tie."""
    best = quality.max()
    return bool(best / (1 + p.c * females) > 10 * ROUNDING * (best + p.H + p.beta * quality.size))


@compiled
def ranked(draws: Floats) -> NDArray[np.intp]:
    """A stable argsort of each draws[step, 0], in linear time, as they are uniform from 0 to 1."""
    steps, _, females = draws.shape
    orders, ends = np.empty((steps, females), np.intp), np.empty(females + 1, np.intp)
    for step in range(steps):
        keys, order = draws[step, 0], orders[step]
        ends[:] = 0
        for key in keys:
            ends[int(key * females) + 1] += 1
        for bucket in range(females):
            ends[bucket + 1] += ends[bucket]
        for female in range(females):
            order[ends[int(keys[female] * females)]] = female
            ends[int(keys[female] * females)] += 1
        for place in range(1, females):  # Only those who share a bucket can be out of order.
            while place and keys[order[place - 1]] > keys[order[place]]:
                order[place - 1], order[place] = order[place], order[place - 1]
                place -= 1
    return orders


@inlined
def _update(sums: Floats, male: int, size: int, quality: float, p: Any) -> None:
    """Set a male's a and b in a binary tree, each of whose nodes holds the sums of its children."""
    node = np.uint64(len(sums) // 2 + male)
    # A comparison is used as 0 or 1 here and below, which is faster than an unpredictable `if`.
    a = eq2(quality, size + 1.0, 0.0, p) + p.H / (size + 2.0) + (size == 0) * p.beta / 2
    b = 1 / 2 - 1 / (size + 2.0)
    sums[node, 0], sums[node, 1] = a, b
    while node > 1:
        a, b = a + sums[node ^ np.uint64(1), 0], b + sums[node ^ np.uint64(1), 1]
        node >>= np.uint64(1)
        sums[node, 0], sums[node, 1] = a, b


@inlined
def _draw(sums: Floats, cost: float, uniform: float) -> int:
    """Walk down the tree to the male whose share holds `uniform`. `cost` is H + βB."""
    node, point = np.uint64(1), uniform * (sums[1, 0] + cost * sums[1, 1])
    while node < len(sums) // 2:
        node += node
        left = sums[node, 0] + cost * sums[node, 1]
        node += np.uint64(point >= left)
        point -= left * (point >= left)
    return int(np.int64(node)) - len(sums) // 2


@compiled
def advance(
    mates: Wholes,
    sizes: Wholes,
    quality: Floats,
    p: Any,
    orders: NDArray[np.intp],
    uniforms: Floats,
    states: Wholes,
) -> NDArray[np.int64]:
    """Take a step into each row of `states`. Returns how many females keep their male in each."""
    leaves = 1
    while leaves < sizes.size:
        leaves *= 2
    sums, bachelors = np.zeros((2 * leaves, 2)), count_bachelors(sizes)
    for male in range(sizes.size):
        _update(sums, male, sizes[male], quality[male], p)
    stayed = np.zeros(len(states), np.int64)
    for time in range(len(states)):
        for female in orders[time]:
            origin = mates[female]
            if origin != SINGLE:
                sizes[origin] -= 1
                bachelors += sizes[origin] == 0
                _update(sums, origin, sizes[origin], quality[origin], p)
            drawn = _draw(sums, p.H + p.beta * bachelors, uniforms[time, female])
            mates[female] = male = min(drawn, sizes.size - 1)
            bachelors -= sizes[male] == 0
            sizes[male] += 1
            _update(sums, male, sizes[male], quality[male], p)
            stayed[time] += male == origin
        for male in range(sizes.size):
            states[time, male] = sizes[male]
    return stayed
