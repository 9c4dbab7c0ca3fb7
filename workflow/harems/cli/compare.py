"""What `harems compare` prints and draws."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from harems.cli import census_output
from harems.cli.common import print_json, print_narrow_table, shown
from harems.errors import InputError, warn
from harems.field import comparison
from harems.field.census import Census
from harems.field.comparison import Comparison
from harems.field.counting import Counting
from harems.field.questions import chosen_recipes, progress
from harems.field.wording import fit_verdict
from harems.field.wording.quantities import count_of, p_text, percent, span
from harems.study.settings import own_config, read_config

SMALLEST_P_SHOWN = 0.001


def _comparable(
    censuses: dict[str, Census], check: Callable[[list[int]], object]
) -> dict[str, Census]:
    """Check all subsets before simulating any. One that fails does not stop the others."""
    faults = {}
    for label, census in censuses.items():
        try:
            if not census.sizes:
                raise InputError("it has no groups")
            check(census.sizes)
        except InputError as error:
            faults[label] = f"subset {label!r}: {error}" if label else str(error)
    if len(faults) == len(censuses):
        raise InputError(next(iter(faults.values())))
    for fault in faults.values():
        warn(f"left out {fault}")
    return {label: census for label, census in censuses.items() if label not in faults}


def _json_objects(
    label: str, census: Census, result: Comparison, assumes: str
) -> list[dict[str, Any]]:
    subset = census_output.subset_keys(label, census)
    shared = {
        "skipped": census.skipped.total(),
        "verdict": result.verdict,
        **census_output.reading_keys(census),
        "assumes": assumes,
    }
    return [subset | row | shared for row in result.summary.to_dict("records")]


def _observed(label: str, census: Census, summary: pd.DataFrame) -> str:
    first, animals = summary.iloc[0], sum(census.sizes)
    where = f" in {shown(label)}" if label else ""
    counted = count_of(animals, "animal" if first["young"] else "female")
    population = count_of(summary["males"], "male")
    if first["females"] != animals:
        population += f" and about {count_of(summary['females'], 'female')}"
    return (
        f"Observed{where}: {count_of(len(census.sizes), 'group')} of {counted}, with {population} "
        f"in all; Group Gini {first['observed_gini']:.4f}."
    )


def _scenario_row(row: dict[str, Any]) -> list[str]:
    # A share of the simulated states cannot show a p smaller than one of them.
    smallest = max(SMALLEST_P_SHOWN, 1 / row["states"])
    return [
        row["scenario"],
        "fits" if row["fits"] else "does not fit",
        p_text(row["fit_p"]) if row["fit_p"] >= smallest else f"<{smallest:.2g}",
        f"{row['males']:,}",
        f"{row['groups_median']} ({row['groups_low']} to {row['groups_high']})",
        f"{row['gini_median']:.3f} ({row['gini_low']:.3f} to {row['gini_high']:.3f})",
    ]


def _print_scenarios(summary: pd.DataFrame) -> None:
    rows = [_scenario_row(row) for row in summary[summary["closest"]].to_dict("records")]
    print_narrow_table(["scenario", "verdict", "p", "males", "harems", "Gini"], rows)
    print()
    if summary["males"].nunique() > 1 and summary["fits"].any():
        rows = [
            [name, span(fitting["males"]), percent(fitting["share_of_range"].iloc[0])]
            for name, fitting in summary[summary["fits"]].groupby("scenario", sort=False)
        ]
        print_narrow_table(["scenario", "fits with males", "share of the range"], rows)
        print()


def _print_answer(censuses: dict[str, Census], results: dict[str, Comparison]) -> None:
    summaries = {label: result.summary for label, result in results.items()}
    print(fit_verdict.overall_verdict(summaries))
    for label, result in results.items():
        if label:
            print(f"{shown(label)}: {result.verdict}")
    print()
    for label, summary in summaries.items():
        print(_observed(label, censuses[label], summary))
        if label:
            print(census_output.rows_and_largest({"": censuses[label]}))
        print()
        _print_scenarios(summary)
    everything = pd.concat(summaries.values())
    runs = count_of(everything["runs"], "run")
    print(f"Harems and Gini are the median and central 95% of the simulated states in {runs}.")
    print("The verdict and p judge the two together, so either range alone can mislead.")
    if any(summary["males"].nunique() > 1 for summary in summaries.values()):
        print("Each scenario is shown at its best number of males. A wider range is easier to fit.")
    print()


def _unused_plot_path() -> Path:
    path, number = Path("compare.png"), 1
    while path.exists():
        number += 1
        path = Path(f"compare_{number}.png")
    return path


def _figure(results: dict[str, Comparison], title: str) -> Any:
    from harems.figures.census import comparison, subsets

    if len(results) > 1:
        return subsets.fits({label: result.summary for label, result in results.items()}, title)
    ((label, result),) = results.items()
    if label:
        title += f", {label}"
    return comparison.comparison(result.summary, result.sizes, title)


def run(arguments: argparse.Namespace) -> None:
    young = 0.0 if arguments.young is None else census_output.share_option("young", arguments.young)
    counting = Counting(young, census_output.share_option("seen", arguments.seen))
    males, runs = arguments.males, arguments.runs
    censuses = census_output.read(arguments)
    overlay = read_config(arguments.configfile) if arguments.configfile else {}
    seed = {} if arguments.seed is None else {"seed": arguments.seed}
    recipes = chosen_recipes([own_config(), overlay, seed], arguments.scenario or [], males)
    censuses = _comparable(
        censuses, lambda sizes: comparison.checked_males(sizes, males, recipes, runs, counting)
    )
    with progress(len(censuses)) as advance:
        results = {
            label: comparison.compare(census.sizes, males, recipes, runs, advance, counting)
            for label, census in censuses.items()
        }
    assumes = census_output.assumptions(counting.young, counting.seen)
    if arguments.json:
        objects = []
        for label, result in results.items():
            objects += _json_objects(label, censuses[label], result, assumes)
        print_json(objects)
    else:
        _print_answer(censuses, results)
        census_output.print_what_was_read(censuses, assumes)
    if not arguments.no_plot:
        title = census_output.plot_title(arguments, counting)
        path = arguments.plot or _unused_plot_path()
        census_output.write_plot(path, lambda: _figure(results, title))
