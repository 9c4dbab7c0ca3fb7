"""From the verdicts on claims to the report's table of conclusions."""

import pandas as pd
import pytest

from harems.analysis.judging import all_claims
from harems.report.conclusions import CONCLUSIONS
from harems.report.verdicts import Verdicts, together

CLAIMS = all_claims()
STABLE = "Harems keep changing, but their distribution is stable"


def verdicts_with(ours=(), at_random=()):
    """Every claim is reproduced, by our model and two rivals, but for these."""
    claims = pd.DataFrame(
        [(x.id, x.statement, x.criterion, x.kind) for x in CLAIMS],
        columns=["id", "claim", "criterion", "kind"],
    ).assign(evidence="Some.", miss="")
    rivals = [
        (rival, x.id, dict(changes).get(x.id, "reproduced"))
        for rival, changes in (("random", at_random), ("printed", ()))
        for x in CLAIMS
        if x.is_simulated
    ]
    return Verdicts(
        claims.assign(verdict=[dict(ours).get(x.id, "reproduced") for x in CLAIMS]),
        pd.DataFrame(rivals, columns=["rival", "id", "verdict"]),
    )


def answers(verdicts, conclusion):
    return verdicts.conclusions().set_index("The paper concludes").loc[conclusion].tolist()[1:]


def test_the_report_places_every_claim_once():
    placed = [name for conclusion in CONCLUSIONS for name in conclusion.claims]
    assert sorted(placed + verdicts_with().others()) == sorted(x.id for x in CLAIMS)


@pytest.mark.parametrize(
    ("verdicts", "together_they_are"),
    [
        (["reproduced", "reproduced"], "reproduced"),
        (["reproduced", "partly"], "partly"),
        (["reproduced", "not reproduced"], "partly"),
        (["not reproduced", "not reproduced"], "not reproduced"),
        (["reproduced", "not assessed"], "not assessed"),
        (["not reproduced", "not assessed"], "not assessed"),
    ],
)
def test_a_conclusion_holds_only_if_all_its_claims_do(verdicts, together_they_are):
    assert together(verdicts) == together_they_are


def test_each_claim_of_a_conclusion_counts():
    for conclusion in CONCLUSIONS:
        for name in conclusion.claims:
            assert answers(verdicts_with({name: "partly"}), conclusion.words)[0].startswith(
                "partly"
            )


def test_one_claim_that_is_not_assessed_withholds_the_whole_row():
    verdicts = verdicts_with({"steady_state": "not assessed", "fluctuations": "partly"})
    assert answers(verdicts, STABLE) == ["–"] * 3
    assert verdicts.on("steady_state", "fluctuations") == verdicts.evidence("steady_state") == ""
    assert (verdicts.holds("steady_state"), verdicts.fails("steady_state")) == (False, False)


def test_a_rivals_cell_is_its_own_and_is_marked_if_it_holds_by_definition():
    failed = ("steady_state", "choice_shapes_structure", "choice_shapes_fitness")
    verdicts = verdicts_with(at_random=dict.fromkeys(failed, "not reproduced"))
    assert answers(verdicts, STABLE) == ["yes (fitted)", "partly", "yes"]
    assert answers(verdicts, CONCLUSIONS[0].words) == ["yes", "no†", "yes"]
    assert (verdicts.fails("steady_state", "random"), verdicts.fails("steady_state")) == (1, 0)


def test_the_supplement_names_the_rivals_that_pass():
    verdicts = verdicts_with(at_random={"steady_state": "partly", "fluctuations": "not assessed"})
    rows = verdicts.in_full(["steady_state", "fluctuations", "stress", "threshold_shape"])
    assert rows["Rivals that pass"].tolist() == [
        "Eq. 3 as printed",
        "Eq. 3 as printed; too close to call for random choice",
        "all",
        "–",
    ]
