"""A sweep's effects, as the small tables and the sentence that study.md shows of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from harems.analysis.display import MISSING, number
from harems.analysis.effects import CONFIDENCE, over_populations, rows_by_contrast
from harems.report.study_design import in_words, population_words
from harems.study.sweeps import Contrast, Sweep, level_text

MOST_DECIMALS = 12
# Up to this many populations each get a column of their own, in place of their range.
MOST_POPULATIONS_NAMED = 4


def decimals_for(size: float, digits: int) -> int:
    """The decimals that show so many significant digits of a number of this size."""
    if not 0 < size < math.inf:
        return digits
    return min(max(0, digits - 1 - math.floor(math.log10(size))), MOST_DECIMALS)


@dataclass(frozen=True)
class Effect:
    """One contrast's effect on one measure. `rows` has it for each population."""

    sweep: Sweep
    contrast: Contrast
    rows: pd.DataFrame
    mean: float
    margin: float
    p_equal: float

    @property
    def change(self) -> str:
        first, later = map(level_text, self.sweep.change(self.contrast))
        return f"{self.contrast.parameter} from {first} to {later}"

    @property
    def held(self) -> str:
        return in_words(self.sweep.held(self.contrast))

    def shown(self, value: float, sign: str = "+") -> str:
        """Rounded to suit the interval, so that no digit is shown that is far below the noise."""
        if self.margin > 0:  # A margin shows two digits if it starts with 1 or 2, and else one.
            return number(value, decimals_for(self.margin / 3, 1), sign)
        return number(value, decimals_for(self.rows["effect"].abs().max(), 3), sign)

    def _give_or_take(self, effect: float, margin: float) -> str:
        return self.shown(effect) + ("" if np.isnan(margin) else f" ± {self.shown(margin, '')}")

    def _interval(self) -> str:
        if np.isnan(self.margin):
            return MISSING
        return f"{self.shown(self.mean - self.margin)} to {self.shown(self.mean + self.margin)}"

    def _differs(self, found: pd.DataFrame, level: float) -> str:
        if np.isnan(self.p_equal):
            return "cannot be tested"
        if self.p_equal >= level:
            return "not detected"
        if len(self.rows) <= MOST_POPULATIONS_NAMED:
            return "yes"
        lowest, highest = (
            population_words(*found.loc[row, ["males", "females"]])
            for row in (found["effect"].idxmin(), found["effect"].idxmax())
        )
        return f"yes: lowest with {lowest}, highest with {highest}"

    def row(self, level: float) -> dict[str, str]:
        """`level` is the p-value below which the effect is said to differ between populations."""
        found = self.rows.dropna(subset="effect")
        row = (
            {"Change": self.change, "Held at": self.held} if self.held else {"Change": self.change}
        )
        row["Effect"] = self._give_or_take(self.mean, self.margin)
        row[f"{CONFIDENCE:.0%} interval"] = self._interval()
        if len(found) < len(self.rows):
            row["Effect"] += f" (defined in {len(found)} of {len(self.rows)} populations)"
        if 1 < len(self.rows) <= MOST_POPULATIONS_NAMED:
            for each in self.rows.itertuples():
                effect = self._give_or_take(each.effect, each.effect_high - each.effect)
                row[f"With {population_words(each.males, each.females)}"] = effect
        elif len(self.rows) > 1:
            ends = [self.shown(found["effect"].min()), self.shown(found["effect"].max())]
            row["Range over populations"] = " to ".join(ends) if len(found) else MISSING
        if len(self.rows) > 1:
            row["Differs between populations?"] = self._differs(found, level)
        return row


@dataclass(frozen=True)
class SweepEffects:
    """The effects that the page shows of one sweep, by measure."""

    sweep: Sweep
    by_measure: dict[str, list[Effect]]

    @classmethod
    def of(cls, sweep: Sweep, effects: pd.DataFrame, measures: Sequence[str]) -> "SweepEffects":
        contrasts, own = sweep.contrasts_shown(), effects[effects["base"] == sweep.base]
        by_measure = {}
        for measure in measures if contrasts else ():
            pairs = zip(contrasts, rows_by_contrast(own, contrasts, measure), strict=True)
            by_measure[measure] = [
                Effect(sweep, contrast, rows, **over_populations(rows)) for contrast, rows in pairs
            ]
        return cls(sweep, by_measure)

    @property
    def is_cut(self) -> bool:
        """Whether the sweep has more contrasts than are shown."""
        return len(self.sweep.contrasts_shown()) < len(self.sweep.contrasts())

    @property
    def has_several_populations(self) -> bool:
        return any(len(effects[0].rows) > 1 for effects in self.by_measure.values())

    @property
    def shows_ranges(self) -> bool:
        return any(len(x[0].rows) > MOST_POPULATIONS_NAMED for x in self.by_measure.values())

    @property
    def level(self) -> float:
        """Bonferroni's, since one in twenty of so many tests would otherwise pass by luck."""
        tests = sum(x.p_equal >= 0 for effects in self.by_measure.values() for x in effects)
        return (1 - CONFIDENCE) / max(tests, 1)

    def table(self, measure: str) -> pd.DataFrame:
        return pd.DataFrame(effect.row(self.level) for effect in self.by_measure[measure])
