"""The simulate job, for one run or many, and the manifests that list run files."""

from collections.abc import Sequence
from pathlib import Path

from harems.model.batches import Batch, SobolBatch
from harems.storage.atomic import write_text
from harems.storage.run_files import write_runs

# About 30 ms of simulation. For less, handing a job to a worker process gains nothing.
LIGHT_WORK = 1_000_000


def work_of(batches: Sequence[Batch | SobolBatch]) -> int:
    return sum(batch.work() for batch in batches)


def is_light(batches: Sequence[Batch | SobolBatch]) -> bool:
    return work_of(batches) <= LIGHT_WORK


def simulate_batches(path: str, batches: Sequence[Batch | SobolBatch]) -> None:
    runs = (run for batch in batches for run in batch.runs())
    write_runs(path, [batch.recipe for batch in batches], runs)


def write_manifest(path: str, run_files: Sequence[str]) -> None:
    # Each path starts below the results folder, so that the folder can be moved.
    write_text(path, "".join("/".join(file.split("/")[-4:]) + "\n" for file in run_files))


def run_files_in(path: str) -> list[str]:
    """The run files that a manifest stands for. A run file stands for itself."""
    if not path.endswith(".txt"):
        return [path]
    results = Path(path).parents[1]
    return [f"{results}/{line}" for line in Path(path).read_text(encoding="utf-8").splitlines()]
