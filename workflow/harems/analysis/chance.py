"""What chance alone gives, and how the model and the field stand to it."""

import numpy as np
import pandas as pd
from scipy import stats

from harems.analysis.common import POPULATION, mean_harem
from harems.declared import table
from harems.field.chance import YOUNG as YOUNG
from harems.field.chance import poisson_rate

# Past this mean size, the normal limit of the Poisson is right to six digits.
LARGEST_SUMMED = 10_000


def chance_gini(mean_size: float) -> float:
    """The Gini of very many groups filled at random, whose sizes are zero-truncated Poisson."""
    if not 1 < mean_size < LARGEST_SUMMED:
        return 0.0 if mean_size == 1 else float(1 / np.sqrt(np.pi * mean_size))
    rate = poisson_rate(mean_size)
    above = stats.poisson.sf(np.arange(2 * rate + 50), rate) / -np.expm1(-rate)
    return float(above @ (1 - above) / mean_size)


def chance_gini_with_young(mean_count: float) -> float:
    """The same, if each group's count includes its male and the young of YOUNG of its females."""
    if not 1 < (mean_size := (mean_count - 1) / (1 + YOUNG)) < LARGEST_SUMMED:
        return np.nan
    rate, counts = poisson_rate(mean_size), np.arange(3 * mean_count + 80).astype(int)
    # Mothers and other females are two independent Poisson counts, and a mother counts twice.
    mothers = np.where(counts % 2, 0, stats.poisson.pmf(counts // 2, rate * YOUNG))
    shares = np.convolve(mothers, stats.poisson.pmf(counts, rate * (1 - YOUNG)))[1:]
    up_to = shares.cumsum() / shares.sum()
    return float(up_to @ (1 - up_to) / mean_count)


@table("The Group Gini of random choice in a very large population.")
def chance_curve() -> pd.DataFrame:
    rates = np.arange(1, 2001) / 100
    sizes = rates / -np.expm1(-rates)
    curve = pd.DataFrame({"females_per_male": rates, "mean_size": sizes})
    return curve.assign(
        group_gini=curve["mean_size"].map(chance_gini),
        gini_with_young=curve["mean_size"].map(chance_gini_with_young),
    )


@table("Each field record beside chance at its mean group size.")
def field_and_chance(appendix_a: pd.DataFrame) -> pd.DataFrame:
    """`gini` is that of whole sizes, as the model's is. `in_paper` marks Appendix A's six."""
    records = appendix_a[["species", "year", "source", "mean"]].assign(
        gini=appendix_a["whole_gini"].where(appendix_a["method"] != "census", appendix_a["gini"]),
        chance_gini=appendix_a["mean"].map(chance_gini),
        in_paper=appendix_a["paper_gini"].notna(),
    )
    return records.assign(
        excess=records["gini"] - records["chance_gini"],
        chance_gini_with_young=records["mean"].map(chance_gini_with_young),
    )


@table("The Group Gini and mean harem size of every simulated population.")
def group_sizes(cells: pd.DataFrame) -> pd.DataFrame:
    rows = cells[cells["experiment"].isin(["main", "null_model"])]
    return rows[["scenario", *POPULATION, "group_gini"]].assign(
        mean_size=mean_harem(rows), bachelor_share=1 - rows["harem_fraction"]
    )
