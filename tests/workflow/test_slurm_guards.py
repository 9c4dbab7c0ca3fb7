"""Neither cluster profile waits for ever. These tests use stand-ins for Slurm's commands."""

import subprocess

import pytest

from harems.resources import PROJECT

NEVER_CLEAR = (
    *("PartitionTimeLimit", "MaxMemPerLimit", "QOSMaxMemoryPerJob", "AssocMaxMemPerJob"),
    *("AssocMaxCpuPerJobLimit", "QOSMaxCpuPerNode", "QOSMinMemory", "AccountNotAllowed"),
)


def test_a_slurm_that_cannot_be_watched_is_refused_before_submitting(fresh, commands, tmp_path):
    others = dict.fromkeys(("squeue", "sinfo", "sacctmgr", "sshare"), "true")
    sbatch = f"touch {tmp_path}/submitted"
    commands(scontrol="echo 'MinJobAge = 0 sec'", sacct="false", sbatch=sbatch, **others)
    refusal = fresh.configure().refusal("simulate", "--profile", "profiles/slurm")
    assert "Use --profile profiles/generic" in refusal
    assert not (tmp_path / "submitted").exists()
    assert not list(fresh.root.glob(".snakemake/locks/*"))


def test_a_status_script_that_another_directory_hides_is_refused_before_submitting(
    fresh, commands, tmp_path
):
    commands(sbatch=f"touch {tmp_path}/submitted")
    options = "--profile", "profiles/generic", "--directory", "../elsewhere"
    refusal = fresh.configure().refusal("simulate", *options)
    assert f"--profile {fresh.root}/profiles/generic" in refusal
    assert not (tmp_path / "submitted").exists()


def test_a_script_that_lost_its_executable_bit_runs_and_a_large_plan_is_warned_of(fresh, commands):
    commands(sbatch="echo 123", squeue="echo 'PD MaxMemPerLimit'", scancel="true")
    (fresh.root / "profiles/generic/status.sh").chmod(0o644)
    fresh.configure().edit(
        "pipeline/running/preflight.py", "SUBMISSIONS = 3000", "SUBMISSIONS = 15"
    )
    options = "--profile", "profiles/generic", "--jobs", "1", "--seconds-between-status-checks", "1"
    stopped = fresh.attempt("simulate", *options, "--config", "batch=run", cores=None)
    assert stopped.returncode != 0
    assert "this submits 16 simulation jobs; `batch: scenario`" in stopped.stdout
    assert "Job 123 can never start (MaxMemPerLimit)" in stopped.stdout


def status_of(job):
    script = PROJECT / "profiles/generic/status.sh"
    return subprocess.run(["sh", script, job], capture_output=True, text=True)


@pytest.mark.parametrize(
    ("squeue", "status"),
    [
        ("echo 'R None'", "running"),
        ("echo 'PD Priority'", "running"),
        ("echo 'PD QOSMaxMemoryPerUser'", "running"),
        ("echo 'PD QOSMaxSubmitJobPerUserLimit'", "running"),
        ("echo 'PD AssocMaxJobsLimit'", "running"),
        ("echo 'PD MaxNodePerAccount'", "running"),
        ("echo 'PD PartitionNodeLimit short normal'", "running"),
        ("echo 'PD PartitionConfig short normal'", "running"),
        ("echo 'PD PartitionTimeLimit long,short normal'", "running"),
        ("echo 'PD QOSMaxMemoryPerJob short big,small'", "running"),
        ("echo 'PD ReqNodeNotAvail, UnavailableNodes:n1 short normal'", "running"),
        ("echo 'CA None long,short normal'", "failed"),
        ("echo 'CF None'", "running"),
        ("echo 'squeue: a warning' >&2; echo 'CD None'", "success"),
        ("echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1", "success"),
        ("echo 'TO TimeLimit'", "failed"),
        ("echo 'CA None'", "failed"),
        # A job in a hidden partition shows only with --all, and an id must be a plain number.
        ("case \"$*\" in *--all\\ *--jobs=123) echo 'R None';; esac", "running"),
    ],
)
def test_the_generic_profile_reads_a_jobs_state(commands, squeue, status):
    commands(squeue=squeue)
    assert status_of("123;cluster").stdout == f"{status}\n"


@pytest.mark.parametrize(
    ("squeue", "cause"),
    [
        ("echo 'Unable to contact slurm controller' >&2; exit 1", "Unable to contact"),
        *((f"echo 'PD {why} short normal'", f"can never start ({why})") for why in NEVER_CLEAR),
    ],
)
def test_the_generic_profile_stops_and_names_the_cause(commands, squeue, cause):
    commands(squeue=squeue, sleep="true")
    answer = status_of("123")
    assert (answer.returncode, answer.stdout) == (1, "")
    assert cause in answer.stderr
