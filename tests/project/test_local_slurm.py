"""The throw-away Slurm of .ci/run, started for an ordinary user as on GitHub Actions."""

import os
import shutil
import subprocess
import tempfile

import pytest

from harems.resources import PROJECT

pytestmark = [
    pytest.mark.cluster,
    pytest.mark.skipif(
        not os.environ.get("HAREMS_REQUIRE_SLURM"), reason="needs root or sudo; .ci/run runs it"
    ),
]


def test_an_ordinary_user_with_a_strict_umask_can_run_a_job():
    is_root = os.geteuid() == 0
    as_root = [] if is_root else ["sudo"]
    user = "nobody" if is_root else None
    # Every user must be able to reach this folder, which is not so of pytest's own.
    folder = tempfile.mkdtemp(prefix="harems-slurm.", dir="/tmp")
    if is_root:
        shutil.chown(folder, user)
    # The Slurm that .ci/run has started holds the two ports before this one.
    port = int(os.environ.get("LOCAL_SLURM_PORT", 16817)) + 2
    settings = [f"LOCAL_SLURM_DIR={folder}", f"LOCAL_SLURM_PORT={port}"]
    script = [*as_root, "env", *settings, "bash", PROJECT / ".ci/local-slurm.sh"]
    try:
        subprocess.run([*script, "start"], umask=0o077, check=True)
        job = ["sh", "-c", ". ./env.sh && srun echo done"]
        output = subprocess.check_output(job, cwd=folder, user=user, text=True, timeout=300)
        assert output == "done\n"
    finally:
        subprocess.run([*script, "stop"], check=True)
        subprocess.run([*as_root, "rm", "-r", folder], check=True)
