"""Headers of several rows, and columns picked by their position."""

import re

import openpyxl
import pytest

from harems import InputError, InputWarning
from harems.field.census import read_censuses

pytestmark = pytest.mark.filterwarnings("error")

BODY = "2023,2,1,1,1\n2023,4,2,6,2\n2023,4,0,2,1\n2023,5,1,9,5\n2023,3,1,12,4\n2024,6,2,7,3\n"
HEADERS = {
    "year above": "Year,Llama,,Alpaca,\n,Dams,Crias,Dams,Crias\n",
    "year below": ",Llama,,Alpaca,\nYear,Dams,Crias,Dams,Crias\n",
    "title and gap": "Counts\n\nYear,Llama,,Alpaca,\n,,,,\n,Dams,Crias,Dams,Crias\n",
}


def sizes(path, text, column=None, **options):
    if text is not None:
        path.write_text(text)
    return read_censuses(path, column, **options)[""].sizes


def workbook(path, text, *merged):
    book = openpyxl.Workbook()
    for line in text.splitlines():
        book.active.append([cell or None for cell in line.split(",")])
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(path)
    return path


@pytest.fixture(params=[*HEADERS, "merged"])
def two_rows(request, tmp_path):
    if request.param == "merged":
        text = HEADERS["year above"] + BODY
        return workbook(tmp_path / "c.xlsx", text, "A1:A2", "B1:C1", "D1:E1")
    (tmp_path / "c.csv").write_text(HEADERS[request.param] + BODY)
    return tmp_path / "c.csv"


@pytest.mark.parametrize("column", ["Alpaca Dams", "col:4"])
def test_two_rows_give_joined_names(two_rows, column):
    census = read_censuses(two_rows, column)[""]
    assert (census.sizes, census.skipped) == ([1, 6, 2, 9, 12, 7], {})
    assert "'Alpaca Dams'" in census.group_is
    for year in ("Year", "col:1"):
        assert sizes(two_rows, None, column, where=f"{year}=2023") == [1, 6, 2, 9, 12]


def test_a_heading_over_several_columns_is_not_the_first_of_them(two_rows):
    for options in ({"column": "Alpaca", "where": "Year=2023"}, {"group": "Alpaca"}):
        with pytest.raises(InputError, match=r"'Alpaca Dams'.*, 'Alpaca Crias'"):
            read_censuses(two_rows, **options)
    with pytest.raises(InputError, match="did you mean 'Alpaca Dams'"):
        read_censuses(two_rows, "Alpaca Dam")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Site,Herd,\n,2023,2024\nhill,3,4\n", {"column": "Herd"}),
        ("Mare,,Herd,\nname,tag,name,code\na,x,K,k\n", {"group": "Herd"}),
        ("Herd,,Other,\nname,age,name,age\na,3,b,4\n", {"group_per_column": True}),
    ],
)
def test_other_spanning_headings_are_refused(tmp_path, text, options):
    with pytest.raises(InputError, match="'Herd' stands over several columns"):
        sizes(tmp_path / "c.csv", text, **options)


@pytest.mark.parametrize("top", ["Year,,Llama,,,Alpaca,\n", ",,Llama,,,Alpaca,\nYear"])
def test_a_centred_heading_is_not_lent_to_its_neighbours_columns(tmp_path, top):
    text = top + ",Sires,Dams,Crias,Sires,Dams,Crias\n2023,1,2,3,4,5,6\n"
    with pytest.raises(InputError, match="no column 'Llama Sires'"):
        sizes(tmp_path / "c.csv", text, "Llama Sires")
    assert sizes(tmp_path / "c.csv", text, "col:2") == [1]


def test_a_merged_heading_spans_only_where_it_has_several_columns_of_data(tmp_path):
    path = workbook(tmp_path / "c.xlsx", "site,n,\na,3,4\nb,5,6\n", "B1:C1")
    with pytest.raises(InputError, match=re.escape("(col:3)")):
        read_censuses(path, "n")
    assert sizes(path, None, "col:3") == [4, 6]
    assert sizes(workbook(path, "site,n,\na,3,\nb,5,\n", "B1:C1", "B2:C2"), None, "n") == [3, 5]


def test_notes_without_a_heading_are_no_second_row(tmp_path):
    path = tmp_path / "c.csv"
    for column in ("n", "col:2"):
        assert sizes(path, "site,n,\na,3,lame\nb,5,\n", column) == [3, 5]
        assert sizes(path, "mare,n,\na,K,lame\nb,K,\nc,L,\n", group=column) == [2, 1]


@pytest.mark.parametrize(
    "text",
    [
        "n,n\n1,3\n2,5\n",
        "Herds\nid;;x\na;3;\nb;5;\n",
        '"n" "k"\n"1" 3 7\n"2" 5 8\n',
        "a b\n1 3\n2 5\n",
        "a\tb\n1,5\t3\n2,5\t5\n",
    ],
)
def test_a_position_reaches_any_column(tmp_path, text):
    assert sizes(tmp_path / "c.csv", text, "col:2") == [3, 5]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("a,b,\nx,y,z\nu,v,w\n1,2,3\n4,5,6\n", "row 3 is taken for part of the header"),
        ("a,b,\n,2023,2024\n1,2,3\n4,5,6\n", "row 2 is taken for part of the header"),
        ("7,8,9\n1,2,3\n4,5,6\n", "row 1 is taken for the header but looks like data"),
        ("Seen by,Ana\na,b,c\n1,2,3\n4,5,6\n", "row 1 is taken for a title"),
    ],
)
def test_a_position_says_which_doubtful_rows_it_passed_over(tmp_path, text, doubt):
    with pytest.warns(InputWarning, match=doubt):
        assert sizes(tmp_path / "c.csv", text, "col:3") == [3, 6]


@pytest.mark.parametrize(
    ("column", "message"),
    [("n", "write col:1 or col:2"), ("col:3", "no column 'col:3'"), ("col:0", "no column 'col:0'")],
)
def test_a_column_that_cannot_be_told_is_refused(tmp_path, column, message):
    with pytest.raises(InputError, match=message):
        sizes(tmp_path / "c.csv", "n,n\n1,2\n", column)
