"""A distance matrix that was saved earlier: by `mtmd`, or from ParaView's table as CSV."""

from __future__ import annotations

import csv
import re
import zlib
from collections import deque
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TextIO
from zipfile import BadZipFile, ZipFile

import numpy as np

from ...analysis.summary.distance_table import Column, DistanceTable
from ...errors import InputError, warn
from ...limits import check_tree_count
from ...pulse import pulse
from ...tree.branches import Floats
from ...writing import PathLike
from ..distance_columns import names_column, table_from_columns
from .text_tables import encoding_of, number, used_width

#: Lines that may come before the headings, such as a title.
_PREAMBLE = 20
_TTK_COLUMN = re.compile(r"(Tree|Diagram|Dataset)[0-9]+")
_WORD = re.compile(r"[^\d\s.,eE+-]")
_UNREADABLE = OSError, ValueError, EOFError, BadZipFile, zlib.error, csv.Error


class _Layout(NamedTuple):
    delimiter: str
    #: How many lines come before the headings.
    skipped: int
    #: Whether the columns are headed by the members' names, and not numbered as TTK does.
    is_named: bool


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
        exact = (
            archive["exact"].reshape(len(names), -1).astype(bool) if "exact" in archive else None
        )
        table: Any = archive["columns"] if "columns" in archive else np.zeros(0)
        columns = {name: table[name] for name in table.dtype.names or ()}
        return DistanceTable.checked(
            archive["values"],
            names,
            label=label,
            exact=exact,
            columns={
                name: one.tolist() if one.dtype.kind == "U" else one
                for name, one in columns.items()
            },
            metric=str(archive["metric"]),
        )


def _from_text(path: PathLike, label: str) -> DistanceTable:
    layout = _layout(path)
    if layout is None:
        raise InputError(
            f"{label} is no distance matrix. Give one with the members' names above its columns "
            "and before its rows, as `mtmd --output` writes it, or with columns Tree0, Tree1, ..."
        )
    _warn_of_encoding(path, label)
    headings, distances = _headings(path, layout, label)
    check_tree_count(len(distances))
    others: dict[int, list[str]] = {at: [] for at in set(range(len(headings))) - set(distances)}
    values = []
    for where, cells in islice(_table_rows(path, layout, label), 1, None):
        values.append(_numbers([cells[at] for at in distances], layout, where))
        for at, column in others.items():
            column.append(cells[at])
    columns: dict[int, Column] = dict(zip(distances, np.transpose(values)))
    for at, cells in others.items():
        is_name = headings[at] == "treeName" or (layout.is_named and at == names_column(headings))
        columns[at] = cells if is_name else _typed(cells, layout)
    return table_from_columns([(name, columns[at]) for at, name in enumerate(headings)], label)


def _headings(path: PathLike, layout: _Layout, label: str) -> tuple[list[str], list[int]]:
    """And which columns hold distances. Knowing that, no more than a row is kept as text."""
    rows = (cells for _, cells in _table_rows(path, layout, label))
    headings = next(rows)
    first = names_column(headings)
    names = {cells[first] for cells in rows}
    if not names:
        raise InputError(f"{label} has headings and no rows. Save the matrix again.")
    if layout.is_named:
        return headings, [at for at, one in enumerate(headings) if one in names and at != first]
    return headings, [at for at, one in enumerate(headings) if _TTK_COLUMN.fullmatch(one)]


def _table_rows(path: PathLike, layout: _Layout, label: str) -> Iterator[tuple[str, list[str]]]:
    """The headings, and then the rows, each with the words that say where it is."""
    width = 0
    with _opened(path) as file:
        for line, cells in _rows(islice(file, layout.skipped, None), layout.delimiter):
            pulse()
            where, filled = f"{label}, line {layout.skipped + line},", len(_trimmed(cells))
            width = width or filled
            if not filled <= width <= len(cells):
                raise InputError(
                    f"{where} is no row of the matrix, which has {width} columns. "
                    "Remove the line, or save the matrix again."
                )
            yield where, cells[:width]


def _layout(path: PathLike) -> _Layout | None:
    with _opened(path) as file:
        lines = list(islice(file, _PREAMBLE))
    for skipped in range(len(lines)):
        for delimiter in (one for one in ",;\t|" if one in lines[skipped]):
            rows = [cells for _, cells in islice(_rows(iter(lines[skipped:]), delimiter), 2)]
            headings, first = [*rows, [""], [""]][:2]
            is_named = _is_named(_trimmed(headings), first)
            if is_named or sum(bool(_TTK_COLUMN.fullmatch(one)) for one in headings) > 1:
                return _Layout(delimiter, skipped, is_named)
    return None


def _is_named(headings: list[str], first: list[str]) -> bool:
    """Whether the first row is that of a column. Under mere numbers, a field's may be as well."""
    at = names_column(headings)
    if len(headings) < 3 or len(first) <= max(at, 1):
        return False
    if headings[at].lower() == "tree":
        return first[at] in headings or not any(map(_TTK_COLUMN.fullmatch, headings))
    is_corner = not headings[0] or _WORD.search(headings[0])
    return first[0] in headings[1:] and bool(is_corner and _WORD.search("".join(headings[1:])))


def _opened(path: PathLike, errors: str = "backslashreplace") -> TextIO:
    return open(path, encoding=encoding_of(path), errors=errors, newline="")


def _warn_of_encoding(path: PathLike, label: str) -> None:
    try:
        with _opened(path, "strict") as file:
            deque(file, maxlen=0)
    except UnicodeError:
        warn(f"{label} is not UTF-8, so some letters show as codes. Save it as UTF-8.")


def _rows(lines: Iterator[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with the number of its line."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    for row in reader:
        cells = [cell.strip() for cell in row]
        if any(cells):
            yield reader.line_num, cells


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: used_width(cells) or 1]


def _numbers(cells: list[str], layout: _Layout, where: str) -> Floats:
    try:
        return np.array(cells, dtype=np.float64)
    except ValueError:
        return np.array([number(cell, layout.delimiter, where) for cell in cells])


def _typed(cells: list[str], layout: _Layout) -> Column:
    try:
        if all(re.fullmatch(r"-?\d{1,18}", cell) for cell in cells):
            return np.array([int(cell) for cell in cells], dtype=np.int64)
        return _numbers(cells, layout, "")
    except InputError:
        return cells
