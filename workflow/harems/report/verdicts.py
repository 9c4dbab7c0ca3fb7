"""The verdicts on claims, weighed and put in words for the report."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from harems.analysis.claims.base import (
    CALIBRATED,
    FIELD,
    NOT_ASSESSED,
    NOT_REPRODUCED,
    PARTLY,
    POST_HOC,
    REPRODUCED,
    Results,
)
from harems.analysis.display import MISSING
from harems.analysis.judging import is_worse
from harems.report.conclusions import CONCLUSIONS, Conclusion
from harems.report.templates import listed
from harems.study.catalog import MODEL_WORDS, OURS, title_of

ANSWERS = {REPRODUCED: "yes", PARTLY: "partly", NOT_REPRODUCED: "no", NOT_ASSESSED: "not assessed"}
CANNOT_JUDGE = "cannot be judged"
IN_A_SENTENCE = {
    REPRODUCED: "Reproduced",
    PARTLY: "Partly reproduced",
    NOT_REPRODUCED: "Not reproduced",
}
KINDS = {CALIBRATED: "fitted", FIELD: "field data"}


@dataclass(frozen=True)
class Answer:
    """One row of the report's table. `number` counts the conclusions from 1.

    Attributes:
        ours: The answer with our rule, such as "yes" or "partly".
        as_printed: That with Eq. 3 as printed.
        has_evidence: Whether the study has the runs that the conclusion's paragraph tells of.
        by_construction: This and the fields below say how firm the answer with our rule is.
        random_gives_it: None if the study lacks the runs of random picking.
    """

    number: int
    conclusion: Conclusion
    ours: str
    as_printed: str
    has_evidence: bool
    by_construction: bool = False
    random_gives_it: bool | None = False
    is_fitted: bool = False
    is_post_hoc: bool = False
    has_weaker_reading: bool = False


def together(verdicts: Iterable[str]) -> str:
    """The joint verdict: that of all if they agree, and else partly. One not assessed voids it."""
    found = set(verdicts)
    if not found or NOT_ASSESSED in found:
        return NOT_ASSESSED
    return found.pop() if len(found) == 1 else PARTLY


def _rivals_that_pass(verdicts: pd.Series) -> str:
    """`verdicts` has each rival's verdict on one claim."""
    if (verdicts == NOT_ASSESSED).all():
        return "not assessed"
    if (verdicts == REPRODUCED).all():
        return "all"
    passing = ", ".join(MODEL_WORDS[rival] for rival in verdicts.index[verdicts == REPRODUCED])
    unclear = ", ".join(MODEL_WORDS[rival] for rival in verdicts.index[verdicts == NOT_ASSESSED])
    if unclear:
        return f"{passing or 'none'}; too close to call for {unclear}"
    return passing or "none"


