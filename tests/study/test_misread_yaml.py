"""Where YAML changes what was typed, a warning quotes both, and its advice gives what was meant."""

import warnings
from pathlib import Path

import pytest

from harems.cli.study import snakemake_command
from harems.resources import PROJECT
from harems.study.design import design_study
from harems.study.settings import load_settings, read_config


def read(text):
    """The config as it is read, and its warnings without the name of the file."""
    Path("mine.yaml").write_text(text)
    with warnings.catch_warnings(record=True, action="always") as found:
        config = read_config(Path("mine.yaml"))
    return config, [str(each.message).removeprefix("mine.yaml, ") for each in found]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_range_as_r_writes_it_still_runs_and_is_told_how_to_be_a_range():
    config, (warning,) = read("females: 9\nmales: 2:6\nscenarios: {s: {R: 9}}")
    assert config["males"] == 126
    assert warning == (
        "line 2: you wrote 2:6, which YAML reads as 126; for a range, write males: {from: 2, to: 6}"
    )
    config, found = read(f"females: 9\n{warning.split(' write ')[1]}\n")
    (scenario,) = design_study(load_settings(config | {"scenarios": {"s": {"R": 9}}})).scenarios
    assert ([males for males, _ in scenario.populations], found) == ([2, 3, 4, 5, 6], [])


@pytest.mark.parametrize(
    ("text", "typed", "value", "advice"),
    [
        ("scenarios: {s: {R: 040}}", "040", 32, "40"),
        ("parameters: {shift: -010}", "-010", -8, "-10"),
        ("scenarios: {off: {R: 9}}", "off", False, '"off"'),
        ("scenarios: {On: {R: 9}}", "On", True, '"On"'),
        ("scenarios: {NO: {R: 9}}", "NO", False, '"NO"'),
        ("scenarios: {null: {R: 9}}", "null", None, '"null"'),
        ("scenarios: {1.10: {R: 9}}", "1.10", 1.1, '"1.10"'),
        ("scenarios: {2024_01: {R: 9}}", "2024_01", 202401, '"2024_01"'),
        ("scenarios: {007: {R: 9}}", "007", 7, '"007"'),
        ("field_data: [{file: a.csv, exclude: [07]}]", "07", 7, '"07"'),
        ("field_data: [{file: a.csv, column: no}]", "no", False, '"no"'),
        ("field_data: [{mean: 010, sd: 1}]", "010", 8, "10"),
    ],
)
def test_following_the_advice_gives_a_valid_config_with_no_warning(text, typed, value, advice):
    _, (warning,) = read(text)
    assert warning.startswith(f"line 1: you wrote {typed}, which YAML reads as {value}; ")
    assert warning.endswith(f" {advice}")
    mended, found = read(text.replace(typed, advice))
    assert found == []
    if "shift" not in text:  # That would be a parameter of an extension.
        assert load_settings(mended).keys() >= mended.keys()


@pytest.mark.parametrize(
    ("text", "value", "advice"),
    [
        ("scenarios: {s: {R: 1:39}}", 99, "write R: {uniform: [1, 39]}"),
        ("females: [2:6]", 126, "write females: {from: 2, to: 6}"),
        ("males: 10:10:50", 36650, "with commas between them"),
        ("scenarios: {s: {sweep: {males: 2:6}}}", 126, "with commas between them"),
        ("parameters: {H: 1:2.5}", 62.5, "with commas between them"),
    ],
)
def test_a_colon_is_shown_a_range_only_where_the_key_takes_one(text, value, advice):
    _, (warning,) = read(text)
    assert f"reads as {value}; " in warning and warning.endswith(advice)


def test_of_a_padded_list_the_numbers_that_change_are_named():
    config, found = read("males: [005, 010, 020, 090]")
    assert load_settings(config)["males"] == [5, 8, 16, 90]
    assert [warning.split()[4] for warning in found] == ["010,", "020,"]


@pytest.mark.parametrize(
    "text",
    [
        "seed: 0\nsteps: 1_000\nparameters: {beta: 0.10, H: 1.0e+2, c: 00.5}",
        "scenarios: {'off': {R: '040'}, 2024: {R: 9}, 1.5: , online: ~}",
        "field_data: [{file: a.csv, year: 2024, subtract_male: yes, no_header: off, sheet: }]",
        "scenarios: {a: &usual {R: 9}, b: {<<: *usual, H: 1}}",
        "__use_yte__: true",
        "",
        *(path.read_text() for path in sorted(PROJECT.glob("config/*.yaml"))),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_read_as_it_is_meant_gets_no_warning(text):
    assert read(text)[1] == []


@pytest.mark.parametrize("file", ["mine.yaml", "config/config.yaml"])
@pytest.mark.parametrize(
    "words",
    [
        "simulate --males 3 --females 4",
        "compare c.csv --column n --males 5 --runs 20 --no-plot",
    ],
)
def test_a_command_warns_once(command, words, file):
    Path("config").mkdir()
    Path(file).write_text("scenarios: {s: {R: 040}}")
    Path("c.csv").write_text("n\n3\n5\n2\n")
    status, _, errors = command(*words.split(), *["--configfile", file] * (file == "mine.yaml"))
    assert (status, errors.count(f"harems: warning: {file}, line 1: you wrote 040")) == (0, 1)


def test_simulate_says_nothing_of_another_projects_config(command):
    Path("config").mkdir()
    Path("config/config.yaml").write_text("trim_reads: yes")
    status, _, errors = command("simulate", "--males", 3, "--females", 4)
    assert status == 0 and "warning" not in errors


@pytest.mark.filterwarnings("error")
def test_run_leaves_the_warning_to_the_workflow():
    Path("mine.yaml").write_text("males: 2:6")
    assert snakemake_command(["--configfile", "mine.yaml"])[-1] == "mine.yaml"
