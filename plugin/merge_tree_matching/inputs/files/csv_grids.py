"""A field as CSV: a grid of numbers, or a row for each point with its coordinates."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...datasets.arrays import add_arrays
from ...datasets.blocks import unique
from ...errors import InputError
from ...pulse import pulse
from ...tree.branches import Floats
from ..fields.choice import UNNAMED
from ..fields.notes import Note, notice
from ..fields.plain_arrays import dataset_of, image_of, on_axes
from ..fields.settings import FieldSettings
from .entry import Entry, Format
from .text_tables import MISSING, Row, Table, number, read_table, used_width

#: The headings of the columns of x, y and z. A unit may follow.
_AXES = [
    re.compile(rf"(?i)(points[:_]{at}|{names})(\s*[(\[].*)?")
    for at, names in enumerate(["x|i|lon|longitude", "y|j|lat|latitude", "z|k"])
]
#: Points that fill less of their lattice than this are scattered.
_FILLED = 0.25


def _read(entry: Entry, settings: FieldSettings, notes: list[Note]) -> Any:
    table, label = read_table(entry.path), entry.label
    headings, rows = _body(table, label, notes)
    for at in reversed(range(len(rows[0].cells))):
        if len(rows) > 1 and all(_is_word(row.cells[at]) for row in rows):
            notes.append(notice(label, f"column {at + 1} holds names or remarks, and is skipped."))
            for cells in headings, *(row.cells for row in rows):
                del cells[at : at + 1]
    values = _values(rows, table.delimiter, label)
    if (columns := _coordinates(headings, values)) or set(settings.arrays) & set(headings):
        if not headings:
            notes.append(notice(label, "its rows are taken for points, their coordinates first."))
        return _of_points(headings, values, columns, label)
    values = _without_labels(headings, rows, values, label, notes)
    return dataset_of(values, label, replace(settings, last_axis="x"), notes)


def _is_word(cell: str) -> bool:
    return cell.lower() not in MISSING and not re.match(
        r"(?i)['(]?[-+$€£]?([.,]?\d|inf(inity)?$)", cell
    )


def _body(table: Table, label: str, notes: list[Note]) -> tuple[list[str], list[Row]]:
    """The headings, if there are any, and the rows of numbers, all of one width."""
    rows = table.rows
    filled = [at for at, row in enumerate(rows) if any(row.cells)]
    first = next((at for at in filled if _holds_numbers(rows[at].cells)), None)
    if first is None:
        raise InputError(f"{label} holds no row of numbers. Save the field as a grid of numbers.")
    above, rows = [rows[at].cells for at in filled if at < first], rows[first : filled[-1] + 1]
    used = max(used_width(row.cells) for row in rows)
    width = min(used, Counter(len(row.cells) for row in rows).most_common(1)[0][0])
    for line, cells in rows:
        if not used_width(cells) <= width <= len(cells):
            raise InputError(
                f"{label}, line {line}, has {len(cells)} cells, and most rows have {width}. "
                "Remove the line, or fill it up; NaN stands for a missing value."
            )
    headings = above[-1] if above else table.comment
    if (
        used_width(headings) == width - 1 and above and width > 2
    ):  # as R writes them, without a corner
        headings = ["", *headings]
    is_heading = used_width(headings) == width and any(map(_is_word, headings))
    if len(above) > is_heading:
        notes.append(notice(label, f"the text above line {rows[0].line} is skipped."))
    return headings[:width] * is_heading, [row._replace(cells=row.cells[:width]) for row in rows]


def _holds_numbers(cells: list[str]) -> bool:
    """Or gaps. Its first cell may be a name; a title has words among its numbers, or no number."""
    rest = [cell for cell in cells[1:] if cell] or cells[:1]
    return 2 * sum(map(_is_word, rest)) < len(rest)


def _values(rows: list[Row], delimiter: str, label: str) -> Floats:
    values = np.empty((len(rows), len(rows[0].cells)))
    marks: dict[str, int] = {}
    for at, (line, cells) in enumerate(rows):
        pulse()
        marks.update((mark, line) for mark in ".," if mark in "".join(cells))
        try:
            values[at] = cells
        except ValueError:
            where = f"{label}, line {line},"
            values[at] = [
                np.nan if cell.lower() in MISSING else number(cell, delimiter, where)
                for cell in cells
            ]
    if len(marks) > 1:
        raise InputError(
            f"{label} has numbers with a point (line {marks['.']}) and with a comma (line "
            f"{marks[',']}). Write plain numbers, such as 1234.5."
        )
    return values


def _coordinates(headings: list[str], values: Floats) -> list[int]:
    """The columns of x, y and z, if each row is a point."""
    if not headings:
        for count in 3, 2:
            if count < values.shape[1] <= count + 3 and _is_lattice(values[:, :count]):
                return list(range(count))
        return []
    found = []
    for axis in _AXES:
        alike = [at for at, heading in enumerate(headings) if axis.fullmatch(heading)]
        found += sorted(alike, key=lambda at: headings[at].lower() in "ijk")[:1]
    if "abcdefghi" in "".join(headings).lower():  # a spreadsheet's letters
        return []
    return found[: len(headings) - 1]  # of x, y and z alone, the last is the field


def _is_lattice(points: Floats) -> bool:
    sizes = [len(np.unique(column)) for column in points.T]
    is_full = min(sizes) > 1 and np.prod(sizes, dtype=float) == len(points) > 6
    return bool(is_full and len(np.unique(points, axis=0)) == len(points))


def _of_points(headings: list[str], values: Floats, columns: list[int], label: str) -> Any:
    if columns and np.isnan(values[0]).all() and len(values) > 1:  # a row of units, all "-"
        values = values[1:]
    along = [values[:, at] for at in columns] or [np.arange(len(values), dtype=np.float64)]
    axes, index = zip(*(np.unique(one, return_inverse=True) for one in along))
    shape = [len(axis) for axis in axes[::-1]]
    if np.isnan(along).any() or _FILLED * np.prod(shape, dtype=float) > len(values):
        raise InputError(
            f"{label} lists points that lie on no grid. Mesh them in ParaView, with Table To "
            "Points and Delaunay, and save the mesh."
        )
    sites = np.ravel_multi_index(index[::-1], shape)
    if len(np.unique(sites)) < len(sites):
        raise InputError(f"{label} lists a point more than once. Save each field as a file.")
    fields: dict[str, NDArray[Any]] = {}
    names = unique([name or UNNAMED for name in headings]) or range(values.shape[1])
    for at, name in enumerate(names):
        is_index = bool(headings) and not headings[at]
        if at not in columns and not is_index and not str(name).startswith("Structured Coord"):
            fields[str(name)] = np.full(np.prod(shape), np.nan)
            fields[str(name)][sites] = values[:, at]
    grid = on_axes(image_of(np.zeros(shape), label, "x", []), axes)
    grid.GetPointData().Initialize()
    is_named = bool(headings) or len(fields) > 1
    add_arrays(grid.GetPointData(), fields if is_named else {UNNAMED: fields.popitem()[1]})
    return grid


def _without_labels(
    headings: list[str], rows: list[Row], values: Floats, label: str, notes: list[Note]
) -> Floats:
    """Row and column numbers, as pandas and R write them, are no part of the field."""
    first = rows[0].cells
    if headings:
        notes.append(notice(label, "its headings are skipped, and the rest is taken for a grid."))
        has_index = headings[0].lower() in ("", "index", "row", "id", "unnamed: 0")
        return values[:, 1:] if has_index and len(headings) > 1 else values
    if min(values.shape) > 2 and not first[0] and _runs(values[0, 1:]) and _runs(values[1:, 0]):
        said = "its first row and column are taken for labels. If they are data, start with NaN."
        notes.append(Note(label, said))
        return values[1:, 1:]
    if min(values.shape) > 2 and first == [str(at) for at in range(len(first))]:
        said = (
            "its first row, 0, 1, 2, ..., is taken for headings. If it is data, start it with 0.0."
        )
        notes.append(Note(label, said))
        return values[1:]
    return values


def _runs(labels: Floats) -> bool:
    steps = np.diff(labels)
    if len(steps) == 1:  # any two numbers rise or fall
        return bool(steps[0] == 1)
    return bool((steps > 0).all() or (steps < 0).all())


FORMATS = dict.fromkeys([".csv", ".tsv"], Format(_read))
