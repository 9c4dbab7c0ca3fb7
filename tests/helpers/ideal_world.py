"""Invented tables in which every claim of the paper is true, on the text's bounds."""

import itertools
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from harems.analysis import sensitivity, theory
from harems.analysis.claims.base import Results
from harems.resources import published
from harems.study import catalog as names
from harems.study.design import design_study
from harems.study.settings import load_settings


def _map(scenario, peak=0.29, border=1.0, **changes):
    cells = pd.DataFrame(
        itertools.product(range(10, 101, 10), repeat=2), columns=["males", "females"]
    )
    ratio = cells["females"] / cells["males"]
    shape = np.exp(-(np.log(ratio / 2.5) ** 2) / 12) * (0.9 + cells["females"] / 1000)
    return cells.assign(
        scenario=scenario,
        base=scenario,
        choice="solitary",
        sigma="1",
        experiment="main",
        realizations=20,
        H=5.0,
        beta=1.0,
        c=1.0,
        eta=0.0,
        R="20",
        initial="single",
        harem_fraction=1 - np.exp(-ratio),
        harem_fraction_sd=0.003,
        mean_payoff=ratio,
        mean_payoff_sd=0.003,
        payoff_spread=ratio,
        payoff_spread_sd=0.003,
        global_gini=0.1 + 0.8 * np.exp(-ratio),
        group_gini=peak * shape,
        group_gini_sd=0.003,
        pressure=1 + peak - shape,
        pressure_sd=0.003,
        pressure_cv=shape,
        positive_bachelor_fraction=1.0,
        ks_exceeded=0.0,
        harem_fraction_drift=0.0,
        harem_fraction_fluctuation=1 / cells["males"],
        rho_size_payoff=np.where(ratio > border, -0.95, 0.9),
        threshold_fraction=np.where(ratio > border, 0.0, 1.0),
        rho_quality_payoff=0.9,
    ).assign(**changes)


def _as_printed(name):
    cells, paper = _map(f"{name}_printed"), published()["table1"][name]
    gini = np.interp(cells["group_gini"].rank(), [1, len(cells)], [paper["g_min"], paper["g_max"]])
    return cells.assign(base=name, experiment="readings", choice="printed", group_gini=gini)


def _at_random(name):
    cells = _map(f"{name}+random", experiment="rival_random")
    cells[["harem_fraction", "group_gini", "payoff_spread"]] *= 0.5
    cells["mean_payoff"] *= 2
    return cells


def _cells():
    size = lambda cells: (cells["males"] + cells["females"]) / 250  # noqa: E731
    calm = {"group_gini": lambda x: 1 / x["males"], "harem_fraction": 0.5, "border": 0}
    return pd.concat(
        [
            _map(names.POOR),
            _map(names.RICH, 0.32, border=0),
            _map(names.POOR_MIXED_20, threshold_fraction=1.0, rho_size_payoff=0.5),
            _map(names.RICH_MIXED_500, threshold_fraction=1.0, rho_size_payoff=0.5),
            _map(
                names.POOR_MIXED,
                0.32,
                rho_size_payoff=size,
                rho_quality_payoff=lambda cells: 1 - size(cells),
            ),
            _map(
                names.RICH_MIXED,
                0.39,
                rho_size_payoff=lambda cells: size(cells) / 25,
                rho_quality_payoff=lambda cells: 1 - size(cells) / 25,
                threshold_fraction=0.0,
            ),
            _map("from_single", experiment="initial_states"),
            _map("from_even", experiment="initial_states", initial="even"),
            _map("penalized", experiment="penalty", eta=4.0),
            _map("all_penalized", experiment="penalty_all", eta=300.0),
            _map("stressed", experiment="vary_H", H=25.0, border=99),
            _map("harassed", experiment="vary_beta", beta=5.0, border=2),
            _map("hungry", experiment="vary_c", c=5.0),
            _map("calm", experiment="constant_pressure", **calm),
            _map("dense", experiment="density").query("males == females"),
            _map(names.NULL_SCENARIO, experiment="null_model"),
            _map(f"{names.POOR}_long_solitary", experiment="choice_rules").tail(1),
            _map(f"{names.POOR}_long_printed", experiment="choice_rules").tail(1),
            *map(_as_printed, names.TABLE1),
            *map(_at_random, [*names.TABLE1, "stressed", "harassed", "hungry"]),
        ],
        ignore_index=True,
    )


def _riggi():
    rows = []
    for base, eta, level in itertools.product(names.TABLE1, [0, 1, 4, 8], [1, 2, 3, 4]):
        effect = eta * level / (10 if base == names.POOR else 100)
        rows.append((base, "sex_ratios", level, 100, eta, 1 + effect, 0.01))
        rows.append((base, "sizes", 1, 50 * level, eta, 1 + effect * level / 12, 0.01))
    return pd.DataFrame(
        rows, columns=["base", "panel", "sex_ratio", "size", "eta", "riggi", "riggi_se"]
    ).assign(males=lambda found: 10 * found["sex_ratio"], females=10, below_collapse=True)


@cache
def ideal_results():
    """Tests share these tables, so none may change them in place."""
    cells = _cells()
    correlations = pd.concat(
        [
            cells.assign(pair=pair, rho=cells[f"rho_{pair}"])
            for pair in ("size_payoff", "quality_payoff")
        ],
        ignore_index=True,
    ).assign(
        significant=lambda rows: rows["rho"].abs() > 0.05,
        steps_significant=lambda rows: rows["significant"] * 0.9,
    )
    table1 = pd.DataFrame(published()["table1"]).T
    table1 = table1.join(table1.add_prefix("paper_")).rename_axis("scenario").reset_index()
    mean_field = theory.mean_field(design_study(load_settings())).assign(
        printed_threshold=lambda rows: rows["threshold"]
    )
    gini = pd.DataFrame(published()["appendix_a"])["gini"]
    appendix = pd.DataFrame(
        {
            "gini": gini,
            "paper_gini": gini,
            "whole_gini": gini,
            "ci_low": gini - 0.01,
            "ci_high": gini + 0.01,
        }
    )
    field = pd.DataFrame({"mean": [4, 5, 6], "gini": 0.3, "chance_gini": 0.2, "excess": 0.1})
    choices = theory.single_choices().assign(worst_probability=0.0)
    indices = pd.DataFrame(
        itertools.product(["animals", "male_share", "spread"], sensitivity.OUTPUTS),
        columns=["factor", "output"],
    ).assign(model=names.OURS, interaction=0.2, interaction_low=0.1)
    tables = cells, table1, _riggi(), correlations, mean_field, appendix
    return Results(*tables, field.assign(in_paper=True), choices, indices, _riggi())


def changed(table, scenarios=None, **formulas):
    """The ideal world, with columns of one table recomputed for some scenarios or all."""
    frame = getattr(ideal_results(), table).copy()
    rows = frame.index if scenarios is None else frame["scenario"].isin(scenarios)
    for column, formula in formulas.items():
        frame.loc[rows, column] = (
            frame.loc[rows].eval(formula) if isinstance(formula, str) else formula
        )
    return replace(ideal_results(), **{table: frame})
