"""A user's own Snakemake rule works as Snakemake's manual says."""

import shutil
import subprocess

import pandas as pd

from tests.workflow.project import TINY, Project, example_in_docs

EXAMPLE = example_in_docs("snakemake", "rule most_unequal")
# Each of these paths also fits the pattern of one of our rules.
BESIDE_OURS = [
    "figures/mine.png",
    "results/tables/mine.md",
    "results/tables/mine.parquet",
    "results/tables/claims.parquet",
    "results/paper/mine.csv",
    "results/pages/mine.html",
]
SHELL_RULE = f"""
# Names and wildcards that our own rules use too.
FIGURES = TABLES = STUDY = INPUTS = figure = None

wildcard_constraints:
    seed="x", group="x", name="x", version="x",

rule beside:
    input: "results/tables/most_unequal.csv", "results/tables/by_hand.csv"
    output: {BESIDE_OURS}
    shell: "echo first | tee {{output}}"
"""


def test_an_included_rule_shows_reruns_and_outdates_nothing_of_ours(finished):
    (finished.root / "workflow/rules/mine.smk").write_text(EXAMPLE + SHELL_RULE)
    (finished.root / "results/tables/by_hand.csv").write_text("a\n1\n")
    with (finished.root / "Snakefile").open("a") as snakefile:
        snakefile.write('\ninclude: "workflow/rules/mine.smk"\n')

    output = finished.run("all", *BESIDE_OURS, "-p")
    assert "Listing the 5 most unequal populations" in output
    assert "rule beside:" in output and "echo first | tee" in output
    assert "2/2 jobs" in output  # Her two rules, and none of ours.
    assert "Error" not in output and "Warning" not in output
    cells = pd.read_csv(finished.root / "results/tables/cells.csv")
    table = pd.read_csv(finished.root / "results/tables/most_unequal.csv")
    assert table["group_gini"].tolist() == sorted(cells["group_gini"], reverse=True)[:5]

    finished.edit("workflow/rules/mine.smk", "echo first", "echo second")
    assert "Listing" not in finished.run("beside")
    assert (finished.root / "figures/mine.png").read_text() == "second\n"

    finished.edit("workflow/rules/mine.smk", "rows=5", "rows=2")
    (finished.root / "figures/maps_even.png").unlink()
    output = finished.run("all", "most_unequal", "-p")
    assert len(pd.read_csv(finished.root / "results/tables/most_unequal.csv")) == 2
    assert (finished.root / "figures/maps_even.png").exists()
    assert "Shell command: None" not in output and "rule plot_figure" not in output


def test_a_parents_rule_works_under_snakemakes_default_triggers(finished, tmp_path):
    parent = Project(tmp_path / "parent")
    shutil.copytree(finished.root / "results", parent.root / "results")
    (parent.root / "Snakefile").write_text(
        f"module herd:\n    snakefile: {str(finished.root / 'workflow/Snakefile')!r}\n"
        f"    config: {TINY}\nuse rule * from herd as herd_*\n{EXAMPLE}"
    )
    next(parent.root.glob("results/runs/even/*/*")).unlink()
    options = "most_unequal", "--force-use-threads"
    assert "Listing the 5 most" in parent.run(*options)
    assert "Nothing to be done" in parent.run(*options)

    parent.edit("Snakefile", "rows=5", "rows=2")
    assert "rule herd_" not in parent.run(*options)
    assert len(pd.read_csv(parent.root / "results/tables/most_unequal.csv")) == 2
    assert "did you mean 'claims.csv'" in parent.refusal("results/tables/claimz.csv")


POOL = """
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

POOL = ProcessPoolExecutor(1, get_context("fork"))

rule pooled:
    input: "results/tables/cells.csv"
    output: "pooled.txt"
    run:
        Path(output[0]).write_text(str(POOL.submit(abs, -3).result()))
"""


def test_a_run_ends_although_her_forked_process_holds_our_workers_pipes(finished):
    with (finished.root / "Snakefile").open("a") as snakefile:
        snakefile.write(POOL)
    (finished.root / "results/tables/cells.csv").unlink()
    subprocess.run(finished.command("pooled"), cwd=finished.root, check=True, timeout=300)
    assert (finished.root / "pooled.txt").read_text() == "3"
