"""An answer comes first, and its numbers, words and picture agree."""

import json
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.text import Text
from scipy import stats

import harems
from benchmarks import coverage
from harems.field.chance import Chance, against_chance
from harems.field.estimate import FEWEST_GROUPS_FOR_INTERVAL
from harems.field.wording import chance_verdict
from harems.field.wording.quantities import p_text
from harems.figures import field, style
from harems.resources import PROJECT

SITES = {
    "north": [3, 4] * 7,
    "ridge": [1, 1, 1, 1, 1, 2, 2, 2, 3, 9, 12, 14],
    "south": [1, 2, 2, 3, 3, 3, 4, 4, 5, 6],
}
OBSERVED_IN_B = "Observed in b: 3 groups of 16 females, with 9 males in all; Group Gini 0.1250."


def write(sites):
    rows = [f"{site},{n}" for site, sizes in sites.items() for n in sizes]
    Path("c.csv").write_text("\n".join(["site,n", *rows]), encoding="utf-8")
    return "c.csv", "--column", "n"


def tables_in(output):
    return [block.splitlines() for block in output.split("\n\n") if "\n---" in block]


@pytest.fixture
def drawn(monkeypatch):
    """The figures that a command saves."""
    figures, save = [], style.save
    monkeypatch.setattr(style, "save", lambda *pair: figures.append(pair[0]) or save(*pair))
    return figures


def texts_of(figure):
    return [text.get_text() for text in figure.findobj(Text)]


@given(
    st.lists(st.integers(1, 12), min_size=2, max_size=9),
    st.sampled_from([1, 3000, 10_000]),
    st.integers(0, 3),
)
def test_a_census_is_outside_chances_range_just_when_the_verdict_says_so(sizes, subsets, seed):
    found = against_chance(sizes, seed, subsets, young=0)
    assert (found.gini > found.chance_high) == (found.chance_p <= 0.025)
    assert (found.gini < found.chance_low) == (found.chance_p_even <= 0.025)


def test_chances_range_for_two_groups_is_the_binomials():
    # The Gini of two groups is their difference over twice their sum.
    larger = np.arange(15, 30)
    share_up_to = (stats.binom(30, 0.5).pmf(larger) * np.where(larger > 15, 2, 1)).cumsum()
    expected = (2 * larger[share_up_to.searchsorted([0.025, 0.975])] - 30) / 60
    found = harems.chance([10, 20])
    assert (found.chance_low, found.chance_high) == pytest.approx(expected)


def test_the_verdict_errs_once_in_twenty_and_the_interval_needs_many_groups():
    false_alarms, holds = coverage.rates(coverage.BY_CHANCE, FEWEST_GROUPS_FOR_INTERVAL, 200)
    assert false_alarms == pytest.approx(0.05, abs=0.045)  # Three standard errors.
    assert holds > 0.85 > 0.7 > coverage.rates(coverage.BY_CHANCE, 5, 200)[1]


def test_rounding_never_crosses_the_line_of_the_verdict():
    assert list(map(p_text, [0.0498, 0.05, 0.0502, 0.214])) == ["0.05", "0.05", "0.0502", "0.21"]
    outside = Chance(0.30004, 0.2, 0.024, 0.98, chance_low=0.1, chance_high=0.30001)
    assert chance_verdict.decimals(outside, 4) == 5


def test_each_subset_has_its_verdict_in_its_row(command):
    words = ["gini", *write(SITES | {"west": [4], "zero": [0]}), "--by", "site"]
    output = command(*words)[1]
    assert output.startswith(
        "Of 5 subsets, 1 is more unequal than chance (ridge), 1 is more even than chance (north), "
    )
    ((_, _, *lines),) = tables_in(output)
    rows = [re.split(r"\s{2,}", line) for line in lines]
    assert [row[1] for row in rows] == [
        "more even",
        "more unequal",
        "no clear difference",
        "no Gini",
        "no Gini",
    ]
    for row, found in zip(rows[:3], json.loads(command(*words, "--json")[1]), strict=False):
        assert row[4] == f"{found['chance_low']:.4f} to {found['chance_high']:.4f}"
        assert f"two-sided p = {row[5]})".replace("= ≤", "≤ ") in found["verdict"]


@pytest.mark.parametrize(
    ("options", "notes"),
    [
        ("gini", ["Up to 5 groups are", "holds 95% of", "1 subset in 20 ", "needs 30 groups"]),
        ("compare --males 9 --runs 3 --no-plot", ["states in 3 runs", OBSERVED_IN_B]),
    ],
)
def test_the_lines_below_the_subsets_speak_of_them_all(command, options, notes):
    name, *options = options.split()
    sites = {"a": [2, 3, 0, "NA"], "b": [7, 4, 5, 0], "c": [3, 4, 0]}
    output = command(name, *write(sites), "--by", "site", *options)[1]
    assert [note for note in notes if note not in output] == []
    assert output.splitlines()[-3:-1] == [
        "Rows used: 7. Largest group: row 6 in b, of size 7.",
        "Skipped, as no group: 3 zero, 1 empty or NA.",
    ]


