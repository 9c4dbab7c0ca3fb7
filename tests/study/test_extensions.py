"""A user's own rule, payoff or measure, outside the workflow."""

import json
from enum import Enum
from pathlib import Path

import numpy as np
import pytest
from scipy import special

import harems
from harems import InputError, InputWarning, Parameters, choice_probabilities, predict, simulate
from harems.analysis.claims.support import differences
from harems.measures import payoffs
from harems.measures.summary import summarize
from harems.model.with_parts import compile_with_parts
from harems.resources import PROJECT
from harems.study.design import design_study
from harems.study.extensions import load_extensions
from harems.study.settings import load_settings
from tests.helpers import reference
from tests.helpers.chains import QUALITY, TOO_UNLIKELY, fit_to_chain, transitions_of

SHIPPED = str(PROJECT / "config/my_model.py")
HEAD = "import numpy as np\nimport harems\n"


def softmax(sizes, quality, origin, p):
    offers = []
    for target in range(len(sizes)):
        after = [n + (male == target) - (male == origin) for male, n in enumerate(sizes)]
        offers.append(float(reference.payoff(quality[target], after[target], after.count(0), p)))
    return special.softmax(np.array(offers) / p.temperature)


def test_softmax_follows_its_exact_chain_under_each_schedule(monkeypatch):
    load_extensions([SHIPPED])
    monkeypatch.setattr(reference, "probabilities", softmax)
    for schedule in ("simultaneous", "sequential"):
        p = Parameters(choice="softmax", temperature=4, schedule=schedule)
        found = choice_probabilities([2, 1, 0], QUALITY, 1, p)
        assert found == pytest.approx(softmax([2, 1, 0], QUALITY, 1, p))
        counted = transitions_of(simulate(QUALITY, 3, 20_000, p, 0))
        assert fit_to_chain(counted, QUALITY, 3, p) > TOO_UNLIKELY


def test_a_payoff_is_measured_as_itself_or_not_at_all():
    load_extensions([SHIPPED])
    quality = np.array([20.0, 6, 31, 12])
    states = simulate(quality, 9, 30, Parameters(), 0)
    ours = summarize(states, quality, Parameters())
    same, weak = (Parameters(payoff="weak_dilution", dilution=x) for x in (1, 0.5))
    expected = ours | {"threshold_fraction": np.nan}
    assert summarize(states, quality, same) == pytest.approx(expected, nan_ok=True)
    bachelors = (states == 0).sum(axis=1, keepdims=True)
    earned = quality / (1 + states) - (5 + bachelors) / np.sqrt(1 + states)
    found = summarize(states, quality, weak)["mean_payoff"]
    assert found == pytest.approx(np.average(earned, weights=states))
    with pytest.raises(InputError, match="another payoff"):
        predict([20] * 30, 50, weak)


def test_simulate_takes_an_extensions_rule_parameter_and_measure(command):
    options = (
        "--males 5 --females 16 --R 500,5,5,5,5 --schedule sequential --choice gatekeeper --most 4"
    )
    words = "simulate", "--extension", SHIPPED, *options.split(), "--json"
    (_, output, first), (*_, second) = command(*words), command(*words)
    assert ("compiling" in first, second) == (True, "")
    found = json.loads(output)
    assert (found["most"], found["largest_harem"]) == (4, 4)
    # A second signature would be compiled, and added to the disk's cache, by every process.
    assert len(payoffs._statistics.signatures) == 1
    _, payoff = Parameters().parts()
    assert len(compile_with_parts(payoffs._payoffs_of_cases, payoff).signatures) == 1


def test_compare_runs_an_extensions_rule(command):
    Path("c.csv").write_text("n\n4\n4\n4\n")
    scenario = {"R": 500, "choice": "gatekeeper", "most": 4, "schedule": "sequential"}
    Path("c.yaml").write_text(
        json.dumps({"extensions": [SHIPPED], "scenarios": {"mine": scenario}})
    )
    options = "c.csv --column n --males 3 --runs 3 --configfile c.yaml --json --no-plot"
    mine, _ = json.loads(command("compare", *options.split())[1])
    assert (mine["choice"], mine["gini_high"], mine["fits"]) == ("gatekeeper", 0, True)


def test_an_extension_adds_no_runs_to_the_papers_study():
    plain = design_study(load_settings()).scenarios
    assert design_study(load_settings({"extensions": [SHIPPED]})).scenarios == plain


def test_a_rule_may_call_a_function_of_its_file(command):
    helper = "def first(n):\n    return np.arange(n) == 0\n"
    Path("own.py").write_text(HEAD + helper + rule("return first(view.sizes.size)"))
    words = "simulate --males 4 --females 6 --extension own.py --choice mine --json"
    assert json.loads(command(*words.split())[1])["harem_fraction"] == 0.25


