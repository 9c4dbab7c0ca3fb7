"""The README, the committed report and the committed verdicts say the same as each other."""

import json
import re
import shutil
import subprocess

import pytest

from harems.analysis.judging import all_claims
from harems.report.conclusions import CONCLUSIONS
from harems.report.verdicts import Verdicts
from harems.resources import PROJECT
from harems.storage.markup import markdown_table
from harems.storage.tables import read_table
from harems.study.catalog import TABLE1
from harems.study.settings import paper_settings, scientific
from tests.helpers.wording import numbers_in, paragraph_with, rows_of, says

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


def test_the_readmes_table_is_the_reports(readme, report):
    heading = "| The paper concludes"
    in_readme, in_report = (paragraph_with(text, heading).splitlines() for text in (readme, report))
    assert in_readme == [f"{row.rpartition(' | ')[0]} |" for row in in_report]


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


def test_the_readmes_wild_herds_are_those_of_the_committed_verdicts(readme, report, claims, rivals):
    ours = claims.set_index("id")["evidence"]["field_at_its_group_size"]
    at_random = rivals.set_index(["rival", "id"])["evidence"]["random", "field_at_its_group_size"]
    counts = [*numbers_in(ours)[:2], numbers_in(at_random)[0]]
    assert numbers_in(paragraph_with(readme, "**Wild herds.**")) == counts
    assert "none holds more than 3 records" in report  # The README says half.


def test_every_number_in_the_readmes_findings_is_in_that_finding_of_the_report(readme, report):
    found = readme.partition("## What we found")[2].partition("| The paper concludes")[0]
    in_readme = re.findall(r"^\d\. (.*)", found, re.MULTILINE)
    in_report = report.partition("## What we found")[2].partition("\n## ")[0].split("\n### ")[1:]
    assert len(in_readme) == len(in_report) == 3
    for short, full in zip(in_readme, in_report, strict=True):
        numbers = numbers_in(re.sub(r"(Eq\.|Fig\.|Table) \d+", "", short))
        assert numbers
        assert says(full, " … ".join(numbers))


def test_the_readmes_opening_is_the_reports_and_has_the_counts_of_the_tables(
    readme, report, claims, rivals
):
    opening = paragraph_with(readme, "We can judge")
    judged, _, rest = paragraph_with(report, "We can judge").replace("**", "").partition(". ")
    assert opening.endswith(f"We can judge {numbers_in(judged)[0]} of them. {rest}")
    verdicts = Verdicts(claims, rivals)
    assert says(opening, f"as printed … {verdicts.tally('printed')} … rule, {verdicts.tally()}")
    assert opening.startswith("**Most of the paper's conclusions hold, and none fails.**")
    for rule in (None, "printed"):
        assert verdicts.count("reproduced", rule) > verdicts.count("partly", rule)
        assert verdicts.count("not reproduced", rule) == 0


def test_the_readmes_strict_answer_is_the_reports(readme, report, claims, rivals):
    verdicts = Verdicts(claims, rivals)
    counts = [str(verdicts.count_strictly("reproduced")), str(verdicts.count("reproduced"))]
    for text in (readme, report):
        assert numbers_in(re.search(r"every detail had to[^.]*", text)[0]) == counts


def test_the_reports_answers_are_those_of_the_committed_verdicts(report, claims, rivals):
    ours = claims.set_index("id")["verdict"]
    at_random = ours.to_dict() | dict(rivals.query("rival == 'random'")[["id", "verdict"]].values)
    rows = rows_of(paragraph_with(report, "| The paper concludes"))
    assert [row[0] for row in rows] == [each.words for each in CONCLUSIONS]
    for conclusion, (_, answer, _, _) in zip(CONCLUSIONS, rows, strict=True):
        found = {ours[name] for name in conclusion.deciding}
        if not found:
            assert answer == "cannot be judged"
            continue
        expected = ANSWERS[found.pop()] if len(found) == 1 else "partly"
        assert answer.partition(" (")[0] == expected
        chance_passes = {at_random[name] for name in conclusion.deciding} == {"reproduced"}
        is_notable = expected == "yes" and not conclusion.by_construction
        assert ("random picking gives" in answer) == (chance_passes and is_notable)
    assert Verdicts(claims, rivals).tally() in report


def test_the_reports_verdicts_in_bold_are_those_of_the_committed_verdicts(report, claims, rivals):
    template = (PROJECT / "workflow/harems/report/replication.md.jinja").read_text()
    asked = [re.findall(r"\w+", names) for names in re.findall(r"\bverdict\(([^)]*)\)", template)]
    verdicts = Verdicts(claims, rivals)
    in_bold = re.findall(r"\*\*(?:Partly r|Not r|R)eproduced\.\*\*", report)
    assert in_bold
    assert in_bold == [verdicts.sentence(*names) for names in asked]


def test_the_supplements_tables_are_those_of_the_committed_verdicts(claims, rivals):
    supplement = (RESULTS / "supplement.md").read_text()
    verdicts = Verdicts(claims, rivals)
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


def test_the_report_has_at_most_2000_words_of_prose(report):
    """A word has a letter or a digit. Figures, their captions and tables are no prose."""
    prose = [line for line in report.splitlines() if not re.match(r"!\[|\*\*Fig\. |\|", line)]
    words = [word for word in " ".join(prose).split() if re.search(r"[^\W_]", word)]
    assert len(words) <= 2000
