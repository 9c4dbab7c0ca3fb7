"""Which Slurms are refused, and which warned of. tests/workflow tests the rest of pipeline/."""

from types import SimpleNamespace

import pytest

from harems import InputError, InputWarning
from harems.pipeline.running.preflight import prepare_status_command, warn_of_many_submissions
from harems.pipeline.running.slurm import refuse_unwatchable_slurm


@pytest.mark.parametrize(
    ("status_command", "age", "has_accounting", "refusal"),
    [
        ("squeue", "300 sec", False, None),
        ("squeue", "181 sec", False, None),
        ("squeue", "180 sec", True, "forgets a job 180 s after it ends"),
        ("squeue", "0 sec", True, None),
        ("squeue", "0 sec", False, "MinJobAge is 0 s.* sacct fails"),
        ("squeue", "hidden", False, "MinJobAge is unreadable.* sacct fails"),
        ("sacct", "30 sec", True, None),
        ("sacct", "300 sec", False, "sacct fails"),
    ],
)
def test_a_slurm_whose_jobs_could_not_be_watched_is_refused(
    commands, status_command, age, has_accounting, refusal
):
    commands(scontrol=f"echo 'MinJobAge = {age}'", sacct="true" if has_accounting else "false")
    settings = SimpleNamespace(status_command=status_command, init_seconds_before_status_checks=10)
    if refusal:
        with pytest.raises(InputError, match=refusal):
            refuse_unwatchable_slurm(settings)
    else:
        with pytest.warns(InputWarning, match="waits without a word.*profiles/generic") as caught:
            assert refuse_unwatchable_slurm(settings) is None
        assert ("may wait for ever" in str(caught[0].message)) == (not has_accounting)


def test_a_long_status_command_is_not_taken_for_a_lost_script(tmp_path):
    host = SimpleNamespace(launch_folder=tmp_path, status_command=lambda: "echo running;" * 50)
    assert prepare_status_command(host) is None


@pytest.mark.parametrize(
    ("is_local", "planned", "is_warned"),
    [
        (False, {"herd_simulate_runs": 32_000}, True),
        (False, {"simulate_runs": 1_600, "a_rule_of_the_users": 32_000}, False),
        (True, {"simulate_runs": 32_000}, False),
    ],
)
def test_only_thousands_of_submitted_simulations_are_warned_of(is_local, planned, is_warned):
    warnings = []
    warn_of_many_submissions(SimpleNamespace(is_local=is_local, warn=warnings.append), planned)
    assert bool(warnings) == is_warned
