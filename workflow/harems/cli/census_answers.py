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
from harems.field.chance import LEVEL_PER_SIDE, against_chance
from harems.field.counting import Counting, share
from harems.field.estimate import estimate
from harems.field.numbers import parse_number
from harems.field.questions import chosen_recipes, progress
from harems.study.settings import own_config, read_config

GINI_COLUMNS = (
    *("groups", "mean", "sd", "gini", "ci_low", "ci_high", "skipped"),
    *("chance_gini", "chance_p", "chance_p_even"),
)
SAY_YOUNG = ": if the sizes include young, give --young RATE, and if not, --young 0."


def _share(name: str, text: str) -> float:
    number = parse_number(text.strip())
    return share(name, text if number is None else number, prefix="--")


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


def _rows_and_largest(censuses: dict[str, Census]) -> str:
    label, census = max(censuses.items(), key=lambda item: max(item[1].sizes, default=0))
    return shown(
        f"Rows used: {sum(each.rows_used for each in censuses.values()):,}. Largest group: "
        f"{census.largest_group}{label and f' in {label}'}, of size {max(census.sizes):,}."
    )


def _print_what_was_read(censuses: dict[str, Census], assumes: str) -> None:
    print(shown(f"A group is {next(iter(censuses.values())).group_is}."))
    print(_rows_and_largest(censuses))
    skipped = sum((census.skipped for census in censuses.values()), Counter[str]())
    if skipped:
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in skipped.items())
        print(f"Skipped, as no group: {reasons}.")
    print(f"This assumes that {assumes}.")


def _draw(
    arguments: argparse.Namespace, counting: Counting, path: Path, draw: Callable[[str], Any]
) -> None:
    name = "Standard input" if arguments.file == "-" else Path(arguments.file).name
    what = " + ".join(arguments.column or []) or "animals per " + ", ".join(
        arguments.group or ["column"]
    )
    young, seen = counting.young, counting.seen
    allowed = ([f"young {young:g}"] if young else []) + ([f"seen {seen:g}"] if seen < 1 else [])
    title = ", ".join([f"{name}: {what}", *(arguments.where or []), *allowed])
    sys.stdout.flush()
    save_plot(path, lambda: draw(shown(title)))
    print(f"Drew {path}.", file=sys.stderr)


def _assumptions(young: float | None, seen: float | None = None) -> str:
    sizes = f"females and {young:g} young per female" if young else "adult females only"
    if seen is None:
        return f"the sizes count {sizes}"
    harems = "every harem was" if seen == 1 else f"a random {100 * seen:g}% of the harems were"
    return f"the sizes count {sizes}, and {harems} seen"


def _young_could_explain(result: dict[str, Any]) -> bool:
    return bool(result["chance_p_if_young"] > LEVEL_PER_SIDE)


def _chance_sentence(result: dict[str, Any]) -> str:
    if result["groups"] < 2:
        return "A single group has no Gini." if result["groups"] else "There are no groups."
    p_value = min(result["chance_p"], result["chance_p_even"])
    side = "more unequal" if p_value == result["chance_p"] else "more even"
    how = side if p_value <= LEVEL_PER_SIDE else "not clearly more unequal or more even"
    sentence = (
        f"These groups are {how} than chance: their Gini is {result['gini']:.3f}, and chance gives "
        f"{result['chance_gini']:.3f} (two-sided p = {min(1, 2 * p_value):.2g})."
    )
    if _young_could_explain(result):
        sentence += f" But half a young per female would undo that{SAY_YOUNG}"
    return sentence


def _subsets_sentence(results: list[dict[str, Any]]) -> str:
    tested = sum(result["groups"] > 1 for result in results)
    if not tested:
        return "A single group has no Gini."
    unequal, even = (
        sum(result[key] <= LEVEL_PER_SIDE for result in results)
        for key in ("chance_p", "chance_p_even")
    )
    sentence = (
        f"More unequal than chance: {unequal:,} of {tested:,} subsets. More even: {even:,}. Chance "
        f"alone gives each verdict (p at most {LEVEL_PER_SIDE}) to 1 in {1 / LEVEL_PER_SIDE:.0f}."
    )
    if doubtful := sum(map(_young_could_explain, results)):
        sentence += f" Half a young per female would undo {doubtful:,} of the unequal{SAY_YOUNG}"
    return sentence


