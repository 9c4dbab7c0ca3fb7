import shutil

import pandas as pd
import pytest

from tests.workflow.project import TINY, different

SIMULATION = {"simulate_runs", "list_runs"}
ANALYSIS = {"analyze_table", "typeset_table", "replication_report", "web_page"}
AGGREGATION_ONWARD = {"measure_runs", "collect_tables", "plot_figure"} | ANALYSIS


def runs_table(project):
    return pd.read_parquet(project.root / "results/tables/runs.parquet")


def test_a_second_run_does_nothing(finished):
    assert not finished.planned()


def test_one_more_seed_runs_only_the_new_simulations_and_keeps_the_old_values(finished, tiny):
    assert finished.configure(realizations=3).planned()["simulate_runs"] == 8
    finished.run("aggregate")
    pd.testing.assert_frame_equal(
        runs_table(finished).query("seed < 2").reset_index(drop=True), runs_table(tiny)
    )


def test_one_more_grid_value_runs_only_the_new_simulations(finished):
    assert finished.planned("--config", "males=[3,6,8]")["simulate_runs"] == 8


def test_a_changed_parameter_reruns_only_its_scenario(finished):
    jobs = finished.configure(scenarios=TINY["scenarios"] | {"even": {"R": 20, "H": 6}}).planned()
    assert (jobs["simulate_runs"], jobs["measure_runs"]) == (8, 1)


@pytest.mark.parametrize(
    ("module", "rules"),
    [
        ("model/kernel.py", SIMULATION | AGGREGATION_ONWARD),
        ("measures/inequality.py", AGGREGATION_ONWARD),
        ("analysis/extremes.py", {"plot_figure"} | ANALYSIS),
        ("figures/style.py", {"plot_figure"}),
        ("cli/census.py", set()),
    ],
)
def test_an_edit_reruns_its_stage_and_those_after_it(finished, module, rules):
    finished.edit(module)
    assert set(finished.planned()) == rules


def test_an_edit_redraws_the_figures_that_import_it(finished):
    finished.edit("analysis/common.py")
    assert finished.planned()["plot_figure"] == len(list(finished.root.glob("figures/*.png")))


def test_an_earlier_config_never_leaks_even_without_snakemakes_records(finished, tiny):
    shutil.rmtree(finished.root / ".snakemake")
    finished.run("aggregate", "--config", "scenarios={even: {H: 50}}", "realizations=1")
    runs = runs_table(finished)
    assert (len(runs), set(runs["scenario"]), set(runs["H"])) == (4, {"even"}, {50})
    shutil.rmtree(finished.root / ".snakemake")
    finished.run("analyze")
    assert different(finished.contents("results/tables"), tiny.contents("results/tables")) == []


def test_committed_outputs_do_not_satisfy_a_fresh_clone(finished):
    for folder in (".snakemake", "results/runs", "results/measures"):
        shutil.rmtree(finished.root / folder)
    assert set(finished.planned()) == SIMULATION | AGGREGATION_ONWARD


def test_batch_cell_on_one_core_gives_the_same_tables(fresh, tiny):
    fresh.configure(batch="cell").run("analyze", cores="1")
    assert len(list((fresh.root / "results/runs").rglob("*.parquet"))) == 8
    assert different(fresh.contents("results/tables"), tiny.contents("results/tables")) == []


def test_prune_deletes_only_unused_run_files(finished):
    note = finished.root / "results/runs/mixed/notes.txt"
    note.write_text("mine")
    finished.configure(scenarios={"even": {"R": 20}}).run("prune")
    assert len(list((finished.root / "results/runs").rglob("*.parquet"))) == 8
    assert "simulate_runs" not in finished.planned()
    assert note.read_text() == "mine"
