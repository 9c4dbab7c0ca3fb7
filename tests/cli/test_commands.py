import json
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scipy import stats

from harems.analysis import display
from harems.analysis.appendix import appendix_a
from harems.field.census import Census
from harems.field.estimate import estimate
from harems.resources import PROJECT
from harems.storage.tables import write_table
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.helpers import reference

SIZES = [1, 2, 2, 3, 5, 8, 4, 4, 6, 1, 12]


@pytest.fixture
def census(tmp_path):
    path = tmp_path / "mi $censo$.csv"
    path.write_text(
        "site,n\n" + "".join(f"{'ab'[i % 2]},{n}\n" for i, n in enumerate([*SIZES, 0, "NA"]))
    )
    return path


def test_gini_as_json(command, census):
    status, output, _ = command("gini", census, "--column", "n", "--json")
    (result,) = json.loads(output)
    assert status == 0
    assert list(result) == [
        "groups",
        "mean",
        "sd",
        "gini",
        "ci_low",
        "ci_high",
        "skipped",
        "chance_gini",
        "chance_p",
        "chance_p_even",
        "chance_p_if_young",
        "chance_low",
        "chance_high",
        "group_is",
        "rows_used",
        "largest_group",
        "largest_size",
        "young",
        "assumes",
        "verdict",
    ]
    expected = {
        "groups": 11,
        "mean": np.mean(SIZES),
        "sd": np.std(SIZES, ddof=1),
        "gini": reference.gini(SIZES),
        "skipped": 2,
    }
    assert {key: result[key] for key in expected} == pytest.approx(expected)


def test_gini_by_a_column_reports_what_it_skipped(command, census):
    _, output, _ = command("gini", census, "--column", "n", "--by", "site")
    assert re.search(rf"^b .* 5 +{reference.gini(SIZES[1::2]):.4f} ", output, re.MULTILINE)
    assert "1 empty or NA, 1 zero" in output


def test_one_group_has_no_gini(command, census):
    (result,) = json.loads(command("gini", census, "--column", "n", "--where", "n=12", "--json")[1])
    assert result["mean"] == 12
    assert {result[key] for key in ("gini", "sd", "ci_low", "chance_gini", "chance_p")} == {None}


@pytest.mark.parametrize(("sizes", "interval"), [([4] * 9, (0, 0)), ([1, 3], (0, 0.25))])
def test_the_interval_of_a_degenerate_census(sizes, interval):
    found = estimate(Census(sizes))
    assert (found.ci_low, found.ci_high) == interval


def test_the_interval_is_scipys_bca_bootstrap():
    sizes = np.random.default_rng(0).geometric(0.2, 25)

    def pairwise(x, axis):
        return np.abs(x[..., None] - x[..., None, :]).mean(axis=(-1, -2)) / (2 * x.mean(axis=axis))

    expected = stats.bootstrap(
        (sizes,), pairwise, n_resamples=400_000, batch=500, rng=1
    ).confidence_interval
    found = estimate(Census(sizes.tolist()), resamples=400_000)
    assert (found.ci_low, found.ci_high) == pytest.approx(tuple(expected), abs=0.003)


def test_compare_places_a_census_among_single_states(command, tmp_path):
    # Four females, two males, at random: (4), (2, 2) and (3, 1) have chances 2, 6 and 8 in 16.
    (tmp_path / "c.csv").write_text("n\n4\n2\n")
    status, output, _ = command(
        "compare", "c.csv", "--column", "n", "--males", 2, "--subtract-male", "--json", "--no-plot"
    )
    results = {row["scenario"]: row for row in json.loads(output)}
    null = results["random_choice"]
    assert (status, len(results)) == (0, 7)
    assert (null["females"], null["observed_gini"], null["gini_low"], null["gini_high"]) == (
        4,
        0.25,
        0,
        0.25,
    )
    assert null["percentile"] == pytest.approx(75, abs=1)


