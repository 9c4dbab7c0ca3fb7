import math
import re
from dataclasses import replace
from itertools import product

import pytest
import yaml

from harems import InputError, Parameters, declared
from harems.model.run import INITIAL_STATES
from harems.pipeline.plan import Plan
from harems.resources import PROJECT
from harems.study.catalog import TABLE1
from harems.study.design import design_study
from harems.study.experiments import collapse_penalty
from harems.study.layout import Layout
from harems.study.schema import Config, FieldRecord, ScenarioKeys
from harems.study.settings import load_settings, paper_settings, read_config


def study_of(text):
    return design_study(load_settings(yaml.safe_load(text)))


def test_the_shipped_config_is_the_papers_study_with_every_key():
    assert read_config(PROJECT / "config/config.yaml") == paper_settings()


@pytest.mark.parametrize("section", [Config, ScenarioKeys, FieldRecord])
def test_every_key_is_described_and_documented(section):
    manual = (PROJECT / "config/README.md").read_text()
    for key, field in section.model_fields.items():
        assert field.description
        assert f"`{key}`" in manual


def test_every_figure_and_table_has_a_caption_without_code_names():
    figures = [drawing.entry for drawing in declared.drawings(study_of("{}"))]
    for entry in [*declared.all_tables().values(), *figures]:
        assert entry.caption.endswith(".")
        assert "_homogeneous" not in entry.caption


def test_variants_run_with_the_values_that_they_are_named_after():
    study = study_of("robustness: {H: [7], beta: [2], c: [3], eta: [6]}")
    found = {
        experiment: [s.recipe.parameters for s in study.select(experiment)]
        for experiment in ("vary_H", "vary_beta", "vary_c", "penalty", "constant_pressure")
    }
    assert found == {
        "vary_H": [Parameters(H=7)],
        "vary_beta": [Parameters(beta=2)],
        "vary_c": [Parameters(c=3)],
        "penalty": [Parameters(eta=6)],
        "constant_pressure": [Parameters(beta=0)],
    }
    assert [s.recipe.initial for s in study.select("initial_states")] == [*INITIAL_STATES]
    assert [s.recipe.parameters.choice for s in study.select("null_model")] == ["random"]
    assert [s.recipe.steps for s in study.select("convergence")] == [1000] * 5
    assert study.select("convergence")[-1].recipe.parameters == Parameters(eta=10)
    assert {(s.base, s.recipe.parameters.choice) for s in study.select("readings")} == set(
        product(TABLE1, ("printed", "worst_male"))
    )
    penalties = [s.recipe.parameters.eta for s in study.select("collapse")]
    assert penalties == study.settings["explanations"]["eta"]


@pytest.mark.parametrize(
    ("rival", "change"),
    [
        ("random", {"choice": "random"}),
        ("printed", {"choice": "printed"}),
        ("sequential", {"schedule": "sequential"}),
    ],
)
def test_a_rival_changes_one_thing_and_keeps_every_realization(rival, change):
    by_name = {s.name: s for s in study_of("{}").scenarios}
    rivals = [s for s in by_name.values() if s.experiment == f"rival_{rival}"]
    assert len(rivals) > 20
    for theirs in rivals:
        ours = by_name[theirs.name.removesuffix(f"+{rival}")]
        changed = replace(ours.recipe.parameters, **change)
        assert theirs.recipe == replace(ours.recipe, name=theirs.name, parameters=changed)
        assert theirs.realizations == ours.realizations
        assert set(theirs.populations) <= set(ours.populations)


def test_the_papers_own_runs_leave_out_the_other_reading_of_the_penalty():
    study = study_of("{}")
    assert {s.recipe.parameters.eta_on for s in study.paper_scenarios} == {"males"}
    assert {s.base for s in study.select("switch_penalty_all")} == set(TABLE1)


@pytest.mark.parametrize(
    ("config", "collapse"),
    [("{R: 20}", 10), ("{R: 30, sigma: 0.5, c: 4}", 3), ("{R: {uniform: [1, 9]}}", math.inf)],
)
def test_harems_collapse_where_a_bachelors_share_of_food_is_spent_on_moving(config, collapse):
    (scenario,) = study_of(f"scenarios: {{a: {config}}}").scenarios
    assert collapse_penalty(scenario) == collapse


