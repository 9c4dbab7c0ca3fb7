"""Long-lived worker processes for the jobs that should not run in Snakemake's threads.

In a thread, heavy jobs would fight the scheduler for the GIL and plots would share matplotlib's
global state. A fresh process for each, as with `script:`, would cost seconds in imports.
"""

import gc
import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from harems.errors import InputError
from harems.study.extensions import load_extensions


def collect_garbage_rarely() -> None:
    """Job graphs, numba and matplotlib keep millions of objects, which Python rescans too often."""
    gc.set_threshold(100_000)


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)


def _prepare() -> None:
    # A worker ends with Snakemake, even if that is killed.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    collect_garbage_rarely()


def _interrupt(*_: object) -> None:
    # Again in a second, if the job is still on: numba's callbacks swallow exceptions.
    threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()
    raise KeyboardInterrupt


def _call(extensions: Sequence[str], pickled: bytes) -> None:
    signal.signal(signal.SIGINT, _interrupt)
    try:
        load_extensions(extensions)
        function, arguments = pickle.loads(pickled)
        function(*arguments)
    except (KeyboardInterrupt, SystemError) as error:
        # Ctrl-C inside compiled code arrives wrapped.
        if isinstance(error, SystemError) and not isinstance(error.__cause__, KeyboardInterrupt):
            raise
        raise InputError("interrupted; run again to resume") from None
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


class Workers:
    """One process for each job running at a time, started when first needed and then reused."""

    def __init__(self, extensions: Sequence[str]) -> None:
        self._extensions = extensions
        self._idle: list[ProcessPoolExecutor] = []

    def call(self, function: Callable[..., None], *arguments: object) -> None:
        try:
            worker = self._idle.pop()
        except IndexError:
            worker = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _prepare)
        try:
            worker.submit(_call, self._extensions, pickle.dumps((function, arguments))).result()
        except BrokenProcessPool:
            raise InputError("the job's process was stopped; run again to resume") from None
        self._idle.append(worker)
