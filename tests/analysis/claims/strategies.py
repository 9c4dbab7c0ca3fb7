"""Cases for the claims about who gains from a large group. A count is of a hundred cells."""

import numpy as np

from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED
from tests.analysis.claims.cases import NO, PARTLY, YES, along, cases, parts, when
from tests.helpers.invented import cells, percent, results_of, rho_map, with_pearson, with_spearman

QUALITY = "quality_payoff"


@cases(
    along("rho", {-0.8: YES, -0.799: PARTLY}),
    along("strong", {90: YES, 89: PARTLY}),
    along("positive", {90: YES, 89: PARTLY}),
    along("strong", {90: PARTLY, 89: NO}, positive=0),
    along("positive", {90: PARTLY, 89: NO}, strong=0, negative=0),
    along("negative", {51: PARTLY, 50: NO}, strong=0, positive=60),
    along("positive", {51: PARTLY, 50: NO}, strong=0, negative=60),
    evidence=when("80% … -0.8 … 60% … 70%", negative=80, strong=60, positive=70),
)
def size_payoff_poor(rho=-0.9, strong=100, negative=100, positive=100):
    equal = np.arange(300, 320)
    maps = [
        rho_map(POOR, percent(strong, rho, percent(negative, -0.01, 0)), females=200),
        rho_map(POOR, percent(positive, 0.01, 0), males=np.arange(101, 201)),
        rho_map(POOR, 0.0, males=equal, females=equal),
        rho_map(POOR, [np.nan], females=500),
    ]
    return results_of(correlations=maps)


@cases(
    parts(many=(90, 89), fewer=(90, 89)),
    parts(where_negative=(0.501, 0.5), where_positive=(2 / 3, 0.668)),
    evidence=when("70% of negative … 60% of positive", many=70, fewer=60),
)
def size_payoff_follows_harems(many=100, fewer=100, where_negative=0.9, where_positive=0.2):
    rho = np.repeat([-0.01, 0.01, 0, 0], [100, 100, 10, 10])
    fraction = [*percent(many, where_negative, 0.2), *percent(fewer, where_positive, 0.9)]
    fraction += [0.2, 0.9] * 10
    return results_of(cells=cells(POOR, harem_fraction=fraction), correlations=rho_map(POOR, rho))


@cases(
    along("negative", {100: YES, 99: PARTLY, 51: PARTLY, 50: NO}),
    evidence=when("70% … -0.01 to 0.00", negative=70),
)
def size_payoff_rich(negative):
    return results_of(correlations=rho_map(RICH, [*percent(negative, -0.01, 0), np.nan]))


@cases(
    parts(positive=(90, 89), trend=(0.5, 0.499)),
    evidence=when("70% … 0.60", positive=70, trend=0.6),
)
def size_payoff_poor_heterogeneous(positive, trend):
    """M + F rises from cell to cell, though M falls."""
    values = with_spearman(trend)
    rho = (values - np.sort(values)[199 - 2 * positive]) / 2
    step = np.arange(200)
    return results_of(correlations=rho_map(POOR_MIXED, rho, males=200 - step, females=1 + 2 * step))


@cases(
    parts(strength=(0.249, 0.25), significant=(49, 50)),
    along("weakest", {POOR: PARTLY, RICH: PARTLY}, strength=0.25),
    evidence=when("0.20 … 0.25 … 30%", strength=0.2, significant=30),
)
def size_payoff_rich_heterogeneous(strength, significant=0, weakest=POOR_MIXED):
    rho = percent(50, strength + 0.125, 0.125 - strength)
    maps = [rho_map(RICH_MIXED, rho, significant=percent(significant, True, False))]
    for name in (POOR, RICH, POOR_MIXED):
        maps.append(rho_map(name, [0.125, -0.375] if name == weakest else [0.9], significant=True))
    return results_of(correlations=maps)


