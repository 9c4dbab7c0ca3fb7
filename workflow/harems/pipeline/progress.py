"""A progress bar in place of Snakemake's block of text for each job.

It is a filter on the console's handler, so the log file and logger plugins still get everything.
"""

import logging
import sys
from collections.abc import Mapping

from tqdm import tqdm

from harems.study.layout import Layout

PER_JOB_EVENTS = {"job_info", "job_started", "job_finished", "shellcmd", "resources_info"}
CHATTER = ("Select jobs to execute", "Execute ")
MOST_INPUTS_SHOWN = 5
SECONDS_BETWEEN_LOGGED_BARS = 15
# Rough milliseconds, of which only the ratios matter.
TO_START_A_JOB, PER_RUN, PER_FIGURE, PER_OTHER_JOB = 5, 0.7, 2500, 200


def job_costs(layout: Layout, cores: int) -> dict[str, float]:
    """The usual cost of each rule's jobs. By count alone, the last minutes would read 100%."""
    work = PER_RUN * sum(files.scenario.runs for files in layout.run_files.values()) / cores
    return {
        "simulate_runs": TO_START_A_JOB + work / layout.simulate_jobs,
        "measure_runs": TO_START_A_JOB + work / len(layout.groups),
        "plot_figure": PER_FIGURE / cores,
    }


class ProgressBar(logging.Filter):
    """Listens from the moment it is attached, and replaces the text once started."""

    def __init__(self) -> None:
        super().__init__()
        self._bar: tqdm | None = None
        self._costs: Mapping[str, float] | None = None
        self._planned: dict[str, int] = {}
        self._rule_of: dict[int, str] = {}
        self._finished = 0

    def attach(self, logger: logging.Logger) -> None:
        """Listen to the logger's console, unless it is verbose."""
        if not logger.isEnabledFor(logging.DEBUG):
            for handler in logger.handlers:
                if getattr(handler, "stream", None) in (sys.stderr, sys.stdout):
                    handler.addFilter(self)

    def start(self, costs: Mapping[str, float]) -> None:
        self._costs = costs

    def filter(self, record: logging.LogRecord) -> bool:
        event, fields = str(getattr(record, "event", "")).lower(), record.__dict__
        if event == "run_info":
            self._planned = {rule: n for rule, n in fields["stats"].items() if rule != "total"}
        if self._costs is None:
            return True
        if event == "job_info":
            self._rule_of[fields["jobid"]] = fields["rule_name"]
        elif event == "job_finished":
            self._advance(self._rule_of.pop(fields["job_id"], ""))
        if event == "progress" or (
            record.levelno < logging.WARNING
            and (event in PER_JOB_EVENTS or str(record.msg).startswith(CHATTER))
        ):
            return False
        inputs = getattr(record, "input", [])
        if event == "job_error" and len(inputs) > MOST_INPUTS_SHOWN:
            record.input = [
                *inputs[:MOST_INPUTS_SHOWN],
                f"and {len(inputs) - MOST_INPUTS_SHOWN:,} more",
            ]
        if self._bar is not None and record.levelno >= logging.INFO:
            self._bar.clear()
        return True

    def _cost(self, rule: str) -> int:
        return round((self._costs or {}).get(rule, PER_OTHER_JOB)) or 1

    def _advance(self, rule: str) -> None:
        if self._bar is None:
            self._bar = tqdm(
                total=sum(self._cost(name) * count for name, count in self._planned.items()),
                mininterval=0.2 if sys.stderr.isatty() else SECONDS_BETWEEN_LOGGED_BARS,
                maxinterval=60,
                miniters=1,
                smoothing=0,
                desc=self._count(),
                bar_format="{percentage:3.0f}%|{bar}| {desc}, {elapsed} gone, {remaining} left",
            )
        self._finished += 1
        self._bar.set_description_str(self._count(), refresh=False)
        self._bar.update(min(self._cost(rule), self._bar.total - self._bar.n))

    def _count(self) -> str:
        return f"{self._finished}/{sum(self._planned.values())} jobs"

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
