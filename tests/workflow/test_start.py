"""Starting with a Snakemake of one's own: it runs, or it says in one line what to install."""

import ast
import re
import shutil
import subprocess
import sys
import tomllib

import pytest

from harems.resources import PROJECT, RULES, VERSION
from tests.workflow.project import TINY, Project

START = "workflow/rules/start.smk"
WITH_CONDA = ("--dry-run", "--sdm", "conda")
# It makes an environment that holds the library "absent". It lists and removes what it has made.
CONDA = """
case $2 in
create) record={envs}/$4/lib/python{python}/site-packages/absent-1.dist-info
    mkdir -p {envs}/$4 && [ -z "$PIP_FAILS" ] &&
    mkdir -p $record && printf 'Name: absent\\nVersion: 1\\n' >$record/METADATA;;
list) echo "{{\\"envs\\": [\\"$(ls -d {envs}/* 2>/dev/null)\\"]}}";;
remove) rm -r {envs}/$5;;
esac
"""


def stated(name):
    value = re.search(rf'^{name} = (".*?"|{{.*?}})', (RULES / "start.smk").read_text(), re.M | re.S)
    return ast.literal_eval(value[1])


def last_line(output):
    return output.splitlines()[-1]


def test_the_rules_state_the_packages_version_and_its_floors():
    assert stated("HAREMS_VERSION") == VERSION
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]
    floors = dict(re.findall(r"([\w-]+)(?:\[\w+\])?>=([\d.]+)", " ".join(project["dependencies"])))
    assert stated("OLDEST_SNAKEMAKE") == floors["snakemake"]
    (snakemake,) = [each for each in project["dependencies"] if each.startswith("snakemake[")]
    assert snakemake.endswith(f",<{stated('FIRST_UNTESTED_SNAKEMAKE')}")
    libraries = {name: floor for name, floor in floors.items() if not name.startswith("snakemake")}
    assert stated("OLDEST_LIBRARIES") == libraries


def test_an_old_snakemake_is_refused(fresh):
    fresh.edit(START, 'OLDEST_SNAKEMAKE = "', 'OLDEST_SNAKEMAKE = "9')
    assert "install snakemake==99." in last_line(fresh.refusal("--dry-run"))


def test_a_newer_snakemake_and_a_misread_config_get_a_warning_each_and_run(fresh):
    fresh.edit(START, f'"{stated("FIRST_UNTESTED_SNAKEMAKE")}"', '"9.27"')
    (fresh.root / "config/config.yaml").write_text("males: 2:6\nfemales: 3\nbatch: scenario")
    (fresh.root / "mine.yaml").write_text("scenarios: {off: {R: 9}}")
    output = fresh.run("simulate", "--dry-run", "--configfile", "mine.yaml")
    for warning in ("is untested with Snakemake 9.", "wrote 2:6, which", "wrote off, which"):
        assert output.count(warning) == 1


@pytest.fixture
def lacking(fresh, commands, tmp_path):
    """A project that needs a library which only conda can bring."""
    shutil.copytree(PROJECT / "envs", fresh.root / "envs")
    fresh.configure().edit(START, "OLDEST_LIBRARIES = {", 'OLDEST_LIBRARIES = {"absent": "1",')
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    commands(conda=CONDA.format(envs=tmp_path / "envs", python=python))
    with (fresh.root / "Snakefile").open("a") as file:
        file.write("\nprint('absent is', importlib.metadata.version('absent'))\n")
    return fresh


def test_a_missing_library_is_named_unless_conda_brings_it(lacking):
    assert "lacks absent; add `--sdm conda`" in last_line(lacking.refusal("--dry-run"))
    assert "absent is 1" in lacking.run("--list-rules", "--sdm", "conda")


def test_after_a_failed_install_the_next_run_gives_the_command_that_mends_it(lacking):
    failed = lacking.attempt(*WITH_CONDA, PIP_FAILS="1")
    assert failed.returncode != 0
    assert "takes some minutes" in failed.stdout
    cause, _, command = last_line(lacking.refusal(*WITH_CONDA)).rpartition(": ")
    assert "conda's environment lacks absent" in cause
    subprocess.run(command.split(), check=True)
    assert "absent is 1" in lacking.run("--list-rules", "--sdm", "conda")


def test_an_old_library_that_hides_condas_is_named(fresh, tmp_path):
    (record := tmp_path / "old/pandas-2.2.dist-info").mkdir(parents=True)
    (record / "METADATA").write_text("Name: pandas\nVersion: 2.2\n")
    refusal = fresh.refusal(*WITH_CONDA, PYTHONPATH=str(record.parent))
    assert "has pandas 2.2 (needs 2.3), which conda cannot replace" in last_line(refusal)


@pytest.fixture
def url(fresh):
    """Where a server on loopback has that copy of the project."""
    command = [sys.executable, "-u", "-m", "http.server", "--bind", "127.0.0.1", "0"]
    with subprocess.Popen(command, cwd=fresh.root, stdout=subprocess.PIPE, text=True) as server:
        yield re.search(r"http://[\d.:]+", server.stdout.readline())[0]
        server.terminate()


def test_a_url_module_needs_the_package_of_its_own_version(fresh, url, tmp_path):
    (parent := Project(tmp_path / "parent")).root.mkdir()
    module = (
        f"module herd:\n    snakefile: '{url}/workflow/Snakefile'\n    config: {TINY}\n"
        "use rule * from herd\n"
    )
    (parent.root / "Snakefile").write_text(f"sys.modules['harems'] = None\n{module}")
    assert "pip install git+URL@COMMIT" in last_line(parent.refusal(*WITH_CONDA))
    (parent.root / "Snakefile").write_text(module)
    fresh.edit(START, f'"{VERSION}"', '"99.0"')
    assert re.search(f"99.0, but .* is {VERSION};", last_line(parent.refusal(*WITH_CONDA)))
    fresh.edit("workflow/Snakefile", 'include: "rules/start.smk"', "")  # As in release 1.3.
    assert "older than the package" in last_line(parent.refusal(*WITH_CONDA))
