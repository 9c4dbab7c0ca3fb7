"""A herd, step by step, as a moving picture."""

import math

import numpy as np
import pandas as pd
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle
from numpy.typing import NDArray
from PIL import Image

from harems.figures.style import BLUE, GREY, ORANGE
from harems.storage.atomic import PathLike, atomic
from harems.study.design import Study

MOST_STEPS, MOST_MALES, MOST_DOTS = 30, 120, 40
MILLISECONDS_A_STEP = 900
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def frames(states: NDArray[np.int32]) -> list[Image.Image]:
    """`states[t]` is each male's females after step t + 1."""
    males, females = states.shape[1], int(states[0].sum())
    shown = states[:MOST_STEPS, :MOST_MALES]
    columns = min(shown.shape[1], math.ceil(math.sqrt(3 * shown.shape[1])))
    rows = math.ceil(shown.shape[1] / columns)
    # Points of the plane are complex numbers here, so that adding two of them is a shift.
    centres = np.arange(shown.shape[1]) % columns - 1j * (np.arange(shown.shape[1]) // columns)
    inches = min(0.95, 8 / columns)  # Of one territory.
    width, height = max(5.7, inches * columns), inches * rows + 0.75
    figure = Figure(figsize=(width, height), dpi=100)
    figure.set_layout_engine("none")
    canvas, ax = FigureCanvasAgg(figure), figure.add_axes((0, 0.35 / height, 1, 1 - 0.75 / height))
    ax.set(xlim=(-0.5, columns - 0.5), ylim=(0.5 - rows, 0.5), aspect=1)
    ax.set_axis_off()
    lands = [ax.add_patch(Circle((z.real, z.imag), 0.47, linewidth=0)) for z in centres]
    male_marks = ax.scatter(
        centres.real, centres.imag, (12 * inches) ** 2, marker="^", linewidths=0
    )
    most = max(8, min(MOST_DOTS, shown.max()))
    # A sunflower spiral spreads any number of females evenly over a territory.
    places = (
        0.41
        * np.sqrt((np.arange(most) + 2) / (most + 1))
        * np.exp(1j * GOLDEN_ANGLE * np.arange(most))
    )
    (dots,) = ax.plot([], [], "o", color=ORANGE, markersize=24 * inches / math.sqrt(most))
    counts = [
        ax.text(z.real, z.imag - 0.2, "", ha="center", va="center", size=9 * inches + 2)
        for z in centres
    ]
    title = figure.suptitle("", size=11, y=1 - 0.1 / height)
    keys = {"male with a harem": ("^", BLUE), "bachelor": ("^", GREY), "female": ("o", ORANGE)}
    handles = [
        Line2D([], [], ls="", marker=m, color=c, ms=7, label=x) for x, (m, c) in keys.items()
    ]
    figure.legend(handles=handles, loc="lower center", ncols=3, fontsize=10, borderaxespad=0)
    pictures = []
    for step, sizes in enumerate(shown):
        drawn = np.where(sizes <= most, sizes, 0)  # A larger harem gets a number instead of dots.
        herd = [centre + places[:size] for centre, size in zip(centres, drawn, strict=True)]
        dots.set_data(np.concatenate(herd).real, np.concatenate(herd).imag)
        male_marks.set_color([BLUE if size else GREY for size in sizes])
        for land, count, size in zip(lands, counts, sizes, strict=True):
            land.set_color("#e3efd9" if size else "0.94")
            count.set_text(f"{size:,} ♀" if size > most else "")
        part = f"; {MOST_MALES} males shown" if males > MOST_MALES else ""
        title.set_text(
            f"Step {step + 1}.  Females: {females:,}, harems: {np.count_nonzero(states[step]):,}, "
            f"bachelors: {np.sum(states[step] == 0):,}{part}"
        )
        canvas.draw()
        pictures.append(Image.fromarray(np.array(canvas.buffer_rgba())).convert("RGB"))
    return pictures


def save_gif(pictures: list[Image.Image], path: PathLike) -> None:
    first, *others = (picture.quantize(32, Image.Quantize.MAXCOVERAGE) for picture in pictures)
    with atomic(path) as partial:
        first.save(
            partial,
            "gif",
            save_all=True,
            append_images=others,
            duration=MILLISECONDS_A_STEP,
            loop=0,
        )


def example(example_states: pd.DataFrame, study: Study) -> list[Image.Image]:
    males, females = study.settings["examples"]["herd"]
    rows = example_states[
        (example_states["males"] == males) & (example_states["females"] == females)
    ]
    return frames(rows["size"].to_numpy().reshape(-1, males))
