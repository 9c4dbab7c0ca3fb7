"""Warn if a study's folders hold the outputs of another one."""

import json
import re
from collections.abc import Iterable
from pathlib import Path

from harems.pipeline.plan import Plan
from harems.pipeline.products import Products
from harems.study.schema import Settings, validated
from harems.study.settings import scientific

OUR_FIGURE = re.compile(r"((fig|supp)\d\d_|field_against_model|maps_|sweep_).*\.(png|pdf)")
MOST_NAMED = 30


def listed_by_name(paths: Iterable[str | Path]) -> str:
    """The files' names, with the PNG and PDF of a figure as one."""
    names = sorted({Path(path).name.removesuffix(".pdf").removesuffix(".png") for path in paths})
    listed = ", ".join(names[:MOST_NAMED])
    return f"{listed} and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else listed


def _differing_keys(record: Path, settings: Settings) -> list[str]:
    """The keys in which the study that wrote a record differs from the present one."""
    present = scientific(settings)
    try:
        recorded = json.loads(record.read_text(encoding="utf-8"))["settings"]
    except (OSError, ValueError, LookupError, TypeError):
        return ["settings that are not recorded"]
    try:
        # An earlier release's record lacks the newer keys, which had their defaults.
        recorded = recorded if recorded == present else scientific(validated(recorded))
    except ValueError:  # It may name the parameters of an extension that is not loaded now.
        if not isinstance(recorded, dict):
            return ["settings that are not recorded"]
    return [key for key, value in present.items() if recorded.get(key) != value]


def warning(plan: Plan, products: Products) -> str | None:
    """Say what this study would replace, and what it would leave beside its own figures."""
    tables = Path(plan.on_disk(plan.layout.tables))
    figures = Path(plan.on_disk(plan.layout.figures))
    drawn = [path for path in figures.glob("*") if OUR_FIGURE.fullmatch(path.name)]
    records = {}
    if (tables / "provenance.json").exists():
        records[tables] = tables / "provenance.json"
    if drawn:
        has_own_record = (figures / "study.json").exists()
        records[figures] = figures / "study.json" if has_own_record else tables / "provenance.json"
    settings = plan.study.settings
    keys = {folder: _differing_keys(record, settings) for folder, record in records.items()}
    foreign = [str(folder) for folder in keys if keys[folder]]
    if not foreign:
        return None
    changed = dict.fromkeys(key for found in keys.values() for key in found)
    text = (
        f"another study's outputs are in {' and '.join(foreign)} (it differs in "
        f"{', '.join(changed)}), and this one replaces them. To keep them, set results_dir and "
        "figures_dir."
    )
    if left := [path for path in drawn if path.stem not in products.drawings]:
        names = listed_by_name(left)
        text += f" These stale figures in {figures} are not this study's, and stay: {names}."
    return text