def test_an_empty_list_of_robustness_values_runs_none():
    study = study_of("robustness: {beta: []}")
    assert (len(study.select("vary_beta")), len(study.select("vary_c"))) == (0, 2)


def test_the_schedule_can_be_set_and_swept():
    study = study_of("scenarios: {s: {R: 5, sweep: {schedule: [simultaneous, sequential]}}}")
    assert {s.name: s.recipe.parameters.schedule for s in study.scenarios} == {
        "s_simultaneous": "simultaneous",
        "s_sequential": "sequential",
    }


@pytest.mark.parametrize(("batch", "jobs"), [("run", 32_009), ("cell", 1_609), ("scenario", 13)])
def test_jobs_behind_the_papers_figures(batch, jobs):
    # Only Table 1's four maps of 400 cells and 20 seeds follow `batch`.
    layout = Layout(study_of(f"{{batch: {batch}, checks: []}}"))
    paths = [path for files in layout.run_files.values() for path in files.paths()]
    assert len(set(paths)) == len(paths) == jobs
    batches = [
        files.runs_in(label) for files in layout.run_files.values() for label in files.labels()
    ]
    # 6 maps, 6 penalties on 16 populations, and 7 example runs.
    runs = 6 * 400 * 20 + 6 * 16 * 100 + 7
    assert sum(len(batch) for file in batches for batch in file) == runs


def test_a_scenarios_batch_overrides_the_studys():
    scenarios = "{a: {R: 1}, b: {R: 1, batch: run}, c: {R: 1, batch: scenario, sweep: {H: [1]}}}"
    layout = Layout(study_of(f"{{batch: cell, males: [1, 2], females: 1, scenarios: {scenarios}}}"))
    assert {name: len(x) for name, x in layout.run_files.items()} == {"a": 2, "b": 40, "c_H1": 1}


def test_no_job_of_the_papers_study_has_thousands_of_inputs(tmp_path):
    plan = Plan(study_of(f"results_dir: {tmp_path}"))
    layout = plan.layout
    assert max(map(len, [plan.run_sources(layout.groups), *layout.manifests.values()])) <= 500
    for name, files in layout.run_files.items():
        reached = [layout.manifests.get(path, [path]) for path in layout.simulated[name]]
        assert [path for part in reached for path in part] == files.paths()


def test_a_cluster_gets_about_a_hundred_jobs():
    layout = Layout(study_of("batch: scenario"))
    assert len(layout.run_files) + len(layout.groups) + 1 == 115


def test_own_scenarios_replace_the_papers():
    study = study_of("scenarios: {mine: {R: 30}}")
    assert [scenario.name for scenario in study.scenarios] == ["mine"]
    assert [figure.name for figure in declared.drawings(study)] == [
        "field_against_model",
        "maps_mine",
    ]


def test_a_known_name_keeps_its_settings():
    (scenario,) = study_of(
        "scenarios: {poor_heterogeneous: {H: 9, sigma: {beta: [2, 2]}}}"
    ).scenarios
    assert (str(scenario.recipe.R), str(scenario.recipe.sigma), scenario.recipe.parameters.H) == (
        "U(1, 39)",
        "beta(2, 2)",
        9,
    )


def test_a_sweep_is_every_combination():
    study = study_of("scenarios: {s: {sweep: {R: [10, {uniform: [1, 9]}], beta: [0.5, 2]}}}")
    found = {s.name: (str(s.recipe.R), s.recipe.parameters.beta) for s in study.scenarios}
    assert found == {
        "s_R10_beta0.5": ("10", 0.5),
        "s_R10_beta2": ("10", 2),
        "s_Runiform1-9_beta0.5": ("U(1, 9)", 0.5),
        "s_Runiform1-9_beta2": ("U(1, 9)", 2),
    }