@pytest.mark.parametrize(("sizes", "position"), [([5] * 20, "below"), ([1] * 19 + [81], "above")])
def test_compare_can_reject_the_model(command, tmp_path, sizes, position):
    (tmp_path / "c.csv").write_text("n\n" + "\n".join(map(str, sizes)))
    _, output, _ = command(
        "compare", "c.csv", "--column", "n", "--males", 20, "--runs", 10, "--json", "--no-plot"
    )
    assert {row["position"] for row in json.loads(output)} == {position}


def test_compare_draws_without_overwriting(command, census):
    Path("compare.png").write_text("mine")
    status, output, _ = command(
        "compare",
        census,
        "--column",
        "n",
        "--males",
        15,
        "--scenario",
        "poor_homogeneous",
        "--runs",
        5,
    )
    assert status == 0
    assert "11 groups of 48 females" in output
    assert Path("compare.png").read_text() == "mine"
    assert Path("compare_2.png").read_bytes().startswith(b"\x89PNG")


def test_simulate_prints_measures_and_saves_a_plot(command):
    options = [
        "--males",
        30,
        "--females",
        90,
        "--choice",
        "random",
        "--steps",
        2000,
        "--R",
        "uniform:1,39",
    ]
    status, output, _ = command("simulate", *options, "--json", "--plot", "run.pdf")
    assert status == 0
    assert json.loads(output)["harem_fraction"] == pytest.approx(1 - (29 / 30) ** 90, abs=0.003)
    assert Path("run.pdf").read_bytes().startswith(b"%PDF")


def test_simulate_leads_with_words_that_chance_can_check(command):
    options = "--males 10 --females 20 --choice random --steps 20000"
    words = command("simulate", *options.split())[1].partition("\n\n")[0]
    harems, size, gini, chance, moving = map(float, re.findall(r"\d+\.\d+", words))
    expected = 10 * (1 - 0.9**20)
    assert (harems, size) == pytest.approx((expected, 20 / expected), abs=0.06)
    assert gini == pytest.approx(chance, abs=0.003)
    assert moving == pytest.approx(90, abs=0.3)


@pytest.mark.parametrize(("males", "females"), [(1, 1), (6, 12), (500, 90_000)])
def test_simulate_animates_any_population(command, males, females):
    options = f"--males {males} --females {females} --burn-in 1 --steps 2 --animate herd.gif"
    assert command("simulate", *options.split())[0] == 0
    with Image.open("herd.gif") as picture:
        assert (picture.format, picture.n_frames) == ("GIF", 3)


def test_init_writes_the_generic_profiles_script_ready_to_run(command):
    command("init", "study")
    assert os.access("study/profiles/generic/status.sh", os.X_OK)


def test_init_overwrites_nothing(command):
    Path("study/config").mkdir(parents=True)
    Path("study/config/ci.yaml").write_text("mine")
    status, output, _ = command("init", "study")
    assert status == 0
    assert "kept   study/config/ci.yaml" in output
    assert Path("study/config/ci.yaml").read_text() == "mine"
    for name in (
        "config/config.yaml",
        "profiles/slurm/config.yaml",
        "profiles/default/config.yaml",
    ):
        assert Path("study", name).read_bytes() == (PROJECT / name).read_bytes()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("gini none.csv --column n", "none.csv: cannot open it: No such file"),
        ("gini . --column n", "Is a directory"),
        ("gini FILE --column m", "its columns are 'site', 'n'"),
        ("gini FILE --column n --young 2", "error: --young must be a number from 0 to 1, not 2"),
        ("gini FILE --column n --young nan", "--young must be a number from 0 to 1, not 'nan'"),
        ("compare FILE --column n --males 20 --seen 0", "--seen must be a number from 0.01 to 1"),
        ("compare FILE --column n --males 5", "5 males cannot hold 11 groups"),
        (
            "compare FILE --column n --males 20 --scenario poor_homogenous",
            "did you mean 'poor_homogeneous'",
        ),
        ("compare FILE --column n --males 20 --plot no/such.png", "there is no folder 'no'"),
        ("compare FILE --column n --males 999999999", "past the limit"),
        ("simulate --males 0 --females 3", "--males: must be a whole number of at least 1"),
        ("simulate --males 3 --females 3 --H nan", "H must be from 0"),
        ("simulate --males 3 --females 3 --R 1,2", "R lists 2 males"),
        ("simulate --males 3 --females 3 --R lots", "--R must be a number"),
        ("simulate --males 3 --females 3 --plot a.doc", "must end in one of .png"),
        ("simulate --males 3 --females 3 --animate a.png", "must end in one of .gif"),
        ("init FILE", "cannot write"),
    ],
)
def test_bad_input_ends_in_a_message(command, census, words, message):
    status, output, errors = command(
        *(census if word == "FILE" else word for word in words.split())
    )
    assert (status, output) == (2, "")
    assert message in errors


