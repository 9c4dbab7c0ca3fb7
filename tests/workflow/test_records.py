"""A folder's record is true of every output beside it, whatever was done to either."""

import json
import shutil

import pyarrow.parquet as pq
import pytest

from harems.resources import STRAY, VERSION
from tests.workflow.project import TINY, UNCOMPILED

FIGURES, TABLES = "figures/study.json", "results/tables/provenance.json"
MEASURE = '''
import harems, helper

@harems.measure
def scaled(states, quality, p):
    """The first docstring."""
    return helper.K * states.max()
'''


def record_in(project, path):
    return json.loads((project.root / path).read_text())


def burden_of_each_file(project, path):
    """The H that the record gives for each file that it lists, and under "" for the rest."""
    record = record_in(project, path)
    studies = [*record.get("other_studies", ()), record | {"files": [""]}]
    return {
        name: study["settings"] and study["settings"]["parameters"]["H"]
        for study in studies
        for name in study["files"]
    }


def test_a_record_gives_the_settings_of_each_output_or_names_it_as_another_studys(finished, tiny):
    (finished.root / "results/tables/mine.csv").write_text("A user's own file.")
    asked = ["table1", "figures/maps_even.png"]
    finished.run(*asked, "--config", "parameters={H: 25}")
    for path, rebuilt, left in [
        (TABLES, "table1.md", "claims.csv"),
        (FIGURES, "maps_even.png", "maps_mixed.png"),
    ]:
        record = record_in(finished, path)
        (other,) = record["other_studies"]
        assert "mixed" in record and other["differs_in"] == ["parameters"]
        assert [each["settings"]["parameters"]["H"] for each in (record, other)] == [25, 5]
        assert left in other["files"] and not {rebuilt, "mine.csv"} & set(other["files"])
    record = record_in(finished, "results/paper/provenance.json")
    assert "mixed" not in record and record["settings"]["parameters"]["H"] == 25

    finished.run(*asked)
    for path in (TABLES, FIGURES):
        assert record_in(finished, path) == record_in(tiny, path)


def test_a_new_folder_gets_its_record_and_a_lost_one_is_written_again(finished, tiny):
    finished.run("new/maps_even.png", "--config", "figures_dir=new")
    assert record_in(finished, "new/study.json") == record_in(tiny, FIGURES)
    (finished.root / TABLES).unlink()
    finished.run(TABLES)
    assert record_in(finished, TABLES) == record_in(tiny, TABLES)


@pytest.mark.parametrize("target", [(), ("figures/maps_even.png",)])
@pytest.mark.parametrize("is_emptied", [True, False])
def test_an_emptied_or_foreign_record_is_true_again_after_any_target(
    finished, tiny, target, is_emptied
):
    foreign = (finished.root / FIGURES).read_text().replace('"H": 5', '"H": 77')
    (finished.root / FIGURES).write_text("" if is_emptied else foreign)
    if not target:
        assert "rule record_study" in finished.run("--dry-run")
        assert '"H": 5' not in (finished.root / FIGURES).read_text()
    output = finished.run(*target)
    assert record_in(finished, FIGURES) == record_in(tiny, FIGURES)
    assert "Rewrote figures/study.json" in output
    assert "Warning" not in output and "plot_figure" not in output


def test_a_restored_record_does_not_claim_the_files_that_stayed(finished, tiny):
    finished.run("table1", "aggregate", "--config", "parameters={H: 25}")
    for path in (TABLES, "results/tables/table1.csv"):  # As `git stash` does with committed files.
        shutil.copy(tiny.root / path, finished.root / path)
    finished.run("appendix_a")
    burdens = burden_of_each_file(finished, TABLES)
    assert (burdens[""], burdens["cells.csv"], burdens["table1.md"]) == (5, 25, 25)
    assert not {"table1.csv", "claims.csv", "appendix_a.csv"} & burdens.keys()


