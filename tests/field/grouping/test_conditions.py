"""What --where refuses, and what it only warns of."""

import pytest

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
