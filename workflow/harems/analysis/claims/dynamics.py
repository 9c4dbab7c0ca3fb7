"""Claims about the steady state."""

import numpy as np
import pandas as pd

from harems.analysis.claims.base import Finding, Results, at, by_parts, claim, graded, main, share
from harems.study.catalog import POOR, TABLE1

KS_CRITERION = (
    "In every cell, at most 5% of consecutive steps reach D_c, which is the test's own level. "
    "Partly: that holds for the mean over cells."
)


@claim(
    "The number of harems settles to a steady state (Fig. 2).",
    "In every poor homogeneous cell, the mean harem fraction of the second half of the measured "
    "steps is within 0.02 of the first half's. Partly: in 90% of cells.",
    main(POOR),
)
def steady_state(results: Results) -> Finding:
    drift = results.map(POOR)["harem_fraction_drift"].abs()
    steady = (drift <= 0.02).mean()
    evidence = f"{share(steady)} of cells are steady; the largest drift is {drift.max():.3f}."
    return graded(steady == 1, steady >= 0.9), evidence


@claim(
    "The size of the fluctuations depends on the numbers of males and females (Fig. 2).",
    "Over the map, the 90th percentile of the harem fraction's SD in time is at least 1.5 times "
    "the 10th. Partly: 1.2 times.",
    main(POOR),
)
def fluctuations(results: Results) -> Finding:
    low, high = results.map(POOR)["harem_fraction_fluctuation"].quantile([0.1, 0.9])
    verdict = graded(high > 0 and high >= 1.5 * low, high > 0 and high >= 1.2 * low)
    return verdict, f"The percentiles are {low:.3f} and {high:.3f}."


@claim(
    "The initial state has no effect on the steady state.",
    "From one harem, even harems or random harems, (a) the harem fraction and (b) the Group Gini "
    "of each population tried are within 0.02 of those from an all-single start.",
    [("initial_states", POOR)],
)
def initial_state(results: Results) -> Finding:
    starts = {cells["initial"].iloc[0]: cells for cells in results.variants("initial_states")}
    single = starts.pop("single")
    fraction, gini = (
        np.max([(cells[measure] - single[measure]).abs() for cells in starts.values()])
        for measure in ("harem_fraction", "group_gini")
    )
    evidence = (
        f"Over {len(single)} populations the largest differences are {fraction:.3f} in harem "
        f"fraction and {gini:.3f} in Group Gini."
    )
    return by_parts(fraction <= 0.02, gini <= 0.02), evidence


def _ks_stability(maps: list[pd.DataFrame]) -> Finding:
    cells = pd.concat(maps, ignore_index=True)
    exceeded = cells["ks_exceeded"]
    worst = cells.loc[exceeded.idxmax()]
    evidence = f"{share(exceeded.mean())} of steps reach D_c"
    if exceeded.max() > 0:
        evidence += (
            f", and {share(exceeded.max())} in the worst cell ({worst['scenario']}, {at(worst)})"
        )
    return graded(exceeded.max() <= 0.05, exceeded.mean() <= 0.05), evidence + "."


@claim(
    "The K-S distance between consecutive steps stays below D_c in all simulations (Fig. 3).",
    KS_CRITERION,
    main(*TABLE1),
)
def ks_stability(results: Results) -> Finding:
    return _ks_stability([results.map(name) for name in TABLE1])


@claim("A switch penalty leaves the K-S stability intact.", KS_CRITERION, [("penalty", POOR)])
def ks_stability_with_penalty(results: Results) -> Finding:
    return _ks_stability(results.variants("penalty"))
