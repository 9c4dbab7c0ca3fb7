"""Where a census falls among single states of the model, at its own numbers of animals."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from harems.errors import InputError
from harems.field.estimate import INTERVAL
from harems.measures.inequality import gini, gini_of_counts
from harems.measures.stability import size_counts
from harems.model.run import Recipe, realize
from harems.study.experiments import NULL_SCENARIO

FEWEST_RUNS, MOST_RUNS = 10, 200
# About a second per scenario.
DECISIONS_PER_SCENARIO = 50_000_000
MAX_DECISIONS = 100_000_000_000
MAX_SIZE_BINS = 40
GINI_ROUNDING = 1e-12


@dataclass(frozen=True)
class Comparison:
    """`summary` has a row per scenario; `sizes` a row per scenario and bin of group sizes."""

    summary: pd.DataFrame
    sizes: pd.DataFrame


def _with_null(recipes: Sequence[Recipe]) -> list[Recipe]:
    if any(recipe.parameters.choice == "random" for recipe in recipes):
        return list(recipes)
    first = recipes[0]
    return [
        *recipes,
        replace(first, name=NULL_SCENARIO, parameters=replace(first.parameters, choice="random")),
    ]


def _states(
    recipe: Recipe, males: int, females: int, runs: int, edges: NDArray[np.int64]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The Group Gini, and the harems in each bin of sizes, of every measured state."""
    ginis, binned = [], []
    for seed in range(runs):
        sizes, counts = size_counts(realize(recipe, males, females, seed).states[recipe.burn_in :])
        ginis.append(gini_of_counts(sizes, counts))
        bin_of_size = np.searchsorted(edges, sizes, side="right") - 1
        binned.append(counts @ (bin_of_size[:, None] == np.arange(edges.size)))
    return np.concatenate(ginis), np.concatenate(binned)


def compare(
    observed: Sequence[int], males: int, recipes: Sequence[Recipe], runs: int | None = None
) -> Comparison:
    """Simulate each recipe, and random choice, with `males` males and the census's females.

    Raises:
        InputError: If there are fewer males than groups, or the population is too large.
    """
    females, observed_gini = sum(observed), gini(observed)
    if males < len(observed):
        raise InputError(
            f"{males:,} males cannot hold {len(observed):,} groups; count one male for each "
            "group, plus the bachelors"
        )
    for recipe in recipes:
        try:
            recipe.check_population(males, females)
        except InputError as error:
            raise InputError(f"in the config's scenario {recipe.name}: {error}") from None
    decisions = (males + females) * max(recipe.burn_in + recipe.steps for recipe in recipes)
    runs = runs or min(MOST_RUNS, max(FEWEST_RUNS, DECISIONS_PER_SCENARIO // decisions))
    if runs * decisions * len(recipes) > MAX_DECISIONS or runs > 1000 * MOST_RUNS:
        raise InputError(
            f"{runs:,} runs of this population would take hours; ask for fewer runs or scenarios"
        )

    # The last bin, above the largest group seen, takes all larger harems.
    width = -(-max(observed) // MAX_SIZE_BINS)
    edges = np.arange(1, max(observed) + width + 1, width)
    observed_counts = np.bincount(
        np.searchsorted(edges, observed, side="right") - 1, minlength=edges.size
    )
    summary, sizes = [], []
    for recipe in _with_null(recipes):
        ginis, binned = _states(recipe, males, females, runs, edges)
        at_most = float(np.mean(ginis <= observed_gini + GINI_ROUNDING))
        below = float(np.mean(ginis < observed_gini - GINI_ROUNDING))
        low, high = np.quantile(ginis, INTERVAL)
        harems = np.quantile(binned.sum(axis=1).astype(int), [0.5, *INTERVAL], method="nearest")
        summary.append(
            {
                "scenario": recipe.name,
                "males": males,
                "females": females,
                "observed_groups": len(observed),
                "observed_gini": observed_gini,
                "gini_median": np.median(ginis),
                "gini_low": low,
                "gini_high": high,
                "percentile": 50 * (below + at_most),
                "position": "below"
                if at_most < INTERVAL[0]
                else "above"
                if below > INTERVAL[1]
                else "within",
                **dict(zip(("groups_median", "groups_low", "groups_high"), harems, strict=True)),
                "runs": runs,
                "states": ginis.size,
            }
        )
        fewest, most = np.quantile(binned, INTERVAL, axis=0)
        columns = {
            "observed": observed_counts,
            "mean": binned.mean(axis=0),
            "low": fewest,
            "high": most,
        }
        sizes.append(
            pd.DataFrame({"scenario": recipe.name, "size": edges, "width": width} | columns)
        )
    return Comparison(pd.DataFrame(summary), pd.concat(sizes, ignore_index=True))
