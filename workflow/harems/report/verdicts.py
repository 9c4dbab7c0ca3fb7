"""The verdicts, weighed and put in words for the report."""

from collections.abc import Iterable, Sequence

import pandas as pd

from harems.analysis.claims.base import (
    ALGEBRA,
    CALIBRATED,
    FIELD,
    INDEPENDENT,
    NOT_ASSESSED,
    NOT_REPRODUCED,
    PARTLY,
    REPRODUCED,
    Claim,
    graded,
)
from harems.analysis.display import MISSING
from harems.report.outline import CONCLUSIONS
from harems.study.catalog import MODEL_WORDS, title_of

ANSWERS = {REPRODUCED: "yes", PARTLY: "partly", NOT_REPRODUCED: "no", NOT_ASSESSED: MISSING}
KINDS = {
    INDEPENDENT: "independent",
    CALIBRATED: "calibrated",
    FIELD: "field data",
    ALGEBRA: "algebra",
}


def together(verdicts: Iterable[str]) -> str:
    found = set(verdicts)
    return (
        NOT_ASSESSED
        if NOT_ASSESSED in found
        else graded(found == {REPRODUCED}, found - {NOT_REPRODUCED})
    )


class Verdicts:
    def __init__(self, claims: pd.DataFrame, rivals: pd.DataFrame) -> None:
        self.ours = claims.set_index("id")
        self.theirs = (
            rivals.pivot(index="id", columns="rival", values="verdict")
            .reindex(index=self.ours.index, columns=rivals["rival"].unique())
            .fillna(NOT_ASSESSED)
        )

    def holds(self, name: str) -> bool:
        return bool(self.ours["verdict"][name] == REPRODUCED)

    def fails(self, name: str, rival: str | None = None) -> bool:
        """Judged, and less than reproduced."""
        verdicts = self.theirs.get(rival, {}) if rival else self.ours["verdict"]
        return verdicts.get(name) in (PARTLY, NOT_REPRODUCED)

    def count(self, verdict: str) -> int:
        return int((self.ours["verdict"] == verdict).sum())

    def also_held_by(self, rival: str) -> int:
        """How many of the main conclusions that hold do so under this rival too."""
        theirs = self.theirs.get(rival, {})
        return sum(
            all(self.holds(claim.id) and theirs.get(claim.id) == REPRODUCED for claim in claims)
            for claims in CONCLUSIONS.values()
        )

    def conclusions(self) -> pd.DataFrame:
        rows = []
        for conclusion, claims in CONCLUSIONS.items():
            names = [claim.id for claim in claims]
            kinds = dict.fromkeys(KINDS[claim.kind] for claim in claims)
            answers = [
                together(own[names])
                for own in (self.ours["verdict"], *(self.theirs[x] for x in self.theirs))
            ]
            ours, *theirs = (ANSWERS[answer] for answer in answers)
            rows.append((conclusion, ours, " and ".join(kinds), *theirs))
        rivals = [f"{title_of(rival, MODEL_WORDS)} too?" for rival in self.theirs]
        return pd.DataFrame(rows, columns=["The paper concludes", "Holds?", "Evidence", *rivals])

    def by_kind(self) -> pd.DataFrame:
        """How many claims of each kind are reproduced, and how many of those by each rival too."""
        held = self.ours["verdict"] == REPRODUCED
        counts = pd.DataFrame({"Claims": 1, "Reproduced": held})
        for rival, verdicts in self.theirs.items():
            # What needs no simulation holds under any rival.
            too = (verdicts == REPRODUCED) | (self.theirs == NOT_ASSESSED).all(axis=1)
            counts[f"Also by {MODEL_WORDS[rival]}"] = held & too
        totals = counts.groupby(self.ours["kind"]).sum().loc[list(KINDS)].rename(KINDS)
        totals.loc["all"] = totals.sum()
        return totals.rename_axis("Kind").reset_index()

    def _verdict(self, name: str) -> str:
        verdict, missed = self.ours.loc[name, ["verdict", "miss"]]
        return f"{verdict} (a narrow miss)" if missed == "narrow" else str(verdict)

    def _rivals(self, name: str) -> str:
        verdicts = self.theirs.loc[name]
        if (verdicts == NOT_ASSESSED).all():
            return MISSING
        passing, unclear = (
            ", ".join(MODEL_WORDS[rival] for rival in verdicts.index[verdicts == verdict])
            for verdict in (REPRODUCED, NOT_ASSESSED)
        )
        shown = "all" if (verdicts == REPRODUCED).all() else passing or "none"
        return f"{shown}; too close to call for {unclear}" if unclear else shown

    def brief(self, claims: Sequence[Claim]) -> pd.DataFrame:
        """With the evidence only where a claim falls short."""
        rows = [
            (
                claim.statement,
                self._verdict(claim.id)
                + (f". {self.ours['evidence'][claim.id]}" if self.fails(claim.id) else ""),
                KINDS[claim.kind],
                self._rivals(claim.id),
            )
            for claim in claims
        ]
        return pd.DataFrame(rows, columns=["Claim", "Verdict", "Evidence", "Rivals that pass"])

    def in_full(self) -> pd.DataFrame:
        shown = self.ours[["claim", "criterion", "evidence"]].rename(columns=str.capitalize)
        return shown.assign(Verdict=list(map(self._verdict, self.ours.index)))
