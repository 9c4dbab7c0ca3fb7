"""What reaches a figure from its tables. tests/workflow draws every figure of a whole study."""

import numpy as np
import pandas as pd
import pytest
from scipy import ndimage

from harems.figures import findings, herd, penalty
from harems.figures.style import ORANGE
from harems.study.catalog import TABLE1
from tests.helpers.small_study import tables


def test_the_moving_picture_has_a_dot_for_each_female():
    for picture, females in zip(herd.frames(np.array([[3, 0, 1], [1, 5, 1]])), (4, 7), strict=True):
        is_female = (np.asarray(picture) == np.round(255 * np.array(ORANGE))).all(axis=2)
        assert (
            ndimage.label(ndimage.binary_opening(is_female))[1] == females + 1
        )  # The legend has one.


def test_fig7_gives_as_much_room_to_more_females_as_to_more_males():
    ax = penalty.switch_penalty(tables()["riggi"].assign(below_collapse=True)).axes[0]
    few, even, many = ax.transData.transform([(1 / 9, 1), (1, 1), (9, 1)])[:, 0]
    assert even - few == pytest.approx(many - even)
    assert [ax.xaxis.get_major_formatter()(x, 0) for x in (0.25, 1, 4)] == ["1:4", "1:1", "4:1"]


def test_fig7_is_drawn_where_no_riggi_is_defined():
    riggi = tables()["riggi"].assign(below_collapse=True, riggi=np.nan)
    figure = penalty.switch_penalty(riggi)
    figure.draw_without_rendering()
    assert figure.axes[0].get_xscale() == "linear"


def test_the_picture_of_the_findings_puts_each_rules_ginis_under_its_own_label():
    def highest(column, firsts):
        rows = [
            (x, name, first + i) for x, first in firsts.items() for i, name in enumerate(TABLE1)
        ]
        return pd.DataFrame(rows, columns=column.split())

    readings = highest("choice scenario g_max", {"printed": 10, "random": 20, "solitary": 30})
    schedules = highest(
        "model base group_gini", {"simultaneous": 40, "sequential": 50, "random": 60}
    )
    series = tables()["mean_series"].assign(harems_se=1)
    _, chance, turns = findings.three_findings(
        series, readings.assign(paper_g_max=7), schedules
    ).axes
    drawn = {line.get_label(): line.get_ydata()[0] for line in [*chance.lines, *turns.lines]}
    assert {label: y for label, y in drawn.items() if not label.startswith("_")} == {
        "The paper": 7,
        "Eq. 3 as printed": 10,
        "Picking at random": 20,
        "Our changed rule": 30,
        "All at once": 40,
        "In turn": 50,
    }
