"""The numbers behind the report's findings and comments, where a template needs help with them.

A finding is None if the study lacks its runs, or if they do not bear it out.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from harems.analysis.claims import abstract, discussion, robustness
from harems.analysis.claims.base import Results, difference, most
from harems.analysis.common import correlation, deviations
from harems.analysis.judging import NARROW
from harems.analysis.significance import has_settled
from harems.study.catalog import NULL_SCENARIO, POOR, POOR_MIXED, RICH, RICH_MIXED, TABLE1

# We call random choice's Gini "nearly the same" as the model's if it is within this share of it.
NEARLY_THE_SAME = 0.05
FACTORS = {"male_share": "sex ratio", "spread": "unequal males", "animals": "density"}


def dwindling(long_runs: pd.DataFrame, readings: pd.DataFrame) -> dict[str, Any] | None:
    """The rows of long_runs.csv for Eq. 3 as printed and our rule, and the former's fit."""
    if readings.empty:
        return None
    printed, ours = (long_runs.query(f"choice == '{x}'").iloc[0] for x in ("printed", "solitary"))
    if not printed["last_harems"] < printed["first_harems"] / 2:
        return None
    distances = deviations(readings[readings["choice"] == "printed"])
    matched, miss = (distances <= 1).to_numpy().sum(), distances.max(axis=None)
    return {"printed": printed, "ours": ours, "values_matched": matched, "largest_miss": miss}


@dataclass(frozen=True)
class Peak:
    """A scenario's highest Group Gini, and the highest that random choice gives anywhere."""

    choosing: float
    at_random: float

    @property
    def is_nearly_chance(self) -> bool:
        return abs(self.choosing - self.at_random) <= NEARLY_THE_SAME * self.choosing


def highest_gini(results: Results, scenario: str) -> float:
    return float(results.map(scenario)["group_gini"].max())


def peak(results: Results, scenario: str) -> Peak:
    return Peak(highest_gini(results, scenario), highest_gini(results, NULL_SCENARIO))


def nearly_chance(results: Results) -> dict[str, Peak] | None:
    """The peaks, if chance comes near that of poor, equal males and stays below the others."""
    if not set(results.cells["scenario"]).issuperset([NULL_SCENARIO, *TABLE1]):
        return None
    peaks = {name: peak(results, name) for name in TABLE1}
    others = [peaks[name] for name in (RICH, POOR_MIXED, RICH_MIXED)]
    others_differ = all(p.choosing > p.at_random and not p.is_nearly_chance for p in others)
    return peaks if peaks[POOR].is_nearly_chance and others_differ else None


def in_turn(schedules: pd.DataFrame) -> dict[str, float] | None:
    """Each scenario's highest Group Gini when females choose one after another.

    It is a finding if that reverses the effect of richness among equal males.
    """
    if schedules.empty:
        return None
    highest = schedules.set_index(["model", "base"])["group_gini"]
    at_once, one_by_one = highest["simultaneous"], highest["sequential"]
    is_reversed = at_once[RICH] > at_once[POOR] and one_by_one[RICH] < one_by_one[POOR]
    return dict(one_by_one) if is_reversed else None


def tested_for_drift(results: Results) -> pd.DataFrame:
    """The cells behind the paper's maps and Fig. 7 that can be tested, with a column `settled`."""
    cells = results.cells
    is_of_fig7 = (cells["experiment"] == "switch_penalty") & (cells["base"] == POOR)
    is_drawn = is_of_fig7 & cells["eta"].isin(results.riggi["eta"])
    cells = cells[cells["scenario"].isin(TABLE1) | is_drawn]
    return cells.assign(settled=has_settled(cells)).dropna(subset="settled")


def drifting_points(results: Results) -> pd.DataFrame:
    """The points of Fig. 7 whose runs had not settled. One may be in both panels."""
    cells = tested_for_drift(results).query("experiment == 'switch_penalty' and not settled")
    keys = ["base", "males", "females", "eta"]
    return results.riggi.merge(cells[keys]).drop_duplicates(keys)


