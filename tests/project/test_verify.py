"""The script behind `make verify`, on a toy repository."""

import os
import shutil
import subprocess
import sys

import pytest

from harems.resources import PROJECT

SNAKEFILE = """
rule all:
    input: "results/run.txt"
    output: "results/table.csv", "figures/plot.png"
    shell: "cp {input} results/table.csv; cp {input} figures/plot.png"

rule simulate:
    output: "results/run.txt"
    shell: "echo 1 > {output}"
"""


def write(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)


def commit(root, files):
    write(root, files)
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    subprocess.run([*git, "add", "--all"], cwd=root, check=True)
    subprocess.run([*git, "commit", "--quiet", "--no-gpg-sign", "-m", "Toy"], cwd=root, check=True)


def verify(root):
    environment = os.environ | {"TMPDIR": str(root.parent)}
    return subprocess.run(
        ["bash", root / ".ci/verify"], env=environment, capture_output=True, text=True
    )


@pytest.fixture
def toy(tmp_path):
    root = tmp_path / "toy study"
    shutil.copytree(PROJECT / ".ci", root / ".ci")
    write(root, {".venv/bin/snakemake": f'#!/bin/sh\nexec "{sys.executable}" -m snakemake "$@"\n'})
    (root / ".venv/bin/snakemake").chmod(0o755)
    subprocess.run(["git", "init", "--quiet"], cwd=root, check=True)
    sources = {"Snakefile": SNAKEFILE, ".gitignore": ".venv\n.snakemake\n/results/run.txt\n"}
    commit(root, sources | {"results/table.csv": "1\n", "figures/plot.png": "1\n"})
    return root


def test_it_neither_trusts_nor_touches_the_users_own_work(toy):
    own = {"results/run.txt": "7\n", "results/table.csv": "7\n", "Snakefile": "unfinished"}
    write(toy, own)
    finished = verify(toy)
    assert finished.returncode == 0, finished.stderr
    assert "All 2 committed results" in finished.stdout
    assert "uncommitted changes are left out" in finished.stderr
    assert {name: (toy / name).read_text() for name in own} == own
    assert list(toy.parent.glob("harems-verify.*")) == []


def test_it_shows_results_that_changed_vanished_or_were_never_committed(toy):
    (toy / "figures/plot.png").unlink()
    commit(toy, {"results/table.csv": "2\n", "results/obsolete.csv": "3\n"})
    finished = verify(toy)
    assert finished.returncode == 1
    assert "\n-2\n+1\n" in finished.stdout
    assert finished.stdout.splitlines()[-3:] == [
        "A\tfigures/plot.png",
        "D\tresults/obsolete.csv",
        "M\tresults/table.csv",
    ]
    (kept,) = toy.parent.glob("harems-verify.*")
    assert str(kept) in finished.stderr
    assert (kept / "results/table.csv").read_text() == "1\n"


def test_a_study_that_fails_is_not_compared(toy):
    commit(toy, {"Snakefile": SNAKEFILE.replace("echo 1", "false")})
    finished = verify(toy)
    assert finished.returncode == 2
    assert "nothing was compared" in finished.stderr


def test_a_download_without_git_is_refused(toy):
    shutil.rmtree(toy / ".git")
    finished = verify(toy)
    assert finished.returncode == 2
    assert "needs a git clone" in finished.stderr
