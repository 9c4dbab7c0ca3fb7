"""Files that a plain reader would misread in silence."""

import re

import openpyxl
import pytest

from harems import InputError, InputWarning
from harems.field.census import read_censuses

GROUPS = "site,size\n" + "".join(f"north,{size}\n" for size in (3, 5, 2, 8, 4, 12))


def read(tmp_path, text, column="size", **options):
    (tmp_path / "census.csv").write_text(text)
    return read_censuses(tmp_path / "census.csv", column, **options)[""].sizes


def test_a_merged_label_holds_for_its_rows_and_a_merged_size_counts_once(tmp_path):
    book = openpyxl.Workbook()
    rows = [("north", 3, "a"), (None, 5, "b"), ("south", 7, "c"), (None, None, "d"), (None, 2, "e")]
    for row in [("Census",), ("site", "size", "note"), *rows]:
        book.active.append(row)
    for cells in ("A1:C1", "A3:A4", "A5:A7", "B5:B6"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "census.xlsx")
    found = read_censuses(tmp_path / "census.xlsx", "size", by="site")
    assert {site: census.sizes for site, census in found.items()} == {
        "north": [3, 5],
        "south": [7, 2],
    }


@pytest.mark.parametrize(
    ("text", "where", "doubt"),
    [
        (GROUPS + "Subtotal,9\nsouth,1\n", [], "row 8 looks like a total"),
        ('site,size,note\na,3,ok\na,4,"\na,5,"\n', [], "row 3 has a quoted cell"),
        (GROUPS, ["site!=nroth"], "leaves out no row; that column holds 'north'"),
        (GROUPS + ",1\n,2\n", ["site=north"], "row 8 (and 1 more) is left out"),
    ],
)
def test_a_doubtful_file_is_read_with_a_warning(tmp_path, text, where, doubt):
    with pytest.warns(InputWarning, match=re.escape(doubt)):
        assert read(tmp_path, text, where=where)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "where", "groups"),
    [
        (GROUPS + "Total,34\n", ["site!=total"], 6),
        ("size\n2\n1\n1\n3\n4\n11\n", [], 6),
        (GROUPS + "Sumaco,7\n", [], 7),
        ('site,size,note\na,3,"two\nlines, one comma"\n', [], 1),
    ],
)
def test_an_innocent_file_gets_none(tmp_path, text, where, groups):
    assert len(read(tmp_path, text, where=where)) == groups


def test_the_command_warns_in_one_line_and_keeps_its_json_clean(command, tmp_path):
    (tmp_path / "census.csv").write_text(GROUPS + "Total,34\n")
    status, output, errors = command("gini", "census.csv", "--column", "size", "--json")
    assert (status, output[0]) == (0, "[")
    assert re.fullmatch(r"harems: warning: row 8 .*\n", errors)


@pytest.mark.parametrize(
    "title", ["Guanaco census, March 2024\n", "Species,Guanaco\nObserver,Ana\n\n", "Year,2024\n"]
)
def test_a_wrong_name_lists_the_header_and_not_the_title(tmp_path, title):
    with pytest.raises(InputError, match=r"its columns are 'site', 'size'$"):
        read(tmp_path, title + GROUPS, "sise")


@pytest.mark.parametrize(
    "options", [{"column": 2}, {"sheet": 0}, {"by": ["site", 1]}, {"where": 5}]
)
def test_arguments_must_be_text(tmp_path, options):
    with pytest.raises(InputError, match="must be text"):
        read(tmp_path, GROUPS, **options)
