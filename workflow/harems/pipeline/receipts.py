"""A table or figure is current only while its receipt holds the present version and its own hash.

So neither a committed file, nor one edited by hand, nor any date can pass for a current one.
A receipt is a small file in results/receipts/. Its second line has the settings and packages that
made the output, from which records.py writes the folder's record.
"""

import json
import os
import time
from collections.abc import Iterable
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from harems.declared import COLLECTED
from harems.errors import InputError
from harems.fingerprint import present_hash
from harems.pipeline.plan import Plan
from harems.storage.atomic import write_text

CENTURY_SECONDS = 100 * 365 * 24 * 3600
Origin = dict[str, Any]  # What made an output: its `settings`, `packages` and hashes of code.


class Receipt(NamedTuple):
    """A receipt that is missing or damaged has the defaults. Earlier releases gave no origin."""

    version: str | None = None
    is_of_these_bytes: bool = False
    origin: Origin | None = None


@cache
def _parsed(origin: str) -> Origin | None:
    """Hundreds of receipts have the same one, and each job reads them all."""
    return json.loads(origin) if origin else None


class Receipts:
    """Paths are those on disk, which a module's prefix may have moved.

    Attributes:
        origin: That of whatever this run makes.
        now: A file that is written afresh for each run. Snakemake goes by dates, so a job that has
            this file as an input is rerun. It lies beside the results, to share their clock.
    """

    def __init__(self, plan: Plan) -> None:
        self._plan, layout = plan, plan.layout
        self._folder = Path(plan.on_disk(f"{layout.results}/receipts"))
        self._table_folders = [Path(plan.on_disk(path)) for path in (layout.tables, layout.paper)]
        self.origin = {key: x for key, x in plan.provenance.items() if key != "format_version"}
        self.now = self._folder / "now"
        self._time_of_now: float | None = None

    def stage_of(self, path: str) -> str:
        if Path(path).parent not in self._table_folders or path.endswith((".png", ".pdf", ".gif")):
            return "plot"
        return "aggregate" if Path(path).stem in COLLECTED else "analyze"

    def _receipt_of(self, path: str) -> Path:
        folder = Path(path).parent.name
        if folder.casefold() == self.now.name:  # A user's folder may have the name of that file.
            folder += "_"
        return self._folder / folder / f"{Path(path).name}.txt"

    def write(self, paths: Iterable[str]) -> None:
        for path in paths:
            first_line = f"{self._plan.version(self.stage_of(path))} {present_hash(Path(path))}"
            self._receipt_of(path).parent.mkdir(parents=True, exist_ok=True)
            write_text(self._receipt_of(path), f"{first_line}\n{json.dumps(self.origin)}\n")

    def read(self, path: str) -> Receipt:
        try:
            first_line, _, origin = self._receipt_of(path).read_text("utf-8").partition("\n")
            version, content = first_line.split()
            return Receipt(version, content == present_hash(Path(path)), _parsed(origin))
        except (OSError, ValueError):
            return Receipt()

    def is_current(self, path: str) -> bool:
        receipt = self.read(path)
        return receipt.is_of_these_bytes and receipt.version == self._plan.version(
            self.stage_of(path)
        )

    def refuse_stale(self, paths: Iterable[str]) -> None:
        for path in paths:
            if not self.is_current(path):
                raise InputError(f"{path} is not of the present settings and code; run again")

    def _write_now(self) -> float:
        try:
            self.now.parent.mkdir(parents=True, exist_ok=True)
            self.now.write_text(str(time.time_ns()))  # Snakemake may compare its content too.
        except OSError as error:
            raise InputError(f"cannot write {self.now}: {error.strerror}") from None
        self._time_of_now = self.now.stat().st_mtime
        return self._time_of_now

    def make_now_newer_than(self, paths: Iterable[str]) -> None:
        """Any of these files that is dated in the future loses that date."""
        now = self._time_of_now or self._write_now()
        for path in paths:
            with suppress(FileNotFoundError):
                date = os.stat(path).st_mtime
                if date >= now:
                    now = self._write_now()  # Another run may have just written it.
                if date >= now:
                    os.utime(path, (now - 1, now - 1))

    @cached_property
    def stand_in_for_now(self) -> Path:
        """For commands that only look: a temporary file that is newer than every output."""
        self._scratch = TemporaryDirectory(prefix="harems-")
        path = Path(self._scratch.name, "receipt_does_not_match")
        path.touch()
        os.utime(path, (time.time() + CENTURY_SECONDS,) * 2)
        return path
