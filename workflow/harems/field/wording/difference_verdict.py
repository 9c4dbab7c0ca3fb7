"""One subset of a census against another, in words."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from harems.field.chance import Chance
from harems.field.difference import (
    FEWEST_GROUPS,
    FEWEST_GROUPS_TO_TRUST,
    Difference,
    corrected,
    difference_between,
)
from harems.field.wording.chance_verdict import (
    MORE_EVEN,
    MORE_UNEQUAL,
    NO_CLEAR_DIFFERENCE,
    NO_TEST,
)
from harems.field.wording.quantities import count_of, from_to, p_text

DECIMALS = 3
SMALLEST_P_SHOWN = 0.0001


@dataclass(frozen=True)
class Herd:
    """A subset, with its test against chance."""

    label: str
    sizes: Sequence[int]
    chance: Chance

    @property
    def groups(self) -> int:
        return len(self.sizes)

    @property
    def mean_size(self) -> float:
        return fmean(self.sizes) if self.sizes else np.nan

    @property
    def gini(self) -> float:
        return corrected(self.chance.gini, self.groups)

    @property
    def chance_gini(self) -> float:
        return corrected(self.chance.chance_gini, self.groups)


@dataclass(frozen=True)
class Pair:
    herd: Herd
    reference: Herd
    found: Difference

    @classmethod
    def of(cls, herd: Herd, reference: Herd) -> "Pair":
        return cls(herd, reference, difference_between(herd.sizes, reference.sizes))

    @property
    def by_chance(self) -> float:
        """The difference to expect if the females of both herds joined their groups at random."""
        return self.herd.chance_gini - self.reference.chance_gini

    @property
    def verdict(self) -> str:
        if self.found.low > 0:
            return MORE_UNEQUAL
        if self.found.high < 0:
            return MORE_EVEN
        return NO_TEST if np.isnan(self.found.p) else NO_CLEAR_DIFFERENCE

    @property
    def sizes_could_explain(self) -> bool:
        is_clear = self.verdict in (MORE_UNEQUAL, MORE_EVEN)
        return is_clear and self.found.low <= self.by_chance <= self.found.high

    @property
    def smaller(self) -> Herd:
        return min(self.herd, self.reference, key=lambda each: each.groups)

    @property
    def interval(self) -> str:
        return from_to(self.found.low, self.found.high, DECIMALS)

    @property
    def p(self) -> str:
        return f"<{SMALLEST_P_SHOWN:g}" if self.found.p < SMALLEST_P_SHOWN else p_text(self.found.p)


def signed(value: float) -> str:
    return f"{value:{'+' if round(value, DECIMALS) else 'z'}.{DECIMALS}f}"


def _without_interval(pair: Pair) -> str:
    herd, reference, smaller = pair.herd.label, pair.reference.label, pair.smaller
    has = f"{smaller.label} has {count_of(smaller.groups, 'group')}"
    if np.isnan(pair.found.difference):
        return f"There is no comparison of {herd} with {reference}: {has}, too few for a Gini."
    reason = f"{has}, too few for one (it needs {FEWEST_GROUPS})"
    if smaller.groups >= FEWEST_GROUPS:
        reason = "leaving out any one group gives the same Ginis, so no variance can be estimated"
    return (
        f"The corrected Gini of {herd} differs from that of {reference} by "
        f"{signed(pair.found.difference)}, but there is no interval and no test: {reason}."
    )


def sentence(pair: Pair) -> str:
    if pair.verdict == NO_TEST:
        return _without_interval(pair)
    herd, reference = pair.herd, pair.reference
    how = f"clearly {pair.verdict}"
    if pair.verdict == NO_CLEAR_DIFFERENCE:
        how = "not clearly more unequal or more even"
    p_value = pair.p.replace("<", "< ") if "<" in pair.p else f"= {pair.p}"
    text = (
        f"The groups of {herd.label} are {how} than those of {reference.label}: the difference in "
        f"their corrected Ginis is {signed(pair.found.difference)} (95% interval {pair.interval}, "
        f"two-sided p {p_value})"
    )
    if pair.sizes_could_explain:
        text += (
            f", but their mean sizes ({herd.mean_size:.1f} and {reference.mean_size:.1f}) could "
            f"explain it, since at those sizes chance alone would make {signed(pair.by_chance)}"
        )
    text += "."
    if pair.smaller.groups < FEWEST_GROUPS_TO_TRUST:
        text += (
            f" With {pair.smaller.groups} groups, {pair.smaller.label} has too few for a reliable "
            f"answer, which takes {FEWEST_GROUPS_TO_TRUST}."
        )
    for each in (herd, reference):
        if each.gini == 0:
            text += f" All groups of {each.label} have one size, so the interval may be too narrow."
    return text


def summary(pairs: Sequence[Pair]) -> str:
    """For more pairs than can each have a sentence."""
    verdicts = [pair.verdict for pair in pairs]
    text = (
        f"Of {len(pairs):,} subsets compared with {pairs[0].reference.label}, the number that are "
        f"clearly more unequal is {verdicts.count(MORE_UNEQUAL):,}, and the number that are "
        f"clearly more even is {verdicts.count(MORE_EVEN):,}"
    )
    if explained := sum(pair.sizes_could_explain for pair in pairs):
        text += f", but the mean sizes could explain {explained:,} of those differences"
    return f"{text}. The table gives each difference and its 95% interval."
