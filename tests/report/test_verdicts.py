"""From the verdicts on claims to the answers on the paper's conclusions."""

import pandas as pd
import pytest

from harems import Parameters, choice_probabilities
from harems.report.conclusions import CONCLUSIONS
from harems.report.verdicts import Verdicts, together
from tests.helpers.small_study import CLAIMS, claims_table, edited, results, rivals_table, tables

YES, PARTLY, NO, UNKNOWN = "reproduced", "partly", "not reproduced", "not assessed"
RESULTS = results()
NO_READINGS = tables()["other_readings"].head(0)
# The claims that decide each conclusion. They are written out so that no change to them is silent.
CHOICE = ("choice_shapes_structure", "choice_shapes_fitness")
ADDITIVE = ("non_additive",)
STABLE = ("steady_state", "harems_persist", "ks_stability")
RICHER = ("richness_raises_maximum", "heterogeneity_raises_maximum")
COST = ("riggi_needs_large_penalty", "riggi_size", "riggi_poor_homogeneous")
THRESHOLD = ("threshold_border",)
RICH_AND_EQUAL = ("size_payoff_rich",)
IF_UNEQUAL = ("threshold_heterogeneous",)
HARASSMENT = ("harassment_changes_gain", "harassment_notable")
COLLECTIVE = ("sizes_keep_changing", "moves_lower_payoff")
QUALITY = ("quality_outweighs_size",)
NO_LIMIT = ("no_upper_limit",)
FIELD = ("field_range", "model_matches_field")
DENSITY = ()
DECIDING = [
    CHOICE,
    ADDITIVE,
    STABLE,
    RICHER,
    COST,
    THRESHOLD,
    RICH_AND_EQUAL,
    IF_UNEQUAL,
    QUALITY,
    HARASSMENT,
    COLLECTIVE,
    NO_LIMIT,
    FIELD,
    DENSITY,
]
RIVALS = ["Random choice", "Eq. 3 as printed", "Choosing in turn"]


def verdicts_with(ours=(), **rivals):
    """Our model reproduces every claim and the rivals none, but for these."""
    return Verdicts(claims_table(ours), rivals_table(**rivals), NO_READINGS)


def all_of(names, verdict):
    return dict.fromkeys(names, verdict)


MARKS = {
    "is_fitted": "fitted",
    "is_post_hoc": "post hoc",
    "by_construction": "true by construction",
    "random_gives_it": "random picking gives it too",
    "has_weaker_reading": "weaker reading",
}


def in_short(answer):
    marks = [words for field, words in MARKS.items() if getattr(answer, field)]
    return f"{answer.ours} ({'; '.join(marks)})" if marks else answer.ours


def headline(verdicts, conclusion, results=RESULTS):
    answer = verdicts.answers(results)[DECIDING.index(conclusion)]
    return [in_short(answer), answer.has_evidence]


def in_full(verdicts, conclusion):
    return verdicts.conclusions_in_full().iloc[DECIDING.index(conclusion)]


def test_each_conclusion_is_decided_by_the_claims_that_state_it():
    assert [each.deciding for each in CONCLUSIONS] == DECIDING


def test_the_report_places_every_claim_once():
    placed = [name for each in CONCLUSIONS for name in (*each.deciding, *each.details)]
    others = verdicts_with().claims_of_no_conclusion()
    assert sorted(placed + others) == sorted(each.id for each in CLAIMS)


@pytest.mark.parametrize(
    ("verdicts", "together_they_are"),
    [
        ([YES, YES], YES),
        ([YES, PARTLY], PARTLY),
        ([YES, NO], PARTLY),
        ([PARTLY, NO], PARTLY),
        ([NO, NO], NO),
        ([YES, UNKNOWN], UNKNOWN),
        ([NO, UNKNOWN], UNKNOWN),
        ([], UNKNOWN),
    ],
)
def test_claims_hold_together_only_if_all_do(verdicts, together_they_are):
    assert together(verdicts) == together_they_are


@pytest.mark.parametrize(
    ("verdict", "holds", "fails", "sentence", "beside_one_that_holds"),
    [
        (YES, True, False, "**Reproduced.**", "**Reproduced.**"),
        (PARTLY, False, True, "**Partly reproduced.**", "**Partly reproduced.**"),
        (NO, False, True, "**Not reproduced.**", "**Partly reproduced.**"),
        (UNKNOWN, False, False, "", ""),
    ],
)
def test_a_claim_in_the_text(verdict, holds, fails, sentence, beside_one_that_holds):
    ours = verdicts_with({"stress": verdict})
    assert (ours.holds("stress"), ours.fails("stress")) == (holds, fails)
    assert ours.sentence("stress") == sentence
    assert ours.sentence("steady_state", "stress") == beside_one_that_holds
    assert ours.evidence("stress") == ("Of stress." if sentence else "")
    theirs = verdicts_with(random={"stress": verdict})
    assert (theirs.holds("stress", "random"), theirs.fails("stress", "random")) == (holds, fails)


