"""A map over populations: males across, females up."""

import math
from collections.abc import Sequence
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PatchCollection
from matplotlib.colorbar import Colorbar
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import MaxNLocator

from harems.analysis.common import finite, peak_of
from harems.figures.style import FEMALES, MALES, MISSING, RED, SEQUENTIAL

HATCH = "////////"
MOST_NUMBERED = 4
Limits = tuple[float, float]


def _mark_values(axis: Axis, values: Sequence[int]) -> None:
    """Cells are equally wide whatever the grid, so ticks name the cells' own values."""
    room = 5 if values[-1] < 1000 else 3
    every = 1 if len(values) <= room + 1 else math.ceil(len(values) / room)
    positions = range(len(values) - 1, -1, -every)
    axis.set_ticks(
        [position + 0.5 for position in positions],
        [str(values[position]) for position in positions],
    )


def from_zero(values: pd.Series) -> Limits:
    highest = finite(values).max()
    return 0, highest if highest > 0 else 1


def around_zero(values: pd.Series) -> Limits:
    reach = finite(values).abs().max()
    return (-reach, reach) if reach > 0 else (-1, 1)


def heatmap(
    ax: Axes,
    cells: pd.DataFrame,
    value: str,
    limits: Limits,
    colours: str = SEQUENTIAL,
    hatched: pd.Series | None = None,
) -> AxesImage:
    """Draw a column of `cells`. Missing and infinite values are grey."""
    grid = cells.pivot(index="females", columns="males", values=value).astype(float)
    colour_map = matplotlib.colormaps[colours].with_extremes(bad=MISSING)
    # In a PDF a mesh shows seams, or, rasterized, takes the memory of a whole figure.
    image = ax.imshow(
        grid.to_numpy(),
        cmap=colour_map,
        vmin=limits[0],
        vmax=limits[1],
        origin="lower",
        extent=(0, grid.shape[1], 0, grid.shape[0]),
        aspect="auto",
        interpolation="nearest",
    )
    if hatched is not None:
        squares = [
            Rectangle((grid.columns.get_loc(cell.males), grid.index.get_loc(cell.females)), 1, 1)
            for cell in cells[hatched & cells[value].notna()].itertuples()
        ]
        ax.add_collection(
            PatchCollection(squares, facecolor="none", edgecolor="0.15", linewidth=0, hatch=HATCH)
        )
    _mark_values(ax.xaxis, list(grid.columns))
    _mark_values(ax.yaxis, list(grid.index))
    ax.set(xlabel=MALES, ylabel=FEMALES, box_aspect=1)
    ax.spines[:].set_visible(True)
    ax.label_outer()
    return image


def write_values(image: AxesImage) -> None:
    """Print the numbers in a map of so few cells that its colours say little."""
    values: Any = np.ma.asarray(image.get_array())
    if max(values.shape) <= MOST_NUMBERED:
        is_dark = image.to_rgba(values)[..., :3] @ (0.3, 0.6, 0.1) < 0.5
        for (row, column), value in np.ma.ndenumerate(values):
            colour = "white" if is_dark[row, column] else "black"
            image.axes.text(
                column + 0.5, row + 0.5, f"{value:z.2f}", color=colour, ha="center", va="center"
            )


def colour_bar(
    figure: Figure, image: AxesImage, axes: Any, label: str, location: str = "bottom"
) -> Colorbar:
    """A bar for the maps in `axes`, pointed where their values run past it."""
    axes = list(np.ravel(axes))
    values = np.concatenate([np.ma.compressed(ax.images[0].get_array()) for ax in axes])
    low, high = image.get_clim()
    below, above = bool((values < low - 1e-9).any()), bool((values > high + 1e-9).any())
    if below and above:
        extend = "both"
    elif below or above:
        extend = "min" if below else "max"
    else:
        extend = "neither"
    slots = [ax.get_subplotspec() for ax in axes]
    along = len({slot.colspan if location == "bottom" else slot.rowspan for slot in slots})
    bar = figure.colorbar(
        image,
        ax=axes,
        label=label,
        location=location,
        extend=extend,
        aspect=18 * along,
        shrink=0.9,
        pad=0.03,
    )
    bar.locator = MaxNLocator(4 if along == 1 else 7, steps=[1, 2, 5, 10])
    return bar


def cell_key(
    figure: Figure,
    hatched: str | None = None,
    missing: bool = False,
    gaps: bool = False,
    marks: Sequence[Any] = (),
) -> None:
    """A legend under the maps, which says what their hatching, grey cells and `marks` mean."""
    handles = []
    if hatched:
        handles.append(
            Patch(facecolor="white", edgecolor="0.15", linewidth=0.4, hatch=HATCH, label=hatched)
        )
    if missing or gaps:
        handles.append(
            Patch(facecolor=MISSING, label="undefined or not run" if gaps else "undefined")
        )
    if handles or marks:
        figure.legend(handles=[*handles, *marks], loc="outside lower center", ncols=2)


def place(cells: pd.DataFrame, males: Any, females: Any) -> tuple[Any, Any]:
    """Where populations lie on the map of `cells`, whose rows and columns are equally wide."""
    axes = [np.unique(cells[sex]) for sex in ("males", "females")]
    across, up = (
        np.interp(value, axis, np.arange(axis.size) + 0.5, np.nan, np.nan)
        for value, axis in zip((males, females), axes, strict=True)
    )
    return across, up


def mark_peak(ax: Axes, cells: pd.DataFrame) -> Any:
    peak = peak_of(cells)
    where = place(cells, peak["males"], peak["females"])
    style: dict[str, Any] = {"markersize": 6, "markeredgewidth": 0.5, "markeredgecolor": "white"}
    return ax.plot(
        *where, "*", color=RED, clip_on=False, zorder=5, label="highest Group Gini", **style
    )[0]