@cases(
    along("quiet", {90: YES, 89: PARTLY, 51: PARTLY, 50: NO}),
    along("reaching", {0.499: YES, 0.5: NO}),
    evidence=when("75% of cells … 30%", quiet=75),
)
def size_payoff_rich_heterogeneous_by_step(quiet=100, reaching=0.1):
    steps = [*percent(quiet, reaching, 0.9), np.nan]
    return results_of(correlations=rho_map(RICH_MIXED, 0.1, steps_significant=steps))


PANELS = {
    "8A": (POOR, "size_payoff"),
    "8B": (RICH, "size_payoff"),
    "8C": (POOR_MIXED, "size_payoff"),
    "11A": (POOR_MIXED, QUALITY),
    "11B": (RICH_MIXED, QUALITY),
}


def _five_maps(column, panel, there, elsewhere):
    maps = [
        rho_map(name, 0.5, pair, **{column: there if each == panel else elsewhere})
        for each, (name, pair) in PANELS.items()
    ]
    return results_of(correlations=maps)


@cases(
    parts(there=(90, 89), elsewhere=(90, 89)),
    along("panel", dict.fromkeys(PANELS, PARTLY), there=89, elsewhere=90),
    evidence=when("95% in 8A … 95% in 8B … 70% in 8C … 95% in 11A … 11B", there=70, elsewhere=95),
)
def correlations_significant(there, elsewhere, panel="8C"):
    shares = percent(there, True, False), percent(elsewhere, True, False)
    return _five_maps("significant", panel, *shares)


@cases(
    parts(there=(0.501, 0.5), elsewhere=(0.501, 0.5)),
    along("panel", dict.fromkeys(PANELS, PARTLY), there=0.5, elsewhere=0.501),
    evidence=when("60% in 8C … 40% in 11A … 60% in 11B", there=0.4, elsewhere=0.6),
)
def correlations_significant_by_step(there, elsewhere, panel="11A"):
    scatter = np.array([-0.25, 0.25])
    return _five_maps("steps_significant", panel, there + scatter, elsewhere + scatter)


def _agreeing(counts):
    """In so many cells of each scenario, just over half the harems are past B* only if ρ > 0."""
    is_positive = np.tile([True, False], 50)
    maps, correlations = [], []
    for name, count in counts.items():
        is_past = percent(count, is_positive, ~is_positive)
        maps.append(cells(name, threshold_fraction=np.where(is_past, 0.501, 0.5)))
        correlations.append(rho_map(name, np.where(is_positive, 0.01, 0)))
    return results_of(cells=maps, correlations=correlations)


@cases(
    along("agreeing", {95: YES, 94: PARTLY, 75: PARTLY, 74: NO}),
    evidence=when("80%", agreeing=80),
)
def threshold_border(agreeing):
    return _agreeing({POOR: agreeing})


@cases(
    parts(poor=(94, 95), rich=(94, 95)),
    evidence=when("80% … poor … 60% when rich", poor=80, rich=60),
)
def threshold_heterogeneous(poor, rich):
    return _agreeing({POOR_MIXED: poor, RICH_MIXED: rich})


@cases(
    parts(at_r=(49, 50), past_r=(0, 1)),
    along("harassed", {49: YES, 50: PARTLY}),
    when(PARTLY, highest_h=19),
    evidence=when("50% of baseline … 30% at H = 20 … 0% at H = 21 … 20% at β = 25"),
)
def border_vanishes(at_r=30, past_r=0, harassed=20, highest_h=21):
    """So many cells are negative, against 50 at the baseline, where R is 20."""

    def negative(count):
        return [*percent(count, -0.01, 0), np.nan]

    more_cells = [*negative(50), *[-0.5] * 30]
    maps = [
        cells(POOR, H=5, beta=1, R="20", rho_size_payoff=more_cells),
        cells("at_r", "vary_H", H=20, rho_size_payoff=negative(at_r)),
        cells("past_r", "vary_H", H=highest_h, rho_size_payoff=negative(past_r)),
        cells("far_past_r", "vary_H", H=highest_h - 0.5, rho_size_payoff=negative(0)),
        cells("no_higher", "vary_beta", beta=1, rho_size_payoff=negative(100)),
        cells("harassed", "vary_beta", beta=25, rho_size_payoff=negative(harassed)),
    ]
    return results_of(cells=maps)


