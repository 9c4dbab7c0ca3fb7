"""The `harems` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

import harems
from harems.cli import census, population, seeds, study
from harems.errors import InputError, redirect_warnings
from harems.resources import PACKAGE

OUT_OF_MEMORY = "ran out of memory; use a smaller file or population, or allow more memory"


def _parser(words: list[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="harems", description=harems.__doc__)
    parser.add_argument(
        "--version", action="version", version=f"camelid-harems {harems.__version__}"
    )
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for module in (study, population, census, seeds):
        module.add_commands(commands.add_parser)
    if words[:1] == ["simulate"]:
        population.add_extensions(commands.choices["simulate"], words[1:])
    return parser


def _print_warning(message: str) -> None:
    print(f"harems: warning: {message}", file=sys.stderr)


def _warn_if_in_another_checkout() -> None:
    """A copied .venv goes on running the code of the checkout that it was copied from."""
    here = Path("workflow", PACKAGE.name)
    if (here / "__init__.py").is_file() and here.resolve() != PACKAGE:
        _print_warning(
            f"this command runs the code in {PACKAGE}, and not that of this folder; to use this "
            "checkout, delete its .venv and run `make install`"
        )


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Returns 0, or 2 after a one-line message if the input is bad."""
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        _warn_if_in_another_checkout()
        if words[:1] == ["run"]:  # Its options are Snakemake's to parse.
            study.run(words[1:])
        with redirect_warnings(_print_warning):
            arguments = _parser(words).parse_args(words or ["--help"])
            arguments.command(arguments)
        sys.stdout.flush()
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (InputError, OSError) as error:
        print(f"harems: error: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print(f"harems: error: {OUT_OF_MEMORY}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
