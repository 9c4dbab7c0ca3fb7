"""How often `harems gini` errs in its verdict, and how often its intervals hold the truth."""

import numpy as np
from scipy import stats

from harems.field.census import Census
from harems.field.chance import against_chance
from harems.field.difference import difference_between
from harems.field.estimate import estimate
from harems.field.wording.chance_verdict import NO_CLEAR_DIFFERENCE, verdict

CENSUSES = 2000
GROUPS = (5, 10, 20, 30, 60)
SIZES = np.arange(1, 200)
# Groups that females join at random have Poisson sizes, of which a census sees those above zero.
BY_CHANCE = stats.poisson(4).pmf(SIZES) / stats.poisson(4).sf(0)
UNEQUAL = stats.geom(1 / 4).pmf(SIZES)
SMALL = stats.poisson(0.3).pmf(SIZES - 1)  # Harems of 1.3 females on average.
GROUPS_COMPARED = (3, 5, 8, 10, 20, 60)
PAIRS = {
    "Two chance herds": (BY_CHANCE, BY_CHANCE),
    "An unequal and a chance herd": (UNEQUAL, BY_CHANCE),
    "Two unequal herds": (UNEQUAL, UNEQUAL),
    "A herd of small harems and a chance herd": (SMALL, BY_CHANCE),
    "Two herds of small harems": (SMALL, SMALL),
}


def true_gini(shares: np.ndarray) -> float:
    """The Gini of endless groups, of which these shares have each of SIZES."""
    return float(shares @ np.abs(SIZES[:, None] - SIZES) @ shares / (2 * shares @ SIZES))


def rates(shares: np.ndarray, groups: int, censuses: int = CENSUSES) -> tuple[float, float]:
    """The shares of censuses that are said to differ from chance, and whose interval holds."""
    generator = np.random.default_rng(groups)
    true = true_gini(shares)
    differs, holds = [], []
    for seed, sizes in enumerate(generator.choice(SIZES, (censuses, groups), p=shares).tolist()):
        differs.append(verdict(against_chance(sizes, young=0)) != NO_CLEAR_DIFFERENCE)
        found = estimate(Census(sizes), seed)
        holds.append(found.ci_low <= true <= found.ci_high)
    return float(np.mean(differs)), float(np.mean(holds))


def table() -> str:
    lines = [
        "| Groups | Chance herd: said to differ | Unequal herd: not said to differ "
        "| Chance herd: interval holds | Unequal herd: interval holds |",
        "| --- | --- | --- | --- | --- |",
    ]
    for groups in GROUPS:
        false_alarms, holds_by_chance = rates(BY_CHANCE, groups)
        noticed, holds_if_unequal = rates(UNEQUAL, groups)
        lines.append(
            f"| {groups} | {false_alarms:.1%} | {1 - noticed:.0%} "
            f"| {holds_by_chance:.0%} | {holds_if_unequal:.0%} |"
        )
    return "\n".join(lines)


def difference_held(pair: tuple[np.ndarray, ...], groups: int, censuses: int = CENSUSES) -> float:
    """The share of pairs of censuses whose interval holds the true difference. Some have none."""
    generator = np.random.default_rng(groups)
    true = true_gini(pair[0]) - true_gini(pair[1])
    drawn = [generator.choice(SIZES, (censuses, groups), p=shares).tolist() for shares in pair]
    found = map(difference_between, *drawn)
    return float(np.mean([each.low <= true <= each.high for each in found]))


def table_of_differences() -> str:
    lines = [f"| Groups in each | {' | '.join(PAIRS)} |", "| --- |" + " --- |" * len(PAIRS)]
    for groups in GROUPS_COMPARED:
        shares = (f"{difference_held(pair, groups):.0%}" for pair in PAIRS.values())
        lines.append(f"| {groups} | {' | '.join(shares)} |")
    return "\n".join(lines)


if __name__ == "__main__":
    print(table(), table_of_differences(), sep="\n\n")
