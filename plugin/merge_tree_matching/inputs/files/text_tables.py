"""Text files and tables as people and spreadsheets save them."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import InputError, warn
from ...writing import PathLike
from .entry import unreadable

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
#: In order of trust: a comma may be a decimal mark, and a space part of a name.
_DELIMITERS = "\t;|, "
#: Lines that show which delimiter a table has.
_SAMPLE = 50
#: Above the rows, and among them. A spreadsheet's errors start with # as well.
_COMMENT = re.compile(r"\s*(%|#(?!N/A|n/a|[A-Z/0]+[!?]))")
_REMARK = re.compile(r"\s*(#(\s|#|$)|```)")
#: The minus sign, spaces that do not break, and full-width digits and signs.
_LOOKALIKES = {0x2212: "-", 0xA0: " ", 0x202F: " "}
_LOOKALIKES |= {ord(one) + 0xFEE0: one for one in "0123456789.+-"}
#: Digits in groups, where the mark between them cannot be a decimal one.
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}(?:([.,])\d{3}(?:(?:\1\d{3})+|(?:\1\d{3})*(?!\1)[.,]\d+)|"
    r"([ '])\d{3}(?:\2\d{3})*(?:[.,]\d+)?)"
)
MISSING = frozenset(["", "na", "n/a", "#n/a", "nan", "-nan", "null", "none", "-", "--"])


class Row(NamedTuple):
    line: int
    cells: list[str]


class Table(NamedTuple):
    #: Without empty lines and comments. Cells are stripped.
    rows: list[Row]
    delimiter: str
    #: The last comment above the rows, where numpy puts a header.
    comment: list[str]


def encoding_of(path: PathLike) -> str:
    """By its byte-order mark or its zeros, or else UTF-8."""
    with open(path, "rb") as file:
        start = file.read(4)
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if b"\0" in start[:2]:
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8-sig"


def decoded(path: Path, size: int = -1) -> str:
    """What is not UTF-8 is taken for Windows' Western code page."""
    with path.open("rb") as file:
        raw = file.read(size)
    encoding = encoding_of(path)
    try:
        return raw.decode(encoding, "strict" if encoding == "utf-8-sig" and size < 0 else "replace")
    except UnicodeError:
        if path.suffix.lower() == ".csv":
            warn(f"{path} is not UTF-8, and is read as Windows-1252. Save it as UTF-8.")
        return raw.decode("cp1252", "replace")


def read_table(path: Path, delimiters: str = _DELIMITERS, size: int = -1) -> Table:
    content = decoded(path, size).rstrip("\x1a")
    content = content if content.isascii() else content.translate(_LOOKALIKES)
    lines = io.StringIO(content, newline=None).readlines()
    declared = re.fullmatch(r'(?i)"?sep=(.)"?\s*', lines[0]) if lines else None
    comment = ""
    for at, line in enumerate(lines):
        if line.strip() and not _COMMENT.match(line) and not (declared and at == 0):
            break
        comment, lines[at] = line.strip().lstrip("#%") or comment, "\n"
    lines = ["\n" if _REMARK.match(line) else line for line in lines]
    try:
        sample = [line for line in lines if line.strip()][:_SAMPLE]
        delimiter = declared[1] if declared else _delimiter(sample, delimiters)
        reader = _reader(lines, delimiter)
        rows = [Row(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
        header = [cell.strip() for cell in next(_reader([comment], delimiter), [])]
    except csv.Error as error:
        raise unreadable(path, f"it is no CSV ({error})") from None
    return Table([row for row in rows if len(row.cells) > 1 or any(row.cells)], delimiter, header)


def number(cell: str, delimiter: str, where: str) -> float:
    """A comma is a decimal one between semicolons; elsewhere only if it cannot part thousands."""
    is_decimal = delimiter == ";" or not re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", cell)
    plain = re.sub(r"(?<=[\d.])[dD](?=[-+]?\d)", "e", cell)  # as Fortran writes a double
    try:
        return float(plain.replace(",", ".") if is_decimal else plain)
    except ValueError:
        raise InputError(
            f"{where} has {cell!r} for a number. Write plain numbers, such as 1234.5."
        ) from None


def ungrouped(cell: str) -> str:
    """Without the marks between thousands, and with the decimal mark that these imply."""
    if not (found := _GROUPED.fullmatch(cell)):
        return cell
    plain = cell.replace(found[1] or found[2], "")
    return plain + {".": ",0", ",": ".0"}.get(found[1], "") * plain[1:].isdigit()


def used_width(cells: list[str]) -> int:
    return next((at + 1 for at in reversed(range(len(cells))) if cells[at]), 0)


def _reader(lines: list[str], delimiter: str) -> Any:
    if delimiter == " ":
        lines = [re.sub(r"[ \t]+", " ", line.strip()) for line in lines]
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _delimiter(lines: list[str], delimiters: str) -> str:
    """The first that parts most of the lines."""
    for delimiter in delimiters:
        parted = Counter(len(cells) > 1 for cells in _reader(lines, delimiter))
        if parted[True] and parted[True] >= parted[False]:
            return delimiter
    return ","
