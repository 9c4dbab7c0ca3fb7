"""The simulate job, for one run or many, and the manifests that list run files."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from harems.model.run import realize
from harems.storage.atomic import write_text
from harems.storage.run_files import write_runs
from harems.study.batches import Batch


def simulate_batches(_: object, outputs: Sequence[str], batches: Sequence[Batch]) -> None:
    runs = (realize(batch.recipe, *identity) for batch in batches for identity in batch)
    write_runs(outputs[0], [batch.recipe for batch in batches], runs)


def write_manifest(inputs: Mapping[str, Sequence[str]], outputs: Sequence[str]) -> None:
    # From the results folder on, so that it can be moved.
    write_text(outputs[0], "".join("/".join(x.split("/")[-4:]) + "\n" for x in inputs["runs"]))


def listed(path: str) -> list[str]:
    """The run files that a manifest stands for. A run file stands for itself."""
    if not path.endswith(".txt"):
        return [path]
    results = Path(path).parents[1]
    return [f"{results}/{line}" for line in Path(path).read_text(encoding="utf-8").splitlines()]
