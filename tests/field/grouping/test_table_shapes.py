"""Censuses in the shapes that people keep them, each with its right answer."""

import io
import json
import zipfile
from pathlib import Path

import pytest

from harems.analysis.appendix import appendix_a
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.helpers import reference

SIGHTINGS = [
    ("2020-05-02 08:30", 1, 2),
    ("2020-05-02 09:10", 2, 5),
    ("2020-05-02 11:00", 3, 1),
    ("2021-05-07 08:00", 1, 3),
    ("2021-05-07 10:45", 2, 4),
]
FILES = {
    "animals": "seen,harem,sex\n"
    + "".join(f"{seen},{harem},{sex}\n" for seen, harem, n in SIGHTINGS for sex in "F" * n + "M"),
    "classes": "event,stage,count\na,adult,2\na,young,3\nb,adult,1\nc,adult,4\nc,young,6\n",
    "columns": "site,males,females\nnorth,1,2\nsouth,1,2\neast,9,2\n",
    "frequencies": "size,n_groups,one\n1,50,1\n2,10,1\n3,3,1\n10,1,1\n",
    "bare": "9\n1\n1\n1\n",
    "from_r": '"site" "size"\n"1" "low hill" 2\n"2" "low hill" 7\n"3" "lake" 3\n',
    "hungarian": "site;size\nFelső;2\nFelső;6\nAlsó;3\n".encode("cp1250"),
    "slashes": "seen,size\n02/05/2020,2\n02/05/2020,6\n05/02/2020,3\n05/02/2020,4\n",
    "dashes": "species,size\nNA,2\nNA,5\n,9\nG,-\nG,4\n",
    "by_date": "horse,2014-01-16,2015-01-20\na,X,X\nb,X,Y\nc,Y,Y\nd,X,NA\n",
    "nulls": "mare,harem\n"
    + "".join(
        f"f{number},{harem}\n"
        for number, harem in enumerate([*"KKLLLLLMMM", "\\N", "NULL", "(null)", "<NA>"])
    ),
    "resighted": "year,tag,harem\n"
    + "".join(
        f"2020,{tag},{harem}\n" for tag, harem in zip("1213456777", "KKKLLLLMMM", strict=True)
    )
    + "2021,8,K\n2021,1,L\n2021,,L\n2021,,L\n",
    "colonies": "site,colony,size\ns,K,7\ns,K,7\ns,L,2\nn,M,12\nn,M,12\nn,N,3\n",
    "lists": "Spring roster\nOak,Elm,Yew,Fir\na,c,h,\nb,d,NA,\n,e,i\n,f,j,\n,g,-,\n",
    "fenced": "```csv\nOak,Elm\na,b\n,c\n```\n",
    "stops": "harem\nOak\nElm\nOak.\n",
    "scattered": "a,\n,b\n",
    "indexed": ";Oak;Elm\n0;a;b\n1;;c\n",
    "xls": (Path(__file__).parents[2] / "data/census.xls").read_bytes(),
}


