"""Where the paper can be read two ways, claims are judged under both.

A claim is written once. A reading puts other runs in the place of those that the claim names.
The verdict is that of one reading for all claims, chosen by how it fits the text as a whole:
docs/replication.md gives the reasons. That choice is calibration.
"""

from dataclasses import dataclass, replace

import pandas as pd

from harems.analysis.claims import strategies
from harems.analysis.claims.base import Claim, Results
from harems.study.catalog import CAPTION_BOUNDS


@dataclass(frozen=True, eq=False)
class Reading:
    """`stand_ins` has the experiment or scenario that takes the place of each."""

    name: str
    stand_ins: dict[str, str]
    has_rivals: bool = True

    def of_claim(self, claim: Claim) -> Claim:
        def moved(need: tuple[str, str]) -> tuple[str, str]:
            return self.stand_ins.get(need[0], need[0]), self.stand_ins.get(need[1], need[1])

        return replace(
            claim, needs=tuple(x if isinstance(x, str) else moved(x) for x in claim.needs)
        )

    def of_results(self, results: Results) -> Results:
        def moved(table: pd.DataFrame) -> pd.DataFrame:
            for column in table.columns.intersection(["scenario", "experiment"]):
                table = table[~table[column].isin(self.stand_ins.keys())]
                names = table[column].replace({new: old for old, new in self.stand_ins.items()})
                table = table.assign(**{column: names})
            return table

        riggi = results.riggi_all if "switch_penalty" in self.stand_ins else results.riggi
        cells, correlations = moved(results.cells), moved(results.correlations)
        return replace(results, cells=cells, correlations=correlations, riggi=riggi)


AS_WRITTEN = Reading("", {})
ETA_ON_MALES = Reading("eta_on: males", {})
# Its effects are so small that each rival would need as many runs again as the whole paper.
ETA_ON_ALL = Reading(
    "eta_on: all", {"switch_penalty": "switch_penalty_all", "penalty": "penalty_all"}, False
)
BOUNDS_OF_CAPTIONS = Reading("bounds: captions", CAPTION_BOUNDS)


def readings_of(claim: Claim) -> tuple[Reading, Reading | None]:
    """The one that gives the verdict, and the other."""
    named = {name for need in claim.needs if isinstance(need, tuple) for name in need}
    if named & ETA_ON_ALL.stand_ins.keys():
        return ETA_ON_ALL, ETA_ON_MALES
    is_of_figs_8_to_11 = claim.function.__module__ == strategies.__name__
    return AS_WRITTEN, BOUNDS_OF_CAPTIONS if is_of_figs_8_to_11 and named & {
        *CAPTION_BOUNDS
    } else None
