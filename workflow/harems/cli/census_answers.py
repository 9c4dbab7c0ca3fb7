"""What `harems gini` and `harems compare` print and draw."""

import argparse
import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd

from harems.cli.common import print_json, print_table, save_plot, shown
from harems.errors import InputError, warn
from harems.field import comparison, fit
from harems.field.census import RECORD_OPTIONS, Census, read_censuses
from harems.field.chance import against_chance
from harems.field.estimate import estimate
from harems.field.questions import chosen_recipes, progress
from harems.study.settings import own_config, read_config


def _read(arguments: argparse.Namespace) -> dict[str, Census]:
    return read_censuses(arguments.file, **{key: getattr(arguments, key) for key in RECORD_OPTIONS})


def _subset_keys(label: str, census: Census) -> dict[str, Any]:
    if not census.subset:
        return {}
    return {"by": ", ".join(census.subset), "value": label, "subset": census.subset}


def _what_was_read(census: Census) -> dict[str, Any]:
    return {
        "group_is": census.group_is,
        "rows_used": census.rows_used,
        "largest_group": census.largest_group,
        "largest_size": max(census.sizes, default=None),
    }


def _print_what_was_read(censuses: dict[str, Census]) -> None:
    label, census = max(censuses.items(), key=lambda item: max(item[1].sizes, default=0))
    print(shown(f"A group is {census.group_is}."))
    print(
        f"Rows used: {sum(each.rows_used for each in censuses.values()):,}. "
        + shown(f"Largest group: {census.largest_group}{label and f' in {label}'}, ")
        + f"of size {max(census.sizes):,}."
    )
    skipped = sum((census.skipped for census in censuses.values()), Counter[str]())
    if skipped:
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in skipped.items())
        print(f"Skipped, as no group: {reasons}.")


def _draw(arguments: argparse.Namespace, path: Path, draw: Callable[[str], Any]) -> None:
    name = "Standard input" if arguments.file == "-" else Path(arguments.file).name
    what = " + ".join(arguments.column or []) or "animals per " + ", ".join(
        arguments.group or ["column"]
    )
    title = ", ".join([f"{name}: {what}", *(arguments.where or [])])
    sys.stdout.flush()
    save_plot(path, lambda: draw(shown(title)))
    print(f"Drew {path}.", file=sys.stderr)


def _chance_sentence(results: list[dict[str, Any]]) -> str:
    tested = [result for result in results if result["groups"] > 1]
    if not tested:
        return "A single group has no Gini."
    unequal = sum(result["chance_p"] <= fit.LEVEL for result in tested)
    if len(results) > 1:
        return (
            f"More unequal than chance (p at most {fit.LEVEL}): {unequal:,} of {len(tested):,} "
            f"subsets; chance alone does that to about 1 in {1 / fit.LEVEL:.0f}."
        )
    return (
        "These groups are {how} unequal than chance: their Gini is {gini:.3f}, and chance gives "
        "{chance_gini:.3f} (p = {chance_p:.2g})."
    ).format(how="more" if unequal else "not clearly more", **tested[0])


def gini(arguments: argparse.Namespace) -> None:
    censuses, results = _read(arguments), []
    with progress(len(censuses)) as advance:
        for census in censuses.values():
            chance = against_chance(census.sizes, arguments.seed, len(censuses))
            results.append(
                asdict(estimate(census, arguments.seed))
                | {"chance_gini": chance.chance_gini, "chance_p": chance.chance_p}
            )
            advance(1)
    subsets = [census.subset for census in censuses.values()]
    if arguments.json:
        print_json(
            [
                _subset_keys(label, census) | result | _what_was_read(census)
                for (label, census), result in zip(censuses.items(), results, strict=True)
            ]
        )
    else:
        rows = [[*a.values(), *b.values()] for a, b in zip(subsets, results, strict=True)]
        print_table([*subsets[0], *results[0]], rows)
        _print_what_was_read(censuses)
        print(_chance_sentence(results))
    if arguments.plot:
        from harems.figures.subsets import ginis

        tables = pd.DataFrame(results), pd.DataFrame(subsets)
        _draw(arguments, arguments.plot, lambda title: ginis(*tables, title))


