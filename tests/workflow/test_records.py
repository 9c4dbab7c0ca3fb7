"""Runs keep each folder's record true. tests/pipeline/test_records.py has the harder histories."""

import pytest

from tests.workflow.project import UNCOMPILED

FIGURES, TABLES = "figures/study.json", "results/tables/provenance.json"


def test_a_record_gives_the_settings_of_each_output_or_names_it_as_another_studys(finished):
    (finished.root / "results/tables/mine.csv").write_text("A user's own file.")
    finished.run("table1", "figures/maps_even.png", "--config", "parameters={H: 25}")
    for path, rebuilt, left in [
        (TABLES, "table1.md", "claims.csv"),
        (FIGURES, "maps_even.png", "maps_mixed.png"),
    ]:
        record = finished.record(path)
        (other,) = record["other_studies"]
        assert "mixed" in record and other["differs_in"] == ["parameters"]
        assert [each["settings"]["parameters"]["H"] for each in (record, other)] == [25, 5]
        assert left in other["files"] and not {rebuilt, "mine.csv"} & set(other["files"])
    record = finished.record("results/paper/provenance.json")
    assert "mixed" not in record and record["settings"]["parameters"]["H"] == 25


def test_a_lost_record_is_written_again(finished, tiny):
    (finished.root / TABLES).unlink()
    finished.run(TABLES)
    assert finished.record(TABLES) == tiny.record(TABLES)


@pytest.mark.parametrize(
    ("target", "is_emptied"), [((), False), (("figures/maps_even.png",), True)]
)
def test_an_emptied_or_foreign_record_is_true_again_after_any_target(
    finished, tiny, target, is_emptied
):
    foreign = (finished.root / FIGURES).read_text().replace('"H": 5', '"H": 77')
    (finished.root / FIGURES).write_text("" if is_emptied else foreign)
    if not target:
        assert "rule record_study" in finished.run("--dry-run")
        assert '"H": 5' not in (finished.root / FIGURES).read_text()
    output = finished.run(*target)
    assert finished.record(FIGURES) == tiny.record(FIGURES)
    assert "Rewrote figures/study.json" in output
    assert "Warning" not in output and "plot_figure" not in output


def test_an_edit_to_the_plain_step_is_obeyed_and_the_record_names_the_old_models_files(
    finished, tiny
):
    forbidden = "    if origin != SINGLE:\n        offers[origin]"
    finished.edit("model/step.py", forbidden, f"    offers[0] = -1e9\n{forbidden}")
    finished.configure(males=[2], batch="scenario")
    output = finished.run("results/tables/cells.csv", **UNCOMPILED)
    assert output.count("the plain step is running") == 1
    assert set(finished.runs()["harem_fraction"]) == {0.5}

    assert "(it differs in males, the model's code)" in output
    record = finished.record()
    (earlier,) = record["other_studies"]
    assert "table1.csv" in earlier["files"] and "cells.csv" not in earlier["files"]
    assert earlier["model"] == tiny.record()["model"] != record["model"]
    assert finished.record_inside("cells.parquet")["model"] == record["model"]
