"""A whole study: its scenarios and figures, checked against each other."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from harems.errors import InputError, suggest
from harems.model.batches import SOBOL_DESIGNS, SobolBatch
from harems.model.checks import check_run_size
from harems.model.parameters import Parameters
from harems.study.catalog import CAPTION_BOUNDS, OURS, PAPER_SCENARIOS, POOR
from harems.study.check_files import load_checks, refuse_braces, running_checks
from harems.study.experiments import CHECKS, EXPERIMENTS, Experiment, Needs, rivals, sensitivity
from harems.study.extensions import added_measures
from harems.study.paper_figures import PAPER_FIGURES, needs_of_figures
from harems.study.rivals import RIVALS
from harems.study.scenarios import MAIN, Scenario, check_run_count, configured_scenarios
from harems.study.settings import Settings, paper_settings, scientific

MAX_TRACED_STEPS = 20_000_000
MAX_SCENARIO_NAME_BYTES = 200


@dataclass(frozen=True)
class Study:
    settings: Settings
    scenarios: tuple[Scenario, ...]
    experiments: tuple[Experiment, ...] = ()
    paper_figures: tuple[str, ...] = ()

    def select(self, experiment: str, base: str | None = None) -> list[Scenario]:
        """The scenarios of an experiment, or only its variants of `base`."""
        return [s for s in self.scenarios if s.experiment == experiment and base in (None, s.base)]

    @property
    def unswept(self) -> set[str]:
        """The names of the config's scenarios that have no sweep."""
        return {s.name for s in self.scenarios if s.name == s.base}

    @property
    def has_own_scenarios(self) -> bool:
        """Whether its scenarios are other than the paper's six, with the paper's parameters."""
        settings, papers = scientific(self.settings), scientific(paper_settings())
        return any(settings[key] != papers[key] for key in ("scenarios", "parameters"))

    @property
    def users_measures(self) -> list[str]:
        return [part.function.__name__ for part in added_measures(self.settings["extensions"])]

    @property
    def paper_scenarios(self) -> list[Scenario]:
        """Those behind Table 1 and the paper's figures."""
        of_figures = ("examples", "switch_penalty")
        for_supplement = {CAPTION_BOUNDS[name] for name in self.unswept & CAPTION_BOUNDS.keys()}
        return [
            s
            for s in self.scenarios
            if (s.experiment == MAIN and s.name not in for_supplement)
            or (s.base == POOR and s.experiment in of_figures)
        ]

    @property
    def sobol(self) -> list[SobolBatch]:
        """The same two designs for our model and for each rival."""
        if sensitivity not in self.experiments:
            return []
        models: dict[str, dict[str, Any]] = {OURS: {}}
        if rivals in self.experiments:
            models |= RIVALS
        seed, shared = self.settings["seed"], self.settings["parameters"]
        size = self.settings["explanations"]["sobol_doublings"]
        length = self.settings["burn_in"], self.settings["steps"]
        check_run_size(200, 200, sum(length))
        return [
            SobolBatch(model, design, seed, Parameters(**shared | changes), size, *length)
            for model, changes in models.items()
            for design in SOBOL_DESIGNS
        ]


def _asked_for(
    key: str, settings: Settings, needs: dict[str, Needs], present: set[str]
) -> list[str]:
    """The names that `figures` or `checks` asks for, each with its scenarios present."""
    wanted = settings[key]
    if wanted == "auto":
        return list(needs) if present.issuperset(PAPER_SCENARIOS) else []
    full_names = {name: name for name in needs}
    if key == "figures":
        full_names |= {name.partition("_")[0]: name for name in needs}
    found = set()
    for name in [wanted] if isinstance(wanted, str) else wanted:
        if name not in full_names:
            raise InputError(f"{key}: {name!r} is unknown; {suggest(name, full_names)}")
        for scenario in needs[full_names[name]].scenarios:
            if scenario not in present:
                raise InputError(
                    f"{key}: {name} needs the scenario {scenario}, which is missing or swept; "
                    f"add '{scenario}: {{}}' to scenarios, or take {name} out of {key}"
                )
        found.add(full_names[name])
    return [name for name in needs if name in found]


