"""What counts as a total or a subtotal, on both sides of each rule. Row 1 is the header."""

import re

import pytest


def sheet(rows, header="group,n"):
    """Spaces separate the rows, and _ stands for an empty line."""
    return "\n".join([header, *(row.strip("_") for row in rows.split())]) + "\n"


def rows_named(found, phrase):
    """The numbers of the rows in the warning that has this phrase."""
    return [int(n) for text in found if phrase in text for n in re.findall(r"\d+", text)]


@pytest.mark.parametrize(
    ("rows", "sums"),
    [
        # A row with no name holds the sum of the rows above it.
        ("a,3 b,4 ,7 c,5 d,6", [4]),
        ("a,3 b,4 ,8 c,5 d,6", []),
        ("a,3 b,4 ,6 c,5 d,6", []),
        ("a,3 b,4 ,7 c,5 d,6 ,11", [4, 7]),
        # It takes two rows to make a sum, and a sum of nothing is none.
        ("a,7 ,7 c,5 d,6 e,2", []),
        ("a,0 b,0 ,0 c,5 d,6", []),
        ("a,3 b,NA c,4 ,7 d,6", [5]),
        # The total of all groups leaves out the subtotals, and may stand anywhere.
        ("a,3 b,4 ,7 c,5 d,6 ,11 e,1 f,1 ,2 ,20 g,0 h,0", [4, 7, 10, 11]),
        ("a,3 ,14 c,5 d,6", [3]),
        ("a,1 b,0 ,1 c,5 d,6", [4]),
        # At least half of the rows with no name must be sums.
        ("a,3 b,4 ,7 c,5 d,6 ,2 e,1", [4]),
        ("a,3 b,4 ,7 c,5 d,6 ,2 e,1 ,9 f,8", []),
        # Fewer than half of all rows may lack a name.
        ("a,3 b,4 ,7 ,1", []),
        # A word among numbers, or a word for a sum.
        ("1,3 2,4 north,7 3,5 4,6", [4]),
        ("a,3 b,4 overall,7 c,5 d,6", [4]),
        ("a,3 b,4 todos,7 c,5 d,6", [4]),
        ("a,3 b,4 allen,7 c,5 d,6", []),
        # The last row, if it alone stands below an empty line.
        ("a,3 b,4 c,5 _ d,12", [6]),
        ("a,3 b,4 c,5 _ d,11", []),
        ("a,3 b,4 c,5 d,12", []),
        ("a,3 _ b,4 _ c,5 _ d,12", []),
        ("d,12 a,3 b,4 _ c,5", []),
    ],
)
def test_a_row_that_stands_out_and_adds_up_is_a_sum(read_text, rows, sums):
    assert rows_named(read_text(sheet(rows), "n")[1], "holds the sum") == sums


@pytest.mark.parametrize(
    ("header", "rows", "sums"),
    [
        # A gap among the notes says little, so one subtotal is not enough, but two are.
        ("n,notes", "3,ok 4,ok 7, 5,ok 6,ok", []),
        ("n,notes", "3,ok 4,ok 7, 5,ok 6,ok 11, 2,ok", [4, 7]),
        ("n,notes", "3,ok 4,ok 18, 5,ok 6,ok", [4]),
        # A gap among places is a clear mark.
        ("n,site", "3,x 4,x 7, 5,y 6,y", [4]),
        # The first or last row, if another column adds up in it too.
        ("n,young", "3,1 4,2 5,1 12,4", [5]),
        ("n,young", "12,4 3,1 4,2 5,1", [2]),
        ("n,young", "3,1 4,2 5,1 12,5", []),
        ("n,young", "3,0 4,0 5,0 12,0", []),
        ("n,young", "3,1 4,2 7,3", []),
    ],
)
def test_other_columns_can_mark_a_sum(read_text, header, rows, sums):
    assert rows_named(read_text(sheet(rows, header), "n")[1], "holds the sum") == sums


@pytest.mark.parametrize(
    ("others", "largest", "rows"),
    [([2] * 10, 20, [12]), ([2] * 10, 19, []), ([2] * 9, 18, []), ([2] * 9 + [0], 18, [])],
)
def test_a_bare_size_stands_out_only_beside_ten_other_groups(read_text, others, largest, rows):
    _, found = read_text(sheet(" ".join(map(str, [*others, largest])), "n"), "n")
    assert rows_named(found, "as large as all others") == rows


@pytest.mark.parametrize(
    ("rows", "is_warned_of"),
    [
        ("a,4 total,1 b,4", True),  # A single one always is.
        ("a,4 total,0 b,4", False),
        # The others have a mean of 4, so totals with a mean of 6 are large.
        ("a,7 total,6 b,1 c,7 total,6 d,1", True),
        ("a,7 total,5 b,1 c,7 total,6 d,1", False),
        # Most must be at least as large as the row above them.
        ("a,2 total,2 b,9 c,2 total,2 d,9", True),
        ("a,2 total,2 b,9 c,3 total,2 d,9", False),
        ("total,5", False),
    ],
)
def test_rows_called_total_are_groups_only_if_they_are_ordinary(read_text, rows, is_warned_of):
    _, found = read_text(sheet(rows), "n")
    assert any("looks like a total" in warning for warning in found) == is_warned_of


def test_a_single_sum_row_is_named_alone(read_text):
    assert read_text(sheet("a,3 b,4 ,7 c,5 d,6"), "n")[1] == [
        "row 4 holds the sum of other rows but is counted as a group; if it is a total, delete it"
    ]


def test_a_total_that_adds_up_gets_one_warning(read_text):
    _, found = read_text(sheet("a,3 b,4 c,5 total,12"), "n")
    assert found == ["row 5 looks like a total but is counted; if it is one, delete it"]
    _, found = read_text(sheet(" ".join([*(f"g{n},2" for n in range(10)), "total,20"])), "n")
    assert found == ["row 12 looks like a total but is counted; if it is one, delete it"]
