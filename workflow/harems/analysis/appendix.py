"""Appendix A: the Group Gini that field records imply."""

from dataclasses import asdict
from itertools import chain
from pathlib import Path
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from harems.analysis import display
from harems.declared import table
from harems.errors import redirect_warnings
from harems.field.census import censuses_of_record
from harems.field.estimate import INTERVAL, estimate
from harems.measures.inequality import gini_of_sorted
from harems.model.simulation import generator_from
from harems.resources import digest, published
from harems.study.design import Study

# Past this share, the paper's method overstates the Gini, and can even exceed 1.
MOST_NEGATIVE_DRAWS = 0.1
COLUMNS = [
    "species",
    "year",
    "mean",
    "sd",
    "source",
    "gini",
    "ci_low",
    "ci_high",
    "closed_form",
    "paper_gini",
    "whole_gini",
    "whole_ci_low",
    "whole_ci_high",
    "method",
    "groups",
    "skipped",
]


def _gini_of_draws(draws: NDArray[np.float64]) -> float:
    """Their Gini, with negative sizes admitted as in the paper's method."""
    return gini_of_sorted(np.sort(draws)) if draws.sum() > 0 else np.nan


def whole_sizes(mean: float, sd: float, count: int, generator: np.random.Generator) -> NDArray[Any]:
    """Whole sizes from 1 up with this mean and SD, or NaN if there are none.

    They are one plus a negative binomial. That cannot be narrower than a Poisson, so narrower ones
    mix a Poisson with the two sizes nearest the mean.
    """
    extra, variance = mean - 1, sd**2
    least = extra % 1 * (1 - extra % 1)
    if variance < least or (extra == 0 and variance > 0):
        return np.full(count, np.nan)
    if variance > extra:
        rates = generator.gamma(extra**2 / (variance - extra), variance / extra - 1, count)
        return 1.0 + generator.poisson(rates)
    is_poisson = generator.random(count) * (extra - least) < variance - least
    nearest = np.floor(extra + generator.random(count))
    return 1 + np.where(is_poisson, generator.poisson(extra, count), nearest)


def from_mean_and_sd(mean: float, sd: float, settings: dict[str, Any]) -> dict[str, Any]:
    seed = np.random.SeedSequence([settings["seed"], int(digest(float(mean), float(sd)), 16)])
    generator, whole_generator = generator_from(seed), generator_from(seed.spawn(1)[0])
    normal, whole = [], []
    for _ in range(settings["appendix"]["repeats"]):
        draws = generator.normal(mean, sd, settings["appendix"]["draws"])
        normal.append(_gini_of_draws(draws))
        whole.append(_gini_of_draws(whole_sizes(mean, sd, draws.size, whole_generator)))
        # These draws are not used, but released seeds give their samples only after them.
        while draws.size:
            draws = generator.normal(mean, sd, np.count_nonzero(np.rint(draws) < 1))
    is_reliable = mean >= NormalDist().inv_cdf(1 - MOST_NEGATIVE_DRAWS) * sd
    row: dict[str, Any] = {
        "mean": mean,
        "sd": sd,
        "method": "normal draws" if is_reliable else "many negative draws",
    }
    for prefix, values in (("", normal), ("whole_", whole)):
        low, high = np.quantile(values, INTERVAL)
        row |= {f"{prefix}gini": np.mean(values), f"{prefix}ci_low": low, f"{prefix}ci_high": high}
    return row


def _file_and_options(record: dict[str, Any]) -> str:
    """Stands for the source of a census that names none."""
    options = [np.atleast_1d(record.get(key, [])) for key in ("sheet", "column", "group", "where")]
    excluded = [f"without {name}" for name in np.atleast_1d(record.get("exclude", []))]
    return ", ".join([Path(record["file"]).name, *chain(*options), *excluded])


def _rows(record: dict[str, Any], settings: dict[str, Any]) -> list[dict[str, Any]]:
    labels = {key: str(record.get(key, "")) for key in ("species", "year", "source")}
    if "file" not in record:
        mean = record["mean"] - 1 if record.get("subtract_male") else record["mean"]
        paper = {"paper_gini": record.get("gini", np.nan)}
        return [labels | paper | from_mean_and_sd(mean, record["sd"], settings)]
    source = labels["source"] or _file_and_options(record)
    with redirect_warnings(lambda _: None):  # They were shown when the config was checked.
        return [
            labels
            | asdict(estimate(census))
            | {"method": "census", "source": ", ".join(filter(None, (source, subset)))}
            for subset, census in censuses_of_record(record).items()
        ]


@table(
    "The Group Gini of field records, beside the closed form and the paper's values.",
    typeset=display.appendix_a,
)
def appendix_a(study: Study) -> pd.DataFrame:
    """The paper's six records, then the user's."""
    records = [*published()["appendix_a"], *study.settings["field_data"]]
    rows = [row for record in records for row in _rows(record, study.settings)]
    found = pd.DataFrame(rows, columns=COLUMNS)
    return found.assign(closed_form=found["sd"] / (found["mean"] * np.sqrt(np.pi)))
