"""Where the paper can be read two ways, claims are judged under both.

A claim is written once. A reading puts other runs in the place of those that the claim names.
The verdicts are all those of ADOPTED, which we chose for how it fits the text as a whole.
That choice is calibration, and docs/replication.md gives the reasons.
"""

from dataclasses import dataclass, field, replace

import pandas as pd

from harems.analysis.claims import strategies
from harems.analysis.claims.base import Claim, Results
from harems.analysis.contrasts import is_below_collapse
from harems.study.catalog import CAPTION_BOUNDS
from harems.study.design import Study


@dataclass(frozen=True, eq=False)
class Reading:
    """One way to read the paper.

    Attributes:
        stand_ins: For an experiment or scenario that claims name, the one that takes its place.
        has_every_penalty: Whether penalties at and past the collapse of harems count too.
        has_rivals: Whether the rival models make the runs that this reading needs.
    """

    name: str
    stand_ins: dict[str, str] = field(default_factory=dict)
    has_every_penalty: bool = False
    has_rivals: bool = True

    def needs_of(self, claim: Claim) -> list[tuple[str, str] | str]:
        """The claim's needs, with this reading's runs in the place of those that it names."""
        settings = [need for need in claim.needs if isinstance(need, str)]
        runs = [
            (self.stand_ins.get(experiment, experiment), self.stand_ins.get(scenario, scenario))
            for experiment, scenario in claim.needed_runs
        ]
        return [*runs, *settings]

    def view_of(self, results: Results, study: Study) -> Results:
        """The results, with this reading's runs under the names that claims use."""
        cells = self._with_stand_ins(results.cells)
        correlations = self._with_stand_ins(results.correlations)
        riggi = results.riggi_all if "switch_penalty" in self.stand_ins else results.riggi
        if not self.has_every_penalty:
            is_penalty_map = cells["experiment"] == "penalty"
            cells = cells[~is_penalty_map | is_below_collapse(cells["eta"], study)]
            riggi = riggi[is_below_collapse(riggi["eta"], study)]
        return replace(results, cells=cells, correlations=correlations, riggi=riggi)

    def _with_stand_ins(self, table: pd.DataFrame) -> pd.DataFrame:
        renamed = {stand_in: usual for usual, stand_in in self.stand_ins.items()}
        for column in table.columns.intersection(["scenario", "experiment"]):
            table = table[~table[column].isin(self.stand_ins.keys())]
            table = table.assign(**{column: table[column].replace(renamed)})
        return table


ADOPTED = Reading("adopted")
ETA_ON_ALL = Reading(
    "eta_on: all",
    {"switch_penalty": "switch_penalty_all", "penalty": "penalty_all"},
    has_every_penalty=True,
    has_rivals=False,
)
WITH_THE_COLLAPSE = Reading("eta_on: males", has_every_penalty=True, has_rivals=False)
BOUNDS_OF_CAPTIONS = Reading("bounds: captions", CAPTION_BOUNDS)


def other_readings_of(claim: Claim) -> list[Reading]:
    """The readings, beside the adopted one, that would give a claim other evidence."""
    if claim.further_tables:
        return []  # Those tables are made under the adopted reading alone.
    if any(experiment in ETA_ON_ALL.stand_ins for experiment, _ in claim.needed_runs):
        return [ETA_ON_ALL, WITH_THE_COLLAPSE]
    is_about_figs_8_to_11 = claim.function.__module__ == strategies.__name__
    has_unequal_males = any(scenario in CAPTION_BOUNDS for _, scenario in claim.needed_runs)
    if is_about_figs_8_to_11 and has_unequal_males:
        return [BOUNDS_OF_CAPTIONS]
    return []
