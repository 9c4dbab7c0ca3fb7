"""The check of docs/extending.md is judged on each rival's own runs, or not at all."""

import pandas as pd
import pytest

from harems import declared
from harems.analysis import judging
from harems.analysis.claims import base, support
from harems.study import experiments
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.ideal_world import ideal_results
from tests.workflow.project import example_in_docs

EXAMPLE = example_in_docs("python", "def no_predators")
# How much each model's Group Gini rises without predators, in the invented cells below.
RISES = {
    ("solitary", "simultaneous"): 0.01,
    ("random", "simultaneous"): 0.002,
    ("printed", "simultaneous"): 0.2,
    ("solitary", "sequential"): 0.02,
}


@pytest.fixture
def judged(monkeypatch):
    """Declare a check for one test, and give its rows of claims.csv and rivals.csv."""
    declared.all_tables()
    registries = [experiments.EXPERIMENTS, experiments.CHECKS, declared.TABLES, declared.FIGURES]
    before = [dict(registry) for registry in registries]
    monkeypatch.setattr(base, "CLAIMS", claims := [])
    monkeypatch.setattr(judging, "CLAIMS", claims)

    def judge(source):
        exec(source, check := {"__name__": "no_predators"})
        support._paper_study.cache_clear()
        study = design_study(load_settings())
        tables = ideal_results().tables()
        tables["cells"] = invented_cells(study, like=tables["cells"].iloc[0])
        tables["predator_effect"] = check["predator_effect"](tables["cells"])
        ours = judging.claims(study, **tables)
        return ours.iloc[0], judging.rivals(study, ours, **tables).set_index("rival")

    yield judge
    for registry, entries in zip(registries, before, strict=True):
        registry.clear()
        registry.update(entries)
    support._paper_study.cache_clear()


def invented_cells(study, like):
    counts = {f"rho_{x}_payoff_{part}": 9 for x in ("size", "quality") for part in ("sd", "n")}
    maps = []
    for scenario in study.scenarios:
        p = scenario.recipe.parameters
        gini = 0.3 + RISES[p.choice, p.schedule] if p.H == 0 else 0.3
        labels = {"scenario": scenario.name, "base": scenario.base, "eta": p.eta}
        values = like.drop(["males", "females"]).to_dict() | counts | labels
        values |= {"experiment": scenario.experiment, "group_gini": gini}
        cells = pd.DataFrame(scenario.populations, columns=["males", "females"])
        maps.append(cells.assign(**values))
    return pd.concat(maps, ignore_index=True)


def test_each_rival_is_judged_on_its_own_runs(judged):
    ours, rivals = judged(EXAMPLE)
    assert (ours["verdict"], ours["evidence"]) == ("reproduced", "It changes by up to 0.010.")
    assert rivals[["verdict", "evidence"]].to_dict("split")["data"] == [
        ["reproduced", "It changes by up to 0.002."],
        ["not reproduced", "It changes by up to 0.200."],
        ["reproduced", "It changes by up to 0.020."],
    ]


@pytest.mark.parametrize(
    "changes",
    [
        {"for_rivals=True, ": ""},
        {"for_rivals=True, ": "", ', ("no_predators", POOR)]': "]"},  # She forgot a need, too.
        {"effect(cells: pd.DataFrame)": "effect(cells, runs=None)"},
    ],
)
def test_a_check_that_the_rivals_cannot_repeat_is_not_assessed_under_them(judged, changes):
    source = EXAMPLE
    for old, new in changes.items():
        assert old in source
        source = source.replace(old, new)
    ours, rivals = judged(source)
    assert ours["verdict"] == "reproduced"
    assert rivals["verdict"].tolist() == ["not assessed"] * 3
    assert not rivals["evidence"].str.contains("changes by").any()
