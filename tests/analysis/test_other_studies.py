"""Every claim of ours is judged, or says what it lacks, on the real runs of unusual studies."""

import pandas as pd
import pytest
import yaml

from harems import declared
from harems.analysis.making import make_table
from harems.pipeline.stages.collect import summarize_cells
from harems.pipeline.stages.measure import measure_group
from harems.pipeline.stages.simulate import simulate_batches
from harems.storage.tables import read_table
from harems.study.design import design_study
from harems.study.layout import Layout
from harems.study.settings import load_settings

SMALL = """
realizations: 2
steps: 3
burn_in: 1
males: [3, 20]
females: [6]
batch: scenario
figures: []
checks: [robustness, initial_states, penalty, readings, mechanisms]
appendix: {draws: 5, repeats: 2}
switch_penalty:
  {realizations: 2, realizations_all: 2, eta: [4], eta_all: [60], sizes: [[4, 4]],
   sex_ratios: [[3, 6], [6, 3]]}
robustness: {H: [25], beta: [5], c: [5], eta: [4], eta_all: []}
long_runs: {populations: [[3, 6]], choice_population: [3, 6], choice_steps: 3}
explanations: {eta: [0], eta_populations: [[3, 6]], densities: [[3, 3]], sobol_doublings: 2}
"""


def claims_of(config, folder):
    study = design_study(load_settings(yaml.safe_load(SMALL), yaml.safe_load(config)))
    group = list(Layout(study).run_files.values())
    sources = [f"{folder}/{number}.parquet" for number in range(len(group))]
    for path, files in zip(sources, group, strict=True):
        simulate_batches(path, files.batches)
    outputs = {kind: f"{folder}/all.{kind}.parquet" for kind in declared.MEASURED}
    measure_group(sources, list(outputs.values()), group, [])
    tables = {kind: read_table(path) for kind, path in outputs.items()}
    tables["cells"] = summarize_cells(tables["runs"])

    def make(name):
        if name not in tables:
            entry = declared.all_tables()[name]
            tables[name] = make_table(entry.function, {x: make(x) for x in entry.inputs}, study)
        return tables[name]

    return pd.concat(map(make, ["claims", "rivals", "other_readings"]))


@pytest.mark.parametrize(
    ("config", "lacks"),
    [
        (
            """{switch_penalty: {sex_ratios: [[3, 6]]}, robustness: {H: [1], beta: [0.1]},
             long_runs: {choice_population: [9, 9]}, mean_field: {beta: [], c: []}}""",
            ["points of Fig. 7", "higher H or β", "runs at M = 9, F = 9", "vary beta", "vary c"],
        ),
        (
            """{realizations: 1, steps: 1, males: [1], switch_penalty: {eta: [], realizations: 1},
             scenarios: {poor_homogeneous: {R: {uniform: [1, 9]}}, rich_homogeneous: {},
             poor_heterogeneous: {}, rich_heterogeneous: {}}}""",
            ["points of Fig. 7", "A value that the claim needs"],
        ),
    ],
    ids=["few values", "one of everything"],
)
def test_a_claim_says_what_the_study_lacks(config, lacks, tmp_path):
    evidence = " ".join(claims_of(config, tmp_path)["evidence"])
    assert [words for words in lacks if words not in evidence] == []
