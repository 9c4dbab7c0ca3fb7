"""What is read, tried and said before any job starts."""

import json
import os
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from harems.errors import InputError, redirect_warnings
from harems.measures.summary import summarize
from harems.model.batches import Batch
from harems.model.engine import UNSEEDED, is_tuned
from harems.model.run import realize
from harems.pipeline.host import Host
from harems.pipeline.plan import Plan
from harems.resources import PROJECT
from harems.study.design import Study
from harems.study.extensions import added_measures, refuse_unrepeatable
from harems.study.scenarios import MAIN
from harems.study.schema import validated
from harems.study.settings import OWN_CONFIG, Settings, load_settings, read_config, scientific
from harems.user_code import draws_unseeded

# Tells cluster jobs which config.yaml the study was started with.
CONFIG_VARIABLE = "HAREMS_STUDY_CONFIG"
OUR_FIGURE = re.compile(r"((fig|supp)\d\d_|field_against_model|maps_|sweep_).*\.(png|pdf)")
MOST_NAMED = 30
TRIAL_WORK = 400_000_000  # About ten seconds.


def read_settings(host: Host, config: Mapping[str, Any]) -> Settings:
    """`configfile:` is not used, since it would merge an overlay's scenarios into the paper's."""
    project: Settings = {}
    if not host.is_module:
        places = [Path.cwd() / OWN_CONFIG, host.launch_folder / OWN_CONFIG, PROJECT / OWN_CONFIG]
        if not host.is_main and CONFIG_VARIABLE in os.environ:
            places.insert(0, Path(os.environ[CONFIG_VARIABLE]))
        if path := next(filter(Path.exists, places), None):
            project, os.environ[CONFIG_VARIABLE] = read_config(path), str(path)
    for path in host.configfiles if host.is_main else ():
        read_config(Path(path))  # Snakemake has read it, but lets a repeated key pass.
    # Every config.yaml that we ship says `batch: run`, so that is no wish for 32,000 submissions.
    is_unbatched = not host.is_local and project.get("batch", "run") == "run"
    batch = host.profile_batch or ("scenario" if is_unbatched else None)
    return load_settings(project, {"batch": batch} if batch else {}, config)


def try_inputs(host: Host, study: Study) -> None:
    """Read the user's censuses, and run her extensions twice on each scenario's smallest herd."""
    for record in study.settings["field_data"]:
        if "file" in record:
            from harems.field.census import censuses_of_record

            with redirect_warnings(
                lambda doubt, name=record["file"]: host.warn(f"{name}: {doubt}")
            ):  # type: ignore[misc]
                censuses_of_record(record)
    extensions, budget = study.settings["extensions"], TRIAL_WORK
    if extensions:
        refuse_unrepeatable(extensions)
    for scenario in study.select(MAIN):
        recipe, smallest = scenario.recipe, min(scenario.populations, key=sum)
        rule, payoff = recipe.parameters.parts()
        for part in filter(lambda part: draws_unseeded(part.function), (rule, payoff)):
            raise InputError(f"{part} {UNSEEDED}")
        is_foreign = extensions or not is_tuned(recipe.parameters)
        if is_foreign and (work := Batch(recipe, (smallest,), range(2)).work()) <= budget:
            budget -= work
            run, again = (realize(recipe, *smallest, 0) for _ in range(2))
            if (run.states != again.states).any():
                raise InputError(
                    f"{payoff if rule.is_built_in and not payoff.is_built_in else rule} {UNSEEDED}"
                )
            measured = run.states[recipe.burn_in :]
            if extensions:
                summarize(measured, run.quality, recipe.parameters, added_measures(extensions))


def named(paths: list[str]) -> str:
    names = sorted({Path(path).name.removesuffix(".pdf").removesuffix(".png") for path in paths})
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return ", ".join(names[:MOST_NAMED]) + more


def _differences(record: Path, settings: Settings) -> list[str]:
    """The keys in which the study that wrote a record differs from ours."""
    try:
        theirs = json.loads(record.read_text(encoding="utf-8"))["settings"]
        # An earlier release's record lacks the newer keys, which had their defaults.
        theirs = theirs if "eta_on" in theirs["parameters"] else scientific(validated(theirs))
    except (OSError, ValueError, LookupError, TypeError):
        return ["settings that are not recorded"]
    return [key for key, value in scientific(settings).items() if theirs.get(key) != value]


def other_studies(plan: Plan, figure_names: Callable[[], Collection[str]]) -> Iterator[str]:
    """Say what this study would replace, and what it would leave beside its own figures."""
    tables, figures = (Path(plan.on_disk(x)) for x in (plan.layout.tables, plan.layout.figures))
    drawn = [path for path in figures.glob("*") if OUR_FIGURE.fullmatch(path.name)]
    records = {tables: tables / "provenance.json"} if (tables / "provenance.json").exists() else {}
    if drawn:
        record = figures / "study.json"
        records[figures] = record if record.exists() else tables / "provenance.json"
    keys = {folder: _differences(record, plan.study.settings) for folder, record in records.items()}
    if foreign := [str(folder) for folder in keys if keys[folder]]:
        changed = ", ".join(dict.fromkeys(key for found in keys.values() for key in found))
        yield (
            f"another study's outputs are in {' and '.join(foreign)} (it differs in {changed}), "
            "and this one replaces them. To keep them, set results_dir and figures_dir."
        )
    ours = figure_names() if drawn else ()
    if left := [str(path) for path in drawn if path.stem not in ours]:
        yield f"These stale figures in {figures} are not this study's, and stay: {named(left)}."
