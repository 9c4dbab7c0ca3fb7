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
from collections.abc import Sequence
from multiprocessing.connection import Connection, Pipe
from pkgutil import resolve_name

from harems.errors import InputError, redirect_warnings
from harems.study.extensions import load_extensions, reading_nothing_new


def collect_garbage_rarely() -> None:
    """Job graphs, numba and matplotlib keep millions of objects, which Python rescans too often."""
    gc.set_threshold(100_000)


def call_here(extensions: Sequence[str], job: str, arguments: Sequence[object]) -> None:
    """`job` names a function of this folder, such as "plot.draw"."""
    with reading_nothing_new(extensions):
        resolve_name(f"harems.pipeline.{job}")(*arguments)


def _interrupt(*_: object) -> None:
    # Again in a second, if the job is still on: numba's callbacks swallow exceptions.
    threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()
    raise KeyboardInterrupt


def _attempt(extensions: Sequence[str], pickled: bytes) -> Exception | None:
    signal.signal(signal.SIGINT, _interrupt)
    try:
        load_extensions(extensions)  # First, since the arguments may name their rules.
        call_here(extensions, *pickle.loads(pickled))
    except (InputError, OSError) as error:
        return error
    except BaseException as error:
        # Ctrl-C inside compiled code arrives wrapped.
        if KeyboardInterrupt in (type(error), type(error.__cause__)):
            return InputError("interrupted; run again to resume")
        return RuntimeError(traceback.format_exc())
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    return None


def _exit_with_parent() -> None:
    os.read(0, 1)  # Returns when Snakemake ends, even if it is killed.
    os._exit(0)


def serve(descriptor: int, extensions: Sequence[str]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    collect_garbage_rarely()
    with (
        Connection(descriptor) as parent,
        redirect_warnings(lambda _: None),
    ):  # Snakemake has shown them.
        while parent.poll(None):
            try:
                parent.send(_attempt(extensions, parent.recv_bytes()))
            except (EOFError, OSError):
                return


class Workers:
    """One process for each job running at a time, started when first needed and then reused."""

    def __init__(self, extensions: Sequence[str]) -> None:
        self._extensions = extensions
        self._idle: list[tuple[subprocess.Popen[bytes], Connection]] = []

    def _start(self) -> tuple[subprocess.Popen[bytes], Connection]:
        ours, theirs = Pipe()
        with theirs:
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(theirs.fileno()), *self._extensions],
                stdin=subprocess.PIPE,
                pass_fds=[theirs.fileno()],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            )
        return process, ours

    def call(self, job: str, arguments: Sequence[object]) -> None:
        try:
            process, connection = self._idle.pop()
        except IndexError:
            process, connection = self._start()
        try:
            connection.send_bytes(pickle.dumps((job, arguments)))
            error = connection.recv()
        except (EOFError, OSError):
            raise InputError("the job's process was stopped; run again to resume") from None
        self._idle.append((process, connection))
        if error:
            raise error

    def close(self) -> None:
        while self._idle:
            process, connection = self._idle.pop()
            connection.close()
            process.communicate()


if __name__ == "__main__":
    serve(int(sys.argv[1]), sys.argv[2:])
