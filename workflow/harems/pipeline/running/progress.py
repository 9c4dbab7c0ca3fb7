"""The progress bar, and its estimate of the time left."""

import sys
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from tqdm import tqdm

from harems.study.layout import Layout
from harems.study.paper_figures import PAPER_FIGURES

SECONDS_BETWEEN_LOGGED_BARS = 15
# Rough costs in milliseconds, of which only the ratios matter.
TO_START_A_JOB = 5
TO_MEASURE_A_RUN = 0.5
PER_UNIT_OF_WORK = 2.5e-5
PER_FIGURE = 2500
PER_OTHER_JOB = 300


class Progress:
    """Weighs each job by its rule's usual cost. By count, the last minutes would read 100%."""

    def __init__(self, layout: Layout, cores: int, planned: Mapping[str, int]) -> None:
        runs = sum(len(batch) for files in layout.run_files.values() for batch in files.batches)
        simulating = {
            name: sum(batch.work() for batch in files.batches) * PER_UNIT_OF_WORK / cores
            for name, files in layout.run_files.items()
        }
        self._cost_by_scenario = {
            name: TO_START_A_JOB + simulating[name] / len(files)
            for name, files in layout.run_files.items()
        }
        self._cost_by_rule = {
            "simulate_runs": TO_START_A_JOB + sum(simulating.values()) / layout.simulate_jobs,
            "measure_runs": TO_START_A_JOB + TO_MEASURE_A_RUN * runs / cores / len(layout.groups),
            **dict.fromkeys(("plot_figure", *PAPER_FIGURES), PER_FIGURE / cores),
        }
        self._total_cost = sum(self._cost(rule) * count for rule, count in planned.items())
        self._jobs, self._finished = sum(planned.values()), 0

    @cached_property
    def _bar(self) -> Any:
        """Made once the first job has finished, so that it follows Snakemake's opening lines."""
        return tqdm(
            total=round(self._total_cost),
            mininterval=0.2 if sys.stderr.isatty() else SECONDS_BETWEEN_LOGGED_BARS,
            maxinterval=60,
            miniters=1,
            smoothing=0,
            desc=f"0/{self._jobs} jobs",
            bar_format="{percentage:3.0f}%|{bar}| {desc}, {elapsed} gone, {remaining} left",
        )

    def _cost(self, rule: str) -> float:
        return self._cost_by_rule.get(rule, PER_OTHER_JOB)

    def advance(self, rule: str, scenario: str = "") -> None:
        """Count a finished job. `scenario` is given for a simulate job."""
        self._finished += 1
        self._bar.set_description_str(f"{self._finished}/{self._jobs} jobs", refresh=False)
        left = self._bar.total - self._bar.n
        cost = round(self._cost_by_scenario.get(scenario, self._cost(rule)))
        self._bar.update(left if self._finished == self._jobs else min(cost, left))

    def clear(self) -> None:
        """Make room for a message."""
        if self._finished:
            self._bar.clear()

    def close(self) -> None:
        if self._finished:
            self._bar.close()
