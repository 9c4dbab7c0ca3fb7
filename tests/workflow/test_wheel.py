"""The wheel, installed in an environment of its own and used far from the checkout."""

import json
import re
import shlex
import shutil
import subprocess
import sys
import venv
from importlib import metadata
from pathlib import Path

import pandas as pd
import pytest

from harems.resources import PACKAGE, PROJECT
from harems.study.paper_figures import PAPER_FIGURES
from tests.helpers.libraries import needed_for
from tests.workflow.project import REDUCED, Project, compile_once, rate_limit

pytestmark = pytest.mark.xdist_group("reduced")
DRAFTS = """
SETTINGS["figure.dpi"] = 40
save_each = save

def save(figure, paths):
    png, *others = paths
    save_each(figure, [png])
    for path in others:
        Path(path).touch()
"""


def call(*command, cwd):
    finished = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr[-5000:]
    return finished.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, PROJECT, cwd=folder)
    (path,) = folder.glob("*.whl")
    return path


@pytest.fixture(scope="module")
def harems(wheel, tmp_path_factory):
    return install(wheel, tmp_path_factory.mktemp("installed"))


@pytest.fixture(scope="module")
def drafts(wheel, tmp_path_factory):
    """An install that lays out and draws each figure, but coarsely and only once.

    The reduced study saves every figure in full, which is most of its time.
    """
    command = install(wheel, folder := tmp_path_factory.mktemp("drafts"))
    (style,) = folder.glob("env/lib/*/site-packages/harems/figures/style.py")
    style.write_text(style.read_text() + DRAFTS)
    return command


def borrow_declared_libraries(site):
    """Link to just what pip would install with the wheel, so as to need no network."""
    (package,) = metadata.distributions(path=[str(site)])
    for library in map(metadata.distribution, needed_for(package.requires)):
        for name in {path.parts[0] for path in library.files} - {"..", "__pycache__"}:
            if not (site / name).exists():
                (site / name).symlink_to(library.locate_file(name))


def install(wheel, folder):
    venv.create(folder / "env", symlinks=True)
    python = folder / "env/bin/python"
    call(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-deps",
        "--no-index",
        wheel,
        cwd=folder,
    )
    site = Path(
        call(python, "-c", "import site; print(site.getsitepackages()[0])", cwd=folder).strip()
    )
    borrow_declared_libraries(site)
    assert call(python, "-c", "import harems; print(harems.__file__)", cwd=folder).startswith(
        str(site)
    )
    # The same files with the checkout's dates, so that its compiled code serves here too.
    compile_once()
    for path in PACKAGE.rglob("*.py"):
        shutil.copystat(path, site / "harems" / path.relative_to(PACKAGE))
    for path in PACKAGE.rglob("*.nb[ic]"):
        shutil.copy(path, site / "harems" / path.relative_to(PACKAGE))
    return folder / "env/bin/harems"


def test_it_has_what_snakemakes_report_needs_and_no_development_library(harems, tmp_path):
    code = "from importlib.metadata import distributions as d; print(*(x.name for x in d()))"
    names = call(harems.with_name("python"), "-c", code, cwd=tmp_path).lower().split()
    assert "pygments" in names
    assert "pytest" not in names


def test_the_target_paper_gives_just_its_part_of_the_same_bytes_under_another_batch(
    harems, reduced, tmp_path
):
    call(harems, "init", ".", cwd=tmp_path)
    options = "--cores", "1", *rate_limit("3s"), *REDUCED, "--config", "batch=scenario"
    call(harems, "run", "paper", *options, cwd=tmp_path)
    outputs = ("results/ci/tables", "figures/ci")
    made, all_of_it = Project(tmp_path).contents(*outputs), reduced.contents(*outputs)
    assert made.items() <= all_of_it.items()
    tables = ("table1", "appendix_a", "choice_network", "mean_field")
    assert sorted({name.partition(".")[0] for name in made}) == sorted(
        [*PAPER_FIGURES, *tables, "provenance", "study"]
    )
    assert not list(tmp_path.glob("results/ci/runs/+*"))


