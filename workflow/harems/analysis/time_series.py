"""Measures step by step, for the figures that follow runs through time."""

import pandas as pd

from harems.analysis.common import POPULATION
from harems.declared import table
from harems.model.simulation import choice_probabilities
from harems.study.design import Study

MEAN_COLUMNS = [
    f"{measure}{part}"
    for measure in ("harems", "harem_fraction", "group_gini")
    for part in ("", "_se")
]
DESCRIPTION = ["base", "experiment", "choice", "eta", "initial", "burn_in", "steps"]


def _example(steps: pd.DataFrame, study: Study, population: list[int]) -> pd.DataFrame:
    (scenario,) = study.select("examples")
    rows = steps[
        (steps["scenario"] == scenario.name) & (steps[POPULATION] == population).all(axis=1)
    ]
    return rows.assign(measured=rows["step"] > scenario.recipe.burn_in)


@table("The runs of Figs. 2 and 3, step by step.")
def example_series(series: pd.DataFrame, study: Study) -> pd.DataFrame:
    """The runs of Figs. 2 and 3, each with its mean harem fraction over the measured steps."""
    if not study.select("examples"):
        return pd.DataFrame(columns=["figure", "step"])
    design = study.settings["examples"]
    frames = []
    for figure, population in [*((2, pair) for pair in design["time_series"]), (3, design["ecdf"])]:
        run = _example(series, study, population)
        mean = run.loc[run["measured"], "harem_fraction"].mean()
        frames.append(run.assign(figure=figure, mean_harem_fraction=mean))
    return pd.concat(frames, ignore_index=True)


@table("The curves of Fig. 3.")
def example_ecdfs(ecdfs: pd.DataFrame, study: Study) -> pd.DataFrame:
    """The eCDF of harem sizes at each measured step of Fig. 3's run."""
    if not study.select("examples"):
        return pd.DataFrame(columns=["step", "size", "share"])
    return _example(ecdfs, study, study.settings["examples"]["ecdf"]).drop(columns="measured")


@table("Means over realizations, step by step.", suffix="parquet")
def mean_series(series: pd.DataFrame, cells: pd.DataFrame) -> pd.DataFrame:
    keys = ["scenario", *POPULATION]
    if series.empty:
        return pd.DataFrame(columns=[*keys, "step", *MEAN_COLUMNS, *DESCRIPTION])
    means = series.groupby([*keys, "step"], sort=False)[MEAN_COLUMNS[::2]].agg(["mean", "sem"])
    means.columns = MEAN_COLUMNS
    return means.reset_index().merge(cells[keys + DESCRIPTION], on=keys)


@table("The number of harems in the very long runs under each choice rule.")
def long_runs(mean_series: pd.DataFrame) -> pd.DataFrame:
    runs = mean_series[mean_series["experiment"] == "choice_rules"]
    by_rule = runs.groupby(["choice", *POPULATION, "steps"], sort=False)["harems"]
    return by_rule.agg(first_harems="first", last_harems="last", mean_harems="mean")


@table("The chance that a female changes male, from the last state of each run of Fig. 2.")
def moves(example_states: pd.DataFrame, study: Study) -> pd.DataFrame:
    rows = []
    for scenario in study.select("examples"):
        for males, females in study.settings["examples"]["time_series"]:
            run = example_states[(example_states[POPULATION] == [males, females]).all(axis=1)]
            sizes, quality = run.tail(males)["size"].to_numpy(), run.tail(males)["quality"]
            staying = sum(
                sizes[male]
                * choice_probabilities(sizes, quality, male, scenario.recipe.parameters)[male]
                for male in sizes.nonzero()[0]
            )
            rows.append((males, females, 1 - staying / females))
    return pd.DataFrame(rows, columns=[*POPULATION, "changing_male"])