def ods(rows):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(
        f"<table:table-row>{''.join(map(cell.format, x))}</table:table-row>" for x in rows
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(raw := io.BytesIO(), "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="a">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return raw.getvalue()


FILES["ods"] = ods([("site", "size"), ("north", 2), ("north", 7), ("south", 3)])


@pytest.fixture
def gini(command):
    def run(words):
        name, *options = (word.replace("~", " ") for word in words.split())
        Path(name).write_bytes(text.encode() if isinstance(text := FILES[name], str) else text)
        return command("gini", name, *options, "--json")

    return run


MARES = "animals --group harem --where sex=F"


@pytest.mark.parametrize(
    ("words", "subsets"),
    [
        (f"{MARES} --where seen=2020-05-02", [[2, 5, 1]]),
        (f"{MARES} --where seen>=2021-01-01", [[3, 4]]),
        (f"{MARES} --where seen>2020-05-02~09:00 --where seen<=2020-05-02", [[5, 1]]),
        (f"{MARES} --by seen:year", [[2, 5, 1], [3, 4]]),
        ("animals --group harem --by seen:year --by sex", [[2, 5, 1], [1] * 3, [3, 4], [1] * 2]),
        ("classes --group event --column count", [[5, 1, 10]]),
        ("columns --column males --column females --where site~in~north,east", [[3, 11]]),
        ("columns --column males --column females", [[3, 3, 11]]),
        ("frequencies --column size --weight n_groups", [[1] * 50 + [2] * 10 + [3] * 3 + [10]]),
        ("bare --no-header --column 1", [[9, 1, 1, 1]]),
        ("from_r --column size", [[2, 7, 3]]),
        ("hungarian --encoding cp1250 --column size --where site=Felső", [[2, 6]]),
        ("slashes --column size --dates dmy --where seen=2020-05-02", [[2, 6]]),
        ("slashes --column size --dates mdy --where seen=2020-05-02", [[3, 4]]),
        ("slashes --column size --by seen:year --dates dmy --where size>2", [[6, 3, 4]]),
        ("dashes --column size", [[2, 5, 9, 4]]),
        ("dashes --column size --where species=NA", [[2, 5]]),
        ("by_date --group 2014-01-16", [[3, 1]]),
        ("xls --column size --where seen=2020-05-02", [[2, 7]]),
        ("ods --column size", [[2, 7, 3]]),
        (f"{MARES} --group seen", [[2, 5, 1, 3, 4]]),
        ("nulls --group harem", [[2, 5, 3]]),
        ("lists --group-per-column", [[2, 5, 3]]),
        ("lists --group-per-column --subtract-male", [[1, 4, 2]]),
        ("indexed --group-per-column", [[1, 2]]),
        ("fenced --group-per-column", [[1, 2]]),
        ("resighted --group harem --unique tag --by year", [[2, 4, 1], [1, 3]]),
        ("resighted --group harem --group year --unique tag --unique year", [[2, 4, 1, 1, 3]]),
        ("colonies --column size --unique colony", [[7, 2, 12, 3]]),
        ("colonies --column size --group site --unique colony", [[9, 15]]),
    ],
)
def test_each_shape_gives_its_groups(gini, words, subsets):
    found = [(row["groups"], row["mean"], row["gini"]) for row in json.loads(gini(words)[1])]
    expected = [(len(x), sum(x) / len(x), reference.gini(x)) for x in subsets]
    assert found == list(map(pytest.approx, expected))


@pytest.mark.parametrize(
    ("words", "status", "advice"),
    [
        ("bare --column 9", 0, "--no-header"),
        ("hungarian --column size --by site", 0, "--encoding"),
        ("by_date --column size", 2, "name one with --group"),
        ("slashes --column size --where seen=2020-05-02", 2, "say --dates dmy or --dates mdy"),
        ("hungarian --column size --encoding klingon", 2, "klingon"),
        ("colonies --column size --unique site", 2, "rows 2 and 4 have the same 'site' but"),
        ("colonies --group colony --unique site", 2, "disagree on the group"),
        ("frequencies --column one --weight n_groups --unique one", 2, "on the number of groups"),
        ("resighted --group harem --unique tag", 2, "rows 2 and 13 have the same 'tag'"),
        ("resighted --group harem --unique tag --by year", 0, "row 14 (and 1 more) has no 'tag'"),
        ("indexed --group-per-column", 0, "col:1 has no heading, and is left out"),
        ("stops --group harem", 0, "row 4 is kept apart from rows whose 'harem' differs only"),
        ("scattered --group-per-column", 2, "no row names most of its columns"),
        ("lists --group-per-column --by Oak", 2, "cannot go with"),
        ("columns --column males --column col:2", 2, "each column only once"),
        ("columns --where site=north", 2, "name the column of sizes with --column"),
    ],
)
def test_another_shape_than_the_one_asked_for_names_the_option(gini, words, status, advice):
    found, _, errors = gini(words)
    assert found == status
    assert advice in errors


@pytest.mark.parametrize(
    "words",
    [f"{MARES} --by seen:year", "classes --group event --column count", "from_r --column size"],
)
def test_a_file_read_in_its_own_shape_gets_no_warning(gini, words):
    assert gini(words)[::2] == (0, "")


@pytest.mark.parametrize(
    ("words", "group_is", "rows", "largest"),
    [
        ("nulls --group harem", "same 'harem', and its size is their number", 10, ("L", 5)),
        ("classes --group event --column count", "is the sum of 'count'", 5, ("c", 10)),
        ("columns --column males --subtract-male", "'males' less the male", 1, ("row 4", 8)),
        ("frequencies --column size --weight n_groups", "for 'n_groups' groups", 4, ("row 5", 10)),
        ("lists --group-per-column", "a column ('Oak', 'Elm', 'Yew', 'Fir')", 5, ("Elm", 5)),
        ("columns --column col:2", "its size is 'males'", 3, ("row 4", 9)),
        ("colonies --column size --unique colony", "same 'colony' count once", 4, ("row 5", 12)),
    ],
)
def test_an_answer_says_what_it_read(gini, command, words, group_is, rows, largest):
    (found,) = json.loads(gini(words)[1])
    assert group_is in found["group_is"]
    assert (found["rows_used"], found["largest_group"], found["largest_size"]) == (rows, *largest)
    assert (
        f"A group is {found['group_is']}.\n"
        f"Rows used: {rows}. Largest group: {largest[0]}, of size {largest[1]}.\n"
    ) in command("gini", *words.split())[1]


def test_standard_input(command, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"n\n1\n3\n")))
    assert json.loads(command("gini", "-", "--column", "n", "--json")[1])[0]["gini"] == 0.25


def test_field_data_takes_the_commands_options(tmp_path):
    (tmp_path / "a.csv").write_text(FILES["animals"])
    record = {
        "file": str(tmp_path / "a.csv"),
        "group": "harem",
        "where": "sex=F",
        "by": "seen:year",
    }
    settings = load_settings({"field_data": [record], "appendix": {"repeats": 2}})
    rows = appendix_a(design_study(settings)).query("method == 'census'")
    assert rows["gini"].tolist() == pytest.approx([1 / 3, 1 / 14])
    assert rows["source"].str[-4:].tolist() == ["2020", "2021"]
