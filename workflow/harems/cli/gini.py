"""What `harems gini` prints and draws."""

import argparse
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from harems.cli import census_output, gini_against
from harems.cli.common import print_json, print_narrow_table, shown
from harems.errors import InputError
from harems.field.census import Census
from harems.field.chance import Chance, against_chance
from harems.field.counting import Counting
from harems.field.estimate import FEWEST_GROUPS_FOR_INTERVAL, Estimate, estimate
from harems.field.questions import progress
from harems.field.wording import chance_verdict
from harems.field.wording.difference_verdict import Herd, Pair
from harems.field.wording.quantities import LEVEL, TOO_FEW_GROUPS, count_of, p_text

TOO_FEW = "too few groups"
DECIMALS = 4


@dataclass(frozen=True)
class Answer:
    census: Census
    estimate: Estimate
    chance: Chance


def _json_object(label: str, answer: Answer, young: float | None) -> dict[str, Any]:
    return {
        **census_output.subset_keys(label, answer.census),
        **asdict(answer.estimate),
        **{key: value for key, value in asdict(answer.chance).items() if key != "gini"},
        **census_output.reading_keys(answer.census),
        "young": young,
        "assumes": census_output.assumptions(young),
        "verdict": chance_verdict.sentence(answer.chance, answer.estimate.groups),
    }


def _gini_and_range(chance: Chance) -> tuple[str, str]:
    form = f".{chance_verdict.decimals(chance, DECIMALS)}f"
    return f"{chance.gini:{form}}", f"{chance.chance_low:{form}} to {chance.chance_high:{form}}"


def _interval(found: Estimate) -> str:
    if found.groups < FEWEST_GROUPS_FOR_INTERVAL:
        return TOO_FEW
    return f"{found.ci_low:.3f} to {found.ci_high:.3f}"


def _print_one(answer: Answer) -> None:
    found = answer.estimate
    print(chance_verdict.sentence(answer.chance, found.groups), end="\n\n")
    if found.groups < 2:
        return
    gini, chance_range = _gini_and_range(answer.chance)
    interval = _interval(found)
    if interval == TOO_FEW:
        interval += f" to trust one (it needs {FEWEST_GROUPS_FOR_INTERVAL})"
    groups = count_of(found.groups, "group")
    print(f"Observed: {groups} of mean size {found.mean:.2f} (SD {found.sd:.2f}); Gini {gini}.")
    print(f"Chance's range, which holds 95% of its Ginis: {chance_range}, ends included.")
    print(f"95% bootstrap interval of the observed Gini: {interval}.", end="\n\n")


def _table_row(label: str, answer: Answer) -> list[str]:
    verdict, groups = chance_verdict.verdict(answer.chance), f"{answer.estimate.groups:,}"
    if verdict == chance_verdict.NO_GINI:
        return [label, verdict, groups, "NA", "NA", "NA", TOO_FEW]
    if chance_verdict.young_could_explain(answer.chance):
        verdict += "*"
    p_value = p_text(chance_verdict.two_sided_p(answer.chance))
    p_value = chance_verdict.p_relation(answer.chance).strip("=") + p_value
    gini, chance_range = _gini_and_range(answer.chance)
    return [label, verdict, groups, gini, chance_range, p_value, _interval(answer.estimate)]


def _print_subsets(answers: dict[str, Answer]) -> None:
    chances = {label: answer.chance for label, answer in answers.items()}
    first = next(iter(answers.values()))
    if len(answers) > 1:
        print(shown(chance_verdict.subsets_sentence(chances)), end="\n\n")
    else:
        print(chance_verdict.sentence(first.chance, first.estimate.groups), end="\n\n")
    by = ", ".join(first.census.subset)
    headers = [by, "against chance", "groups", "Gini", "chance's range", "p", "95% interval"]
    print_narrow_table(headers, [_table_row(label, answer) for label, answer in answers.items()])
    print()
    if any(map(chance_verdict.young_could_explain, chances.values())):
        print(f"* Half a young per female would undo this: {chance_verdict.ASK_FOR_YOUNG}")
    if any(
        chance_verdict.has_too_few_groups(x.chance, x.estimate.groups) for x in answers.values()
    ):
        print(f"Up to {TOO_FEW_GROUPS} groups are too few to show any but an extreme difference.")
    print("Chance's range holds 95% of its Ginis, ends included, and p is two-sided.")
    print(f"By chance alone, up to 1 subset in {1 / LEVEL:.0f} falls outside that range.")
    print(
        "The interval is a bootstrap of the observed Gini, and needs "
        f"{FEWEST_GROUPS_FOR_INTERVAL} groups to be trusted.",
        end="\n\n",
    )


def _draw(path: Path, answers: dict[str, Answer], pairs: dict[str, Pair], title: str) -> None:
    from harems.figures.census.subsets import ginis

    results = pd.DataFrame(
        asdict(answer.chance) | {"verdict": chance_verdict.verdict(answer.chance)}
        for answer in answers.values()
    )
    subsets = pd.DataFrame([answer.census.subset for answer in answers.values()])
    against = next((pair.reference.label for pair in pairs.values()), None)
    if pairs:
        results = results.join(pd.DataFrame(map(gini_against.keys_of, map(pairs.get, answers))))
        by_chance = {label: pair.by_chance for label, pair in pairs.items()}
        results["chance_difference"] = pd.Series(list(answers)).map(by_chance)
    census_output.write_plot(path, lambda: ginis(results, subsets, title, against))


def _pairs(answers: dict[str, Answer], against: str) -> dict[str, Pair]:
    herds = {label: Herd(label, x.census.sizes, x.chance) for label, x in answers.items()}
    reference = herds.pop(against)
    return {label: Pair.of(herd, reference) for label, herd in herds.items()}


def run(arguments: argparse.Namespace) -> None:
    young = against = None
    if arguments.young is not None:
        young = census_output.share_option("young", arguments.young)
    if arguments.against is not None and not arguments.by:
        raise InputError("--against needs --by, to name the column whose subsets are compared")
    censuses = census_output.read(arguments)
    if arguments.against is not None:
        against = gini_against.reference_among(censuses, arguments.against)
    answers = {}
    with progress(len(censuses)) as advance:
        for label, census in censuses.items():
            chance = against_chance(census.sizes, arguments.seed, len(censuses), young)
            answers[label] = Answer(census, estimate(census, arguments.seed), chance)
            advance(1)
    pairs = {} if against is None else _pairs(answers, against)
    if arguments.json:
        objects = {label: _json_object(label, answer, young) for label, answer in answers.items()}
        if pairs:
            objects = {x: keys | gini_against.keys_of(pairs.get(x)) for x, keys in objects.items()}
        print_json(list(objects.values()))
    else:
        if against is not None:
            gini_against.print_pairs(pairs, ", ".join(censuses[against].subset))
        if arguments.by:
            _print_subsets(answers)
        else:
            _print_one(answers[""])
        if len(answers) > 1 and not pairs:
            print(gini_against.hint(next(iter(answers))), end="\n\n")
        census_output.print_what_was_read(censuses, census_output.assumptions(young))
    if arguments.plot:
        title = census_output.plot_title(arguments, Counting(young or 0.0))
        _draw(arguments.plot, answers, pairs, title)
