"""What --where refuses, and what it only warns of."""

import pytest

import harems
from harems import InputError

IDS = "survey_id,n\n1950,3\n1950,6\n1950,2\n10001,4\n10001,5\n10002,7\n"
STRAY_DAY = "date,n\n2020-05-01,3\n2020-05-01,6\n2020-05-01,2\n2020-06-01,4\n43952,5\n"
DAY_NUMBERS = "seen,n\n44256,3\n44256,4\n44621,5\n"


@pytest.mark.parametrize(
    ("text", "where", "sizes"),
    [
        (IDS, "survey_id=1950", [3, 6, 2]),
        (IDS, "survey_id>1950", [4, 5, 7]),
        (STRAY_DAY, "date!=43952", [3, 6, 2, 4]),
        (DAY_NUMBERS, "seen=44256", [3, 4]),
    ],
)
def test_a_number_of_five_digits_is_compared_like_any_other(read_text, text, where, sizes):
    assert read_text(text, "n", where=where) == (sizes, [])


def test_a_stray_day_number_among_dates_is_named(read_text):
    sizes, (warning,) = read_text(STRAY_DAY, "n", where="date=2020-05-01")
    assert sizes == [3, 6, 2]
    assert warning.startswith("row 6 has a 'date' that is not a date")


def test_day_numbers_that_are_compared_with_a_year_are_named(read_text):
    sizes, (warning,) = read_text(DAY_NUMBERS, "n", where="seen>=2022")
    assert sizes == [3, 4, 5]
    assert "spreadsheet's day numbers" in warning


@pytest.mark.parametrize("options", [{"where": "date>=2020-05-02"}, {"by": "date:year"}])
def test_a_day_number_cannot_be_ordered_or_split_among_dates(read_text, options):
    with pytest.raises(InputError, match=r"row 6, .* spreadsheet's day number"):
        read_text(STRAY_DAY, "n", **options)


@pytest.mark.parametrize(
    ("name", "other"),
    [
        ("Pampa", "PAMPA RESERVE"),
        ("Pampa Reserve", "Pampa"),
        ("Monte León", "P.N. Monte León"),
        ("Pampa", "Pampa, the"),
        ("Pampa", "Pampa?"),
    ],
)
def test_another_form_of_a_name_is_named_with_a_condition_that_takes_both(read_text, name, other):
    text = f'zone,n\n{name},4\n{name},6\n"{other}",12\nLago,3\n'
    sizes, (warning,) = read_text(text, "n", where=f"zone={name}")
    assert sizes == [4, 6]
    assert f"does not match {other!r}" in warning
    assert read_text(text, "n", where=warning.split("write ")[1].strip("'")) == ([4, 6, 12], [])


@pytest.mark.parametrize(
    ("name", "other"),
    [
        ("north", "north east"),
        ("male", "female"),
        ("breeding", "non-breeding"),
        ("Pampa", "Pampa 2"),
        ("Pampa", "Pampa B"),
        ("Pampa", "Pampana"),
        ("A", "A bis"),
    ],
)
def test_the_name_of_something_else_is_not(read_text, name, other):
    assert read_text(f"zone,n\n{name},4\n{other},12\n", "n", where=f"zone={name}") == ([4], [])


@pytest.mark.parametrize(
    ("heading", "name", "other"),
    [("class", "Female", "Juvenile female"), ("season", "breeding", "late breeding")],
)
def test_only_a_place_is_taken_to_have_a_longer_name(read_text, heading, name, other):
    text = f"{heading},n\n{name},4\n{other},12\n"
    assert read_text(text, "n", where=f"{heading}={name}") == ([4], [])


def test_animals_of_unknown_age_are_named(read_text):
    text = "harem,age\nAsh,8\nAsh,NA\nAsh,\nAsh,2\nBay,9\nBay,0\nElm,4\nElm,4\n"
    sizes, found = read_text(text, group="harem", where="age>=2")
    assert (sizes, round(harems.gini(sizes), 4)) == ([2, 1, 2], 0.1333)
    assert found == ["row 3 (and 1 more) is left out because its 'age' is blank or NA"]


KINDS_OF_CONDITION = {
    "age": [">2", ">=5", "<9", "<=5", "=5", "!=1", " in 1,5", " not in 1"],
    "sex": ["=F", "!=M", " in F,M", " not in M"],
    "seen": [">=2021-01-01", "<2022", "=2021-05", "!=2020", " in 2020,2021"],
    "seen:year": [">2020", "=2021", "!=2020"],
}


