"""The sheets of an xlsx workbook, as rows of text."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from harems.errors import InputError

MAX_UNPACKED_BYTES = 500_000_000
# The reader lays out every cell between the first and the last one used.
MAX_SHEET_CELLS = 30_000_000
ERROR_OR_UNCALCULATED = re.compile(rb't="e"|</f>(?:<v ?/>|<v></v>)?</c>')
DAMAGED = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    EOFError,
    KeyError,
    RuntimeError,
)


class Merge(NamedTuple):
    """Merged cells: their first column from 0, and their rows from 1."""

    column: int
    top: int
    bottom: int


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return "" if cell is None else str(cell)


def _extent(xml: bytes) -> int:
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


class Workbook:
    def __init__(self, raw: bytes) -> None:
        self._raw = raw
        self._has_hidden_errors = False
        self._sheets: dict[str, CalamineSheet] = {}
        try:
            with zipfile.ZipFile(io.BytesIO(raw)) as archive:
                if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                    raise InputError(
                        f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB; "
                        "save the columns that you need as CSV"
                    )
                if "xl/workbook.xml" not in archive.namelist():
                    raise InputError(
                        "it is an archive but not an xlsx workbook; save it as CSV or xlsx"
                    )
                for name in archive.namelist():
                    if name.startswith("xl/worksheets/"):
                        self._inspect(archive.read(name))
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        except DAMAGED as error:
            raise InputError(f"it is a damaged workbook ({error})") from None
        self.sheet_names: list[str] = self._book.sheet_names

    def _inspect(self, xml: bytes) -> None:
        if _extent(xml) > MAX_SHEET_CELLS:
            raise InputError(
                f"a sheet spans more than the limit of {MAX_SHEET_CELLS:,} cells; "
                "delete stray cells, or save the columns that you need as CSV"
            )
        self._has_hidden_errors |= bool(ERROR_OR_UNCALCULATED.search(xml))

    def _cells_with_errors(self, sheet: str) -> Iterator[list[Any]]:
        """calamine is fast, but shows #DIV/0! and uncalculated formulas as empty cells."""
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

    def _sheet(self, name: str) -> CalamineSheet:
        if name not in self._sheets:
            try:
                self._sheets[name] = self._book.get_sheet_by_name(name)
            except DAMAGED as error:
                raise InputError(f"it is a damaged workbook ({error})") from None
        return self._sheets[name]

    def merged(self, sheet: str) -> list[Merge]:
        return [
            Merge(column, top + 1, bottom + 1)
            for (top, column), (bottom, _) in self._sheet(sheet).merged_cell_ranges or []
        ]

    def rows(self, sheet: str, most: int | None = None) -> Iterator[list[str]]:
        try:
            cells: Iterable[list[Any]] = self._sheet(sheet).to_python(False, most)
            if cells and self._has_hidden_errors:
                cells = self._cells_with_errors(sheet)
            for row in islice(cells, most):
                yield list(map(_text, row))
        except DAMAGED as error:
            raise InputError(f"it is a damaged workbook ({error})") from None
