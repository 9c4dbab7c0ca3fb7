"""The README, the docs, and the committed report, tables and figures agree with each other."""

import base64
import doctest
import json
import re
import shlex
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from harems import declared, explore
from harems.analysis import effects
from harems.analysis.judging import all_claims
from harems.analysis.significance import has_settled
from harems.measures.columns import MEASURES
from harems.pipeline.stages.plot import draw
from harems.report.conclusions import CONCLUSIONS
from harems.report.verdicts import Verdicts
from harems.resources import PROJECT
from harems.storage.markup import markdown_table
from harems.storage.pages import markdown_page
from harems.storage.tables import read_table
from harems.study.catalog import POOR, RICH, TABLE1
from harems.study.design import design_study
from harems.study.settings import paper_settings, scientific
from tests.helpers.wording import numbers_in, paragraph_with, rows_of, says
from tests.workflow.project import Project

RESULTS = PROJECT / "results"
ANSWERS = {"reproduced": "yes", "partly": "partly", "not reproduced": "no"}
# A user's own check need not be in the committed results.
CLAIMS = [x for x in all_claims() if x.function.__module__.startswith("harems.analysis.claims.")]


def are_results_as_committed():
    status = ["git", "status", "--porcelain", "--", "results"]
    if not shutil.which("git") or not (PROJECT / ".git").exists():
        return False
    return subprocess.run(status, cwd=PROJECT, capture_output=True, check=True).stdout == b""


@pytest.fixture(scope="module", autouse=True)
def the_papers_study():
    """Users may delete the outputs, or replace them with their own, but must not commit that."""
    stop = pytest.fail if are_results_as_committed() else pytest.skip
    files = ["replication.md", "supplement.md", "tables/claims.csv", "tables/provenance.json"]
    if not all((RESULTS / file).exists() for file in files):
        stop("results/ holds no report")
    record = json.loads((RESULTS / "tables/provenance.json").read_text())
    if record["settings"] != scientific(paper_settings()):
        stop("results/ does not hold the paper's study")


@pytest.fixture
def readme():
    """With each paragraph and each item of a list on one line, as in the report."""
    return re.sub(r"(?<!\n)\n(?![\n|]|\d\. ) *", " ", (PROJECT / "README.md").read_text())


@pytest.fixture
def report():
    return (RESULTS / "replication.md").read_text()


@pytest.fixture
def claims():
    return read_table(RESULTS / "tables/claims.csv")


@pytest.fixture
def rivals():
    return read_table(RESULTS / "tables/rivals.csv")


@pytest.fixture
def verdicts(claims, rivals):
    return Verdicts(claims, rivals, read_table(RESULTS / "tables/other_readings.csv"))


def test_the_readmes_table_1_is_that_of_the_committed_runs(readme):
    readings = read_table(RESULTS / "tables/readings.csv").set_index(["scenario", "choice"])
    rows = rows_of(paragraph_with(readme, "| Males | Highest: paper | Our rule | Eq. 3 as printed"))
    for name, shown in zip(TABLE1, rows, strict=True):
        expected = [name.capitalize().replace("_homogeneous", ", equal")]
        expected = [expected[0].replace("_heterogeneous", ", unequal")]
        for extreme in ("g_max", "g_min"):
            papers, sd = readings.loc[name, "solitary"][[f"paper_{extreme}", f"paper_{extreme}_sd"]]
            expected.append(f"{papers:.3f} ({sd:.3f})")
            for value in readings.loc[name, extreme][["solitary", "printed"]]:
                expected.append(f"{value:.3f}" + r"\*" * int(abs(value - papers) > sd))
        assert shown == expected


