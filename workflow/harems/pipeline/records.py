"""The record beside a folder's outputs, which gives the settings, packages and code behind them.

If some were made otherwise, it says that the folder is mixed, and lists those files.
"""

import json
import re
import threading
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from harems.declared import COLLECTED
from harems.pipeline.plan import Plan
from harems.pipeline.products import Products
from harems.pipeline.receipts import Origin, Receipts
from harems.storage.atomic import write_text
from harems.storage.provenance import PYTHON
from harems.study.schema import validated
from harems.study.settings import scientific

OUR_FIGURE = re.compile(r"((fig|supp)\d\d_|field_against_model|maps_|sweep_).*\.(png|pdf)")
MIXED = (
    "This folder is mixed. The files listed under other_studies were made with the settings and "
    "packages given beside them, and only the rest with those below."
)
MOST_NAMED = 3
UNKNOWN: Origin = {"settings": None, "packages": None}
OF_CODE = ("model", "extensions", "python")  # An older record may lack any of these.


def listed_by_name(paths: Iterable[Path]) -> str:
    """The first few names, with the PNG and PDF of a figure as one."""
    names = sorted({path.stem for path in paths})
    listed = ", ".join(names[:MOST_NAMED])
    return f"{listed} and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else listed


def _read(record: Path) -> dict[str, Any]:
    """A record that is missing or damaged says nothing."""
    try:
        return dict(json.loads(record.read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def _origin_in(record: dict[str, Any], name: str) -> Origin:
    listing = (study for study in record.get("other_studies", ()) if name in study["files"])
    study = next(listing, record)
    return UNKNOWN | {key: study[key] for key in (*UNKNOWN, *OF_CODE) if key in study}


def _differences_in_code(origin: Origin, present: Origin) -> list[str]:
    """A hash that an older record lacks is no difference."""
    found = []
    if origin.get("model") not in (None, present["model"]):
        found.append("the model's code")
    # An extension's hashes can be compared only within one version of Python.
    python = origin.get("python")
    if python not in (None, PYTHON):
        found.append("Python's version")
    elif origin.get("extensions") not in (None, present.get("extensions")):
        found.append("the extensions' code" + ("" if python else " or Python's version"))
    return found


class Records:
    """The records of the tables, of the tables of the paper's runs, and of the figures."""

    def __init__(self, plan: Plan, products: Products, receipts: Receipts) -> None:
        self._products, self._receipts, self._present = products, receipts, plan.provenance
        self.paths = [Path(plan.on_disk(path)) for path in plan.layout.records]
        self._lock = threading.Lock()

    def _is_an_output(self, path: Path) -> bool:
        """A user's own files may lie beside ours, and no record speaks of those."""
        if path.suffix in (".png", ".pdf"):
            return bool(OUR_FIGURE.fullmatch(path.name)) or path.stem in self._products.drawings
        if path.suffix in (".csv", ".parquet", ".md", ".tex"):
            return path.stem in COLLECTED or path.stem in self._products.tables
        return path.name == "herd.gif"

    def _origin(self, path: Path, record: dict[str, Any]) -> Origin:
        """The receipt decides. The record speaks only for a file that came with it, as from git."""
        recorded = _origin_in(record, path.name)
        receipt = self._receipts.read(str(path))
        if receipt.is_of_these_bytes:
            # One with no origin is of release 1.4 or earlier, which a newer record cannot describe.
            is_newer = recorded["packages"] == self._present["packages"]
            return receipt.origin or (UNKNOWN if is_newer else recorded)
        # If both name one study, then that study wrote other bytes than these.
        return UNKNOWN if receipt.origin == recorded else recorded

    def other_studies(self, record: Path) -> list[dict[str, Any]]:
        """Each other origin of the outputs beside this record, with their names."""
        recorded = _read(record)
        studies: dict[str, dict[str, Any]] = {}
        for path in sorted(record.parent.glob("*")):
            origin = self._origin(path, recorded)
            if origin != self._receipts.origin and self._is_an_output(path):
                study = studies.setdefault(repr(origin), {"files": [], "differs_in": []} | origin)
                study["files"].append(path.name)
        return [study | {"differs_in": self._differences(study)} for study in studies.values()]

    def _differences(self, origin: Origin) -> list[str]:
        settings, present = origin["settings"], self._present
        if not isinstance(settings, dict):
            return ["settings that are unknown"]
        # An earlier release's record lacks the newer keys, which had their defaults. This fails
        # if it names the parameters of an extension that is not loaded now.
        with suppress(ValueError):
            settings = scientific(validated(settings))
        keys = [key for key, value in present["settings"].items() if settings.get(key) != value]
        keys += _differences_in_code(origin, present)
        return keys or ["packages"]

    def _true_content(self, record: Path) -> dict[str, Any]:
        others = self.other_studies(record)
        return ({"mixed": MIXED, "other_studies": others} if others else {}) | self._present

    def is_true(self, record: Path) -> bool:
        return _read(record) == self._true_content(record)

    def update(self, outputs: Iterable[str]) -> list[Path]:
        """Make the records beside these outputs true, and give those that were not."""
        folders, rewritten = {Path(path).parent for path in outputs}, []
        for record in (path for path in self.paths if path.parent in folders):
            with self._lock:
                if (content := self._true_content(record)) != _read(record):
                    write_text(record, json.dumps(content, indent=1, ensure_ascii=False) + "\n")
                    rewritten.append(record)
        return rewritten
