"""An animal with several rows is named, and a sex or an age that repeats is not."""

import pytest

import harems

HAREMS = ["Ash"] * 6 + ["Bay"] * 2 + ["Elm"] * 2
TAGS = "k1 k2 k2 k1 k1 k2 k3 k4 k5 k6"
NAMES = "Ada Bea Ada Bea Ada Cleo Fay Gil Hep Ivy"
COLOURS = "red red blue green pink grey black white brown orange"


def sheet(heading, cells):
    rows = (f"{harem},{cell}" for harem, cell in zip(HAREMS, cells.split(), strict=True))
    return "\n".join([f"harem,{heading}", *rows])


def test_tags_that_come_again_are_named_with_the_option_that_mends_it(read_text):
    sizes, found = read_text(sheet("tag", TAGS), group="harem")
    assert round(harems.gini(sizes), 4) == 0.2667
    assert found == [
        "row 4 (and 3 more) repeats the 'tag' of an earlier row in its group, and is counted "
        "again; if it is the same animal, add --unique tag"
    ]
    assert read_text(sheet("tag", TAGS), group="harem", unique="tag") == ([2, 2, 2], [])


@pytest.mark.parametrize(
    ("heading", "cells", "unique", "sizes"),
    [
        ("ID", "11 12 11 12 11 12 13 14 15 16", ["ID"], [2, 2, 2]),
        ("mare", "Ada Bea ada Cleo Dot Eve Fay Gil Hep Ivy", ["mare"], [5, 2, 2]),
        ("female_id", "1 2 1 2 1 2 3 4 5 6", ["female_id"], [2, 2, 2]),
        ("Eartag", "k1 k2 k1 NA NA k2 k3 k4 k5 k6", ["Eartag"], [4, 2, 2]),
        ("tag", "1 2 3 1 2 3 1 2 1 2", ["harem", "tag"], [3, 2, 2]),
        ("animal", "k1 k2 k1 k2 k1 k3 k3 k4 k5 k6", ["harem", "animal"], [3, 2, 2]),
        ("male tag,mare", " ".join(f"m1,{x}" for x in TAGS.split()), ["mare"], [2, 2, 2]),
        ("date,tag", " ".join(f"2021-05-02,{x}" for x in TAGS.split()), ["tag"], [2, 2, 2]),
        ("id,tag", " ".join(f"{i},{x}" for i, x in enumerate(TAGS.split())), ["tag"], [2, 2, 2]),
        ("id,mare", " ".join(f"{i},{x}" for i, x in enumerate(NAMES.split())), ["mare"], [3, 2, 2]),
    ],
)
def test_so_are_other_tags_and_names(read_text, heading, cells, unique, sizes):
    (warning,) = read_text(sheet(heading, cells), group="harem")[1]
    assert warning.endswith("add " + " ".join(f"--unique {name}" for name in unique))
    assert read_text(sheet(heading, cells), group="harem", unique=unique)[0] == sizes


def test_a_tag_written_as_no_12_is_a_tag(read_text):
    text = sheet("tag", TAGS).replace("k", "No ")
    (warning,) = read_text(text, group="harem")[1]
    assert warning.startswith("row 4 (and 3 more) repeats")


def test_rows_that_each_count_one_are_animals_too(read_text):
    text = sheet("tag,n", " ".join(f"{tag},1" for tag in TAGS.split()))
    (warning,) = read_text(text, "n", group="harem")[1]
    assert warning.endswith("add --unique tag")


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("sex", "F F F F F M F M F F"),
        ("age", "5 5 6 6 7 7 3 4 8 9"),
        ("age of mare", "5 5 6 6 7 7 3 4 8 9"),
        ("female", "5 5 6 6 7 7 3 4 8 9"),
        ("female", "yes yes yes no no yes yes yes yes yes"),
        ("animal", "F F F J J M F M F F"),
        ("animal", "mare mare foal foal stallion yearling mare mare mare mare"),
        ("individual", "5 5 6 6 7 7 5 6 7 9"),
        ("collar", "1 2 2 2 2 2 1 2 2 2"),
        ("tag", "red red blue blue red green red blue red red"),
        ("tag", "k1 untagged untagged ? ? k2 k3 k4 k5 k6"),
        ("tag", "k1 UM UM k7 k8 k2 k3 UM k5 k6"),
        ("collar", "k1 uncollared uncollared k7 k8 k2 k3 k4 k5 k6"),
        ("id,collar", " ".join(f"{i},{x}" for i, x in enumerate(COLOURS.split()))),
        ("mother tag", TAGS),
        ("male tag", "m1 m1 m1 m1 m1 m9 m2 m2 m3 m3"),
        ("id", "1 1 1 1 1 1 2 2 3 3"),
        ("tag,name", " ".join(f"{i},{x}" for i, x in enumerate(TAGS.split(), 1))),
    ],
)
def test_what_is_no_tag_stays_silent(read_text, heading, cells):
    assert read_text(sheet(heading, cells), group="harem") == ([6, 2, 2], [])


def test_an_animal_may_come_again_in_another_subset(read_text):
    text = "round,harem,tag\n1,Ash,k1\n1,Ash,k2\n2,Ash,k1\n2,Ash,k2\n"
    assert read_text(text, group="harem", by="round") == ([2], [])
