"""What Snakemake reruns. tests/pipeline/test_versions.py has more edits, and needs no run."""

import shutil

import pandas as pd
import pytest

from tests.workflow.project import STAGES, jobs_run, same_tables


def test_comments_docstrings_and_the_commands_rerun_nothing(finished):
    finished.edit("model/step.py", "The model: the payoff", "Our model: the payoff")
    finished.edit("model/kernel.py", "@inlined", "# A comment.\n@inlined")
    finished.edit("workflow/rules/simulate.smk", "One run of", "A run of")
    finished.edit("cli/seeds.py", "more master seeds", "other seeds")
    assert "Nothing to be done" in finished.run()


def test_finished_runs_are_not_planned_unless_they_are_forced_or_shown(finished):
    def considered(*options):
        return finished.run("table1", "--dry-run", "--debug-dag", *options).count(
            "job simulate_runs"
        )

    assert considered() == 0
    assert finished.planned("--forceall")["simulate_runs"] == 16
    assert finished.planned("table1", "--forcerun", "simulate_runs")["simulate_runs"] == 16
    assert finished.run("table1", "--summary").count("results/runs/") == 16


@pytest.mark.parametrize("batch", ["cell", "scenario"])
def test_a_figure_stays_current_when_only_the_batch_changes(finished, batch):
    output = finished.run("figures/maps_even.png", "--config", f"batch={batch}")
    assert "Nothing to be done" in output


def test_one_more_seed_runs_only_the_new_simulations_and_is_not_called_another_study(
    finished, tiny
):
    output = finished.configure(realizations=3).run("collect_tables")
    assert jobs_run(output, "simulate_runs") == 8
    pd.testing.assert_frame_equal(
        finished.runs().query("seed < 2").reset_index(drop=True), tiny.runs()
    )
    assert "an earlier run are in results/tables and figures (it differs in realizations)" in output
    assert "another study" not in output and "claims.csv" not in output


def test_an_edit_reruns_what_depends_on_it_even_without_snakemakes_records(finished):
    shutil.rmtree(finished.root / ".snakemake")
    finished.edit("figures/style.py", "COLUMN, PAGE = ", "COLUMN, PAGE = 0.1 + ")
    assert set(finished.planned()) == set(STAGES[5:])


def test_an_upgrade_reruns_all_that_records_it_even_without_snakemakes_records(finished, tmp_path):
    shutil.rmtree(finished.root / ".snakemake")
    (record := tmp_path / "new/seaborn-99.0.dist-info").mkdir(parents=True)
    (record / "METADATA").write_text("Name: seaborn\nVersion: 99.0\n")
    assert set(finished.planned(PYTHONPATH=str(record.parent))) == set(STAGES[2:])


def test_an_earlier_config_never_leaks_even_without_snakemakes_records(finished, tiny):
    shutil.rmtree(finished.root / ".snakemake")
    finished.run("aggregate", "--config", "scenarios={even: {H: 50}}", "realizations=1")
    runs = finished.runs()
    assert (len(runs), set(runs["scenario"]), set(runs["H"])) == (4, {"even"}, {50})
    shutil.rmtree(finished.root / ".snakemake")
    finished.run("aggregate")
    assert same_tables(finished, tiny)


def test_batch_cell_on_two_cores_gives_the_same_tables(fresh, tiny):
    fresh.configure(batch="cell").run("analyze", cores="2")
    assert len(list((fresh.root / "results/runs").rglob("*.parquet"))) == 8
    assert same_tables(fresh, tiny)


def test_prune_deletes_only_what_no_batch_of_this_config_uses(finished):
    note = finished.root / "results/runs/mixed/notes.txt"
    note.write_text("mine")
    finished.configure(scenarios={"even": {"R": 20}}).run("simulate", "--config", "batch=scenario")
    finished.run("prune")
    assert len(list((finished.root / "results/runs").rglob("*.parquet"))) == 8 + 1
    assert note.read_text() == "mine"
    assert not (finished.root / "results/logs/runs").exists()


def test_prune_refuses_to_run_beside_other_jobs_or_another_run(finished):
    finished.configure(scenarios={"even": {"R": 21}})
    before = set(finished.root.glob("results/runs/**/*"))
    assert "run it alone" in finished.refusal("aggregate", "prune")
    (finished.root / ".snakemake/locks").mkdir(exist_ok=True)
    (finished.root / ".snakemake/locks/0.output.lock").write_text("results/tables/cells.csv\n")
    assert "another run is at work" in finished.refusal("prune")
    assert set(finished.root.glob("results/runs/**/*")) == before