def test_text_from_the_command_line_becomes_the_same_settings():
    text = """
        males: [5, 1e1]
        parameters: {H: 2.5, choice: printed}
        scenarios:
            2020: {R: {uniform: [1, 39]}, sigma: [1, 0.5], initial: [1, 0]}
            poor_homogeneous:
        field_data: [{year: 1990, mean: 5, sd: 2, subtract_male: true}]
    """
    settings = load_settings(yaml.load(text, yaml.BaseLoader))
    assert settings == load_settings(yaml.safe_load(text))
    assert settings["males"] == [5, 10]
    assert settings["field_data"] == [{"year": "1990", "mean": 5, "sd": 2, "subtract_male": True}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("realisations: 3", "realisations: unknown key; did you mean 'realizations'?"),
        ("eta: 3", "eta: unknown key; it belongs under 'parameters'"),
        ("scenarios: {a: {r: 3}}", "scenarios.a.r: unknown key; did you mean 'R'?"),
        ("scenarios: {a: {H: 3}}", "scenarios.a.R: is missing"),
        ("scenarios: [a]", "scenarios: must be a mapping"),
        ("scenarios: {a: 3}", "scenarios.a: must be a mapping"),
        ("scenarios: {}", "scenarios: must not be empty"),
        ("steps: many", "steps: must be a whole number, not 'many'"),
        ("steps: 2.5", "steps: must be a whole number"),
        ("steps: true", "steps: must be a whole number"),
        ("steps:", "steps: must be a whole number, not an empty value"),
        ("batch: all", "batch: must be one of run, cell, scenario"),
        ("males: [0, 5]", "males[0]: must be at least 1"),
        ("males: 0", "males: must be at least 1"),
        ("males: [5, 5]", "males: lists a value twice"),
        ("males: {from: 9, to: 5}", "males: the bounds are reversed"),
        ("parameters: {H: -1}", "parameters.H: must not be negative"),
        ("parameters: {beta: .nan}", "parameters.beta: must be a finite number"),
        ("parameters: {beta: nan}", "parameters.beta: must be a finite number"),
        ("parameters: {choice: best}", "parameters: choice 'best' is unknown"),
        ("parameters: {schedule: serial}", "parameters: schedule 'serial' is unknown"),
        ("extensions: [none.py]", "extensions: cannot read"),
        ("scenarios: {a: {R: -3}}", "scenarios.a: R must be from 0"),
        (
            "scenarios: {a: {R: {uniform: [9, 1]}}}",
            "scenarios.a: R.uniform: the bounds are reversed",
        ),
        ("scenarios: {a: {R: {unifrom: [1, 9]}}}", "did you mean 'uniform'?"),
        ("scenarios: {a: {R: [1, 39]}}", "scenarios.a: R lists 2 males, but the population has 5"),
        (
            "scenarios: {a: {R: 1, males: 2, initial: [9, 9]}}",
            "scenarios.a: initial places 18 females",
        ),
        ("scenarios: {a: {R: 1, males: 2, populations: [[1, 2]]}}", "scenarios.a: give either"),
        ("scenarios: {../up: {R: 1}}", "'../up' is not a safe file name"),
        ("scenarios: {'a b': {R: 1}}", "'a b' is not a safe file name"),
        ("scenarios: {a: {R: 1}, A: {R: 2}}", "the name 'a' is taken twice"),
        (
            "{scenarios: {poor_homogeneous: }, figures: [fig05]}",
            "figures: fig05 needs the scenario rich_homogeneous",
        ),
        (
            "{scenarios: {a: {R: 1}}, checks: [null_model]}",
            "checks: null_model needs the scenario poor_homogeneous",
        ),
        ("figures: [fig99]", "figures: 'fig99' is unknown"),
        ("field_data: [{mean: 5}]", "field_data[0]: give either mean and sd, or file and column"),
        ("results_dir: 'a{b}'", "results_dir: 'a{b}' has braces"),
        ("realizations: 320", "past the limit of 500,000; use batch=scenario"),
        (
            "{males: {from: 1, to: 1e6}, females: {from: 1, to: 1e6}}",
            "past the limit of 10,000,000; use fewer",
        ),
        ("steps: 1e9", "memory limit of 50,000,000 stored harem sizes; use fewer steps"),
    ],
)
def test_bad_config_is_refused_in_one_line(text, message):
    with pytest.raises(InputError, match=re.escape(message)) as refusal:
        Layout(study_of(text))
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("content", "message"), [(b"a: [1", "not valid YAML"), (b"- 1", "keys and values")]
)
def test_a_broken_config_file_is_named(tmp_path, content, message):
    (tmp_path / "c.yaml").write_bytes(content)
    with pytest.raises(InputError, match=f"c.yaml .*{message}"):
        read_config(tmp_path / "c.yaml")
