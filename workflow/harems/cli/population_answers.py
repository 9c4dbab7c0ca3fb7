"""What `harems simulate` does once its options are read: simulate, print and draw."""

import argparse
from dataclasses import replace
from typing import Any

import numpy as np

from harems.cli.common import print_json, print_table, save_plot
from harems.measures.summary import per_step, summarize
from harems.model.parameters import Parameters
from harems.model.registry import Part
from harems.model.run import Recipe, Run, realize

OPTIONS_IN_JSON = ("males", "females", "seed", "initial", "burn_in", "steps")


def _figure(run: Run, recipe: Recipe) -> Any:
    import pandas as pd

    from harems.figures.user_scenarios import described, population

    series = pd.DataFrame({"step": np.arange(1, len(run.states) + 1)} | per_step(run.states))
    settings = described({"R": recipe.R, "sigma": recipe.sigma} | recipe.parameters.in_use())
    title = f"{run.males} males, {run.females} females; {settings}"
    return population(series, pd.Series(run.states[-1]), recipe.burn_in, title)


def _changing_male(run: Run, burn_in: int) -> float:
    """The share of females who change male in a step. A single female has no male to change."""
    assert run.stayed is not None
    with_a_male = np.full(len(run.states), run.females)
    with_a_male[0] = run.initial.sum()
    choices = with_a_male[burn_in:].sum()
    if choices == 0:
        return np.nan
    return float(1 - run.stayed[burn_in:].sum() / choices)


def _gini_by_chance(run: Run, recipe: Recipe) -> float:
    at_random = replace(recipe, parameters=Parameters(choice="random"))
    states = realize(at_random, run.males, run.females, 0).states[recipe.burn_in :]
    return float(per_step(states)["group_gini"].mean())


def _in_words(run: Run, measures: dict[str, float], chance: float) -> str:
    harems = measures["harem_fraction"] * run.males
    lines = [
        f"On average {harems:,.1f} of {run.males:,} males have a harem, "
        f"of {run.females / harems:,.1f} females.",
        f"The Group Gini, the inequality among harems, is {measures['group_gini']:.3f}; "
        f"random choice gives {chance:.3f}.",
    ]
    if not np.isnan(measures["changing_male"]):
        lines.append(f"In a step, {measures['changing_male']:.1%} of the females change male.")
    return "\n".join(lines) + "\n"


def simulate_and_show(
    arguments: argparse.Namespace, recipe: Recipe, users_measures: list[Part]
) -> None:
    p = recipe.parameters
    run = realize(recipe, arguments.males, arguments.females, 0)
    measures = summarize(run.states[recipe.burn_in :], run.quality, p, users_measures)
    measures["changing_male"] = _changing_male(run, recipe.burn_in)
    if arguments.json:
        options = {name: getattr(arguments, name) for name in OPTIONS_IN_JSON}
        traits = {"R": str(recipe.R), "sigma": str(recipe.sigma)}
        print_json(options | p.in_use(*users_measures) | traits | measures)
    else:
        print(_in_words(run, measures, _gini_by_chance(run, recipe)))
        print_table(["measure", f"over {recipe.steps} steps"], list(measures.items()))
    if arguments.plot:
        save_plot(arguments.plot, lambda: _figure(run, recipe))
    if arguments.animate:
        from harems.figures import herd
        from harems.figures.style import house_style

        with house_style():
            herd.save_gif(herd.frames(run.states), arguments.animate)
