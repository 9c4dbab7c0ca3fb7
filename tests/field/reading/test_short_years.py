"""A two-digit year that lands in the future is named, with the century that was taken."""

import pytest

OLD = "date,n\n23/6/67,8\n24/6/68,6\n25/6/81,3\n26/6/81,4\n"
DOUBT = (
    "a two-digit year that is read as 2067, which puts it in the future; if it means 1967, write "
    "years with four digits"
)


def test_the_century_taken_is_named_and_four_digits_mend_it(read_text):
    warning = f"row 2 (and 1 more) has a 'date' with {DOUBT}"
    assert read_text(OLD, "n", where="date>=1970-01-01") == ([8, 6, 3, 4], [warning])
    assert read_text(OLD.replace("/6/", "/6/19"), "n", where="date>=1970-01-01") == ([3, 4], [])


@pytest.mark.parametrize(
    "options",
    [
        {"where": "date=1981"},
        {"where": "date:year<2000"},
        {"where": ["date>=1970", "date<2100"], "by": "date:year"},
        {"by": "date:year"},
        {"group": "date:day"},
        {"unique": "date:day"},
    ],
)
def test_each_option_that_reads_dates_warns_once(read_text, options):
    assert read_text(OLD, "n", **options)[1] == [f"row 2 (and 1 more) has a 'date' with {DOUBT}"]


@pytest.mark.parametrize("day", ["6/23/67", "23 Jun 67", "23.06.67 08:30 +0100", "67-06-23"])
def test_so_does_each_way_to_write_such_a_date(read_text, day):
    found = read_text(f"date,n\n{day},8\n", "n", by="date:year")[1]
    assert found == [f"row 2 has a 'date' with {DOUBT}"]


def test_such_a_year_in_the_condition_is_named(read_text):
    text = OLD.replace("/6/", "/6/19")
    assert read_text(text, "n", where="date<30/6/67")[1] == [f"'date<30/6/67' has {DOUBT}"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("date,n\n28/5/20,3\n30/5/99,4\n", {"where": "date>=1/1/80"}),
        ("date,n\n28/5/2067,3\n", {"where": "date<2070-01-01"}),
        (OLD, {"by": "date"}),
        (OLD, {"where": ["n<5"], "by": "date:year"}),
    ],
)
def test_a_past_year_a_full_year_and_an_unread_date_stay_silent(read_text, text, options):
    assert read_text(text, "n", **options)[1] == []
