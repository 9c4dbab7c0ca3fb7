"""The test against chance, in words."""

from collections.abc import Mapping

from harems.field.chance import LEVEL_PER_SIDE, Bound, Chance
from harems.field.wording.quantities import TOO_FEW_GROUPS, p_text

MORE_UNEQUAL, MORE_EVEN, NO_CLEAR_DIFFERENCE = "more unequal", "more even", "no clear difference"
NO_GINI, NO_TEST = "no Gini", "no test"
MOST_NAMED = 3
ASK_FOR_YOUNG = "if the sizes include young, give --young RATE, and if not, --young 0."


def verdict(chance: Chance) -> str:
    if chance.chance_p <= LEVEL_PER_SIDE:
        return MORE_UNEQUAL
    if chance.chance_p_even <= LEVEL_PER_SIDE:
        return MORE_EVEN
    if chance.chance_p == chance.chance_p_even == 1:
        return NO_TEST  # Every draw tied with the census.
    if chance.chance_p > LEVEL_PER_SIDE:
        return NO_CLEAR_DIFFERENCE
    return NO_GINI  # Its p is NaN.


def two_sided_p(chance: Chance) -> float:
    return min(2 * chance.chance_p, 2 * chance.chance_p_even, 1.0)


def p_relation(chance: Chance) -> str:
    """How the true p stands to the one that is printed."""
    return "≤" if isinstance(min(chance.chance_p, chance.chance_p_even), Bound) else "="


def has_too_few_groups(chance: Chance, groups: int) -> bool:
    return verdict(chance) == NO_CLEAR_DIFFERENCE and groups <= TOO_FEW_GROUPS


def young_could_explain(chance: Chance) -> bool:
    return chance.chance_p_if_young > LEVEL_PER_SIDE


def decimals(chance: Chance, fewest: int) -> int:
    """Enough of them that a Gini outside chance's range is not rounded onto its edge."""
    places = fewest
    if verdict(chance) in (MORE_UNEQUAL, MORE_EVEN):
        edges = (chance.chance_low, chance.chance_high)
        while round(chance.gini, places) in [round(edge, places) for edge in edges]:
            places += 1
    return places


def sentence(chance: Chance, groups: int) -> str:
    found = verdict(chance)
    if found == NO_GINI:
        return "A single group has no Gini." if groups else "There are no groups."
    if found == NO_TEST:
        return (
            f"There is no test: each of these {groups:,} groups has one female, or nearly, so "
            f"chance can give only one Gini, which is theirs ({chance.gini:.3f})."
        )
    how = "not clearly more unequal or more even" if found == NO_CLEAR_DIFFERENCE else found
    text = (
        f"These groups are {how} than chance: their Gini is {chance.gini:.3f}, and chance gives "
        f"{chance.chance_gini:.3f} (two-sided p {p_relation(chance)} "
        f"{p_text(two_sided_p(chance))})."
    )
    if has_too_few_groups(chance, groups):
        text += f" But {groups} groups are too few to show any but an extreme difference."
    if young_could_explain(chance):
        text += f" But half a young per female would undo that difference: {ASK_FOR_YOUNG}"
    return text


def subsets_sentence(chances: Mapping[str, Chance]) -> str:
    """How many subsets have each verdict and, if they are few, which."""
    phrases = {
        MORE_UNEQUAL: "more unequal than chance",
        MORE_EVEN: "more even than chance",
        NO_CLEAR_DIFFERENCE: "not clearly different from chance",
        NO_TEST: "untestable, since chance can give only one Gini",
        NO_GINI: "too small to have a Gini",
    }
    parts = []
    for found, phrase in phrases.items():
        labels = [label for label, chance in chances.items() if verdict(chance) == found]
        if labels:
            which = f" ({'; '.join(labels)})" if len(labels) <= MOST_NAMED else ""
            parts.append(f"{len(labels):,} {'is' if len(labels) == 1 else 'are'} {phrase}{which}")
    if len(parts) > 1:
        parts[-1] = f"and {parts[-1]}"
    return f"Of {len(chances):,} subsets, {', '.join(parts)}."
