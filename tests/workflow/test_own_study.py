"""The target `study`, on a study that drifts, sweeps its males, and has an infinite measure."""

import pandas as pd
import pytest

import harems
from harems.storage.tables import read_table
from harems.study.extensions import load_extensions
from tests.helpers.wording import says
from tests.workflow.project import Project

pytestmark = pytest.mark.xdist_group("own study")
MEASURE = '''
import harems

@harems.measure(scale=1.0)
def per_bachelor(states, quality, p):
    """The mean of n_{max}."""
    return p.scale * states[-1].sum() / (states[-1] == 0).sum()
'''
RULES = {"R": 20, "females": 100, "realizations": 20, "steps": 100}
RULES["sweep"] = {"choice": ["solitary", "printed"], "males": [100, 4]}


@pytest.fixture(scope="module")
def hers(tmp_path_factory):
    project = Project.copy_to(tmp_path_factory.mktemp("own_study"))
    (project.root / "mine.py").write_text(MEASURE)
    project.configure(scenarios={"rules": RULES}, extensions=["mine.py"], batch="scenario", seed=5)
    project.output = project.run("study")
    return project


def test_the_page_comes_without_the_maps_warns_of_drift_and_has_the_runs_of_explore(hers):
    output = hers.output
    ending = "Open results/pages/study.html … runs of rules_printed_males100 have not … burn_in"
    assert says(output, ending)
    assert output.count("per_bachelor is infinite") == 1 and "RuntimeWarning" not in output
    assert sorted(hers.contents("figures")) == ["study.json", "sweep_rules.pdf", "sweep_rules.png"]
    page = (hers.root / "results/pages/study.html").read_text()
    assert says(page, "Do not rely … data:image/png … n_{max}")
    effects = read_table(hers.root / "results/tables/effects.csv")
    assert effects["settled"].groupby(effects["scenario"]).all().to_dict() == {
        "rules_printed_males100": False,
        "rules_printed_males4": False,  # Its reference drifts.
        "rules_solitary_males4": True,
    }
    again = hers.run("study")
    assert says(again, ending) and "Nothing to be done" in again

    load_extensions([str(hers.root / "mine.py")])
    with pytest.warns(harems.InputWarning, match="infinite|have not settled") as warned:
        explored = harems.explore("rules", seed=5, **RULES)
    assert says(" ".join(str(each.message) for each in warned), "infinite … rules_printed_males100")
    pd.testing.assert_frame_equal(explored, hers.runs(), check_exact=True)


def test_a_new_docstring_gives_another_page_and_the_same_record(hers, tmp_path):
    project = hers.copied_to(tmp_path / "project")
    project.edit("mine.py", 'The mean of n_{max}."""', 'Another n_{max}."""  # A comment.')
    output = project.run("results/study.md")
    assert "study_page" in output and "plot_figure" not in output
    assert r"| Another n\_{max}. |" in (project.root / "results/study.md").read_text()
    assert list(hers.record()["extensions"]) == ["mine.py"]
    assert project.record() == hers.record()
