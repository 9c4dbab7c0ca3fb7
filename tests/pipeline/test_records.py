"""A folder's record is true of every output beside it, whatever was done to either."""

import json
import shutil
from pathlib import Path

import pytest

from harems.pipeline.messages import warning_of_replacing
from harems.pipeline.plan import Plan
from harems.pipeline.products import Products
from harems.pipeline.receipts import Receipts
from harems.pipeline.records import Records
from harems.resources import VERSION
from tests.helpers.own_study import study_of

TABLES, FIGURES = Path("results/tables/provenance.json"), Path("figures/study.json")
APPENDIX, CELLS, CLAIMS, TABLE1, TYPESET = (
    TABLES.with_name(name)
    for name in ("appendix_a.csv", "cells.csv", "claims.csv", "table1.csv", "table1.md")
)
EVEN, MIXED = FIGURES.with_name("maps_even.png"), FIGURES.with_name("maps_mixed.png")


def run(*outputs, burden=5):
    """Do what a run does for these targets, with invented bytes. Gives its opening warning."""
    plan = Plan(study_of({"even": {"R": 20}, "mixed": {"R": 9}}, parameters={"H": burden}))
    products, receipts = Products(plan), Receipts(plan)
    records = Records(plan, products, receipts)
    warning = warning_of_replacing(plan, products, records)
    for path in outputs:
        if not receipts.is_current(str(path)):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"H = {burden}")
            receipts.write([str(path)])
    records.update(map(str, outputs))
    return warning


@pytest.fixture(autouse=True)
def finished_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run(APPENDIX, CELLS, CLAIMS, TABLE1, TYPESET, EVEN, MIXED)


def burden_of_each_file(path):
    """The H that the record gives for each file that it lists, and under "" for the rest."""
    record = json.loads(path.read_text())
    studies = [*record.get("other_studies", ()), record | {"files": [""]}]
    return {
        name: study["settings"] and study["settings"]["parameters"]["H"]
        for study in studies
        for name in study["files"]
    }


def test_a_mixed_folder_has_its_first_record_again_once_the_outputs_are_remade():
    first = TABLES.read_text(), FIGURES.read_text()
    run(TABLE1, EVEN, burden=25)
    assert burden_of_each_file(FIGURES) == {"maps_mixed.png": 5, "": 25}
    run(TABLE1, EVEN)
    assert (TABLES.read_text(), FIGURES.read_text()) == first


@pytest.mark.parametrize("is_emptied", [True, False])
def test_an_emptied_or_foreign_record_is_mended_from_the_receipts_with_no_warning(is_emptied):
    true = FIGURES.read_text()
    FIGURES.write_text("" if is_emptied else true.replace('"H": 5', '"H": 77'))
    assert FIGURES.read_text() != true
    assert run(EVEN) is None
    assert FIGURES.read_text() == true


def test_a_restored_record_does_not_claim_the_files_that_stayed():
    committed = {path: path.read_text() for path in (TABLES, TABLE1)}
    run(CELLS, TABLE1, TYPESET, burden=25)
    for path, text in committed.items():  # As `git stash` does.
        path.write_text(text)
    run(APPENDIX)
    assert burden_of_each_file(TABLES) == {"cells.csv": 25, "table1.md": 25, "": 5}


def test_a_file_edited_by_hand_is_of_unknown_origin():
    TYPESET.write_text("Her own words.")
    assert "are of unknown origin" in run(APPENDIX)
    assert burden_of_each_file(TABLES) == {"table1.md": None, "": 5}


def test_in_a_fresh_clone_only_the_record_vouches_for_the_files():
    committed = TABLES.read_text()
    shutil.rmtree("results/receipts")
    run(APPENDIX)
    assert TABLES.read_text() == committed

    TABLES.write_text("")
    run(APPENDIX)
    burdens = burden_of_each_file(TABLES)
    assert burdens["claims.csv"] is None and "appendix_a.csv" not in burdens


def test_receipts_with_no_origin_as_release_1_4_wrote_them_leave_an_old_record_to_speak():
    for receipt in Path("results/receipts").glob("*/*.txt"):
        receipt.write_text(receipt.read_text().splitlines()[0] + "\n")
    TABLES.write_text(TABLES.read_text().replace(f'"{VERSION}"', '"1.4.0"'))
    run(APPENDIX, EVEN, burden=25)
    assert burden_of_each_file(TABLES)["claims.csv"] == 5
    # This record is of the present release, as after a git pull, and so did not come with the file.
    assert burden_of_each_file(FIGURES)["maps_mixed.png"] is None
