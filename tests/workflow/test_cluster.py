import os
import re
import shutil
import socket
import subprocess

import pytest

from tests.workflow.project import REDUCED, different

pytestmark = pytest.mark.cluster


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


@pytest.mark.parametrize("profile", ["slurm", "generic"])
def test_a_cluster_gives_the_local_tables(slurm, reduced, fresh, profile):
    # The --config also shows that the profile's batch size survives one.
    options = ["--config", "results_dir=on cluster", "--seconds-between-status-checks", "1"]
    output = fresh.run("--profile", f"profiles/{profile}", *REDUCED, *options, cores=None)
    submissions = re.findall(r"submitted with SLURM jobid|with external jobid", output)
    assert 10 <= len(submissions) < 100
    assert (
        different(
            fresh.contents("on cluster/tables", "figures/ci"),
            reduced.contents("results/ci/tables", "figures/ci"),
        )
        == []
    )
