"""How the files of this folder give the cases of a claim.

A function with the claim's name builds small tables from the quantities that the criterion names.
@cases lists values of these on both sides of each line, with the verdict that the printed criterion
gives them. The values are written out, and never read from the claim, so a moved limit fails.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import product

YES, PARTLY, NO = "reproduced", "partly", "not reproduced"


@dataclass(frozen=True)
class Cases:
    """`verdicts` pairs the arguments of `build` with their verdict, and `evidence` with words."""

    build: Callable
    verdicts: list[tuple[dict, str]]
    evidence: list[tuple[dict, str]]


CASES = {}


def cases(*groups, evidence):
    def declare(build):
        verdicts = [case for group in groups for case in group]
        CASES[build.__name__] = Cases(cache(build), verdicts, evidence)
        return build

    return declare


def when(outcome, **arguments):
    """One case. Its outcome is a verdict, or an outline of the evidence for wording.says."""
    return [(arguments, outcome)]


def along(name, verdicts, **fixed):
    """A case for each value of one argument."""
    return [(fixed | {name: value}, verdict) for value, verdict in verdicts.items()]


def parts(**sides):
    """Every way for a criterion's parts to hold or fail.

    Each argument has a value at which its part just holds, and one at which it just fails.
    """
    found = []
    for holding in product([True, False], repeat=len(sides)):
        arguments = {
            name: good if holds else bad
            for (name, (good, bad)), holds in zip(sides.items(), holding, strict=True)
        }
        if all(holding):
            found.append((arguments, YES))
        else:
            found.append((arguments, PARTLY if any(holding) else NO))
    return found