def test_a_rival_that_was_not_judged_neither_holds_nor_fails():
    verdicts = verdicts_with()
    for name, rival in (("threshold_shape", "random"), ("stress", "unheard_of")):
        assert (verdicts.holds(name, rival), verdicts.fails(name, rival)) == (False, False)


def test_a_yes_says_where_it_is_fitted_or_true_by_construction_or_read_widely():
    answers = verdicts_with().answers(RESULTS)
    assert [each.conclusion.words for each in answers] == [each.words for each in CONCLUSIONS]
    assert all(each.has_evidence for each in answers)
    assert dict(zip(DECIDING, map(in_short, answers), strict=True)) == {
        CHOICE: "yes (post hoc)",
        ADDITIVE: "yes (post hoc)",
        STABLE: "yes (fitted; post hoc)",
        RICHER: "yes (fitted; post hoc)",
        COST: "yes (fitted; post hoc)",
        THRESHOLD: "yes (true by construction)",
        RICH_AND_EQUAL: "yes (true by construction)",
        IF_UNEQUAL: "yes (fitted)",
        QUALITY: "yes (post hoc)",
        HARASSMENT: "yes (post hoc; weaker reading)",
        COLLECTIVE: "yes (post hoc; weaker reading)",
        NO_LIMIT: "yes (post hoc; true by construction; random picking gives it too)",
        FIELD: "yes",
        DENSITY: "cannot be judged",
    }


@pytest.mark.parametrize(
    ("conclusion", "ours", "at_random", "answer"),
    [
        (FIELD, YES, YES, "yes (random picking gives it too)"),
        (FIELD, YES, PARTLY, "yes"),
        (FIELD, YES, UNKNOWN, "yes"),
        (QUALITY, PARTLY, YES, "partly (post hoc)"),
        (FIELD, PARTLY, PARTLY, "partly (random picking gives it too)"),
        (FIELD, NO, NO, "no"),
        (STABLE, YES, YES, "yes (fitted; post hoc; random picking gives it too)"),
        (STABLE, PARTLY, YES, "partly (fitted; post hoc)"),
        (RICH_AND_EQUAL, YES, YES, "yes (true by construction; random picking gives it too)"),
        (RICH_AND_EQUAL, PARTLY, YES, "partly"),
        (CHOICE, PARTLY, NO, "partly (post hoc)"),
    ],
)
def test_a_mark_appears_only_where_it_is_true(conclusion, ours, at_random, answer):
    verdicts = verdicts_with(all_of(conclusion, ours), random=all_of(conclusion, at_random))
    assert headline(verdicts, conclusion)[0] == answer


def test_what_needs_our_rule_is_what_holds_under_it_and_not_as_printed():
    printed = all_of([x.id for x in CLAIMS], YES) | {"steady_state": NO, "non_additive": NO}
    verdicts = verdicts_with({"harassment_notable": NO, "non_additive": NO}, printed=printed)
    for ours, as_printed, name in [
        (True, False, "steady_state"),
        (False, True, "harassment"),
        (False, False, "not_additive"),
    ]:
        assert [each.id for each in verdicts.holding(ours, as_printed)] == [name]
    assert verdicts.tally("printed") == "11 hold, 1 holds in part and 1 does not hold"
    as_printed = [each.as_printed for each in verdicts.answers(RESULTS)]
    assert as_printed == ["yes", "no", "partly", *["yes"] * 10, "cannot be judged"]


@pytest.mark.parametrize("choice", ["printed", "random"])
@pytest.mark.parametrize("quality", [20, 500])
def test_no_rival_rule_caps_a_harem(choice, quality):
    """The report says so "by definition", with no run behind it."""
    p = Parameters(choice=choice)
    assert choice_probabilities([1_000_000, 1, 0, 0, 0], [quality] * 5, 1, p)[0] > 0


def test_only_random_picking_makes_a_mark_among_the_rivals():
    passing = all_of(FIELD, YES)
    assert headline(verdicts_with(printed=passing, sequential=passing), FIELD)[0] == "yes"


