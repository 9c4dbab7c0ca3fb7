"""Cases for the claims of Appendix A. Each table ends with a user's record, which never counts."""

import numpy as np
import pandas as pd

from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED, TABLE1
from tests.analysis.claims.cases import NO, PARTLY, YES, along, cases, parts, when
from tests.helpers.invented import cells, percent, results_of

IN_PAPER = [*[True] * 6, False]


def _of_six(count, value, otherwise):
    return [value] * count + [otherwise] * (6 - count)


@cases(
    along("printed", {0.3249: YES, 0.3251: NO, 0.2751: YES, 0.2749: NO}),
    along("outside", {0: YES, 1: PARTLY, 3: PARTLY, 4: NO}),
    evidence=when("4 of 6 … 0.050", outside=2),
)
def appendix_values(printed=0.25, outside=6):
    records = pd.DataFrame({"paper_gini": [*_of_six(outside, printed, 0.31), np.nan]})
    return results_of(appendix_a=records.assign(gini=0.3, ci_low=0.28, ci_high=0.32))


@cases(
    parts(normal=(0.2, 0.199), whole=(0.4, 0.401)),
    parts(normal=(0.4, 0.401), whole=(0.2, 0.199)),
    evidence=when("0.22 to 0.30 … 0.28 to 0.36", normal=0.22, whole=0.36),
)
def field_range(normal, whole):
    ginis = {"gini": [*_of_six(1, normal, 0.3), 0.9], "whole_gini": [*_of_six(5, 0.28, whole), 0.9]}
    return results_of(appendix_a=pd.DataFrame(ginis))


@cases(
    parts(peak=(0.4, 0.401), inside=(51, 50)),
    along("level", {0.2: YES, 0.199: PARTLY}),
    along("peak", {0.2: PARTLY, 0.199: NO}, level=0.1),
    along("scenario", dict.fromkeys([POOR, RICH, POOR_MIXED], NO), peak=0.401, inside=50),
    evidence=when("0.30 to 0.35 … 60% to 100%", inside=60),
)
def model_matches_field(peak=0.35, level=0.25, inside=100, scenario=RICH_MIXED):
    """One map has `inside` of a hundred cells at `level` or its peak, and the rest at 0.1."""
    ginis = {name: [0.25, 0.3] for name in TABLE1}
    ginis[scenario] = percent(inside, level, 0.1)
    ginis[scenario][0] = peak
    if peak > 0.4:
        ginis[scenario][inside] = level  # It makes up for the peak, which is outside the range.
    return results_of(cells=[cells(name, group_gini=gini) for name, gini in ginis.items()])


@cases(
    along("gini", {0.35: YES, 0.351: NO, 0.25: YES, 0.249: NO}),
    along("outside", {1: PARTLY, 2: PARTLY, 3: NO}),
    along("size", {10: YES, 10.01: NO, 6: YES, 5.99: NO}),
    evidence=when("4 of 6 … 0.25 to 0.35 … 0.30 to 0.45", outside=2),
)
def field_at_its_group_size(gini=0.45, outside=6, size=20):
    """The records' groups have 8 females. One more map has a Gini of 0.5, in harems of `size`."""
    maps = {POOR: (8, 0.25), RICH: (8, 0.35), POOR_MIXED: (2, 0.1), RICH_MIXED: (size, 0.5)}
    model = [
        cells(name, males=[200], females=100 * mean, harem_fraction=0.5, group_gini=value)
        for name, (mean, value) in maps.items()
    ]
    records = {"gini": [*_of_six(outside, gini, 0.3), 0.9], "mean": 8, "in_paper": IN_PAPER}
    return results_of(cells=model, field_and_chance=pd.DataFrame(records))


@cases(
    along("excess", {0.0101: YES, 0.01: NO}),
    along("above", {4: YES, 3: PARTLY, 1: PARTLY, 0: NO}),
    evidence=when("5 of 6 … 0.19 to 0.22", above=5),
)
def field_beyond_chance(excess=0.1, above=6):
    records = {
        "excess": [*_of_six(above, excess, -0.05), 0.5],
        "chance_gini": [*_of_six(1, 0.19, 0.22), 0.9],
        "in_paper": IN_PAPER,
    }
    return results_of(field_and_chance=pd.DataFrame(records))
