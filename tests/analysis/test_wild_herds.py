"""The numbers of field_matches.csv, for an invented record whose answers are known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harems.analysis import wild_herds
from harems.study.catalog import POOR, POOR_MIXED, RICH, RICH_MIXED
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.helpers.invented import cells

# Geometric sizes with p = 1/3 have this mean and SD, and a Gini of (1 - p) / (2 - p) = 0.4.
RECORD = {"species": "Guanaco", "year": 2000, "mean": 3, "sd": 6**0.5}


def with_harems_of(scenario, size, ginis, harem_fraction=1.0):
    """Cells of 100 males, whose mean harem has this size."""
    females = 100 * harem_fraction * size
    return cells(
        scenario, males=100, females=females, harem_fraction=harem_fraction, group_gini=ginis
    )


MAPS = pd.concat(
    [
        # Within 25% of the record's 3 are the harems of 2.25 to 3.75 females.
        with_harems_of(POOR, 3.7, [0.30, 0.45], harem_fraction=0.9),
        with_harems_of(RICH, 2.6, [0.35, 0.42], harem_fraction=0.5),
        with_harems_of(POOR_MIXED, 3, [0.10, 0.38], harem_fraction=0.5),
        with_harems_of(RICH_MIXED, 3, [0.43, 0.50], harem_fraction=0.5),
        with_harems_of(POOR, 3.8, [0.01, 0.99]),
        with_harems_of(POOR, 2.2, [0.20, 0.30]),
        with_harems_of("steppe", 3, [0.02, 0.98]),
        with_harems_of(f"{POOR}+random", 3, [0.25, 0.28]),
        with_harems_of(f"{RICH}+random", 3, [0.33]),
        with_harems_of(f"{RICH}+random", 2, [0.30, 0.60]),
        with_harems_of(f"{RICH}+printed", 3, [0.03, 0.97]),
    ],
    ignore_index=True,
)
STUDY = design_study(load_settings({"appendix": {"repeats": 200}}))


@pytest.fixture(scope="module")
def found():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(wild_herds, "published", lambda: {"appendix_a": [RECORD]})
        return wild_herds.field_matches(MAPS, STUDY).set_index("counting")


def exact_gini(mean, sd):
    """Of one plus a negative binomial: the sum of F (1 - F) over the sizes, divided by the mean."""
    success = (mean - 1) / sd**2
    below = stats.nbinom((mean - 1) * success / (1 - success), success).cdf(np.arange(2000))
    return (below * (1 - below)).sum() / mean


def test_each_way_of_counting_leaves_its_own_females(found):
    """With young, 2 = 1.5 × 4/3 females, and the variance is (6 - 4/3 × 1/4) / 1.5² = 68/27."""
    assert list(found.index) == ["females", "females and male", "females, male and young"]
    assert found["mean"].tolist() == pytest.approx([3, 2, 4 / 3])
    assert (found["sd"] ** 2).tolist() == pytest.approx([6, 6, 68 / 27])
    assert found[["species", "year"]].to_numpy().tolist() == [["Guanaco", 2000]] * 3


def test_the_females_behind_a_count_are_those_that_were_counted_with_their_male_and_young():
    generator = np.random.default_rng(0)
    females = generator.integers(1, 10, 200_000)
    counts = {
        "females": females,
        "females and male": females + 1,
        "females, male and young": females + 1 + generator.binomial(females, 0.5),
    }
    for counting, sizes in counts.items():
        found = wild_herds.females_in(sizes.mean(), sizes.std())[counting]
        assert found == pytest.approx((females.mean(), females.std()), rel=0.003)


def test_the_gini_is_that_of_whole_sizes_with_that_mean_and_sd(found):
    assert exact_gini(3, 6**0.5) == pytest.approx(0.4)
    expected = [exact_gini(row.mean, row.sd) for row in found.itertuples()]
    assert found["gini"].tolist() == pytest.approx(expected, abs=0.005)


def test_the_bands_are_those_of_the_populations_with_harems_of_that_size(found):
    bands = ["model_low", "model_high", "model_matches", "random_low", "random_high"]
    first, second, third = found[[*bands, "random_matches"]].to_numpy().tolist()
    assert first == [0.10, 0.50, True, 0.25, 0.33, False]
    assert second == [0.20, 0.30, False, 0.30, 0.60, True]  # Its Gini is 0.44.
    # No population has harems as small as 4/3, and what is missing matches nothing.
    assert third == pytest.approx([np.nan, np.nan, False, np.nan, np.nan, False], nan_ok=True)


def test_a_scenario_matches_only_if_its_own_band_holds_the_record(found):
    assert found["matching_scenarios"].tolist() == [f"{POOR} {RICH}", "", ""]


def test_the_bachelors_are_the_mean_share_of_those_populations(found):
    """Two of the eight cells have 10% of bachelors, and six have 50%."""
    assert found["bachelor_share"].tolist()[:2] == pytest.approx([0.4, 0])


def test_chances_limit_is_that_of_a_hundred_groups_of_that_size(found):
    """300 females pick among 100 males, and only the draws that leave no male out are kept."""
    draws = np.random.default_rng(0).multinomial(300, [0.01] * 100, 200_000)
    sizes = np.sort(draws[draws.all(axis=1)])
    ginis = (sizes * np.arange(-99, 100, 2)).sum(axis=1) / (100 * 300)
    assert found["chance_high"].iloc[0] == pytest.approx(np.quantile(ginis, 0.975), abs=0.004)


def test_a_study_without_random_choice_has_no_rows():
    table = wild_herds.field_matches(MAPS[~MAPS["scenario"].str.endswith("+random")], STUDY)
    assert table.empty and "model_low" in table
