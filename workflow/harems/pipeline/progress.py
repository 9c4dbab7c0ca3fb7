"""A progress bar in place of Snakemake's block of text for each job."""

import sys
from collections.abc import Mapping

from tqdm import tqdm

from harems.study.layout import Layout
from harems.study.paper_figures import PAPER_FIGURES

SECONDS_BETWEEN_LOGGED_BARS = 15
# Rough milliseconds, of which only the ratios matter.
TO_START_A_JOB, PER_RUN, PER_FIGURE, PER_OTHER_JOB = 5, 0.5, 2500, 300
PER_WORK = 2.5e-5


class Progress:
    """Weighs each job by its rule's usual cost. By count, the last minutes would read 100%."""

    def __init__(self, layout: Layout, cores: int, planned: Mapping[str, int]) -> None:
        runs = sum(len(batch) for files in layout.run_files.values() for batch in files.batches)
        work = {
            name: sum(batch.work() for batch in files.batches) * PER_WORK / cores
            for name, files in layout.run_files.items()
        }
        self._simulations = {
            name: TO_START_A_JOB + work[name] / len(files)
            for name, files in layout.run_files.items()
        }
        self._costs = {
            "simulate_runs": TO_START_A_JOB + sum(work.values()) / layout.simulate_jobs,
            "measure_runs": TO_START_A_JOB + PER_RUN * runs / cores / len(layout.groups),
            **dict.fromkeys(("plot_figure", *PAPER_FIGURES), PER_FIGURE / cores),
        }
        self._jobs, self._finished = sum(planned.values()), 0
        self.bar = tqdm(
            total=round(sum(self._cost(rule) * count for rule, count in planned.items())),
            mininterval=0.2 if sys.stderr.isatty() else SECONDS_BETWEEN_LOGGED_BARS,
            maxinterval=60,
            miniters=1,
            smoothing=0,
            desc=f"0/{self._jobs} jobs",
            bar_format="{percentage:3.0f}%|{bar}| {desc}, {elapsed} gone, {remaining} left",
        )

    def _cost(self, rule: str) -> float:
        return self._costs.get(rule, PER_OTHER_JOB)

    def advance(self, rule: str, scenario: str = "") -> None:
        """`scenario` is that of a simulate job."""
        self._finished += 1
        self.bar.set_description_str(f"{self._finished}/{self._jobs} jobs", refresh=False)
        left = self.bar.total - self.bar.n
        cost = round(self._simulations.get(scenario, self._cost(rule)))
        self.bar.update(left if self._finished == self._jobs else min(cost, left))
