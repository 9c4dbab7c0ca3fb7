"""Where a census falls among single states of the model, at its own numbers of animals."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from harems.errors import InputError, warn
from harems.field import fit
from harems.field.chance import GINI_ROUNDING
from harems.field.counting import Counting
from harems.field.estimate import INTERVAL
from harems.field.wording import fit_verdict
from harems.field.wording.quantities import LEVEL
from harems.measures.inequality import Floats, gini, gini_of_counts
from harems.measures.stability import size_counts
from harems.model.run import Recipe, realize
from harems.model.simulation import generator_from
from harems.study.catalog import NULL_SCENARIO

FEWEST_RUNS, MOST_RUNS = 10, 200
# About a second per scenario.
DECISIONS_PER_SCENARIO = 50_000_000
MAX_DECISIONS = 100_000_000_000
MAX_SIZE_BINS = 40
# If the largest group is this many times the median, sizes get this many logarithmic bins.
LONG_TAIL, TAIL_BINS = 5, 18
# The search of a range of males starts with this many numbers, and tries about this many in all.
FIRST_TRIES, USUAL_TRIES = 5, 15
# It stops where neighbouring numbers differ by this share.
MALES_RESOLUTION = 0.02
# Far more than one population's females can choose among.
MANY_GROUPS = 500
EVERY_FEMALE = Counting()
Males = int | tuple[int, int]
Row = dict[str, Any]


@dataclass(frozen=True)
class Comparison:
    """A census against each scenario, and against random choice.

    Attributes:
        summary: A row per scenario and number of males tried. `fits` says whether it fits,
            `closest` marks each scenario's best number of males, and `share_of_range` is how much
            of the range of males it fits.
        sizes: At those males, a row per scenario and bin of group sizes.
    """

    summary: pd.DataFrame
    sizes: pd.DataFrame

    @property
    def verdict(self) -> str:
        """The answer in one sentence."""
        return fit_verdict.verdict(self.summary)


def _with_random_choice(recipes: Sequence[Recipe]) -> list[Recipe]:
    if any(recipe.parameters.choice == "random" for recipe in recipes):
        return list(recipes)
    first = recipes[0]
    return [
        *recipes,
        replace(first, name=NULL_SCENARIO, parameters=replace(first.parameters, choice="random")),
    ]


def _description(recipe: Recipe) -> str:
    name, resources = recipe.name, recipe.R
    if resources.kind == "uniform":
        low, high = (f"{bound:g}" for bound in resources.values)
        name = f"{name.removesuffix(f'_{high}')}, resources {low} to {high}"
    return re.sub("_+", " ", name[0].upper() + name[1:])


def _bin_edges(observed: Sequence[int]) -> NDArray[np.int64]:
    """Where each bin of sizes starts. The last, above the largest group, takes all larger ones."""
    largest = max(observed)
    if largest > max(MAX_SIZE_BINS, LONG_TAIL * np.median(observed)):
        return np.unique(np.geomspace(1, largest + 1, TAIL_BINS).round().astype(np.int64))
    width = math.ceil(largest / MAX_SIZE_BINS)
    return np.arange(1, largest + width + 1, width)


def _default_runs(recipes: Sequence[Recipe], animals: int) -> int:
    decisions = animals * max(recipe.burn_in + recipe.steps for recipe in recipes)
    return min(MOST_RUNS, max(FEWEST_RUNS, DECISIONS_PER_SCENARIO // decisions))


def checked_males(
    observed: Sequence[int],
    males: Males,
    recipes: Sequence[Recipe],
    runs: int | None,
    counting: Counting = EVERY_FEMALE,
) -> tuple[int, int]:
    """Refuse what cannot be simulated. Gives the range of males that can hold the groups."""
    low, high = males if isinstance(males, tuple) else (males, males)
    if high < len(observed):
        raise InputError(
            f"{high:,} males cannot hold {len(observed):,} groups; count one male for each "
            "group, plus the bachelors"
        )
    low, females = max(low, len(observed)), counting.population(len(observed), sum(observed))[0]
    for recipe in recipes:
        try:
            for count in (high, low):
                recipe.check_population(count, females)
        except InputError as error:
            raise InputError(f"in the config's scenario {recipe.name}: {error}") from None
    runs = runs or _default_runs(recipes, high + females)
    steps = max(recipe.burn_in + recipe.steps for recipe in recipes)
    populations = len(recipes) * min(high - low + 1, USUAL_TRIES)
    if runs * (high + females) * steps * populations > MAX_DECISIONS or runs > 1000 * MOST_RUNS:
        raise InputError(
            f"{runs:,} runs of this population would take hours; ask for fewer runs or scenarios"
        )
    return low, high


def _percentile_and_position(observed: float, simulated: Floats) -> tuple[float, str]:
    """The percentile, counting ties as half, and the position against the central 95%."""
    at_most = float(np.mean(simulated <= observed + GINI_ROUNDING))
    below = float(np.mean(simulated < observed - GINI_ROUNDING))
    if at_most < INTERVAL[0]:
        position = "below"
    elif below > INTERVAL[1]:
        position = "above"
    else:
        position = "within"
    return 50 * (below + at_most), position


def _simulate_and_test(
    observed: Sequence[int],
    recipe: Recipe,
    males: int,
    runs: int,
    counting: Counting,
    after_each_run: Callable[[], object],
) -> tuple[Row, pd.DataFrame]:
    """One scenario at one number of males: its row of the summary, and its bins of sizes."""
    observed_gini, edges = gini(observed), _bin_edges(observed)
    females, young = counting.population(len(observed), sum(observed))
    generator = generator_from(np.random.SeedSequence([recipe.master_seed, males, females]))
    by_run, binned = [], []
    for seed in range(runs):
        measured = realize(recipe, males, females, seed).states[recipe.burn_in :]
        sizes, counts = size_counts(counting.observe(measured, young, generator))
        by_run.append(np.column_stack([counts.sum(axis=1), gini_of_counts(sizes, counts)]))
        bin_of_size = np.searchsorted(edges, sizes, side="right") - 1
        binned.append(counts @ (bin_of_size[:, None] == np.arange(edges.size)))
        after_each_run()
    states, bins = np.array(by_run), np.concatenate(binned)
    harems, ginis = states.reshape(-1, 2).T
    percentile, position = _percentile_and_position(observed_gini, ginis)
    fit_p, distance = fit.joint_test(states, np.array([len(observed), observed_gini]))
    low, high = np.quantile(ginis, INTERVAL)
    groups = np.quantile(harems.astype(int), [0.5, *INTERVAL], method="nearest")
    row = {
        "scenario": recipe.name,
        "males": males,
        "females": females,
        "observed_groups": len(observed),
        "observed_gini": observed_gini,
        "gini_median": np.median(ginis),
        "gini_low": low,
        "gini_high": high,
        "percentile": percentile,
        "position": position,
        "groups_median": groups[0],
        "groups_low": groups[1],
        "groups_high": groups[2],
        "runs": runs,
        "states": ginis.size,
        "groups_position": _percentile_and_position(len(observed), harems)[1],
        "fits": fit_p > LEVEL,
        "fit_p": fit_p,
        "distance": distance,
        "choice": recipe.parameters.choice,
        "description": _description(recipe),
        "young": counting.young,
        "seen": counting.seen,
    }
    fewest, most = np.quantile(bins, INTERVAL, axis=0)
    widths = np.diff(edges)
    columns = {
        "size": edges,
        "width": np.append(widths, widths[-1]),
        "observed": np.histogram(observed, [*edges, np.inf])[0],
        "mean": bins.mean(axis=0),
        "low": fewest,
        "high": most,
    }
    return row, pd.DataFrame({"scenario": recipe.name} | columns)


def _males_to_try_next(rows: list[Row]) -> list[int]:
    """Numbers of males halfway to where the answer changes, or the harems pass the census's."""

    def side(row: Row) -> tuple[bool, bool]:
        return row["fits"], row["groups_median"] > row["observed_groups"]

    return [
        (fewer["males"] + more["males"]) // 2
        for fewer, more in pairwise(rows)
        if side(fewer) != side(more)
        and more["males"] - fewer["males"] > max(1, MALES_RESOLUTION * fewer["males"])
    ]