def _unused_plot_path() -> Path:
    path, number = Path("compare.png"), 1
    while path.exists():
        number += 1
        path = Path(f"compare_{number}.png")
    return path


def _print_comparison(label: str, summary: pd.DataFrame) -> None:
    first, is_range = summary.iloc[0], summary["males"].nunique() > 1
    print(
        f"Observed{label and f' in {shown(label)}'}: "
        f"{fit.counted(summary['observed_groups'], 'group')} of "
        f"{fit.counted(summary['females'], 'female')}, with "
        f"{fit.counted(summary['males'], 'male')} in all; "
        f"Group Gini {first['observed_gini']:.4f}.\n"
    )
    fitting = summary[summary["fits"]].groupby("scenario")["males"].agg(fit.span)
    rows = [
        {
            "scenario": row["scenario"],
            "fits": "yes" if row["fits"] else "no",
            **(
                {"with males": fitting.get(row["scenario"], ""), "closest at": row["males"]}
                if is_range
                else {}
            ),
            "simulated groups (95%)": "{groups_median} ({groups_low} to {groups_high})".format(
                **row
            ),
            "groups are": row["groups_position"],
            "simulated Gini (95%)": "{gini_median:.3f} ({gini_low:.3f} to {gini_high:.3f})".format(
                **row
            ),
            "percentile": f"{row['percentile']:.1f}",
            "Gini is": row["position"],
        }
        for row in summary[summary["closest"]].to_dict("records")
    ]
    print_table(list(rows[0]), [list(row.values()) for row in rows])
    runs = fit.counted(summary["runs"], "run")
    print(f"\nThe ranges are over single states: every measured step of {runs} each.")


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
            faults[label] = f"{label and f'subset {label!r}: '}{error}"
    if len(faults) == len(censuses):
        raise InputError(next(iter(faults.values())))
    for fault in faults.values():
        warn(f"left out {fault}")
    return {label: census for label, census in censuses.items() if label not in faults}


def compare(arguments: argparse.Namespace) -> None:
    read, males, runs = _read(arguments), arguments.males, arguments.runs
    overlay = read_config(arguments.configfile) if arguments.configfile else {}
    seed = {} if arguments.seed is None else {"seed": arguments.seed}
    recipes = chosen_recipes([own_config(), overlay, seed], arguments.scenario or [], males)
    censuses = _comparable(read, lambda sizes: comparison.check(sizes, males, recipes, runs))
    with progress(len(censuses)) as advance:
        results = {
            label: comparison.compare(census.sizes, males, recipes, runs, advance)
            for label, census in censuses.items()
        }
    if arguments.json:
        records = []
        for label, result in results.items():
            shared = {"skipped": censuses[label].skipped.total(), "verdict": result.verdict}
            shared |= _what_was_read(censuses[label])
            subset = _subset_keys(label, censuses[label])
            records += [subset | row | shared for row in result.summary.to_dict("records")]
        print_json(records)
    else:
        for label, result in results.items():
            _print_comparison(label, result.summary)
            if label:
                print(f"{shown(label)}: {result.verdict}\n")
        _print_what_was_read(read)
    if not arguments.no_plot:
        _draw_comparison(arguments, results)
    if not arguments.json:
        print(fit.overall_verdict({shown(label): r.summary for label, r in results.items()}))


def _draw_comparison(
    arguments: argparse.Namespace, results: dict[str, comparison.Comparison]
) -> None:
    from harems.figures import comparison, subsets

    def draw(title: str) -> Any:
        if len(results) > 1:
            return subsets.fits({label: result.summary for label, result in results.items()}, title)
        ((label, result),) = results.items()
        return comparison.comparison(result.summary, result.sizes, title + (label and f", {label}"))

    _draw(arguments, arguments.plot or _unused_plot_path(), draw)
