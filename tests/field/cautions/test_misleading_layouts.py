"""Ordinary layouts that would give a wrong verdict: each is named, and its innocent twin is not."""

import json
import shlex
from pathlib import Path

import openpyxl
import pytest

from harems.resources import PROJECT
from tests.helpers import reference

NORTH, SOUTH = [1, 8, 2, 8, 1, 8], [8, 1, 7, 2, 9, 1]
SIX = [3, 5, 4, 2, 4, 3]
NAMES = ["Ash", "Bay", "Box", "Elm", "Fig", "Fir"]
MEMBERS = "Ares,Bruno,Ciro\nAna,Bea,Cleo\nAda,,Cora\n,,Cuca\n"


def csv(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def harems_at_sites(north=range(1, 7), south=range(1, 7)):
    sites = [("north", north, NORTH), ("south", south, SOUTH)]
    return [(site, *x) for site, labels, sizes in sites for x in zip(labels, sizes, strict=False)]


def mares(harems):
    return [(site, harem) for site, harem, size in harems for _ in range(size)]


def typed_once(rows):
    return [("" if i and x[0] == rows[i - 1][0] else x[0], *x[1:]) for i, x in enumerate(rows)]


NUMBERED = list(enumerate(SIX, 1))
TAGGED = [(name, f"{name}{i}") for name, size in zip(NAMES, SIX, strict=True) for i in range(size)]
FILES = {
    "afresh": csv("site,harem", mares(harems_at_sites())),
    "afresh_counts": csv("site,harem,n", harems_at_sites()),
    "afresh_names": csv("site,harem", mares(harems_at_sites(NAMES, NAMES))),
    "afresh_foreign": csv("Gebiet,harem", mares(harems_at_sites())),
    "afresh_typed_once": csv("site,harem,n", typed_once(harems_at_sites())),
    "one_small_site": csv(
        "site,harem,n", [("a", i, 3) for i in range(30)] + [("b", 1, 2), ("b", 2, 5)]
    ),
    "running_on": csv("site,harem", mares(harems_at_sites(south=range(7, 13)))),
    "sexes_in_blocks": csv("sex,harem", mares(harems_at_sites())),
    "roaming": csv("site,harem,tag", [(site, *x) for site in "NS" for x in TAGGED]),
    "seen_at_two_sites": csv(
        "site,harem,n", [(s, *x) for s in "NS" for x in zip(NAMES, SIX, strict=True)]
    ),
    "sum_last": csv("group,n", [*NUMBERED, ("", 21)]),
    "sum_first": csv("group,n", [("", 21), *NUMBERED]),
    "sum_called_all": csv("group,n", [*NUMBERED, ("All groups", 21)]),
    "sum_of_two_columns": csv("n,young", [*((n, n - 1) for n in SIX), (21, 15)]),
    "sum_below_a_gap": csv("n", [*zip(SIX), (), (21,)]),
    "sum_of_many": csv("n", zip([*SIX, *SIX, 42])),
    "subtotals": csv(
        "site,group,n",
        [("a", 1, 3), ("a", 2, 5), ("a", "", 8), ("b", 1, 4), ("b", 2, 2), ("b", "", 6)],
    ),
    "large_last": csv("group,n", [*NUMBERED, (7, 21)]),
    "large_unnamed": csv("group,n", [*NUMBERED, ("", 20)]),
    "counts": MEMBERS + "2,1,3\n",
    "counts_below_each": "Ares,Bruno,Ciro\nAna,Bea,Cleo\nAda,n=1,Cora\nn=2,,Cuca\n,,n=3\n",
    "counts_of_tags": "Ares,Bruno,Ciro\n101,103,104\n102,,105\n,,106\n2,1,3\n",
    "note": MEMBERS + ",,\n,,\nwindy,,\n",
    "phrase": MEMBERS + ",,counted on 15 Jan\n",
    "sizes": "date,Ares,Bruno,Ciro\n2021-03-01,2,9,3\n2021-04-01,4,8,\n",
    "sizes_once": "Ares,Bruno,Ciro\n2,9,3\n",
    "tags": "Ares,Bruno,Ciro\n1,3,4\n2,,5\n,,6\n",
    "tags_from_one": "Ares,Bruno,Ciro\n1,1,1\n2,,2\n,,3\n",
    "ticks": "Ares,Bruno,Ciro\nx,,\n,x,\n,,x\nx,,\n,,x\n,x,\n,,x\n",
    "spaced": csv("unit", zip(["AMG3", "AMG 3", "B", "B"])),
    "zeros": csv("unit", zip(["H1", "H01", "B", "B"])),
    "accents": csv("unit", zip(["Ñandú", "Nandu", "B", "B"])),
    "distinct": csv("unit", zip(["1-11", "11-1", "111", "1.1", "11", "1.01", "101"])),
    "remarks": csv("unit", zip(["Ash", "Ash (new)", "Elm (a)", "Elm (b)"])),
    "unknown": csv("unit", zip(["Ash", "?", "?"])),
    "ditto": csv("unit", zip(["Ash", "ditto", "Elm"])),
    "two_words": "unit,sex\nAsh,F\nAsh,female\nElm,F\nElm,M\n",
    "coded": csv("n", zip([*SIX, 999])),
    "mean": csv("group,n", [*NUMBERED, ("Mean", 4)]),
    "years": "harem,2021,2022\nAsh,3,4\nElm,2,2\n",
    "fillers": "Ares,Bruno\nAna,Bea\nAda,x\n",
    "born_at": csv("natal site,harem", mares(harems_at_sites())),
    "no_stag": "stag,n\nAsh,3\nElm,4\nHinds with no stag,9\n",
    "unringed": "harem,ring\nAsh,unringed\nAsh,unringed\nElm,7\n",
    "bachelor_note": "n,notes\n3,\n4,bachelors\n2,bachelors nearby\n5,\n",
    "lone_bachelor": "harem,n\nAsh,3\nElm,4\nBachelors,1\n",
    "by_status": csv("status,harem", mares(harems_at_sites())),
    "caught_at": csv("site,harem", [(f"s{i}", n) for n, size in NUMBERED for i in range(size)]),
    "larger_herds": csv(
        "site,herd,n", [(i, "EW"[i % 2] * 2, n) for i, n in enumerate(NORTH + SOUTH)]
    ),
    "overlapping": csv("site,harem,n", harems_at_sites(south=range(4, 10))),
    "few_notes": csv("n,note", [(1, "a"), (2, "b"), (3, ""), *[(4, "c"), (9, "")] * 2, (5, "d")]),
    "ticks_of_one": "Ares,Bruno,Ciro\n1,,\n1,,\n,1,\n,,1\n,,1\n,,1\n",
    "heights": "n,elevation\n3,1950\n4,2000\n5,2050\n6,10400\n",
    "bachelor_type": "harem,type\nA,family\nC,family\nB,Bachelors\n",
    "three_parts": csv("unit", zip(["1-1-1", "1-11", "11-1"])),
    "chance_sum": "harem,n,young\nA,3,1\nB,4,2\nC,7,\nD,5,2\nE,2,1\nF,6,3\n",
    "chance_sum_by_a_note": "n,seen by\n3,Ana\n4,Ana\n7,\n5,Eva\n2,Eva\n6,Ana\n",
    "one_subtotal": "harem,n\nA,3\nB,4\n,7\nD,5\nE,2\nF,6\n",
    "coverage": "n,coverage\n3,total\n5,partial\n2,total\n8,total\n4,partial\n6,total\n",
    "coverage_of_mares": csv("harem,coverage", [(x, "total" * (x < "Box")) for x, _ in TAGGED]),
    "classes": "harem,class,n\nA,adult,4\nA,young,0\nA,total,4\nB,adult,6\nB,young,1\nB,total,7\n",
    "totals_on_top": "harem,n\nTotal,7\nA,2\nB,5\nTotal,4\nC,3\nD,1\n",
    "one_clan": csv("clan,session,n", [("East", *x) for x in NUMBERED]),
    "unheaded": "A,,B,,C,\nAna,,Eva,,Ida,\nBea,(Ana),Fe,(Eva),Jo,(Ida)\nCia,,,,Kim,\n",
    "dated_notes": "year,A,,B\n2021,Ana,lame,Eva\n2021,Bea,,\n",
}
PER_COLUMN = "--group-per-column"


@pytest.fixture
def gini(command):
    """The first result, or None if the file is refused, and the messages."""

    def run(name, options):
        if name in FILES:
            Path(name).write_text(FILES[name], encoding="utf-8")
        status, output, errors = command("gini", name, *shlex.split(options), "--json")
        return json.loads(output)[0] if status == 0 else None, errors

    return run


@pytest.mark.parametrize(
    ("name", "options", "remedy", "sizes"),
    [
        ("afresh", "--group harem", "--group site", NORTH + SOUTH),
        ("afresh_counts", "--group harem --column n", "--group site", NORTH + SOUTH),
        ("afresh_counts", "--unique harem --column n", "--unique site", NORTH + SOUTH),
        ("afresh_names", "--group harem", "--group site", NORTH + SOUTH),
        ("afresh_foreign", "--group harem", "--group Gebiet", NORTH + SOUTH),
        (
            "afresh_typed_once",
            "--group harem --column n",
            "--group site --fill-down",
            NORTH + SOUTH,
        ),
        ("overlapping", "--group harem --column n", "--group site", NORTH + SOUTH),
        ("one_small_site", "--group harem --column n", "--group site", [3] * 30 + [2, 5]),
        ("seen_at_two_sites", "--column n", "--unique harem", SIX),
    ],
)
def test_places_are_named_with_a_remedy_that_works(gini, name, options, remedy, sizes):
    assert remedy in gini(name, options)[1]
    found, errors = gini(name, f"{options} {remedy}")
    assert (found["groups"], errors) == (len(sizes), "")
    assert found["gini"] == pytest.approx(reference.gini(sizes))


def test_the_example_census_numbers_its_groups_afresh_at_each_site(gini):
    path = str(PROJECT / "config/example_census.csv")
    options = "--column adults --group group --subtract-male"
    assert "add --group site" in gini(path, options)[1]
    found, errors = gini(path, f"{options} --group site")
    assert (found["groups"], round(found["gini"], 4), errors) == (30, 0.2425, "")


@pytest.mark.parametrize(
    ("name", "options", "warning"),
    [
        ("sum_last", "--column n", "row 8 holds the sum"),
        ("sum_first", "--column n", "row 2 holds the sum"),
        ("sum_called_all", "--column n --group group", "row 8 holds the sum"),
        ("sum_of_two_columns", "--column n", "row 8 holds the sum"),
        ("sum_below_a_gap", "--column n", "row 9 holds the sum"),
        ("sum_of_many", "--column n", "row 14 is as large as all others"),
        ("subtotals", "--column n", "row 4 holds the sum of other rows (see also row 7)"),
        ("counts", PER_COLUMN, "numbers in row 5 seem to count"),
        ("counts_below_each", PER_COLUMN, "numbers in rows 3 to 5 seem to count"),
        ("counts_of_tags", PER_COLUMN, "numbers in row 5 seem to count"),
        ("note", PER_COLUMN, "row 7, column 'Ares': 'windy' looks like a note"),
        ("phrase", PER_COLUMN, "row 5, column 'Ciro': 'counted on 15 Jan' looks like a note"),
        ("sizes", f"{PER_COLUMN} --exclude date", "look like group sizes"),
        ("sizes_once", PER_COLUMN, "look like group sizes"),
        ("remarks", "--group unit", "row 3 is kept apart"),
        ("unknown", "--group unit", "add --exclude '?'"),
        ("ditto", "--group unit", "empty such cells, and use --fill-down"),
        ("two_words", "--group unit --where sex=F", "write 'sex in f,female'"),
        ("bachelor_type", "--group harem", "out with --where 'type!=Bachelors'"),
        ("bachelor_note", "--column n", "row 3 is called 'bachelors' but is counted; delete"),
        ("no_stag", "--column n", "row 4 is called 'Hinds with no stag'"),
        ("unringed", "--group harem --unique ring", "row 3 is taken for a repeat of an earlier"),
        ("coded", "--column n", "row 8 has a size that looks like a code"),
        ("mean", "--column n", "row 8 is called 'Mean'"),
        ("years", "--column 2021 --column 2022", "different dates are added up"),
        ("fillers", PER_COLUMN, "cells that say 'x'"),
        ("spaced", "--group unit", "'AMG 3' and 'AMG3'"),
        ("zeros", "--group unit", "'H01' and 'H1'"),
        ("accents", "--group unit", "'Nandu' and 'Ñandú'"),
        ("one_subtotal", "--column n", "row 4 holds the sum"),
        ("classes", "--column n --where class!=young", "row 4 (and 1 more) looks like a total"),
        ("totals_on_top", "--column n", "row 2 (and 1 more) looks like a total"),
        ("one_clan", "--column n --group clan", "added up; keep one sighting of each"),
        ("unheaded", PER_COLUMN, "col:2 (and 2 more) has no heading"),
        ("dated_notes", f"{PER_COLUMN} --exclude year", "col:3 has no heading"),
    ],
)
def test_what_is_counted_but_seems_to_be_no_animal_or_group_is_named(gini, name, options, warning):
    (message,) = gini(name, options)[1].splitlines()
    assert warning in message


@pytest.mark.parametrize(
    ("name", "options", "sizes"),
    [
        ("running_on", "--group harem", NORTH + SOUTH),
        ("afresh_counts", "--column n", NORTH + SOUTH),
        ("afresh", "--group harem --by site", NORTH),
        ("sexes_in_blocks", "--group harem", [a + b for a, b in zip(NORTH, SOUTH, strict=True)]),
        ("born_at", "--group harem", [a + b for a, b in zip(NORTH, SOUTH, strict=True)]),
        ("two_words", "--group unit --where 'sex in f,female'", [2, 1]),
        ("lone_bachelor", "--column n --subtract-male", [2, 3]),
        ("by_status", "--group harem", [a + b for a, b in zip(NORTH, SOUTH, strict=True)]),
        ("caught_at", "--group harem", SIX),
        ("larger_herds", "--column n", NORTH + SOUTH),
        ("few_notes", "--column n", [1, 2, 3, 4, 9, 4, 9, 5]),
        ("ticks_of_one", PER_COLUMN, [2, 1, 3]),
        ("heights", "--column n --where elevation>2000", [5, 6]),
        ("roaming", "--group harem --unique tag", SIX),
        ("large_last", "--column n", [*SIX, 21]),
        ("large_unnamed", "--column n", [*SIX, 20]),
        ("tags", PER_COLUMN, [2, 1, 3]),
        ("tags_from_one", PER_COLUMN, [2, 1, 3]),
        ("ticks", PER_COLUMN, [2, 2, 3]),
        ("distinct", "--group unit", [1] * 7),
        ("three_parts", "--group unit", [1] * 3),
        ("chance_sum", "--column n", [3, 4, 7, 5, 2, 6]),
        ("chance_sum_by_a_note", "--column n", [3, 4, 7, 5, 2, 6]),
        ("coverage", "--column n --where coverage=total", [3, 2, 8, 6]),
        ("coverage", "--column n", [3, 5, 2, 8, 4, 6]),
        ("coverage_of_mares", "--group harem", SIX),
        ("classes", "--column n --where class=total", [4, 7]),
        ("one_clan", "--column n", SIX),
    ],
)
def test_an_innocent_twin_stays_silent(gini, name, options, sizes):
    found, errors = gini(name, options)
    assert (found["groups"], errors) == (len(sizes), "")
    assert found["gini"] == pytest.approx(reference.gini(sizes))


@pytest.mark.parametrize(
    ("top", "males", "first_try", "remedy"),
    [
        (["1.", "2.", "3.", None], ["Ares", "Bruno", "Ciro", "short tail"], "", "col:4"),
        (["1.", "2.", "3.", "4."], ["Ares", "Bruno", "Ciro", "Bachelors"], "Bachelors", "col:4"),
    ],
)
def test_a_refused_sheet_of_columns_names_a_remedy_that_works(gini, top, males, first_try, remedy):
    book = openpyxl.Workbook()
    for row in [top, males, ["Ana", "Bea", "Cleo"], ["Ada", None, "Cora"], [None, None, "Cuca"]]:
        book.active.append(row)
    book.save("c.xlsx")
    found, errors = gini("c.xlsx", PER_COLUMN + f" --exclude {first_try}" * bool(first_try))
    assert found is None
    assert f"--exclude {remedy}, and --subtract-male" in errors
    found, errors = gini("c.xlsx", f"{PER_COLUMN} --exclude {remedy} --subtract-male")
    assert (found["gini"], errors) == (pytest.approx(2 / 9), "")


def test_a_word_to_exclude_is_found_in_another_column(gini):
    _, errors = gini("bachelor_type", "--group harem --exclude Bachelors")
    assert "with --where 'type!=Bachelors'" in errors
