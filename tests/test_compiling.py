"""What is compiled, what the user is told, and what happens when numba's cache fails."""

import fcntl
import os
import subprocess
import sys

import pytest

from harems import InputWarning, compiled
from harems.model import kernel
from harems.resources import PACKAGE

# Two small compiled functions, so that one warning must stand for both.
PROGRAM = """
import os, resource, shutil, sys
import numpy as np
import harems
from harems.errors import redirect_warnings
from harems.measures.stability import ecdf
{after_import}
with redirect_warnings(lambda warning: print(warning, file=sys.stderr)):
    print(harems.gini([1, 3]), ecdf(np.ones((1, 2)))[0, 0])
"""
# An index fits within this limit, and machine code does not.
FILLS_UP = "resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))"
IS_FULL = "resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))"
# A file in the folder's place stops even root, whom permissions do not.
IS_UNUSABLE = "shutil.rmtree(folder := os.environ['NUMBA_CACHE_DIR']); open(folder, 'w').close()"


def python(code, cache):
    environment = os.environ | {
        "PYTHONPATH": str(PACKAGE.parent),
        "NUMBA_CACHE_DIR": str(cache),
        "NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator",  # No other folder is tried.
    }
    finished = subprocess.run(
        [sys.executable, "-B", "-c", code], env=environment, capture_output=True, text=True
    )
    assert finished.returncode == 0, finished.stderr
    return finished


def warnings_of_a_run(cache, after_import=""):
    finished = python(PROGRAM.format(after_import=after_import), cache)
    assert finished.stdout.split() == ["0.25", "0.5"]
    return finished.stderr.splitlines()


@pytest.mark.parametrize(
    ("fault", "cause"),
    [(IS_FULL, "File too large"), (FILLS_UP, "File too large"), (IS_UNUSABLE, "Not a directory")],
    ids=["is full", "fills up", "is unusable"],
)
def test_a_failing_cache_gives_one_warning_with_the_cause_and_the_way_out(tmp_path, fault, cause):
    (warning,) = warnings_of_a_run(tmp_path / "cache", fault)
    assert str(tmp_path / "cache") in warning
    assert cause in warning
    assert "set NUMBA_CACHE_DIR" in warning


def test_a_save_that_fails_leaves_no_index_and_the_next_run_saves(tmp_path):
    warnings_of_a_run(tmp_path, FILLS_UP)
    assert list(tmp_path.rglob("*.nbi")) == []
    assert warnings_of_a_run(tmp_path) == []
    assert len(list(tmp_path.rglob("*.nbc"))) == 2


def test_a_lock_that_is_held_too_long_is_named_and_passed(tmp_path, monkeypatch):
    monkeypatch.setattr(compiled, "LONGEST_WAIT_SECONDS", 0.1)
    with (tmp_path / "lock").open("w") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        with (
            pytest.warns(InputWarning, match="another process holds"),
            compiled._one_process_at_a_time(tmp_path / "lock"),
        ):
            pass


def test_having_no_cache_is_reported_only_when_something_is_compiled(tmp_path):
    (tmp_path / "file").touch()
    assert python("import harems", tmp_path / "file").stderr == ""
    (warning,) = warnings_of_a_run(tmp_path / "file")
    assert "no writable folder" in warning
    assert "set NUMBA_CACHE_DIR" in warning


@pytest.mark.parametrize("option", ["--schedule=sequential", "--choice=random"])
def test_simulate_leaves_the_large_kernel_alone_unless_it_needs_it(command, monkeypatch, option):
    monkeypatch.setattr(kernel, "advance", lambda *_: pytest.fail("it would be compiled"))
    status, output, _ = command("simulate", "--males", 3, "--females", 5, option)
    assert status == 0
    assert "random choice gives" in output


def test_compiling_is_announced_while_an_extension_loads(command, tmp_path):
    (tmp_path / "mine.py").write_text("import numba\nnumba.njit(lambda: 1)()\nraise SystemExit\n")
    _, _, errors = command("simulate", "--males", 3, "--females", 5, "--extension", "mine.py")
    assert errors.startswith("harems: compiling")