@cases(
    parts(stressed=(49, 50), harassed=(49, 50)),
    along("harassed", {49: YES, None: NO}, stressed=None),
    evidence=when("0.50 at baseline … 0.40 at H = 15 … 0.30 at β = 5", stressed=40, harassed=30),
)
def border_steepens(stressed, harassed):
    """The border gains so many males over 100 females, against 50 at the baseline, or is gone."""
    males, females = np.tile(np.arange(1, 101), 2), np.repeat([100, 200], 100)

    def bordered(scenario, experiment, gain, **costs):
        edge = 0 if gain is None else np.repeat([10, 10 + gain], 100)
        rho = np.where(males <= edge, -0.01, 0)
        return cells(
            scenario, experiment, males=males, females=females, rho_size_payoff=rho, **costs
        )

    maps = [
        bordered(POOR, "main", 50, H=5, beta=1),
        bordered("stressed", "vary_H", stressed, H=15),
        bordered("calm", "vary_beta", 80, beta=0.1),
        bordered("harassed", "vary_beta", harassed, beta=5),
    ]
    return results_of(cells=maps)


@cases(
    along("highest", {0: YES, 0.0001: PARTLY, 0.05: PARTLY, 0.0501: NO}),
    evidence=when("0.0123", highest=0.01234),
)
def threshold_rich(highest):
    return results_of(cells=cells(RICH, threshold_fraction=[0, highest]))


@cases(
    along("highest", {0.1: YES, 0.101: PARTLY, 0.2: PARTLY, 0.201: NO}),
    evidence=when("0.040 … 0.080", highest=0.08),
)
def threshold_rich_heterogeneous(highest):
    """The mean is half of the highest."""
    return results_of(cells=cells(RICH_MIXED, threshold_fraction=[0, highest]))


@cases(
    along("r", {-0.701: YES, -0.699: PARTLY, -0.301: PARTLY, -0.299: NO}),
    evidence=when("-0.50", r=-0.5),
)
def quality_opposes_size(r):
    size, quality = rho_map(POOR_MIXED, with_pearson(1)), with_pearson(r)
    return results_of(correlations=[size, rho_map(POOR_MIXED, quality, QUALITY)])


def _leading(poor, rich, r=-1):
    """Quality leads size by so much in each system, and the rich maps correlate at `r`."""
    maps = [
        rho_map(POOR_MIXED, [0.25, -0.75]),
        rho_map(POOR_MIXED, [0.375 + poor, -0.625 - poor], QUALITY),
        rho_map(RICH_MIXED, with_pearson(1)),
        rho_map(RICH_MIXED, with_pearson(r) + rich, QUALITY),
    ]
    return results_of(correlations=maps)


@cases(
    parts(r=(-0.701, -0.699), rich=(0.101, 0.099)),
    evidence=when("-0.50 … 0.15 in the rich … 0.10 in the poor", r=-0.5, rich=0.15),
)
def quality_replaces_size(r, rich):
    return _leading(0.1, rich, r)


@cases(
    along("rich", {0.101: YES, 0.099: NO}, poor=0.1),
    along("poor", {0: NO, -0.125: NO}, rich=0, r=1),
    along("rich", {0.001: YES, -0.001: NO}, poor=-0.1),
    evidence=when("0.15 in the rich … 0.10 in the poor", poor=0.1, rich=0.15),
)
def quality_outweighs_size(poor, rich, r=-1):
    return _leading(poor, rich, r)


@cases(
    along("rho", {0.7: YES, 0.699: NO}),
    along("high", {99: PARTLY, 51: PARTLY, 50: NO}),
    evidence=when("0.7 … 80% … 0.30 to 0.90", high=80),
)
def quality_payoff_rich(rho=0.9, high=100):
    return results_of(correlations=rho_map(RICH_MIXED, percent(high, rho, 0.3), QUALITY))
