"""How long a user waits once the whole study is built, beside a workflow of one rule."""

import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.ratios import Ratio
from harems.resources import PROJECT

REPEATS = 5
FIGURE = "fig05_group_gini"
ONE_RULE = 'rule only:\n    output: "done"\n    shell: "touch {output}"\n'
NOTHING_TO_DO = "Nothing to be done"


def _seconds(folder: Path, *targets: str, expecting: str = "") -> float:
    """The time that Snakemake takes. Its messages must hold the text `expecting`."""
    command = [sys.executable, "-m", "snakemake", *targets, "--cores=all"]
    start = time.perf_counter()
    finished = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if finished.returncode or expecting not in finished.stdout + finished.stderr:
        raise SystemExit(f"{' '.join(command)} did not run as expected:\n{finished.stderr[-2000:]}")
    return seconds


def _after_an_edit(study: Path) -> float:
    with (study / "workflow/harems/figures/maps.py").open("a") as source:
        source.write("EDITED = True\n")
    return _seconds(study, FIGURE, expecting="1/1 jobs")


def measure(study: Path) -> list[Ratio]:
    """`study` is a copy of the project in which everything is built. Its code gets edited."""
    with tempfile.TemporaryDirectory() as folder:
        one_rule = Path(folder)
        (one_rule / "Snakefile").write_text(ONE_RULE)
        _seconds(one_rule)

        def pairs(action: Callable[[], float]) -> list[tuple[float, float]]:
            return [(action(), _seconds(one_rule, expecting=NOTHING_TO_DO)) for _ in range(REPEATS)]

        figure = pairs(lambda: _seconds(study, FIGURE, expecting=NOTHING_TO_DO))
        everything = pairs(lambda: _seconds(study, expecting=NOTHING_TO_DO))
        edited = pairs(lambda: _after_an_edit(study))
    return [
        Ratio("One figure / a one-rule workflow, with nothing to do", figure, "s"),
        Ratio("The whole study / that workflow, with nothing to do", everything, "s"),
        Ratio("One figure, after an edit to its code / that workflow", edited, "s"),
    ]


def ratios() -> list[Ratio]:
    """This first builds the whole study at `batch: run`, in a copy of the project."""
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder)
        for name in ("workflow", "config", "profiles"):
            shutil.copytree(PROJECT / name, study / name)
        shutil.copy(PROJECT / "Snakefile", study)
        _seconds(study)
        return measure(study)