def test_a_file_that_nothing_vouches_for_is_unknown_and_a_fresh_clone_is_not_mixed(finished, tiny):
    finished.edit("results/tables/table1.md", "even", "evan")
    assert "are of unknown origin" in finished.run("appendix_a")
    assert burden_of_each_file(finished, TABLES) == {"table1.md": None, "": 5}

    shutil.copytree(
        tiny.root / "results/tables", finished.root / "results/tables", dirs_exist_ok=True
    )
    shutil.rmtree(finished.root / "results/receipts")
    finished.run("appendix_a")
    assert (finished.root / TABLES).read_bytes() == (tiny.root / TABLES).read_bytes()

    (finished.root / TABLES).write_text("")
    finished.run("appendix_a")
    burdens = burden_of_each_file(finished, TABLES)
    assert burdens["claims.csv"] is None and "appendix_a.csv" not in burdens


def test_receipts_with_no_origin_as_release_1_4_wrote_them_leave_an_old_record_to_speak(finished):
    for receipt in finished.root.glob("results/receipts/*/*.txt"):
        receipt.write_text(receipt.read_text().splitlines()[0] + "\n")
    finished.edit(TABLES, f'"{VERSION}"', '"1.4.0"')
    finished.run("appendix_a", "figures/maps_even.png", "--config", "parameters={H: 25}")
    assert burden_of_each_file(finished, TABLES)["claims.csv"] == 5
    # This record is of the present release, as after a git pull, and so did not come with the file.
    assert burden_of_each_file(finished, FIGURES)["maps_mixed.png"] is None


def test_an_edit_to_her_code_gives_another_record_and_a_docstring_only_another_page(finished):
    (finished.root / "mine.py").write_text(MEASURE)
    (finished.root / "helper.py").write_text("K = 1")
    finished.configure(extensions=["mine.py"], scenarios={"even": {"R": 20}}, males=[3])
    finished.run("results/study.md")
    (first,) = record_in(finished, TABLES)["extensions"].items()

    finished.edit(
        "mine.py", '"""The first docstring."""', '"""The mean of n_{max}."""  # A comment.'
    )
    output = finished.run("results/study.md")
    assert "study_page" in output and "plot_figure" not in output
    assert r"| The mean of n\_{max}. |" in (finished.root / "results/study.md").read_text()
    assert list(record_in(finished, TABLES)["extensions"].items()) == [first]

    finished.edit("helper.py", "1", "2")
    assert "the extensions' code" in finished.run("aggregate")
    record = record_in(finished, TABLES)
    (earlier,) = [each for each in record["other_studies"] if "effects.csv" in each["files"]]
    assert list(earlier["extensions"].items()) == [first] != list(record["extensions"].items())
    metadata = pq.read_schema(finished.root / "results/tables/cells.parquet").metadata
    assert json.loads(metadata[b"harems"])["extensions"] == record["extensions"]


def test_after_an_edit_to_eq_2_the_record_names_the_files_of_the_old_model(finished, tiny):
    finished.edit("model/step.py", "1.0 + p.c *", "2.0 + p.c *")
    output = finished.run("results/tables/cells.csv", **UNCOMPILED)
    assert "(it differs in the model's code)" in output
    record = record_in(finished, TABLES)
    (earlier,) = record["other_studies"]
    assert "table1.csv" in earlier["files"] and "cells.csv" not in earlier["files"]
    assert earlier["model"] == record_in(tiny, TABLES)["model"] != record["model"]
    metadata = pq.read_schema(finished.root / "results/tables/cells.parquet").metadata
    assert json.loads(metadata[b"harems"])["model"] == record["model"]


def test_a_new_version_number_or_stray_pattern_simulates_and_measures_nothing(finished, tmp_path):
    scenarios = TINY["scenarios"] | {"soft": {"R": 9, "choice": "softmax"}}
    finished.configure(extensions=["config/my_model.py"], scenarios=scenarios)
    finished.run("aggregate", **UNCOMPILED)
    for name in ("resources.py", "workflow/rules/start.smk"):
        finished.edit(name, f'"{VERSION}"', '"99.0"')
    assert "^flycheck_" in STRAY.pattern
    finished.edit("resources.py", "^flycheck_", "^flycheck_ | ^scratch_")
    # As pip leaves it. An extension's version holds that of each library that it names.
    (record := tmp_path / "new/camelid_harems-99.0.dist-info").mkdir(parents=True)
    (record / "METADATA").write_text("Name: camelid-harems\nVersion: 99.0\n")
    (record / "top_level.txt").write_text("harems\n")
    jobs = finished.planned("aggregate", PYTHONPATH=str(record.parent), **UNCOMPILED)
    assert set(jobs) == {"collect_tables"}
