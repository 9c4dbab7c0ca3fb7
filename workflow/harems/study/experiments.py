"""The variants of the paper's scenarios that its figures and our checks need."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from harems.model.kernel import CHOICE_RULES
from harems.model.run import INITIAL_STATES
from harems.study.catalog import POOR, TABLE1
from harems.study.scenarios import Scenario, as_populations, name_part
from harems.study.settings import Settings

Bases = Mapping[str, Scenario]
NULL_SCENARIO = "random_choice"


def _variant(base: Scenario, experiment: str, suffix: str, **parameters: Any) -> Scenario:
    recipe = replace(
        base.recipe,
        name=f"{base.name}_{suffix}",
        parameters=replace(base.recipe.parameters, **parameters),
    )
    return replace(base, recipe=recipe, experiment=experiment)


def _traced(scenario: Scenario, pairs: list[list[int]], **recipe: Any) -> Scenario:
    changed = replace(scenario.recipe, **recipe)
    return replace(scenario, recipe=changed, populations=as_populations(pairs), traced=True)


def examples(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    pairs = [*settings["examples"]["time_series"], settings["examples"]["ecdf"]]
    yield replace(_traced(_variant(bases[POOR], "examples", "examples"), pairs), realizations=1)


def _riggi(base: Scenario, settings: Settings) -> Iterator[Scenario]:
    design = settings["switch_penalty"]
    populations = as_populations(design["sex_ratios"] + design["sizes"])
    for eta in sorted({0, *design["eta"]}):
        scenario = _variant(base, "switch_penalty", f"riggi_eta{eta}", eta=eta)
        yield replace(scenario, populations=populations)


def switch_penalty(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    yield from _riggi(bases[POOR], settings)


def penalty(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    for eta in settings["robustness"]["eta"]:
        yield _variant(bases[POOR], "penalty", name_part("eta", eta), eta=eta)
    for name in TABLE1[1:]:
        yield from _riggi(bases[name], settings)


def robustness(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    for key in ("H", "beta", "c"):
        for value in settings["robustness"][key]:
            yield _variant(bases[POOR], f"vary_{key}", name_part(key, value), **{key: value})


def initial_states(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    for initial in INITIAL_STATES:
        scenario = _variant(bases[POOR], "initial_states", f"from_{initial}")
        yield _traced(scenario, settings["long_runs"]["populations"], initial=initial)


def null_model(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    # Random choice ignores quality and costs, so one scenario is the null of all.
    scenario = _variant(bases[POOR], "null_model", "", choice="random")
    yield replace(scenario, recipe=replace(scenario.recipe, name=NULL_SCENARIO))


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


def convergence(bases: Bases, settings: Settings) -> Iterator[Scenario]:
    design = settings["long_runs"]
    scenarios = [_variant(bases[name], "convergence", "long") for name in TABLE1]
    # A penalty slows the dynamics, so the strongest is the hardest case.
    eta = max(settings["switch_penalty"]["eta"])
    scenarios.append(_variant(bases[POOR], "convergence", f"long_eta{eta}", eta=eta))
    for scenario in scenarios:
        yield _traced(
            scenario, design["populations"], steps=scenario.recipe.steps * design["factor"]
        )


EXPERIMENTS: dict[str, Callable[[Bases, Settings], Iterator[Scenario]]] = {
    experiment.__name__: experiment
    for experiment in (
        examples,
        switch_penalty,
        robustness,
        initial_states,
        penalty,
        null_model,
        readings,
        convergence,
    )
}
ALSO_NEEDS = {"penalty": "switch_penalty", "readings": "null_model"}
