import base64
from pathlib import Path

import pandas as pd
import pytest

from harems import InputError
from harems.measures.summary import summarize
from harems.model.run import realize
from harems.pipeline.stages.analyze import typeset
from harems.storage import markup, provenance, run_files
from harems.storage.atomic import atomic
from harems.storage.pages import markdown_page
from harems.storage.tables import read_table, write_table
from harems.study.design import design_study
from harems.study.settings import load_settings, read_config
from tests.helpers.chains import RECIPE

RELEASED = Path(__file__).parents[1] / "data/format1"


def test_runs_come_back_whole_across_row_groups(tmp_path, monkeypatch):
    monkeypatch.setattr(run_files, "VALUES_PER_GROUP", 100)
    runs = [realize(RECIPE, males, 70_000 if males == 1 else 9, 3) for males in range(1, 12)]
    run_files.write_runs(tmp_path / "runs.parquet", RECIPE, runs)
    for read, run in zip(run_files.read_runs(tmp_path / "runs.parquet"), runs, strict=True):
        assert (read.males, read.females, read.seed) == (run.males, run.females, 3)
        assert read.states.tolist() == run.states.tolist()
        assert read.quality.tolist() == run.quality.tolist()


@pytest.mark.parametrize(
    "damage",
    [lambda raw: raw[:-40], lambda raw: b"", lambda raw: raw[:300] + bytes(20) + raw[320:]],
)
def test_a_damaged_run_file_is_named(tmp_path, damage):
    path = tmp_path / "run.parquet"
    run_files.write_runs(path, RECIPE, [realize(RECIPE, 50, 50, 0)])
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match=r"run\.parquet is damaged"):
        list(run_files.read_runs(path))


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (tmp_path / "table").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic(tmp_path / "table") as partial:
        partial.write_text("ne")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_text_stays_text_in_a_spreadsheet_and_reads_back(tmp_path):
    frame = pd.DataFrame(
        {"source": ["=1+1", "@x", "-2", "'quoted", "NA", "007"], "value": [-1.5] * 6}
    )
    write_table(tmp_path / "t.csv", frame, {})
    assert (tmp_path / "t.csv").read_text().splitlines()[1:3] == ["'=1+1,-1.5,1", "'@x,-1.5,1"]
    pd.testing.assert_frame_equal(read_table(tmp_path / "t.csv"), frame)


def test_text_stays_text_in_markdown_html_and_latex():
    frame = pd.DataFrame({"a": ["<b>x</b> | *y* [z](u) &amp;", r"[1] \input{f} 5% a_b"]})
    page = markdown_page("t", markup.markdown_table(frame))
    assert "<td>&lt;b&gt;x&lt;/b&gt; | *y* [z](u) &amp;amp;</td>" in page
    assert r"{[}1{]} \textbackslash{}input\{f\} 5\% a\_b" in markup.latex_table(frame)


def test_a_long_table_is_cut_to_what_chromium_shows_and_says_so(tmp_path):
    row = {"scenario": "drought_H100_beta0.5"} | {f"n{i}": -0.0001234 for i in range(15)}
    write_table(tmp_path / "effects.csv", pd.DataFrame([row] * 20_000), {})
    typeset({"table": tmp_path / "effects.csv"}, [tmp_path / "effects.html"], None)
    page = (tmp_path / "effects.html").read_bytes()
    assert b"of 20,000 rows" in page and len(base64.b64encode(page)) < 0.7 * 2 * 2**20


@pytest.mark.parametrize("name", ["t.csv", "t.parquet"])
def test_a_newer_format_is_refused(tmp_path, monkeypatch, name):
    write_table(tmp_path / name, pd.DataFrame({"a": [1]}), {})
    monkeypatch.setattr(provenance, "FORMAT_VERSION", 0)
    with pytest.raises(InputError, match="format version 1, and this release reads version 0"):
        read_table(tmp_path / name)


@pytest.mark.parametrize("name", ["t.csv", "t.parquet"])
def test_a_missing_table_is_not_called_damaged(tmp_path, name):
    with pytest.raises(InputError, match="there is no table"):
        read_table(tmp_path / name)


def released_scenario():
    """tests/data/format1 was written by release 1.0.0. Never regenerate it."""
    (scenario,) = design_study(load_settings(read_config(RELEASED / "config.yaml"))).scenarios
    return scenario


def test_files_of_format_1_still_open():
    stored = list(run_files.read_runs(RELEASED / "run_file.parquet"))
    assert len(stored) == len(read_table(RELEASED / "runs.parquet")) == released_scenario().runs
    assert all((run.states.sum(axis=1) == run.females).all() for run in stored)
    highest = read_table(RELEASED / "cells.parquet")["group_gini"].max()
    assert read_table(RELEASED / "table1.csv")["g_max"].item() == pytest.approx(highest)


def test_released_seeds_still_give_their_runs():
    """If this fails alone after an upgrade, NumPy has changed its random numbers."""
    recipe = released_scenario().recipe
    for run in run_files.read_runs(RELEASED / "run_file.parquet"):
        assert (
            realize(recipe, run.males, run.females, run.seed).states.tolist() == run.states.tolist()
        )


def test_released_columns_keep_their_values():
    recipe, table = released_scenario().recipe, read_table(RELEASED / "runs.parquet")
    measures = table.loc[:, "harem_fraction":].to_dict("records")
    for run, row in zip(run_files.read_runs(RELEASED / "run_file.parquet"), measures, strict=True):
        found = summarize(run.states[recipe.burn_in :], run.quality, recipe.parameters)
        assert {key: found[key] for key in row} == pytest.approx(row, abs=1e-12, nan_ok=True)


@pytest.mark.parametrize("name", ["empty.csv", "empty.parquet"])
def test_a_table_with_no_rows_keeps_its_columns(tmp_path, name):
    write_table(tmp_path / name, pd.DataFrame(columns=["scenario", "step"]), {})
    assert list(read_table(tmp_path / name)) == ["scenario", "step"]
