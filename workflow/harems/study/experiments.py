"""The variants of the paper's scenarios that its figures and our checks need."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from harems.errors import InputError
from harems.model.kernel import CHOICE_RULES
from harems.model.run import INITIAL_STATES
from harems.study.catalog import NULL_SCENARIO, PAPER_SCENARIOS, POOR, TABLE1
from harems.study.check_files import place_of
from harems.study.rivals import RIVALS, scenarios_for_rivals, under_rival
from harems.study.scenarios import Scenario, as_populations, name_part
from harems.study.schema import Settings as Settings
from harems.study.variants import bundled_variant, traced, variant

Bases = Mapping[str, Scenario]  # The scenarios so far, by name.
Experiment = Callable[[Bases, Settings], Iterable[Scenario]]


@dataclass(frozen=True)
class Needs:
    """The config's scenarios, and the experiments, that a figure or an experiment relies on."""

    scenarios: tuple[str, ...] = ()
    experiments: tuple[Experiment, ...] = ()


EXPERIMENTS: dict[Experiment, Needs] = {}
# The experiments that the config's `checks` can name. The others come with the paper's figures.
CHECKS: dict[str, Experiment] = {}


def experiment(
    *scenarios: str, also: tuple[Experiment, ...] = (), is_check: bool = True
) -> Callable[[Experiment], Experiment]:
    """Declare a function that gives variants of the config's scenarios.

    Args:
        scenarios: The names of the config's scenarios that it starts from.
        also: The other experiments whose runs its tables or figures use.
        is_check: Whether the config's `checks` can name it, by the function's name.
    """

    if not all(isinstance(name, str) for name in scenarios):
        raise InputError("@experiment takes the names of scenarios, as in @experiment(POOR)")

    def declare(function: Experiment) -> Experiment:
        name = function.__name__
        if name in CHECKS:
            raise InputError(f"there is a check named {name} already, at {place_of(CHECKS[name])}")
        EXPERIMENTS[function] = Needs(scenarios, also)
        if is_check:
            CHECKS[name] = function
        return function

    return declare


