import codecs
import re

import openpyxl
import pytest

from harems import InputError
from harems.field.census import read_censuses
from harems.field.reading import table, workbooks

pytestmark = pytest.mark.filterwarnings("ignore::harems.InputWarning")

ROWS = [
    ["Año", "Especie", "Tamaño", "Crías", "km"],
    ["2019", "G", "4", "1", "1.5"],
    ["2019", "G", "12", "0", "2.25"],
    ["2020", "Ñandú", "3", "NA", "0.5"],
    ["2020", "G", "0", "0", "1.5"],
    ["2020", "G", "NA", "", "1.5"],
    ["2020", "G", "7", "2", "10.0"],
]


def joined(delimiter=",", end="\n", rows=ROWS):
    return end.join(delimiter.join(row) for row in rows) + end


def sizes_in(tmp_path, content, column="Tamaño", **options):
    path = tmp_path / "census.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_censuses(path, column, **options)[""].sizes


VARIANTS = {
    "clean": joined(),
    "tabs": joined("\t"),
    "decimal commas": joined(";").replace(".", ",").replace(";12;", ";12,0;"),
    "quoted decimal commas": joined(
        rows=[[f'"{cell.replace(".", ",")}"' for cell in row] for row in ROWS]
    ),
    "sep line": "sep=;\r\n" + joined(";", "\r\n"),
    "old Mac line ends": joined(end="\r"),
    "no last line end": joined().rstrip(),
    "title": "Censo de guanacos; Santa Cruz, 2020\n\n" + joined(";"),
    "padded title that repeats a column": "Tamaño;;;;\n" + joined(";"),
    "empty rows": "\n\n" + joined(end="\n,,,,\n\n"),
    "stray spaces and case": joined(" , ").replace("Tamaño", "\u00a0TAMAÑO").replace("G ", "g "),
    "trailing delimiters": joined(end=",\n"),
    "decomposed accents": joined().replace("ñ", "n\u0303"),
    "UTF-8 mark": joined().encode("utf-8-sig"),
    "UTF-16": joined("\t", "\r\n").encode("utf-16"),
    "UTF-16 big-endian": codecs.BOM_UTF16_BE + joined().encode("utf-16-be"),
    "UTF-16 unmarked": joined().encode("utf-16-le"),
    "Windows-1252": joined(";").encode("cp1252"),
    "UTF-8 with a Windows-1252 title": "Región sur\n".encode("cp1252") + joined().encode(),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_every_way_of_saving_gives_the_clean_result(tmp_path, name):
    assert sizes_in(tmp_path, VARIANTS[name]) == [4, 12, 3, 7]
    assert sizes_in(tmp_path, VARIANTS[name], where=["especie=G", "km<2.3"]) == [4, 12]
    with pytest.raises(
        InputError, match=r"its columns are 'An?.o', 'Especie', '[^']+', 'Crías', 'km'$"
    ):
        sizes_in(tmp_path, VARIANTS[name], "size")


@pytest.mark.parametrize(
    "content",
    [
        "n\n4\n\n12\n",
        "n\n4,0\n12,0\n",
        "Herds, 2020\nN\n4.0\n12.0",
        "n\n4,000\n12,000\n",
        "n,\n4,\n12,\n",
    ],
)
def test_a_single_column(tmp_path, content):
    assert sizes_in(tmp_path, content, "n") == [4, 12]


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        (["Crías>0"], [4, 7]),
        (["Crías != 0"], [4, 7]),
        (["Crías=NA"], [3]),
        (["Año>=2020", "Especie!=G"], [3]),
        (["km=10"], [7]),
        (["Especie=='ñandú'"], [3]),
    ],
)
@pytest.mark.filterwarnings("ignore::harems.InputWarning")
def test_conditions(tmp_path, where, expected):
    assert sizes_in(tmp_path, joined(), where=where) == expected


def test_subsets_and_skipped_rows(tmp_path):
    (tmp_path / "c.csv").write_text("site,n\n10,5\n9,1\n9,0\n,3\n10,\n")
    found = read_censuses(tmp_path / "c.csv", "n", by="site", subtract_male=True)
    assert [(label, census.sizes, dict(census.skipped)) for label, census in found.items()] == [
        ("9", [], {"a lone male": 1, "zero": 1}),
        ("10", [4], {"empty or NA": 1}),
        ("NA", [2], {}),
    ]


