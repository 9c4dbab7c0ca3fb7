"""Whether a study's runs are the paper's, and so can support a verdict on it."""

from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache

from harems.analysis.claims.base import Need
from harems.errors import InputError, suggest, warn
from harems.measures.columns import MEASURES
from harems.study.catalog import PAPER_SCENARIOS, POOR
from harems.study.check_files import load_checks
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


def refuse_unknown(study: Study, need: Need) -> None:
    """A misspelt need must not pass for runs that this study leaves out."""
    if isinstance(need, str):
        if need not in study.settings:
            raise InputError(
                f"needs has {need!r}, which is no key of the config; list runs as pairs, such as "
                'needs=[("main", POOR)]'
            )
        return
    experiment, base = need
    known = runs_among([*study.scenarios, *_paper_study().scenarios])
    if need in known:
        return
    labels = sorted({label for label, name in known if name == base})
    bases = sorted({name for _, name in known})
    if base in PAPER_SCENARIOS or _is_nearly(experiment, labels):
        raise InputError(
            f"needs: no runs of {base} have the label {experiment!r}; {suggest(experiment, labels)}"
        )
    if base not in bases and _is_nearly(base, bases):
        raise InputError(f"needs: there is no scenario {base!r}; {suggest(base, bases)}")
    # It may be a scenario of another of her configs, which we cannot see.
    warn(f"a claim needs the runs {need}, which this study lacks, so it is not assessed")


def _is_nearly(word: str, known: list[str]) -> bool:
    return bool(get_close_matches(word, known, cutoff=0.8)) or any(word in x for x in known)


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
