"""Whole runs of the workflow: against empty jobs, with more realizations, and for one page."""

import json
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from benchmarks.ratios import Ratio
from harems.resources import PROJECT
from harems.study.design import design_study
from harems.study.layout import Layout
from harems.study.settings import load_settings

ONE_SCENARIO: dict[str, Any] = {"scenarios": {"poor_heterogeneous": {}}}
SIXTEEN_SCENARIOS: dict[str, Any] = {  # On the grid of config/example.yaml.
    "batch": "cell",
    "realizations": 10,
    "males": {"from": 10, "to": 60, "step": 10},
    "females": [20, 40, 80, 160],
    "scenarios": {"drought": {"R": 40, "sweep": {"H": [5, 20, 50, 100], "beta": [0.5, 1, 2, 3]}}},
}


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def _resident(process: psutil.Process) -> int:
    try:
        return sum(
            member.memory_info().rss for member in [process, *process.children(recursive=True)]
        )
    except psutil.Error:  # A worker ended while being counted.
        return 0


def _run(snakefile: Path, config: dict[str, Any], target: str = "all") -> Cost:
    """From scratch, with the default profile. Memory is the peak sum over all processes."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "config.json").write_text(json.dumps(config))
        log, profile = Path(folder, "log"), PROJECT / "profiles/default"
        options = [
            "--cores=all",
            f"--snakefile={snakefile}",
            f"--workflow-profile={profile}",
            "--configfile=config.json",
        ]
        start, peak = time.perf_counter(), 0
        with log.open("w") as output:
            command = [sys.executable, "-m", "snakemake", target, *options]
            process = psutil.Popen(command, cwd=folder, stdout=output, stderr=subprocess.STDOUT)
            while process.poll() is None:
                peak = max(peak, _resident(process))
                time.sleep(0.25)
        if process.returncode:
            raise SystemExit(log.read_text()[-2000:])
        return Cost(time.perf_counter() - start, peak / 1e6)


def _study(config: dict[str, Any], target: str = "all") -> Cost:
    return _run(PROJECT / "workflow/Snakefile", config, target)


def against_empty_jobs(config: dict[str, Any], repeats: int) -> list[Ratio]:
    jobs = Layout(design_study(load_settings(config))).simulate_jobs
    empty = Path(__file__).with_name("empty.smk")
    pairs = [
        (_study(config, "simulate").seconds, _run(empty, {"jobs": jobs}).seconds)
        for _ in range(repeats)
    ]
    return [Ratio(f"The `simulate` stage at `batch: run` / {jobs:,} empty jobs", pairs, "s")]


def page_alone(repeats: int) -> list[Ratio]:
    pairs = [
        (_study(SIXTEEN_SCENARIOS, "study").seconds, _study(SIXTEEN_SCENARIOS).seconds)
        for _ in range(repeats)
    ]
    what = "The target `study` / the whole study, for a sweep of 16 scenarios"
    return [Ratio(what, pairs, "s")]


def ten_times(batch: str, realizations: int, repeats: int) -> list[Ratio]:
    configs = [
        ONE_SCENARIO | {"batch": batch, "realizations": count}
        for count in (10 * realizations, realizations)
    ]
    pairs = [(_study(configs[0]), _study(configs[1])) for _ in range(repeats)]
    what = f"{10 * realizations} / {realizations} realizations at `batch: {batch}`"
    return [
        Ratio(what, [(more.seconds, fewer.seconds) for more, fewer in pairs], "s"),
        Ratio(
            "The same, peak memory",
            [(more.megabytes, fewer.megabytes) for more, fewer in pairs],
            "MB",
        ),
    ]
