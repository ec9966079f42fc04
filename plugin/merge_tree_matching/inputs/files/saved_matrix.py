"""A distance matrix that was saved earlier: by `mtmd`, or from ParaView's table as CSV."""

from __future__ import annotations

import codecs
import csv
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple, TextIO
from zipfile import BadZipFile, ZipFile

import numpy as np

from ...analysis.summary.distance_table import Column, DistanceTable
from ...errors import InputError, warn
from ...limits import check_tree_count
from ...tree.branches import Floats
from ...writing import PathLike
from ..distance_columns import names_head_rows, table_from_columns

#: Lines that may come before the headings, such as a title.
_PREAMBLE = 20
_TTK_COLUMN = re.compile(r"(Tree|Diagram|Dataset)[0-9]+")
_UNREADABLE = OSError, ValueError, EOFError, BadZipFile, zlib.error, csv.Error


class _Layout(NamedTuple):
    delimiter: str
    #: How many lines come before the headings.
    skipped: int


def is_saved_matrix(path: PathLike) -> bool:
    """By its content, since a field may have either ending. Bare numbers count as a field."""
    ending = Path(path).suffix.lower()
    try:
        if ending == ".npz":
            with ZipFile(path) as archive:
                return {"values.npy", "names.npy", "metric.npy"} <= set(archive.namelist())
        return ending == ".csv" and _layout(path) is not None
    except _UNREADABLE:
        return False


def read_matrix(path: PathLike) -> DistanceTable:
    """The matrix in a .npz or .csv of `mtmd`, or in a .csv of ParaView, for `summarize`."""
    label = f"File {path}"
    try:
        if Path(path).suffix.lower() == ".npz":
            return _from_archive(path, label)
        return _from_text(path, label)
    except InputError:
        raise
    except _UNREADABLE as error:
        raise InputError(
            f"{label} cannot be read as a matrix ({getattr(error, 'strerror', None) or error}). "
            "Check the path, or save the matrix again."
        ) from None


def _from_archive(path: PathLike, label: str) -> DistanceTable:
    with open(path, "rb") as file, np.lib.npyio.NpzFile(file) as archive:
        if not {"values", "names", "metric"} <= set(archive):
            raise InputError(f"{label} holds no matrix. Give a file that `mtmd --output` wrote.")
        names = np.ravel(archive["names"]).tolist()
        check_tree_count(len(names))
        inexact = None
        if "exact" in archive:
            exact = archive["exact"].reshape(len(names), len(names))
            inexact = len(names) - np.count_nonzero(exact, axis=1)
        return DistanceTable.checked(
            archive["values"],
            names,
            label=label,
            inexact_pairs=inexact,
            metric=str(archive["metric"]),
        )


def _from_text(path: PathLike, label: str) -> DistanceTable:
    layout = _layout(path)
    if layout is None:
        raise InputError(
            f"{label} is no distance matrix. Give one with the members' names above its columns "
            "and before its rows, as `mtmd --output` writes it, or with columns Tree0, Tree1, ..."
        )
    with _opened(path, label) as file:
        rows = _rows(islice(file, layout.skipped, None), layout)
        headings = _trimmed(next(rows)[1])
        distances = [at for at, name in enumerate(headings) if _TTK_COLUMN.fullmatch(name)]
        line, first = next(rows, (0, [""]))
        is_named = _is_named(headings, first)
        if is_named:
            distances = list(range(1, len(headings)))
        check_tree_count(len(distances))
        others: dict[int, list[str]] = {at: [] for at in set(range(len(headings))) - {*distances}}
        values = []
        for number, cells in chain([(line, first)] * bool(line), rows):
            where = f"{label}, line {number},"
            cells = _fitted(cells, len(headings), where)
            values.append(_numbers([cells[at] for at in distances], layout, where))
            for at, column in others.items():
                column.append(cells[at])
    if is_named:
        _check_names(others[0], headings[1:], label)
    columns: dict[int, Column] = dict(zip(distances, np.reshape(values, (-1, len(distances))).T))
    for at, cells in others.items():
        is_name = is_named or headings[at] == "treeName"
        columns[at] = cells if is_name else _typed(cells, layout)
    return table_from_columns([(name, columns[at]) for at, name in enumerate(headings)], label)


