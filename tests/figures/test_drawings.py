"""What reaches a figure from its tables. tests/workflow draws every figure of a whole study."""

import numpy as np
import pandas as pd
import pytest
from scipy import ndimage

from harems.figures import findings, herd, penalty, user_scenarios
from harems.figures.series import choice_rules
from harems.figures.style import INEQUALITY, ORANGE
from harems.study.catalog import POOR, TABLE1
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.helpers.small_study import tables


def test_the_moving_picture_has_a_dot_for_each_female():
    for picture, females in zip(herd.frames(np.array([[3, 0, 1], [1, 5, 1]])), (4, 7), strict=True):
        is_female = (np.asarray(picture) == np.round(255 * np.array(ORANGE))).all(axis=2)
        assert (
            ndimage.label(ndimage.binary_opening(is_female))[1] == females + 1
        )  # The legend has one.


def test_fig7_is_linear_in_the_sex_ratio_and_gives_both_sexes_the_same_room():
    ratios = np.array([1 / 9, 1, 2, 5, 9])
    points = {"base": POOR, "panel": "sex_ratios", "eta": 8, "size": 100, "riggi_se": 0.1}
    riggi = pd.DataFrame(points | {"sex_ratio": ratios, "riggi": ratios, "below_collapse": True})
    ax = penalty.switch_penalty(riggi).axes[0]
    places = ax.lines[0].get_xdata()
    assert (ax.get_xscale(), list(places)) == ("linear", pytest.approx([-8, 0, 1, 4, 8]))
    labels = [ax.xaxis.get_major_formatter()(x, 0) for x in places]
    assert labels == ["1:9", "1:1", "2:1", "5:1", "9:1"]


def test_fig7_is_drawn_where_no_riggi_is_defined():
    figure = penalty.switch_penalty(tables()["riggi"].assign(below_collapse=True, riggi=np.nan))
    figure.draw_without_rendering()
    assert figure.axes[0].get_ylabel() == "RIGGI"


def test_a_sweep_over_names_sets_its_points_side_by_side():
    measures = {f"{name}{end}": 0.2 for name in INEQUALITY for end in ("", "_se")}
    members = {"level": ["a", "a", "b", "b"], "variant": ["x", "y", "x", "y"]}
    sweeps = pd.DataFrame(members | measures).assign(base="s", parameter="choice", populations=1)
    ax = user_scenarios.sweep(sweeps, design_study(load_settings()), "s").axes[0]
    first, second = (points[0].get_xdata() for points in ax.containers)
    assert first[0] < 0 < second[0] < first[1] < 1 < second[1]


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
    series = pd.DataFrame({"choice": ["solitary", "printed"], "experiment": "choice_rules"})
    series = series.assign(step=1, harems=60, harems_se=1, males=100, females=100)
    _, chance, turns = findings.three_findings(
        series, readings.assign(paper_g_max=7), schedules
    ).axes
    drawn = {line.get_label(): line.get_ydata()[0] for line in [*chance.lines, *turns.lines]}
    assert {label: y for label, y in drawn.items() if not label.startswith("_")} == {
        "The paper": 7,
        "Eq. 3 as printed": 10,
        "Picking at random": 20,
        "Our rule": 30,
        "All at once": 40,
        "One after another": 50,
    }
    colours = {line.get_label(): line.get_color() for line in chance.lines}
    in_fig_s7 = {line.get_label(): line.get_color() for line in choice_rules(series).axes[0].lines}
    assert in_fig_s7.items() <= colours.items()
