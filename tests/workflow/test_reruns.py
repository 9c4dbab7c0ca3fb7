import shutil

import pandas as pd
import pytest

from tests.workflow.project import STAGES, TINY, UNCOMPILED, same_tables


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


def test_one_more_seed_runs_only_the_new_simulations_and_keeps_the_old_values(finished, tiny):
    assert finished.configure(realizations=3).planned()["simulate_runs"] == 8
    finished.run("collect_tables")
    pd.testing.assert_frame_equal(
        finished.runs().query("seed < 2").reset_index(drop=True), tiny.runs()
    )


def test_one_more_grid_value_runs_only_the_new_simulations(finished):
    assert finished.planned("--config", "males=[3,6,8]")["simulate_runs"] == 8


def test_a_changed_parameter_reruns_only_its_scenario(finished):
    jobs = finished.configure(scenarios=TINY["scenarios"] | {"even": {"R": 20, "H": 6}}).planned()
    assert (jobs["simulate_runs"], jobs["measure_runs"]) == (8, 1)


@pytest.mark.parametrize(
    ("module", "old", "new", "stages"),
    [
        ("compiled.py", '"nogil": True', '"nogil": True, "fastmath": True', STAGES),
        ("pipeline/stages/simulate.py", "in batches for", "in batches[::-1] for", STAGES),
        ("study/schema.py", '"Steps before those.", 10', '"Steps before those.", 5', STAGES),
        ("measures/stability.py", "= 1.36", "= 1.63", STAGES[1:]),
        ("analysis/precision.py", "[0.5, 1]", "[0.4, 1]", STAGES[3:]),
        ("figures/style.py", "COLUMN, PAGE = ", "COLUMN, PAGE = 0.1 + ", STAGES[5:]),
    ],
)
def test_an_edit_reruns_what_depends_on_it_even_without_snakemakes_records(
    finished, module, old, new, stages
):
    shutil.rmtree(finished.root / ".snakemake")
    finished.edit(module, old, new)
    assert set(finished.planned()) == set(stages)


@pytest.mark.parametrize(("library", "stages"), [("numba", STAGES), ("seaborn", STAGES[2:])])
def test_an_upgrade_reruns_what_the_library_computes(finished, tmp_path, library, stages):
    (record := tmp_path / f"new/{library}-99.0.dist-info").mkdir(parents=True)
    (record / "METADATA").write_text(f"Name: {library}\nVersion: 99.0\n")
    assert set(finished.planned(PYTHONPATH=str(record.parent))) == set(stages)


def test_an_earlier_config_never_leaks_even_without_snakemakes_records(finished, tiny):
    shutil.rmtree(finished.root / ".snakemake")
    finished.run("aggregate", "--config", "scenarios={even: {H: 50}}", "realizations=1")
    runs = finished.runs()
    assert (len(runs), set(runs["scenario"]), set(runs["H"])) == (4, {"even"}, {50})
    shutil.rmtree(finished.root / ".snakemake")
    finished.run("analyze")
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


def test_an_edit_to_the_plain_step_is_obeyed_with_a_warning(fresh):
    forbidden = "    if origin != SINGLE:\n        offers[origin]"
    fresh.edit("model/step.py", forbidden, f"    offers[0] = -1e9\n{forbidden}")
    output = fresh.configure(males=[2]).run("aggregate", "--config", "batch=scenario", **UNCOMPILED)
    assert output.count("the plain step is running") == 1
    assert set(fresh.runs()["harem_fraction"]) == {0.5}


def test_prune_refuses_to_run_beside_other_jobs_or_another_run(finished):
    finished.configure(scenarios={"even": {"R": 21}})
    before = set(finished.root.glob("results/runs/**/*"))
    assert "run it alone" in finished.refusal("aggregate", "prune")
    (finished.root / ".snakemake/locks").mkdir(exist_ok=True)
    (finished.root / ".snakemake/locks/0.output.lock").write_text("results/tables/cells.csv\n")
    assert "another run is at work" in finished.refusal("prune")
    assert set(finished.root.glob("results/runs/**/*")) == before
