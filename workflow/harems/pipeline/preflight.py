"""What is read, tried and said before any job starts."""

import json
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from harems.errors import doubts_to
from harems.measures.summary import summarize
from harems.model.run import realize
from harems.pipeline.host import Host
from harems.pipeline.plan import LIGHT_WORK, RECORD, Plan
from harems.resources import PROJECT
from harems.study.batches import Batch
from harems.study.schema import validated
from harems.study.settings import OWN_CONFIG, Settings, load_settings, read_config, scientific

# Tells cluster jobs which config.yaml the study was started with.
CONFIG_VARIABLE = "HAREMS_STUDY_CONFIG"
OUR_FIGURE = re.compile(r"((fig|supp)\d\d_|field_against_model|maps_|sweep_).*\.(png|pdf)")
MOST_NAMED = 30


def read_settings(host: Host, config: Mapping[str, Any]) -> Settings:
    """`configfile:` is not used, since it would merge an overlay's scenarios into the paper's."""
    own: Settings = {}
    if not host.is_module:
        places = [Path.cwd() / OWN_CONFIG, host.launch_folder / OWN_CONFIG, PROJECT / OWN_CONFIG]
        if not host.is_main and CONFIG_VARIABLE in os.environ:
            places.insert(0, Path(os.environ[CONFIG_VARIABLE]))
        if path := next(filter(Path.exists, places), None):
            own, os.environ[CONFIG_VARIABLE] = read_config(path), str(path)
    for path in host.configfiles if host.is_main else ():
        read_config(Path(path))  # Snakemake has read it, but lets a repeated key pass.
    # Every config.yaml that we ship says `batch: run`, so that is no wish for 50,000 submissions.
    whole = "scenario" if not host.is_local and own.get("batch", "run") == "run" else None
    batch = host.profile_batch or whole
    return load_settings(own, {"batch": batch} if batch else {}, config)


def try_inputs(host: Host, plan: Plan) -> None:
    """Read the user's censuses, and run her extensions on each scenario's smallest population."""
    for record in plan.study.settings["field_data"]:
        if "file" in record:
            from harems.field.census import censuses_of_record

            with doubts_to(lambda doubt, name=record["file"]: host.warn(f"{name}: {doubt}")):  # type: ignore[misc]
                censuses_of_record(record)
    budget = 200 * LIGHT_WORK
    for scenario in plan.study.select("main") if plan.study.settings["extensions"] else ():
        recipe, smallest = scenario.recipe, min(scenario.populations, key=sum)
        if (work := Batch(recipe, (smallest,), range(1)).work()) <= budget:
            budget -= work
            run = realize(recipe, *smallest, 0)
            summarize(
                run.states[recipe.burn_in :], run.quality, recipe.parameters, plan.own_measures
            )


def named(paths: list[str]) -> str:
    names = sorted({Path(path).name.removesuffix(".pdf").removesuffix(".png") for path in paths})
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return ", ".join(names[:MOST_NAMED]) + more


def _differences(record: Path, settings: Settings) -> list[str]:
    """The keys in which the study that wrote a record differs from ours."""
    try:
        theirs = json.loads(record.read_text(encoding="utf-8"))["settings"]
        # An earlier release's record lacks the newer keys, which had their defaults.
        theirs = theirs if "extensions" in theirs else scientific(validated(theirs))
    except (OSError, ValueError, LookupError, TypeError):
        return ["settings that are not recorded"]
    return [key for key, value in scientific(settings).items() if theirs.get(key) != value]


def other_studies(plan: Plan) -> Iterator[str]:
    """Say what this study would replace, and what it would leave beside its own figures."""
    tables, figures = (Path(plan.on_disk(x)) for x in (plan.layout.tables, plan.layout.figures))
    drawn = [path for path in figures.glob("*") if OUR_FIGURE.fullmatch(path.name)]
    records = {tables: tables / "provenance.json"} if (tables / "provenance.json").exists() else {}
    if drawn:
        own_record = figures / RECORD
        records[figures] = own_record if own_record.exists() else tables / "provenance.json"
    keys = {folder: _differences(record, plan.study.settings) for folder, record in records.items()}
    if foreign := [str(folder) for folder in keys if keys[folder]]:
        changed = ", ".join(dict.fromkeys(key for found in keys.values() for key in found))
        yield (
            f"another study's outputs are in {' and '.join(foreign)} (it differs in {changed}), "
            "and this one replaces them. To keep them, set results_dir and figures_dir."
        )
    ours = {drawing.name for drawing in plan.study.figures} if drawn else set()
    if left := [str(path) for path in drawn if path.stem not in ours]:
        yield f"These stale figures in {figures} are not this study's, and stay: {named(left)}."
