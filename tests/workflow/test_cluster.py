import os
import re
import shutil
import socket
import subprocess
import time

import pytest

from tests.workflow.project import Project, same_tables

pytestmark = [pytest.mark.cluster, pytest.mark.xdist_group("slurm")]


def why_not_slurm():
    if not shutil.which("sinfo"):
        return "Slurm is not installed"
    # A client with no config would search the network for a controller.
    if not os.path.exists(os.environ.get("SLURM_CONF", "/etc/slurm/slurm.conf")):
        return "Slurm is not configured"
    nodes = subprocess.run(["sinfo", "-hN", "-o%N"], capture_output=True, text=True).stdout.split()
    if not nodes:
        return "Slurm is not running"
    if set(nodes) - {"localhost", socket.gethostname()}:
        return "this Slurm has other nodes, which cannot see the tests' temporary folders"
    return None


@pytest.fixture(scope="session")
def slurm():
    if reason := why_not_slurm():
        stop = pytest.fail if os.environ.get("HAREMS_REQUIRE_SLURM") else pytest.skip
        stop(f"{reason}; .ci/run starts a throw-away one")


QUICKLY = ("--seconds-between-status-checks", "1")
# A scenario of the paper's, a check, and a user's own rule under both schedules.
STUDY = {
    "extensions": ["config/my_model.py"],
    "results_dir": "on cluster",
    "figures": ["fig04"],
    "checks": ["null_model"],
    "scenarios": {
        "poor_homogeneous": {},
        "soft": {
            "R": 9,
            "choice": "softmax",
            "sweep": {"schedule": ["simultaneous", "sequential"]},
        },
    },
}


def test_slurm_gives_the_local_bytes_in_a_job_per_scenario(slurm, fresh, tmp_path):
    local = Project.copy_to(tmp_path / "local").configure(**STUDY)
    local.run("--config", "steps=12")
    # These flags replace parts of the profile, and must not cost it its batches.
    options = ["--config", "steps=12", "--set-resources", "measure_runs:mem_mb=900", *QUICKLY]
    output = fresh.configure(**STUDY).run("--profile", "profiles/slurm", *options, cores=None)
    assert (
        len(re.findall("submitted with SLURM jobid", output)) == 4 + 4 + 2
    )  # Runs, measures, tables.
    assert same_tables(fresh, local, "on cluster/tables")
    assert same_tables(fresh, local, "figures")


def test_the_generic_profile_retries_a_cancelled_job(slurm, fresh, tiny):
    command = fresh.configure().command("aggregate", "--profile", "profiles/generic", *QUICKLY)
    with subprocess.Popen(command, cwd=fresh.root, stderr=subprocess.PIPE, text=True) as process:
        for line in process.stderr:
            if submitted := re.search(r"external jobid '(\d+)'", line):
                subprocess.run(["scancel", submitted[1]], check=True)
                break
        rest = process.communicate(timeout=600)[1]
    assert process.returncode == 0, rest
    assert "Trying to restart job" in rest
    assert fresh.runs().equals(tiny.runs())


def wrapping(folder, command, script):
    """A PATH on which `command` runs this script first, with the real command in $real."""
    (folder / command).write_text(f"#!/bin/sh\nreal={shutil.which(command)}\n{script}\n")
    (folder / command).chmod(0o755)
    return f"{folder}:{os.environ['PATH']}"


@pytest.mark.parametrize(("profile", "failures"), [("slurm", 7), ("generic", 1)])
def test_a_run_outlasts_a_failing_squeue_and_a_cluster_name(
    slurm, fresh, tmp_path, profile, failures
):
    count = tmp_path / "count"
    wrapping(tmp_path, "sbatch", 'id=$("$real" "$@") && echo "$id;local"')
    path = wrapping(
        tmp_path,
        "squeue",
        f'case "$*" in *--states=all*) echo >>{count};; *) exec "$real" "$@";; esac\n'
        f'[ "$(wc -l <{count})" -gt {failures} ] && exec "$real" "$@"\n'
        "echo 'Unable to contact slurm controller' >&2; exit 1",
    )
    fresh.configure(scenarios={"even": {"R": 20}})
    options = ["--profile", f"profiles/{profile}", *QUICKLY]
    output = fresh.run("simulate", *options, cores=None, PATH=path)
    assert len(count.read_text()) > failures
    assert "Trying to restart" not in output
    assert len(list(fresh.root.glob("results/runs/even/*/*.parquet"))) == 1


def test_sigterm_cancels_a_queued_job_and_leaves_no_lock(slurm, fresh, tmp_path):
    path = wrapping(tmp_path, "sbatch", 'exec "$real" --hold "$@"')
    fresh.configure(scenarios={"even": {"R": 20}})
    command = fresh.command("simulate", "--profile", "profiles/generic", *QUICKLY)
    with subprocess.Popen(
        command, cwd=fresh.root, stderr=subprocess.PIPE, text=True, env=os.environ | {"PATH": path}
    ) as process:
        try:
            submitted = (re.search(r"external jobid '(\d+)'", line) for line in process.stderr)
            job = next(filter(None, submitted))[1]
            time.sleep(0.5)  # Snakemake notes the job just after it has said so.
            process.terminate()
            process.communicate(timeout=120)
        finally:
            process.kill()
    state = subprocess.check_output(["squeue", "-h", "-t", "all", "-o", "%t", "-j", job], text=True)
    assert state.strip() == "CA"
    assert not list(fresh.root.glob(".snakemake/locks/*"))


def test_snakemakes_python_api_submits_to_slurm(slurm, fresh, tiny):
    output = fresh.configure().through_api(
        "executor='slurm', executor_settings=Slurm(status_command='squeue', "
        "init_seconds_before_status_checks=2)",
        nodes=2,
    )
    assert len(re.findall("submitted with SLURM jobid", output)) == 2 + 2 + 1
    assert fresh.runs().equals(tiny.runs())