def at_the_largest_cost(results: Results, panel: str) -> pd.DataFrame:
    """The points of one panel's last curve in Fig. 7, from left to right."""
    points = robustness.at_largest_penalty(robustness.panel_of_fig7(results, panel))
    return points.sort_values(["sex_ratio", "size"])


def telling_sex_ratios(points: pd.DataFrame) -> pd.DataFrame:
    """The two ends of Fig. 7A, its point nearest 1:1, and its highest one with more females."""
    ratio = points["sex_ratio"]
    rows = {ratio.idxmin(), (ratio - 1).abs().idxmin(), ratio.idxmax()}
    if (ratio < 1).any():
        rows.add(points.loc[ratio < 1, "riggi"].idxmax())
    return points.loc[list(rows)].sort_values("sex_ratio")


def reversal(results: Results) -> tuple[float, pd.Series] | None:
    """If the cost lowers the Gini as males come to outnumber females: r, and the last point."""
    points = at_the_largest_cost(results, "sex_ratios").query("males > females")
    r, last = correlation(points["sex_ratio"], points["riggi"]), points.iloc[-1]
    return (r, last) if r < 0 and 1 - last["riggi"] > 2 * last["riggi_se"] else None


def riggi_with_more_females(results: Results) -> tuple[pd.Series, pd.Series] | None:
    """The lowest and highest such points of Fig. 7A, if they lie clearly on either side of 1."""
    if not (results.riggi["base"] == POOR).any():
        return None
    points = robustness.panel_of_fig7(results, "sex_ratios").query("females > males")
    if "riggi_se" not in points:
        return None
    clear = points[(points["riggi"] - 1).abs() > 2 * points["riggi_se"]]
    if not clear["riggi"].min() < 1 < clear["riggi"].max():
        return None
    return clear.loc[clear["riggi"].idxmin()], clear.loc[clear["riggi"].idxmax()]


def peaks_with_more_females(results: Results) -> pd.DataFrame:
    """The highest point of each curve of Fig. 7A, if females outnumber males there."""
    points = results.riggi.query(f"base == '{POOR}' and panel == 'sex_ratios' and eta > 0")
    points = points.dropna(subset="riggi")
    highest = points.loc[points.groupby("eta")["riggi"].idxmax()]
    return highest.query("females > males and riggi - 1 > 2 * riggi_se")


def dips_at_equal_numbers(results: Results) -> bool:
    """Whether Fig. 7A is a V: each curve is lower at 1:1 than at some point on either side."""
    points = results.riggi.query(f"base == '{POOR}' and panel == 'sex_ratios' and eta > 0")
    side = np.sign(points["males"] - points["females"]).rename("side")
    highest = points.groupby(["eta", side])["riggi"].max().unstack().reindex(columns=[-1, 0, 1])
    return bool(len(highest) and ((highest[0] < highest[-1]) & (highest[0] < highest[1])).all())


@dataclass(frozen=True)
class Trend:
    """A rank correlation, and the mark that a claim asks it to reach."""

    rho: float
    mark: float

    @property
    def passes_only_just(self) -> bool:
        return self.mark <= self.rho < self.mark * (1 + NARROW)


def rise_with_size(points: pd.DataFrame) -> Trend:
    """How steadily the effect of a cost of moving rises over these points of Fig. 7B."""
    rho = correlation(points["size"], points["riggi"], "spearman")
    return Trend(rho, robustness.riggi_size.limits["rho"])


def threshold_of(results: Results, scenario: str, **other_settings: float) -> float:
    """B* among equal males, at the paper's c = 1."""
    cell = dict(results.map(scenario).iloc[0]) | other_settings
    return float((float(cell["sigma"]) * float(cell["R"]) - cell["H"]) / cell["beta"])


