"""The scenarios that a config names, with their grids and sweeps spelled out."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from harems.errors import InputError, suggest
from harems.model import registry
from harems.model.parameters import Parameters
from harems.model.run import INITIAL_STATES, Recipe
from harems.model.traits import Trait
from harems.resources import digest
from harems.study.schema import Settings, parameter_keys

Population = tuple[int, int]
MAIN = "main"
SEXES = ("males", "females")
POPULATION_KEYS = (*SEXES, "populations")
MAX_RUNS = 10_000_000
MAX_SCENARIOS = 2_000
SAFE_NAME = re.compile(r"[^\W_][\w.-]*")
MAX_NAME_BYTES = 60


@dataclass(frozen=True)
class Scenario:
    """One set of parameters on one set of populations.

    Attributes:
        base: The config's scenario that this is, or is a variant or sweep member of.
        experiment: "main" for the config's own scenarios, else what the variant is for.
        traced: Whether its measures are also kept step by step.
        bundle: Scenarios that name the same one share a run file, to spare cluster jobs.
        for_rivals: Whether the rival models run this variant too.
    """

    recipe: Recipe
    populations: tuple[Population, ...]
    realizations: int
    base: str
    experiment: str = MAIN
    traced: bool = False
    bundle: str | None = None
    for_rivals: bool = False

    @property
    def name(self) -> str:
        return self.recipe.name

    @property
    def runs(self) -> int:
        return len(self.populations) * self.realizations

    def check(self) -> None:
        """Refuse populations that the recipe cannot run."""
        for males, females in self.populations:
            self.recipe.check_population(males, females)


def check_run_count(runs: int) -> None:
    if runs > MAX_RUNS:
        raise InputError(
            f"the study needs at least {runs:,} runs, past the limit of {MAX_RUNS:,}; "
            "use fewer realizations, males, females or sweep values, or split the study"
        )


def as_populations(pairs: Sequence[Sequence[int]]) -> tuple[Population, ...]:
    return tuple(sorted({(males, females) for males, females in pairs}))


def name_part(key: str, value: Any) -> str:
    """What a variant adds to its scenario's name, such as "beta0.1"."""
    if isinstance(value, str):
        return value
    if key == "populations":
        return "males{}_females{}".format(*value)
    if isinstance(value, list):
        return f"{key}list{digest(value)[:6]}"
    if isinstance(value, dict):
        return key + "".join(f"{kind}{a}-{b}" for kind, (a, b) in value.items())
    return f"{key}{value}"


def _axis(name: str, setting: Any) -> Sequence[int]:
    if not isinstance(setting, dict):
        return sorted(setting) if isinstance(setting, list) else [setting]
    if setting["from"] > setting["to"]:
        raise InputError(
            f"{name}: the bounds are reversed, from {setting['from']} to {setting['to']}"
        )
    return range(setting["from"], setting["to"] + 1, setting.get("step", 1))


def _recipe(name: str, entry: dict[str, Any], settings: Settings) -> Recipe:
    overrides = {key: entry[key] for key in parameter_keys() if key in entry}
    initial = entry.get("initial", "single")
    if isinstance(initial, str) and initial not in INITIAL_STATES:
        raise InputError(f"initial {initial!r} is unknown; {suggest(initial, INITIAL_STATES)}")
    return Recipe(
        name=name,
        master_seed=settings["seed"],
        parameters=Parameters(**settings["parameters"] | overrides),
        R=Trait.parse("R", entry["R"]),
        sigma=Trait.parse("sigma", entry.get("sigma", 1)),
        initial=initial if isinstance(initial, str) else tuple(initial),
        burn_in=(settings | entry)["burn_in"],
        steps=(settings | entry)["steps"],
    )


