"""Long-lived worker processes for the jobs that should not run in Snakemake's threads.

In a thread, heavy jobs would fight the scheduler for the GIL and plots would share matplotlib's
global state. A fresh process for each, as with `script:`, would cost seconds in imports. And
multiprocessing's workers would run the script that called Snakemake.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from typing import Any

from harems.errors import InputError, redirect_warnings, warn
from harems.fingerprint import date_and_size, stamp
from harems.study.check_files import warning_of_other_files
from harems.study.extensions import load_extensions, reading_nothing_new

Job = Callable[..., Any]
INTERRUPTED = "interrupted; run again to resume"
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


def collect_garbage_rarely() -> None:
    """Job graphs, numba and matplotlib keep millions of objects, which Python rescans too often."""
    gc.set_threshold(100_000)


def call_here(
    extensions: Sequence[str], job: Job, arguments: Sequence[object], sources: Sequence[Path]
) -> None:
    """`sources` are the files in the job's version."""
    with reading_nothing_new(extensions), warning_of_other_files(sources):
        job(*arguments)


# In a worker's own process.


def _on_stop_signals(handler: Any) -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, handler)


def _interrupt_job(*_: object) -> None:
    # numba's callbacks swallow exceptions, so this is repeated in a second if the job is still on.
    threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()
    raise KeyboardInterrupt


def _attempt(extensions: Sequence[str], pickled: bytes) -> Exception | None:
    """Run one job, and give the error that the main process should raise, if there is one."""
    _on_stop_signals(_interrupt_job)
    try:
        load_extensions(extensions)  # First, since the job's arguments may name their rules.
        call_here(extensions, *pickle.loads(pickled))
    except (InputError, OSError) as error:
        return error
    except BaseException as error:
        # An interruption inside compiled code arrives wrapped in another exception.
        if KeyboardInterrupt in (type(error), type(error.__cause__)):
            return InputError(INTERRUPTED)
        return RuntimeError(traceback.format_exc())
    finally:
        _on_stop_signals(signal.SIG_IGN)
    return None


def _exit_with_parent() -> None:
    os.read(0, 1)  # This returns when Snakemake says so or ends, even if it is killed.
    os._exit(0)


def serve(descriptor: int, extensions: Sequence[str]) -> None:
    _on_stop_signals(signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    collect_garbage_rarely()
    with Connection(descriptor) as parent:
        while parent.poll(None):
            try:
                warnings: list[str] = []
                with redirect_warnings(warnings.append):
                    error = _attempt(extensions, parent.recv_bytes())
                parent.send((error, warnings))
            except (EOFError, OSError):
                return


# In Snakemake's process.


class Worker:
    def __init__(self, extensions: Sequence[str]) -> None:
        self._connection, workers_end = Pipe()
        with workers_end:
            descriptor = workers_end.fileno()
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(descriptor), *extensions],
                stdin=subprocess.PIPE,
                pass_fds=[descriptor],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            )
        self._sources: dict[Path, object] = {}

    def call(self, job: Job, arguments: Sequence[object], sources: Sequence[Path]) -> Any:
        """The error that the job ended with, or None. `sources` are the files of its code."""
        for path in sources:
            self._sources.setdefault(path, date_and_size(stamp(path)))
        try:
            self._connection.send_bytes(pickle.dumps((job, arguments, sources)))
            while not self._connection.poll(1):
                if self._process.poll() is not None:  # A forked process may hold its end open.
                    raise EOFError
            error, warnings = self._connection.recv()
        except (EOFError, OSError):
            raise InputError("the job's process was stopped; run again to resume") from None
        for warning in warnings:
            warn(warning)
        return error

    def may_have_loaded_other_code(self) -> bool:
        """Whether a file of its code has been written to since, if only to undo an edit."""
        return any(date_and_size(stamp(path)) != seen for path, seen in self._sources.items())

    def interrupt(self) -> None:
        self._process.terminate()

    def close(self) -> None:
        self._connection.close()
        # Closing the pipes is not enough, since any process that a user's rule forked holds them.
        self._process.communicate(b"stop")


class Workers:
    """One process for each job running at a time, started when first needed and then reused."""

    def __init__(self, extensions: Sequence[str]) -> None:
        self._extensions = extensions
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._is_interrupted = False

    def call(self, job: Job, arguments: Sequence[object], sources: Sequence[Path]) -> None:
        try:
            worker = self._idle.pop()
        except IndexError:
            worker = Worker(self._extensions)
        error = self._call_in(worker, job, arguments, sources)
        if worker.may_have_loaded_other_code():
            # It may have imported an edit that was then undone, so a new one does the job again.
            worker.close()
            worker = Worker(self._extensions)
            error = self._call_in(worker, job, arguments, sources)
        self._idle.append(worker)
        if error:
            raise error

    def _call_in(
        self, worker: Worker, job: Job, arguments: Sequence[object], sources: Sequence[Path]
    ) -> Any:
        self._busy.add(worker)
        try:
            if self._is_interrupted:
                return InputError(INTERRUPTED)
            return worker.call(job, arguments, sources)
        finally:
            self._busy.remove(worker)

    def interrupt(self) -> None:
        """End the running jobs, and refuse further ones."""
        self._is_interrupted = True
        for worker in list(self._busy):
            worker.interrupt()

    def close(self) -> None:
        while self._idle:
            self._idle.pop().close()


if __name__ == "__main__":
    serve(int(sys.argv[1]), sys.argv[2:])
