"""The simulate job, for one run or many."""

from harems.model.run import Recipe, realize
from harems.storage.atomic import write_text
from harems.storage.run_files import write_runs
from harems.study.layout import Batch

# About 30 ms of simulation. Below it, handing a job to a worker gains nothing.
LIGHT_JOB_DECISIONS = 1_000_000


def simulate_batch(recipe: Recipe, batch: Batch, path: str) -> None:
    write_runs(path, recipe, (realize(recipe, *identity) for identity in batch))


def write_manifest(run_files: list[str], path: str) -> None:
    write_text(path, "".join(f"{run_file}\n" for run_file in run_files))


def is_light(recipe: Recipe, batch: Batch) -> bool:
    animals = sum(males + females for males, females in batch.populations)
    return animals * len(batch.seeds) * (recipe.burn_in + recipe.steps) <= LIGHT_JOB_DECISIONS
