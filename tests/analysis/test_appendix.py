"""Appendix A: the Gini that a field record implies."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harems.analysis import appendix
from harems.study.design import design_study
from harems.study.settings import load_settings


def study(**settings):
    return design_study(load_settings(settings))


@pytest.fixture
def rows_of(monkeypatch):
    """The table of only these records, without the paper's."""
    monkeypatch.setattr(appendix, "published", lambda: {"appendix_a": []})

    def rows(*records, repeats=2):
        return appendix.appendix_a(study(field_data=list(records), appendix={"repeats": repeats}))

    return rows


def test_appendix_a_matches_the_closed_form_and_the_exact_whole_size_gini():
    table = appendix.appendix_a(
        study(appendix={"repeats": 150}, field_data=[{"mean": 6, "sd": 2, "subtract_male": True}])
    )
    assert table["closed_form"].round(3).tolist() == [
        0.310,
        0.246,
        0.295,
        0.355,
        0.222,
        0.386,
        0.226,
    ]
    assert table["gini"].tolist() == pytest.approx(table["closed_form"].tolist(), abs=0.003)
    sizes = np.arange(200)
    for row in table[table["sd"] ** 2 > table["mean"] - 1].itertuples():
        success = (row.mean - 1) / row.sd**2
        shares = stats.nbinom.pmf(sizes, (row.mean - 1) * success / (1 - success), success)
        exact = shares @ np.abs(sizes[:, None] - sizes) @ shares / (2 * row.mean)
        assert row.whole_gini == pytest.approx(exact, abs=0.002)
    assert table["whole_gini"][0] == pytest.approx(0.299, abs=0.002)


@pytest.mark.parametrize(("mean", "sd"), [(7.8, 5.33), (5, 2), (6.3, 1.1), (2.5, 0.5), (4, 0)])
def test_whole_sizes_keep_the_records_mean_and_sd(mean, sd):
    sizes = appendix.whole_sizes(mean, sd, 400_000, np.random.default_rng(0))
    assert (sizes.mean(), sizes.std()) == pytest.approx((mean, sd), abs=0.03)
    assert sizes.min() >= 1 and not (sizes % 1).any()


@pytest.mark.parametrize(("mean", "sd"), [(2.5, 0.4), (1, 1)])
def test_a_mean_and_sd_that_no_whole_sizes_have_give_none(mean, sd):
    assert np.isnan(appendix.whole_sizes(mean, sd, 5, np.random.default_rng(0))).all()


def test_the_released_seed_gives_the_released_values(rows_of):
    row = rows_of({"mean": 7.38, "sd": 4.05}, repeats=1000).iloc[0]
    columns = ["gini", "ci_low", "ci_high", "whole_gini", "whole_ci_low", "whole_ci_high"]
    released = [0.3092983271, 0.2921973051, 0.3262139277, 0.298844347, 0.285640856, 0.3115356267]
    assert row[columns].tolist() == pytest.approx(released, abs=1e-9)


def test_a_record_is_unreliable_once_a_tenth_of_its_draws_are_negative(rows_of):
    """A tenth of a normal distribution is more than 1.2816 SD below its mean."""
    table = rows_of({"mean": 12.82, "sd": 10}, {"mean": 12.81, "sd": 10})
    assert table["method"].tolist() == ["normal draws", "many negative draws"]


def test_only_the_papers_records_have_a_printed_gini():
    table = appendix.appendix_a(study(field_data=[{"mean": 6, "sd": 2}], appendix={"repeats": 2}))
    assert table["paper_gini"].fillna(0).tolist() == [0.3, 0.24, 0.29, 0.34, 0.22, 0.38, 0]
    assert table.loc[0, ["species", "year"]].tolist() == ["Vicuña", "1978"]


def test_a_census_is_named_by_its_source_or_else_by_its_file(rows_of, tmp_path):
    pd.DataFrame({"n": [1, 3]}).to_csv(tmp_path / "herd.csv", index=False)
    record = {"file": str(tmp_path / "herd.csv"), "column": "n"}
    table = rows_of(record, record | {"source": "Mine"})
    assert table[["source", "method", "groups", "gini"]].to_numpy().tolist() == [
        ["herd.csv, n", "census", 2, 0.25],
        ["Mine", "census", 2, 0.25],
    ]
