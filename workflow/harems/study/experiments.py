"""The variants of the paper's scenarios that its figures and our checks need."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from harems.model.kernel import CHOICE_RULES
from harems.model.run import INITIAL_STATES
from harems.study.catalog import NULL_SCENARIO as NULL_SCENARIO
from harems.study.catalog import PAPER_SCENARIOS, POOR, RICH, TABLE1
from harems.study.scenarios import MAIN, Scenario, as_populations, name_part
from harems.study.schema import Settings

Bases = Mapping[str, Scenario]  # The scenarios so far, by name.
Variants = Callable[[Bases, Settings], Iterable[Scenario]]
# What each rival model changes.
RIVALS: dict[str, dict[str, Any]] = {
    "random": {"choice": "random"},
    "printed": {"choice": "printed"},
    "sequential": {"schedule": "sequential"},
}


@dataclass(frozen=True)
class Needs:
    """What an experiment or a figure cannot do without. A check is asked for in `checks`."""

    scenarios: tuple[str, ...] = ()
    also: tuple[Variants, ...] = ()
    is_check: bool = False


EXPERIMENTS: dict[Variants, Needs] = {}


def experiment(
    *scenarios: str, also: tuple[Variants, ...] = (), is_check: bool = True
) -> Callable[[Variants], Variants]:
    """Experiments run in the order of this file. `also` are those whose runs this one uses."""

    def declare(variants: Variants) -> Variants:
        EXPERIMENTS[variants] = Needs(scenarios, also, is_check)
        return variants

    return declare


def _variant(base: Scenario, experiment: str, suffix: str, **parameters: Any) -> Scenario:
    recipe = replace(
        base.recipe,
        name=f"{base.name}_{suffix}",
        parameters=replace(base.recipe.parameters, **parameters),
    )
    return replace(base, recipe=recipe, experiment=experiment)


def _bundled(base: Scenario, experiment: str, suffix: str, **parameters: Any) -> Scenario:
    # A user's names have no "+", so these can take none of hers.
    variant = _variant(base, experiment, suffix, **parameters)
    recipe = replace(variant.recipe, name=f"{base.name}+{suffix}")
    return replace(variant, recipe=recipe, traced=False, bundle=f"+{experiment}")


def _traced(scenario: Scenario, pairs: list[list[int]], **recipe: Any) -> Scenario:
    changed = replace(scenario.recipe, **recipe)
    return replace(scenario, recipe=changed, populations=as_populations(pairs), traced=True)


@experiment(POOR, is_check=False)
def examples(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    pairs = [
        *settings["examples"]["time_series"],
        *(settings["examples"][x] for x in ("ecdf", "herd")),
    ]
    yield replace(_traced(_variant(bases[POOR], "examples", "examples"), pairs), realizations=1)


def _riggi(base: Scenario, settings: Settings) -> Iterator[Scenario]:
    design = settings["switch_penalty"]
    populations = as_populations(design["sex_ratios"] + design["sizes"])
    for eta in sorted({0, *design["eta"]}):
        scenario = _variant(base, "switch_penalty", f"riggi_eta{eta}", eta=eta, eta_on="males")
        yield replace(scenario, populations=populations)


def _riggi_on_all(base: Scenario, settings: Settings, etas: list[float]) -> Iterator[Scenario]:
    design = settings["switch_penalty"]
    populations = as_populations(design["sex_ratios"] + design["sizes"])
    base = replace(base, populations=populations, realizations=design["realizations_all"])
    for eta in sorted({0, *etas}):
        scenario = _bundled(base, "switch_penalty_all", f"riggi_all{eta}", eta=eta, eta_on="all")
        yield replace(scenario, bundle=f"{base.name}+switch_penalty_all")


@experiment(POOR, is_check=False)
def switch_penalty(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    yield from _riggi(bases[POOR], settings)
    yield from _riggi_on_all(bases[POOR], settings, settings["switch_penalty"]["eta_all"])


PAPER_FIGURES = {
    "fig01_choice_network": Needs(),
    "fig02_steady_state": Needs((POOR,), (examples,)),
    "fig03_ks_stability": Needs((POOR,), (examples,)),
    "fig04_harem_fraction": Needs((POOR,)),
    "fig05_group_gini": Needs((POOR, RICH)),
    "fig06_pressure": Needs((POOR,)),
    "fig07_switch_penalty": Needs((POOR,), (switch_penalty,)),
    "fig08_size_payoff": Needs(TABLE1),
    "fig09_thresholds": Needs(),
    "fig10_threshold_fraction": Needs(TABLE1),
    "fig11_quality_payoff": Needs(TABLE1[2:]),
    "fig12_summary": Needs(TABLE1, (switch_penalty,)),
}


@experiment(POOR)
def robustness(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    for key in ("H", "beta", "c"):
        for value in settings["robustness"][key]:
            yield _variant(bases[POOR], f"vary_{key}", name_part(key, value), **{key: value})


@experiment(POOR)
def initial_states(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    for initial in INITIAL_STATES:
        scenario = _variant(bases[POOR], "initial_states", f"from_{initial}")
        yield _traced(scenario, settings["long_runs"]["populations"], initial=initial)


@experiment(*TABLE1)
def heterogeneity(bases: Bases, settings: Settings) -> Iterable[Scenario]:
    return ()  # Its figure needs no runs but Table 1's.


@experiment(*TABLE1, also=(switch_penalty,))
def penalty(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    for eta in settings["robustness"]["eta"]:
        yield _variant(bases[POOR], "penalty", name_part("eta", eta), eta=eta, eta_on="males")
    for eta in settings["robustness"]["eta_all"]:
        yield _bundled(bases[POOR], "penalty_all", f"all{eta}", eta=eta, eta_on="all")
    largest = max(settings["switch_penalty"]["eta_all"], default=0)
    for name in TABLE1[1:]:
        yield from _riggi(bases[name], settings)
        yield from _riggi_on_all(bases[name], settings, [largest])


@experiment(POOR)
def null_model(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    # Random choice ignores quality and costs, so one scenario is the null of all.
    scenario = _variant(bases[POOR], "null_model", "", choice="random")
    yield replace(scenario, recipe=replace(scenario.recipe, name=NULL_SCENARIO))


@experiment(*TABLE1, also=(null_model,))
def readings(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    design = settings["long_runs"]
    for choice in CHOICE_RULES:
        for name in TABLE1:
            if choice not in ("random", bases[name].recipe.parameters.choice):
                yield _variant(bases[name], "readings", choice, choice=choice)
        scenario = _variant(bases[POOR], "choice_rules", f"long_{choice}", choice=choice)
        scenario = _traced(
            scenario, [design["choice_population"]], burn_in=0, steps=design["choice_steps"]
        )
        yield replace(scenario, realizations=design["choice_realizations"])


@experiment(*TABLE1)
def convergence(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    design = settings["long_runs"]
    scenarios = [_variant(bases[name], "convergence", "long") for name in TABLE1]
    # A penalty slows the dynamics, so the strongest is the hardest case.
    eta = max(settings["switch_penalty"]["eta"], default=0)
    scenarios.append(
        _variant(bases[POOR], "convergence", f"long_eta{eta}", eta=eta, eta_on="males")
    )
    for scenario in scenarios:
        yield _traced(
            scenario, design["populations"], steps=scenario.recipe.steps * design["factor"]
        )


@experiment(*TABLE1, also=(null_model,))
def mechanisms(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    design, poor = settings["explanations"], bases[POOR]
    scenarios = [
        _bundled(poor, "constant_pressure", "beta0", beta=0),
        replace(
            _bundled(poor, "density", "density"),
            populations=as_populations(design["densities"]),
            realizations=design["density_realizations"],
        ),
    ]
    poor = replace(poor, populations=as_populations(design["eta_populations"]))
    scenarios += [
        _bundled(poor, "collapse", f"eta{eta}", eta=eta, eta_on="males") for eta in design["eta"]
    ]
    return (replace(scenario, bundle="+mechanisms") for scenario in scenarios)


@experiment(POOR)
def sensitivity(bases: Bases, settings: Settings) -> Iterable[Scenario]:
    return ()  # Each run has parameters of its own, so Study.sobol has them.


def _thinned(scenario: Scenario, keeps_table1: bool) -> Scenario:
    """Every third row and column. Table 1's extremes need every column, and the first row too."""
    males, females = (sorted(set(axis)) for axis in zip(*scenario.populations, strict=True))
    columns, rows = (
        (males, [females[0], *females[::-3]]) if keeps_table1 else (males[::-3], females[::-3])
    )
    fewer = [(m, f) for m, f in scenario.populations if m in columns and f in rows]
    return replace(scenario, populations=tuple(fewer or scenario.populations))


