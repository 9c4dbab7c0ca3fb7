"""Mistakes that change the answer are named, and files that only look like them get no warning."""

import json
import re
import shlex
import warnings
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from harems import InputError, InputWarning
from harems.analysis.appendix import appendix_a
from harems.field.census import censuses_of_record, read_censuses
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.helpers import reference

SIZES = [1, 2, 2, 3, 3, 4, 4, 5, 7, 9]
NAMES = ["Ash", "Bay", "Box", "Elm", "Fig", "Fir", "Gum", "Oak", "Tea", "Yew"]
HERD = dict(zip(NAMES, SIZES, strict=True))
MONTHS = ["2021-03", "2021-04", "2021-05", "2021-06"]
MARES = [(name, f"{name}{i}", size) for name, size in HERD.items() for i in range(size)]


def csv(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def surveys(header, times=MONTHS, names=NAMES):
    return csv(header, [(t, *group) for t in times for group in zip(names, SIZES, strict=True)])


def typed_once(labels):
    return [label if i == 0 or label != labels[i - 1] else "" for i, label in enumerate(labels)]


BLOCKS = list(zip(typed_once([x[0] for x in MARES]), [x[1] for x in MARES], strict=True))
FILES = {
    "surveys": surveys("month,group,n"),
    "one_missed": surveys("month,group,n").replace("Yew,9", "Yew,NA", 1),
    "serials": surveys("month,group,n", names=[f"G{i:02}" for i in range(1, 11)]),
    "numbers": surveys("Survey no.,Harem ID,n", times=[1, 2, 3], names=range(1, 11)),
    "foreign": surveys("Monat,Gruppe,n"),
    "odd_names": surveys("survey date,$(the) group,n", times=["2021-03-02", "2021-04-06"]),
    "growing": csv(
        "date,herd,n",
        [
            (f"{2020 + year}-05-{i + 1:02}", NAMES[i], size + year)
            for year in (0, 1)
            for i, size in enumerate(SIZES)
        ],
    ),
    "sites_by_year": csv(
        "site,year,group,n",
        [(s, y, i, n) for s in ("N", "S") for y in (2020, 2021) for i, n in enumerate(SIZES)],
    ),
    "resighted": csv("month,harem,tag", [(t, *x[:2]) for t in MONTHS for x in MARES]),
    "untagged": csv("month,harem", [(t, x[0]) for t in MONTHS for x in MARES]),
    "size_on_rows": csv("group,tag,n", MARES),
    "size_on_some_rows": csv("group,n", [x for x in HERD.items() for _ in range(2)]),
    "blocks": csv("harem,mare", BLOCKS),
    "blocks_led_by_males": csv(
        "harem,sex", [row for name, n in HERD.items() for row in [(name, "M"), *[("", "F")] * n]]
    ),
    "year_once": csv("year,n", zip(typed_once([2020] * 10 + [2021] * 10), SIZES * 2, strict=True)),
    "columns": "Ash,Bay,Bachelors,Box\na,b,m,d\n,c,n,e\n,,o,f\n,,p,\n",
    "with_bachelors": csv("site,group,n", [("N", "Ash", 2), ("N", "BM", "many"), ("S", "Ash", 5)]),
    # These only look like a mistake.
    "several_days": csv(
        "date,group,n", [(f"2021-03-0{1 + i % 3}", *x) for i, x in enumerate(HERD.items())]
    ),
    "numbered_by_site": csv(
        "site,date,group,n",
        [
            (s, f"2021-03-0{d}", f"G{i}", n)
            for d, s in enumerate("NS", 1)
            for i, n in enumerate(SIZES)
        ],
    ),
    "kinds": csv(
        "date,group,n",
        [(f"2021-03-0{d}", *x) for d in range(1, 7) for x in (("family", 4), ("bachelors", 20))],
    ),
    "parts": csv(
        "group,stage,n",
        [row for name, n in HERD.items() for row in ((name, "adult", n), (name, "young", n // 2))],
    ),
    "equal_parts": csv(
        "group,stage,n",
        [
            (name, stage, n)
            for name, n in zip("ABC", (3, 4, 5), strict=True)
            for stage in ("adults", "young")
        ],
    ),
    "parts_on_two_days": csv(
        "date,group,stage,n",
        [
            row
            for name, n in HERD.items()
            for row in (("2021-03-01", name, "adult", n), ("2021-03-02", name, "young", 1))
        ],
    ),
    "ones": csv("group,n", [(x[0], 1) for x in MARES]),
    "captures": csv("date,harem,tag", [(MONTHS[i % 2], *x[:2]) for i, x in enumerate(MARES)]),
    "births": csv("birth_year,harem", [(2010 + i % 2, x[0]) for i, x in enumerate(MARES)]),
    "a_few_strays": csv(
        "harem,mare", [("" if i % 9 == 4 else x[0], x[1]) for i, x in enumerate(MARES)]
    ),
    "a_few_unnamed": csv("group,n", [("" if n == 3 else name, n) for name, n in HERD.items()]),
    "both_typed_once": csv("harem,mare,n", [(*x, HERD.get(x[0], "")) for x in BLOCKS]),
    "notes": csv(
        "harem,note", [(x[0], {0: "lame", 7: "old"}.get(i, "")) for i, x in enumerate(MARES)]
    ),
}


@pytest.fixture
def gini(command):
    def run(words):
        name, *options = shlex.split(words)
        Path(name).write_text(FILES[name])
        status, output, errors = command("gini", name, *options, "--json")
        found = [(x["groups"], x["mean"], x["gini"]) for x in json.loads(output or "[]")]
        return status, found, errors

    return run


def answers(*subsets):
    return [pytest.approx((len(x), np.mean(x), reference.gini(x))) for x in subsets]


@pytest.mark.parametrize(
    ("words", "mend", "subsets"),
    [
        ("surveys --column n", "--unique group", [SIZES]),
        ("surveys --column n", "--by month", [SIZES] * 4),
        ("surveys --column n --group group", "--unique group", [SIZES]),
        ("surveys --column n --group group", "--by month", [SIZES] * 4),
        ("serials --column n", "--unique group", [SIZES]),
        ("numbers --column n", "--by 'Survey no.'", [SIZES] * 3),
        ("foreign --column n", "--unique Gruppe", [SIZES]),
        ("odd_names --column n", "--unique '$(the) group'", [SIZES]),
        ("growing --column n", "--by date:year", [SIZES, [n + 1 for n in SIZES]]),
        ("sites_by_year --column n", "--unique site --unique group", [SIZES * 2]),
        ("sites_by_year --column n --by site", "--by year", [SIZES] * 4),
        ("resighted --group harem", "--unique tag", [SIZES]),
        ("untagged --group harem", "--by month", [SIZES] * 4),
        ("size_on_rows --group group --column n", "--unique group", [SIZES]),
        ("size_on_rows --column n", "--unique group", [SIZES]),
        ("size_on_some_rows --group group --column n", "--unique group", [SIZES]),
        ("blocks --group harem", "--fill-down", [SIZES]),
        ("blocks_led_by_males --group harem --where sex=F", "--fill-down", [SIZES]),
        ("year_once --column n --by year", "--fill-down", [SIZES] * 2),
        ("year_once --column n --where year=2021", "--fill-down", [SIZES]),
    ],
)
def test_a_mistake_is_named_with_an_option_that_mends_it(gini, words, mend, subsets):
    assert mend in gini(words)[2]
    assert gini(f"{words} {mend}") == (0, answers(*subsets), "")


@pytest.mark.parametrize(("name", "group"), [("growing", "herd"), ("one_missed", "group")])
def test_unique_is_not_advised_where_it_would_refuse_the_file(gini, name, group):
    assert re.findall(r"--\w+", gini(f"{name} --column n")[2]) == ["--by", "--where"]
    assert gini(f"{name} --column n --unique {group}")[0] == 2


def test_repeated_surveys_are_named_when_each_group_is_a_subset(gini):
    assert "10 groups seem to be counted as 40" in gini("surveys --column n --by group")[2]


def test_pooled_surveys_give_a_false_verdict_that_the_mend_removes(command):
    Path("c.csv").write_text(FILES["surveys"])
    _, output, errors = command("gini", "c.csv", "--column", "n")
    assert output.startswith("These groups are more unequal")
    assert "10 groups seem to be counted as 40" in errors
    assert "p = 0.19" in command("gini", "c.csv", "--column", "n", "--unique", "group")[1]


@pytest.mark.parametrize(
    "words",
    [
        "surveys --column n --where month=2021-04",
        "surveys --column n --group group --group month",
        "several_days --column n",
        "several_days --column n --group group",
        "numbered_by_site --column n",
        "kinds --column n",
        "parts --group group --column n",
        "equal_parts --group group --column n",
        "parts_on_two_days --group group --column n",
        "ones --group group --column n",
        "size_on_rows --group group",
        "captures --group harem",
        "births --group harem",
        "a_few_strays --group harem",
        "a_few_unnamed --group group --column n",
        "both_typed_once --group harem --column n",
        "notes --group harem --where note=NA",
    ],
)
def test_a_file_that_only_looks_alike_gets_no_advice(gini, words):
    status, _, errors = gini(words)
    assert status == 0
    assert "--" not in errors


def test_groups_numbered_afresh_each_day_are_seldom_taken_for_the_same(tmp_path):
    generator, path = np.random.default_rng(0), tmp_path / "c.csv"
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as found:
        for _ in range(60):
            days = enumerate(generator.integers(4, 12, 4), 1)
            rows = [(d, i + 1, 1 + generator.poisson(3)) for d, n in days for i in range(n)]
            path.write_text(csv("day,group,n", rows))
            read_censuses(path, "n")
    assert len(found) <= 2


@pytest.mark.parametrize(
    ("words", "sizes"),
    [
        ("columns --group-per-column --exclude bachelors", [1, 2, 3]),
        ("columns --group-per-column --exclude col:3 --exclude Ash", [2, 3]),
        (
            "blocks --group harem --fill-down --exclude Yew --exclude ' oak'",
            [1, 2, 2, 3, 3, 4, 4, 7],
        ),
        ("size_on_rows --column n --unique group --exclude Yew", SIZES[:-1]),
        ("with_bachelors --column n --group site --group group --exclude BM", [2, 5]),
        ("with_bachelors --column n --group site --group group --exclude 'N, BM'", [2, 5]),
    ],
)
def test_exclude_leaves_out_a_group(gini, words, sizes):
    assert gini(words) == (0, answers(sizes), "")


def test_fill_down_leaves_na_and_notes_alone(tmp_path):
    path = tmp_path / "c.csv"
    path.write_text("harem,note,mare\n,,z\nAsh,dead,a\n,,b\n ,,c\nNA,,d\n,,e\nBay,,f\n")
    with pytest.warns(InputWarning, match=r"row 2 \(and 2 more\) names no group"):
        census = read_censuses(path, group="harem", where="note=NA", fill_down=True)[""]
    assert census.sizes == [2, 1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("columns --group-per-column --exclude Batchelors", "did you mean 'Bachelors'?"),
        ("size_on_rows --group group --exclude Yews", "no group 'Yews' to exclude; did you mean"),
        ("size_on_rows --group group --where group=Ash --exclude Ash", "leaves no group"),
        ("size_on_rows --column n --exclude Ash", "needs the column that names the groups"),
        ("size_on_rows --column n --fill-down", "needs a column of labels"),
        ("columns --group-per-column --fill-down", "cannot go with"),
    ],
)
def test_an_option_that_can_do_nothing_is_refused(gini, words, message):
    status, _, errors = gini(words)
    assert (status, errors.count("\n")) == (2, 1)
    assert message in errors


def save_as(kind, text, path):
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for line in text.splitlines():
            book.active.append([int(x) if x.isdigit() else x or None for x in line.split(",")])
        book.save(path)
    elif kind == "titled":
        path.write_text("Spring census\n\n" + text.replace(",", " ; ").replace("\n", "\n\n"))
    else:
        path.write_text(text.replace(",", "\t"), encoding="utf-16", newline="\r\n")


@pytest.mark.parametrize("kind", ["xlsx", "titled", "utf-16"])
@pytest.mark.parametrize(
    "words",
    [
        "surveys --column n",
        "size_on_rows --group group --column n",
        "blocks --group harem --fill-down --exclude Yew",
        "columns --group-per-column --exclude Bachelors",
    ],
)
def test_the_answer_is_the_same_however_the_file_was_saved(command, kind, words):
    name, *options = words.split()
    Path("plain").write_text(FILES[name])
    save_as(kind, FILES[name], Path("other"))
    plain, other = (command("gini", path, *options) for path in ("plain", "other"))
    assert (other[0], other[2]) == (0, plain[2])
    assert other[1].splitlines()[:5] == plain[1].splitlines()[:5]


def test_compare_warns_and_takes_the_same_options(command):
    Path("c.csv").write_text(FILES["blocks"])
    words = "compare c.csv --group harem --males 12 --runs 2 --no-plot --json"
    assert "--fill-down" in command(*words.split())[2]
    row = json.loads(command(*words.split(), "--fill-down", "--exclude", "Yew")[1])[0]
    assert (row["observed_groups"], row["females"]) == (9, sum(SIZES[:-1]))


def test_a_field_record_warns_and_takes_the_same_options(tmp_path):
    (tmp_path / "c.csv").write_text(FILES["blocks"])
    record = {"file": str(tmp_path / "c.csv"), "group": "harem"}
    with pytest.warns(InputWarning) as found:
        censuses_of_record(record)
    assert "--fill-down" in str(found[0].message)
    record |= {"fill_down": True, "exclude": ["Yew"]}
    settings = load_settings({"field_data": [record], "appendix": {"repeats": 2}})
    row = appendix_a(design_study(settings)).iloc[-1]
    assert row["gini"] == pytest.approx(reference.gini(SIZES[:-1]))
    assert row["source"] == "c.csv, harem, without Yew"


def test_running_out_of_memory_is_one_line(command, monkeypatch):
    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr("harems.field.census.read_table", exhaust)
    status, output, errors = command("gini", "c.csv", "--column", "n")
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert errors.startswith("harems: error: ran out of memory")
    with pytest.raises(InputError, match=r"c\.csv: ran out of memory"):
        censuses_of_record({"file": "c.csv", "column": "n"})
