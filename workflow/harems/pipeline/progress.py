"""A progress bar in place of Snakemake's block of text for each job."""

import sys
from collections.abc import Mapping

from tqdm import tqdm

from harems.study.layout import Layout

SECONDS_BETWEEN_LOGGED_BARS = 15
# Rough milliseconds, of which only the ratios matter.
TO_START_A_JOB, PER_RUN, PER_FIGURE, PER_OTHER_JOB = 5, 0.7, 2500, 100


class Progress:
    """Weighs each job by its rule's usual cost. By count, the last minutes would read 100%."""

    def __init__(self, layout: Layout, cores: int, planned: Mapping[str, int]) -> None:
        runs = sum(s.runs for files in layout.run_files.values() for s in files.scenarios)
        self._costs = {
            "simulate_runs": TO_START_A_JOB + PER_RUN * runs / cores / layout.simulate_jobs,
            "measure_runs": TO_START_A_JOB + PER_RUN * runs / cores / len(layout.groups),
            "plot_figure": PER_FIGURE / cores,
        }
        self._jobs, self._finished = sum(planned.values()), 0
        self.bar = tqdm(
            total=sum(self._cost(rule) * count for rule, count in planned.items()),
            mininterval=0.2 if sys.stderr.isatty() else SECONDS_BETWEEN_LOGGED_BARS,
            maxinterval=60,
            miniters=1,
            smoothing=0,
            desc=f"0/{self._jobs} jobs",
            bar_format="{percentage:3.0f}%|{bar}| {desc}, {elapsed} gone, {remaining} left",
        )

    def _cost(self, rule: str) -> int:
        return round(self._costs.get(rule, PER_OTHER_JOB))

    def advance(self, rule: str) -> None:
        self._finished += 1
        self.bar.set_description_str(f"{self._finished}/{self._jobs} jobs", refresh=False)
        self.bar.update(min(self._cost(rule), self.bar.total - self.bar.n))