class Verdicts:
    """Made from claims.csv, rivals.csv and other_readings.csv. A claim is named by its id."""

    def __init__(
        self, claims: pd.DataFrame, rivals: pd.DataFrame, other_readings: pd.DataFrame | None = None
    ) -> None:
        self._claims = claims.set_index("id")
        if other_readings is None:
            other_readings = pd.DataFrame(columns=["model", "reading"])
        of_our_model = other_readings[other_readings["model"] == OURS]
        self._by_reading = {
            name: rows.set_index("id") for name, rows in of_our_model.groupby("reading")
        }
        by_rival = rivals.pivot(index="id", columns="rival", values="verdict")
        self._by_rival = by_rival.reindex(columns=rivals["rival"].unique())

    def _verdict(self, name: str, rival: str | None = None) -> str:
        if rival is None:
            return str(self._claims.loc[name, "verdict"])
        if rival not in self._by_rival or name not in self._by_rival.index:
            return NOT_ASSESSED
        return str(self._by_rival.loc[name, rival])

    def holds(self, name: str, rival: str | None = None) -> bool:
        return self._verdict(name, rival) == REPRODUCED

    def fails(self, name: str, rival: str | None = None) -> bool:
        """Whether it was judged, and found less than reproduced."""
        return self._verdict(name, rival) in (PARTLY, NOT_REPRODUCED)

    def holds_in_part(self, name: str) -> bool:
        return self._verdict(name) == PARTLY

    def sentence(self, *names: str) -> str:
        """Some claims' joint verdict in bold, or nothing if one of them is not assessed."""
        verdict = together(map(self._verdict, names))
        return "" if verdict == NOT_ASSESSED else f"**{IN_A_SENTENCE[verdict]}.**"

    def in_words(self, name: str, rival: str | None = None) -> str:
        """Such as "partly reproduced", for a claim that was assessed."""
        return IN_A_SENTENCE[self._verdict(name, rival)].lower()

    def evidence(self, name: str) -> str:
        return str(self._claims.loc[name, "evidence"]) if self.sentence(name) else ""

    def _on_conclusion(self, conclusion: Conclusion, rival: str | None = None) -> str:
        ours = together(map(self._verdict, conclusion.deciding))
        if rival is None or ours == NOT_ASSESSED:
            return ours
        simulated = [name for name in conclusion.deciding if name in self._by_rival.index]
        if not simulated:
            return ours if conclusion.by_construction else NOT_ASSESSED
        # A claim that needs no simulation has the same verdict under every rival.
        others = [name for name in conclusion.deciding if name not in simulated]
        under_rival = [self._verdict(name, rival) for name in simulated]
        return together([*under_rival, *map(self._verdict, others)])

    def under_reading(self, reading: str, conclusion_id: str) -> str:
        """A conclusion's verdict under a reading of other_readings.csv.

        A claim that the reading does not touch has no row there, and keeps its verdict.
        """
        (conclusion,) = (each for each in CONCLUSIONS if each.id == conclusion_id)
        found = self._by_reading[reading]["verdict"] if reading in self._by_reading else {}
        return together(found.get(name, self._verdict(name)) for name in conclusion.deciding)

    def _has_weaker_reading(self, conclusion: Conclusion, results: Results) -> bool:
        ours = self._on_conclusion(conclusion)
        if any(is_worse(self.under_reading(x, conclusion.id), ours) for x in self._by_reading):
            return True
        strict_test = conclusion.fails_if_read_strictly
        return ours == REPRODUCED and strict_test is not None and strict_test(results)

    def _answer(self, number: int, conclusion: Conclusion, results: Results) -> Answer:
        if not conclusion.deciding:
            has_evidence = together(map(self._verdict, conclusion.details)) != NOT_ASSESSED
            return Answer(number, conclusion, CANNOT_JUDGE, CANNOT_JUDGE, has_evidence)
        ours, as_printed, at_random = (
            self._on_conclusion(conclusion, rival) for rival in (None, "printed", "random")
        )
        if ours == NOT_ASSESSED:
            return Answer(number, conclusion, ANSWERS[ours], ANSWERS[as_printed], False)
        deciding = self._claims.loc[list(conclusion.deciding)]
        is_as_at_random = ours == at_random != NOT_REPRODUCED
        return Answer(
            number,
            conclusion,
            ANSWERS[ours],
            ANSWERS[as_printed],
            has_evidence=True,
            by_construction=conclusion.by_construction and ours == REPRODUCED,
            random_gives_it=None if at_random == NOT_ASSESSED else is_as_at_random,
            is_fitted=bool((deciding["kind"] == CALIBRATED).any()),
            is_post_hoc=bool(deciding["outcome_known"].any()),
            has_weaker_reading=self._has_weaker_reading(conclusion, results),
        )

    def answers(self, results: Results) -> list[Answer]:
        return [self._answer(n, each, results) for n, each in enumerate(CONCLUSIONS, start=1)]

    def count(self, verdict: str, rival: str | None = None) -> int:
        """How many conclusions have this verdict, of those that can be judged."""
        judged = [each for each in CONCLUSIONS if each.deciding]
        return sum(self._on_conclusion(each, rival) == verdict for each in judged)

    def holding(self, ours: bool, as_printed: bool) -> list[Conclusion]:
        """The conclusions that hold, or fall short of that, under our rule and under Eq. 3."""
        return [
            each
            for each in CONCLUSIONS
            if each.deciding
            and (self._on_conclusion(each) == REPRODUCED) == ours
            and (self._on_conclusion(each, "printed") == REPRODUCED) == as_printed
        ]

    def tally(self, rival: str | None = None) -> str:
        """Such as "9 hold and 1 holds in part"."""
        verbs = {
            REPRODUCED: ("holds", "hold"),
            PARTLY: ("holds in part", "hold in part"),
            NOT_REPRODUCED: ("does not hold", "do not hold"),
        }
        parts = []
        for verdict, (singular, plural) in verbs.items():
            if count := self.count(verdict, rival):
                parts.append(f"{count} {singular if count == 1 else plural}")
        return listed(parts)

    def count_strictly(self, verdict: str) -> int:
        """How many conclusions have this verdict if their details count too."""
        return sum(self._strict_verdict(each) == verdict for each in CONCLUSIONS if each.deciding)

    def _strict_verdict(self, conclusion: Conclusion) -> str:
        return together(map(self._verdict, [*conclusion.deciding, *conclusion.details]))

    def conclusions_in_full(self) -> pd.DataFrame:
        """The supplement's table, with the strict answer and those of the rivals."""
        rows = []
        for conclusion in CONCLUSIONS:
            verdict = self._on_conclusion(conclusion)
            row = {
                "The paper concludes": conclusion.words,
                "Where": conclusion.section,
                "Our answer": ANSWERS[verdict] if conclusion.deciding else CANNOT_JUDGE,
                "If every detail counts": ANSWERS[self._strict_verdict(conclusion)],
            }
            for rival in self._by_rival:
                verdict = self._on_conclusion(conclusion, rival)
                answer = MISSING if verdict == NOT_ASSESSED else ANSWERS[verdict]
                is_certain = conclusion.by_construction or rival in conclusion.rivals_by_definition
                if verdict != NOT_ASSESSED and is_certain:
                    answer += ", by definition"
                row[title_of(rival, MODEL_WORDS)] = answer
            rows.append(row)
        return pd.DataFrame(rows)

    def claims_in_full(self, names: Iterable[str]) -> pd.DataFrame:
        rows = []
        for name in names:
            claim = self._claims.loc[name]
            verdict = claim["verdict"]
            if claim["miss"] == "narrow":
                verdict += " (a narrow miss)"
            rivals = MISSING
            if name in self._by_rival.index:
                rivals = _rivals_that_pass(self._by_rival.loc[name])
            texts = claim[["claim", "criterion", "evidence"]]
            kind = KINDS.get(claim["kind"], claim["kind"])
            if claim["outcome_known"] and kind != POST_HOC:
                kind += f", {POST_HOC}"
            rows.append((*texts, verdict, kind, rivals))
        columns = ["Claim", "Criterion", "Evidence", "Verdict", "Kind", "Rivals that pass"]
        return pd.DataFrame(rows, columns=columns)

    def claims_of_no_conclusion(self) -> list[str]:
        placed = {name for each in CONCLUSIONS for name in (*each.deciding, *each.details)}
        return [name for name in self._claims.index if name not in placed]

    def beside(self, adopted: str, others: Sequence[tuple[str, str]]) -> pd.DataFrame:
        """Our verdicts under the heading `adopted`, and a column for each (reading, heading)."""
        by_heading = {heading: self._by_reading[reading] for reading, heading in others}
        names = next(iter(by_heading.values())).index
        columns = {"Claim": self._claims.loc[names, "claim"]}
        for heading, rows in ({adopted: self._claims} | by_heading).items():
            columns[heading] = rows.loc[names, "verdict"] + ". " + rows.loc[names, "evidence"]
        return pd.DataFrame(columns)
