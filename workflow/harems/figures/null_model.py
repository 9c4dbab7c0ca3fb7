"""The Group Gini against that of chance, simulated and in theory."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from harems import declared
from harems.analysis.common import map_of
from harems.figures.heatmap import around_zero, cell_key, colour_bar, from_zero, heatmap, mark_peak
from harems.figures.style import GREY, MALES, MEASURES, MODEL_COLOURS, PAGE, letter, panels
from harems.study import experiments
from harems.study.catalog import NULL_SCENARIO, POOR, TABLE1, title_of


@declared.figure(
    "supp08_null_model",
    "(A) The Group Gini when females pick at random. (B to E) How much higher it is when they "
    "choose. White means no higher, and in hatched cells the difference is within two standard "
    "errors (SE).",
    runs=experiments.null_model,
)
def excess(null_excess: pd.DataFrame) -> Figure:
    shown = null_excess[null_excess["scenario"].isin(TABLE1)]
    names = list(shown["scenario"].unique())
    figure, ((null_ax, *axes),) = panels(PAGE, 2.5, 1, len(names) + 1)
    null = shown.drop_duplicates(["males", "females"])
    image = heatmap(null_ax, null, "null_gini", from_zero(null["null_gini"]))
    colour_bar(figure, image, null_ax, "Group Gini")
    for ax, name in zip(axes, names, strict=True):
        cells = map_of(shown, name)
        image = heatmap(
            ax, cells, "excess", around_zero(shown["excess"]), "PuOr_r", ~cells["distinct"]
        )
        peak = mark_peak(ax, cells)
    colour_bar(figure, image, axes, "Excess over chance")
    letter(
        [null_ax, *axes], (title_of(name).replace(" ", "\n") for name in (NULL_SCENARIO, *names))
    )
    cell_key(figure, "within 2 SE of chance", shown["excess"].isna().any(), marks=[peak])
    return figure


@declared.figure(
    "supp11_theory_and_chance",
    "(A) The theory's error in cells with at least 20 of each sex: median, quartiles and range. "
    "(B) The Group Gini of chance, whose harem sizes are zero-truncated Poisson, beside the "
    "poor homogeneous system. (C) That system with its bachelors' pressure knocked out.",
    runs=experiments.mechanisms,
)
def theory(cells: pd.DataFrame, predictions: pd.DataFrame, chance_curve: pd.DataFrame) -> Figure:
    figure, ((errors_ax, ratio, no_harassment),) = panels(PAGE, 2.7, 1, 3)
    scenarios = predictions[predictions["large"].astype(bool)].groupby("scenario", sort=False)
    for place, (_, rows) in enumerate(scenarios):
        errors = rows["group_gini"] - rows["predicted_group_gini"]
        box: dict[str, Any] = {"whis": (0, 100), "widths": 0.5, "medianprops": {"color": "k"}}
        errors_ax.boxplot(errors, positions=[place], orientation="horizontal", **box)
    errors_ax.set_yticks(
        range(len(scenarios)), [title_of(x).replace(" ", "\n") for x, _ in scenarios]
    )
    errors_ax.axvline(0, color=GREY, linewidth=0.6, zorder=0)
    errors_ax.set_xlabel("Group Gini, simulated minus theory")
    errors_ax.locator_params("x", nbins=3)
    errors_ax.invert_yaxis()

    poor = map_of(cells, POOR)
    females = poor["females"].max()
    row = poor[poor["females"] == females]
    ratio.plot(
        chance_curve["females_per_male"],
        chance_curve["group_gini"],
        color=GREY,
        label="chance, in theory",
    )
    ratio.plot(row["females"] / row["males"], row["group_gini"], "o", label=title_of(POOR))
    best = chance_curve["females_per_male"][chance_curve["group_gini"].idxmax()]
    ratio.axvline(
        best, color=GREY, linestyle=":", linewidth=0.8, label=f"chance peaks at {best:.2f}"
    )
    ratio.set(
        xlabel="Females per male", ylabel=MEASURES["group_gini"], xscale="log", xlim=(0.5, 21)
    )
    ratio.set_xticks([0.5, 1, 2, 5, 10, 20], ["0.5", "1", "2", "5", "10", "20"])

    calm = cells[cells["experiment"] == "constant_pressure"]
    for label, rows, style, colour in (
        (title_of(POOR), poor, "o-", MODEL_COLOURS["solitary"]),
        ("β = 0: constant pressure", calm, "s-", "k"),
        (title_of(NULL_SCENARIO), map_of(cells, NULL_SCENARIO), "--", MODEL_COLOURS["random"]),
    ):
        row = rows[rows["females"] == females]
        no_harassment.plot(row["males"], row["group_gini"], style, c=colour, ms=2, label=label)
    no_harassment.set(xlabel=MALES, ylabel=MEASURES["group_gini"])
    for ax in (ratio, no_harassment):
        ax.set_ylim(0, None)
        ax.legend(loc="lower center", frameon=True, edgecolor="none", framealpha=1)
    letter(
        (errors_ax, ratio, no_harassment),
        (
            "The theory's error",
            f"The peak, at $F_T$ = {females}",
            "Without harassment",
        ),
    )
    return figure
