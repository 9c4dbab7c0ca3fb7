"""A progress bar in place of Snakemake's block of text for each job.

It is a filter on the console's handler, so the log file and logger plugins still get everything.
"""

import logging
import sys

from tqdm import tqdm

PER_JOB_EVENTS = {"job_info", "job_started", "job_finished", "shellcmd", "resources_info"}
CHATTER = ("Select jobs to execute", "Execute ")
MOST_INPUTS_SHOWN = 5
SECONDS_BETWEEN_LOGGED_BARS = 15


class ProgressBar(logging.Filter):
    def __init__(self) -> None:
        super().__init__()
        self._bar: tqdm | None = None

    def attach(self, logger: logging.Logger) -> None:
        """Take over the logger's console, unless it is verbose."""
        if not logger.isEnabledFor(logging.DEBUG):
            for handler in logger.handlers:
                if getattr(handler, "stream", None) in (sys.stderr, sys.stdout):
                    handler.addFilter(self)

    def filter(self, record: logging.LogRecord) -> bool:
        event = str(getattr(record, "event", "")).lower()
        if event == "progress":
            self._advance(record.__dict__["done"], record.__dict__["total"])
            return False
        if record.levelno < logging.WARNING and (
            event in PER_JOB_EVENTS or str(record.msg).startswith(CHATTER)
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

    def _advance(self, done: int, total: int) -> None:
        if self._bar is None:
            self._bar = tqdm(
                total=total,
                mininterval=0.2 if sys.stderr.isatty() else SECONDS_BETWEEN_LOGGED_BARS,
                maxinterval=60,
                miniters=1,
                smoothing=0,
                bar_format="{percentage:3.0f}%|{bar}| {n_fmt}/{total_fmt} jobs, {elapsed} gone, "
                "{remaining} left",
            )
        self._bar.total = total
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
