"""A progress bar on the console, in place of Snakemake's block of text for each of our jobs."""

import logging
import sys
from typing import Any

from harems.pipeline.running.host import Host, event_of
from harems.pipeline.running.progress import Progress

# The last is no news: any job may write the records before their own rule does.
CHATTER = (
    "Select jobs to execute",
    "Execute ",
    "Warning: the following output files of rule record_study",
)
MOST_INPUTS_SHOWN = 5
CLOCK_ADVICE = (
    "\nKeep results_dir and figures_dir on file systems whose clocks agree. If the input named is "
    "dated in the future, `touch` it. Then run again."
)


class Console(logging.Filter):
    """The log file and logger plugins still get every message, and a user's own jobs still show."""

    def __init__(self, host: Host, progress: Progress) -> None:
        super().__init__()
        self._host, self._progress = host, progress
        self._running: dict[int, tuple[str, str]] = {}  # Each job's rule and scenario, by its id.
        self._shown: set[int] = set()
        self._handlers = [
            handler
            for handler in host.logger.handlers
            if getattr(handler, "stream", None) in (sys.stderr, sys.stdout)
        ]
        for handler in self._handlers:
            handler.addFilter(self)

    def filter(self, record: logging.LogRecord) -> bool:
        if not self._is_shown(record):
            return False
        inputs = getattr(record, "input", [])
        if event_of(record) == "job_error" and len(inputs) > MOST_INPUTS_SHOWN:
            more = len(inputs) - MOST_INPUTS_SHOWN
            record.input = [*inputs[:MOST_INPUTS_SHOWN], f"and {more:,} more"]
        if record.levelno >= logging.ERROR and "clock skew" in str(record.msg):
            record.msg = f"{record.msg}{CLOCK_ADVICE}"
        if record.levelno >= logging.INFO:
            self._progress.clear()
        return True

    def _is_shown(self, record: logging.LogRecord) -> bool:
        event, fields = event_of(record), record.__dict__
        if event == "job_info":
            return self._note_start(fields)
        if event == "job_finished":
            self._progress.advance(*self._running.pop(fields["job_id"], ("", "")))
            return fields["job_id"] in self._shown
        if event == "shellcmd":  # These get this far only under -p, and our jobs have none.
            return bool(fields.get("shellcmd") or fields.get("cmd"))
        if event in ("job_started", "progress", "resources_info"):
            return False
        return not str(record.msg).startswith(CHATTER)

    def _note_start(self, job: dict[str, Any]) -> bool:
        rule = job["rule_name"]
        self._running[job["jobid"]] = rule, dict(job["wildcards"]).get("scenario", "")
        is_routine = self._host.is_our_rule(rule) or self._host.only_lists_files(rule)
        if job["rule_msg"] or not is_routine:
            self._shown.add(job["jobid"])
        return job["jobid"] in self._shown

    def close(self) -> None:
        self._progress.close()
        for handler in self._handlers:
            handler.removeFilter(self)