@experiment(POOR, is_check=False)
def examples(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    """The single runs of Figs. 2 and 3, and of the moving picture."""
    design = settings["examples"]
    populations = [*design["time_series"], design["ecdf"], design["herd"]]
    scenario = traced(variant(bases[POOR], "examples", "examples"), populations)
    yield replace(scenario, realizations=1)


def collapse_penalty(scenario: Scenario) -> float:
    """The η at which, under `eta_on: males`, a bachelor's offer falls to that of living alone.

    From there on no female leaves her male for a bachelor, so harems collapse. Males of unequal
    quality have no such single point, and for them it is infinite.
    """
    recipe = scenario.recipe
    if recipe.R.kind != "constant" or recipe.sigma.kind != "constant":
        return math.inf
    return recipe.R.values[0] * recipe.sigma.values[0] / (1 + recipe.parameters.c)


def _on_populations_of_fig7(base: Scenario, settings: Settings) -> Scenario:
    design = settings["switch_penalty"]
    return replace(base, populations=as_populations(design["sex_ratios"] + design["sizes"]))


def _fig7_runs(base: Scenario, settings: Settings, collapse: float) -> Iterator[Scenario]:
    for eta in sorted({0, *settings["switch_penalty"]["eta"]}):
        yield variant(
            _on_populations_of_fig7(base, settings),
            "switch_penalty",
            f"riggi_eta{eta}",
            for_rivals=eta < collapse,
            eta=eta,
            eta_on="males",
        )


def _fig7_runs_under_all(base: Scenario, settings: Settings, etas: list[float]) -> list[Scenario]:
    base = replace(
        _on_populations_of_fig7(base, settings),
        realizations=settings["switch_penalty"]["realizations_all"],
    )
    scenarios = [
        bundled_variant(base, "switch_penalty_all", f"riggi_all{eta}", eta=eta, eta_on="all")
        for eta in sorted({0, *etas})
    ]
    return [replace(each, bundle=f"{base.name}+switch_penalty_all") for each in scenarios]


@experiment(POOR, is_check=False)
def switch_penalty(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    """The runs of Fig. 7."""
    poor = replace(bases[POOR], realizations=settings["switch_penalty"]["realizations"])
    return _fig7_runs(poor, settings, collapse_penalty(poor))


@experiment(POOR)
def robustness(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    """The poor homogeneous map at other costs."""
    for key in ("H", "beta", "c"):
        for value in settings["robustness"][key]:
            suffix = name_part(key, value)
            yield variant(bases[POOR], f"vary_{key}", suffix, for_rivals=True, **{key: value})


@experiment(POOR)
def initial_states(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    """A few populations, from each initial state."""
    for initial in INITIAL_STATES:
        scenario = variant(bases[POOR], "initial_states", f"from_{initial}", for_rivals=True)
        yield traced(scenario, settings["long_runs"]["populations"], initial=initial)


@experiment(*TABLE1)
def heterogeneity(bases: Bases, settings: Settings) -> Iterable[Scenario]:
    """Its figures need no runs but those of the paper's own scenarios."""
    return ()


@experiment(*TABLE1, also=(switch_penalty,))
def penalty(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    """Whole maps under a penalty, Fig. 7 for the other scenarios, and all under `eta_on: all`."""
    poor, etas_under_all = bases[POOR], settings["switch_penalty"]["eta_all"]
    collapse = collapse_penalty(poor)
    yield from _fig7_runs_under_all(poor, settings, etas_under_all)
    for eta in settings["robustness"]["eta"]:
        suffix = name_part("eta", eta)
        yield variant(poor, "penalty", suffix, for_rivals=eta < collapse, eta=eta, eta_on="males")
    for eta in settings["robustness"]["eta_all"]:
        yield bundled_variant(poor, "penalty_all", f"all{eta}", eta=eta, eta_on="all")
    for name in TABLE1:
        if name != POOR:
            yield from _fig7_runs(bases[name], settings, collapse)
            yield from _fig7_runs_under_all(bases[name], settings, [max(etas_under_all, default=0)])


@experiment(POOR)
def null_model(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    """Random choice ignores quality and costs, so this one map is the baseline of all."""
    scenario = variant(bases[POOR], "null_model", "", choice="random")
    yield replace(scenario, recipe=replace(scenario.recipe, name=NULL_SCENARIO))


@experiment(*TABLE1, also=(null_model,))
def readings(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    """Table 1's maps, and one very long run, under each reading of Eq. 3."""
    design, poor = settings["long_runs"], bases[POOR]
    for choice in CHOICE_RULES:
        for name in TABLE1:
            if choice not in ("random", bases[name].recipe.parameters.choice):
                yield variant(bases[name], "readings", choice, choice=choice)
        is_our_rule = choice == poor.recipe.parameters.choice
        scenario = traced(
            variant(poor, "choice_rules", f"long_{choice}", for_rivals=is_our_rule, choice=choice),
            [design["choice_population"]],
            burn_in=0,
            steps=design["choice_steps"],
        )
        yield replace(scenario, realizations=design["choice_realizations"])


@experiment(*TABLE1)
def convergence(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    """Longer runs, which show whether the usual ones are long enough."""
    design = settings["long_runs"]
    scenarios = [variant(bases[name], "convergence", "long") for name in TABLE1]
    # A penalty slows the dynamics, so the strongest is the hardest case.
    eta = max(settings["switch_penalty"]["eta"], default=0)
    scenarios.append(variant(bases[POOR], "convergence", f"long_eta{eta}", eta=eta, eta_on="males"))
    for scenario in scenarios:
        steps = scenario.recipe.steps * design["factor"]
        yield traced(scenario, design["populations"], steps=steps)


@experiment(*TABLE1, also=(null_model,))
def mechanisms(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    """No harassment, very large populations, and penalties past the collapse."""
    design, poor = settings["explanations"], bases[POOR]
    scenarios = [
        bundled_variant(poor, "constant_pressure", "beta0", for_rivals=True, beta=0),
        replace(
            bundled_variant(poor, "density", "density", for_rivals=True),
            populations=as_populations(design["densities"]),
            realizations=design["density_realizations"],
        ),
    ]
    few = replace(poor, populations=as_populations(design["eta_populations"]))
    for eta in design["eta"]:
        scenarios.append(bundled_variant(few, "collapse", f"eta{eta}", eta=eta, eta_on="males"))
    return (replace(scenario, bundle="+mechanisms") for scenario in scenarios)


@experiment(POOR)
def sensitivity(bases: Bases, settings: Settings) -> Iterable[Scenario]:
    """Each of its runs has parameters of its own, so they are in Study.sobol, not in scenarios."""
    return ()


@experiment(*PAPER_SCENARIOS, also=(readings, null_model))
def rivals(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    """Each rival's runs of the scenarios above. It comes after all other experiments."""
    scenarios = scenarios_for_rivals(bases.values())
    for rival in RIVALS:
        for scenario in scenarios:
            rivals_version = under_rival(scenario, rival)
            if rivals_version.name not in bases:
                yield rivals_version
