"""The numbers behind the report's three findings, and its comments on Fig. 7 and the field.

A finding is None if the study lacks its runs, or if they do not bear it out.
"""

from dataclasses import dataclass

import pandas as pd

from harems.analysis.chance import YOUNG
from harems.analysis.claims import robustness
from harems.analysis.claims.base import Results, difference, most
from harems.analysis.claims.similarity import largest_gaps
from harems.analysis.common import deviations, peak_of
from harems.study.catalog import NULL_SCENARIO, POOR, POOR_MIXED, RICH, RICH_MIXED, TABLE1

# We call random choice's Gini "nearly the same" as the model's if it is within this share of it.
NEARLY_THE_SAME = 0.05


@dataclass(frozen=True)
class Dwindling:
    """Harems in one very long run under Eq. 3 as printed, and that rule's fit to Table 1."""

    males: int
    steps: int
    at_first: float
    at_last: float
    under_our_rule: float
    values_matched: int
    largest_miss: float


def dwindling(mean_series: pd.DataFrame, readings: pd.DataFrame) -> Dwindling | None:
    if readings.empty:
        return None
    long_runs = mean_series[mean_series["experiment"] == "choice_rules"].sort_values("step")
    printed = long_runs[long_runs["choice"] == "printed"]
    first, last = printed.iloc[0], printed.iloc[-1]
    if not last["harems"] < first["harems"] / 2:
        return None
    distances = deviations(readings[readings["choice"] == "printed"])
    return Dwindling(
        males=last["males"],
        steps=last["step"],
        at_first=first["harems"],
        at_last=last["harems"],
        under_our_rule=long_runs.loc[long_runs["choice"] == "solitary", "harems"].mean(),
        values_matched=int((distances <= 1).sum(axis=None)),
        largest_miss=distances.max(axis=None),
    )


@dataclass(frozen=True)
class Peak:
    """A scenario's highest Group Gini, and that of random choice in the same population."""

    choosing: float
    at_random: float

    @property
    def is_nearly_chance(self) -> bool:
        return abs(self.choosing - self.at_random) <= NEARLY_THE_SAME * self.choosing


def chance_at_peaks(results: Results) -> dict[str, Peak]:
    at_random = results.map(NULL_SCENARIO)["group_gini"]
    peaks = {name: peak_of(results.map(name)) for name in TABLE1}
    return {name: Peak(peak["group_gini"], at_random[peak.name]) for name, peak in peaks.items()}


def nearly_chance(results: Results) -> dict[str, Peak] | None:
    """The peaks, if chance comes near that of poor, equal males and stays below the others."""
    if not set(results.cells["scenario"]).issuperset([NULL_SCENARIO, *TABLE1]):
        return None
    peaks = chance_at_peaks(results)
    others = [peaks[name] for name in (RICH, POOR_MIXED, RICH_MIXED)]
    others_differ = all(p.choosing > p.at_random and not p.is_nearly_chance for p in others)
    return peaks if peaks[POOR].is_nearly_chance and others_differ else None


@dataclass(frozen=True)
class InTurn:
    """Group Ginis when females choose one after another.

    Attributes:
        poor, rich: The highest among poor and among rich, equal males.
        unequal: In the population of rich, unequal males that is most unequal under the paper's
            schedule. The last two attributes are for that same population.
    """

    poor: float
    rich: float
    unequal: float
    unequal_at_once: float
    unequal_at_random: float


def in_turn(results: Results, schedules: pd.DataFrame) -> InTurn | None:
    if schedules.empty:
        return None
    highest = schedules.set_index(["model", "base"])["group_gini"]
    sequential = results.map(f"{RICH_MIXED}+sequential")["group_gini"]
    at_once = results.map(RICH_MIXED)["group_gini"][sequential.index]
    population = at_once.idxmax()
    found = InTurn(
        poor=highest["sequential", POOR],
        rich=highest["sequential", RICH],
        unequal=sequential[population],
        unequal_at_once=at_once[population],
        unequal_at_random=results.map(NULL_SCENARIO)["group_gini"][population],
    )
    rises_at_once = highest["simultaneous", RICH] > highest["simultaneous", POOR]
    is_borne_out = found.rich < found.poor and found.unequal < found.unequal_at_once
    return found if rises_at_once and is_borne_out else None


@dataclass(frozen=True)
class WorseOff:
    """Among rich, equal males, the mean payoff of females who choose against random picking."""

    share_of_populations: float
    largest_loss: float


def worse_off(results: Results) -> WorseOff | None:
    """A population counts if its loss is more than two standard errors."""
    if not (results.cells["scenario"] == f"{RICH}+random").any():
        return None
    at_random = results.map(f"{RICH}+random")
    loss, error = difference(at_random, results.map(RICH).loc[at_random.index], "mean_payoff")
    found = WorseOff((loss > 2 * error).mean(), (loss / at_random["mean_payoff"].abs()).max())
    return found if most(found.share_of_populations) else None


def shift_with_unequal_males(results: Results) -> float:
    """The most that a cell of Fig. 4 differs between equal and unequal males."""
    poor = largest_gaps(results.map(POOR_MIXED), results.map(POOR))
    rich = largest_gaps(results.map(RICH_MIXED), results.map(RICH))
    return float(max(poor.max(), rich.max()))


def shift_with_penalty(results: Results) -> float:
    """The most that a cell of Fig. 4 changes under a cost of moving."""
    maps = results.variants("penalty")
    return float(max(largest_gaps(cells, results.map(POOR)).max() for cells in maps))


def lowest_riggi(results: Results) -> pd.Series | None:
    """The point of Fig. 7A at which the largest penalty lowers inequality most, if any does."""
    if not (results.riggi["base"] == POOR).any():
        return None
    points = robustness.at_largest_penalty(robustness.panel_of_fig7(results, "sex_ratios"))
    if "riggi_se" not in points:
        return None
    lowest = points.loc[points["riggi"].idxmin()]
    return lowest if lowest["riggi"] + 2 * lowest["riggi_se"] < 1 else None


@dataclass(frozen=True)
class FieldSizes:
    """What the model needs to reach the group sizes of the paper's field records.

    Attributes:
        fewest, largest: The females in the records' groups, if those count no young.
        alike: The model's populations whose mean harem is of that size.
        females_per_male: The lowest sex ratio among those populations.
        with_young: The lowest that is enough if the records count the young too.
    """

    records: pd.DataFrame
    fewest: int
    largest: float
    alike: pd.DataFrame
    females_per_male: float
    with_young: float


def field_sizes(field_and_chance: pd.DataFrame, group_sizes: pd.DataFrame) -> FieldSizes | None:
    records = field_and_chance.query("in_paper")
    model = group_sizes[group_sizes["scenario"].isin(TABLE1)]
    smallest_without_male, largest = records["mean"].min() - 1, records["mean"].max()
    alike = model[model["mean_size"].between(int(smallest_without_male), largest)]
    if alike.empty:
        return None
    with_young = model[model["mean_size"] >= smallest_without_male / (1 + YOUNG)]
    return FieldSizes(
        records=records,
        fewest=int(smallest_without_male),
        largest=largest,
        alike=alike,
        females_per_male=(alike["females"] / alike["males"]).min(),
        with_young=(with_young["females"] / with_young["males"]).min(),
    )
