"""The record beside a folder's outputs, which gives the settings and packages that made them.

If another study made some of them, it says that the folder is mixed, and lists those files.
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
from harems.pipeline.receipts import Receipts
from harems.storage.atomic import write_text
from harems.storage.provenance import provenance
from harems.study.schema import validated
from harems.study.settings import scientific

OUR_FIGURE = re.compile(r"((fig|supp)\d\d_|field_against_model|maps_|sweep_).*\.(png|pdf)")
MIXED = (
    "This folder is mixed. The files listed under other_studies were made with the settings and "
    "packages given beside them, and only the rest with those below."
)
MOST_NAMED = 30
Origin = dict[str, Any]  # The settings and packages of a study. Each is None if it is not known.


def listed_by_name(paths: Iterable[str | Path]) -> str:
    """The files' names, with the PNG and PDF of a figure as one."""
    names = sorted({Path(path).name.removesuffix(".pdf").removesuffix(".png") for path in paths})
    listed = ", ".join(names[:MOST_NAMED])
    return f"{listed} and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else listed


def _read(record: Path) -> dict[str, Any]:
    """A record that is missing or damaged says nothing."""
    try:
        return dict(json.loads(record.read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def _origin_of(name: str, record: dict[str, Any]) -> Origin:
    listing = (study for study in record.get("other_studies", ()) if name in study["files"])
    study = next(listing, record)
    return {key: study.get(key) for key in ("settings", "packages")}


class Records:
    """The records of the tables, of the tables of the paper's runs, and of the figures."""

    def __init__(self, plan: Plan, products: Products, receipts: Receipts) -> None:
        self._products, self._receipts = products, receipts
        self._paths = [Path(plan.on_disk(path)) for path in plan.layout.records]
        self._paper = Path(plan.on_disk(plan.layout.paper))
        self._figures = Path(plan.on_disk(plan.layout.figures))
        self._present = provenance(scientific(plan.study.settings))
        self._lock = threading.Lock()

    def _is_an_output(self, path: Path) -> bool:
        """A user's own files may lie beside ours, and no record speaks of those."""
        if path.suffix in (".png", ".pdf"):
            return bool(OUR_FIGURE.fullmatch(path.name)) or path.stem in self._products.drawings
        if path.suffix in (".csv", ".parquet", ".md", ".tex"):
            return path.stem in COLLECTED or path.stem in self._products.tables
        return path.name == "herd.gif"

    def _other_studies(self, record: Path) -> list[dict[str, Any]]:
        """Each other study that has outputs beside this record, with their names."""
        recorded = _read(record)
        studies: dict[str, dict[str, Any]] = {}
        for path in sorted(record.parent.glob("*")):
            origin = _origin_of(path.name, recorded)
            is_present = origin.items() <= self._present.items()
            if is_present or not self._is_an_output(path) or self._receipts.is_current(str(path)):
                continue
            study = studies.setdefault(repr(origin), {"files": [], "differs_in": []} | origin)
            study["files"].append(path.name)
        return [study | {"differs_in": self._differences(study)} for study in studies.values()]

    def _differences(self, origin: Origin) -> list[str]:
        settings = origin["settings"]
        if not isinstance(settings, dict):
            return ["settings that are not recorded"]
        # An earlier release's record lacks the newer keys, which had their defaults. This fails
        # if it names the parameters of an extension that is not loaded now.
        with suppress(ValueError):
            settings = scientific(validated(settings))
        keys = [
            key for key, value in self._present["settings"].items() if settings.get(key) != value
        ]
        return keys or ["packages"]

    def update(self, outputs: Iterable[str]) -> None:
        """Call this once Snakemake has deleted a job's old outputs, and before the job writes."""
        folders = {Path(path).parent for path in outputs}
        for record in (path for path in self._paths if path.parent in folders):
            with self._lock:
                content = self._present
                if others := self._other_studies(record):
                    content = {"mixed": MIXED, "other_studies": others} | content
                if content != _read(record):
                    write_text(record, json.dumps(content, indent=1, ensure_ascii=False) + "\n")

    def _stays(self, name: str) -> bool:
        """Whether it is a figure that this study does not draw, and so will not replace."""
        return bool(OUR_FIGURE.fullmatch(name)) and Path(name).stem not in self._products.drawings

    def warning(self) -> str | None:
        """Say what this study would replace, and what it would leave beside its own figures."""
        changed = {
            record.parent: study["differs_in"]
            for record in self._paths
            if record.parent != self._paper  # Earlier releases kept no record there.
            for study in self._other_studies(record)
            if study["differs_in"] != ["packages"] and not all(map(self._stays, study["files"]))
        }
        if not changed:
            return None
        keys = dict.fromkeys(key for found in changed.values() for key in found)
        text = (
            f"another study's outputs are in {' and '.join(map(str, changed))} (it differs in "
            f"{', '.join(keys)}), and this one replaces them. To keep them, set results_dir and "
            "figures_dir."
        )
        if left := [path for path in self._figures.glob("*") if self._stays(path.name)]:
            names = listed_by_name(left)
            text += f" These figures in {self._figures} are not this study's, and it will neither"
            text += f" replace nor delete them: {names}."
        return text