@pytest.mark.parametrize(
    ("content", "where", "message"),
    [
        ("Title\n\nn\n3\n-2\n", [], "row 5, column 'n': '-2' is negative"),
        ("sep=;\nid;n\n1;2,5\n", [], "row 3, column 'n': '2,5' is not a whole number"),
        ("n\n3\n2,5\n", [], "row 3, column 'n': '2,5' is not a whole number"),
        ("n\nmany\n", [], "row 2, column 'n': 'many' is not a number"),
        ("n\ninf\n", [], "'inf' is not a number"),
        ("n\n1e999\n", [], "'1e999' is past the limit"),
        ("id;n\n1;7\n2;1.000\n", [], "row 3, column 'n': '1.000' is ambiguous"),
        ("km,n\n1,5,7\n", [], "row 2 has 3 fields but the header has 2"),
        ('id,n\n"a,3\nb,4\n', [], "row 2 opens a quotation mark that is never closed"),
        ("n,n\n1,2\n", [], "2 columns named 'n'"),
        ("", [], "it is empty"),
        ("n\n", [], "no rows under its header"),
        ("n\n0\nNA\n", [], "no groups"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + b"x" * 99, [], "not a text file"),
        (b"PK\x03\x04 cut short", [], "damaged workbook"),
        ("n\n3\n".encode("utf-16")[:-1], [], "damaged or cut short"),
        ("k,n\na,3\n", ["k=b"], "no row meets 'k=b'; that column holds 'a'"),
        ("k,n\na,3\n", ["k>1"], "row 2, column 'k': 'a' is not a number"),
        ("k,n\na,3\n", ["j=1"], "no column 'j'; its columns are 'k', 'n'"),
        ("k,n\na,3\n", ["k"], "cannot read the condition 'k'"),
        ("k,n\na,3\n", ["n=>1"], "cannot read the condition"),
        ("k,n\na,3\n", ["n>x"], "needs a number"),
    ],
)
def test_what_cannot_be_read_is_named(tmp_path, content, where, message):
    with pytest.raises(InputError, match=re.escape(message)):
        sizes_in(tmp_path, content, "n", where=where)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_workbook_is_searched_for_the_sheet_with_the_column(tmp_path):
    data = [
        [],
        ["Census"],
        [None, "year", " N "],
        [None, 2020, 4],
        [],
        [None, 2020, "12"],
        [None, 2021, 7.0],
    ]
    path = workbook(tmp_path / "c.xlsx", Notes=[["read me"]], Data=data)
    assert read_censuses(path, "n", where=["year=2020"])[""].sizes == [4, 12]
    with pytest.raises(InputError, match="no sheet 'x'; its sheets are 'Notes', 'Data'"):
        read_censuses(path, "n", sheet="x")


def test_two_sheets_with_the_column_are_ambiguous(tmp_path):
    path = workbook(tmp_path / "c.xlsx", a=[["n"], [1]], b=[["n"], [2]])
    assert read_censuses(path, "n", sheet="B")[""].sizes == [2]
    with pytest.raises(InputError, match="sheets 'a', 'b' all have a column 'n'"):
        read_censuses(path, "n")


@pytest.mark.parametrize("cell", ["#DIV/0!", "=A3+1", True, -1])
def test_a_bad_cell_of_a_workbook_is_not_taken_for_an_empty_one(tmp_path, cell):
    with pytest.raises(InputError, match="row 4, column 'n'"):
        read_censuses(workbook(tmp_path / "c.xlsx", a=[[], ["n"], [3], [cell]]), "n")


def test_oversized_files_are_refused_before_they_are_read(tmp_path, monkeypatch):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(table.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit of 200 MB"):
        read_censuses(tmp_path / "big.csv", "n")
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1000000"] = "n", 1
    book.save(tmp_path / "sparse.xlsx")
    with pytest.raises(InputError, match="spans more than the limit"):
        read_censuses(tmp_path / "sparse.xlsx", "n")
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 100)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_censuses(tmp_path / "sparse.xlsx", "n")
