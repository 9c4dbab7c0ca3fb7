"""Refuse a Slurm on which the executor would never see a job end, and warn of its other waits."""

import shutil
import subprocess
from typing import Any

from harems.errors import InputError, warn

# These two are how snakemake-executor-plugin-slurm behaves.
LONGEST_POLL_SECONDS = 180
POLLS_THAT_SQUEUE_MUST_SPAN = 3


def _has_accounting() -> bool:
    try:
        command = ["sacct", "--noheader", "--allocations", "--starttime=now"]
        return subprocess.run(command, capture_output=True, timeout=60).returncode == 0
    except (OSError, subprocess.TimeoutExpired):
        return False


def refuse_unwatchable_slurm(settings: Any) -> None:
    """`settings` are those of the Slurm executor."""
    from snakemake_executor_plugin_slurm.job_status_query import get_min_job_age

    # MinJobAge is how long squeue lists a job after it has ended, and 0 means for ever.
    age = get_min_job_age()
    least_age = POLLS_THAT_SQUEUE_MUST_SPAN * settings.init_seconds_before_status_checks
    turns_to_sacct = settings.status_command != "squeue" or age is None or age < least_age
    has_sacct = bool(shutil.which("sacct"))
    sacct_fails = has_sacct and not _has_accounting()
    if turns_to_sacct and has_sacct:
        if sacct_fails:
            shown_age = "unreadable" if age is None else f"{age} s"
            reason = "that is its status command"
            if settings.status_command == "squeue":
                reason = f"it does not rely on squeue when MinJobAge is {shown_age}"
            raise InputError(
                f"the Slurm executor would ask sacct whether jobs have ended, since {reason}. But "
                "sacct fails here, as it does without accounting. Use --profile profiles/generic."
            )
    elif age and age <= LONGEST_POLL_SECONDS:
        raise InputError(
            f"this Slurm forgets a job {age} s after it ends (MinJobAge), too soon for squeue to "
            "report it. Add --slurm-status-command sacct if it has accounting, or else use "
            "--profile profiles/generic."
        )
    _warn_of_silent_waits(sacct_fails)


def _warn_of_silent_waits(sacct_fails: bool) -> None:
    waits = "while squeue fails, and for a job that can never start"
    if sacct_fails:
        # If scontrol fails too, the executor turns to sacct, and never turns back.
        waits += (
            ". As this Slurm has no accounting, it may wait for ever once the controller has been "
            "down"
        )
    warn(
        f"the Slurm executor waits without a word {waits}. If the run stands still, try squeue. "
        "--profile profiles/generic stops and names the cause instead."
    )
