import os
import re
import shutil
import signal
import subprocess
import sys
import time

import pytest

from tests.workflow.project import Project, jobs_run, same_tables


def a_run_file(project):
    return next((project.root / "results/runs/mixed").rglob("M6_F9_seed1.parquet"))


@pytest.mark.parametrize("asked", ["aggregate", "table1 --forcerun measure_runs"])
def test_missing_run_files_are_rebuilt(finished, tiny, asked):
    a_run_file(finished).with_name("M3_F4_seed1.parquet").unlink()
    a_run_file(finished).unlink()
    if asked == "aggregate":
        assert finished.planned("simulate")["simulate_runs"] == 2
    assert jobs_run(finished.run(*asked.split()), "simulate_runs") == 2
    assert a_run_file(finished).read_bytes() == a_run_file(tiny).read_bytes()
    assert same_tables(finished, tiny)


@pytest.mark.parametrize("fault", ["is damaged", "holds other runs"])
def test_a_bad_run_file_is_named(finished, fault):
    path = a_run_file(finished)
    other = path.with_name("M6_F9_seed0.parquet")
    path.write_bytes(path.read_bytes()[:200] if fault == "is damaged" else other.read_bytes())
    refusal = finished.refusal("aggregate")
    assert f"{path.relative_to(finished.root)} {fault}" in refusal
    (log,) = finished.root.glob("results/logs/measures/mixed/*.log")
    assert fault in log.read_text()


def test_a_source_dated_ahead_of_the_results_clock_stops_nothing(finished):
    """As when the results are on a file system whose clock is behind that of the project."""
    ahead = time.time() + 3600
    for path in [*finished.root.glob("config/*"), *finished.root.glob(".snakemake/**/*")]:
        os.utime(path, (ahead, ahead))
    (finished.root / "results/tables/table1.csv").unlink()
    plan = finished.run("table1", "--verbose")
    inputs = re.search(r"rule table1:\n +input: (.*)", plan)[1].split(", ")
    assert [path for path in inputs if not path.startswith("results/")] == []


def test_a_run_file_dated_in_the_future_is_named_with_the_way_out(finished):
    os.utime(a_run_file(finished), (4e9, 4e9))
    refusal = finished.refusal("aggregate")
    assert a_run_file(finished).name in refusal and "`touch` it" in refusal
    a_run_file(finished).touch()
    finished.run("aggregate")


def test_a_figure_that_the_study_lacks_is_refused(finished):
    assert "no herd to animate" in finished.refusal("animate_herd")
    assert "did you mean 'maps_even'" in finished.refusal("figures/maps_evn.png")


def test_a_report_needs_a_run_first_or_beside_it(finished):
    assert "run the workflow first" in finished.refusal("--report", "r.html", "--config", "seed=1")
    (finished.root / "figures/maps_even.png").unlink()
    finished.run("--report", "r.html", "--report-after")
    assert "maps_even.png" in (finished.root / "r.html").read_text()


def test_a_killed_run_resumes_to_the_same_tables(fresh, tmp_path):
    unbroken = Project.copy_to(tmp_path / "unbroken").configure(realizations=60)
    unbroken.run("aggregate", "--config", "batch=scenario")
    command = fresh.configure(realizations=60).command("aggregate", "--cores", "all")
    with subprocess.Popen(
        command, cwd=fresh.root, start_new_session=True, stderr=subprocess.DEVNULL
    ) as process:
        while len(list(fresh.root.glob("results/runs/*/*/*.parquet"))) < 30:
            assert process.poll() is None
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGKILL)
    assert not (fresh.root / "results/tables/runs.parquet").exists()
    fresh.run("--unlock")
    fresh.run("aggregate")
    assert same_tables(fresh, unbroken)


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("realisations=3", "realisations: unknown key; did you mean 'realizations'?"),
        ("parameters={H: -1}", "parameters.H: must not be negative"),
        ("field_data=[{file: none.csv, column: n}]", "none.csv: cannot open it"),
    ],
)
def test_bad_config_stops_before_any_job(fresh, setting, message):
    assert message in fresh.refusal("--config", setting).splitlines()[-1]
    assert not (fresh.root / "results").exists()


def test_a_repeated_key_is_refused(fresh):
    (fresh.root / "twice.yaml").write_text("steps: 5\nsteps: 6\n")
    assert "line 2 repeats the key 'steps'" in fresh.attempt("--configfile", "twice.yaml").stdout


def start_worker(project, choice, **environment):
    """Under "random" it compiles only the smallest kernel, which is enough to try the cache."""
    run = f"h.simulate([3, 4], 5, 9, h.Parameters(choice={choice!r}), 0)"
    code = f"import harems as h; print(h.__file__, {run}.sum())"
    environment = os.environ | {"PYTHONPATH": str(project.root / "workflow")} | environment
    return subprocess.Popen(
        [sys.executable, "-B", "-c", code],
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def test_workers_can_compile_at_the_same_time_and_mend_a_damaged_cache(fresh, tmp_path):
    for count in (2, 1):  # The last one loads what the others cached.
        workers = [
            start_worker(fresh, "random", NUMBA_CACHE_DIR=str(tmp_path / "cache"))
            for _ in range(count)
        ]
        assert [worker.communicate()[0].split()[-1] for worker in workers] == ["45"] * count
    (index,) = (tmp_path / "cache").rglob("kernel.advance*.nbi")
    index.write_bytes(b"")
    worker = start_worker(fresh, "random", NUMBA_CACHE_DIR=str(tmp_path / "cache"))
    output, errors = worker.communicate()
    assert (output.split()[-1], "is damaged, so the model is compiled again" in errors) == ("45", 1)


def test_a_read_only_install_still_runs_and_takes_a_new_parameter(fresh, tmp_path):
    fresh.edit(
        "model/parameters.py", "    eta: f", '    cold: float = _declare(2.0, "")\n    eta: f'
    )
    # Files in place of the cache folders stop even root, whom permissions do not.
    for package in (fresh.root / "workflow/harems").rglob("__init__.py"):
        shutil.rmtree(package.with_name("__pycache__"), ignore_errors=True)
        package.with_name("__pycache__").touch()
    (tmp_path / "home").touch()
    nowhere = str(tmp_path / "home")
    output, errors = start_worker(
        fresh, "solitary", HOME=nowhere, XDG_CACHE_HOME=nowhere, NUMBA_CACHE_DIR=nowhere
    ).communicate()
    assert output.split() == [str(fresh.root / "workflow/harems/__init__.py"), "45"]
    assert "no writable folder" in errors and "plain step" not in errors


def test_a_worker_that_cannot_use_numbas_cache_says_so_once_and_goes_on(fresh, tmp_path):
    for package in (fresh.root / "workflow/harems").rglob("__init__.py"):
        shutil.rmtree(package.with_name("__pycache__"), ignore_errors=True)
        package.with_name("__pycache__").touch()
    (tmp_path / "cache").mkdir()
    (tmp_path / "cache/numba").touch()
    fresh.configure(
        batch="scenario", scenarios={"even": {"R": 20, "choice": "random"}}, steps=20_000
    )
    command = fresh.command("simulate", "--cores", "1")
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache"), "NUMBA_CACHE_DIR": ""}
    run = subprocess.run(command, cwd=fresh.root, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert run.stderr.count("NUMBA_CACHE_DIR") == 1
