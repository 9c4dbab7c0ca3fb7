"""Runs through time: Figs. 2 and 3, other initial states, and the choice rules."""

import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from harems import declared
from harems.figures.style import (
    BLUE,
    COLUMN,
    MEASURES,
    MODEL_COLOURS,
    PAGE,
    RED,
    SEQUENTIAL,
    STEP,
    letter,
    mean_with_band,
    panels,
    population_label,
)
from harems.study import experiments
from harems.study.catalog import MODEL_WORDS, title_of


@declared.figure(
    "fig02_steady_state",
    "The fraction of males with a harem over time, in one run with poor, equal males for each "
    "population. The shaded first steps are left out of every average.",
)
def steady_state(example_series: pd.DataFrame) -> Figure:
    figure, ((ax,),) = panels(COLUMN, 2.9)
    for population, run in example_series.query("figure == 2").groupby(
        ["males", "females"], sort=False
    ):
        ax.plot(
            run["step"], run["harem_fraction"], linewidth=0.8, label=population_label(*population)
        )
        measured = run[run["measured"]]
        ax.plot(measured["step"], measured["mean_harem_fraction"], "k--", linewidth=0.7, zorder=3)
    ax.axvspan(0, measured["step"].min() - 1, color="0.92", linewidth=0, zorder=0)
    ax.set(
        xlabel=f"{STEP} (burn-in shaded)", ylabel="Fraction of males with a harem", ylim=(0, 1.02)
    )
    ax.margins(x=0)
    mean = Line2D([], [], color="k", linestyle="--", linewidth=0.7, label="mean")
    figure.legend(
        handles=[*ax.get_legend_handles_labels()[0], mean], loc="outside upper center", ncols=2
    )
    return figure


@declared.figure(
    "fig03_ks_stability",
    "The distribution of harem sizes at each step of one run. The inset shows the largest gap "
    "between consecutive curves, the K-S distance, which would be significant above the red line.",
)
def ks_stability(example_series: pd.DataFrame, example_ecdfs: pd.DataFrame) -> Figure:
    figure, ((ax,),) = panels(COLUMN, 2.7)
    run = example_series.query("figure == 3 and measured")
    colours = ScalarMappable(Normalize(run["step"].min() - 1, run["step"].max()), SEQUENTIAL)
    right = 1.3 * example_ecdfs["size"].max() + 1
    for step, curve in example_ecdfs.groupby("step"):
        sizes, shares = [0, *curve["size"], right], [0, *curve["share"], 1]
        ax.step(sizes, shares, where="post", color=colours.to_rgba(step), linewidth=0.5, alpha=0.6)
    figure.colorbar(colours, ax=ax, label=STEP, aspect=30, pad=0.02)
    ax.set(
        xlabel="Females in a harem, $F$",
        ylabel="Share of harems with at most $F$",
        xlim=(0, right),
        ylim=(0, 1.02),
    )
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set_title(population_label(run["males"].iloc[0], run["females"].iloc[0]), loc="left")

    inset = ax.inset_axes((0.52, 0.15, 0.45, 0.42))
    inset.plot(run["step"], run["ks_critical"], color=RED, linewidth=0.7, label="$D_c$")
    inset.plot(run["step"], run["ks_distance"], color=BLUE, linewidth=0.7, label="$D$")
    inset.set(xlabel="Step", ylabel="K-S distance", ylim=(0, 1.35 * inset.get_ylim()[1]))
    inset.legend(ncols=2, loc="upper center", borderaxespad=0, handlelength=1)
    return figure


@declared.figure(
    "supp03_initial_states",
    "Runs with poor, equal males from four initial states. Bands are two standard errors.",
    runs=experiments.initial_states,
)
def initial_states(mean_series: pd.DataFrame) -> Figure:
    populations = mean_series.query("experiment == 'initial_states'").groupby(["males", "females"])
    figure, axes = panels(PAGE, 3.4, 2, len(populations), sharex=True, sharey="row")
    for column, (_, runs) in zip(axes.T, populations, strict=True):
        for ax, measure in zip(column, ("harem_fraction", "group_gini"), strict=True):
            for initial, series in runs.groupby("initial", sort=False):
                mean_with_band(ax, series, measure, label=initial.replace("_", " "), linewidth=0.7)
            ax.set_xscale("symlog", linthresh=1, linscale=0.5)
            ax.xaxis.set_major_formatter("{x:g}")
        column[1].set_xlabel(STEP)
    axes[0, 0].set_ylabel(MEASURES["harem_fraction"])
    axes[1, 0].set_ylabel(MEASURES["group_gini"])
    letter(
        axes.flat, ("$M_T$, $F_T$ = {}, {}".format(*population) for population, _ in populations)
    )
    figure.legend(
        *axes[0, 0].get_legend_handles_labels(),
        loc="outside upper center",
        ncols=4,
        title="Initial state",
    )
    return figure


@declared.figure(
    "supp07_choice_rules",
    "The number of harems over time. The paper's prose gives the worst male zero odds, which "
    "differs from its Eq. 3 only when all offers are positive. Bands are two standard errors.",
    runs=experiments.readings,
)
def choice_rules(mean_series: pd.DataFrame) -> Figure:
    figure, ((ax,),) = panels(COLUMN, 2.6)
    rules = mean_series.query("experiment == 'choice_rules'")
    for choice, series in rules.groupby("choice", sort=False):
        label, colour = title_of(choice, MODEL_WORDS), MODEL_COLOURS[choice]
        mean_with_band(ax, series, "harems", label=label, color=colour, linewidth=0.7)
    ax.set(xlabel=STEP, ylabel="Number of harems", xscale="log", ylim=(0, None))
    ax.set_title(
        f"Poor homogeneous, {population_label(rules['males'].iloc[0], rules['females'].iloc[0])}",
        loc="left",
    )
    figure.legend(loc="outside lower center", ncols=2)
    ax.margins(x=0)
    return figure
