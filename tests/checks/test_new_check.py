"""The check of docs/extending.md is judged on each rival's own runs, and its mistakes are told."""

import pandas as pd
import pytest

from harems import InputError, InputWarning, declared
from harems.analysis import judging
from harems.analysis.claims import base, support
from harems.analysis.making import make_table
from harems.pipeline.stages import plot
from harems.resources import import_folder
from harems.study import experiments
from harems.study.catalog import POOR
from harems.study.check_files import blaming_checks
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.helpers.ideal_world import ideal_results
from tests.workflow.project import example_in_docs

EXAMPLE = example_in_docs("python", "def no_predators")
# How much each model's Group Gini rises without predators, in the invented cells below.
RISES = {
    ("solitary", "simultaneous"): 0.01,
    ("random", "simultaneous"): 0.002,
    ("printed", "simultaneous"): 0.2,
    ("solitary", "sequential"): 0.02,
}


@pytest.fixture
def judged(monkeypatch):
    """Declare a check for one test, and give its rows of claims.csv and rivals.csv."""
    declared.all_tables()
    # Figures register only at their first import. If that came during a test, restoring the
    # registries afterwards would lose them for every later test.
    import_folder("figures")
    registries = [experiments.EXPERIMENTS, experiments.CHECKS, declared.TABLES, declared.FIGURES]
    before = [dict(registry) for registry in registries]
    monkeypatch.setattr(base, "CLAIMS", claims := [])
    monkeypatch.setattr(judging, "CLAIMS", claims)

    def judge(source, config=()):
        check = {"__name__": "harems.checks.no_predators"}
        with blaming_checks():
            exec(compile(source, "checks/no_predators.py", "exec"), check)
        support._paper_study.cache_clear()
        study = design_study(load_settings(dict(config)))
        tables = ideal_results().tables()
        tables["cells"] = invented_cells(study, like=tables["cells"].iloc[0])
        judging.evidence_tables()
        effect = make_table(check["predator_effect"], {"cells": tables["cells"]}, study)
        tables["predator_effect"] = judge.table = effect
        ours = judging.claims(study, **tables)
        return ours.iloc[0], judging.rivals(study, ours, **tables).set_index("rival")

    yield judge
    for registry, entries in zip(registries, before, strict=True):
        registry.clear()
        registry.update(entries)
    support._paper_study.cache_clear()


def invented_cells(study, like):
    counts = {f"rho_{x}_payoff_{part}": 9 for x in ("size", "quality") for part in ("sd", "n")}
    rows = []
    for scenario in study.scenarios:
        p = scenario.recipe.parameters
        gini = 0.3 + RISES[p.choice, p.schedule] if p.H == 0 else 0.3
        labels = scenario.name, scenario.base, scenario.experiment, p.eta, gini
        rows += [(*labels, *population) for population in scenario.populations]
    columns = ["scenario", "base", "experiment", "eta", "group_gini", "males", "females"]
    others = like.drop(columns).to_dict() | counts | {"unknown": float("nan")}
    return pd.DataFrame(rows, columns=columns).assign(**others)


def example_with(changes):
    source = EXAMPLE
    for old, new in changes.items():
        assert old in source
        source = source.replace(old, new)
    return source


def test_each_rival_is_judged_on_its_own_runs(judged):
    ours, rivals = judged(EXAMPLE)
    assert (ours["verdict"], ours["evidence"]) == ("reproduced", "It changes by up to 0.010.")
    assert rivals[["verdict", "evidence"]].to_dict("split")["data"] == [
        ["reproduced", "It changes by up to 0.002."],
        ["not reproduced", "It changes by up to 0.200."],
        ["reproduced", "It changes by up to 0.020."],
    ]


@pytest.mark.parametrize(
    "changes",
    [
        {"for_rivals=True, ": ""},
        {"for_rivals=True, ": "", ', ("no_predators", POOR)]': "]"},  # She forgot a need, too.
        {"effect(cells: pd.DataFrame)": "effect(cells, runs=None)"},
    ],
)
def test_a_check_that_the_rivals_cannot_repeat_is_not_assessed_under_them(judged, changes):
    ours, rivals = judged(example_with(changes))
    assert ours["verdict"] == "reproduced"
    assert rivals["verdict"].tolist() == ["not assessed"] * 3
    assert not rivals["evidence"].str.contains("changes by").any()


