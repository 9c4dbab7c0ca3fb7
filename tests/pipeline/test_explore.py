"""harems.explore by itself. tests/workflow/test_own_study.py compares it with the workflow."""

import subprocess
import sys
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import harems
from harems.pipeline import explore as exploring
from harems.resources import PROJECT

SMALL = {"R": 40, "males": 4, "females": 9, "realizations": 2, "steps": 5}


def test_ranges_and_arrays_serve_as_lists():
    plain = {"males": [4, 6], "females": [9], "sweep": {"H": [5, 7.5], "R": [9, 20]}}
    other = {"males": range(4, 8, 2), "females": np.array([9]), "realizations": np.int64(2)}
    other["sweep"] = {"H": np.linspace(5, 7.5, 2), "R": (np.float32(9), 20)}
    pd.testing.assert_frame_equal(harems.explore(**SMALL | plain), harems.explore(**SMALL | other))


def test_the_name_and_the_seed_fix_the_runs():
    def ginis(*name, **seed):
        return tuple(harems.explore(*name, **seed, **SMALL)["group_gini"])

    assert ginis() == ginis("explore", seed=260222139)
    assert len({ginis(), ginis("other"), ginis(seed=0)}) == 3


def test_it_reads_no_config_and_writes_nothing(tmp_path, monkeypatch):
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text("parameters: {H: 77}")
    monkeypatch.chdir(tmp_path)
    assert set(harems.explore(**SMALL)["H"]) == {5}
    assert [path.name for path in tmp_path.rglob("*")] == ["config", "config.yaml"]


def test_it_takes_the_rule_and_applies_the_measure_of_a_notebook():
    @harems.rule(favourite=0.0)
    def always(view, p):
        return 1.0 * (np.arange(view.sizes.size) == p.favourite)

    @harems.measure
    def with_first_male(states, quality, p):
        return states[:, 0].mean()

    runs = harems.explore(**SMALL, choice="always", sweep={"favourite": [0, 1]})
    assert runs[["favourite", "with_first_male"]].to_numpy().tolist() == [[0, 9]] * 2 + [[1, 0]] * 2


def test_an_infinite_measure_is_warned_of():
    @harems.measure
    def per_nobody(states, quality, p):
        return states.sum() / np.float64(0)

    with pytest.warns(harems.InputWarning, match="per_nobody is infinite"):
        assert np.isinf(harems.explore(**SMALL)["per_nobody"]).all()


def test_a_measure_may_not_take_the_name_of_a_column():
    @harems.measure
    def males(states, quality, p):
        return 1

    with pytest.raises(harems.InputError, match="'males' is already taken"):
        harems.explore(**SMALL)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"femals": 9}, "^femals: unknown key; did you mean 'females'"),
        ({"H": -1}, "^H: must not be negative"),
        ({"seed": 1.5}, "^seed: must be a whole number"),
        ({"name": 40}, "^name must be text"),
        ({"realizations": 10**7, "males": [3, 4]}, "past the limit of 10,000,000"),
        ({"R": [1, 2], "sweep": {"males": [2, 3]}}, "^the sweep asks for 3 males"),
    ],
)
def test_a_mistake_is_refused_as_in_a_config(keys, cause):
    with pytest.raises(harems.InputError, match=cause):
        harems.explore(**SMALL | keys)


def test_it_warns_of_the_runs_that_have_not_settled_and_of_no_others():
    keys = {"R": 20, "populations": [[100, 100]], "sweep": {"choice": ["solitary", "printed"]}}
    with pytest.warns(harems.InputWarning, match="runs of rules_printed have not settled.*burn_in"):
        harems.explore("rules", **keys)


def test_long_work_shows_progress_without_a_terminal(capsys, monkeypatch):
    harems.explore(**SMALL)
    monkeypatch.setattr(exploring, "PROGRESS_AFTER_SECONDS", 0)
    capsys.readouterr()
    harems.explore(**SMALL)
    assert "/2 " in capsys.readouterr().err


def test_the_states_of_finished_runs_are_not_kept():
    harems.explore(**SMALL)
    tracemalloc.start()
    harems.explore(R=20, males=500, females=50, steps=500, realizations=100)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 0.25 * 100 * 500 * 500 * 4


def test_it_needs_no_snakemake_and_importing_the_package_needs_no_pandas():
    code = (
        "import sys, harems; assert 'pandas' not in sys.modules; "
        f"harems.explore(**{SMALL}); assert 'snakemake' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], cwd=PROJECT / "workflow", check=True)
