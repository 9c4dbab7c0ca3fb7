"""The sheets of an xlsx, xls or ods workbook, as rows of text."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError, fromstring

from python_calamine import CalamineError, CalamineWorkbook

from harems.errors import InputError

XLS_MARK, ZIP_MARK = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"
MAX_UNPACKED_BYTES = 500_000_000
# The reader lays out every cell between the first and the last one used.
MAX_SHEET_CELLS = 30_000_000
ERROR_OR_UNCALCULATED = re.compile(rb't="e"|</f>(?:<v ?/>|<v></v>)?</c>')
XLS_SHEET = re.compile(rb"\x09\x08\x10\x00\x00\x06[\x10\x20\x40]\x00")
HIDDEN = "hidden or filtered rows, which count like the rest; leave rows out with --where"
ERRORS = "errors such as #DIV/0!, which are read as empty cells"
MERGED = "merged cells, whose value is read in their first row only; save it as xlsx"
# calamine does not report these, so they are looked for in the bytes of each format.
WARNING_SIGNS = {
    "xlsx": {HIDDEN: rb'hidden="(?:1|true)"[^>/]*><(?:\w+:)?c '},
    "ods": {
        HIDDEN: rb'<table:table-row [^>]*visibility="(?:collapse|filter)"',
        ERRORS: rb'value-type="error"',
        MERGED: rb'number-rows-spanned="(?!1")',
    },
    "xls": {  # The records ROW with its hidden bit, and BOOLERR or FORMULA with an error.
        HIDDEN: rb"\x08\x02\x10\x00.{12}[\x20-\x3f\x60-\x7f\xa0-\xbf\xe0-\xff]\x01",
        ERRORS: rb"\x05\x02\x08\x00.{7}\x01|\x06\x00..{7}\x02\x00.\x00{3}\xff\xff",
    },
}
DAMAGED_FILE_ERRORS = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    EOFError,
    KeyError,
    RuntimeError,
)


class Merge(NamedTuple):
    """Merged cells: their first and last column from 0, and their rows from 1."""

    column: int
    right: int
    top: int
    bottom: int


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return "" if cell is None else str(cell)


def _most_cells(xml: bytes) -> int:
    """An upper bound on the cells that a sheet spans."""
    letters = max(
        set(re.findall(rb'<(?:\w+:)?c r="([A-Z]+)\d+"[^>/]*>', xml)),
        key=lambda x: (len(x), x),
        default=b"A",
    )
    columns = sum(
        (letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))
    )
    last_value = max(xml.rfind(b"v>"), xml.rfind(b"is>"), 0)
    last_row = re.compile(rb' r="[A-Z]+(\d+)"').match(
        xml, max(xml.rfind(b' r="', 0, last_value), 0)
    )
    return columns * int(last_row[1]) if last_row else 0


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[bytes]:
    """Each sheet's XML, in the workbook's order."""
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        target = targets.get(link)
        yield archive.read("xl/" + target.lstrip("/").removeprefix("xl/")) if target else b""


def _unpacked(raw: bytes) -> tuple[str, Iterable[bytes]]:
    """The format, and the bytes of each sheet."""
    if raw.startswith(XLS_MARK):
        if "EncryptedPackage".encode("utf-16-le") in raw:
            raise InputError("it is protected by a password; save it without one")
        return "xls", XLS_SHEET.split(raw)[1:]
    archive = zipfile.ZipFile(io.BytesIO(raw))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB; "
            "save the columns that you need as CSV"
        )
    if "xl/workbook.xml" in archive.namelist():
        return "xlsx", _xlsx_sheets(archive)
    if "content.xml" in archive.namelist():
        return "ods", archive.read("content.xml").split(b"<table:table ")[1:]
    raise InputError("it is an archive but not a workbook; save it as CSV or xlsx")


class Workbook:
    def __init__(self, raw: bytes) -> None:
        self._raw = raw
        self._has_hidden_errors = False
        found = []
        try:
            kind, sheets = _unpacked(raw)
            for sheet in sheets:
                if kind == "xlsx":
                    self._check_xlsx_sheet(sheet)
                signs = WARNING_SIGNS[kind].items()
                found.append([what for what, sign in signs if re.search(sign, sheet, re.DOTALL)])
            book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        except DAMAGED_FILE_ERRORS as error:
            raise InputError(f"it is a damaged workbook ({error})") from None
        self.sheet_names: list[str] = book.sheet_names
        self.doubts = dict(zip(self.sheet_names, found, strict=False))
        self._sheet = cache(book.get_sheet_by_name)

    def _check_xlsx_sheet(self, xml: bytes) -> None:
        if _most_cells(xml) > MAX_SHEET_CELLS:
            raise InputError(
                f"a sheet spans more than the limit of {MAX_SHEET_CELLS:,} cells; "
                "delete stray cells, or save the columns that you need as CSV"
            )
        self._has_hidden_errors |= bool(ERROR_OR_UNCALCULATED.search(xml))

    def _cells_with_errors(self, sheet: str) -> Iterator[list[Any]]:
        """Read with openpyxl, since calamine shows errors and uncalculated formulas as empty."""
        from openpyxl import load_workbook

        values, formulas = (
            load_workbook(io.BytesIO(self._raw), read_only=True, data_only=data_only)[sheet]
            for data_only in (True, False)
        )
        values.reset_dimensions()
        formulas.reset_dimensions()
        for cells, sources in zip(values.rows, formulas.values, strict=True):
            yield [
                source if cell.value is None and cell.data_type != "str" else cell.value
                for cell, source in zip(cells, sources, strict=True)
            ]

    def merged(self, sheet: str) -> list[Merge]:
        """Call it after `rows`, which refuses a damaged sheet."""
        return [
            Merge(column, right, top + 1, bottom + 1)
            for (top, column), (bottom, right) in self._sheet(sheet).merged_cell_ranges or []
        ]

    def rows(self, sheet: str, most: int | None = None) -> Iterator[list[str]]:
        try:
            cells: Iterable[list[Any]] = self._sheet(sheet).to_python(False, most)
            if cells and self._has_hidden_errors:
                cells = self._cells_with_errors(sheet)
            for row in islice(cells, most):
                yield list(map(_text, row))
        except DAMAGED_FILE_ERRORS as error:
            raise InputError(f"it is a damaged workbook ({error})") from None
