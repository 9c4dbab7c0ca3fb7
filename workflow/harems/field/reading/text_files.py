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
CODE_FENCE = re.compile(r"\A```\w*|```\s*\Z")
# A header of quoted names between spaces, or of one name above a row name and its value.
R_TABLE = re.compile(r'"[^"\n]*"(?:(?: "[^"\n]*")+\r?\n|\r?\n"[^"\n]*" [^\s,;|])')


def _utf16(raw: bytes) -> str | None:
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


def decode(raw: bytes, named: str | None) -> tuple[str, bool]:
    """The text, and whether its encoding was a guess. A byte-order mark overrules a name."""
    encoding = next((name for mark, name in MARKS if raw.startswith(mark)), named or _utf16(raw))
    guessed = False
    try:
        text = raw.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"the encoding {named!r} is unknown; try utf-8 or cp1252") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"it is not {encoding} text, or is damaged or cut short") from None
        text, guessed = _decode_legacy(raw), True
    if "\0" in text:
        raise InputError("it is not a text file or a workbook; save it as CSV or xlsx")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return CODE_FENCE.sub("", text) if text.startswith("```") else text, guessed


def declared_delimiter(text: str) -> tuple[str | None, str]:
    """The delimiter that R's quotes or Excel's `sep=` line show, and the text less that line."""
    if declared := SEPARATOR_LINE.match(text):
        return declared[1], text[declared.end() :]
    return " " if R_TABLE.match(text) else None, text


def rows(text: str, delimiter: str) -> Iterator[list[str]]:
    """The records, as a spreadsheet would number them from 1."""
    # An unclosed quote swallows this added line, which shows it. csv's strict mode would show it
    # too, but also refuses a space after a closing quote.
    last_line = "\0"
    source = io.StringIO(f"{text}\n{last_line}", newline="")
    number = 0
    # Spaces may line up columns, but R, which quotes its header, writes two around an empty cell.
    is_from_r = delimiter == " " and text.startswith('"')
    escape = "\\" if is_from_r and '\\"' in text else None
    records = csv.reader(
        source, delimiter=delimiter, skipinitialspace=not is_from_r, escapechar=escape
    )
    try:
        for number, row in enumerate(records, 1):
            if row and row[-1].endswith(last_line):
                if row != [last_line]:
                    raise InputError(f"row {number} opens a quotation mark that is never closed")
                return
            yield row
    except csv.Error as error:
        raise InputError(
            f"row {number + 1} cannot be read ({error}); is a quotation mark left open?"
        ) from None
