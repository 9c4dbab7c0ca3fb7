"""The style that all figures share, and how they are saved."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from string import ascii_uppercase
from typing import IO, Any

import matplotlib.style
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.transforms import Bbox
from PIL import Image

from harems.errors import InputError
from harems.measures.columns import PAPERS_MEASURES
from harems.model import parameters
from harems.storage.atomic import PathLike, atomic

# Inches. Text is set at its printed size, so a figure needs no scaling.
COLUMN, PAGE = 3.5, 7.2
STEPS_DRAWN = 60
LAYOUT_GRID = 2**20
COLOURS = sns.color_palette("colorblind")
BLUE, ORANGE, GREEN, RED, GREY = COLOURS[0], COLOURS[1], COLOURS[2], "#c9252d", "0.4"
# The palette has two oranges that look alike. These four are easy to tell apart.
DISTINCT_COLOURS = (BLUE, ORANGE, GREEN, COLOURS[4])
# Each model has one colour in every figure. Ours is known by its rule and by its schedule.
MODEL_COLOURS = {
    "solitary": BLUE,
    "simultaneous": BLUE,
    "printed": GREEN,
    "worst_male": COLOURS[4],
    "random": GREY,
    "sequential": ORANGE,
}
SEQUENTIAL, DIVERGING, MISSING = "viridis", "RdBu_r", "0.6"
MALES, FEMALES, STEP = "Males, $M_T$", "Females, $F_T$", "Monte Carlo step"
MEASURES = PAPERS_MEASURES  # The label of each.
SYMBOLS = parameters.SYMBOLS | {"sigma": "σ", "populations": "[males, females]"}
INEQUALITY = ("harem_fraction", "global_gini", "group_gini")
MARKERS = "osD^vP*X"
SETTINGS = {
    "font.family": "DejaVu Sans",
    "font.size": 7,
    "axes.titlesize": 7,
    "axes.labelsize": 7,
    "axes.titlepad": 4,
    "axes.labelpad": 2.5,
    "axes.linewidth": 0.6,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.fontsize": 6.5,
    "legend.frameon": False,
    "legend.handlelength": 1.6,
    "legend.columnspacing": 1.0,
    "legend.labelspacing": 0.3,
    "lines.linewidth": 1.0,
    "lines.markersize": 2.8,
    "hatch.linewidth": 0.4,
    "figure.constrained_layout.use": True,
    "figure.constrained_layout.w_pad": 0.06,
    "figure.dpi": 400,
    "pdf.fonttype": 42,  # Journals refuse Type 3 fonts.
    "ps.fonttype": 42,
    "svg.hashsalt": "harems",
    **{
        f"{axis}tick.{key}": value
        for axis in "xy"
        for key, value in {
            "labelsize": 6.5,
            "major.size": 2.5,
            "major.width": 0.6,
            "major.pad": 2,
            "minor.size": 1.5,
        }.items()
    },
}
FORMATS = ("png", "pdf", "svg", "eps", "tif", "tiff")
# Without dates, equal figures are equal bytes.
METADATA: dict[str, dict[str, Any]] = {
    "png": {},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}


@contextmanager
def house_style() -> Iterator[None]:
    """Draw and save inside this. It also keeps a user's matplotlibrc out."""
    with matplotlib.style.context(["default", sns.axes_style("ticks"), SETTINGS]):
        yield


def panels(
    width: float, height: float, rows: int = 1, columns: int = 1, **options: Any
) -> tuple[Figure, Any]:
    """A figure and a 2-D array of its axes."""
    figure = Figure(figsize=(width, height))
    return figure, figure.subplots(rows, columns, squeeze=False, **options)


def letter(axes: Iterable[Axes], titles: Iterable[str] = ()) -> None:
    """Head each panel with its letter and, if given, a title."""
    remaining = iter(titles)
    for index, ax in enumerate(axes):
        mark = ascii_uppercase[index % 26] * (index // 26 + 1)
        ax.set_title(rf"$\bf{{{mark}}}$  {next(remaining, '')}", loc="left")


def mean_with_band(ax: Axes, series: pd.DataFrame, measure: str, **options: Any) -> None:
    """A mean over realizations, with two standard errors on either side."""
    # These go on a logarithmic axis, where late steps would merge into a blot.
    shown = np.geomspace(1, series["step"].max(), STEPS_DRAWN).round()
    series = series[series["step"].isin([0, *shown])]
    (line,) = ax.plot(series["step"], series[measure], **options)
    reach = 2 * series[f"{measure}_se"]
    ax.fill_between(
        series["step"],
        series[measure] - reach,
        series[measure] + reach,
        color=line.get_color(),
        alpha=0.2,
        linewidth=0,
    )


def ordered_colours(count: int) -> list[Any]:
    return list(sns.color_palette("viridis", count))


def literal(text: object) -> str:
    """A user's text, which matplotlib must not read as mathematics."""
    return " ".join(str(text).split()).replace("$", r"\$")


def clipped(text: str, most: int) -> str:
    """Cut from the middle, so that closing brackets and telling ends stay."""
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"


def population_label(males: float, females: float) -> str:
    return f"$M_T$ = {males:g}, $F_T$ = {females:g}"


def _snapped(box: Bbox) -> Bbox:
    return Bbox(np.round(box.get_points() * LAYOUT_GRID) / LAYOUT_GRID)


def _freeze_layout(figure: Figure) -> None:
    """The layout solver's last digits vary from process to process, and would reach a PDF."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    for part in figure.subfigs:
        part.bbox_relative.set(_snapped(part.bbox_relative))
    for ax in figure.axes:
        ax.set_position(_snapped(ax.get_position(original=True)))


def _write_tiff(figure: Figure, file: IO[bytes]) -> None:
    """matplotlib's own TIFF is uncompressed and has an alpha channel, which journals refuse."""
    figure.savefig(drawn := io.BytesIO(), format="tiff")
    with Image.open(drawn) as picture:
        picture.convert("RGB").save(file, "tiff", compression="tiff_lzw", dpi=picture.info["dpi"])


def _format_of(path: PathLike) -> str:
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in FORMATS:
        endings = ", ".join(f".{each}" for each in FORMATS)
        raise InputError(f"cannot save {path}: its name must end in one of {endings}")
    return kind


def save(figure: Figure, paths: Iterable[PathLike]) -> None:
    """Write each path atomically, in the format of its suffix: PNG, PDF, SVG, EPS or TIFF.

    Raises:
        InputError: For any other suffix, before anything is written.
    """
    formats = {path: _format_of(path) for path in paths}
    _freeze_layout(figure)
    with matplotlib.rc_context({"figure.constrained_layout.use": False}):
        figure.set_layout_engine(None)  # With any, even "none", each file is drawn twice.
        for path, kind in formats.items():
            with atomic(path) as partial, partial.open("w+b") as file:
                if kind in ("tif", "tiff"):
                    _write_tiff(figure, file)
                else:
                    figure.savefig(file, format=kind, metadata=METADATA.get(kind))
