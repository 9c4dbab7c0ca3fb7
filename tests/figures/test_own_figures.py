"""The figures of a user's own study, and the formats that a journal asks for."""

import re
import shutil

import numpy as np
import pytest
from PIL import Image

from harems import InputError
from harems.figures import field, user_scenarios
from harems.figures.style import house_style, panels, save
from harems.resources import PROJECT
from harems.storage.tables import write_table
from harems.study.settings import read_config
from tests.helpers.own_study import invented_runs, study_of, tables_of

SWEEP = {"s": {"R": 9, "sweep": {"H": [5, 25], "beta": [1, 3]}}}


def gini_effects_drawn(**settings):
    """The panel of effects on the Group Gini, and that measure's rows of effects.csv."""
    study = study_of(SWEEP, **settings)
    tables = tables_of(study, invented_runs(study))
    figure = user_scenarios.sweep(tables["sweeps"], study, "s", tables["effects"])
    (ax,) = [ax for ax in figure.axes if ax.get_xlabel() == "Change in\nGroup Gini"]
    return ax, tables["effects"].query("measure == 'group_gini'")


def test_a_few_populations_are_each_named_and_drawn_for_both_keys():
    ax, effects = gini_effects_drawn()
    drawn = {line.get_label(): list(line.get_xdata()) for line in ax.lines}
    for males in (4, 9):
        assert drawn[f"{males} males, 7 females"] == list(effects.query("males == @males").effect)
    means = effects.groupby(["scenario", "reference"], sort=False)["effect"].mean()
    assert drawn["Mean, with its 95% interval"] == pytest.approx(list(means)) and len(means) == 4


def test_the_legend_names_the_populations_in_the_order_in_which_they_stand():
    ax, _ = gini_effects_drawn()
    assert ax.get_legend_handles_labels()[1][:2] == ["9 males, 7 females", "4 males, 7 females"]
    assert ax.lines[0].get_ydata()[0] < ax.lines[1].get_ydata()[0]  # The axis runs downwards.


@pytest.mark.parametrize("runs", [1, 3])
def test_intervals_are_spoken_of_only_where_there_are_some(runs):
    ax, _ = gini_effects_drawn(realizations=runs)
    upper, lower = (part.get_suptitle() for part in ax.figure.figure.subfigs)
    of_the_mean = ax.get_legend_handles_labels()[1][-1]
    assert ["SE" in upper, "interval" in lower, "interval" in of_the_mean] == [runs > 1] * 3


def test_400_populations_are_each_a_dot_in_their_own_row():
    grid = {"from": 5, "to": 100, "step": 5}
    ax, effects = gini_effects_drawn(males=grid, females=grid, realizations=2)
    x, y = np.asarray(ax.collections[0].get_offsets()).T
    for row, (_, rows) in enumerate(effects.groupby(["scenario", "reference"], sort=False)):
        assert sorted(x[np.round(y) == row]) == sorted(rows["effect"])


def test_a_sheet_with_a_short_last_row_keeps_its_axes_and_says_why_a_map_is_grey():
    study = study_of(
        {"exposed": {"R": 20, "payoff": "weak_dilution"}},
        extensions=[str(PROJECT / "config/my_model.py")],
    )
    runs = invented_runs(study).assign(threshold_fraction=np.nan, rho_quality_payoff=np.nan)
    figure = user_scenarios.scenario_maps(tables_of(study, runs)["cells"], study, "exposed")
    maps = [ax for ax in figure.axes if ax.images]
    assert len(maps) == 9
    for ax in maps:
        assert ax.get_xlabel().startswith("Males")
        assert [label.get_text() for label in ax.get_xticklabels()] == ["9", "4"]
    reasons = [" ".join(maps[index].texts[0].get_text().split()) for index in (5, 7)]
    assert "the paper's payoff" in reasons[0] and "same quality" in reasons[1]
    lines = figure.get_suptitle().strip().splitlines()
    assert len(lines) == 3 and lines[1].endswith(",")


def test_an_infinite_value_is_a_grey_square_and_leaves_the_scale_to_the_others():
    extensions = [str(PROJECT / "config/my_model.py")]
    study = study_of({"s": {"R": 9, "sweep": {"H": [5, 9]}}}, extensions=extensions)
    runs = invented_runs(study, lambda runs: 7)
    runs.loc[runs["males"] == 4, "largest_harem"] = np.inf
    tables = tables_of(study, runs)
    figure = user_scenarios.scenario_maps(tables["cells"], study, "s_H5")
    image = [ax for ax in figure.axes if ax.images][-1].images[0]
    assert image.get_clim() == pytest.approx((0, 7), abs=0.05)
    assert image.get_array().mask.tolist() == [[True, False]]
    figure = user_scenarios.sweep(tables["sweeps"], study, "s", tables["effects"])
    assert "infinite" in figure.axes[4].texts[0].get_text()


def test_every_mark_of_the_model_has_one_colour_which_no_field_record_has():
    study = study_of({"s": {"R": 9, "sweep": {"choice": ["solitary", "printed", "random"]}}})
    tables = tables_of(study, invented_runs(study))
    _, model = field.against_model(tables["appendix_a"], tables["cells"]).axes
    (colour,) = {line.get_color() for line in model.lines}
    assert colour not in [each for each, *_ in field.METHODS.values()]


