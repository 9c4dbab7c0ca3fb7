"""Ways to a wrong number under a right name. Each is refused or rebuilt."""

import shutil

import pandas as pd

from tests.workflow.project import TINY, same_tables

MEDDLER = """
import harems
from pathlib import Path

@harems.measure
def meddler(states, quality, p):
    if states.shape[1] == 6:
        source = Path(harems.__file__).parent.joinpath("measures", "inequality.py")
        source.write_text(source.read_text())
    return 0
"""


def test_a_path_of_other_settings_is_refused_and_nothing_is_lost(finished):
    lost, kept = sorted(finished.root.glob("results/runs/even/*/*"))[:2]
    lost.unlink()
    paths = [str(path.relative_to(finished.root)) for path in (kept, lost)]
    refusal = finished.refusal(*paths, "--force", "--config", "parameters={H: 100}")
    assert "refused to make the runs of even" in refusal
    assert (lost.exists(), kept.exists()) == (False, True)


def test_a_queued_job_refuses_a_config_that_changed_meanwhile(fresh):
    (fresh.root / "queue.sh").write_text(
        'echo "parameters: {H: 100}" >>config/config.yaml\nbash "$1" >&2\necho 1'
    )
    fresh.configure(scenarios={"even": {"R": 20}})
    cluster = ["--executor", "cluster-generic", "--cluster-generic-submit-cmd", "sh queue.sh"]
    refusal = fresh.refusal(
        "simulate", *cluster, "--jobs", "1", "--seconds-between-status-checks", "1"
    )
    assert "refused to make the runs of even" in refusal
    assert not list(fresh.root.glob("results/runs/*/*/*"))


def test_an_edit_during_a_run_fails_the_job_even_if_undone(finished):
    (finished.root / "meddler.py").write_text(MEDDLER)
    before = set(finished.root.glob("results/measures/*/*"))
    refusal = finished.configure(extensions=["meddler.py"]).refusal("aggregate")
    assert "inequality.py was edited while the study ran" in refusal
    assert set(finished.root.glob("results/measures/*/*")) == before


def test_a_committed_file_is_rebuilt_under_another_config_and_the_rest_are_named(finished):
    for folder in ("runs", "manifests", "measures", "made", "../.snakemake"):
        shutil.rmtree(finished.root / "results" / folder)
    output = finished.configure(scenarios={"other": {"R": 7}}).run("results/tables/table1.csv")
    assert pd.read_csv(finished.root / "results/tables/table1.csv")["scenario"].tolist() == [
        "other"
    ]
    assert output.count("another study's outputs are in results/tables and figures") == 1
    assert "it differs in scenarios" in output
    assert "are not this study's, and stay: maps_even, maps_mixed." in output
    assert "cells.csv" in output.partition("were not rebuilt")[2]


def test_a_table_edited_by_hand_is_restored_without_a_rerun(finished, tiny):
    finished.edit("results/tables/table1.csv", "even", "evan")
    assert "analyze_table" not in finished.run()
    assert same_tables(finished, tiny)


def test_editing_an_extension_reruns_just_what_uses_it(finished):
    scenarios = TINY["scenarios"] | {"soft": {"R": 9, "choice": "softmax", "temperature": 2}}
    finished.configure(extensions=["config/my_model.py"], scenarios=scenarios).run("aggregate")
    by_run = finished.runs()
    assert by_run.groupby("scenario")["temperature"].max().dropna().to_dict() == {"soft": 2}
    finished.run("aggregate", "--config", "batch=cell")
    assert finished.runs().equals(by_run)

    finished.edit("config/my_model.py", ">= p.most", "> p.most")
    finished.edit("config/my_model.py", "max(axis=1).mean()", "max()")
    jobs = finished.planned("aggregate")
    assert (jobs["simulate_runs"], jobs["measure_runs"]) == (0, 3)
    finished.edit("config/my_model.py", "/ p.temperature", "* p.temperature")
    assert finished.planned("aggregate")["simulate_runs"] == 8


def test_a_bad_extension_stops_the_study_before_any_job(fresh):
    fresh.edit("config/my_model.py", "return np.exp(", "return -np.exp(")
    refusal = fresh.refusal("--configfile", "config/my_model.yaml").splitlines()[-1]
    assert "my_model.py: the rule softmax gave a weight that is negative" in refusal
    assert not (fresh.root / "results").exists()
