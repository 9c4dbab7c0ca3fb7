"""The verdicts, weighed and put in words for the report."""

from collections.abc import Iterable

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
)
from harems.analysis.display import MISSING
from harems.report.conclusions import CONCLUSIONS
from harems.study.catalog import MODEL_WORDS, OURS, title_of

ANSWERS = {REPRODUCED: "yes", PARTLY: "partly", NOT_REPRODUCED: "no", NOT_ASSESSED: MISSING}
IN_A_SENTENCE = {
    REPRODUCED: "Reproduced",
    PARTLY: "Partly reproduced",
    NOT_REPRODUCED: "Not reproduced",
}
KINDS = {
    INDEPENDENT: "independent",
    CALIBRATED: "calibrated",
    FIELD: "field data",
    ALGEBRA: "algebra",
}
BY_DEFINITION = "†"


def together(verdicts: Iterable[str]) -> str:
    """Reproduced if all are, not if none is even in part, and else partly."""
    found = set(verdicts)
    if len(found) == 1:
        return found.pop()
    is_mixed = PARTLY in found or found >= {REPRODUCED, NOT_REPRODUCED}
    return PARTLY if is_mixed else NOT_ASSESSED


def _passing(verdicts: pd.Series) -> str:
    """Which rivals pass a claim."""
    if (verdicts == NOT_ASSESSED).all():
        return MISSING
    passing, unclear = (
        ", ".join(MODEL_WORDS[rival] for rival in verdicts.index[verdicts == verdict])
        for verdict in (REPRODUCED, NOT_ASSESSED)
    )
    shown = "all" if (verdicts == REPRODUCED).all() else passing or "none"
    return f"{shown}; too close to call for {unclear}" if unclear else shown


class Verdicts:
    def __init__(self, claims: pd.DataFrame, rivals: pd.DataFrame) -> None:
        self.ours = claims.set_index("id")
        by_rival = rivals.pivot(index="id", columns="rival", values="verdict")
        self.theirs = by_rival.reindex(columns=rivals["rival"].unique())

    def holds(self, name: str, rival: str | None = None) -> bool:
        return self._of(rival).get(name) == REPRODUCED

    def fails(self, name: str, rival: str | None = None) -> bool:
        """Judged, and less than reproduced."""
        return self._of(rival).get(name) in (PARTLY, NOT_REPRODUCED)

    def _of(self, rival: str | None) -> dict[str, str]:
        return dict(self.theirs.get(rival, {}) if rival else self.ours["verdict"])

    def on(self, *names: str) -> str:
        """Some claims' joint verdict as a sentence, or nothing if one is not assessed."""
        verdicts = list(self.ours["verdict"][list(names)])
        return "" if NOT_ASSESSED in verdicts else f"**{IN_A_SENTENCE[together(verdicts)]}.**"

    def evidence(self, name: str) -> str:
        return str(self.ours["evidence"][name]) if self.on(name) else ""

    def conclusions(self) -> pd.DataFrame:
        rows = []
        for conclusion in CONCLUSIONS:
            claims = self.ours.loc[list(conclusion.claims)]
            simulated = self.theirs.index.intersection(claims.index)
            is_judged = (claims["verdict"] != NOT_ASSESSED).all()
            answer = ANSWERS[together(claims["verdict"]) if is_judged else NOT_ASSESSED]
            is_fitted = is_judged and (claims["kind"] == CALIBRATED).any()
            row = [conclusion.words, conclusion.section, answer + " (fitted)" * int(is_fitted)]
            for rival, verdicts in self.theirs.items():
                # What needs no simulation is the same under any rival.
                found = together([*verdicts[simulated], *claims["verdict"].drop(simulated)])
                found = found if is_judged and len(simulated) else NOT_ASSESSED
                is_trivial = found != NOT_ASSESSED and rival in conclusion.by_definition
                row.append(ANSWERS[found] + BY_DEFINITION * is_trivial)
            rows.append(row)
        rivals = [title_of(rival, MODEL_WORDS) for rival in self.theirs]
        return pd.DataFrame(rows, columns=["The paper concludes", "Where", "Holds?", *rivals])

    def in_full(self, names: Iterable[str]) -> pd.DataFrame:
        rows = [
            (
                *self.ours.loc[name, ["claim", "criterion", "evidence"]],
                self.ours["verdict"][name]
                + " (a narrow miss)" * (self.ours["miss"][name] == "narrow"),
                KINDS[self.ours["kind"][name]],
                _passing(self.theirs.loc[name]) if name in self.theirs.index else MISSING,
            )
            for name in names
        ]
        columns = ["Claim", "Criterion", "Evidence", "Verdict", "Kind", "Rivals that pass"]
        return pd.DataFrame(rows, columns=columns)

    def others(self) -> list[str]:
        """The claims that no conclusion rests on."""
        placed = {name for conclusion in CONCLUSIONS for name in conclusion.claims}
        return [name for name in self.ours.index if name not in placed]

    def beside(self, other: pd.DataFrame, adopted: str, rejected: str) -> pd.DataFrame:
        """Our verdicts beside those of `other`, the rows of another reading."""
        rows = []
        for name, models in other.set_index("model").groupby("id", sort=False):
            both = (
                f"{x['verdict']}. {x['evidence']}" for x in (self.ours.loc[name], models.loc[OURS])
            )
            rows.append((self.ours["claim"][name], *both, _passing(models["verdict"].drop(OURS))))
        return pd.DataFrame(
            rows, columns=["Claim", adopted, rejected, "Rivals that pass the latter"]
        )
