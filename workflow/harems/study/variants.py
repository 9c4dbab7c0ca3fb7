"""Make a scenario from another one, with something changed."""

from dataclasses import replace
from typing import Any

from harems.study.scenarios import Scenario, as_populations


def variant(
    base: Scenario, experiment: str, suffix: str, *, for_rivals: bool = False, **parameters: Any
) -> Scenario:
    """`base` with other parameters, named <base>_<suffix>.

    Args:
        base: The scenario to start from.
        experiment: The label by which tables and claims select the variant's rows.
        suffix: Sets its name apart from the other variants of `base`.
        for_rivals: Whether the rival models run it too. Without that, a claim that needs the
            variant is not assessed under them.
        parameters: Those that differ from the parameters of `base`.
    """
    recipe = replace(
        base.recipe,
        name=f"{base.name}_{suffix}",
        parameters=replace(base.recipe.parameters, **parameters),
    )
    return replace(base, recipe=recipe, experiment=experiment, for_rivals=for_rivals)


def bundled_variant(
    base: Scenario, experiment: str, suffix: str, *, for_rivals: bool = False, **parameters: Any
) -> Scenario:
    """A variant that shares one run file, and so one job, with the others of its experiment."""
    changed = variant(base, experiment, suffix, for_rivals=for_rivals, **parameters)
    # A user's scenario may have no "+" in its name, so this name cannot clash with hers.
    recipe = replace(changed.recipe, name=f"{base.name}+{suffix}")
    return replace(changed, recipe=recipe, traced=False, bundle=f"+{experiment}")


def traced(scenario: Scenario, populations: list[list[int]], **recipe: Any) -> Scenario:
    """The scenario on these populations, with its measures kept at every step."""
    changed = replace(scenario.recipe, **recipe)
    return replace(scenario, recipe=changed, populations=as_populations(populations), traced=True)
