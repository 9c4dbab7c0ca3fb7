"""Storing and measuring runs against simulating them, and reading a census against pandas."""

import contextlib
import io
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.ratios import Ratio
from benchmarks.workflow import ONE_SCENARIO
from harems import cli
from harems.pipeline.stages.measure import measure_group
from harems.storage.run_files import write_runs
from harems.study.design import design_study
from harems.study.layout import Layout
from harems.study.settings import load_settings

REPEATS, ROWS = 5, 1_000_000


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def storing_and_measuring() -> list[Ratio]:
    """A whole map, as the jobs of `batch: scenario` handle it: written, read back and measured."""
    study = design_study(load_settings(ONE_SCENARIO, {"batch": "scenario"}))
    (files,) = Layout(study).run_files.values()
    (batch,) = files.batches
    runs = list(batch.runs())
    with TemporaryDirectory() as folder:
        stored, table = f"{folder}/states.parquet", f"{folder}/measured.runs.parquet"

        def handle() -> None:
            write_runs(stored, [batch.recipe], runs)
            measure_group([stored], [table], [files], [])

        def simulate() -> None:
            for _ in batch.runs():
                pass

        handle()  # Compiles.
        pairs = [(_seconds(handle), _seconds(simulate)) for _ in range(REPEATS)]
    return [Ratio(f"Storing and measuring {len(runs):,} runs / simulating them", pairs, "s")]


def a_million_rows() -> list[Ratio]:
    """A row per animal, with timestamps."""
    generator = np.random.default_rng(0)
    harem = np.sort(generator.integers(ROWS // 5, size=ROWS))
    seen = pd.Timestamp("2010-01-01") + pd.to_timedelta(harem * 25, "min")
    rows = pd.DataFrame({"seen": seen, "harem": harem, "sex": generator.choice(["F", "M"], ROWS)})
    with TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        rows.to_csv(path := Path(folder, "census.csv"), index=False)
        words = ["gini", str(path), "--group=harem", "--where=sex=F", "--by=seen:year"]

        def answer() -> None:
            with contextlib.redirect_stderr(io.StringIO()) as errors:
                if cli.main(words):
                    raise SystemExit(errors.getvalue())

        pairs = [(_seconds(answer), _seconds(lambda: pd.read_csv(path))) for _ in range(3)]
    return [Ratio("`harems gini --group --by` on a million rows / `pandas.read_csv`", pairs, "s")]