def test_every_other_number_in_the_readme_is_that_of_its_table(readme):
    moves = read_table(RESULTS / "tables/moves.csv")["changing_male"]
    printed = read_table(RESULTS / "tables/long_runs.csv").set_index("choice").loc["printed"]
    highest = read_table(RESULTS / "tables/readings.csv").set_index(["choice", "scenario"])["g_max"]
    in_turn = read_table(RESULTS / "tables/schedules.csv").set_index(["model", "base"])[
        "group_gini"
    ]
    ginis = [highest["random", POOR], *highest["solitary"][[POOR, POOR, RICH]]]
    ginis += [*in_turn["sequential"][[POOR, RICH]]]
    expected = [f"{printed[key]:,.0f}" for key in ("males", "first_harems", "last_harems", "steps")]
    expected += [f"{gini:.3f}" for gini in ginis]
    expected += [f"{moves.min():.0%}", f"{moves.max():.0%}"]

    no_results = [
        r"```[^`]*```|`[^`]*`",
        r"\]\(.*?\)|<img.*?>|(arXiv|doi):[\w./]+",
        r"(Eq\.|Fig\.|Table) \d+|^\d\. |Python 3.11 to 3.14|is 0 if",
        r"^\| (Poor|Rich),.*",  # Table 1 has its own test, and so have the verdict's counts.
        r"^\| (Conclusions|Values) .*",
    ]
    assert numbers_in(re.sub("|".join(no_results), "", readme, flags=re.MULTILINE)) == expected


def test_the_readmes_verdict_is_the_reports_and_that_of_the_tables(readme, report, verdicts):
    table = paragraph_with(readme, "| Conclusions that hold,")
    assert table == paragraph_with(report, "| Conclusions that hold,")
    *counts, matches = (row[1:] for row in rows_of(table))
    assert counts == [
        [str(verdicts.count(verdict, rule)) for rule in (None, "printed")]
        for verdict in ("reproduced", "partly")
    ]
    assert matches == ["8", str(8 - paragraph_with(readme, "| Males |").count("*"))]
    assert "The paper holds, if we make one change" in report
    gained, never = (verdicts.holding(ours, as_printed=False) for ours in (True, False))
    ids = ["steady_state", "richness", "cost_of_moving", "not_additive"]
    assert [each.id for each in gained + never] == ids
    assert says(readme, "need our change … settle … Richer … cost of moving … in part … add up")
    shares = read_table(RESULTS / "tables/interactions.csv")
    by_rule = shares.groupby(["model", "factor"])["interaction_low"].max().unstack()
    weakest = by_rule.loc[["ours", "printed"], ["animals", "male_share", "spread"]].min(axis=1)
    assert weakest.between(0, 0.05, inclusive="right").all()


def test_the_point_that_the_report_calls_unsettled_is_the_only_one_that_drifts(report):
    cells = read_table(RESULTS / "paper/cells.csv")
    (point,) = cells[~has_settled(cells).fillna(True)].itertuples()
    where = f"{point.males} males, {point.females} females and a cost of {point.eta:g}"
    assert says(paragraph_with(report, "had not settled"), f"One point … {where}")


def test_the_share_of_bachelors_in_the_report_is_that_of_the_matching_cells(report):
    cells = read_table(RESULTS / "paper/cells.csv").query("scenario in @TABLE1")
    mean_harem = cells["females"] / (cells["males"] * cells["harem_fraction"])
    shares = [
        1 - cells.loc[(mean_harem - mean).abs() <= 0.25 * mean, "harem_fraction"].mean()
        for mean in read_table(RESULTS / "tables/field_matches.csv").query("model_matches")["mean"]
    ]
    assert says(report, f"only {min(shares):.0%} to {max(shares):.0%} of the males are bachelors")


def test_the_settings_at_which_fig_8a_loses_a_region_are_those_of_its_claim(report, claims):
    evidence = claims.set_index("id")["evidence"]["beta_and_c_correlation"]
    one_sided = re.findall(r" (?:0|100)% at (\S+ = [\d.]*\d)", evidence)
    assert f"loses one of them at {' and '.join(one_sided)}, and keeps" in report


def test_the_reports_wild_herds_are_those_of_the_committed_verdicts(report, claims, rivals):
    ours = claims.set_index("id")["evidence"]["field_at_its_group_size"]
    at_random = rivals.set_index(["rival", "id"])["evidence"]["random", "field_at_its_group_size"]
    as_females = rows_of(paragraph_with(report, "| Counted"))[0]
    assert as_females[1:3] == [ours.partition(" do")[0], numbers_in(at_random)[0]]