def _layout(path: PathLike) -> _Layout | None:
    with _opened(path) as file:
        lines = list(islice(file, _PREAMBLE))
    for skipped in range(len(lines)):
        for delimiter in ",;\t|":
            layout = _Layout(delimiter, skipped)
            if delimiter in lines[skipped]:
                rows = [cells for _, cells in islice(_rows(iter(lines[skipped:]), layout), 2)]
                headings, first = [*rows, [""], [""]][:2]
                numbered = sum(bool(_TTK_COLUMN.fullmatch(one)) for one in headings)
                if numbered > 1 or _is_named(_trimmed(headings), first):
                    return layout
    return None


def _is_named(headings: list[str], first: list[str]) -> bool:
    """Whether the first row is that of the first column. Under numbers, a field's is as well."""
    if len(headings) < 3 or len(first) < 2:
        return False
    if headings[0].lower() == "tree":
        return not _TTK_COLUMN.fullmatch(headings[1]) or first[0] == headings[1]
    return first[0] == headings[1] and bool(re.search(r"[^\d\s.,eE+-]", "".join(headings[1:])))


@contextmanager
def _opened(path: PathLike, label: str = "") -> Iterator[TextIO]:
    with open(path, "rb") as raw:
        start = raw.read(2)
        raw.seek(0)
        encoding = "utf-16" if start in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
        if b"\0" in start:
            encoding = "utf-16-le" if start[0] else "utf-16-be"
        if label and encoding == "utf-8-sig":
            if any("\ufffd" in line.decode(errors="replace") for line in raw):
                warn(f"{label} is not UTF-8, so some letters show as codes. Save it as UTF-8.")
            raw.seek(0)
        with io.TextIOWrapper(raw, encoding, "backslashreplace", newline="") as file:
            yield file


def _rows(lines: Iterator[str], layout: _Layout) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with the number of its line."""
    reader = csv.reader(lines, delimiter=layout.delimiter, skipinitialspace=True)
    for row in reader:
        cells = [cell.strip() for cell in row]
        if any(cells):
            yield layout.skipped + reader.line_num, cells


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: 1 + max((at for at, cell in enumerate(cells) if cell), default=0)]


def _fitted(cells: list[str], width: int, where: str) -> list[str]:
    if len(cells) < width or any(cells[width:]):
        raise InputError(
            f"{where} has {len(_trimmed(cells))} cells under {width} headings. "
            "Remove what is no row of the matrix, or save the matrix again."
        )
    return cells


def _numbers(cells: list[str], layout: _Layout, where: str) -> Floats:
    try:
        return np.array(cells, dtype=np.float64)
    except ValueError:
        return np.array([_number(cell, layout, where) for cell in cells])


def _number(cell: str, layout: _Layout, where: str) -> float:
    """A comma is a decimal one between semicolons; elsewhere only if it cannot part thousands."""
    is_decimal = layout.delimiter == ";" or not re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell)
    try:
        return float(cell.replace(",", ".") if is_decimal else cell)
    except ValueError:
        raise InputError(
            f"{where} has {cell!r} for a distance. Write plain numbers, such as 1234.5."
        ) from None


def _typed(cells: list[str], layout: _Layout) -> Column:
    try:
        if all(re.fullmatch(r"-?\d{1,18}", cell) for cell in cells):
            return np.array([int(cell) for cell in cells], dtype=np.int64)
        return _numbers(cells, layout, "")
    except InputError:
        return cells


def _check_names(rows: list[str], columns: list[str], label: str) -> None:
    if names_head_rows(rows, columns):
        return
    problem = f"it has {len(rows):,} rows and {len(columns):,} columns"
    for row, column in zip(rows, columns):
        if row != column and len(rows) == len(columns):
            problem = f"the row {row!r} is where the columns have {column!r}"
            break
    raise InputError(
        f"{label} is no distance matrix: {problem}. "
        "Give a row and a column for each member, in the same order."
    )