@pytest.mark.parametrize(
    ("ours", "model", "name", "otherwise", "is_weaker"),
    [
        (YES, "ours", "riggi_size", NO, True),
        (YES, "ours", "riggi_size", PARTLY, True),
        (YES, "ours", "riggi_size", YES, False),
        (YES, "ours", "riggi_size", UNKNOWN, False),
        (YES, "ours", "riggi_sex_ratio", NO, False),  # A detail.
        (YES, "random", "riggi_size", NO, False),
        (NO, "ours", "riggi_size", PARTLY, False),  # The conclusion holds in part either way.
    ],
)
def test_a_reading_is_weaker_if_it_lowers_our_answer(ours, model, name, otherwise, is_weaker):
    row = {"reading": "another", "model": model, "id": name, "verdict": otherwise}
    verdicts = Verdicts(claims_table({"riggi_size": ours}), rivals_table(), pd.DataFrame([row]))
    assert verdicts.answers(RESULTS)[DECIDING.index(COST)].has_weaker_reading == is_weaker


def test_a_wide_reading_is_not_marked_if_the_narrow_one_passes_too():
    calm = edited("cells", "scenario == 'calm'", harem_fraction=[0.9, 0.7, 0.56])
    assert headline(verdicts_with(), HARASSMENT, results(cells=calm))[0] == "yes (post hoc)"
    cells = tables()["cells"].copy()
    cells.loc[cells["scenario"].str.endswith("+random"), "mean_payoff"] = 50
    assert headline(verdicts_with(), COLLECTIVE, results(cells=cells))[0] == "yes (post hoc)"


def test_the_conclusions_can_be_counted_without_the_other_readings():
    assert Verdicts(claims_table({"riggi_size": NO}), rivals_table()).count(YES) == 12


def test_one_fitted_claim_makes_its_conclusion_fitted():
    claims = edited("claims", "id == 'field_range'", kind="calibrated")
    assert headline(Verdicts(claims, rivals_table(), NO_READINGS), FIELD)[0] == "yes (fitted)"


@pytest.mark.parametrize("conclusion", CONCLUSIONS[:-1], ids=lambda each: each.deciding[0])
def test_a_deciding_claim_changes_both_answers_and_a_detail_only_the_strict_one(conclusion):
    for name in (*conclusion.deciding, *conclusion.details):
        verdicts = Verdicts(claims_table({name: PARTLY}), tables()["rivals"], NO_READINGS)
        assert verdicts.count(PARTLY) == (name in conclusion.deciding)
        assert (verdicts.count_strictly(PARTLY), verdicts.count_strictly(YES)) == (1, 12)


def test_the_supplement_gives_our_answer_and_the_strict_one():
    verdicts = verdicts_with({"fluctuations": NO, "non_additive": NO, "table1_values": UNKNOWN})
    answers = ["Our answer", "If every detail counts"]
    assert in_full(verdicts, STABLE)[answers].tolist() == ["yes", "partly"]
    assert in_full(verdicts, ADDITIVE)[answers].tolist() == ["no", "no"]
    assert in_full(verdicts, RICHER)[answers].tolist() == ["yes", "not assessed"]
    assert in_full(verdicts, DENSITY)["Our answer"] == "cannot be judged"
    assert in_full(verdicts, CHOICE).tolist()[:2] == [CONCLUSIONS[0].words, "Abstract"]
    assert headline(verdicts, STABLE)[0] == "yes (fitted; post hoc)"


def test_one_deciding_claim_that_is_not_assessed_withholds_the_whole_row():
    verdicts = verdicts_with({"steady_state": UNKNOWN}, random=all_of(STABLE, YES))
    assert headline(verdicts, STABLE) == ["not assessed", False]
    assert in_full(verdicts, STABLE).tolist()[2:] == [UNKNOWN, UNKNOWN, "–", "–", "–"]


def test_the_other_model_cannot_be_judged_and_has_numbers_only_with_its_runs():
    verdicts = verdicts_with({"density_insensitive": UNKNOWN})
    assert headline(verdicts, DENSITY) == ["cannot be judged", False]


def test_each_rival_has_its_own_column():
    verdicts = verdicts_with(
        random=all_of(STABLE, YES),
        printed={"steady_state": YES},
        sequential={"quality_outweighs_size": UNKNOWN},
    )
    assert in_full(verdicts, STABLE)[RIVALS].tolist() == ["yes", "partly", "no"]
    assert in_full(verdicts, QUALITY)[RIVALS].tolist() == ["no", "no", "–"]


def test_a_rivals_answer_is_marked_where_it_could_be_no_other():
    verdicts = verdicts_with(sequential={"size_payoff_rich": UNKNOWN})
    marked = "no, by definition"
    assert in_full(verdicts, CHOICE)[RIVALS].tolist() == [marked, "no", "no"]
    assert in_full(verdicts, RICHER)[RIVALS].tolist() == [marked, "no", "no"]
    assert in_full(verdicts, THRESHOLD)[RIVALS].tolist() == [marked] * 3
    assert in_full(verdicts, RICH_AND_EQUAL)[RIVALS].tolist() == [marked, marked, "–"]


