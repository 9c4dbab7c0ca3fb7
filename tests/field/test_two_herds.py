"""Whether two herds differ: the numbers against a plain jackknife and SciPy, and the words."""

import json
import shlex
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

import harems
from benchmarks import coverage
from harems.figures import style
from tests.helpers.wording import numbers_in, says

EVEN = [3, 4, 5, 4] * 4
UNEQUAL = [1, 1, 1, 1, 1, 2, 2, 2, 3, 9, 12, 14]
SIZES = st.lists(st.integers(1, 12), min_size=3, max_size=12)


def corrected_gini(sizes):
    """The mean difference of two distinct groups, over twice the mean."""
    return np.mean([abs(a - b) for a, b in combinations(sizes, 2)]) / (2 * np.mean(sizes))


def pseudo_sd(sizes):
    left_out = [corrected_gini(np.delete(sizes, at)) for at in range(len(sizes))]
    return (len(sizes) - 1) * np.std(left_out, ddof=1)


@given(SIZES, SIZES)
def test_the_difference_is_welchs_test_on_the_jackknifes_variances(sizes, reference):
    assume(pseudo_sd(sizes) + pseudo_sd(reference) > 1e-9)
    summaries = [
        x for each in (sizes, reference) for x in (corrected_gini(each), pseudo_sd(each), len(each))
    ]
    found = harems.gini_difference(sizes, reference)
    assert found.difference == pytest.approx(summaries[0] - summaries[3], abs=1e-12)
    assert found.p == pytest.approx(stats.ttest_ind_from_stats(*summaries, equal_var=False).pvalue)
    for end in (found.low, found.high):  # An end is the difference that the test just rejects.
        shifted = summaries[0] - end, *summaries[1:]
        at_end = stats.ttest_ind_from_stats(*shifted, equal_var=False)
        assert at_end.pvalue == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("sizes", "reference", "difference"),
    [([3] * 9, [5] * 20, 0), ([1, 3], [2, 2, 2], 0.5), ([4], EVEN, np.nan)],
)
def test_there_is_no_interval_with_no_variance_or_too_few_groups(sizes, reference, difference):
    found = harems.gini_difference(sizes, reference)
    assert found.difference == pytest.approx(difference, nan_ok=True)
    assert np.isnan([found.low, found.high, found.p]).all()


def test_zeros_are_no_groups_and_a_mistake_names_its_argument():
    assert harems.gini_difference([0, *EVEN], UNEQUAL) == harems.gini_difference(EVEN, UNEQUAL)
    with pytest.raises(harems.InputError, match=r"reference\[1\] must be a whole number"):
        harems.gini_difference(EVEN, [1, 2.5])


def test_the_interval_holds_the_true_difference_from_8_groups_on():
    # At a true 95%, 600 tries give between 92% and 98% about 999 times in 1,000.
    pair = coverage.UNEQUAL, coverage.BY_CHANCE
    assert 0.92 <= coverage.difference_held(pair, groups=8, censuses=600) <= 0.98


@pytest.fixture
def gini(command):
    def run(sites, *options):
        rows = [f"{site},{n}" for site, sizes in sites.items() for n in sizes]
        Path("c.csv").write_text("\n".join(["site,n", *rows]), encoding="utf-8")
        return command("gini", "c.csv", "--column", "n", "--by", "site", *options)

    return run


def test_the_first_sentence_has_the_difference_and_the_table_the_corrected_ginis(gini):
    _, output, _ = gini({"north": EVEN, "ridge": UNEQUAL}, "--against", "NORTH")
    first, found = output.splitlines()[0], harems.gini_difference(UNEQUAL, EVEN)
    assert says(first, "ridge are clearly more unequal than those of north")
    difference, _, low, high, _ = numbers_in(first)
    shown = list(map(float, (difference, low, high)))
    assert shown == pytest.approx([found.difference, found.low, found.high], abs=5e-4)
    assert says(
        output, f"north … 4.00 … {corrected_gini(EVEN):.3f} … {corrected_gini(UNEQUAL):.3f}"
    )
    assert "could explain" not in output and "too few for" not in output
    assert "clearly more even" in gini({"a": EVEN, "b": UNEQUAL}, "--against", "b")[1]