SMALL = {"males": [5, 10], "females": [5], "scenarios": {POOR: {}}, "checks": ["no_predators"]}
VERDICT = "by_parts(largest <= limit.gap)"
LARGEST = 'predator_effect["change"].abs().max()'
RETURNED = 'both[["males", "females", "change"]]'
# What is typed in place of what, and the cause that must be named.
MISTAKES = [
    (VERDICT, "True", "True is no verdict"),
    (VERDICT, '"yes"', "'yes' is no verdict"),
    (f"{VERDICT}, ", "", "a verdict and a sentence"),
    (VERDICT, "by_parts([largest > 1, largest > 2])", "one True or False, not a list"),
    (VERDICT, 'by_parts((predator_effect["change"] > 1).all)', "not a method"),
    (VERDICT, 'by_parts(predator_effect["change"] < 1)', "not a Series"),
    (VERDICT, "by_parts(x < 1 for x in predator_effect['change'])", "not a generator"),
    ("limit.gap)", "limit.gapp)", "no attribute 'gapp'"),
    ("{gap}", "{gap} or {gapp}", "key 'gapp'"),
    ('("no_predators", POOR)]', '("no_predator", POOR)]', "did you mean 'no_predators'"),
    ('[("main", POOR), ("no_predators", POOR)]', '("main", POOR)', "list runs as pairs"),
    ('effect["change"].abs()', 'effect["chnge"].abs()', "no column.*'chnge'"),
    # Other tables have a column of that name, with missing values.
    ('effect["change"].abs()', 'effect["unknown"].abs()', "no column.*'unknown'"),
    (LARGEST, 'results.map("poor_homogenous")["group_gini"].max()', "runs of 'poor_homogenous'"),
    ("limit: Limits, predator_effect:", "limit: Limits, predator_efect:", "names no table"),
    (LARGEST, 'results.variants("no_predator")', "did you mean 'no_predators'"),
    (LARGEST, 'results.rho(POOR, "size")', "pair 'size' is unknown"),
    ('"group_gini_safe"', '"gini_safe"', "no column.*'gini_safe'"),
    (f"return {RETURNED}", "", "must return a DataFrame, not NoneType"),
    (RETURNED, 'both["change"]', "must return a DataFrame, not Series"),
    (RETURNED, 'both.groupby("males")[["change"]].agg(["min"])', "several levels"),
    (RETURNED, 'both[["change", "change"]]', "two columns named 'change'"),
    ("H=0", "h=0", "parameter 'h' is unknown"),
    ("yield variant", "return variant", "must `yield`"),
    ("@experiment(POOR)", "@experiment", "takes the names of scenarios"),
    ('table("How much the Group Gini changes without predators.")', "table", "needs a caption"),
    ("def predator_effect(", "def runs(", "a table runs already"),
    ("runs=no_predators", 'runs="no_predators"', "runs must be a function"),
]


@pytest.mark.parametrize(("old", "new", "cause"), MISTAKES)
def test_a_mistake_is_an_error_that_names_the_file_and_the_cause(judged, old, new, cause):
    with pytest.raises(InputError, match=rf"^checks/no_predators\.py, line \d+.*{cause}"):
        judged(example_with({old: new}), SMALL)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (LARGEST, 'predator_effect["chnge"].max()', "no column.*'chnge'"),
        (LARGEST, "results.map(POOR).loc[(7, 7), 'group_gini']", "no column, row, scenario or key"),
        ("bases[POOR]", 'bases["poor"]', "scenario or key 'poor'"),
    ],
)
def test_a_mistake_is_an_error_at_the_papers_settings_too(judged, old, new, cause):
    with pytest.raises(InputError, match=rf"^checks/no_predators\.py, line \d+.*{cause}"):
        judged(example_with({old: new}))


@pytest.mark.parametrize(
    ("largest", "reason"),
    [
        (LARGEST, "In it: It changes by up to 0.010."),
        ("results.map(POOR).loc[(100, 100), 'group_gini']", "In it: These runs lack a cell"),
        ("predator_effect.query('males == 99')['change'].idxmax()", "These runs lack a cell"),
        ("results.map('rich_homogeneous')", "In it: There are no runs of rich homogeneous"),
        ("results.map(POOR)['unknown'].max()", "the paper's in populations. In it: A value"),
    ],
)
@pytest.mark.filterwarnings("ignore::harems.InputWarning")
def test_a_small_config_that_lacks_a_population_or_a_value_is_no_mistake(judged, largest, reason):
    ours, _ = judged(example_with({LARGEST: largest}), SMALL)
    assert ours["verdict"] == "not assessed"
    assert reason in ours["evidence"]


@pytest.mark.parametrize(
    ("returned", "columns"),
    [
        ('both.groupby("males")[["change"]].mean()', ["males", "change"]),
        ('both.groupby(["males", "females"])[["change"]].mean()', ["males", "females", "change"]),
        ('both.set_index(both["males"].rename("M"))[["males", "change"]]', ["males", "change"]),
        ('both[["change"]].iloc[::-1]', ["change"]),
        ('both.set_index(both["males"].astype(str))[["males", "change"]]', ["males", "change"]),
        ('both[["change"]].assign(format_version=1)', ["change", "format_version"]),
    ],
)
def test_what_a_table_holds_in_its_index_is_kept(judged, returned, columns):
    judged(example_with({RETURNED: returned}), SMALL)
    assert list(judged.table) == columns
    assert "males" not in columns or judged.table["males"].tolist() == [5, 10]


