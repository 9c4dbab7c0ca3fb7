"""Snakemake's usual flags, and all that pipeline/running/host.py reads of its internals."""

import shutil
from pathlib import Path

import pytest
from snakemake.utils import available_cpu_count

from harems.resources import PROJECT
from tests.workflow.project import TINY, Project

RELEASED_PROFILES = Path(__file__).parents[1] / "data/format1/profiles"
ON_SLURM = ("--executor", "slurm", "--jobs", "3")


@pytest.mark.parametrize(
    ("options", "jobs"),
    [
        (("--cores", "1", "--set-resources", "simulate_runs:mem_mb=500"), 16),
        (("--profile", "profiles/slurm", "--set-resources", "measure_runs:mem_mb=8000"), 2),
        (("--profile", "profiles/generic"), 2),
        ((*ON_SLURM, "--config", "batch=cell"), 8),
    ],
)
def test_only_a_local_run_has_a_job_per_run_unasked(fresh, options, jobs):
    assert (
        fresh.configure(batch="run").planned("simulate", *options, cores=None)["simulate_runs"]
        == jobs
    )


def test_a_sites_profile_keeps_its_limits_and_gets_real_threads(fresh):
    (fresh.root / "site").mkdir()
    (fresh.root / "site/config.yaml").write_text(
        "executor: cluster-generic\njobs: 1\nmax-jobs-per-timespan: 70/1s\n"
        "seconds-between-status-checks: 1\n"
        "cluster-generic-submit-cmd: echo {threads} >>asked; false\n"
    )
    rate = "workflow.scheduling_settings.max_jobs_per_timespan.max_jobs"
    with (fresh.root / "Snakefile").open("a") as file:
        file.write(f"\nonstart:\n    print('rate', {rate})\n")
    output = fresh.configure().attempt("simulate", "--profile", "site", cores=None).stdout
    assert "rate 70\n" in output
    assert set((fresh.root / "asked").read_text().split()) == {"1"}


@pytest.mark.parametrize(
    ("options", "cores"),
    [((), available_cpu_count()), (("-j", "1"), 1), (("--profile", "site"), 3)],
)
def test_a_local_run_takes_all_cores_unless_told(tmp_path, options, cores):
    shutil.copytree(PROJECT / "profiles", tmp_path / "profiles")
    (tmp_path / "site").mkdir()
    (tmp_path / "site/config.yaml").write_text("cores: 3")
    (tmp_path / "Snakefile").write_text("print('cores', workflow.cores)")
    assert f"cores {cores}\n" in Project(tmp_path).attempt(*options, cores=None).stdout


def test_profiles_of_release_1_0_still_batch_and_get_advice(fresh):
    shutil.copytree(RELEASED_PROFILES, fresh.root / "profiles", dirs_exist_ok=True)
    fresh.configure().edit("profiles/slurm/config.yaml", "batch: scenario", "batch: cell")
    plan = fresh.run("simulate", "--dry-run", "--profile", "profiles/slurm", cores=None)
    assert plan.count("rule simulate_runs:") == 8
    assert "lifts your site's limit on submissions" in plan


def test_another_working_directory_still_reads_the_projects_config(fresh):
    assert fresh.configure().planned("simulate", "--directory", "../there")["simulate_runs"] == 16


def test_started_from_elsewhere_it_reads_the_config_and_warns_of_the_lost_profile(fresh, tmp_path):
    snakefile = fresh.configure().root / "workflow/Snakefile"
    plan = Project(tmp_path).run("simulate", "--dry-run", "-s", str(snakefile))
    assert plan.count("rule simulate_runs:") == 16
    assert "pass that folder to --workflow-profile" in plan


def test_as_a_module_it_takes_its_own_config_and_writes_under_its_prefix(fresh, tiny, tmp_path):
    (parent := tmp_path / "parent").mkdir()
    shutil.copytree(fresh.root / "profiles", parent / "profiles")
    (parent / "config").mkdir()
    (parent / "config/config.yaml").write_text("samples: [a, b]")
    (parent / "Snakefile").write_text(
        'configfile: "config/config.yaml"\n'
        f"module herd:\n    snakefile: {str(fresh.root / 'workflow/Snakefile')!r}\n"
        f'    config: {TINY}\n    prefix: "herd"\n'
        "use rule * from herd as herd_*\n"
    )
    Project(parent).run("herd_aggregate")
    assert Project(parent).runs("herd/results").equals(tiny.runs())
    assert not (parent / "results").exists()
    assert "Nothing to be done" in Project(parent).run("herd_aggregate")


def test_snakemakes_python_api_runs_it_from_a_script_with_no_main_guard(finished, tiny):
    shutil.rmtree(finished.root / "results/tables")
    finished.through_api("execution_settings=types.ExecutionSettings(use_threads=True)")
    assert finished.runs().equals(tiny.runs())


def test_a_script_in_a_folder_named_snakemake_keeps_its_own_arguments(finished):
    output = finished.through_api("", script="snakemake/script.py")
    assert "unrecognized" not in output


def test_on_windows_the_workflow_names_wsl_in_one_line(fresh):
    fresh.edit("systems.py", 'platform.system() == "Windows"', "True")
    assert "run it in WSL" in fresh.refusal("--dry-run").splitlines()[-1]