def test_each_of_the_twelve_figures_is_redrawn_from_the_committed_tables_alone(tmp_path):
    rules = (PROJECT / "workflow/rules/plot.smk").read_text()
    drawings = [x for x in declared.drawings(design_study(paper_settings())) if x.name[:3] == "fig"]
    assert len(drawings) == 12
    for drawing in drawings:
        rule = rules.partition(f"rule {drawing.name}:")[2].partition("output:")[0]
        inputs = re.findall(r'(\w+)=f"{(TABLES|PAPER)}/(.*)"', rule)
        paths = {name: RESULTS / folder.lower() / file for name, folder, file in inputs}
        assert set(paths.values()) <= set(committed_tables())
        draw(paths, [tmp_path / "drawn.png"], None, drawing.entry.function, None)
        drawn, committed = (
            np.asarray(Image.open(path).convert("L").reduce(4), int)
            for path in (tmp_path / "drawn.png", PROJECT / f"figures/{drawing.name}.png")
        )
        # Another system may draw letters a little differently. `make verify` compares the bytes.
        assert np.abs(drawn - committed).mean() < 0.1, drawing.name


def committed_tables():
    patterns = re.findall(r"^!/(results/.*)", (PROJECT / ".gitignore").read_text(), re.MULTILINE)
    return [path for each in patterns for path in PROJECT.glob(each) if path.suffix == ".csv"]


def test_the_committed_tables_are_under_4_mb():
    assert sum(path.stat().st_size for path in committed_tables()) < 4e6


def test_the_dictionary_explains_every_column_of_every_committed_table():
    explained = {}
    for section in (PROJECT / "docs/columns.md").read_text().split("\n## ")[1:]:
        rows = rows_of(paragraph_with(section, "| Column |"))
        assert all(len(row) == 3 and all(row) for row in rows)
        names = {name for row in rows for name in re.findall("`(.*?)`", row[0])}
        explained |= dict.fromkeys(re.findall("`(.*?)`", section.splitlines()[0]) or [""], names)
    of_sweeps = {"effects.csv", "sweeps.csv"}
    assert {path.name for path in committed_tables()} == explained.keys() - {""} - of_sweeps
    assert set(effects.CONTRAST + effects.OUTCOME) <= explained[""] | explained["effects.csv"]
    for path in committed_tables():
        columns = set(pd.read_csv(path, nrows=0))
        if path.name == "cells.csv":
            columns = {
                re.sub(f"^({'|'.join(MEASURES)})(_sd|_n)$", r"<measure>\2", x) for x in columns
            }
        assert columns - explained[""] - explained[path.name] == set(), path.name


def test_the_index_leads_from_each_exhibit_to_its_rule_function_and_columns():
    rules = "".join(path.read_text() for path in (PROJECT / "workflow/rules").glob("*.smk"))
    rows = rows_of(paragraph_with((PROJECT / "docs/outputs.md").read_text(), "| Target |"))
    assert [row[0] for row in rows] == [
        *(f"Fig. {n}" for n in range(1, 13)),
        "Table 1",
        "Appendix A",
    ]
    for row in rows:
        (target,), (function, file), tables, columns = (re.findall("`(.*?)`", x) for x in row[2:])
        rule = rules.partition(f"rule {target}:")[2].partition("\nrule ")[0]
        assert f"from harems.{file[:-3].replace('/', '.')} import {function}\n" in rule
        if target.startswith("fig"):
            read = re.findall(r'=f"{(TABLES|PAPER)}/(.*)"', rule)
            assert sorted(tables) == sorted(f"{folder.lower()}/{name}" for folder, name in read)
        assert set(columns) <= {x for name in tables for x in read_table(RESULTS / name)}


def test_the_commands_that_check_one_number_give_what_they_show(tmp_path, monkeypatch):
    page = (PROJECT / "docs/outputs.md").read_text().partition("## Check one number")[2]
    commands, for_fig7 = re.findall(r"```sh\n(.*?)```", page, re.DOTALL)
    project = Project.copy_to(tmp_path)
    for folder in ("figures", "results/paper"):
        (tmp_path / folder).mkdir(parents=True)
    for name in ("cells.csv", "riggi.csv"):
        shutil.copy(RESULTS / "paper" / name, tmp_path / "results/paper")
    monkeypatch.chdir(tmp_path)

    for recipe, row in [(commands, "poor_homogeneous,45,100,0.2896"), (for_fig7, "90,10,8,1.59")]:
        recompute, compare = recipe.replace("\\\n", "").splitlines()
        project.run(*shlex.split(recompute)[1:])
        committed, recomputed = subprocess.check_output(compare, shell=True, text=True).split()
        assert committed == recomputed and committed.startswith(row)
    code = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(code, {}, "outputs.md", None, 0)
    assert doctest.DocTestRunner().run(test) == (0, code.count(">>>"))
    assert (tmp_path / "figures/my_fig05.png").stat().st_size > 10_000


