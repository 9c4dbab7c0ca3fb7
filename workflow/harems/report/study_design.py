"""What a user's study ran, in words and small tables for study.md."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import pandas as pd

from harems.field.wording.quantities import animals
from harems.model.parameters import COSTS, DECLARED, Parameters
from harems.report.templates import listed
from harems.study.catalog import TABLE1
from harems.study.design import Study
from harems.study.extensions import DescribedPart, added_measures, described_parts
from harems.study.scenarios import (
    MAIN,
    POPULATION_KEYS,
    SEXES,
    Population,
    Scenario,
    configured_scenarios,
)
from harems.study.settings import paper_settings
from harems.study.sweeps import Contrast, Level, Sweep, level_text, sweeps_of

MOST_VALUES_LISTED = 8
TRAITS = ("R", "sigma")
# Plainer than the config's own words for these. Any other parameter keeps those.
MEANINGS = {
    "R": "the food in a male's territory",
    "sigma": "how well a male guards that food",
    "H": "the burden of predators and weather",
    "beta": "the harassment by each bachelor",
    "c": "how much a female eats, relative to a male",
    "eta": "the cost of moving to another male",
    "choice": "the rule by which a female picks a male",
    "schedule": "whether females choose at once (simultaneous) or one after another (sequential)",
    "payoff": "the formula of a female's payoff",
    "initial": "where the females start (in single, none has a male)",
}
KINDS = {"rule": "rule of choice", "payoff": "payoff", "measure": "measure"}


def _some_of(values: Sequence[Any]) -> str:
    """All the values if they are few, and else how many there are, and their range."""
    texts = list(map(level_text, values))
    if len(texts) <= MOST_VALUES_LISTED:
        return listed(texts)
    if not all(isinstance(value, int | float) for value in values):
        return f"{len(texts):,} values, of which the first is {texts[0]} and the last {texts[-1]}"
    span = f"{len(texts):,} values from {level_text(min(values))} to {level_text(max(values))}"
    return span if values[0] == min(values) else f"{span}, with {texts[0]} as the baseline"


def population_words(males: int, females: int) -> str:
    return animals({"males": males, "females": females})


def level_words(level: Level) -> str:
    if isinstance(level, tuple):
        return population_words(*level)
    # A name such as "printed" would otherwise read as a word of the sentence.
    return f'"{level}"' if isinstance(level, str) and level.isidentifier() else level_text(level)


def key_words(key: str) -> str:
    """A swept key, as a sentence names it."""
    if key in SEXES:
        return f"the number of {key}"
    if key == "populations":
        return "the population"
    # A name such as "most" or "choice" would otherwise read as a word of the sentence.
    return f"the setting {key}" if key in (*TRAITS, *COSTS) else f'the setting "{key}"'


def _populations(populations: Sequence[Population]) -> str:
    males, females = (sorted(set(sex)) for sex in zip(*populations, strict=True))
    is_grid = len(populations) == len(males) * len(females)
    if len(populations) <= (3 if is_grid else MOST_VALUES_LISTED):
        return "; ".join(population_words(*each) for each in populations)
    sexes = f"a number of males ({_some_of(males)}) and of females ({_some_of(females)})"
    return f"{'all' if is_grid else 'a choice of'} {len(populations):,} pairs of {sexes}"


def _settings_of(scenario: Scenario, study: Study) -> dict[str, Any]:
    recipe, measures = scenario.recipe, added_measures(study.settings["extensions"])
    initial = recipe.initial if isinstance(recipe.initial, str) else str(list(recipe.initial))
    traits = {"R": str(recipe.R), "sigma": str(recipe.sigma)}
    return traits | recipe.parameters.in_use(*measures) | {"initial": initial}


def is_unread(study: Study, contrast: Contrast) -> bool:
    """Whether its key is a parameter of some other rule or payoff than these scenarios have."""
    reference = next(each for each in study.select(MAIN) if each.name == contrast.reference)
    return contrast.parameter not in (*POPULATION_KEYS, *_settings_of(reference, study))


def _papers_settings() -> dict[str, Any]:
    """Those that all of the paper's scenarios share."""
    return Parameters().in_use() | {"initial": "single"}


def in_words(settings: dict[str, Any]) -> str:
    return ", ".join(f"{key} = {level_text(value)}" for key, value in settings.items())