def _check_together(scenarios: list[Scenario]) -> None:
    for scenario in scenarios:
        if len(scenario.name.encode()) > MAX_SCENARIO_NAME_BYTES:
            raise InputError(
                f"scenarios.{scenario.base}: its sweep makes too long a file name; use "
                "shorter values"
            )
        if scenario.experiment != MAIN:
            try:
                scenario.check()
            except InputError as error:
                raise InputError(
                    f"{scenario.experiment} on scenarios.{scenario.base}: {error} "
                    "(or leave it out of figures and checks)"
                ) from None
    # Some file systems ignore letter case.
    name, uses = Counter(s.name.casefold() for s in scenarios).most_common(1)[0]
    if uses > 1:
        raise InputError(
            f"scenarios: the name {name!r} is taken twice, counting letter case as equal "
            "and including the variants made by sweeps and checks; rename one"
        )
    check_run_count(sum(s.runs for s in scenarios))
    traced = sum(s.runs * (s.recipe.burn_in + s.recipe.steps) for s in scenarios if s.traced)
    if traced > MAX_TRACED_STEPS:
        raise InputError(
            f"long_runs: {traced:,} steps to follow is past the limit of {MAX_TRACED_STEPS:,}; "
            "use fewer steps or realizations, or set checks: []"
        )


def _check_field_records(settings: Settings) -> None:
    for index, record in enumerate(settings["field_data"]):
        keys = set(record) - {"species", "year", "source"}
        is_summary = keys - {"subtract_male"} == {"mean", "sd"}
        has_shape = keys & {"column", "group", "group_per_column"}
        is_file = "file" in keys and has_shape and not keys & {"mean", "sd"}
        if not (is_summary or is_file):
            raise InputError(f"field_data[{index}]: give either mean and sd, or file and column")
        if is_summary and record.get("subtract_male") and record["mean"] < 2:
            raise InputError(f"field_data[{index}].mean: must be at least 2 with subtract_male")


def _in_running_order(wanted: list[Experiment]) -> tuple[Experiment, ...]:
    """These experiments, and all that they rely on, in the order in which they were declared."""
    needed, waiting = set(), list(wanted)
    while waiting:
        experiment = waiting.pop()
        needed.add(experiment)
        waiting += EXPERIMENTS[experiment].experiments
    ordered = [each for each in EXPERIMENTS if each in needed and each is not rivals]
    if rivals in needed:
        ordered.append(rivals)  # The rivals run the others' scenarios again, so they come last.
    return tuple(ordered)


def _variants_of(
    experiment: Experiment, scenarios: list[Scenario], settings: Settings
) -> list[Scenario]:
    bases = {scenario.name: scenario for scenario in scenarios}
    with running_checks(experiment):
        variants = experiment(bases, settings)
        if not isinstance(variants, Iterable):
            raise InputError("an experiment must `yield` each of its variants")
        made = list(variants)
        for each in made:
            refuse_braces("variant", each.name)
        return made


def design_study(settings: Settings) -> Study:
    """Spell out checked settings.

    Raises:
        InputError: If settings that are each valid do not fit together, or pass a limit.
    """
    _check_field_records(settings)
    scenarios = configured_scenarios(settings)
    present = Study(settings, tuple(scenarios)).unswept
    load_checks()
    needs_of_checks = {name: EXPERIMENTS[check] for name, check in CHECKS.items()}
    checks = _asked_for("checks", settings, needs_of_checks, present)
    figures = _asked_for("figures", settings, needs_of_figures(present), present)
    wanted = [CHECKS[name] for name in checks]
    for name in figures:
        wanted += PAPER_FIGURES[name].experiments
    experiments = _in_running_order(wanted)
    for experiment in experiments:
        scenarios += _variants_of(experiment, scenarios, settings)
    _check_together(scenarios)
    return Study(settings, tuple(scenarios), experiments, tuple(figures))
