"""`harems seeds`: which verdicts depend on the master seed."""

import argparse
import subprocess
import sys
from pathlib import Path
from typing import Any

from harems.cli.common import AddParser, at_least, print_table
from harems.cli.study import snakemake_command
from harems.errors import InputError


def add_commands(add_parser: AddParser) -> None:
    summary = "judge the claims under more master seeds, and list the verdicts that flip"
    parser = add_parser("seeds", help=summary, description=summary)
    parser.add_argument(
        "--more", type=at_least(1), default=4, help="seeds after the study's own (default: 4)"
    )
    parser.add_argument(
        "--configfile", type=Path, metavar="FILE", help="a config to put over config/config.yaml"
    )
    parser.add_argument("--cores", default="all", help="for Snakemake (default: all)")
    parser.set_defaults(command=seeds)


def verdicts_by_seed(folders: dict[int, Path]) -> Any:
    """A row per model and claim, and a column per seed, from each seed's folder of tables."""
    import pandas as pd

    from harems.storage.tables import read_table

    columns = {}
    for seed, folder in folders.items():
        claims = read_table(folder / "claims.csv").assign(model="ours")
        rivals = read_table(folder / "rivals.csv").rename(columns={"rival": "model"})
        both = pd.concat([claims, rivals])
        columns[f"seed_{seed}"] = both.set_index(["model", "id"])["verdict"]
    verdicts = pd.DataFrame(columns)
    return verdicts.assign(flips=verdicts.nunique(axis=1) > 1).reset_index()


def seeds(arguments: argparse.Namespace) -> None:
    from harems.storage.tables import write_table
    from harems.study.settings import load_settings, own_config, read_config

    configfiles = [arguments.configfile] if arguments.configfile else []
    settings = load_settings(own_config(), *map(read_config, configfiles))
    seeds_folder = Path(settings["results_dir"], "seeds").expanduser()
    folders = {}
    for seed in range(settings["seed"], settings["seed"] + arguments.more + 1):
        print(f"Master seed {seed}", file=sys.stderr)
        folder = seeds_folder / str(seed)
        folders[seed] = folder / "tables"
        options = [f"--cores={arguments.cores}", *(f"--configfile={path}" for path in configfiles)]
        options += ["--config", f"seed={seed}", "batch=scenario"]
        options += [f"results_dir={folder}", f"figures_dir={folder}"]
        if subprocess.run(snakemake_command(["analyze", *options])).returncode:
            raise InputError(f"the study failed under seed {seed}; run again to resume")
    verdicts = verdicts_by_seed(folders)
    table = seeds_folder / "verdicts.csv"
    write_table(table, verdicts, settings)
    flips = verdicts[verdicts["flips"]].drop(columns="flips")
    if not flips.empty:
        print_table(list(flips.columns), flips.to_numpy().tolist())
    print(f"{len(flips)} of {len(verdicts)} verdicts flip. All are in {table}.")