def test_herds_that_differ_only_through_their_mean_sizes_are_said_to(gini):
    # Each has the sizes that chance gives, at evenly spaced quantiles.
    sites = {}
    for name, mean in (("small", 4), ("large", 16)):
        empty = stats.poisson(mean).pmf(0)
        sites[name] = stats.poisson(mean).ppf(np.linspace(empty, 1, 62)[1:-1]).astype(int).tolist()
    first = gini(sites, "--against", "small")[1].splitlines()[0]
    assert says(first, "large are clearly more even … mean sizes (16.0 and 4.1) could explain it")
    by_chance = [harems.chance(sizes).chance_gini * 60 / 59 for sizes in sites.values()]
    assert float(numbers_in(first)[-1]) == pytest.approx(by_chance[1] - by_chance[0], abs=1e-3)


@pytest.mark.parametrize(
    ("sites", "outline"),
    [
        ({"a": EVEN, "b": [1, 4, 6, 2, 9]}, "95% interval … With 5 groups, b has too few"),
        ({"a": EVEN, "b": [1, 4]}, "no interval … b has 2 groups, too few"),
        ({"a": [4], "b": EVEN}, "no comparison … a has 1 group"),
        ({"a": EVEN, "b": [0]}, "no comparison … b has 0 groups"),
        ({"a": [4] * 9, "b": [2] * 9}, "no interval … no variance"),
        ({"a": [4] * 9, "b": UNEQUAL}, "95% interval … All groups of a have one size"),
    ],
)
def test_a_weak_comparison_says_so(gini, sites, outline):
    status, output, _ = gini(sites, "--against", "a", "--plot", "c.png")
    assert status == 0 and says(output.splitlines()[0], outline) and "nan" not in output


def test_many_subsets_get_one_sentence_that_counts_them(gini):
    sites = {f"s{n}": EVEN for n in range(6)} | {"t": UNEQUAL, "u": UNEQUAL}
    output = gini(sites, "--against", "s0")[1]
    assert says(output.splitlines()[0], "7 subsets … more unequal is 2 … more even is 0")
    assert "Nothing is corrected for the number of subsets" in output


def test_the_json_and_the_plot_have_the_functions_numbers(gini, monkeypatch):
    figures = []
    monkeypatch.setattr(style, "save", lambda figure, paths: figures.append(figure))
    options = "--against", "north", "--json", "--plot", "c.png"
    north, ridge = json.loads(gini({"north": EVEN, "ridge": UNEQUAL}, *options)[1])
    found = harems.gini_difference(UNEQUAL, EVEN)
    keys = ["difference", "difference_low", "difference_high", "difference_p"]
    assert [ridge[key] for key in keys] == [found.difference, found.low, found.high, found.p]
    assert [north[key] for key in keys] == [None] * 4
    _, ax = figures[0].axes
    assert ax.lines[-1].get_xydata()[1].tolist() == [1, found.difference]
    assert ax.collections[0].get_segments()[-1].tolist() == [[1, found.low], [1, found.high]]


def test_without_the_flag_one_line_gives_a_flag_that_works(gini):
    sites = {"El Alto's $HOME": EVEN, "ridge": UNEQUAL}
    (hint,) = [line for line in gini(sites)[1].splitlines() if "--against" in line]
    output = gini(sites, *shlex.split(hint.partition(" add ")[2]))[1]
    assert "than those of El Alto's $HOME" in output and "--against" not in output
    assert "--against" not in gini({"only": EVEN})[1]


def test_a_label_that_is_no_subset_gets_the_list_and_the_flag_needs_by(gini, command):
    status, _, error = gini({"north": EVEN, "ridge": UNEQUAL}, "--against", "nort")
    assert status != 0 and says(error, "no subset 'nort' … 'north', 'ridge'")
    assert "needs --by" in command("gini", "c.csv", "--column", "n", "--against", "north")[2]
    assert "only subset" in gini({"north": EVEN}, "--against", "north")[2]