def test_the_smallest_study_in_awkward_folders_and_with_no_init(drafts, tmp_path):
    awkward = "años $HOME 'y' (2)"
    call(
        *(drafts, "run", "--cores", "1", *rate_limit("3s"), "--config", "batch=scenario"),
        *(f"results_dir={awkward}/r", f"figures_dir={awkward}/f", "appendix={repeats: 2}"),
        *("males=[1]", "females=[1]", "realizations=1", "steps=1", "burn_in=0"),
        "switch_penalty={eta: [0], eta_all: [0], sex_ratios: [[1, 1]], sizes: [[1, 1]]}",
        "robustness={H: [9], beta: [], c: [], eta: [], eta_all: []}",
        "long_runs={populations: [[1, 1]], choice_steps: 2}",
        "explanations={eta_populations: [[1, 1]], densities: [[1, 1]], sobol_doublings: 2}",
        cwd=tmp_path,
    )
    assert pd.read_csv(tmp_path / awkward / "r/tables/table1.csv")["g_max"].tolist() == [0] * 4
    assert len(list((tmp_path / awkward / "f").glob("fig*.png"))) == 12
    assert not re.search(r"\bnan\b", (tmp_path / awkward / "r/replication.md").read_text())


def test_the_worked_example_runs_without_the_papers_scenarios(drafts, tmp_path):
    call(drafts, "init", ".", cwd=tmp_path)
    call(
        drafts,
        "run",
        "--cores",
        "1",
        *rate_limit("3s"),
        "--configfile",
        "config/example.yaml",
        cwd=tmp_path,
    )
    tables = tmp_path / "results/example/tables"
    cells = pd.read_parquet(tables / "cells.parquet")
    assert cells.groupby("base")["scenario"].nunique().to_dict() == {
        "drought": 8,
        "steppe": 1,
        "valley": 1,
    }
    drawn = {path.stem for path in (tmp_path / "figures/example").glob("*.png")}
    assert drawn == {
        "field_against_model",
        "sweep_drought",
        *(f"maps_{name}" for name in cells["scenario"]),
    }

    page = (tmp_path / "results/example/study.md").read_text()
    assert "Invented census" in page and "| H from 5 to 100 | beta = 3 |" in page

    options = ["--column", "adults", "--where", "site=north", "--subtract-male", "--json"]
    (census,) = json.loads(
        call(drafts, "gini", "config/example_census.csv", *options, cwd=tmp_path)
    )
    appendix = pd.read_csv(tables / "appendix_a.csv").set_index("source")
    assert appendix.loc["Invented census", "gini"] == pytest.approx(census["gini"])
    assert len(appendix) == 8

    with (tmp_path / "config/example_census.csv").open("a") as file:
        file.write("north,19,30,0\n")
    call(drafts, "run", "appendix_a", "-c1", "--configfile", "config/example.yaml", cwd=tmp_path)
    assert pd.read_csv(tables / "appendix_a.csv")["groups"].max() == census["groups"] + 1


def test_the_example_of_extending_md_runs_as_written(drafts, tmp_path):
    page = (PROJECT / "docs/extending.md").read_text().partition("## Your own Snakemake rule")[0]
    blocks = re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL)
    for line in "".join(text for kind, text in blocks if kind == "sh").splitlines():
        call(drafts, *shlex.split(line)[1:], cwd=tmp_path)
    for kind, suffix in (("python", "py"), ("yaml", "yaml")):
        shipped = (tmp_path / f"config/my_model.{suffix}").read_text()
        assert {text in shipped for language, text in blocks if language == kind} == {True}

    cells = pd.read_parquet(tmp_path / "results/my_model/tables/cells.parquet")
    choosy = cells.groupby("temperature")["group_gini"].mean()
    assert choosy.index.tolist() == [0.5, 2, 8]
    guarded = cells.query("base == 'guarded'")
    assert (guarded["females"] < guarded["most"] * guarded["males"]).all()
    assert (guarded["largest_harem"] <= guarded["most"]).all() and len(guarded) == 12
    unknown = cells.groupby("base")["threshold_fraction"].count() == 0
    assert unknown.to_dict() == {"choosy": False, "exposed": True, "guarded": False}
    assert (tmp_path / "figures/my_model/sweep_guarded.png").exists()