def for_rivals(scenarios: Iterable[Scenario]) -> list[Scenario]:
    """The scenarios that claims rest on, cut to what a rival runs of them.

    That is fewer cells of each map, but every realization, since fewer of those would fail
    criteria through noise alone.
    """
    known = {scenario.name: scenario for scenario in scenarios}
    maps = ("vary_H", "vary_beta", "vary_c", "penalty", "constant_pressure")
    uncut = ("switch_penalty", "initial_states", "density")
    long_run = f"{POOR}_long_{known[POOR].recipe.parameters.choice}"
    kept = []
    for name, scenario in known.items():
        if name in PAPER_SCENARIOS or scenario.experiment in maps:
            kept.append(_thinned(scenario, name in TABLE1))
        elif name == long_run or scenario.experiment in uncut:
            kept.append(scenario)
    return kept


def under_rival(scenario: Scenario, rival: str) -> Scenario:
    variant = _bundled(scenario, f"rival_{rival}", rival, **RIVALS[rival])
    if rival == "printed" and scenario.experiment == MAIN and scenario.name in TABLE1:
        # The readings check has these runs.
        return replace(variant, recipe=replace(variant.recipe, name=f"{scenario.name}_{rival}"))
    return variant


@experiment(*PAPER_SCENARIOS, also=(readings, null_model))
def rivals(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    fewer = for_rivals(bases.values())
    variants = (under_rival(scenario, rival) for rival in RIVALS for scenario in fewer)
    return (variant for variant in variants if variant.name not in bases)
