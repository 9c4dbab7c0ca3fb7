"""Whether a study's runs are the paper's, and so can support a verdict on it."""

from collections.abc import Iterable
from functools import cache

from harems.analysis.claims.base import Claim, Need
from harems.errors import InputError, suggest, warn
from harems.measures.columns import MEASURES
from harems.study.catalog import PAPER_SCENARIOS, POOR
from harems.study.check_files import is_of_a_check, load_checks
from harems.study.design import Study, design_study
from harems.study.experiments import CHECKS, EXPERIMENTS, sensitivity
from harems.study.scenarios import MAIN, Scenario
from harems.study.settings import paper_settings, scientific


@cache
def _paper_study() -> Study:
    """With every check that needs no other scenario than the paper's."""
    load_checks()
    papers = set(PAPER_SCENARIOS)
    checks = [name for name, each in CHECKS.items() if papers >= set(EXPERIMENTS[each].scenarios)]
    return design_study(paper_settings() | {"checks": checks})


def runs_among(scenarios: Iterable[Scenario]) -> set[tuple[str, str]]:
    """The needs that these scenarios meet. The Sobol runs belong to no scenario, and count too."""
    return {(each.experiment, each.base) for each in scenarios} | {(sensitivity.__name__, POOR)}


def known_scenarios(study: Study) -> list[Scenario]:
    return [*study.scenarios, *_paper_study().scenarios]


def check_needs(study: Study, claim: Claim) -> None:
    """A misspelt need must not pass for runs that this study leaves out."""
    for key in claim.needs:
        if isinstance(key, str) and key not in study.settings:
            raise InputError(
                f"needs has {key!r}, which is no key of the config; list runs as pairs, such as "
                'needs=[("main", POOR)]'
            )
    known = runs_among(known_scenarios(study))
    for label, base in sorted(set(claim.needed_runs) - known):
        labels = sorted(each for each, name in known if name == base)
        hint = suggest(label, labels) if labels else suggest(base, sorted({x for _, x in known}))
        lack = f"needs the runs {label, base}, which this study lacks"
        # A check may be meant for another of her configs, which we cannot see.
        is_typo = base in PAPER_SCENARIOS and label not in CHECKS
        if is_typo or not is_of_a_check(claim.function):
            raise InputError(f"the claim {claim.id} {lack}; {hint}")
        warn(f"the claim {claim.id} {lack}, so it is not assessed; {hint:.100}")


def _traits(scenario: Scenario) -> dict[str, object]:
    """All that defines a scenario but the master seed, since any seed is a fair replication."""
    traits = scenario.recipe.record()
    del traits["master_seed"]
    return {**traits.pop("parameters"), **traits, "populations": scenario.populations}


def is_absent(study: Study, need: Need) -> bool:
    """Whether the study lacks the runs that a claim needs."""
    if isinstance(need, str):
        return False
    experiment, base = need
    if experiment == sensitivity.__name__:  # Its runs belong to no scenario.
        return sensitivity not in study.experiments
    if experiment == MAIN:  # The members of a sweep cannot stand for the scenario itself.
        return base not in study.unswept
    return not study.select(experiment, base)


def differences(study: Study, need: Need) -> set[str]:
    """The settings in which the runs that a claim needs are not the paper's."""
    paper = _paper_study()
    if isinstance(need, str):
        return set() if study.settings[need] == paper.settings[need] else {need}
    experiment, base = need
    if experiment == sensitivity.__name__:
        keys = ("parameters", "burn_in", "steps", "explanations")
        return {key for key in keys if study.settings[key] != paper.settings[key]}
    if experiment.startswith("rival_"):  # A rival has the settings of the runs that it repeats.
        return set()
    in_study = {scenario.name: scenario for scenario in study.select(experiment, base)}
    in_paper = {scenario.name: scenario for scenario in paper.select(experiment, base)}
    found = MEASURES.keys() & study.users_measures
    if in_study.keys() != in_paper.keys():
        found.add("the values tried")
    if experiment.startswith("switch_penalty"):
        design, papers_design = study.settings["switch_penalty"], paper.settings["switch_penalty"]
        if "the values tried" in found or any(
            design[key] != papers_design[key] for key in ("sex_ratios", "sizes")
        ):
            found.add("the design of Fig. 7")
    for name in in_study.keys() & in_paper.keys():
        traits, papers_traits = _traits(in_study[name]), _traits(in_paper[name])
        found |= {key for key, value in traits.items() if value != papers_traits.get(key)}
        if in_study[name].realizations < in_paper[name].realizations:
            found.add("realizations")
    return found


def changed_keys(study: Study) -> list[str]:
    """The config keys that make this another study than the paper's."""
    neutral = {"seed", "field_data", "figures", "checks", "extensions"}
    settings, papers = scientific(study.settings), scientific(_paper_study().settings)
    return [key for key in papers if key not in neutral and settings[key] != papers[key]]
