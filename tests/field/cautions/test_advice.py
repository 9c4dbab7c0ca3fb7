"""Ordinary sheets that could be misread get one warning, and following it gives the answer."""

import json
import shlex
from pathlib import Path

import pytest


@pytest.fixture
def gini(command):
    """The Ginis and the warnings of `harems gini` on a sheet, whose rows spaces may separate."""

    def run(rows, options):
        lines = rows if isinstance(rows, list) else rows.split()
        Path("sheet.csv").write_text("\n".join(lines), encoding="utf-8")
        status, output, errors = command("gini", "sheet.csv", "--json", *shlex.split(options))
        assert status == 0, errors
        return [round(each["gini"], 4) for each in json.loads(output)], errors.splitlines()

    return run


def advice_in(warning):
    return warning[warning.index(" --") :]


SEEN_TWICE = " k1,A k1,A k2,A k3,B k4,B k4,B k5,C"


@pytest.mark.parametrize(
    "heading",
    ["GuanacoID", "vicuna_id", "LemurID", "IDZebra", "id_huemul", "wild.ass.id", "GUANACOID"],
)
def test_the_id_of_any_species_is_an_animals(gini, heading):
    """Sizes of 3, 3 and 1 give 4/21, and those of 2, 2 and 1 give 2/15."""
    found, (warning,) = gini(f"{heading},Group{SEEN_TWICE}", "--group Group")
    assert (found, advice_in(warning)) == ([0.1905], f" --unique {heading}")
    assert gini(f"{heading},Group{SEEN_TWICE}", f"--group Group {advice_in(warning)}") == (
        [0.1333],
        [],
    )


@pytest.mark.parametrize(
    "heading",
    [
        *("ObserverID", "site_id", "CameraID", "camera_trap_id", "PhotoID", "SightingID"),
        *("MotherID", "id_observador", "id_cámara", "LemurWeight"),
    ],
)
def test_the_id_of_something_else_stays_silent(gini, heading):
    _, found = gini(f"{heading},Group{SEEN_TWICE}", "--group Group")
    assert not [warning for warning in found if "--unique" in warning]


@pytest.mark.parametrize(
    "rows",
    [
        "WaterholeID,Group w1,A w1,A w2,A w3,B w3,B w3,B w4,C w4,C",
        "ShiftID,Group s1,A s1,A s2,A s1,B s2,B s2,B s1,C",
        "mare,ShadeID,Group a,k1,A b,k1,A c,k2,A d,k3,B e,k4,B f,k4,B g,k5,C",
        "LemurID,TreeID,Group a,k1,A b,k1,A c,k2,A d,k3,B e,k4,B f,k4,B g,k5,C",
    ],
    ids=["mostly one to a group", "shared by groups", "beside a mare's", "after a lemur's"],
)
def test_an_unknown_id_stays_silent_unless_it_behaves_as_an_animals(gini, rows):
    assert gini(rows, "--group Group")[1] == []


def with_three_harems_of_four(*labels):
    groups = [*"AAAABBBBCCCC", *labels]
    return ["id,group", *(f"a{number},{group}" for number, group in enumerate(groups))]


@pytest.mark.parametrize(
    "labels",
    [
        ("Solitary", "Unmarked", "No Value"),
        ("Solitario", "Sin marca", "Sin dato"),
        ("Solitary 1", "Solitary_2", "No_Value"),
        ("lone male", "not recorded", "?"),
        ("hembra solitaria", "sin grupo", "Solteros"),
    ],
)
def test_labels_that_name_no_harem_are_all_named_in_one_warning(gini, labels):
    """Three sizes of 4 and three of 1 give 27/90."""
    rows = with_three_harems_of_four(*labels)
    found, (warning,) = gini(rows, "--group group")
    assert found == [0.3] and all(repr(label) in warning for label in labels)
    assert gini(rows, f"--group group {advice_in(warning)}") == ([0], [])


def test_a_harem_whose_name_only_holds_such_a_word_stays_silent(gini):
    rows = with_three_harems_of_four("Lone Pine", "Solomon", "Nonesuch")
    assert gini(rows, "--group group") == ([0.3], [])


RESIDENTS = [f"a{n},{group},resident" for n, group in enumerate("AAABBCC")]
BACHELORS = ["id,group,status", *RESIDENTS, "b1,bachelor,Bachelor", "b2,bachelor,Bachelor"]


def test_bachelors_that_two_columns_name_get_one_warning(gini):
    """Sizes of 3, 2 and 2 give 2/21."""
    _, (warning,) = gini(BACHELORS, "--group group")
    assert gini(BACHELORS, f"--group group {advice_in(warning)}") == ([0.0952], [])


def test_other_rows_still_get_their_own(gini):
    rows = [*BACHELORS, "b3,D,solitary"]
    _, (first, second) = gini(rows, "--group group")
    assert "row 11 is called 'solitary'" in second
    assert gini(rows, f"--group group {advice_in(first)} {advice_in(second)}") == ([0.0952], [])


def test_lone_males_and_bachelors_who_together_are_half_the_rows_are_both_named(gini):
    rows = "type,n family,5 family,3 family,9 solitary,1 solitary,1 bachelor,20"
    _, (warning,) = gini(rows, "--column n")
    assert gini(rows, f"--column n {advice_in(warning)}") == ([0.2353], [])


def sightings(*seen):
    """A row for each of two animals of each sighting."""
    rows = [row for row in seen for _ in range(2)]
    return ["animal,harem,size,date", *(f"a{number},{row}" for number, row in enumerate(rows))]


FIRST_YEAR = ("A,5,2021-03-01", "B,3,2021-03-02", "C,9,2021-03-03")


@pytest.mark.parametrize("options", ["--column size", "--column size --group harem"])
def test_sizes_that_change_over_the_years_get_an_answer_for_each_year(gini, options):
    """Sizes of 5, 3 and 9 give 12/51, and those of 8, 3 and 9 give 12/60."""
    rows = sightings(
        *FIRST_YEAR, "A,8,2022-03-01", "A,8,2022-03-02", "B,3,2022-03-03", "C,9,2022-03-04"
    )
    _, (warning,) = gini(rows, options)
    assert "the same size within one 'date:year'" in warning
    assert advice_in(warning) == " --unique harem --by date:year"
    assert gini(rows, f"{options} {advice_in(warning)}") == ([0.2353, 0.2], [])
    _, (warning,) = gini(rows, f"{options} --by date:year")
    assert advice_in(warning) == " --unique harem"


def test_sizes_that_never_change_need_no_survey(gini):
    rows = sightings(*FIRST_YEAR, "A,5,2021-03-04", "B,3,2021-03-05")
    _, (warning,) = gini(rows, "--column size")
    assert gini(rows, f"--column size {advice_in(warning)}") == ([0.2353], [])


def test_no_option_is_advised_where_none_would_give_an_answer(gini):
    rows = sightings(*FIRST_YEAR, "A,6,2021-03-04", "B,4,2021-03-05")
    _, (warning,) = gini(rows, "--column size")
    assert warning.endswith("keep one row of each, and delete the others")
    assert gini(sightings(*FIRST_YEAR)[:1] + sightings(*FIRST_YEAR)[1::2], "--column size") == (
        [0.2353],
        [],
    )