def gini(arguments: argparse.Namespace) -> None:
    young = None if arguments.young is None else _share("young", arguments.young)
    censuses, results, assumes = _read(arguments), [], _assumptions(young)
    with progress(len(censuses)) as advance:
        for label, census in censuses.items():
            chance = against_chance(census.sizes, arguments.seed, len(censuses), young)
            result = _subset_keys(label, census) | asdict(estimate(census, arguments.seed))
            result |= {key: value for key, value in asdict(chance).items() if key != "gini"}
            result |= _what_was_read(census) | {"young": young, "assumes": assumes}
            results.append(result | {"verdict": _chance_sentence(result)})
            advance(1)
    subsets = [census.subset for census in censuses.values()]
    if arguments.json:
        print_json(results)
    else:
        columns = [*GINI_COLUMNS, *(["rows_used", "largest_group"] if len(results) > 1 else [])]
        rows = [
            [*subset.values(), *("NA" if result[key] is None else result[key] for key in columns)]
            for subset, result in zip(subsets, results, strict=True)
        ]
        print_table([*subsets[0], *columns], rows)
        _print_what_was_read(censuses, assumes)
        print(_subsets_sentence(results) if len(results) > 1 else results[0]["verdict"])
    if arguments.plot:
        from harems.figures.subsets import ginis

        tables = pd.DataFrame(results), pd.DataFrame(subsets)
        _draw(
            arguments, Counting(young or 0.0), arguments.plot, lambda title: ginis(*tables, title)
        )


def _unused_plot_path() -> Path:
    path, number = Path("compare.png"), 1
    while path.exists():
        number += 1
        path = Path(f"compare_{number}.png")
    return path


def _print_comparison(label: str, census: Census, summary: pd.DataFrame) -> None:
    first, is_range = summary.iloc[0], summary["males"].nunique() > 1
    counted = fit.counted(pd.Series(sum(census.sizes)), "animal" if first["young"] else "female")
    males, females = (fit.counted(summary[f"{sex}s"], sex) for sex in ("male", "female"))
    is_plain = first["females"] == sum(census.sizes)
    print(
        f"Observed{label and f' in {shown(label)}'}: "
        f"{fit.counted(summary['observed_groups'], 'group')} of {counted}, "
        f"with {males if is_plain else f'{males} and about {females}'} in all; "
        f"Group Gini {first['observed_gini']:.4f}."
    )
    print(f"{_rows_and_largest({'': census})}\n" if label else "")
    fitting = summary[summary["fits"]].groupby("scenario")["males"].agg(fit.span)
    rows = [
        {
            "scenario": row["scenario"],
            "fits": "yes" if row["fits"] else "no",
            **(
                {
                    "with males": fitting.get(row["scenario"], ""),
                    "of the range": fit.percent(row["share_of_range"]),
                    "closest at": row["males"],
                }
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
    if is_range and summary["fits"].any():
        print("The wider the range of males, the easier it is to fit somewhere in it.")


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
    young = 0.0 if arguments.young is None else _share("young", arguments.young)
    counting = Counting(young, _share("seen", arguments.seen))
    read, males, runs = _read(arguments), arguments.males, arguments.runs
    assumes = _assumptions(counting.young, counting.seen)
    overlay = read_config(arguments.configfile) if arguments.configfile else {}
    seed = {} if arguments.seed is None else {"seed": arguments.seed}
    recipes = chosen_recipes([own_config(), overlay, seed], arguments.scenario or [], males)
    censuses = _comparable(
        read, lambda sizes: comparison.check(sizes, males, recipes, runs, counting)
    )
    with progress(len(censuses)) as advance:
        results = {
            label: comparison.compare(census.sizes, males, recipes, runs, advance, counting)
            for label, census in censuses.items()
        }
    if arguments.json:
        records = []
        for label, result in results.items():
            shared = {"skipped": censuses[label].skipped.total(), "verdict": result.verdict}
            shared |= _what_was_read(censuses[label]) | {"assumes": assumes}
            subset = _subset_keys(label, censuses[label])
            records += [subset | row | shared for row in result.summary.to_dict("records")]
        print_json(records)
    else:
        for label, result in results.items():
            _print_comparison(label, censuses[label], result.summary)
            if label:
                print(f"{shown(label)}: {result.verdict}\n")
        _print_what_was_read(censuses, assumes)
    if not arguments.no_plot:
        _draw_comparison(arguments, counting, results)
    if not arguments.json:
        print(fit.overall_verdict({shown(label): r.summary for label, r in results.items()}))


def _draw_comparison(
    arguments: argparse.Namespace, counting: Counting, results: dict[str, comparison.Comparison]
) -> None:
    from harems.figures import comparison, subsets

    def draw(title: str) -> Any:
        if len(results) > 1:
            return subsets.fits({label: result.summary for label, result in results.items()}, title)
        ((label, result),) = results.items()
        return comparison.comparison(result.summary, result.sizes, title + (label and f", {label}"))

    _draw(arguments, counting, arguments.plot or _unused_plot_path(), draw)