def test_a_verdict_that_young_could_undo_is_marked_in_its_row(command):
    output = command("gini", *write({"a": [8, 22], "b": [1, 29]}), "--by", "site")[1]
    assert re.search(r"^a +more unequal\* .*\nb +more unequal ", output, re.MULTILINE)
    assert "* Half a young per female would undo this" in output


@pytest.mark.parametrize("options", ["gini", "compare --males 14-30 --runs 2 --no-plot"])
def test_tables_fit_100_columns_whatever_the_names(command, options):
    name, *options = options.split()
    Path("c.yaml").write_text(f"scenarios: {{{'long_name_' * 6}: {{R: 20}}}}")
    options += ["--configfile", "c.yaml"] if options else []
    sites = {f"{site} {'of the far valley ' * 6}": sizes for site, sizes in SITES.items()}
    tables = tables_in(command(name, *write(sites), "--by", "site", *options)[1])
    assert 90 < max(len(line) for table in tables for line in table) <= 100


@pytest.mark.parametrize("groups", [2, FEWEST_GROUPS_FOR_INTERVAL - 1, FEWEST_GROUPS_FOR_INTERVAL])
@pytest.mark.parametrize("by", [[], ["--by", "site"]])
def test_too_few_groups_get_words_in_place_of_an_interval(command, groups, by):
    words = ["gini", *write({"a": range(1, groups + 1)}), *by]
    output, (found,) = command(*words)[1], json.loads(command(*words, "--json")[1])
    assert output.splitlines()[0] == found["verdict"]
    is_trusted = groups >= FEWEST_GROUPS_FOR_INTERVAL
    assert (f"{found['ci_low']:.3f} to {found['ci_high']:.3f}" in output) == is_trusted
    assert ("too few groups" in output) != is_trusted


def test_the_plot_draws_chances_range_and_marks_each_verdict(command, drawn):
    words = ["gini", *write(SITES | {"tiny": [2, 3, 3, 3, 4]}), "--by", "site", "--json"]
    results = json.loads(command(*words, "--plot", "p.png")[1])
    (ax,) = drawn[0].axes
    (bars,) = ax.collections
    ranges = [segment[:, 1].tolist() for segment in bars.get_segments()]
    assert ranges == [[x["chance_low"], x["chance_high"]] for x in results]
    marked = {x.get_label(): list(x.get_xdata()) for x in ax.lines if "observed" in x.get_label()}
    assert marked == {
        "observed: more even than chance": [0],
        "observed: more unequal than chance": [1],
        "observed: no clear difference from chance": [2, 3],
    }
    assert ranges[3][0] <= results[3]["gini"] <= ranges[3][1]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("options", ["gini", "compare --males 14 --runs 2"])
def test_a_plot_says_what_was_counted_and_which_letters_it_lacks(command, drawn, caplog, options):
    name, *options = options.split()
    words = [*write({"北": SITES["north"], "Юг": SITES["south"]}), "--by", "site", *options]
    errors = command(name, *words, "--subtract-male", "--plot", "p.png")[2]
    assert re.fullmatch(r"harems: warning: the plot's font lacks '北'.*\nDrew p.png.\n", errors)
    assert {"c.csv: n less the male", "<U+5317>", "Юг"} <= set(texts_of(drawn[0]))
    assert not caplog.records


def test_the_studys_figure_draws_no_interval_for_a_small_census():
    records = pd.DataFrame({"groups": [5, 40], "species": ["北", "b"]}).assign(
        year=None, source=None, method="census", gini=0.3, ci_low=0.2, ci_high=0.4
    )
    cells = pd.DataFrame({"experiment": ["main"], "scenario": "s", "group_gini": 0.3})
    cells["choice"] = "solitary"
    figure = field.against_model(records, cells)
    assert [x[0, 1] for bars in figure.axes[0].collections for x in bars.get_segments()] == [1]
    assert {"a census, too few groups for an interval", "<U+5317>"} <= set(texts_of(figure))


def test_compare_prints_the_p_that_its_verdict_uses(command):
    words = ["compare", *write({"a": SITES["south"]}), "--males", 13, "--runs", 20, "--no-plot"]
    output, results = command(*words)[1], json.loads(command(*words, "--json")[1])
    assert output.splitlines()[0] == results[0]["verdict"]
    ((_, _, *lines),) = tables_in(output)
    for line, result in zip(lines, results, strict=True):
        _, verdict, p_value, *_ = re.split(r"\s{2,}", line)
        assert float(p_value) == pytest.approx(result["fit_p"], rel=0.05)
        assert verdict == ("fits" if float(p_value) > 0.05 else "does not fit")


def test_the_worked_example_prints_what_the_manual_shows(command):
    shutil.copytree(PROJECT / "config", "config")
    page = (PROJECT / "docs/field-data.md").read_text(encoding="utf-8")
    examples = re.findall(r"```console\n\$ harems (.*?)\n(.*?)```", page, re.DOTALL)
    assert examples
    for words, shown in examples:
        assert command(*shlex.split(words))[1].startswith(shown)
