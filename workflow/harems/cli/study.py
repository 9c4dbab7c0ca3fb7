"""`harems init`, `harems run` and `harems schema`."""

import argparse
import os
import re
import sys
from pathlib import Path
from typing import NoReturn

from harems.cli.common import AddParser, print_json
from harems.errors import InputError, redirect_warnings
from harems.resources import PROJECT, PUBLISHED
from harems.systems import refuse_windows


def add_commands(add_parser: AddParser) -> None:
    summary = "write an editable study (config/ and profiles/); existing files are kept"
    parser = add_parser("init", help=summary, description=summary)
    parser.add_argument("directory", type=Path, metavar="DIR")
    parser.set_defaults(command=init)
    add_parser("run", help="run the workflow here, with Snakemake's options, such as --cores all")
    summary = "print every config key, with its meaning and default, as a JSON Schema"
    add_parser("schema", help=summary, description=summary).set_defaults(command=schema)


def schema(_: argparse.Namespace) -> None:
    from harems.study.schema import Config

    print_json(Config.model_json_schema())


def _files_of_a_new_study() -> list[Path]:
    paths = [*(PROJECT / "config").iterdir(), *(PROJECT / "profiles").glob("*/*")]
    # The paper's published values are not a setting, and are always read from the package.
    return sorted(path for path in paths if path.is_file() and path != PUBLISHED)


def init(arguments: argparse.Namespace) -> None:
    for source in _files_of_a_new_study():
        target = arguments.directory.expanduser() / source.relative_to(PROJECT)
        if os.path.lexists(target):
            print(f"kept   {target}")
            continue
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            with target.open("xb") as file:
                file.write(source.read_bytes())
            if source.suffix == ".sh":  # Snakemake runs a profile's script as a program.
                target.chmod(0o755)
        except OSError as error:
            raise InputError(f"cannot write {target}: {error.strerror}") from None
        print(f"wrote  {target}")
    print("In that folder, try: harems run --cores all --configfile config/example.yaml")


def _check_config_options(options: list[str]) -> None:
    """Snakemake reads these before the workflow can, and meets a mistake with a traceback."""
    from harems.study.settings import read_config

    parser = argparse.ArgumentParser(prog="harems run", add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="+", type=Path, default=[])
    parser.add_argument("--config", "-C", nargs="*", default=[])
    parsed, _ = parser.parse_known_args(options)
    for path in parsed.configfile:
        if not path.is_fifo():  # Reading a pipe would leave nothing in it for Snakemake.
            with redirect_warnings(lambda warning: None):  # The workflow gives them itself.
                read_config(path)
    for entry in parsed.config:
        if not re.match(r"[a-zA-Z_][\w-]*\w=", entry):
            raise InputError(
                f"--config takes a top-level key and a value, such as steps=50 or "
                f"'parameters={{H: 25}}', not {entry!r}; a file goes after --configfile, and "
                "a target first"
            )


def snakemake_command(options: list[str]) -> list[str]:
    """The command that runs this package's workflow in the working directory."""
    refuse_windows()
    _check_config_options(options)
    command = [sys.executable, "-m", "snakemake", f"--snakefile={PROJECT / 'workflow/Snakefile'}"]
    chose_profile = any(option.startswith("--workflow-profile") for option in options)
    if not chose_profile and not Path("profiles/default").is_dir():
        command.append(f"--workflow-profile={PROJECT / 'profiles/default'}")
    return [*command, *options]


def run(options: list[str]) -> NoReturn:
    """Become Snakemake, so that signals and the exit status are its own."""
    os.execv(sys.executable, snakemake_command(options))
