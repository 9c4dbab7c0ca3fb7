import re

import pandas as pd
import pytest

from tests.workflow.project import example_in_docs

READER = """
import pandas as pd
from pathlib import Path
from harems import declared
{}
@declared.table("Mine.")
def mine(cells):
    return {}
"""
BESIDE = "pd.read_csv(Path(__file__).with_name('{}'))"


def test_the_check_of_the_docs_adds_its_runs_table_claim_and_figure(fresh):
    check = example_in_docs("python", "def no_predators")
    # A check may import the code that judges it.
    check = check.replace("import declared\n", "import declared\nimport harems.analysis.judging\n")
    (fresh.root / "workflow/harems/checks/no_predators.py").write_text(check)
    (fresh.root / "workflow/harems/checks/no_predators-Copy1.py").write_text(check)
    fresh.configure(scenarios={"poor_homogeneous": {}}, checks=["no_predators"])
    output = fresh.run("results/supplement.md", "figures/supp20_no_predators.png", cores="2")
    assert output.count("no_predators-Copy1.py is taken for a stray copy") == 1

    runs = fresh.runs()
    assert runs.groupby("experiment")["H"].unique().to_dict() == {"main": [5], "no_predators": [0]}
    means = runs.groupby(["experiment", "males", "females"])["group_gini"].mean()
    largest = (means["no_predators"] - means["main"]).abs().max()
    supplement = (fresh.root / "results/supplement.md").read_text()
    (row,) = [line for line in supplement.splitlines() if "Predators hardly affect" in line]
    assert f"It changes by up to {largest:.3f}." in row
    assert "![Fig. S20](../figures/supp20_no_predators.png)" in supplement
    assert (fresh.root / "figures/supp20_no_predators.png").stat().st_size > 10_000


def with_check(project, head, table):
    (project.root / "workflow/harems/checks/mine.py").write_text(READER.format(head, table))
    return project


READS_MANY = """
import helper, sqlite3, tempfile
from harems.storage.tables import read_table
pd.read_csv("config/at_import.csv")

def read_many(cells):
    for name in ("config/mine.csv", "config/mine.csv", Path(__file__).with_name("mine.mplstyle")):
        pd.read_csv(name)
    read_table("results/tables/runs.parquet")
    with tempfile.TemporaryDirectory() as folder:
        cells.to_sql("cells", sqlite3.connect(f"{folder}/own.db"))
        pd.read_sql("select * from cells", sqlite3.connect(f"{folder}/own.db"))
    cells.to_csv("scratch.csv")
    return pd.read_csv("scratch.csv")[["males"]]
"""


def test_each_file_outside_a_checks_version_gets_one_warning_and_the_check_runs(finished):
    outside = ["config/at_import.csv", "config/mine.csv", "workflow/helper.py"]
    for name in [*outside, "workflow/harems/checks/mine.mplstyle"]:
        (finished.root / name).write_text("1\n2\n")
    output = with_check(finished, READS_MANY, "read_many(cells)").run("results/tables/mine.csv")
    warned = re.findall(
        rf"a check reads {re.escape(str(finished.root))}/(\S+), and an edit", output
    )
    assert sorted(warned) == sorted([*outside, "results/tables/runs.parquet"])
    assert output.count("a check reads") == len(warned)
    assert set(pd.read_csv(finished.root / "results/tables/mine.csv")["males"]) == {3, 6}


def test_its_files_its_libraries_and_the_package_are_in_a_checks_version(finished, tmp_path):
    with_check(finished, "import psutil", BESIDE.format("mine.csv"))
    for number in (1, 2):
        (finished.root / "workflow/harems/checks/mine.csv").write_text(f"a\n{number}\n")
        finished.run("results/tables/mine.csv")
        assert pd.read_csv(finished.root / "results/tables/mine.csv")["a"].tolist() == [number]
    (record := tmp_path / "new/psutil-99.0.dist-info").mkdir(parents=True)
    (record / "METADATA").write_text("Name: psutil\nVersion: 99.0\n")
    plan = finished.planned("results/tables/mine.csv", PYTHONPATH=str(record.parent))
    assert plan == {"analyze_table": 1}
    finished.edit("report/findings.py", "THE_SAME = 0.05", "THE_SAME = 0.06")
    assert finished.planned("results/tables/mine.csv") == {"analyze_table": 1}


@pytest.mark.parametrize(
    ("head", "message"),
    [
        ("def broken(:", "mine.py, line 5: SyntaxError"),
        ("@declared.table('.')\ndef other(cels): ...", "in other: its argument 'cels' names no"),
    ],
)
def test_a_mistake_that_shows_without_runs_stops_the_study_before_any_job(fresh, head, message):
    assert message in with_check(fresh.configure(), head, "cells").refusal().splitlines()[-1]
    assert not (fresh.root / "results/runs").exists()
