"""Tables rounded and labelled for people to read."""

import pandas as pd

from harems.analysis.common import deviations
from harems.field.estimate import FEWEST_GROUPS_FOR_INTERVAL
from harems.measures.columns import PAPERS_MEASURES
from harems.study.catalog import MODEL_WORDS, title_of

MISSING = "–"
MEASURE_WORDS = {
    "harem_fraction": "harem fraction",
    "global_gini": "Global Gini",
    "group_gini": "Group Gini",
}
METHOD_NOTES = {"census": " (census)", "many negative draws": " (unreliable: SD too large)"}


def number(value: float, digits: int = 3, sign: str = "") -> str:
    return MISSING if pd.isna(value) else f"{value:{sign}z.{digits}f}"


def measure_label(name: str) -> str:
    """Such as "Group Gini" or "Mean payoff"."""
    return PAPERS_MEASURES.get(name) or name.replace("_", " ").capitalize()


def title_with_penalty(scenario: str, eta: float) -> str:
    return f"{title_of(scenario)}, η = {eta:g}" if eta > 0 else title_of(scenario)


def _with_error(values: pd.Series, errors: pd.Series, sign: str = "") -> list[str]:
    return [
        number(value, sign=sign) + ("" if pd.isna(error) else f" ({number(error)})")
        for value, error in zip(values, errors, strict=True)
    ]


def _with_interval(record: pd.Series) -> str:
    gini = number(record["gini"])
    if record["groups"] < FEWEST_GROUPS_FOR_INTERVAL:
        return f"{gini} (too few groups)"
    if pd.isna(record["ci_low"]):
        return gini
    return f"{gini} ({record['ci_low']:.3f}–{record['ci_high']:.3f})"


def table1(table: pd.DataFrame) -> pd.DataFrame:
    shown = {"Scenario": table["scenario"], "R": table["R"], "σ": table["sigma"]}
    for extreme, title in (("g_max", "G max"), ("g_min", "G min")):
        shown[f"{title} (SD)"] = _with_error(table[extreme], table[f"{extreme}_sd"])
        shown[f"Paper's {title}"] = _with_error(
            table[f"paper_{extreme}"], table[f"paper_{extreme}_sd"]
        )
    return pd.DataFrame(shown)


def appendix_a(table: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Year": table["year"].fillna(MISSING),
            "Species": table["species"].fillna(MISSING),
            "μ": [number(value, 2) for value in table["mean"]],
            "σ": [number(value, 2) for value in table["sd"]],
            "Source": table["source"].fillna(MISSING)
            + table["method"].map(METHOD_NOTES).fillna(""),
            "Gini (95%)": [_with_interval(record) for _, record in table.iterrows()],
            "Closed form": table["closed_form"].map(number),
            "Paper": [number(value, 2) for value in table["paper_gini"]],
            "Whole sizes": table["whole_gini"].map(number),
        }
    )


def readings(table: pd.DataFrame) -> pd.DataFrame:
    """A row per rule, with the highest Group Gini of each scenario."""
    maxima = table.pivot_table(index="choice", columns="scenario", values="g_max", sort=False)
    maxima.loc["The paper"] = table.groupby("scenario")["paper_g_max"].first()
    matches = (deviations(table) <= 1).sum(axis=1).groupby(table["choice"]).sum()
    shown = maxima.map(number).assign(**{"Values within 1 SD": matches.map("{} of 8".format)})
    shown = shown.rename(columns=title_of, index=lambda rule: title_of(rule, MODEL_WORDS))
    return shown.fillna(MISSING).rename_axis("Rule").reset_index()


def null_summary(table: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Scenario": table["scenario"].map(title_of),
            "Correlation with chance's map": table["map_correlation"].map(number),
            "Peak": table["peak_gini"].map(number),
            "Chance there": table["null_at_peak"].map(number),
            "Excess there (SE)": _with_error(table["peak_excess"], table["peak_excess_se"], "+"),
            "Mean excess": [number(value, sign="+") for value in table["mean_excess"]],
            "Cells over 2 SE above, below": [
                f"{above:.0%}, {below:.0%}"
                for above, below in zip(table["share_above"], table["share_below"], strict=True)
            ],
        }
    )


def convergence(table: pd.DataFrame) -> pd.DataFrame:
    """For each scenario, the population and measure that the usual window gets most wrong."""
    worst = table.loc[table["bias"].abs().groupby(table["scenario"], sort=False).idxmax()]
    return pd.DataFrame(
        {
            "Scenario": [
                title_with_penalty(row.scenario.partition("_long")[0], row.eta)
                for row in worst.itertuples()
            ],
            "Settled by step": worst["scenario"].map(table.groupby("scenario")["settled_at"].max()),
            "Largest bias (SE)": _with_error(worst["bias"], worst["bias_se"], "+"),
            "In": [
                f"{MEASURE_WORDS[row.measure]} at M = {row.males}, F = {row.females}"
                for row in worst.itertuples()
            ],
        }
    )


def monte_carlo(table: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Scenario": table["scenario"].map(title_of),
            "Median SE": [number(value, 4) for value in table["median_se"]],
            "Largest SE": [number(value, 4) for value in table["largest_se"]],
            "G max (SE)": _with_error(table["g_max"], table["g_max_se"]),
            "Held-out G max": table["held_out_g_max"].map(number),
        }
    )