def compare(
    observed: Sequence[int],
    males: Males,
    recipes: Sequence[Recipe],
    runs: int | None = None,
    advance: Callable[[float], object] = lambda _: None,
    counting: Counting = EVERY_FEMALE,
) -> Comparison:
    """Simulate each recipe, and random choice, with `males` males and the census's females.

    A range of males is searched from a coarse grid, more finely wherever the answer changes.
    `advance` is told each share of the work that is done.

    Raises:
        InputError: If there are fewer males than groups, or the population is too large.
    """
    low, high = checked_males(observed, males, recipes, runs, counting)
    counting.warn_if_too_few(len(observed), sum(observed))
    females, _ = counting.population(len(observed), sum(observed))
    if len(observed) > MANY_GROUPS:
        warn(
            f"with {len(observed):,} groups, surveys or populations may be pooled, and the model "
            "depends on a population's absolute size"
        )
    summary, sizes = [], []
    all_recipes = _with_random_choice(recipes)
    for recipe in all_recipes:
        rows: list[Row] = []
        bins = {}
        progress_left = 1 / len(all_recipes)
        waiting = sorted(set(np.linspace(low, high, FIRST_TRIES).round().astype(int).tolist()))
        while waiting:
            count = waiting.pop()
            repeats = runs or _default_runs(recipes, count + females)
            # A search may take more tries than usual, so some of its progress is always held back.
            tries_left = max(USUAL_TRIES - len(rows), 2) if low < high else 1
            share = progress_left / min(tries_left, high - low + 1)
            progress_left -= share
            after_each_run = partial(advance, share / repeats)
            row, bins[count] = _simulate_and_test(
                observed, recipe, count, repeats, counting, after_each_run
            )
            rows = sorted([*rows, row], key=lambda row: row["males"])
            waiting = waiting or _males_to_try_next(rows)
        advance(progress_left)
        closest = min(rows, key=lambda row: (-row["fit_p"], row["distance"]))
        covered = fit.share_of_range(pd.DataFrame(rows))
        summary += [row | {"closest": row is closest, "share_of_range": covered} for row in rows]
        sizes.append(bins[closest["males"]])
    return Comparison(pd.DataFrame(summary), pd.concat(sizes, ignore_index=True))