def greatest_pressure(results: Results) -> dict[str, float]:
    """The highest H and the highest β at which the maps were drawn."""
    cells = results.cells.query("scenario == @RICH or experiment in ['vary_H', 'vary_beta']")
    return dict(cells[["H", "beta"]].max())


def rich_males_pass_threshold_under_pressure(results: Results) -> bool:
    """Whether a population has more bachelors than that B*, wherever its females go."""
    cells = results.map(RICH)
    fewest_bachelors = cells["males"] - cells["females"]
    return bool(fewest_bachelors.max() > threshold_of(results, RICH, **greatest_pressure(results)))


def needs_more_harassment_than_usual(results: Results) -> bool:
    """Whether harassment has notable consequences only at another β than the paper's usual one."""
    effects, usual = discussion.effects_of_harassment(results), results.map(POOR)["beta"].iloc[0]
    return bool(effects[usual] <= discussion.harassment_notable.limits["gap"] < effects.max())


def payoff_against_chance(results: Results) -> pd.Series:
    """By scenario and population, what choosing adds to the mean payoff, or 0 if not clearly."""
    errors = discussion.moves_lower_payoff.limits["errors"]
    return abstract.clear_gaps_from_chance(results, "mean_payoff", errors)


def payoff_is_not_lowered_everywhere(results: Results) -> bool:
    """Whether there is a scenario in which choosing does not lower most populations' payoff."""
    lowered = (payoff_against_chance(results) < 0).groupby(level="scenario").mean()
    return not most(lowered.min())


def share_worse_off_in_turn(results: Results) -> float:
    """Of the rich, equal populations, those that choosing in turn pays less than random picking."""
    in_turn, at_random = (results.map(f"{RICH}+{rival}") for rival in ("sequential", "random"))
    gap, error = difference(in_turn, at_random, "mean_payoff")
    return float((gap < -discussion.moves_lower_payoff.limits["errors"] * error).mean())


def strongest_interactions(results: Results) -> pd.DataFrame:
    """A row for each of the abstract's three factors, under its name in words."""
    return abstract.strongest_interactions(results).loc[list(FACTORS)].rename(FACTORS)


def settings_with_one_region(results: Results) -> str:
    """The values of β and c at which large harems are better off in all cells or in none."""
    shares = robustness.shares_where_size_pays(results)
    return " and ".join(costs for costs, share in shares.items() if not 0 < share < 1)


def passing_in_the_gini(interactions: pd.DataFrame, model: str) -> pd.DataFrame:
    """The rows of interactions.csv that pass our mark in this model's Group Gini."""
    rows = interactions[(interactions["model"] == model) & (interactions["output"] == "group_gini")]
    return rows[rows["interaction_low"] > abstract.non_additive.limits["share"]]


def gini_interactions(interactions: pd.DataFrame, model: str) -> dict[str, float]:
    """The abstract's factors whose interactions pass our mark in this model's Group Gini."""
    passing = passing_in_the_gini(interactions, model)
    shares = dict(zip(passing["factor"], passing["interaction"], strict=True))
    return {words: shares[factor] for factor, words in FACTORS.items() if factor in shares}


def field_counts(field_matches: pd.DataFrame) -> pd.DataFrame:
    """For each guess at what the records count, how many of them are matched, and how."""
    is_beyond_chance = field_matches["gini"] > field_matches["chance_high"]
    by_counting = field_matches.assign(beyond=is_beyond_chance).groupby("counting", sort=False)
    return by_counting.agg(
        records=("gini", "size"),
        model=("model_matches", "sum"),
        at_random=("random_matches", "sum"),
        beyond_chance=("beyond", "sum"),
        by_one_scenario=("matching_scenarios", _most_by_one_scenario),
    )


def _most_by_one_scenario(matching_scenarios: pd.Series) -> int:
    names = " ".join(matching_scenarios.dropna()).split()
    return max(map(names.count, TABLE1))
