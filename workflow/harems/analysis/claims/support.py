"""Whether a study's runs are the paper's, and so can support a verdict on it."""

from functools import cache

from harems.analysis.claims.base import Need
from harems.study.design import Study, design_study
from harems.study.experiments import sensitivity
from harems.study.scenarios import Scenario
from harems.study.settings import paper_settings, scientific


@cache
def _paper_study() -> Study:
    return design_study(paper_settings())


def _traits(scenario: Scenario) -> dict[str, object]:
    """All that defines a scenario but the master seed, since any seed is a fair replication."""
    recipe = scenario.recipe
    return recipe.parameters.in_use() | {
        "R": recipe.R,
        "sigma": recipe.sigma,
        "initial": recipe.initial,
        "burn_in": recipe.burn_in,
        "steps": recipe.steps,
        "populations": scenario.populations,
    }


def is_absent(study: Study, need: Need) -> bool:
    if isinstance(need, str):
        return False
    experiment, base = need
    if experiment == sensitivity.__name__:  # Its runs are of no scenario.
        return sensitivity not in study.experiments
    return not any(s.name == base or experiment != "main" for s in study.select(experiment, base))


def differences(study: Study, need: Need) -> set[str]:
    """The settings in which the runs that a claim needs are not the paper's."""
    paper = _paper_study()
    if isinstance(need, str):
        return set() if study.settings[need] == paper.settings[need] else {need}
    if need[0] == sensitivity.__name__:
        keys = ("parameters", "burn_in", "steps", "explanations")
        return set().union(*(differences(study, key) for key in keys))
    if need[0].startswith("rival_"):  # It has the settings of the runs that it rivals.
        return set()
    ours, theirs = ({s.name: s for s in source.select(*need)} for source in (study, paper))
    found = set() if ours.keys() == theirs.keys() else {"the values tried"}
    designs = [
        [x.settings["switch_penalty"][k] for k in ("sex_ratios", "sizes")] for x in (study, paper)
    ]
    if need[0].startswith("switch_penalty") and (found or designs[0] != designs[1]):
        found.add("the design of Fig. 7")
    for name in ours.keys() & theirs.keys():
        reference = _traits(theirs[name])
        found |= {key for key, value in _traits(ours[name]).items() if value != reference.get(key)}
        if ours[name].realizations < theirs[name].realizations:
            found.add("realizations")
    return found


def changed_keys(study: Study) -> list[str]:
    """The config keys that make this another study than the paper's."""
    neutral = {"seed", "field_data", "figures", "checks", "extensions"}
    ours, papers = (scientific(each.settings) for each in (study, _paper_study()))
    return [key for key, value in papers.items() if key not in neutral and ours[key] != value]
