"""A run that is told to stop ends, leaves no worker or lock, and resumes."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.workflow.project import TINY


def stop(project, options, when, send):
    """Start Snakemake, call `send` with its process once `when()` holds, and give its messages."""
    log = project.root / "console.txt"
    with (
        log.open("w") as console,
        subprocess.Popen(
            project.command(*options),
            cwd=project.root,
            start_new_session=True,
            # A shell's background jobs inherit an ignored SIGINT.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            stderr=console,
        ) as process,
    ):
        try:
            while not when():
                assert process.poll() is None, log.read_text()
                time.sleep(0.01)
            workers = psutil.Process(process.pid).children(recursive=True)
            send(process)
            assert process.wait(timeout=120) != 0
        finally:
            process.kill()
    _, still_running = psutil.wait_procs(workers, timeout=10)
    assert [each for each in still_running if each.status() != psutil.STATUS_ZOMBIE] == []
    assert not list(project.root.glob(".snakemake/locks/*"))
    assert "Traceback" not in log.read_text()
    return log.read_text()


def ctrl_c(process):
    os.killpg(process.pid, signal.SIGINT)


def sigterm(process):
    process.terminate()


def sigterm_to_all(process):
    os.killpg(process.pid, signal.SIGTERM)


@pytest.mark.parametrize("send", [ctrl_c, sigterm, sigterm_to_all])
def test_a_long_job_is_interrupted(fresh, send):
    fresh.configure(batch="scenario", realizations=5000, steps=5000, females=[2000])

    def partial_files():
        return list(fresh.root.glob("results/runs/*/*/.*.partial"))

    messages = stop(fresh, ["simulate", "--cores", "1"], partial_files, send)
    assert "run again to resume" in messages
    assert partial_files() == []


@pytest.mark.parametrize("send", [ctrl_c, sigterm])
def test_a_long_job_is_interrupted_when_it_is_the_only_one(fresh, send):
    fresh.configure(appendix={"draws": 100_000, "repeats": 100_000})
    # The Gini is compiled by this line. A Ctrl-C inside numba's compiler can print a traceback.
    in_its_loop = "normal.append(_gini_of_draws(draws))"
    fresh.edit("analysis/appendix.py", in_its_loop, f'{in_its_loop}; Path("started").touch()')
    has_started = (fresh.root / "started").exists
    assert "run again to resume" in stop(fresh, ["appendix_a"], has_started, send)


def test_sigterm_while_planning_ends_the_process_even_if_its_exit_hangs():
    script = """
import os, signal, time
from harems.pipeline.running import stopping

stopping.SECONDS_TO_EXIT = 1
stopping.exit_cleanly_while_planning()
try:
    os.kill(os.getpid(), signal.SIGTERM)
finally:
    time.sleep(600)
"""
    assert subprocess.run([sys.executable, "-c", script], timeout=120).returncode == -signal.SIGALRM


@pytest.mark.parametrize("layout", ["alone", "with an onstart of the user's", "as a module"])
def test_sigterm_ends_a_run_of_many_light_jobs(fresh, layout):
    fresh.configure(realizations=150)
    snakefile = fresh.root / "Snakefile"
    if layout == "as a module":
        snakefile.write_text(
            'module herd:\n    snakefile: "workflow/Snakefile"\n'
            f"    config: {TINY | {'realizations': 150}}\n"
            "use rule * from herd\n"
        )
    elif layout != "alone":
        snakefile.write_text(f"{snakefile.read_text()}\nonstart:\n    print('mine')\n")

    def jobs_are_finishing():
        logs = fresh.root.glob(".snakemake/log/*.log")
        return any(log.read_text().count("Finished job") >= 20 for log in logs)

    assert "Stopping" in stop(fresh, ["simulate"], jobs_are_finishing, sigterm)
    if layout == "alone":
        fresh.run("simulate")
        assert len(list(fresh.root.glob("results/runs/*/*/*.parquet"))) == 1200
