import os
import sys

import pytest
from hypothesis import settings

from harems import cli
from harems.model import registry
from harems.study import extensions

# The workflow's tests start Python some hundred times.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# Each of those would start threads for linear algebra, and the tests keep every core busy already.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=100
)
settings.load_profile("seeded")


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Run `harems` in an empty folder. Gives its exit status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        try:
            status = cli.main(list(map(str, words)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture(autouse=True)
def forget_extensions():
    before = [dict(known) for known in registry.REGISTRIES]
    yield
    extensions._loaded.clear()
    for known, parts in zip(registry.REGISTRIES, before, strict=True):
        known.clear()
        known.update(parts)


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """Put shell scripts first on the PATH."""
    (folder := tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", f"{folder}:{os.environ['PATH']}")

    def write(**scripts):
        for name, script in scripts.items():
            (folder / name).write_text(f"#!/bin/sh\n{script}\n")
            (folder / name).chmod(0o755)

    return write
