"""harems.simulate against the baselines, against its random numbers, and at scale."""

import itertools
import time
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

import harems
from benchmarks import mesa_baseline, numpy_baseline
from benchmarks.ratios import Ratio

REPEATS = 15
P = harems.Parameters()


def _quality(males: int) -> NDArray[np.float64]:
    generator = np.random.default_rng(0)
    return generator.uniform(1, 39, males) * generator.random(males)


def _milliseconds(work: Callable[[int], object], seeds: Iterator[int]) -> float:
    """Each call gets a new seed, so that the processor cannot learn the branches."""
    start, calls = time.perf_counter(), 0
    while (elapsed := time.perf_counter() - start) < 0.2:
        work(next(seeds))
        calls += 1
    return 1e3 * elapsed / calls


def _check_same_model(quality: NDArray[np.float64]) -> None:
    """A baseline that did less would make the ratios meaningless."""
    expected = harems.simulate(quality, 100, 20_000, P, 0).mean(axis=0)
    for baseline in (numpy_baseline, mesa_baseline):
        gap = np.abs(baseline.simulate(quality, 100, 600, P, 0).mean(axis=0) - expected).max()
        if gap > 0.25:  # About five standard errors for the best male.
            raise SystemExit(f"{baseline.__name__} differs from the model by {gap:.2f} females")


def ratios() -> list[Ratio]:
    small, large, generator = _quality(100), _quality(100_000), np.random.default_rng(0)
    _check_same_model(small)
    work: dict[str, Callable[[int], object]] = {
        "numpy": lambda seed: numpy_baseline.simulate(small, 100, 100, P, seed),
        "mesa": lambda seed: mesa_baseline.simulate(small, 100, 100, P, seed),
        "ours": lambda seed: harems.simulate(small, 100, 100, P, seed),
        "uniforms": lambda _: generator.random(10_000),
        "large": lambda seed: harems.simulate(large, 300_000, 20, P, seed),
    }
    seeds = itertools.count()
    rounds = [
        {name: _milliseconds(call, seeds) for name, call in work.items()} for _ in range(REPEATS)
    ]
    per_decision = [
        (1e6 * r["large"] / (300_000 * 20), 1e6 * r["ours"] / (100 * 100)) for r in rounds
    ]
    return [
        Ratio("NumPy / `simulate`", [(r["numpy"], r["ours"]) for r in rounds], "ms", at_least=400),
        Ratio("Mesa / `simulate`", [(r["mesa"], r["ours"]) for r in rounds], "ms", at_least=1000),
        Ratio(
            "`simulate` / its 10,000 uniforms",
            [(r["ours"], r["uniforms"]) for r in rounds],
            "ms",
            at_most=10,
        ),
        Ratio(
            "A decision at M = 100,000, F = 300,000 / at M = F = 100", per_decision, "ns", at_most=3
        ),
    ]