def _populations(
    entry: dict[str, Any], swept: dict[str, Any], settings: Settings, runs_of_each: int
) -> tuple[Population, ...]:
    """Those of one scenario of a sweep, whose `swept` values replace the entry's own."""
    if "populations" in swept:
        pairs = [swept["populations"]]
    elif "populations" in entry:
        pairs = [
            [swept.get("males", males), swept.get("females", females)]
            for males, females in entry["populations"]
        ]
    else:
        males, females = (_axis(sex, (settings | entry | swept)[sex]) for sex in SEXES)
        check_run_count(runs_of_each * len(males) * len(females))
        return tuple(product(males, females))
    populations = as_populations(pairs)
    check_run_count(runs_of_each * len(populations))
    return populations


def _members(name: str, entry: dict[str, Any], settings: Settings) -> Iterator[Scenario]:
    sweep = entry.get("sweep", {})
    if "sweep" in entry and not sweep:
        raise InputError("sweep must not be empty")
    members = math.prod(map(len, sweep.values()))
    if members > MAX_SCENARIOS:
        raise InputError(
            f"sweep has {members:,} combinations, past the limit of {MAX_SCENARIOS:,}; "
            "use fewer values, or split the study"
        )
    for verb, keys in (("give", entry), ("sweep", sweep)):
        if "populations" in keys and keys.keys() & SEXES:
            raise InputError(f"{verb} either populations, or males and females, not both")
    realizations = (settings | entry)["realizations"]
    for values in product(*sweep.values()):
        swept = dict(zip(sweep, values, strict=True))
        populations = _populations(entry, swept, settings, members * realizations)
        recipe = _recipe(name, entry | swept, settings)  # Checks the values before they name it.
        if swept.keys() & {"males", "populations"}:
            _refuse_lists_of_other_males(recipe, populations[0][0])
        full_name = "_".join([name, *(name_part(key, swept[key]) for key in sorted(swept))])
        scenario = Scenario(replace(recipe, name=full_name), populations, realizations, base=name)
        scenario.check()
        yield scenario


def _refuse_lists_of_other_males(recipe: Recipe, males: int) -> None:
    """The usual remedy, to set `males` to the list's length, is of no use in such a sweep."""
    for key, trait in (("R", recipe.R), ("sigma", recipe.sigma)):
        if not trait.fits(males):
            raise InputError(
                f"the sweep asks for {males} males, but {key} lists {len(trait.values)}; to vary "
                f"the males, give {key} as one number, or as a distribution such as "
                "{uniform: [low, high]}"
            )


def _refuse_unused(entry: dict[str, Any], members: list[Scenario]) -> None:
    """A sweep over a parameter that nothing reads would show only noise."""
    measures = registry.measure.values()
    used = {key for member in members for key in member.recipe.parameters.in_use(*measures)}
    for key in [*entry, *entry.get("sweep", ())]:
        if key in parameter_keys() and key not in used:
            raise InputError(f"{key} is no parameter of this scenario's choice rule or payoff")


def configured_scenarios(settings: Settings) -> list[Scenario]:
    """The config's scenarios, one for each combination of a sweep."""
    for key in SEXES:
        _axis(key, settings[key])  # This refuses reversed bounds, even if no scenario uses them.
    try:
        Parameters(**settings["parameters"])
    except InputError as error:
        raise InputError(f"parameters: {error}") from None
    scenarios: list[Scenario] = []
    for name, entry in settings["scenarios"].items():
        if not SAFE_NAME.fullmatch(name) or len(name.encode()) > MAX_NAME_BYTES:
            raise InputError(
                f"scenarios: {name!r:.80} is not a safe file name; use up to {MAX_NAME_BYTES} "
                "letters, digits, '_', '-' and '.', starting with a letter or digit"
            )
        if "R" not in entry | entry.get("sweep", {}):
            raise InputError(f"scenarios.{name}.R: is missing")
        try:
            members = list(_members(name, entry, settings))
            _refuse_unused(entry, members)
            scenarios += members
        except InputError as error:
            raise InputError(f"scenarios.{name}: {error}") from None
        check_run_count(sum(scenario.runs for scenario in scenarios))
    return scenarios
