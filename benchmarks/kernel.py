"""harems.simulate against the baselines and at scale, and the plain step and theory against it."""

import itertools
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

import harems
from benchmarks import mesa_baseline, numpy_baseline
from benchmarks.ratios import Ratio
from harems.resources import PROJECT
from harems.study.extensions import load_extensions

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
    load_extensions([str(PROJECT / "config/my_model.py")])
    in_turn = harems.Parameters(schedule="sequential")
    softmax, million = replace(in_turn, choice="softmax"), _quality(500_000)
    work: dict[str, Callable[[int], object]] = {
        "numpy": lambda seed: numpy_baseline.simulate(small, 100, 100, P, seed),
        "mesa": lambda seed: mesa_baseline.simulate(small, 100, 100, P, seed),
        "ours": lambda seed: harems.simulate(small, 100, 100, P, seed),
        "uniforms": lambda _: generator.random(10_000),
        "large": lambda seed: harems.simulate(large, 300_000, 20, P, seed),
        "sequential": lambda seed: harems.simulate(small, 100, 100, in_turn, seed),
        "many in turn": lambda seed: harems.simulate(large[:10_000], 10_000, 20, in_turn, seed),
        "softmax": lambda seed: harems.simulate(small, 100, 100, softmax, seed),
        "theory": lambda _: harems.predict(small, 100, P),
        "million": lambda _: harems.predict(million, 500_000, P),
    }
    for call in work.values():
        call(0)  # Compiles.
    seeds = itertools.count()
    rounds = [
        {name: _milliseconds(call, seeds) for name, call in work.items()} for _ in range(REPEATS)
    ]
    per_decision = [
        (1e6 * r["large"] / (300_000 * 20), 1e6 * r["ours"] / (100 * 100)) for r in rounds
    ]
    per_turn = [
        (1e6 * r["many in turn"] / (10_000 * 20), 1e6 * r["sequential"] / (100 * 100))
        for r in rounds
    ]

    def ratio(what: str, first: str, second: str) -> Ratio:
        return Ratio(what, [(r[first], r[second]) for r in rounds], "ms")

    return [
        ratio("NumPy / `simulate`", "numpy", "ours"),
        ratio("Mesa / `simulate`", "mesa", "ours"),
        ratio("`simulate` / its 10,000 uniforms", "ours", "uniforms"),
        Ratio("A decision at M = 100,000, F = 300,000 / at M = F = 100", per_decision, "ns"),
        ratio("Sequential / simultaneous", "sequential", "ours"),
        Ratio("A sequential decision at M = F = 10,000 / at 100", per_turn, "ns"),
        ratio("A user's softmax, sequential / simultaneous", "softmax", "ours"),
        ratio("`predict` for a million animals / for 200", "million", "theory"),
    ]
