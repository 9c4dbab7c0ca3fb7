"""Delimited text, in the encodings and dialects that spreadsheets save."""

import codecs
import csv
import io
import re
from collections.abc import Iterator

from harems.errors import InputError

DELIMITERS = ("\t", ";", ",", "|")
# Longest first: the UTF-32 mark starts with the UTF-16 one.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[ \t;,]*(?=\r|\n|$)', re.IGNORECASE)


def _encoding(raw: bytes) -> str | None:
    for mark, encoding in MARKS:
        if raw.startswith(mark):
            return encoding
    # In unmarked UTF-16, every other byte of plain letters and digits is zero.
    even, odd = raw[0:2000:2].count(0), raw[1:2000:2].count(0)
    if max(even, odd) > min(len(raw), 2000) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_legacy(raw: bytes) -> str:
    """Windows-1252, unless this is UTF-8 with a few bytes pasted in from it."""
    valid = raw.decode("utf-8", errors="ignore")
    accented = len(valid) - len(valid.encode("ascii", errors="ignore"))
    if accented <= len(raw) - len(valid.encode()):
        return raw.decode("cp1252", errors="replace")
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    return raw.decode("utf-8", errors="surrogateescape").translate(strays)


def decode(raw: bytes) -> str:
    encoding = _encoding(raw)
    try:
        text = raw.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"it starts as {encoding} text but is damaged or cut short") from None
        text = _decode_legacy(raw)
    if "\0" in text:
        raise InputError("it is not a text file or an xlsx workbook; save it as CSV or xlsx")
    return text.lstrip("\ufeff").rstrip("\x1a")


def declared_delimiter(text: str) -> tuple[str | None, str]:
    """The delimiter in Excel's `sep=` line, and the text with that line blanked."""
    declared = SEPARATOR_LINE.match(text)
    return (declared[1], text[declared.end() :]) if declared else (None, text)


def rows(text: str, delimiter: str) -> Iterator[list[str]]:
    """The records, as a spreadsheet would number them from 1."""
    # csv's strict mode also refuses a space after a closing quote, so a last line stands guard.
    last_line = "\0"
    source = io.StringIO(f"{text}\n{last_line}", newline="")
    number = 0
    try:
        for number, row in enumerate(
            csv.reader(source, delimiter=delimiter, skipinitialspace=delimiter != " "), 1
        ):
            if row and row[-1].endswith(last_line):
                if row != [last_line]:
                    raise InputError(f"row {number} opens a quotation mark that is never closed")
                return
            yield row
    except csv.Error as error:
        raise InputError(
            f"row {number + 1} cannot be read ({error}); is a quotation mark left open?"
        ) from None