def test_the_reports_table_is_that_of_the_committed_verdicts(report, claims, rivals, verdicts):
    by_id = claims.set_index("id")
    ours = by_id["verdict"]
    at_random = ours.to_dict() | dict(rivals.query("rival == 'random'")[["id", "verdict"]].values)
    *rows, in_all = rows_of(paragraph_with(report, "| The paper concludes"))
    assert [row[1] for row in rows] == [each.words for each in CONCLUSIONS]
    for conclusion, row in zip(CONCLUSIONS, rows, strict=True):
        _, _, answer, _, built_in, random_too, how_tested, _ = row
        deciding = by_id.loc[list(conclusion.deciding)]
        found = set(deciding["verdict"])
        if not found:
            assert answer == "cannot be judged"
            continue
        assert answer == (ANSWERS[found.pop()] if len(found) == 1 else "partly")
        assert bool(built_in) == conclusion.by_construction
        assert bool(random_too) == all(at_random[x] == ours[x] for x in conclusion.deciding)
        assert (how_tested in ("post hoc", "both")) == deciding["outcome_known"].any()
        assert (how_tested in ("fitted", "both")) == (deciding["kind"] == "calibrated").any()
    assert in_all[1:3] == [verdicts.tally(rule) for rule in (None, "printed")]


def test_the_supplement_gives_the_reading_behind_each_mark_of_a_weaker_one(report):
    *rows, _ = rows_of(paragraph_with(report, "| The paper concludes"))
    sections = re.split(r"\n### \d+\. ", (RESULTS / "supplement.md").read_text())[1:]
    explained = [says(text, "**Another reading.** … holds only in part") for text in sections]
    assert any(explained)
    assert [bool(row[-1]) for row in rows] == explained


def test_the_reports_verdicts_in_bold_are_those_of_the_committed_verdicts(report, verdicts):
    parts = (PROJECT / f"workflow/harems/report/{x}.md.jinja" for x in ("figures", "appendix"))
    template = "".join(path.read_text() for path in parts)
    asked = [re.findall(r"\w+", names) for names in re.findall(r"{{ verdict\(([^)]*)\)", template)]
    in_bold = re.findall(r"\*\*(?:Partly r|Not r|R)eproduced\.\*\*", report)
    assert in_bold
    assert in_bold == [verdicts.sentence(*names) for names in asked]


def test_the_supplements_tables_are_those_of_the_committed_verdicts(claims, verdicts):
    supplement = (RESULTS / "supplement.md").read_text()
    assert markdown_table(verdicts.conclusions_in_full()) in supplement
    rows = markdown_table(verdicts.claims_in_full(claims["id"])).splitlines()
    assert [row for row in rows if row not in supplement] == []


def test_the_committed_claims_are_those_of_the_code(claims, rivals):
    names = [each.id for each in CLAIMS]
    committed = claims.loc[claims["id"].isin(names), ["id", "claim", "criterion", "kind"]]
    assert committed.to_numpy().tolist() == [
        [each.id, each.statement, each.criterion, each.kind] for each in CLAIMS
    ]
    assert set(claims["id"]) <= {each.id for each in all_claims()}
    assert rivals.loc[rivals["id"].isin(names), ["rival", "id"]].to_numpy().tolist() == [
        [rival, each.id]
        for rival in ("random", "printed", "sequential")
        for each in CLAIMS
        if each.needed_runs
    ]


@pytest.mark.parametrize("name", ["replication", "supplement"])
def test_the_papers_pages_have_room_to_grow_within_what_chromium_shows(name):
    pictures = {path.name: str(path) for path in (PROJECT / "figures").glob("*.*")}
    page = markdown_page(name, (RESULTS / f"{name}.md").read_text(), pictures)
    assert page.count("data:image/") > 12
    assert len(base64.b64encode(page.encode())) < 0.7 * 2 * 2**20


def test_exploring_one_of_the_papers_scenarios_gives_its_committed_cell():
    runs = explore(POOR, males=45, females=100)
    cells = read_table(RESULTS / "paper/cells.csv").set_index(["scenario", "males", "females"])
    assert runs["group_gini"].mean() == pytest.approx(cells.loc[(POOR, 45, 100), "group_gini"])