def rule(body):
    return f"@harems.rule\ndef mine(view, p):\n    {body}"


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ("def broken(:", "", "line 3: invalid syntax"),
        ("import no_such_library", "", "line 3: ModuleNotFoundError"),
        ("x = 1", "", "no function under @harems.rule"),
        ("@harems.rule\ndef solitary(view, p): ...", "", "'solitary' is already taken"),
        ("@harems.rule(beta=2)\ndef mine(view, p): ...", "", "'beta' is already taken"),
        ("@harems.rule(steps=2)\ndef mine(view, p): ...", "", "'steps' is already taken"),
        ("@harems.measure\ndef group_gini(states, quality, p): ...", "", "already taken"),
        ("@harems.rule\ndef mine(view): ...", "", "must be a function of (view, p)"),
        (rule("return -np.ones(3)"), "--choice mine", "negative, NaN or infinite"),
        (rule("return view.offers * np.nan"), "--choice mine", "negative, NaN or infinite"),
        (rule("return np.ones(2)"), "--choice mine", "wrong length"),
        (rule("return 1.0"), "--choice mine", "wrong length"),
        (rule("return np.ones(3) * p.heat"), "--choice mine", "heat"),
        (
            rule("return np.ones(3) * len(open(__file__).read())"),
            "--choice mine",
            "does not compile",
        ),
        (rule("return 0.5 - view.sizes"), "--choice mine", "negative, NaN or infinite"),
        ("@harems.measure\ndef mine(states, quality, p): return states", "", "one number"),
        ("@harems.measure\ndef mine(states, quality, p): return 1 / 0", "", "ZeroDivisionError"),
    ],
)
def test_a_mistake_gets_one_line_that_names_the_file(command, source, options, message):
    Path("own.py").write_text(HEAD + source)
    words = f"simulate --males 3 --females 6 --extension own.py {options}"
    status, output, errors = command(*words.split())
    errors = errors.removeprefix("harems: compiling the model, which takes some seconds\n")
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert "own.py" in errors
    assert message in errors


def test_a_parameter_of_another_rule_is_refused(command):
    words = "simulate --males 3 --females 6 --temperature 2"
    assert "--temperature is no parameter" in command(*words.split(), "--extension", SHIPPED)[2]


SIMULATE = ("simulate", "--males", 5, "--females", 200, "--json")


def test_a_parameter_is_never_taken_for_the_start_of_another_option(command):
    Path("own.py").write_text(
        HEAD + "@harems.measure(m=1)\ndef mine(states, quality, p): return p.m"
    )
    found = json.loads(command(*SIMULATE, "--ext", "own.py", "--m", 3, "--ste", 4)[1])
    assert (found["males"], found["mine"], found["steps"]) == (5, 3, 4)


def test_an_infinite_measure_is_null_in_json(command):
    Path("own.py").write_text(HEAD + "@harems.measure\ndef mine(states, quality, p): return np.inf")
    assert json.loads(command(*SIMULATE, "--extension", "own.py")[1])["mine"] is None


@pytest.mark.parametrize(
    ("config", "is_loaded"),
    [
        ("extensions: [own.py]", True),
        ("extensions: [own.py]\nsamples: [a, b]", False),
        ("extensions: [fastq, bam]", False),
        ("extensions: {reads: fastq}", False),
        ("- a list", False),
        ("a: !include b.yaml", False),
    ],
)
def test_simulate_names_what_it_loads_unasked_and_leaves_other_projects_alone(
    command, config, is_loaded
):
    Path("own.py").write_text(HEAD + "@harems.measure\ndef mine(states, quality, p): return 1")
    Path("config").mkdir()
    Path("config/config.yaml").write_text(config)
    status, output, errors = command(*SIMULATE)
    assert (status, "mine" in json.loads(output), "loading own.py" in errors) == (
        0,
        *[is_loaded] * 2,
    )


CHOSEN = 1


def is_chosen(males):
    return np.arange(males) < CHOSEN


def test_in_a_script_a_rule_may_call_a_helper_and_sees_a_changed_global(monkeypatch):
    @harems.rule
    def first_few(view, p):
        return is_chosen(view.sizes.size) * 1.0

    for count in (1, 3):
        monkeypatch.setitem(globals(), "CHOSEN", count)
        states = simulate([20] * 5, 200, 3, Parameters(choice="first_few"), 0)
        assert (states > 0).mean() == count / 5


class Males(Enum):
    ONE, THREE = 1, 3


@pytest.mark.parametrize(
    ("values", "helper"),
    [((Males.ONE, Males.THREE), lambda: CHOSEN.value), ((min, max), lambda: CHOSEN(1, 3))],
    ids=["an Enum", "a built-in function"],
)
def test_so_it_does_a_global_that_is_no_number(monkeypatch, values, helper):
    @harems.rule
    def first_few(view, p):
        return (np.arange(view.sizes.size) < helper()) * 1.0

    for value, count in zip(values, (1, 3), strict=True):
        monkeypatch.setitem(globals(), "CHOSEN", value)
        states = simulate([20] * 5, 200, 3, Parameters(choice="first_few"), 0)
        assert (states > 0).mean() == count / 5


def test_in_a_script_a_rule_that_draws_its_own_numbers_gets_a_warning():
    @harems.rule
    def noisy(view, p):
        return np.random.random(view.sizes.size)  # noqa: NPY002

    with pytest.warns(InputWarning, match="the seed does not fix its runs"):
        simulate([20] * 5, 9, 3, Parameters(choice="noisy"), 0)


def test_a_users_measure_keeps_its_name_and_values_where_one_of_ours_has_taken_it(command):
    Path("own.py").write_text(HEAD + "@harems.measure\ndef mean_payoff(states, q, p): return -7")
    _, output, errors = command(*SIMULATE, "--extension", "own.py")
    assert json.loads(output)["mean_payoff"] == -7
    assert "mean_payoff replaces ours of that name" in errors
    study = design_study(load_settings({"extensions": ["own.py"]}))
    assert differences(study, ("main", "poor_homogeneous")) == {"mean_payoff"}