def test_a_row_of_effects_is_marked_if_it_has_not_settled_and_an_old_table_is_still_drawn():
    study = study_of(SWEEP)
    runs = invented_runs(study)
    runs.loc[runs["scenario"] == "s_H25_beta1", "harem_fraction_drift"] += 0.5
    tables = tables_of(study, runs)
    old = tables["effects"].drop(columns=["settled", "reference_males", "reference_females"])
    for effects, marked in [(tables["effects"], [True, False, False, True]), (old, [False] * 4)]:
        ax = user_scenarios.sweep(tables["sweeps"], study, "s", effects).axes[4]
        assert ["not settled" in label.get_text() for label in ax.get_yticklabels()] == marked


@pytest.mark.parametrize(
    ("sweep", "lines"),
    [
        ({"males": [9, 6, 3]}, ["7 females", "12 females"]),
        ({"populations": [[4, 8], [8, 16], [2, 4]]}, ["Effect"]),
    ],
)
def test_swept_animals_get_a_line_for_each_number_of_the_other_sex(sweep, lines):
    study = study_of({"s": {"R": 9, "sweep": sweep}}, females=[7, 12])
    tables = tables_of(study, invented_runs(study))
    ax = user_scenarios.sweep(tables["sweeps"], study, "s", tables["effects"]).axes[6]
    drawn = {line.get_label(): list(line.get_xdata()) for line in ax.lines}
    effects = tables["effects"].query("measure == 'group_gini'")["effect"].to_numpy()
    assert [drawn[name] for name in lines] == effects.reshape(2, -1).T.tolist()


@pytest.mark.parametrize("name", ["shade", "place", "y"])
def test_her_parameter_may_have_the_name_of_a_column_that_the_figure_adds(name):
    study = study_of(SWEEP, males=[2, 4, 8, 16], females=[8, 32])
    tables = tables_of(study, invented_runs(study))
    figure = user_scenarios.sweep(
        tables["sweeps"], study, "s", tables["effects"].assign(**{name: 7})
    )
    assert len(figure.axes[4].collections[0].get_offsets()) == 4 * 8


def test_eps_and_tiff_are_written_as_journals_ask(tmp_path):
    with house_style():
        figure, ((ax,),) = panels(2, 1)
        ax.set_xlabel("Males")
        save(figure, [tmp_path / "a.eps", tmp_path / "a.TIFF"])
    eps = (tmp_path / "a.eps").read_bytes()
    assert eps.startswith(b"%!PS-Adobe-3.0 EPSF") and b"/FontType 42" in eps
    assert b"partial" not in eps
    with Image.open(tmp_path / "a.TIFF") as tiff:
        assert (tiff.mode, tiff.size, tiff.info["dpi"]) == ("RGB", (800, 400), (400, 400))
        assert tiff.info["compression"] == "tiff_lzw"


def test_another_format_is_refused_by_name_before_anything_is_written(tmp_path):
    with pytest.raises(InputError, match=r"a\.jpg: .* \.png, \.pdf, \.svg, \.eps, \.tif, \.tiff"):
        save(panels(2, 1)[0], [tmp_path / "a.png", tmp_path / "a.jpg"])
    assert list(tmp_path.iterdir()) == []


def test_the_manuals_recipe_gives_the_journals_width_font_and_resolution(tmp_path, monkeypatch):
    (recipe,) = re.findall(r"```python\n(.*?)```", (PROJECT / "docs/outputs.md").read_text(), re.S)
    shutil.copytree(PROJECT / "config", tmp_path / "config")
    (tmp_path / "results/example/tables").mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    study = study_of(read_config(tmp_path / "config/example.yaml")["scenarios"])
    for name, table in tables_of(study, invented_runs(study)).items():
        write_table(f"results/example/tables/{name}.csv", table, {})
    exec(recipe, names := {})
    assert len(names["figure"].axes) == 4
    with Image.open("Fig1.tiff") as tiff:
        assert (tiff.width, tiff.info["dpi"]) == (round(174 / 25.4 * 600), (600, 600))
    fonts = re.findall(rb"/FontName /([A-Za-z]+)", (tmp_path / "Fig1.eps").read_bytes())
    assert set(fonts) == {b"DejaVuSerif"}


def test_every_panel_colours_a_sex_ratio_alike_even_if_it_lacks_some_populations():
    study = study_of(SWEEP, males=[2, 4, 8, 16], females=[8, 32])
    runs = invented_runs(study)
    runs.loc[runs["males"] == 16, "mean_payoff"] = np.nan
    tables = tables_of(study, runs)
    figure = user_scenarios.sweep(tables["sweeps"], study, "s", tables["effects"])
    dots = [ax.collections[0] for ax in figure.axes if ax.get_xlabel().startswith("Change")]
    ((low, high),) = {each.get_clim() for each in dots}
    assert len(dots) == 4 and low < 0.5 and high > 16
    assert "No mean" in figure.axes[3].texts[0].get_text()
