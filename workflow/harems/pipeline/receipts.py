"""A table or figure is current only while its receipt holds the present version and its own hash.

So neither a committed file, nor one edited by hand, nor any date can pass for a current one.
"""

import hashlib
import os
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from harems.errors import InputError
from harems.pipeline.plan import COLLECTED, Plan
from harems.storage.atomic import write_text

# Snakemake goes by dates alone. As an input, this file makes it rebuild what is not current.
NOW = Path(".snakemake/now")


class Receipts:
    """Paths are those on disk, which a module's prefix may have moved."""

    def __init__(self, plan: Plan) -> None:
        self._version, layout = plan.version, plan.layout
        self._folder = Path(plan.on_disk(f"{layout.results}/receipts"))
        self._of_tables = [Path(plan.on_disk(folder)) for folder in (layout.tables, layout.paper)]

    def stage_of(self, path: str) -> str:
        if Path(path).parent not in self._of_tables or path.endswith((".png", ".pdf", ".gif")):
            return "plot"
        return "aggregate" if Path(path).stem in (*COLLECTED, "provenance") else "analyze"

    def _receipt(self, path: str) -> Path:
        return self._folder / Path(path).parent.name / f"{Path(path).name}.txt"

    def _text(self, path: str) -> str:
        with open(path, "rb") as file:
            content = hashlib.file_digest(file, "sha256").hexdigest()
        return f"{self._version(self.stage_of(path))} {content}\n"

    def write(self, paths: Iterable[str]) -> None:
        for path in paths:
            self._receipt(path).parent.mkdir(parents=True, exist_ok=True)
            write_text(self._receipt(path), self._text(path))

    def is_current(self, path: str) -> bool:
        try:
            return self._receipt(path).read_bytes() == self._text(path).encode()
        except OSError:
            return False

    def refuse_stale(self, paths: Iterable[str]) -> None:
        for path in paths:
            if not self.is_current(path):
                raise InputError(f"{path} is not of the present settings and code; run again")


def date_before_now(paths: Iterable[str]) -> None:
    """Make NOW newer than these files. One that is dated in the future loses that date."""
    now = NOW.stat().st_mtime
    for path in paths:
        with suppress(FileNotFoundError):
            if os.stat(path).st_mtime >= now:
                os.utime(path, (now - 1, now - 1))


def set_now() -> None:
    NOW.parent.mkdir(exist_ok=True)
    NOW.write_text(str(time.time_ns()))  # Snakemake may compare its content too.
