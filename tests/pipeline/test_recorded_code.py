"""A record tells versions of the model and of an extension apart, and raises no false alarm."""

import json
import shutil
from pathlib import Path

import pytest

from harems.pipeline import messages, records
from harems.pipeline.plan import Plan
from harems.pipeline.products import Products
from harems.pipeline.receipts import Receipts
from harems.resources import PACKAGE, PROJECT
from harems.storage import provenance
from harems.storage.tables import read_table
from harems.study.design import design_study
from harems.study.settings import load_settings, read_config

# Release 1.5.0 (commit 6315d4e) wrote this folder, under Python 3.11. Never regenerate it.
RELEASED = Path(__file__).parents[1] / "data/release_1_5"
RECORD = Path("results/tables/provenance.json")
# What Python's versions parse differently: definitions, f-strings and fields that are empty.
SAMPLE = """
class Herd:
    def named(x, *, y=None):
        return f"{x!r:>{y}} σ {x=} {y:{x}}" "" f"", [], (), None, "", lambda: ...
"""


@pytest.fixture
def released(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(RELEASED, tmp_path / "study"))


def present_plan():
    return Plan(design_study(load_settings(read_config(Path("config.yaml")))))


def now():
    """What a run would say of the folder: in what the old files differ, and its warning."""
    plan = present_plan()
    products = Products(plan)
    folder = records.Records(plan, products, Receipts(plan))
    differences = [study["differs_in"] for study in folder.other_studies(RECORD)]
    return differences, messages.warning_of_replacing(plan, products, folder)


def as_if_made_today(**changes):
    plan = present_plan()
    shutil.rmtree("results/receipts")
    RECORD.write_text(json.dumps(plan.provenance | changes))


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_the_tables_of_release_1_5_open():
    for name in ("cells.csv", "cells.parquet"):
        cells = read_table(RELEASED / "results/tables" / name)
        assert cells[["scenario", "males", "females"]].to_numpy().tolist() == [["steppe", 3, 4]]
    assert read_table(RELEASED / "results/tables/series.parquet").empty


@pytest.mark.skipif(provenance.PYTHON != "3.11", reason="the stored hash is of Python 3.11")
def test_its_record_and_receipts_raise_no_alarm(released):
    assert now() == ([["packages"]], None)


def test_its_record_cannot_tell_an_edit_from_another_python_and_says_so(released):
    edit(Path("mine.py"), "End.LAST", "End.FIRST")
    assert now()[0] == [["the extensions' code or Python's version"]]


@pytest.mark.parametrize(
    ("changes", "difference"),
    [
        ({"model": "another"}, "the model's code"),
        ({"extensions": {"mine.py": "another"}}, "the extensions' code"),
        ({"extensions": {"mine.py": "another"}, "python": "3.9"}, "Python's version"),
    ],
)
def test_a_new_record_names_the_code_that_differs(released, changes, difference):
    as_if_made_today(**changes)
    differences, warning = now()
    assert differences == [[difference]]
    assert f"(it differs in {difference})" in warning


def test_pythons_version_is_recorded_only_beside_the_hashes_that_depend_on_it():
    assert provenance.provenance({}, {"mine.py": "hash"})["python"] == provenance.PYTHON
    assert "python" not in provenance.provenance({})


@pytest.mark.parametrize(
    ("old", "new", "is_an_edit"),
    [
        ("1.0 + p.c *", "2.0 + p.c *", True),
        ("\nimport numpy", "\n# A comment.\n\nimport  numpy", False),
        ('"""', '"""More. ', False),
    ],
)
def test_the_models_hash_follows_its_code_alone(tmp_path, old, new, is_an_edit):
    model = shutil.copytree(PACKAGE / "model", tmp_path / "model")
    source = (model / "step.py").read_text()
    assert old in source
    (model / "step.py").write_text(source.replace(old, new, 1))
    (model / "step (copy).py").write_text("stray = 1")
    assert (provenance.hash_of_code(model) != provenance.provenance({})["model"]) == is_an_edit


def test_every_python_gives_the_same_hash(tmp_path):
    """The GitHub workflow runs this under the oldest and the newest Python that we serve."""
    (tmp_path / "sample.py").write_text(SAMPLE, encoding="utf-8")
    assert provenance.hash_of_code(tmp_path) == "25ae3f8fadd9"
    committed = json.loads((PROJECT / RECORD).read_text())
    assert committed["model"] == provenance.provenance({})["model"], "run `make`, and commit"