@pytest.mark.parametrize("cells", [("", " "), ("NA", "n/a"), ("", "NA"), ("NULL", "\\N")])
@pytest.mark.parametrize(
    ("column", "test"), [(x, test) for x, tests in KINDS_OF_CONDITION.items() for test in tests]
)
def test_every_kind_of_condition_warns_alike_of_missing_cells(read_text, column, test, cells):
    text = "n,age,sex,seen\n3,5,F,2021-05-02\n4,1,M,2020-05-02\n"
    text += "".join(f"7,{cell},{cell},{cell}\n" for cell in cells) + "2,5,F,2021-05-03\n"
    sizes, found = read_text(text, "n", where=column + test)
    assert 7 not in sizes
    assert found == [f"row 4 (and 1 more) is left out because its {column!r} is blank or NA"]


@pytest.mark.parametrize(
    ("cells", "where", "lost"),
    [
        ("5,-,1", "x>=2", ["row 3"]),
        ("F,-,M", "x=F", ["row 3"]),
        ("F,,NA", "x in F,NA", ["row 3"]),
        ("+,-,-", "x=+", []),
        ("Y,-,-", "x=y", []),
        ("A,-,Y", "x in A,Y", ["row 3"]),
        ("5,,NA", "x=NA", []),
        ("5,,NA", "x!=NA", []),
        ("5,,NA", "x in 5,NA", []),
    ],
)
def test_a_dash_is_missing_too_and_what_was_asked_for_is_no_loss(read_text, cells, where, lost):
    text = "n,x\n" + "".join(f"3,{cell}\n" for cell in cells.split(","))
    assert [x.split(" is ")[0] for x in read_text(text, "n", where=where)[1]] == lost


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("row", "missing"),
    [
        ("NA,0,2021-05-02", []),
        ("M,NA,2021-05-02", []),
        ("F,,2019-05-02", []),
        ("F,5,", ["seen:year"]),
        ("NA,5,2021-05-02", ["sex"]),
        ("NA,NA,2021-05-02", ["sex"]),
        ("NA,old,spring", ["sex"]),
    ],
)
def test_a_row_that_another_condition_rules_out_is_no_loss(read_text, row, missing, order):
    text = f"n,sex,age,seen\n3,F,5,2021-05-02\n7,{row}\n"
    sizes, found = read_text(text, "n", where=["sex=F", "age>=2", "seen:year>2020"][::order])
    assert sizes == [3]
    assert found == [f"row 3 is left out because its {x!r} is blank or NA" for x in missing]


def test_missing_cells_can_be_dropped_on_purpose(read_text):
    assert read_text("n,age\n3,5\n4,\n7,NA\n", "n", where=["age!=NA", "age>=2"]) == ([3], [])


@pytest.mark.parametrize(
    "heading",
    ["sex (0=F 1=M)", "females >2y", "<1 yr", "age>=2", "n>5", "males in herd", "a != b", "kg<"],
)
@pytest.mark.parametrize("test", [" =0", " != 1", " <1", " <= 0", " in 0", " not in (1,2)"])
def test_a_heading_may_hold_the_signs_of_a_condition(read_text, heading, test):
    text = f"n,{heading}\n3,0\n4,1\n5,0\n" + "6,2\n" * ("2)" in test)
    assert read_text(text, "n", where=heading + test) == ([3, 5], [])


def test_a_coded_heading_picks_its_females(read_text):
    rows = ["Ash,0", "Bay,1", "Bay,0", "Bay,0", "Elm,1", "Elm,0", "Elm,0", "Elm,0"]
    text = "\n".join(["harem,sex (0=F 1=M)", *rows])
    sizes, found = read_text(text, group="harem", where="sex (0=F 1=M)=0")
    assert (sizes, round(harems.gini(sizes), 4), found) == ([1, 2, 3], 0.2222, [])


@pytest.mark.parametrize("where", ["age= <2y", "age='<2y'", "age in <2y"])
def test_a_value_may_hold_them_too(read_text, where):
    assert read_text("n,age\n3,<2y\n4,old\n", "n", where=where) == ([3], [])


def test_the_longest_heading_that_the_file_has_is_meant(read_text):
    text = "females,females >2y\n3,1\n4,2\n5,3\n"
    assert read_text(text, "females", where=["females >2y>1", "females<5"]) == ([4], [])


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("sex (0=F,1=M)=0", r"no column 'sex \(0=F,1=M\)' \(did you mean 'sex \(0=F, 1=M\)'"),
        ("sex (0=F, 1=M)=2", r"that column holds '0'$"),
        ("sex (0=F, 1=M)>F", "needs a number or a date after >"),
        ("n>=2 and sex=F", "needs a number or a date after >="),
        ("n in 3\n4", "cannot read the condition"),
    ],
)
def test_a_mistake_beside_such_a_heading_is_named(read_text, where, message):
    with pytest.raises(InputError, match=message):
        read_text('n,"sex (0=F, 1=M)"\n3,0\n', "n", where=where)


def test_a_value_may_hold_them_in_a_file_without_a_header(read_text):
    assert read_text("3,a=b\n4,c\n", "1", where="2=a=b", no_header=True) == ([3], [])
