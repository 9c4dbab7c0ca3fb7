"""`harems simulate`."""

import argparse
from pathlib import Path
from typing import Any

import numpy as np

from harems.cli.common import AddParser, at_least, plot_path, print_json, print_table, save_plot
from harems.errors import InputError
from harems.measures.summary import per_step, summarize
from harems.model import registry
from harems.model.parameters import DECLARED, Parameters
from harems.model.run import INITIAL_STATES, Recipe, Run, realize
from harems.model.traits import Trait
from harems.study.extensions import load_extensions, own_measures

TRAIT_FORMS = "a number, one per male such as 10,20,30, or a distribution such as uniform:1,39"
OWN_FLAGS = "Each parameter of an extension is an option too, such as --temperature 2."


def add_commands(add_parser: AddParser) -> None:
    summary = "simulate one population and print its measures"
    parser = add_parser("simulate", help=summary, description=summary, epilog=OWN_FLAGS)
    add = parser.add_argument
    add("--males", type=at_least(1), required=True, help="males, bachelors included")
    add("--females", type=at_least(1), required=True, help="females")
    add("--R", default="20", help=f"resources of a territory: {TRAIT_FORMS} (default: 20)")
    add("--sigma", default="1", help="effectiveness of a male, in the same forms (default: 1)")
    for declared in DECLARED:
        meaning, options = declared.metadata["meaning"], declared.metadata["options"]
        listed = f": {', '.join(options)}" if options else ""
        add(
            f"--{declared.name}",
            type=str if options else float,
            default=declared.default,
            help=f"{meaning}{listed} (default: %(default)s)",
        )
    add(
        "--extension",
        action="append",
        default=[],
        metavar="FILE",
        help="a Python file with your own rules, payoffs or measures, which is run",
    )
    add(
        "--configfile",
        type=Path,
        metavar="FILE",
        help="a config, of which only `extensions` is used (default: config/config.yaml, if there)",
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
    parser.set_defaults(command=simulate, more_options=_own_options)


def _own_options(arguments: argparse.Namespace, words: list[str]) -> list[str]:
    """Load the extensions, read their parameters from `words`, and give back the rest."""
    from harems.study.settings import extensions_in, own_config, read_config

    layers = own_config() | (read_config(arguments.configfile) if arguments.configfile else {})
    arguments.extension = [*extensions_in(layers), *arguments.extension]
    load_extensions(arguments.extension)
    parser = argparse.ArgumentParser(prog="harems simulate", add_help=False, allow_abbrev=False)
    for name in registry.own_defaults():
        parser.add_argument(f"--{name}", type=float, default=argparse.SUPPRESS)
    own, rest = parser.parse_known_args(words)
    arguments.own = vars(own)
    return rest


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

    from harems.figures.own import described, population

    series = pd.DataFrame({"step": np.arange(1, len(run.states) + 1)} | per_step(run.states))
    settings = described({"R": recipe.R, "sigma": recipe.sigma} | recipe.parameters.in_use())
    title = f"{run.males} males, {run.females} females; {settings}"
    return population(series, pd.Series(run.states[-1]), recipe.burn_in, title)


def _changing_male(run: Run, burn_in: int) -> float:
    """The share of females who change male in a step. A single female's first choice is none."""
    assert run.stayed is not None
    mated = np.r_[run.initial.sum(), np.full(len(run.states) - 1, run.females)][burn_in:].sum()
    return float(1 - run.stayed[burn_in:].sum() / mated) if mated else np.nan


def simulate(arguments: argparse.Namespace) -> None:
    p = Parameters(
        **{known.name: getattr(arguments, known.name) for known in DECLARED}, **arguments.own
    )
    own = own_measures(arguments.extension)
    for name in arguments.own.keys() - p.in_use(*own):
        raise InputError(f"--{name} is no parameter of this choice rule or payoff")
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
    measures = summarize(run.states[recipe.burn_in :], run.quality, p, own)
    measures["changing_male"] = _changing_male(run, recipe.burn_in)
    if arguments.json:
        used = {
            key: getattr(arguments, key)
            for key in ("males", "females", "seed", "initial", "burn_in", "steps")
        }
        print_json(
            used | p.in_use(*own) | {"R": str(recipe.R), "sigma": str(recipe.sigma)} | measures
        )
    else:
        print_table(["measure", f"over {recipe.steps} steps"], list(measures.items()))
    if arguments.plot:
        save_plot(arguments.plot, lambda: _figure(run, recipe))
