"""`harems simulate`."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numba.core import event

from harems.cli.common import (
    AddParser,
    at_least,
    gif_path,
    plot_path,
    print_json,
    print_table,
    save_plot,
    shown,
)
from harems.errors import InputError, warn
from harems.measures.summary import per_step, summarize
from harems.model import registry
from harems.model.parameters import DECLARED, Parameters
from harems.model.run import INITIAL_STATES, Recipe, Run, realize
from harems.model.traits import Trait
from harems.study.extensions import added_measures, load_extensions

TRAIT_FORMS = "a number, one per male such as 10,20,30, or a distribution such as uniform:1,39"
ADDED_FLAGS = "Each parameter of an extension is an option too, such as --temperature 2."
ADDED = "added:"


def add_commands(add_parser: AddParser) -> None:
    summary = "simulate one population and print its measures"
    parser = add_parser("simulate", help=summary, description=summary, epilog=ADDED_FLAGS)
    add = parser.add_argument
    add("--males", type=at_least(1), required=True, help="males, bachelors included")
    add("--females", type=at_least(1), required=True, help="females")
    add("--R", default="20", help=f"resources of a territory: {TRAIT_FORMS} (default: 20)")
    add("--sigma", default="1", help="effectiveness of a male, in the same forms (default: 1)")
    for declared in DECLARED:
        meaning, options = declared.metadata["meaning"], declared.metadata["options"]
        listed = f": {', '.join(options)}" if options else ""
        add(
            *dict.fromkeys(f"--{x}" for x in (declared.name.replace("_", "-"), declared.name)),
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
    add(
        "--animate",
        type=gif_path,
        metavar="FILE.gif",
        help="save the first steps as a moving picture",
    )
    add("--json", action="store_true", help="print one JSON object")
    parser.set_defaults(command=simulate, loaded=[])


def _extensions_nearby() -> list[str]:
    """Those of config/config.yaml, unless that file is another project's."""
    from harems.study.schema import Config
    from harems.study.settings import OWN_CONFIG, extensions_in, own_config

    try:
        config = own_config()
        files = extensions_in(config) if config.keys() <= Config.model_fields.keys() else []
    except InputError as error:
        warn(f"no extension of {OWN_CONFIG} is loaded: {error}")
        return []
    if files and not all(file.endswith(".py") for file in files):
        return []
    for file in files:
        print(f"harems: loading {shown(file)}, an extension in {OWN_CONFIG}", file=sys.stderr)
    return files


def add_extensions(parser: argparse.ArgumentParser, words: list[str]) -> None:
    """Load the extensions, and make each of their parameters an option."""
    from harems.study.settings import extensions_in, read_config

    if {"-h", "--help"} & set(words):
        return
    first = argparse.ArgumentParser(prog=parser.prog, add_help=False, allow_abbrev=False)
    for name in ("extension", "configfile"):  # A shorter start, such as --c, may be a parameter.
        starts = (f"--{name[:end]}" for end in range(len(name), 2, -1))
        first.add_argument(*starts, action="append", default=[])
    asked, _ = first.parse_known_args(words)
    config = read_config(Path(asked.configfile[-1])) if asked.configfile else {}
    listed = extensions_in(config) if "extensions" in config else _extensions_nearby()
    load_extensions(files := [*listed, *asked.extension])
    parser.set_defaults(loaded=files)
    for name in registry.added_defaults():
        try:
            parser.add_argument(f"--{name}", type=float, dest=f"{ADDED}{name}", metavar="NUMBER")
        except argparse.ArgumentError:
            warn(f"--{name} is this command's own option, so the parameter {name} has none")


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

    from harems.figures.user_scenarios import described, population

    series = pd.DataFrame({"step": np.arange(1, len(run.states) + 1)} | per_step(run.states))
    settings = described({"R": recipe.R, "sigma": recipe.sigma} | recipe.parameters.in_use())
    title = f"{run.males} males, {run.females} females; {settings}"
    return population(series, pd.Series(run.states[-1]), recipe.burn_in, title)


def _changing_male(run: Run, burn_in: int) -> float:
    """The share of females who change male in a step. A single female's first choice is none."""
    assert run.stayed is not None
    mated = np.r_[run.initial.sum(), np.full(len(run.states) - 1, run.females)][burn_in:].sum()
    return float(1 - run.stayed[burn_in:].sum() / mated) if mated else np.nan


def _gini_by_chance(run: Run, recipe: Recipe) -> float:
    at_random = replace(recipe, parameters=Parameters(choice="random"))
    states = realize(at_random, run.males, run.females, 0).states[recipe.burn_in :]
    return float(per_step(states)["group_gini"].mean())


def _in_words(run: Run, measures: dict[str, float], chance: float) -> str:
    harems, moving = measures["harem_fraction"] * run.males, measures["changing_male"]
    lines = [
        f"On average {harems:,.1f} of {run.males:,} males have a harem, "
        f"of {run.females / harems:,.1f} females.",
        f"The Group Gini, the inequality among harems, is {measures['group_gini']:.3f}; "
        f"random choice gives {chance:.3f}.",
        *([] if np.isnan(moving) else [f"In a step, {moving:.1%} of the females change male."]),
    ]
    return "\n".join(lines) + "\n"


class _SayCompiling(event.Listener):
    said = False

    def on_start(self, event: object) -> None:
        if not self.said:
            print("harems: compiling the model, which takes some seconds", file=sys.stderr)
        self.said = True

    def on_end(self, event: object) -> None:
        """Nothing to say."""


def simulate(arguments: argparse.Namespace) -> None:
    options = vars(arguments)
    added = {name: options.get(ADDED + name) for name in registry.added_defaults()}
    added = {name: value for name, value in added.items() if value is not None}
    p = Parameters(**{known.name: options[known.name] for known in DECLARED}, **added)
    users_measures = added_measures(arguments.loaded)
    for name in added.keys() - p.in_use(*users_measures):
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
    with event.install_listener("numba:compile", _SayCompiling()):
        run = realize(recipe, arguments.males, arguments.females, 0)
        measures = summarize(run.states[recipe.burn_in :], run.quality, p, users_measures)
        chance = np.nan if arguments.json else _gini_by_chance(run, recipe)
    measures["changing_male"] = _changing_male(run, recipe.burn_in)
    if arguments.json:
        used = {
            key: getattr(arguments, key)
            for key in ("males", "females", "seed", "initial", "burn_in", "steps")
        }
        print_json(
            used
            | p.in_use(*users_measures)
            | {"R": str(recipe.R), "sigma": str(recipe.sigma)}
            | measures
        )
    else:
        print(_in_words(run, measures, chance))
        print_table(["measure", f"over {recipe.steps} steps"], list(measures.items()))
    if arguments.plot:
        save_plot(arguments.plot, lambda: _figure(run, recipe))
    if arguments.animate:
        from harems.figures import herd
        from harems.figures.style import house_style

        with house_style():
            herd.save_gif(herd.frames(run.states), arguments.animate)
