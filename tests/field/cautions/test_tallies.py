"""A tally that is read as a list of groups is named, and a list of groups is not."""

import pytest

import harems

TALLY = "1,3\n2,7\n3,7\n4,2\n5,1\n"
WITH_SHARES = "females,% of harems,N\n1,15,3\n2,35,7\n3,35,7\n4,10,2\n5,5,1\n"


@pytest.mark.parametrize(
    ("text", "weight"),
    [
        (f"females,N\n{TALLY}", "N"),
        (f"females,Anzahl\n{TALLY}", "Anzahl"),
        ("females,Total\n1,3\n2,7\n3,7\n4,2\n", "Total"),
        (WITH_SHARES, "N"),
        ("females,n,percent\n3,7,35%\n2,5,25%\n1,8,40%\n", "n"),
        ("females,count\n3,9\n2,7\n4,4\n1,2\n9,1\n", "count"),
        ("site,females,n\n" + "".join(f"{s},{x}\n" for s in "ab" for x in TALLY.split()), "n"),
        ("females,number of harems\n2,7\n1,5\n", "'number of harems'"),
        (f"females,No. of males\n{TALLY}", "'No. of males'"),
        ("females,animals,families\n1,6,3\n2,21,7\n3,28,7\n4,10,2\n", "families"),
        ("females,cumulative frequency,frequency\n1,3,3\n2,10,7\n3,17,7\n", "frequency"),
    ],
)
def test_a_tally_is_named_with_its_weight(read_text, text, weight):
    (warning,) = read_text(text, "females")[1]
    assert warning.endswith(f"add --weight {weight}")
    assert read_text(text, "females", weight=weight.strip("'"))[1] == []


def test_the_weight_gives_the_tallys_groups(read_text):
    sizes, _ = read_text(WITH_SHARES, "females", weight="N")
    assert (len(sizes), round(harems.gini(sizes), 4)) == (20, 0.2167)


@pytest.mark.parametrize("heading", ["% of harems", "pct", "rel_freq"])
def test_percentages_are_never_advised_as_weights_and_are_warned_of(read_text, heading):
    text = f"females,{heading}\n1,15\n2,60\n3,25\n"
    (warning,) = read_text(text, "females")[1]
    assert warning.endswith("give --weight a column of their numbers")
    (warning,) = read_text(text, "females", weight=heading)[1]
    assert "seems to hold percentages" in warning


@pytest.mark.parametrize(
    "text",
    [
        "harem,females,n\nA,1,1\nB,2,1\nC,3,2\nD,4,1\nE,5,3\n",
        "Hengst,females,n\nAres,1,1\nBruno,2,1\nCiro,3,2\n",
        "Nr,females,n\n1,2,1\n2,3,1\n3,4,2\n4,5,1\n",
        "females,n\n4,2\n1,1\n6,3\n3,1\n5,2\n",
        "females,n\n1,1\n2,1\n2,2\n3,1\n4,3\n",
        "females,n\n2,1\n5,1\n9,4\n",
        f"females,young\n{TALLY}",
        "females,young,total\n2,1,4\n3,1,5\n4,3,8\n",
    ],
)
def test_harems_that_each_have_a_row_stay_silent(read_text, text):
    assert read_text(text, "females")[1] == []


def in_blocks(header, labels=("east", "west"), step=1):
    """Two tallies, each with its label on its first row only."""
    tallies = [["1,4", "2,6", "3,8", "4,5", "5,1"], ["1,1", "2,6", "3,9", "4,4", "5,2"]]
    rows = [
        f"{label * (index == 0)},{row}"
        for label, tally in zip(labels, tallies, strict=True)
        for index, row in enumerate(tally[::step])
    ]
    return "\n".join([header, *rows])


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("weight", ["frequency", "n"])
@pytest.mark.parametrize("heading", ["site", "year", "Gebiet", "herd"])
@pytest.mark.parametrize("where", [[], ["females>1"]])
def test_a_tally_in_blocks_is_named(read_text, heading, weight, step, where):
    text = in_blocks(f"{heading},females,{weight}", step=step)
    (warning,) = read_text(text, "females", where=where)[1]
    assert warning.endswith(f"add --weight {weight}")


@pytest.mark.parametrize("options", [{"by": "site"}, {"where": "site=west"}])
def test_a_tally_in_blocks_is_named_when_they_are_filled_down(read_text, options):
    text = in_blocks("site,females,frequency")
    (warning,) = read_text(text, "females", fill_down=True, **options)[1]
    assert warning.endswith("add --weight frequency")


def test_the_weight_gives_the_groups_of_all_blocks(read_text):
    sizes, found = read_text(in_blocks("site,females,frequency"), "females", weight="frequency")
    assert (len(sizes), round(harems.gini(sizes), 4), found) == (46, 0.2049, [])


def test_blocks_need_no_order_if_their_heading_is_known(read_text):
    text = "site,females,frequency\neast,3,8\n,1,4\n,2,6\nwest,2,6\n,3,9\n,1,1\n"
    (warning,) = read_text(text, "females")[1]
    assert warning.endswith("add --weight frequency")


@pytest.mark.parametrize(
    "text",
    [
        in_blocks("site,females,young"),
        "site,females,n\neast,4,1\n,2,2\n,4,1\nwest,2,3\n,5,1\n,3,1\n",
        "site,females,n\neast,5,1\n,2,2\n,9,1\nwest,2,3\n,6,1\n,8,1\n",
        "harem,females,frequency\nA,1,2\nB,2,2\nC,3,1\nD,1,4\nE,2,1\nF,3,1\n",
    ],
)
def test_harems_listed_in_blocks_stay_silent(read_text, text):
    assert read_text(text, "females")[1] == []
