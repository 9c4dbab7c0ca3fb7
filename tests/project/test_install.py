"""On another Python or system, the project works or says at once what to install."""

import os
import platform
import runpy
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tomllib
import venv
from contextlib import nullcontext
from importlib import metadata

import pytest
import yaml

from harems.resources import PROJECT
from tests.helpers.libraries import needed_for

CHECK = PROJECT / "envs/check_python.py"
THIS_PYTHON = f"{sys.version_info.major}.{sys.version_info.minor}"


@pytest.fixture
def check(monkeypatch, tmp_path):
    """Run check_python.py as if under another version. Gives its refusal, or None."""
    monkeypatch.chdir(tmp_path)
    main = runpy.run_path(str(CHECK))["main"]

    def run(version):
        main.__globals__["VERSION"] = version
        try:
            main()
        except SystemExit as refusal:
            return refusal.code
        return None

    return run


@pytest.fixture
def make(tmp_path):
    """Run make on a copy of the Makefile, with a pip that can reach no index."""
    shutil.copytree(PROJECT / "envs", tmp_path / "envs")
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(PROJECT / name, tmp_path)

    def run(*words, python=sys.executable):
        environment = os.environ | {"PIP_NO_INDEX": "1", "MAKEFLAGS": ""}
        command = ["make", *words, f"PYTHON={python}"]
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    return run


@pytest.mark.parametrize("version", [(3, 10), (3, 15)])
def test_a_python_that_the_pins_do_not_serve_is_refused(check, version):
    assert "make PYTHON=python3.13" in check(version)


@pytest.mark.parametrize("version", [(3, 11), (3, 13)])
def test_a_python_with_every_wheel_passes_in_silence(check, capsys, version):
    assert check(version) is None
    assert capsys.readouterr().out == ""


def test_python_3_14_announces_its_compile_or_asks_for_what_it_lacks(
    check, capsys, monkeypatch, tmp_path
):
    build = {"CC": "no-such-compiler -O2", "INCLUDEPY": str(tmp_path)}
    monkeypatch.setattr(sysconfig, "get_config_var", build.get)
    (tmp_path / "Python.h").touch()
    assert "install no-such-compiler" in check((3, 14))
    build["CC"] = "sh"
    assert check((3, 14)) is None
    assert "pip will compile it" in capsys.readouterr().out
    (tmp_path / "Python.h").unlink()
    assert "Python's headers" in check((3, 14))


def test_of_macs_only_intel_ones_are_refused(check, monkeypatch):
    monkeypatch.setattr(platform, "system", lambda: "Darwin")
    monkeypatch.setattr(platform, "machine", lambda: "arm64")
    assert check((3, 12)) is None
    monkeypatch.setattr(platform, "machine", lambda: "x86_64")
    assert "numba has no wheel" in check((3, 12))


def test_another_pythons_venv_is_refused_and_kept(make, tmp_path):
    (tmp_path / ".venv/lib/python3.9").mkdir(parents=True)
    refused = make("install")
    assert refused.returncode != 0
    assert ".venv was made with Python 3.9" in refused.stderr
    assert [path.name for path in (tmp_path / ".venv").iterdir()] == ["lib"]


def test_a_finished_install_whose_python_has_gone_is_refused(make, tmp_path):
    (tmp_path / ".venv/bin").mkdir(parents=True)
    (tmp_path / ".venv/bin/python").symlink_to(tmp_path / "gone")
    (tmp_path / f".venv/.installed-{THIS_PYTHON}").touch()
    assert "The Python that made .venv is gone" in make("install").stderr


@pytest.mark.parametrize("is_copied", [False, True])
def test_a_moved_or_copied_checkout_is_noticed(make, tmp_path, is_copied):
    (original := tmp_path / "the original").mkdir()
    venv.create(original / ".venv", symlinks=True)
    (original / f".venv/.installed-{THIS_PYTHON}").touch()
    os.rename(original / ".venv", tmp_path / ".venv")
    if is_copied:
        shutil.copytree(tmp_path / ".venv", original / ".venv", symlinks=True)
    refused = make("install")
    assert refused.returncode != 0
    assert f"still belongs to {original}; delete .venv" in refused.stderr


def test_the_command_says_so_if_it_runs_another_checkouts_code(command, tmp_path):
    assert command("--version")[2] == ""
    (tmp_path / "workflow/harems").mkdir(parents=True)
    (tmp_path / "workflow/harems/__init__.py").touch()
    assert f"runs the code in {PROJECT}" in command("--version")[2]


def test_a_missing_python_is_named(make):
    assert "no-such-python is not a working Python 3" in make(python="no-such-python").stderr


