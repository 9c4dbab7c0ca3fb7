"""Several studies as modules of one workflow."""

import re
import shutil

import pytest

from tests.workflow.project import TINY, UNCOMPILED, Project, different

# Both studies call their rule, its parameter, their helper and their measure the same.
EXTENSION = """
import harems, helper, numpy as np

@harems.rule(extra={extra})
def mine(view, p):
    return 1.0 * (np.arange(view.sizes.size) < helper.K + p.extra)

@harems.measure
def marker(states, quality, p):
    return helper.K
"""
STUDIES = {"a": (1, 0), "b": (2, 1)}  # Each one's K and extra: their sum is the males picked.


def module(name, checkout, config):
    return (
        f"module {name}:\n    snakefile: {str(checkout / 'workflow/Snakefile')!r}\n"
        f"    config: {config}\n    prefix: {name!r}\nuse rule * from {name} as {name}_*\n"
    )


def parent_of(fresh, root, names):
    shutil.copytree(fresh.root / "profiles", root / "profiles")
    modules = []
    for name in names:
        (folder := root / f"own_{name}").mkdir()
        (folder / "helper.py").write_text(f"K = {STUDIES[name][0]}")
        (folder / "mine.py").write_text(EXTENSION.format(extra=STUDIES[name][1]))
        config = TINY | {"males": [6], "females": [200], "extensions": [f"own_{name}/mine.py"]}
        config["scenarios"] = {"s": {"R": 9, "choice": "mine"}}
        modules.append(module(name, fresh.root, config))
    (root / "Snakefile").write_text("".join(modules))
    return Project(root)


def test_two_studies_give_what_each_gives_alone_whatever_their_extensions_are_called(
    fresh, tmp_path
):
    both = parent_of(fresh, tmp_path / "both", "ab")
    # Jobs with no thread start by the hundred, so those that need a worker must have one.
    plan = both.run("a_simulate", "b_simulate", "--dry-run", **UNCOMPILED)
    unthreaded = [job for job in plan.split("\n[") if "threads: 0" in job]
    assert re.findall(r"rule (\w+)_simulate_runs", "".join(unthreaded)) == ["b", "b"]
    both.run("a_aggregate", "b_aggregate", cores="2", **UNCOMPILED)
    for name, (k, extra) in STUDIES.items():
        runs = both.runs(f"{name}/results")
        assert runs["harem_fraction"].tolist() == pytest.approx([(k + extra) / 6] * 2)
        assert set(runs["marker"]) == {k}

    (run_file, _) = sorted(both.root.glob("a/results/runs/s/*/*"))
    (measures,) = both.root.glob("a/results/measures/s/*.runs.parquet")
    both.run(str(measures.relative_to(both.root)), "--force", **UNCOMPILED)
    alone = parent_of(fresh, tmp_path / "alone", "a")
    alone.run("a_aggregate", **UNCOMPILED)
    folders = "a/results/tables", "a/results/measures/s", run_file.parent.relative_to(both.root)
    assert different(both.contents(*folders), alone.contents(*folders)) == []


def test_a_second_checkout_is_refused_if_its_code_would_not_be_the_one_that_runs(fresh, tmp_path):
    other = Project.copy_to(tmp_path / "other")
    (parent := Project(tmp_path / "parent")).root.mkdir()
    modules = module("a", fresh.root, TINY) + module("b", other.root, TINY)
    (parent.root / "Snakefile").write_text(modules)
    for checkout in (fresh, other):
        (checkout.root / "workflow/harems/checks/mine.csv").write_text("a\n1\n")
    parent.run("b_simulate", "--dry-run")
    other.edit("measures/stability.py", "= 1.36", "= 1.63")
    assert "other/workflow/harems would not run" in parent.attempt("b_simulate", "-n").stdout
