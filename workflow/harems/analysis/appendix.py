"""Appendix A: the Group Gini that field records imply."""

from dataclasses import asdict
from pathlib import Path
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from harems.errors import doubts_to
from harems.field.census import census_of_record
from harems.field.estimate import INTERVAL, estimate
from harems.measures.inequality import gini_of_sorted
from harems.resources import digest, published
from harems.study.design import Study

# Past this share, the paper's method overstates the Gini, and can even exceed 1.
MOST_NEGATIVE_DRAWS = 0.1
COLUMNS = [
    *("species", "year", "mean", "sd", "source", "gini", "ci_low", "ci_high", "closed_form"),
    *("paper_gini", "whole_gini", "whole_ci_low", "whole_ci_high", "method", "groups", "skipped"),
]


def _gini_of_draws(draws: NDArray[np.float64]) -> float:
    """Admits negative sizes, as the paper's method does."""
    return gini_of_sorted(np.sort(draws)) if draws.sum() > 0 else np.nan


def _from_summary(mean: float, sd: float, settings: dict[str, Any]) -> dict[str, Any]:
    generator = np.random.default_rng([settings["seed"], int(digest(float(mean), float(sd)), 16)])
    normal, whole = [], []
    for _ in range(settings["appendix"]["repeats"]):
        draws = generator.normal(mean, sd, settings["appendix"]["draws"])
        normal.append(_gini_of_draws(draws))
        sizes = np.rint(draws)
        while (too_small := sizes < 1).any():
            sizes[too_small] = np.rint(generator.normal(mean, sd, too_small.sum()))
        whole.append(_gini_of_draws(sizes))
    is_sound = mean >= NormalDist().inv_cdf(1 - MOST_NEGATIVE_DRAWS) * sd
    row: dict[str, Any] = {
        "mean": mean,
        "sd": sd,
        "method": "normal draws" if is_sound else "many negative draws",
    }
    for prefix, values in (("", normal), ("whole_", whole)):
        low, high = np.quantile(values, INTERVAL)
        row |= {f"{prefix}gini": np.mean(values), f"{prefix}ci_low": low, f"{prefix}ci_high": high}
    return row


def _row(record: dict[str, Any], settings: dict[str, Any]) -> dict[str, Any]:
    labels = {key: str(record.get(key, "")) for key in ("species", "year", "source")}
    if "file" in record:
        with doubts_to(lambda _: None):  # They were shown when the config was checked.
            row = asdict(estimate(census_of_record(record))) | {"method": "census"}
        where = record.get("where", [])
        parts = [
            Path(record["file"]).name,
            record.get("sheet"),
            record["column"],
            *([where] if isinstance(where, str) else where),
        ]
        labels["source"] = labels["source"] or ", ".join(filter(None, parts))
    else:
        row = _from_summary(
            record["mean"] - record.get("subtract_male", False), record["sd"], settings
        )
    closed_form = row["sd"] / (row["mean"] * np.sqrt(np.pi))
    return labels | row | {"closed_form": closed_form, "paper_gini": record.get("gini", np.nan)}


def appendix_a(study: Study) -> pd.DataFrame:
    """The paper's six records, then the user's."""
    records = [*published()["appendix_a"], *study.settings["field_data"]]
    return pd.DataFrame([_row(record, study.settings) for record in records], columns=COLUMNS)