@dataclass(frozen=True)
class Entry:
    """One scenario of the config, which is many if it has a sweep.

    Attributes:
        first: Its first scenario. All have the same runs and steps.
        fixed: R, sigma and each setting that is not the paper's, unless it is swept.
    """

    first: Scenario
    fixed: dict[str, Any]
    sweep: Sweep | None
    all_populations: list[Population]

    @property
    def levels(self) -> dict[str, Any]:
        return self.sweep.levels if self.sweep else {}

    @property
    def populations(self) -> str:
        return _populations(self.all_populations)

    @property
    def runs_and_steps(self) -> tuple[int, int, int]:
        return self.first.realizations, self.first.recipe.burn_in, self.first.recipe.steps

    @property
    def swept(self) -> str:
        return listed([f"{key} ({_some_of(xs)})" for key, xs in self.levels.items()] or [""])


def entries_of(study: Study) -> list[Entry]:
    sweeps, papers, entries = sweeps_of(study), _papers_settings(), []
    for base, group in groupby(study.select(MAIN), lambda scenario: scenario.base):
        members, swept = list(group), sweeps[base].levels if base in sweeps else {}
        fixed = {
            key: value
            for member in members
            for key, value in _settings_of(member, study).items()
            if key not in swept and value != papers.get(key)
        }
        populations = sorted({each for member in members for each in member.populations})
        entries.append(Entry(members[0], fixed, sweeps.get(base), populations))
    return entries


def unchanged_settings(entries: Sequence[Entry]) -> dict[str, Any]:
    """The paper's costs, rule and schedule, less any that every scenario sets or sweeps."""
    return {
        key: value
        for key, value in _papers_settings().items()
        if key in (*COSTS, "choice", "schedule")
        and any(key not in entry.fixed and key not in entry.levels for entry in entries)
    }


def scenario_table(entries: Sequence[Entry]) -> pd.DataFrame:
    rows = [
        {
            "Scenario": entry.first.base,
            "Settings": in_words(entry.fixed),
            "Swept": entry.swept,
            "Populations": entry.populations,
            "Runs of each": f"{entry.first.realizations:,}",
            "Steps discarded": f"{entry.first.recipe.burn_in:,}",
            "Steps measured": f"{entry.first.recipe.steps:,}",
        }
        for entry in entries
    ]
    has_sweeps = any(entry.sweep for entry in entries)
    return pd.DataFrame(rows).drop(columns=[] if has_sweeps else "Swept")


def parts_in_use(study: Study) -> list[DescribedPart]:
    """The user's rules, payoffs and measures that the study runs."""
    parameters = [scenario.recipe.parameters for scenario in study.select(MAIN)]
    in_use = {("rule", each.choice) for each in parameters}
    in_use |= {("payoff", each.payoff) for each in parameters}
    in_use |= {("measure", name) for name in study.users_measures}
    parts = described_parts(study.settings["extensions"])
    return [part for part in parts if (part.kind, part.name) in in_use]


def meanings_of(study: Study) -> dict[str, str]:
    """Of every setting, in the order in which the page lists them."""
    # MEANINGS comes first to give the rows their order, and last so that its words win.
    meanings = MEANINGS | {each.name: each.metadata["meaning"] for each in DECLARED} | MEANINGS
    for part in parts_in_use(study):
        owner = f'a parameter of the {KINDS[part.kind]} "{part.name}"'
        meanings |= dict.fromkeys(part.defaults, owner)
    return meanings


def settings_table(entries: Sequence[Entry], study: Study) -> pd.DataFrame:
    """Each setting that the page names, with its meaning and the paper's value."""
    meanings = meanings_of(study)
    papers = {key: level_text(value) for key, value in _papers_settings().items()}
    of_table1 = [x.recipe for x in configured_scenarios(paper_settings()) if x.name in TABLE1]
    for trait in TRAITS:
        papers[trait] = listed(list(dict.fromkeys(str(getattr(x, trait)) for x in of_table1)))
    used = {key for entry in entries for key in (*entry.fixed, *entry.levels)}
    used.update(unchanged_settings(entries))
    rows = [(key, text, papers.get(key, "none")) for key, text in meanings.items() if key in used]
    return pd.DataFrame(rows, columns=["Setting", "Meaning", "In our replication of the paper"])
