"""The test against chance, in words."""

from collections.abc import Mapping

from harems.field.chance import LEVEL_PER_SIDE, Chance
from harems.field.wording import p_text

MORE_UNEQUAL, MORE_EVEN, NO_CLEAR_DIFFERENCE = "more unequal", "more even", "no clear difference"
NO_GINI = "no Gini"
MOST_NAMED = 3
ASK_FOR_YOUNG = "if the sizes include young, give --young RATE, and if not, --young 0."


def verdict(chance: Chance) -> str:
    if chance.chance_p <= LEVEL_PER_SIDE:
        return MORE_UNEQUAL
    if chance.chance_p_even <= LEVEL_PER_SIDE:
        return MORE_EVEN
    if chance.chance_p > LEVEL_PER_SIDE:
        return NO_CLEAR_DIFFERENCE
    return NO_GINI  # Its p is NaN.


def two_sided_p(chance: Chance) -> float:
    return min(2 * chance.chance_p, 2 * chance.chance_p_even, 1.0)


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
    how = "not clearly more unequal or more even" if found == NO_CLEAR_DIFFERENCE else found
    text = (
        f"These groups are {how} than chance: their Gini is {chance.gini:.3f}, and chance gives "
        f"{chance.chance_gini:.3f} (two-sided p = {p_text(two_sided_p(chance))})."
    )
    if young_could_explain(chance):
        text += f" But half a young per female would undo that: {ASK_FOR_YOUNG}"
    return text


def subsets_sentence(chances: Mapping[str, Chance]) -> str:
    """How many subsets have each verdict and, if they are few, which."""
    phrases = {
        MORE_UNEQUAL: "more unequal than chance",
        MORE_EVEN: "more even than chance",
        NO_CLEAR_DIFFERENCE: "not clearly different from chance",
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
