"""What SIGTERM does. Schedulers, `timeout` and containers all stop a program with that signal."""

import os
import signal
import sys
import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any

STOPPING = "Stopping. Run the same command again to resume."
SECONDS_TO_EXIT = 30


def _can_handle_signals() -> bool:
    return threading.current_thread() is threading.main_thread()


def _exit_or_be_killed(number: int, _frame: object) -> None:
    # An exit from inside Snakemake's event loop can wait for ever. The alarm then ends the process.
    signal.alarm(SECONDS_TO_EXIT)
    sys.exit(128 + number)


def exit_cleanly_while_planning() -> None:
    """By default the signal would kill Snakemake, and leave the folder locked."""
    if _can_handle_signals() and signal.getsignal(signal.SIGTERM) is signal.SIG_DFL:
        signal.signal(signal.SIGTERM, _exit_or_be_killed)


def stop_cleanly_while_running(is_local: bool, interrupt_workers: Callable[[], None]) -> None:
    """Call this once Snakemake has set its own handler, which lets the running jobs finish.

    Python runs a handler in the main thread, in the middle of whatever that is doing. Snakemake's
    handler waits for a lock that the main thread often holds, and would then wait for ever. So it
    is called from another thread instead.
    """
    snakemakes_handler: Any = signal.getsignal(signal.SIGTERM)
    if not _can_handle_signals() or not callable(snakemakes_handler):
        return
    signals: SimpleQueue[int] = SimpleQueue()

    def stop_on_signal() -> None:
        number = signals.get()
        print(f"\n{STOPPING}", file=sys.stderr)
        snakemakes_handler(number, None)
        interrupt_workers()

    def handle(number: int, _frame: object) -> None:
        signals.put(number)
        if not is_local and _can_handle_signals():  # Another module's thread may call this.
            # Queued jobs may wait for hours, so cancel them, as Snakemake does on Ctrl-C.
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            raise KeyboardInterrupt

    threading.Thread(target=stop_on_signal, daemon=True).start()
    signal.signal(signal.SIGTERM, handle)
    # A process that a user's rule forks has no such thread, and would then ignore the signal.
    os.register_at_fork(after_in_child=lambda: signal.signal(signal.SIGTERM, signal.SIG_DFL))
