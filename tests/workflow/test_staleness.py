"""Ways to a wrong number under a right name. Each is refused or rebuilt."""

import os
import shutil

import pandas as pd
import pytest

from harems.resources import STRAY, VERSION
from tests.workflow.project import TINY, UNCOMPILED, same_tables

# While a job runs, this measure does something to one of the package's files.
MEDDLER = """
import harems, os
from pathlib import Path

@harems.measure
def meddler(states, quality, p):
    if states.shape[1] == 6:
        source = Path(harems.__file__).parent.joinpath("measures", "inequality.py")
        with open("processes.txt", "a") as file:
            print(os.getpid(), file=file)
        {}
    return 0
"""
FIRST_FEW = """
import harems, helper, numpy as np

@harems.rule
def first_few(view, p):
    return 1.0 * (np.arange(view.sizes.size) < helper.K)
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


def with_meddler(project, action):
    (project.root / "meddler.py").write_text(MEDDLER.format(action))
    return project.configure(extensions=["meddler.py"], scenarios={"even": {"R": 20}})


def test_an_edit_during_a_run_fails_the_job(finished):
    before = set(finished.root.glob("results/measures/*/*"))
    refusal = with_meddler(finished, "open(source, 'a').write('X = 1\\n')").refusal(
        "aggregate", **UNCOMPILED
    )
    assert "inequality.py was edited while the study ran" in refusal
    assert set(finished.root.glob("results/measures/*/*")) == before


@pytest.mark.parametrize(
    ("action", "processes"),
    [
        ("source.chmod(0o600)", 1),
        # The content is the same, but may not have been all along, so a new worker redoes the job.
        ("source.touch()", 2),
    ],
)
def test_a_change_of_metadata_during_a_run_is_no_edit(finished, action, processes):
    with_meddler(finished, action).run("aggregate", **UNCOMPILED)
    assert len(set((finished.root / "processes.txt").read_text().split())) == processes
    assert set(finished.runs()["meddler"]) == {0}


def test_an_edit_that_keeps_the_date_and_size_is_obeyed(finished):
    source = finished.root / "workflow/harems/pipeline/stages/collect.py"
    finished.run("aggregate", "--forcerun", "collect_tables")  # So that its bytecode is cached.
    before = source.stat()
    finished.edit("pipeline/stages/collect.py", "{name}_n", "{name}_N")
    os.utime(source, ns=(before.st_atime_ns, before.st_mtime_ns))
    finished.run("aggregate")
    assert "rho_size_payoff_N" in pd.read_csv(finished.root / "results/tables/cells.csv")


def test_a_committed_file_is_rebuilt_under_another_config_and_the_rest_are_warned_of(finished):
    for folder in ("runs", "manifests", "measures", "receipts", "../.snakemake"):
        shutil.rmtree(finished.root / "results" / folder)
    output = finished.configure(scenarios={"other": {"R": 7}}).run("results/tables/table1.csv")
    assert pd.read_csv(finished.root / "results/tables/table1.csv")["scenario"].tolist() == [
        "other"
    ]
    assert output.count("another study's outputs are in results/tables and figures") == 1
    assert "it differs in scenarios" in output
    assert (
        "are not this study's, and it will neither replace nor delete them: maps_even, maps_mixed."
        in output
    )
    assert "were left as they were, and may be of other settings" in output


def test_a_file_edited_by_hand_is_restored_whatever_its_date(finished, tiny):
    for name, date in (("cells.csv", 4e9), ("table1.md", 1e9)):
        finished.edit(f"results/tables/{name}", "even", "evan")
        os.utime(finished.root / "results/tables" / name, (date, date))
    assert "simulate_runs" not in finished.run("table1", "aggregate")
    assert same_tables(finished, tiny)


def test_an_edit_to_a_helper_of_an_extension_gives_the_new_numbers_and_another_record(finished):
    def run_with(males, *targets):
        (finished.root / "config/helper.py").write_text(f"K = {males}")
        os.utime(finished.root / "config/helper.py", (1e9, 1e9))
        output = finished.run("aggregate", *targets)
        assert finished.runs()["harem_fraction"].tolist() == pytest.approx([males / 5] * 2)
        return output, finished.record()

    (finished.root / "config/mine.py").write_text(FIRST_FEW)
    scenarios = {"s": {"R": 9, "choice": "first_few", "populations": [[5, 200]]}}
    finished.configure(extensions=["config/mine.py"], scenarios=scenarios)
    _, first = run_with(1, "results/tables/effects.csv")
    output, second = run_with(3)
    assert "the extensions' code" in output
    (earlier,) = [each for each in second["other_studies"] if "effects.csv" in each["files"]]
    assert earlier["extensions"] == first["extensions"] != second["extensions"]
    assert finished.record_inside("cells.parquet")["extensions"] == second["extensions"]


@pytest.fixture(scope="module")
def extended(tiny, tmp_path_factory):
    """The tiny study and a scenario with a rule of her own, aggregated. Tests change a copy."""
    project = tiny.copied_to(tmp_path_factory.mktemp("extended") / "project")
    scenarios = TINY["scenarios"] | {"soft": {"R": 9, "choice": "softmax", "temperature": 2}}
    project.configure(extensions=["config/my_model.py"], scenarios=scenarios)
    project.run("aggregate", **UNCOMPILED)
    return project


@pytest.mark.xdist_group("extended")
def test_editing_an_extension_reruns_just_what_uses_it(extended, tmp_path):
    project, by_run = extended.copied_to(tmp_path / "project"), extended.runs()
    assert by_run.groupby("scenario")["temperature"].max().dropna().to_dict() == {"soft": 2}
    project.run("aggregate", "--config", "batch=cell", **UNCOMPILED)
    assert project.runs().equals(by_run)

    project.edit("config/my_model.py", "/ p.temperature", "* p.temperature")
    jobs = project.planned("aggregate", **UNCOMPILED)
    assert (jobs["simulate_runs"], jobs["measure_runs"]) == (8, 3)


@pytest.mark.xdist_group("extended")
def test_a_new_version_number_or_stray_pattern_simulates_and_measures_nothing(extended, tmp_path):
    project = extended.copied_to(tmp_path / "project")
    for name in ("resources.py", "workflow/rules/start.smk"):
        project.edit(name, f'"{VERSION}"', '"99.0"')
    assert "^flycheck_" in STRAY.pattern
    project.edit("resources.py", "^flycheck_", "^flycheck_ | ^scratch_")
    # As pip leaves it. An extension's version holds that of each library that it names.
    (record := tmp_path / "new/camelid_harems-99.0.dist-info").mkdir(parents=True)
    (record / "METADATA").write_text("Name: camelid-harems\nVersion: 99.0\n")
    (record / "top_level.txt").write_text("harems\n")
    jobs = project.planned("aggregate", PYTHONPATH=str(record.parent), **UNCOMPILED)
    assert set(jobs) == {"collect_tables"}


@pytest.mark.parametrize(
    ("weights", "reason"),
    [
        ("-np.exp(", "gave a weight that is negative"),
        ("np.random.random() + np.exp(", "draws random numbers of its own"),
    ],
)
def test_a_bad_rule_stops_the_study_before_any_job(fresh, weights, reason):
    fresh.edit("config/my_model.py", "return np.exp(", f"return {weights}")
    refusal = fresh.refusal("--configfile", "config/my_model.yaml").splitlines()[-1]
    assert f"my_model.py: the rule softmax {reason}" in refusal
    assert not (fresh.root / "results").exists()


def test_the_figure_of_a_renamed_scenario_is_not_said_to_be_replaced_for_ever(finished):
    finished.configure(scenarios={"other": {"R": 7}})
    assert "this one replaces them" in finished.run("--dry-run")
    shutil.rmtree(finished.root / "results")
    for path in finished.root.glob("figures/field_against_model.*"):
        path.unlink()
    assert (finished.root / "figures/maps_even.png").exists()
    assert "this one replaces them" not in finished.run("--dry-run")
