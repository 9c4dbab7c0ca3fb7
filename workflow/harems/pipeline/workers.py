"""Long-lived worker processes for the jobs that should not run in Snakemake's threads.

In a thread, heavy jobs would fight the scheduler for the GIL and plots would share matplotlib's
global state. A fresh process for each, as with `script:`, would cost seconds in imports.
"""

import gc
import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from importlib import import_module

from harems.errors import InputError


def collect_garbage_rarely() -> None:
    """Job graphs, numba and matplotlib keep millions of objects, which Python rescans too often."""
    gc.set_threshold(100_000)


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)


def _prepare() -> None:
    # Ctrl-C ends a worker quietly, and so does the death of Snakemake, even by SIGKILL.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    collect_garbage_rarely()


def call(job: str, *arguments: object) -> None:
    """Run "module.function" of harems.pipeline here. Only who runs a job imports its libraries."""
    module, function = job.split(".")
    getattr(import_module(f"harems.pipeline.{module}"), function)(*arguments)


class Workers:
    """One process for each job running at a time, started when first needed and then reused."""

    def __init__(self) -> None:
        self._idle: list[ProcessPoolExecutor] = []

    def call(self, job: str, *arguments: object) -> None:
        try:
            worker = self._idle.pop()
        except IndexError:
            worker = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _prepare)
        try:
            worker.submit(call, job, *arguments).result()
        except BrokenProcessPool:
            raise InputError(
                f"the job {job} was interrupted, or killed for lack of memory; run again to resume"
            ) from None
        self._idle.append(worker)
