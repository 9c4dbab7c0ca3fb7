"""The dates by which Snakemake is told that an output is outdated."""

import os
import time

from harems.pipeline.plan import Plan
from harems.pipeline.receipts import Receipts
from harems.study.design import design_study
from harems.study.settings import load_settings


def test_a_folder_may_have_the_name_of_the_file_now(tmp_path):
    (figure := tmp_path / "figures/now/maps_s.png").parent.mkdir(parents=True)
    figure.touch()
    config = {"results_dir": str(tmp_path), "figures_dir": str(figure.parent), "males": [3]}
    receipts = Receipts(Plan(design_study(load_settings(config | {"scenarios": {"s": {"R": 9}}}))))
    receipts.make_now_newer_than([])
    receipts.write([str(figure)])
    assert receipts.is_current(str(figure))


def test_only_an_output_from_the_future_loses_its_date(tmp_path):
    config = {"results_dir": str(tmp_path), "scenarios": {"s": {"R": 9}}, "males": [3]}
    receipts = Receipts(Plan(design_study(load_settings(config))))
    receipts.make_now_newer_than([])  # Planning begins.
    time.sleep(0.02)
    (recent := tmp_path / "recent").touch()  # Another run writes an output meanwhile.
    (future := tmp_path / "future").touch()
    os.utime(future, (4e9, 4e9))
    written = recent.stat().st_mtime
    time.sleep(0.02)
    receipts.make_now_newer_than([recent, future])
    assert recent.stat().st_mtime == written
    assert max(written, future.stat().st_mtime) < receipts.now.stat().st_mtime
