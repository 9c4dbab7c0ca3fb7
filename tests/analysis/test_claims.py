"""How a claim is declared, and what it does without evidence. claims/ has the criteria."""

import ast

import numpy as np
import pandas as pd
import pytest

from harems import InputWarning
from harems.analysis.claims import base
from harems.analysis.claims.base import claim, share
from harems.analysis.claims.results import without_incomplete_columns
from harems.analysis.judging import all_claims
from harems.resources import PACKAGE, PROJECT
from harems.study.catalog import POOR, POOR_MIXED
from tests.helpers.ideal_world import changed
from tests.helpers.invented import cells, results_of

BY_ID = {each.id: each for each in all_claims()}


@pytest.fixture(autouse=True)
def no_claims_yet(monkeypatch):
    monkeypatch.setattr(base, "CLAIMS", [])


def test_a_limit_is_printed_in_the_criterion_and_given_to_the_claim():
    @claim("It is small.", "Under {most:.0%}.", [("main", POOR), "appendix"], most=0.25)
    def small(results, limit):
        return "partly", f"Under {limit.most}."

    assert (small.id, small.criterion, small.kind) == ("small", "Under 25%.", "independent")
    assert small.needed_runs == [("main", POOR)]
    assert small.judge(results_of()) == ("partly", "Under 0.25.")
    assert small.judge(results_of(), most=0.5) == ("partly", "Under 0.5.")


def test_two_claims_cannot_share_a_name():
    def twice(results):
        return "partly", "Some."

    claim("Once.", "Always.", [])(twice)
    with pytest.raises(ValueError, match="twice already"):
        claim("Again.", "Always.", [])(twice)


def test_no_claim_compares_with_a_number_that_its_criterion_does_not_print():
    hidden = [
        ast.unparse(comparison)
        for path in (PACKAGE / "analysis/claims").glob("*.py")
        for comparison in ast.walk(ast.parse(path.read_text()))
        if isinstance(comparison, ast.Compare) and path.name != "base.py"
        for node in ast.walk(comparison)
        if isinstance(node, ast.Constant)
        and isinstance(node.value, int | float)
        and node.value not in (0, 1)
    ]
    assert hidden == []
    with pytest.raises(ValueError, match="does not print"):
        claim("A statement.", "Within 0.02.", [], gap=0.04)


def test_no_criterion_opens_with_a_quotation_mark_which_a_csv_would_double():
    assert [name for name, each in BY_ID.items() if each.criterion[0] in "'\""] == []


def test_a_claim_gets_the_further_tables_that_it_names():
    @claim("Mine.", "Always.", [])
    def plain(results, herds):
        return "reproduced", f"{herds['size'].sum()}"

    @claim("Mine.", "Over {least}.", [], least=1)
    def limited(results, limit, herds):
        return "reproduced", f"{herds['size'].sum()}"

    for each in (plain, limited):
        assert each.judge(results_of(herds=pd.DataFrame({"size": [3, 4]}))) == ("reproduced", "7")
        for herds in (pd.DataFrame(), pd.DataFrame({"size": [3, np.nan]})):
            assert each.judge(results_of(herds=herds))[0] == "not assessed"
        assert each.judge(results_of())[0] == "not assessed"


@pytest.mark.parametrize(
    ("name", "lacking"), [("steady_state", "poor homogeneous"), ("initial_state", "initial states")]
)
def test_a_claim_without_its_runs_is_not_assessed(name, lacking):
    verdict, evidence = BY_ID[name].judge(results_of(cells=cells("mine", group_gini=[0.2])))
    assert verdict == "not assessed"
    assert lacking in evidence


def test_one_missing_cell_is_enough_to_withhold_a_verdict():
    world = changed("cells", [POOR_MIXED], threshold_fraction="males / males.where(males > 10)")
    assert BY_ID["threshold_heterogeneous"].judge(world)[0] == "not assessed"
    assert BY_ID["threshold_border"].judge(world)[0] == "reproduced"


def test_a_correlation_may_be_missing_in_some_cells_but_not_in_all():
    some, none = [0.5, np.nan], [np.nan, np.nan]
    table = pd.DataFrame({"males": [1, 2], "group_gini": some, "rho": some, "rho_sd": none})
    assert list(without_incomplete_columns(table)) == ["males", "rho"]


def test_a_mistake_in_a_claim_is_not_taken_for_a_missing_value():
    @claim("Mine.", "Always.", [])
    def misspelt(results):
        return "reproduced", str(results.map(POOR)["group_jini"])

    with pytest.raises(KeyError, match="group_jini"):
        misspelt.judge(results_of(cells=cells(POOR, group_gini=[0.2, np.nan])))


def test_a_share_is_never_rounded_to_none_or_all():
    shown = {0: "0%", 0.0004: "0.04%", 0.0094: "0.9%", 0.0104: "1%", 0.5: "50%"}
    shown |= {0.9896: "99%", 0.9906: "99.1%", 0.9996: "99.96%", 1: "100%"}
    assert {value: share(value) for value in shown} == shown


def mine(results):
    return "reproduced", "So it is."


@pytest.mark.parametrize(
    ("given", "kind", "outcome_known"),
    [
        ("independent", "independent", False),
        ("calibrated", "calibrated", False),
        ("post hoc", "post hoc", True),
        (("calibrated", "post hoc"), "calibrated", True),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_claim_says_whether_its_outcome_was_known(given, kind, outcome_known):
    declared = claim("Mine.", "Always.", [], given)(mine)
    assert (declared.kind, declared.outcome_known) == (kind, outcome_known)


def test_our_claims_have_the_kinds_of_the_committed_table():
    table = pd.read_csv(PROJECT / "results/tables/claims.csv")
    found = [[BY_ID[name].kind, BY_ID[name].outcome_known] for name in table["id"]]
    assert found == table[["kind", "outcome_known"]].to_numpy().tolist()


@pytest.mark.parametrize("kind", ["posthoc", ("field", "posthoc")])
def test_a_misspelt_kind_is_warned_of(kind):
    with pytest.warns(InputWarning, match="in mine: the kind 'posthoc' .* mean 'post hoc'"):
        declared = claim("Mine.", "Always.", [], kind)(mine)
    assert declared.judge(results_of()) == ("reproduced", "So it is.")
