"""A field as CSV: a grid of numbers, or a row for each point with its coordinates."""

from __future__ import annotations

import re
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from ...datasets.blocks import unique
from ...errors import InputError
from ...pulse import pulse
from ...tree.branches import Floats
from ..fields.choice import UNNAMED
from ..fields.notes import Note, notice
from ..fields.settings import FieldSettings
from ..labelled import lazy
from ..labelled.point_lists import Columns, lattice_in, planes_in, variables_of
from ..labelled.roles import MEMBER, role_of
from .entry import label_of
from .text_tables import MISSING, Row, Table, number, read_table, ungrouped, used_width

_DATE = re.compile(
    r"\d{1,4}([-/.])\w{1,3}\1\d+([ T_].*)?|\d{4}-\d\d|\d+:\d\d.*|\d+ [A-Za-z]{3,9} \d+"
)
_SUMMARY = re.compile(r"(?i)((grand )?totals?|sum):?")
#: Rows among which the headings of a list of points are looked for.
_PREAMBLE = 30
#: Without headings, a table with more columns beside its coordinates is a grid.
_MOST_FIELDS = 3


def open_table(path: Path, settings: FieldSettings) -> Any:
    table, label = read_table(path), label_of(path)
    notes: list[Note] = []
    headings, rows = _body(table, label, notes)
    names = unique(
        [one or UNNAMED for one in headings] or list(map(str, range(len(rows[0].cells))))
    )
    words = {at: np.array([row.cells[at] for row in rows]) for at in _of_words(names, rows)}
    numeric = [at for at in range(len(names)) if at not in words]
    rows = (
        [row._replace(cells=[row.cells[at] for at in numeric]) for row in rows] if words else rows
    )
    values = _values(rows, table.delimiter, label)
    filled = ~np.isnan(values).all(axis=1)  # the others are blank, or units
    found = {**words, **dict(zip(numeric, values.T))}
    columns = {names[at]: found[at][filled] for at in sorted(found) if not headings or headings[at]}
    planes = planes_in([names[at] for at in numeric]) if headings else []
    if len(numeric) == 2 and planes and not words:  # y is a function of x
        planes = [planes[0][:1]]
    axes = [] if any(len(plane) > 1 for plane in planes) else lattice_in(columns)
    if axes and (headings or len(numeric) <= len(axes) + _MOST_FIELDS):
        notes.append(notice(label, "its rows are taken for points, their coordinates first."))
        planes = [axes]
    if filled.any() and (planes or set(settings.arrays) & set(headings)):
        if not headings and len(numeric) == len(planes[0]) + 1:
            columns[UNNAMED] = columns.pop(names[numeric[-1]])
        _check_placed(columns, planes, np.array([row.line for row in rows])[filled], label)
        variables = variables_of(columns, planes, settings, label)
        for at in (at for at in words if names[at].replace("/", "_") not in variables):
            notes.append(_skipped(label, at))
        return lazy.dataset(variables, notes=notes)
    for at in (at for at in words if _DATE.fullmatch(words[at][0])):
        raise InputError(
            f"{label} has dates in column {at + 1}, and no coordinates. Head those x and y, or lat "
            "and lon; or name a column as a series, with --array."
        )
    notes += [_skipped(label, at) for at in words]
    headings = [headings[at] for at in numeric] if headings else []
    values = _without_labels(headings, rows, values, label, notes)
    return lazy.dataset({UNNAMED: lazy.xarray().Variable(["y", "x"], values)}, notes=notes)


def _check_placed(columns: Columns, planes: list[list[str]], lines: Any, label: str) -> None:
    for name in planes[0] if planes else ():
        for at in np.flatnonzero(~np.isfinite(columns[name])):
            raise InputError(
                f"{label}, line {lines[at]}, has no '{name}'. Fill it in, or remove it."
            )


def _of_words(names: list[str], rows: list[Row]) -> list[int]:
    """The columns of names, dates or remarks. Among the numbers of members one may be 'control'."""

    def holds_words(at: int) -> bool:
        cells = (cell for row in rows if (cell := row.cells[at]).lower() not in MISSING)
        if not (first := next(cells, "")):
            return False
        if role_of(names[at]) == MEMBER and len(names) > 3 and _is_word(first):
            return True
        return _is_word(first) and all(map(_is_word, cells))

    return list(filter(holds_words, range(len(names)))) if len(rows) > 1 else []


def _skipped(label: str, at: int) -> Note:
    return notice(label, f"column {at + 1} holds names or remarks, and is skipped.")


def _is_word(cell: str) -> bool:
    is_number = re.match(r"(?i)['(]?[-+$€£]?([.,]?\d|inf(inity)?$)", cell)
    return cell.lower() not in MISSING and (not is_number or bool(_DATE.fullmatch(cell)))


def _body(table: Table, label: str, notes: list[Note]) -> tuple[list[str], list[Row]]:
    """The headings, if there are any, and the rows of numbers, all of one width."""
    rows = table.rows
    filled = [at for at, row in enumerate(rows) if any(row.cells)]
    first = next((at for at in filled if _holds_numbers(rows[at].cells)), None)
    if named := [at for at in filled[:_PREAMBLE] if _names_a_plane(rows[at].cells)]:
        below = (at for at in filled if at > named[-1])
        first = next((at for at in below if _count_numbers(rows[at].cells)), None)
        filled = [at for at in filled if at <= named[-1] or at >= (first or 0)]  # without units
    if first is None:
        raise InputError(f"{label} holds no row of numbers. Save the field as a grid of numbers.")
    above, rows = [rows[at].cells for at in filled if at < first], rows[first : filled[-1] + 1]
    while len(rows) > 1 and any(map(_SUMMARY.fullmatch, rows[-1].cells[:2])):
        notes.append(notice(label, f"line {rows.pop().line} sums up the others, and is skipped."))
    used = max(used_width(row.cells) for row in rows)
    usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    headings = above[-1] if above else table.comment
    # A column under a heading is there, even if it is empty.
    width = min(usual, max(used, used_width(headings) * bool(planes_in(headings))))
    for line, cells in rows:
        if not used_width(cells) <= width <= len(cells):
            raise InputError(
                f"{label}, line {line}, has {len(cells)} cells, and most rows have {width}. "
                "Remove the line, or fill it up; NaN stands for a missing value."
            )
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


def _count_numbers(cells: list[str]) -> int:
    return sum(cell.lower() not in MISSING and not _is_word(cell) for cell in cells)


def _names_a_plane(cells: list[str]) -> bool:
    words = [cell for cell in cells if cell[:1].isalpha()]
    return any(len(plane) > 1 for plane in planes_in(words))


def _values(rows: list[Row], delimiter: str, label: str) -> Floats:
    values = np.empty((len(rows), len(rows[0].cells)))
    marks: dict[str, int] = {}
    for at, (line, cells) in enumerate(rows):
        pulse()
        try:
            values[at] = cells
        except ValueError:
            where, cells = f"{label}, line {line},", list(map(ungrouped, cells))
            values[at] = [
                np.nan if cell.lower() in MISSING else number(cell, delimiter, where)
                for cell in cells
            ]
        marks.update((mark, line) for mark in ".," if mark in "".join(cells))
    if len(marks) > 1:
        raise InputError(
            f"{label} has numbers with a point (line {marks['.']}) and with a comma (line "
            f"{marks[',']}). Write plain numbers, such as 1234.5."
        )
    return values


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