def test_a_claim_that_needs_no_runs_counts_alike_for_every_rival():
    verdicts = verdicts_with(random={"model_matches_field": YES})
    assert in_full(verdicts, FIELD)[RIVALS].tolist() == ["yes", "partly", "partly"]
    assert in_full(verdicts, NO_LIMIT)[RIVALS].tolist() == ["yes, by definition"] * 3


def test_a_study_without_rivals_has_no_columns_for_them():
    verdicts = Verdicts(claims_table(), rivals_table().head(0), NO_READINGS)
    assert list(verdicts.conclusions_in_full())[-1] == "If every detail counts"
    assert headline(verdicts, FIELD)[0] == "yes"


@pytest.mark.parametrize(
    ("ours", "tally"),
    [
        ({"fluctuations": NO, "density_insensitive": NO}, "13 hold"),
        ({"non_additive": PARTLY}, "12 hold and 1 holds in part"),
        (
            {"non_additive": NO, "steady_state": NO, "riggi_size": PARTLY},
            "10 hold, 2 hold in part and 1 does not hold",
        ),
        (all_of([x.id for x in CLAIMS], NO) | {"non_additive": YES}, "1 holds and 12 do not hold"),
    ],
)
def test_the_tally_counts_the_conclusions_that_can_be_judged(ours, tally):
    assert verdicts_with(ours).tally() == tally


def test_the_supplement_gives_each_claim_in_full():
    claims = claims_table({"steady_state": PARTLY, "stress": NO})
    claims["miss"] = claims["id"].map({"steady_state": "narrow", "stress": "wide"})
    names = ["steady_state", "stress", "field_range", "threshold_shape"]
    rows = Verdicts(claims, rivals_table(), NO_READINGS).claims_in_full(names)
    assert rows["Verdict"].tolist() == ["partly (a narrow miss)", NO, YES, YES]
    assert rows["Kind"].tolist() == ["fitted", "independent", "field data", "algebra"]
    known = verdicts_with().claims_in_full(["table1_values", "moves_lower_payoff"])
    assert known["Kind"].tolist() == ["fitted, post hoc", "post hoc"]
    texts = rows.iloc[0][["Claim", "Criterion", "Evidence"]].tolist()
    assert texts == [CLAIMS[0].statement, CLAIMS[0].criterion, "Of steady_state."]


@pytest.mark.parametrize(
    ("random", "printed", "sequential", "words"),
    [
        (YES, YES, YES, "all"),
        (YES, PARTLY, YES, "random choice, choosing in turn"),
        (NO, PARTLY, NO, "none"),
        (UNKNOWN, YES, NO, "Eq. 3 as printed; too close to call for random choice"),
        (NO, NO, UNKNOWN, "none; too close to call for choosing in turn"),
        (UNKNOWN, UNKNOWN, UNKNOWN, "not assessed"),
    ],
)
def test_the_supplement_names_the_rivals_that_pass(random, printed, sequential, words):
    verdicts = verdicts_with(
        random={"stress": random}, printed={"stress": printed}, sequential={"stress": sequential}
    )
    rows = verdicts.claims_in_full(["stress", "threshold_shape"])
    assert rows["Rivals that pass"].tolist() == [words, "–"]


def test_each_reading_lands_under_its_own_heading():
    other_readings = pd.DataFrame(
        [
            ("second", "ours", "fluctuations", NO, "B2."),
            ("second", "ours", "steady_state", PARTLY, "A2."),
            ("first", "random", "steady_state", YES, "A rival's."),
            ("first", "ours", "steady_state", NO, "A1."),
            ("first", "ours", "fluctuations", YES, "B1."),
            ("third", "ours", "stress", NO, "C3."),
        ],
        columns=["reading", "model", "id", "verdict", "evidence"],
    )
    verdicts = Verdicts(claims_table(), rivals_table(), other_readings)
    table = verdicts.beside("Ours", [("first", "One"), ("second", "Two")])
    assert list(table.to_dict("list").items()) == [
        ("Claim", [CLAIMS[0].statement, CLAIMS[1].statement]),
        ("Ours", ["reproduced. Of steady_state.", "reproduced. Of fluctuations."]),
        ("One", ["not reproduced. A1.", "reproduced. B1."]),
        ("Two", ["partly. A2.", "not reproduced. B2."]),
    ]
