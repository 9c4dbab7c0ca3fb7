"""Editors, notebooks, debuggers and commands that only look."""

import os
import shutil
import subprocess

import pandas as pd
import pytest

from harems.resources import PROJECT
from tests.workflow.project import UNCOMPILED, different, same_tables

STRAYS = [
    *("{}.py~", "#{}.py#", ".{}.py.swp", "._{}.py", "{}.py.orig", "{}.py.bak", "{} copy.py"),
    *("{} (conflicted copy).py", "{}.sync-conflict-20240101.py", "{}-Copy1.py", "Copy of {}.py"),
    *("{}_BACKUP_123.py", "flycheck_{}.py", ".ipynb_checkpoints/{}-checkpoint.py"),
    *("old copy/{}.py", "Untitled.ipynb", "Thumbs.db", "desktop.ini", ".DS_Store"),
]
NOTEBOOK = {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}


def test_stray_files_change_no_version_and_break_no_import(finished):
    package = finished.root / "workflow/harems"
    for source in ("model/step.py", "analysis/claims/field.py", "figures/maps.py"):
        path = package / source
        for name in STRAYS:
            stray = path.parent / name.format(path.stem)
            stray.parent.mkdir(exist_ok=True)
            stray.write_text("<<<<<<< HEAD")
        path.with_name(f".#{path.name}").symlink_to("someone@somewhere.123")
    for name in (".#mine.py", "mine.py~", "Thumbs.db", "~$mine.xlsx"):
        (package / "checks" / name).write_text("<<<<<<< HEAD")
    assert "Nothing to be done" in finished.run()
    (package / "model/new_part.py").write_text("X = 1")
    assert finished.planned()["simulate_runs"] == 16


def test_a_notebooks_backend_and_a_new_folder_change_no_figure_and_no_record(finished, tiny):
    command = finished.command("new/maps_even.png", "--config", "figures_dir=new")
    subprocess.run(command, cwd=finished.root, env=os.environ | NOTEBOOK, check=True)
    drawn = finished.contents("new")
    assert sorted(drawn) == ["maps_even.pdf", "maps_even.png", "study.json"]
    assert not set(drawn) & set(different(drawn, tiny.contents("figures")))


def test_with_numbas_compiler_off_a_study_gives_the_same_runs(fresh, tiny):
    command = fresh.configure().command("aggregate")
    environment = os.environ | UNCOMPILED
    ended = subprocess.run(command, cwd=fresh.root, env=environment, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    assert "Warning" not in ended.stderr
    pd.testing.assert_frame_equal(fresh.runs(), tiny.runs(), rtol=1e-12)


def dates_and_sizes(project):
    paths = [*project.root.glob("results/**/*"), *project.root.glob("figures/*")]
    return {path: (path.stat().st_mtime_ns, path.stat().st_size) for path in paths}


@pytest.mark.parametrize("look", ["--dry-run", "--summary", "--dag"])
def test_a_command_that_only_looks_changes_nothing_and_still_sees_what_is_outdated(finished, look):
    finished.edit("results/tables/table1.csv", "even", "evan")
    os.utime(finished.root / "results/tables/table1.csv", (4e9, 4e9))
    (finished.root / "results/receipts/now").unlink()
    before = dates_and_sizes(finished)
    output = finished.run("table1", "appendix_a", look)
    assert dates_and_sizes(finished) == before
    if look == "--dry-run":
        assert "rule table1:" in output and "rule appendix_a:" not in output
    if look == "--summary":
        rows = {line.split("\t")[0]: line for line in output.splitlines()}
        assert rows["results/tables/table1.csv"].endswith("update pending")
        assert rows["results/tables/appendix_a.csv"].endswith("no update")


def test_a_partial_run_of_the_same_study_ends_calmly_and_leaves_the_record_alone(finished, tiny):
    shutil.rmtree(finished.root / "results/receipts")  # As in a fresh clone.
    output = finished.run("appendix_a")
    assert "were left as they were" in output
    assert "Done. Open results/tables/appendix_a.csv\n" in output
    assert "Warning" not in output and "maps_even" not in output
    assert same_tables(finished, tiny)


def test_a_clone_with_windows_line_ends_gets_scripts_that_run(tmp_path):
    source = tmp_path / "source"
    shutil.copytree(PROJECT / "profiles", source)
    shutil.copy(PROJECT / ".gitattributes", source)
    git = [
        "git",
        "-c",
        "user.name=x",
        "-c",
        "user.email=x@example.org",
        "-c",
        "commit.gpgsign=false",
    ]
    for words in ("init", "add .", "commit -m x", "clone -c core.autocrlf=true . ../clone"):
        subprocess.run([*git, *words.split()], cwd=source, check=True, capture_output=True)
    assert b"\r" not in (tmp_path / "clone/generic/status.sh").read_bytes()
