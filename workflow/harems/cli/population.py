"""`harems simulate`."""

import argparse
from dataclasses import asdict
from typing import Any

import numpy as np

from harems.cli.common import AddParser, at_least, plot_path, print_json, print_table, save_plot
from harems.errors import InputError
from harems.measures.summary import per_step, summarize
from harems.model.kernel import CHOICE_RULES
from harems.model.parameters import Parameters
from harems.model.run import INITIAL_STATES, Recipe, Run, realize
from harems.model.traits import Trait

COSTS = {
    "H": "cost of the environment",
    "beta": "cost per bachelor",
    "c": "a female's subsistence cost, the male's being 1",
    "eta": "penalty for changing male",
}
TRAIT_FORMS = "a number, one per male such as 10,20,30, or a distribution such as uniform:1,39"


def add_commands(add_parser: AddParser) -> None:
    summary = "simulate one population and print its measures"
    parser = add_parser("simulate", help=summary, description=summary)
    add, defaults = parser.add_argument, Parameters()
    add("--males", type=at_least(1), required=True, help="males, bachelors included")
    add("--females", type=at_least(1), required=True, help="females")
    add("--R", default="20", help=f"resources of a territory: {TRAIT_FORMS} (default: 20)")
    add("--sigma", default="1", help="effectiveness of a male, in the same forms (default: 1)")
    for name, meaning in COSTS.items():
        add(
            f"--{name}",
            type=float,
            default=getattr(defaults, name),
            help=f"{meaning} (default: %(default)g)",
        )
    add(
        "--choice",
        choices=CHOICE_RULES,
        default=defaults.choice,
        help="choice rule (default: %(default)s)",
    )
    add(
        "--initial",
        choices=INITIAL_STATES,
        default="single",
        help="initial state (default: %(default)s)",
    )
    add("--steps", type=at_least(1), default=100, help="measured steps (default: %(default)s)")
    add("--burn-in", type=at_least(0), default=10, help="steps before those (default: %(default)s)")
    add("--seed", type=at_least(0), default=0, help="random seed (default: %(default)s)")
    add("--plot", type=plot_path, metavar="FILE", help="save a figure as .png, .pdf or .svg")
    add("--json", action="store_true", help="print one JSON object")
    parser.set_defaults(command=simulate)


def _trait(name: str, text: str) -> Trait:
    distribution, _, listed = text.rpartition(":")
    try:
        numbers = [float(part) for part in listed.split(",")]
    except ValueError:
        raise InputError(f"{name} must be {TRAIT_FORMS}, not {text!r}") from None
    return Trait.parse(
        name,
        {distribution: numbers} if distribution else numbers if len(numbers) > 1 else numbers[0],
    )


def _figure(run: Run, recipe: Recipe) -> Any:
    import pandas as pd

    from harems.figures.own import population
    from harems.figures.style import SYMBOLS, clipped

    series = pd.DataFrame({"step": np.arange(1, len(run.states) + 1)} | per_step(run.states))
    settings = {"R": recipe.R, "sigma": recipe.sigma} | asdict(recipe.parameters)
    title = f"{run.males} males, {run.females} females; " + ", ".join(
        f"{SYMBOLS.get(key, key)}: {clipped(str(value).removesuffix('.0'), 24)}"
        for key, value in settings.items()
    )
    return population(series, pd.Series(run.states[-1]), recipe.burn_in, title)


def simulate(arguments: argparse.Namespace) -> None:
    p = Parameters(**{name: getattr(arguments, name) for name in (*COSTS, "choice")})
    traits = _trait("--R", arguments.R), _trait("--sigma", arguments.sigma)
    recipe = Recipe(
        "simulate",
        arguments.seed,
        p,
        *traits,
        arguments.initial,
        arguments.burn_in,
        arguments.steps,
    )
    recipe.check_population(arguments.males, arguments.females)
    run = realize(recipe, arguments.males, arguments.females, 0)
    measures = summarize(run.states[recipe.burn_in :], run.quality, p)
    if arguments.json:
        used = {
            key: getattr(arguments, key)
            for key in ("males", "females", "seed", "initial", "burn_in", "steps")
        }
        print_json(used | asdict(p) | {"R": str(recipe.R), "sigma": str(recipe.sigma)} | measures)
    else:
        print_table(["measure", f"over {recipe.steps} steps"], list(measures.items()))
    if arguments.plot:
        save_plot(arguments.plot, lambda: _figure(run, recipe))
