"""The target `study`, on a study that drifts, sweeps its males, and has an infinite measure."""

import pandas as pd
import pytest

import harems
from harems.storage.tables import read_table
from harems.study.extensions import load_extensions
from tests.helpers.wording import says

MEASURE = '''
import harems

@harems.measure(scale=1.0)
def per_bachelor(states, quality, p):
    """The mean of n_{max}."""
    return p.scale * states[-1].sum() / (states[-1] == 0).sum()
'''
RULES = {"R": 20, "females": 100, "realizations": 20, "steps": 100}
RULES["sweep"] = {"choice": ["solitary", "printed"], "males": [100, 4]}


def test_the_page_comes_without_the_maps_warns_of_drift_and_has_the_runs_of_explore(fresh):
    (fresh.root / "mine.py").write_text(MEASURE)
    fresh.configure(scenarios={"rules": RULES}, extensions=["mine.py"], batch="scenario", seed=5)
    output = fresh.run("study")
    ending = "Open results/pages/study.html … runs of rules_printed_males100 have not … burn_in"
    assert says(output, ending)
    assert output.count("per_bachelor is infinite") == 1 and "RuntimeWarning" not in output
    assert sorted(fresh.contents("figures")) == ["study.json", "sweep_rules.pdf", "sweep_rules.png"]
    page = (fresh.root / "results/pages/study.html").read_text()
    assert says(page, "Do not rely … data:image/png … n_{max}")
    effects = read_table(fresh.root / "results/tables/effects.csv")
    assert effects["settled"].groupby(effects["scenario"]).all().to_dict() == {
        "rules_printed_males100": False,
        "rules_printed_males4": False,  # Its reference drifts.
        "rules_solitary_males4": True,
    }
    again = fresh.run("study")
    assert says(again, ending) and "Nothing to be done" in again

    load_extensions([str(fresh.root / "mine.py")])
    with pytest.warns(harems.InputWarning, match="infinite|have not settled") as warned:
        explored = harems.explore("rules", seed=5, **RULES)
    assert says(" ".join(str(each.message) for each in warned), "infinite … rules_printed_males100")
    pd.testing.assert_frame_equal(explored, fresh.runs(), check_exact=True)
