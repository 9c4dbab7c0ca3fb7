"""The dates by which Snakemake is told that an output is outdated."""

import os

from harems.pipeline.plan import Plan
from harems.pipeline.receipts import Receipts
from harems.study.design import design_study
from harems.study.settings import load_settings


def test_only_an_output_from_the_future_loses_its_date(tmp_path):
    config = {"results_dir": str(tmp_path), "scenarios": {"s": {"R": 9}}, "males": [3]}
    receipts = Receipts(Plan(design_study(load_settings(config))))
    receipts.make_now_newer_than([])
    receipts._time_of_now -= 100  # Planning began a while ago, and another run has written since.
    dates = {tmp_path / "recent": receipts._time_of_now + 50, tmp_path / "future": 4e9}
    for path, date in dates.items():
        path.touch()
        os.utime(path, (date, date))
    receipts.make_now_newer_than(dates)
    recent, future = (path.stat().st_mtime for path in dates)
    assert abs(recent - dates[tmp_path / "recent"]) < 0.001
    assert future < receipts.now.stat().st_mtime