def test_the_help_says_that_the_model_counts_females(command):
    assert "counts females only" in " ".join(command("compare", "--help")[1].split())


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"", "--configfile nope.yaml", "cannot read nope.yaml"),
        (b"", "--config H=25", "'parameters={H: 25}', not 'H=25'"),
        (b"", "--config c.yaml", "a file goes after --configfile"),
        (b"# Vicu\xf1a", "--configfile c.yaml", "save it as UTF-8"),
        (b"steps: 5\nmales: [10, 20", "--configfile c.yaml", "at line 2"),
        (b"scenarios:\n a: {}\n a: {}", "--configfile=c.yaml", "line 3 repeats the key 'a'"),
    ],
)
def test_run_names_what_snakemake_would_choke_on(command, monkeypatch, content, options, message):
    monkeypatch.setattr("os.execv", lambda *_: pytest.fail("Snakemake was started"))
    Path("c.yaml").write_bytes(content)
    status, _, errors = command("run", "-n", *options.split())
    assert (status, errors.count("\n")) == (2, 1)
    assert message in errors


def test_compare_leaves_out_a_scenario_that_lists_other_males(command, census):
    Path("c.yaml").write_text("scenarios: {pair: {R: [5, 9], males: 2}, any: {R: 9}}")
    options = ["--males", 15, "--runs", 2, "--configfile", "c.yaml", "--json", "--no-plot"]
    _, output, errors = command("compare", census, "--column", "n", *options)
    assert [row["scenario"] for row in json.loads(output)] == ["any", "random_choice"]
    assert "another number of males: pair\n" in errors


def test_appendix_a_agrees_with_the_command_and_marks_a_wide_sd(command, census):
    records = [{"file": str(census), "column": "n"}, {"mean": 9, "sd": 16}]
    settings = load_settings({"field_data": records, "appendix": {"repeats": 10}})
    table = appendix_a(design_study(settings))
    (result,) = json.loads(command("gini", census, "--column", "n", "--json")[1])
    assert table.loc[6, ["ci_low", "ci_high"]].tolist() == [result["ci_low"], result["ci_high"]]
    marked = display.appendix_a(table)["Source"].str.contains("unreliable")
    assert marked.tolist() == [False] * 7 + [True]


def test_seeds_lists_the_verdicts_that_flip(command, monkeypatch):
    def study(words):
        config = dict(word.split("=") for word in words[words.index("--config") + 1 :])
        (folder := Path(config["results_dir"], "tables")).mkdir(parents=True)
        verdicts = ["reproduced", "partly" if config["seed"] == "8" else "reproduced"]
        claims = pd.DataFrame({"id": ["firm", "shaky"], "verdict": verdicts})
        write_table(folder / "claims.csv", claims, {})
        write_table(folder / "rivals.csv", claims.head(1).assign(rival="random"), {})
        return subprocess.CompletedProcess(words, 0)

    monkeypatch.setattr(subprocess, "run", study)
    Path("c.yaml").write_text("seed: 7")
    output = command("seeds", "--more", 2, "--configfile", "c.yaml")[1]
    assert re.search(r"ours +shaky +reproduced +partly +reproduced\n1 of 3 verdicts flip", output)
