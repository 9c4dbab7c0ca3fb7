"""A sweep's effects, as the sentences and small tables that study.md shows of them."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from harems.analysis.display import MISSING, number
from harems.analysis.effects import CONFIDENCE, over_populations, rows_by_contrast
from harems.analysis.significance import any_drifts
from harems.field.wording.quantities import MOST_DECIMALS, animals, from_to
from harems.report.study_design import in_words, key_words, level_words
from harems.study.sweeps import Contrast, Sweep, level_text

NOT_SETTLED = " (not settled)"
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
    def change_in_words(self) -> str:
        first, later = map(level_words, self.sweep.change(self.contrast))
        return f"{key_words(self.contrast.parameter)} from {first} to {later}"

    @property
    def held(self) -> str:
        return in_words(self.sweep.held(self.contrast))

    @property
    def found(self) -> pd.DataFrame:
        """The rows of the populations in which the measure is defined."""
        return self.rows.dropna(subset="effect")

    @property
    def drifts(self) -> bool:
        return any_drifts(self.rows)

    def population(self, row: Hashable) -> str:
        """In words, without a sex that is swept."""
        return animals(self.rows.loc[row, self.sweep.unswept_sexes])

    @property
    def _decimals(self) -> int:
        """They suit the interval, so that no digit is shown that is far below the noise."""
        if self.margin > 0:  # A margin shows two digits if it starts with 1 or 2, and else one.
            return decimals_for(self.margin / 3, 1)
        return decimals_for(self.rows["effect"].abs().max(), 3)

    def shown(self, value: float, sign: str = "+") -> str:
        """A value that is rounded to 0 gets no sign, since a plus might be the wrong one."""
        return number(value, self._decimals, sign if round(value, self._decimals) else "")

    @property
    def start(self) -> str:
        """The measure at the key's first value."""
        return self.shown(self.found["reference_mean"].mean(), "")

    @property
    def interval(self) -> str:
        if np.isnan(self.margin):
            return MISSING
        return from_to(self.mean - self.margin, self.mean + self.margin, self._decimals)

    @property
    def range(self) -> str:
        effects = self.found["effect"]
        return from_to(effects.min(), effects.max(), self._decimals) if len(effects) else MISSING

    def _give_or_take(self, effect: float, margin: float, drifts: bool) -> str:
        text = self.shown(effect) + ("" if np.isnan(margin) else f" ± {self.shown(margin, '')}")
        return text + NOT_SETTLED if drifts else text

    def _differs(self, level: float) -> str:
        if np.isnan(self.p_equal):
            return "cannot be tested"
        if self.p_equal >= level:
            return "not detected"
        if len(self.rows) <= MOST_POPULATIONS_NAMED:
            return "yes"
        effects = self.found["effect"]
        lowest, highest = self.population(effects.idxmin()), self.population(effects.idxmax())
        return f"yes: lowest with {lowest}, highest with {highest}"

    def row(self, level: float) -> dict[str, str]:
        """`level` is the p-value below which the effect is said to differ between populations."""
        row = (
            {"Change": self.change, "Held at": self.held} if self.held else {"Change": self.change}
        )
        row["Effect"] = self._give_or_take(self.mean, self.margin, self.drifts)
        row[f"{CONFIDENCE:.0%} interval"] = self.interval
        if len(self.found) < len(self.rows):
            row["Effect"] += f" (defined in {len(self.found)} of {len(self.rows)} populations)"
        if 1 < len(self.rows) <= MOST_POPULATIONS_NAMED:
            for each in self.rows.itertuples():
                drifts = any_drifts(self.rows.loc[[each.Index]])
                text = self._give_or_take(each.effect, each.effect_high - each.effect, drifts)
                row[f"With {self.population(each.Index)}"] = text
        elif len(self.rows) > 1:
            row["Range over populations"] = self.range
        if len(self.rows) > 1:
            row["Differs between populations?"] = self._differs(level)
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

    @property
    def findings(self) -> list[Effect]:
        """For each key, the change in the Group Gini from its first value to its last."""
        effects = self.by_measure.get("group_gini", ())
        return [each for each in effects if self.sweep.from_first_to_last(each.contrast)]

    def table(self, measure: str) -> pd.DataFrame:
        return pd.DataFrame(effect.row(self.level) for effect in self.by_measure[measure])
