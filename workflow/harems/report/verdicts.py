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
from harems.report.conclusions import CONCLUSIONS, Conclusion
from harems.report.findings import peak
from harems.report.reasons import listed
from harems.study.catalog import MODEL_WORDS, OURS, POOR, title_of

ANSWERS = {REPRODUCED: "yes", PARTLY: "partly", NOT_REPRODUCED: "no", NOT_ASSESSED: "not assessed"}
CANNOT_JUDGE = "cannot be judged"
IN_A_SENTENCE = {
    REPRODUCED: "Reproduced",
    PARTLY: "Partly reproduced",
    NOT_REPRODUCED: "Not reproduced",
}
KINDS = {CALIBRATED: "fitted", FIELD: "field data"}
RANDOM_GIVES_IT = "Females who pick at random earn the same verdict."
RANDOM_COMES_CLOSE = (
    "Among poor, equal males, females who pick at random come close to the same highest Gini."
)
BY_CONSTRUCTION = "This conclusion is true by construction."


@dataclass(frozen=True)
class Answer:
    """What the report says of one conclusion. `number` counts the conclusions from 1.

    Attributes:
        ours: The answer with our rule, such as "yes" or "partly".
        as_printed: That with Eq. 3 as printed.
        reason: The evidence, or nothing if the study has none.
        cautions: Sentences on what makes the answer weaker than it sounds.
    """

    number: int
    conclusion: Conclusion
    ours: str
    as_printed: str
    reason: str
    cautions: list[str]

    @property
    def random_gives_it(self) -> bool:
        return RANDOM_GIVES_IT in self.cautions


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
    """Made from claims.csv and rivals.csv. A claim is named by its id."""

    def __init__(self, claims: pd.DataFrame, rivals: pd.DataFrame) -> None:
        self._claims = claims.set_index("id")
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

    @staticmethod
    def under_reading(topic: str, rows: pd.DataFrame) -> str:
        """A conclusion's verdict with our rule, from one reading's rows of other_readings.csv."""
        (conclusion,) = (each for each in CONCLUSIONS if each.topic == topic)
        found = rows[rows["model"] == OURS].set_index("id")["verdict"]
        return together(found.get(name, NOT_ASSESSED) for name in conclusion.deciding)

    def _cautions(self, conclusion: Conclusion, results: Results) -> list[str]:
        deciding = self._claims.loc[list(conclusion.deciding)]
        is_fitted = (deciding["kind"] == CALIBRATED).any()
        cautions = []
        if is_fitted and deciding["outcome_known"].any():
            cautions.append("This result is fitted, and our test is post hoc.")
        elif is_fitted:
            cautions.append("This result is fitted.")
        elif deciding["outcome_known"].any():
            cautions.append("Our test is post hoc.")
        verdict = self._on_conclusion(conclusion)
        holds = verdict == REPRODUCED
        if holds and conclusion.by_construction:
            cautions.append(BY_CONSTRUCTION)
        elif verdict != NOT_REPRODUCED and verdict == self._on_conclusion(conclusion, "random"):
            cautions.append(RANDOM_GIVES_IT)
        elif holds and conclusion.is_against_chance and peak(results, POOR).is_nearly_chance:
            cautions.append(RANDOM_COMES_CLOSE)
        return cautions

    def _answer(self, number: int, conclusion: Conclusion, results: Results) -> Answer:
        claims = conclusion.deciding or conclusion.details
        has_evidence = together(map(self._verdict, claims)) != NOT_ASSESSED
        reason = conclusion.reason(results) if has_evidence else ""
        if not conclusion.deciding:
            return Answer(number, conclusion, CANNOT_JUDGE, CANNOT_JUDGE, reason, [])
        ours, as_printed = (ANSWERS[self._on_conclusion(conclusion, x)] for x in (None, "printed"))
        cautions = self._cautions(conclusion, results) if has_evidence else []
        return Answer(number, conclusion, ours, as_printed, reason, cautions)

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

    def beside(
        self, other_readings: pd.DataFrame, adopted: str, others: Sequence[tuple[str, str]]
    ) -> pd.DataFrame:
        """Our verdicts under the heading `adopted`, and a column for each (reading, heading)."""
        of_our_model = other_readings[other_readings["model"] == OURS]
        by_heading = {
            heading: of_our_model[of_our_model["reading"] == reading].set_index("id")
            for reading, heading in others
        }
        names = next(iter(by_heading.values())).index
        columns = {"Claim": self._claims.loc[names, "claim"]}
        for heading, rows in ({adopted: self._claims} | by_heading).items():
            columns[heading] = rows.loc[names, "verdict"] + ". " + rows.loc[names, "evidence"]
        return pd.DataFrame(columns)