def test_a_half_made_venv_is_finished_and_pip_builds_nothing_from_source(
    make, monkeypatch, tmp_path
):
    monkeypatch.setenv("PIP_USER", "1")  # Unless make turns this off, pip does not even look.
    (tmp_path / f".venv/lib/python{THIS_PYTHON}").mkdir(parents=True)
    (tmp_path / "toy-1.0").mkdir()
    (tmp_path / "toy-1.0/setup.py").write_text("raise SystemExit('a build has started')")
    with tarfile.open(tmp_path / "envs/toy-1.0.tar.gz", "w:gz") as archive:
        archive.add(tmp_path / "toy-1.0", "toy-1.0")
    (tmp_path / "envs/requirements.txt").write_text("--find-links .\ntoy==1.0\n")
    refused = make("install")
    assert (tmp_path / ".venv/bin/pip").exists()
    assert "No matching distribution found for toy" in refused.stderr
    assert "docs/install.md" in refused.stderr
    assert list(tmp_path.glob(".venv/.installed*")) == []


def test_make_passes_on_no_pythonpath_and_needs_no_executable_bit(make, monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONPATH", "stray")
    (tmp_path / ".ci").mkdir()
    (tmp_path / ".ci/verify").write_text('echo "path: ${PYTHONPATH-none}"')
    assert "path: none" in make("verify", "INSTALLED=").stdout


def test_the_pins_for_sdm_conda_are_those_of_make_and_lack_nothing():
    environment = yaml.safe_load((PROJECT / "envs/libraries.yaml").read_text())
    pins = environment["dependencies"][-1]["pip"]
    assert set(pins) <= set((PROJECT / "envs/requirements.txt").read_text().splitlines())
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]
    libraries = [each for each in project["dependencies"] if not each.startswith("snakemake")]
    pinned = dict(pin.split("==") for pin in pins)
    needed = needed_for([*libraries, "pygments"])
    if any(metadata.version(name) != pinned[name] for name in needed & pinned.keys()):
        pytest.skip("other versions than the pins are installed, and they may need other libraries")
    assert needed <= pinned.keys()


def test_github_tests_the_oldest_and_the_newest_python():
    limits = runpy.run_path(str(CHECK))
    workflow = yaml.safe_load((PROJECT / ".github/workflows/ci.yaml").read_text())
    assert workflow["jobs"]["test"]["strategy"]["matrix"]["python"] == [
        limits["dotted"](limits[name]) for name in ("OLDEST_PYTHON", "NEWEST_PYTHON")
    ]


def test_on_windows_make_names_wsl(make):
    refused = make("OS=Windows_NT")
    assert refused.returncode != 0
    assert "WSL" in refused.stderr


@pytest.mark.parametrize("name", ["run", "seeds"])
def test_on_windows_a_command_that_needs_the_workflow_names_wsl(command, monkeypatch, name):
    monkeypatch.setattr(platform, "system", lambda: "Windows")
    monkeypatch.setattr(os, "execv", lambda *_: pytest.fail("Snakemake was started"))
    monkeypatch.setattr(subprocess, "run", lambda *_: pytest.fail("Snakemake was started"))
    status, _, errors = command(name)
    assert status == 2
    assert "WSL" in errors.splitlines()[-1]


def test_on_windows_the_other_commands_are_not_refused(command, monkeypatch, tmp_path):
    monkeypatch.setattr(platform, "system", lambda: "Windows")
    (tmp_path / "census.csv").write_text("n\n1\n3\n")
    assert command("gini", "census.csv", "--column", "n")[0] == 0


@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [
        ("tables/t.csv", "gini\n0.3000000001\n", None),
        ("tables/t.csv", "gini\n0.3000001\n", "tables/t.csv: "),
        ("report.md", "not reproduced", "report.md: the bytes differ"),
        ("paper/new.csv", "gini\n", "paper/new.csv: only one folder has it"),
    ],
)
def test_two_installs_agree_only_if_they_differ_by_rounding(tmp_path, name, text, fault):
    first, second = tmp_path / "first", tmp_path / "second"
    for folder in (first, second):
        (folder / "paper").mkdir(parents=True)
        (folder / "tables").mkdir()
        (folder / "tables/t.csv").write_text("gini\n0.3\n")
        (folder / "report.md").write_text("reproduced")
    (second / name).write_text(text)
    compare = runpy.run_path(str(PROJECT / ".ci/compare_results.py"))["main"]
    with pytest.raises(SystemExit, match=fault) if fault else nullcontext():
        compare(first, second)
