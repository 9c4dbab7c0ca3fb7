"""`harems gini` and `harems compare`."""

import argparse
import sys
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Any

from harems.cli.common import AddParser, at_least, plot_path, print_json, print_table, save_plot
from harems.errors import InputError, suggest, warn
from harems.field.census import Census, read_censuses
from harems.field.estimate import estimate
from harems.model.run import Recipe

COUNTS_FEMALES = (
    "The model counts females only, while field counts often include the male and the young. "
    "Use a column of adult females if you have one; --subtract-male takes off the male, "
    "not the young."
)


def _add_file_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a CSV, TSV or xlsx file with a row per group")
    add("--column", required=True, metavar="NAME", help="the column of group sizes")
    add(
        "--where",
        action="append",
        default=[],
        metavar="CONDITION",
        help="keep rows that meet it, such as 'Especie=G' or 'Crias>0'; if repeated, all must hold",
    )
    add("--sheet", metavar="NAME", help="the workbook's sheet, if several have the column")
    add(
        "--subtract-male",
        action="store_true",
        help="take 1 off each size, for counts that include the male",
    )
    add("--json", action="store_true", help="print a JSON list with an object per result")


def add_commands(add_parser: AddParser) -> None:
    summary = "the Group Gini of a census, with a 95 percent bootstrap interval"
    parser = add_parser("gini", help=summary, description=summary, epilog=COUNTS_FEMALES)
    _add_file_options(parser)
    parser.add_argument(
        "--by",
        action="append",
        metavar="COLUMN",
        help="give a result for each value of this column",
    )
    parser.add_argument(
        "--seed", type=at_least(0), default=0, help="seed of the bootstrap (default: 0)"
    )
    parser.set_defaults(command=gini)

    summary = "place a census among simulated states with its numbers of males and females"
    parser = add_parser("compare", help=summary, description=summary, epilog=COUNTS_FEMALES)
    _add_file_options(parser)
    add = parser.add_argument
    add(
        "--males",
        type=at_least(1),
        required=True,
        metavar="N",
        help="all males: one per group, plus the bachelors",
    )
    add(
        "--configfile",
        type=Path,
        metavar="FILE",
        help="scenarios to use in place of config/config.yaml's, or the paper's",
    )
    add("--scenario", action="append", metavar="NAME", help="only this scenario; may be repeated")
    add(
        "--runs",
        type=at_least(1),
        help="runs per scenario (default: 200, fewer for a large census)",
    )
    add("--seed", type=at_least(0), help="master seed (default: the config's)")
    add(
        "--plot",
        type=plot_path,
        metavar="FILE",
        help="where to draw (default: a new file, compare.png)",
    )
    add("--no-plot", action="store_true", help="draw nothing")
    parser.set_defaults(command=compare)


def _read(arguments: argparse.Namespace, by: str | None = None) -> dict[str, Census]:
    options = {key: getattr(arguments, key) for key in ("where", "sheet", "subtract_male")}
    return read_censuses(arguments.file, arguments.column, by=by, **options)


def _print_skipped(censuses: dict[str, Census]) -> None:
    skipped = sum((census.skipped for census in censuses.values()), Counter[str]())
    if skipped:
        print(
            "Skipped, as no group: "
            + ", ".join(f"{count:,} {reason}" for reason, count in skipped.items())
            + "."
        )


def gini(arguments: argparse.Namespace) -> None:
    by, *others = arguments.by or [None]
    if others:
        raise InputError("--by takes one column; choose values of another with --where")
    censuses = _read(arguments, by)
    results = {
        label: asdict(estimate(census, arguments.seed)) for label, census in censuses.items()
    }
    if arguments.json:
        print_json(
            [
                ({"by": by, "value": label} if by else {}) | result
                for label, result in results.items()
            ]
        )
        return
    rows = [[label, *result.values()] for label, result in results.items()]
    first = 0 if by else 1
    print_table([by, *next(iter(results.values()))][first:], [row[first:] for row in rows])
    _print_skipped(censuses)


def _recipes(arguments: argparse.Namespace) -> list[Recipe]:
    from harems.study.scenarios import configured_scenarios
    from harems.study.settings import load_settings, own_config, read_config

    overlay = read_config(arguments.configfile) if arguments.configfile else {}
    seed = {} if arguments.seed is None else {"seed": arguments.seed}
    scenarios = configured_scenarios(load_settings(own_config(), overlay, seed))
    known = dict.fromkeys(name for scenario in scenarios for name in (scenario.base, scenario.name))
    for name in arguments.scenario or []:
        if name not in known:
            raise InputError(f"there is no scenario {name!r}; {suggest(name, known)}")
    if arguments.scenario:
        return [s.recipe for s in scenarios if {s.name, s.base} & set(arguments.scenario)]
    recipes = [scenario.recipe for scenario in scenarios]
    fitting = [r for r in recipes if r.R.fits(arguments.males) and r.sigma.fits(arguments.males)]
    if fitting and (others := [recipe.name for recipe in recipes if recipe not in fitting]):
        warn(f"left out for listing another number of males: {', '.join(others)}")
    return fitting or recipes


def _unused_plot_path() -> Path:
    path, number = Path("compare.png"), 1
    while path.exists():
        number += 1
        path = Path(f"compare_{number}.png")
    return path


def _print_comparison(records: list[dict[str, Any]]) -> None:
    first = records[0]
    print(
        f"Observed: {first['observed_groups']:,} groups of {first['females']:,} females, with "
        f"{first['males']:,} males in all; Group Gini {first['observed_gini']:.4f}.\n"
    )
    rows = [
        [
            row["scenario"],
            "{gini_median:.3f} ({gini_low:.3f} to {gini_high:.3f})".format(**row),
            f"{row['percentile']:.1f}",
            row["position"],
            "{groups_median} ({groups_low} to {groups_high})".format(**row),
        ]
        for row in records
    ]
    print_table(
        ["scenario", "simulated Gini (95%)", "percentile", "observed is", "simulated groups (95%)"],
        rows,
    )
    print(
        f"\nThe ranges are over single states: every measured step of {first['runs']:,} runs each."
    )


def compare(arguments: argparse.Namespace) -> None:
    censuses = _read(arguments)
    from harems.field import comparison

    result = comparison.compare(
        censuses[""].sizes, arguments.males, _recipes(arguments), arguments.runs
    )
    records = result.summary.to_dict("records")
    if arguments.json:
        print_json([record | {"skipped": censuses[""].skipped.total()} for record in records])
    else:
        _print_comparison(records)
        _print_skipped(censuses)
    if not arguments.no_plot:
        from harems.figures import field

        path, title = (
            arguments.plot or _unused_plot_path(),
            f"{Path(arguments.file).name}: {arguments.column}",
        )
        save_plot(path, lambda: field.comparison(result.summary, result.sizes, title))
        print(f"Drew {path}.", file=sys.stderr)
