"""`harems.explore` against the bare simulations that it makes, in time and in memory."""

import time
import tracemalloc
from collections.abc import Callable

import harems
from benchmarks.ratios import Ratio

RUNS, ANIMALS, STEPS, REPEATS = 2000, 100, 110, 5


def _explore(runs: int = RUNS) -> None:
    harems.explore(R=20, males=ANIMALS, females=ANIMALS, realizations=runs)


def _simulate() -> None:
    quality, p = [20] * ANIMALS, harems.Parameters()
    for seed in range(RUNS):
        harems.simulate(quality, ANIMALS, STEPS, p, seed)


def _seconds(action: Callable[[], None]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def _peak_megabytes(action: Callable[[], None]) -> float:
    tracemalloc.start()
    action()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def ratios() -> list[Ratio]:
    _explore(runs=3)  # This imports and compiles.
    times = [(_seconds(_explore), _seconds(_simulate)) for _ in range(REPEATS)]
    one_run = harems.simulate([20] * ANIMALS, ANIMALS, STEPS, harems.Parameters(), 0)
    memory = [(_peak_megabytes(_explore), RUNS * one_run.nbytes / 1e6)]
    return [
        Ratio(f"`explore` / bare calls of `simulate`, for {RUNS:,} runs", times, "s"),
        Ratio("Its peak memory / the size of those runs' states", memory, "MB"),
    ]
