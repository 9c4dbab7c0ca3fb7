"""The cases of the claims that call two maps alike."""

from tests.analysis.claims.cases import NO, PARTLY, YES, along
from tests.helpers.invented import cells, with_pearson

MEASURES = ("harem_fraction", "global_gini", "group_gini")
CORRELATED = {0.901: YES, 0.899: PARTLY, 0.501: PARTLY, 0.499: NO}


def like_the_baseline(scenario, experiment="main", measure="group_gini", r=1, gap=0, **columns):
    """A map that is the baseline but in one measure, which correlates at `r` and is `gap` lower."""
    measures = dict.fromkeys(MEASURES, with_pearson(1)) | {measure: with_pearson(r) - gap}
    return cells(scenario, experiment, **measures, **columns)


def almost_identical(**fixed):
    return [
        *along("gap", {0.0499: YES, 0.0501: PARTLY, -0.0501: PARTLY}, **fixed),
        *along("r", {0.901: PARTLY, 0.899: NO}, **fixed),
    ]