def test_a_table_with_no_rows_keeps_the_columns_of_its_index():
    cells = pd.DataFrame({"c": [1], "change": [1]}).head(0)
    assert list(make_table(lambda: cells.groupby("c").mean(), {}, None)) == ["c", "change"]


def test_a_check_on_a_scenario_of_her_own_leaves_the_papers_claims_their_study(judged):
    source = example_with({"from harems.study.catalog import POOR": 'POOR = "steppe"'})
    ours, _ = judged(source, SMALL | {"scenarios": {"steppe": {"R": 40}}})
    assert ours["evidence"].endswith("It changes by up to 0.010.")


def test_a_figure_that_returns_nothing_is_named():
    exec(compile("def mine(): pass", "mine.py", "exec"), check := {"__name__": "harems.checks.m"})
    with pytest.raises(InputError, match=r"mine\.py, line 1.*must return its Figure"):
        plot.draw({}, [], None, check["mine"], None)


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({'("main", POOR)': '("main", "steppe")'}, "needs the runs .*steppe.*this study lacks"),
        ({'("main", POOR)': '("main", "very_poor_homogeneous")'}, "lacks.*did you mean"),
        ({LARGEST: 'predator_effect.query("males == 99")["change"].iloc[0]'}, "lack a cell"),
        ({RETURNED: 'both.query("change > 1")'}, "no rows in the table predator_effect"),
        ({LARGEST: 'predator_effect.query("males > 999")["change"].max()'}, "value.*is missing"),
        ({VERDICT: "by_parts(*[])"}, "no cases to judge"),
    ],
)
def test_a_claim_that_cannot_be_judged_stops_nothing_but_is_warned_of(judged, changes, warning):
    with pytest.warns(InputWarning, match=warning):
        ours, _ = judged(example_with(changes), SMALL)
    assert ours["verdict"] == "not assessed"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Without them,", "$G_{{max}}$ aside,"),
        ('("main", POOR)', '["main", POOR]'),
        (VERDICT, "by_parts(len(predator_effect))"),
    ],
)
def test_what_is_unusual_but_no_mistake_is_judged(judged, old, new):
    ours, _ = judged(example_with({old: new}), SMALL)
    assert ours["evidence"].endswith("It changes by up to 0.010.")


def test_evidence_with_the_word_nan_is_judged_like_any_other(judged):
    ours, _ = judged(example_with({"It changes": "No cell is nan. It changes"}))
    assert ours["verdict"] == "reproduced"


def test_a_kind_of_her_own_is_kept_with_a_warning(judged):
    with pytest.warns(InputWarning, match=r"no_predators\.py, line \d+.*'my own' is unknown"):
        ours, _ = judged(example_with({"gap=0.03,": 'gap=0.03, kind="my own",'}))
    assert (ours["kind"], ours["verdict"]) == ("my own", "reproduced")


def test_labels_that_cannot_be_stored_are_warned_of(judged):
    with pytest.warns(InputWarning, match="labels are not stored"):
        judged(example_with({RETURNED: 'both[["change"]].agg(["min", "max"])'}), SMALL)
    assert list(judged.table) == ["change"]


@pytest.mark.parametrize(
    "decorator",
    [
        "experiment(POOR)",
        'claim("Mine.", "Always.", [])',
        'declared.table("Mine.")',
        'declared.figure("mine", "Mine.")',
    ],
)
def test_a_copy_of_a_check_is_an_error_that_names_both_files(judged, decorator):
    source = f"{EXAMPLE.partition('@experiment')[0]}@{decorator}\ndef doubled(): ..."
    copy = {"__name__": "harems.checks.no_predators-v2"}
    exec(compile(source, "checks/no_predators-v2.py", "exec"), copy)
    both = r"^checks/no_predators\.py, line \d+: .* already, at checks/no_predators-v2\.py, line"
    with pytest.raises(InputError, match=both):
        judged(source)


def test_a_name_with_braces_is_refused_before_snakemake_takes_it_for_a_pattern(judged):
    with pytest.raises(InputError, match=r"no_predators\.py.*variant 'poor_homogeneous_\{H\}'"):
        judged(example_with({'"safe"': '"{H}"'}), SMALL)


def test_a_figure_with_braces_in_its_name_is_refused_too(judged):
    judged(example_with({"supp20_no_predators": "supp20_{H}"}), SMALL)
    with pytest.raises(InputError, match=r"figure 'supp20_\{H\}' has braces"):
        declared.drawings(design_study(load_settings(SMALL)))


def test_two_variants_of_one_name_are_refused(judged):
    with pytest.raises(InputError, match="'poor_homogeneous_safe' is taken twice"):
        judged(example_with({"yield variant(": "for _ in 1, 2: yield variant("}), SMALL)
