"""The options of `harems simulate`, with those that a user's extensions add."""

import argparse
import sys
from pathlib import Path

from numba.core import event

from harems.cli.common import AddParser, at_least, gif_path, plot_path, shown
from harems.cli.population_answers import simulate_and_show
from harems.errors import InputError, redirect_warnings, warn
from harems.model import registry
from harems.model.parameters import DECLARED, Parameters
from harems.model.run import INITIAL_STATES, Recipe
from harems.model.traits import Trait
from harems.study.extensions import added_measures, load_extensions

TRAIT_FORMS = "a number, one per male such as 10,20,30, or a distribution such as uniform:1,39"
EPILOG = "Each parameter of an extension is an option too, such as --temperature 2."
# Keeps an extension's parameters apart from the command's own options in the parsed arguments.
ADDED_PREFIX = "added:"


class _CompilingNotice(event.Listener):
    """Says once that numba is compiling. Loading from its cache is quick, and is not announced."""

    was_shown = False

    def on_start(self, event: object) -> None:
        if not self.was_shown:
            print("harems: compiling the model, which takes some seconds", file=sys.stderr)
        self.was_shown = True

    def on_end(self, event: object) -> None:
        """numba requires this method."""


def add_commands(add_parser: AddParser) -> None:
    summary = "simulate one population and print its measures"
    parser = add_parser("simulate", help=summary, description=summary, epilog=EPILOG)
    add = parser.add_argument
    add("--males", type=at_least(1), required=True, help="males, bachelors included")
    add("--females", type=at_least(1), required=True, help="females")
    add("--R", default="20", help=f"resources of a territory: {TRAIT_FORMS} (default: 20)")
    add("--sigma", default="1", help="effectiveness of a male, in the same forms (default: 1)")
    for declared in DECLARED:
        meaning, options = declared.metadata["meaning"], declared.metadata["options"]
        listed = f": {', '.join(options)}" if options else ""
        flags = [f"--{declared.name.replace('_', '-')}"]
        if "_" in declared.name:  # The config's spelling works too.
            flags.append(f"--{declared.name}")
        add(
            *flags,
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
    seed_help = (
        "random seed (default: 0); it gives no run of a study, for which see docs/outputs.md"
    )
    add("--seed", type=at_least(0), default=0, help=seed_help)
    add("--plot", type=plot_path, metavar="FILE", help="save a figure: PNG, PDF, SVG, EPS or TIFF")
    add(
        "--animate",
        type=gif_path,
        metavar="FILE.gif",
        help="save the first steps as a moving picture",
    )
    add("--json", action="store_true", help="print one JSON object")
    parser.set_defaults(command=simulate, extension_files=[], compiling_notice=_CompilingNotice())


def _extensions_of_own_config() -> list[str]:
    """The extensions that config/config.yaml lists, unless that file is another project's."""
    from harems.study.schema import Config
    from harems.study.settings import OWN_CONFIG, extensions_in, own_config

    cautions: list[str] = []
    try:
        with redirect_warnings(cautions.append):
            config = own_config()
        if config.keys() - Config.model_fields.keys():
            return []
        files = extensions_in(config)
    except InputError as error:
        warn(f"no extension of {OWN_CONFIG} is loaded: {error}")
        return []
    if not all(file.endswith(".py") for file in files):
        return []
    for caution in cautions:
        warn(caution)
    for file in files:
        print(f"harems: loading {shown(file)}, an extension in {OWN_CONFIG}", file=sys.stderr)
    return files


def _extension_files(program: str, words: list[str]) -> list[str]:
    """Find the extensions in a command line that cannot be parsed until they are loaded."""
    from harems.study.settings import extensions_in, read_config

    parser = argparse.ArgumentParser(prog=program, add_help=False, allow_abbrev=False)
    for name in ("extension", "configfile"):
        # Abbreviations need three letters, since a shorter one, such as --c, may be a parameter.
        spellings = [f"--{name[:length]}" for length in range(len(name), 2, -1)]
        parser.add_argument(*spellings, action="append", default=[])
    given, _ = parser.parse_known_args(words)
    config = read_config(Path(given.configfile[-1])) if given.configfile else {}
    listed = extensions_in(config) if "extensions" in config else _extensions_of_own_config()
    return [*listed, *given.extension]


def add_extensions(parser: argparse.ArgumentParser, words: list[str]) -> None:
    """Load the extensions, and make each of their parameters an option."""
    if "-h" in words or "--help" in words:
        return
    files = _extension_files(parser.prog, words)
    # Checking an extension's names runs the measures, which may have to be compiled.
    with event.install_listener("numba:compile", parser.get_default("compiling_notice")):
        load_extensions(files)
    parser.set_defaults(extension_files=files)
    for name in registry.added_defaults():
        try:
            parser.add_argument(f"--{name}", type=float, dest=ADDED_PREFIX + name, metavar="NUMBER")
        except argparse.ArgumentError:
            warn(f"--{name} is this command's own option, so the parameter {name} has none")


def _trait(name: str, text: str) -> Trait:
    distribution, _, listed = text.rpartition(":")
    try:
        numbers = [float(part) for part in listed.split(",")]
    except ValueError:
        raise InputError(f"{name} must be {TRAIT_FORMS}, not {text!r}") from None
    if distribution:
        return Trait.parse(name, {distribution: numbers})
    if len(numbers) > 1:
        return Trait.parse(name, numbers)
    return Trait.parse(name, numbers[0])


def _parameters(arguments: argparse.Namespace, users_measures: list[registry.Part]) -> Parameters:
    options = vars(arguments)
    built_in = {declared.name: options[declared.name] for declared in DECLARED}
    added = {
        name: options[ADDED_PREFIX + name]
        for name in registry.added_defaults()
        if options.get(ADDED_PREFIX + name) is not None
    }
    p = Parameters(**built_in, **added)
    unused = sorted(added.keys() - p.in_use(*users_measures))
    if unused:
        raise InputError(f"--{unused[0]} is no parameter of this choice rule or payoff")
    return p


def simulate(arguments: argparse.Namespace) -> None:
    users_measures = added_measures(arguments.extension_files)
    recipe = Recipe(
        name="simulate",
        master_seed=arguments.seed,
        parameters=_parameters(arguments, users_measures),
        R=_trait("--R", arguments.R),
        sigma=_trait("--sigma", arguments.sigma),
        initial=arguments.initial,
        burn_in=arguments.burn_in,
        steps=arguments.steps,
    )
    with event.install_listener("numba:compile", arguments.compiling_notice):
        simulate_and_show(arguments, recipe, users_measures)
