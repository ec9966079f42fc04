"""Finds the distance matrix among the columns of a table: ours, TTK's, or one read from CSV."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

from ..analysis.summary.distance_table import Column, DistanceTable
from ..datasets.arrays import numbers, text
from ..errors import InputError
from ..limits import check_tree_count
from ..tree.branches import Floats, Ints

Named = Sequence[tuple[str, Column]]
#: TTK numbers its columns after Tree, Diagram, Dataset and the like.
_NUMBERED = re.compile(r"([A-Za-z_]+)([0-9]+)")
_REMEDY = (
    "Give the Distance Matrix of Merge Tree Matching Distance or of TTK, with all its rows and "
    "its columns Tree0, Tree1, ..., or a matrix that mtmd saved."
)


def table_from_vtk(table: Any, label: str) -> DistanceTable:
    if table is None or not table.IsA("vtkTable") or not table.GetNumberOfRows():
        raise InputError(f"{label} is no table, or an empty one. {_REMEDY}")
    arrays = map(table.GetColumn, range(table.GetNumberOfColumns()))
    return table_from_columns(
        [(text(one.GetName() or ""), _column(table.GetRowData(), one)) for one in arrays], label
    )


def table_from_columns(columns: Named, label: str) -> DistanceTable:
    rows = len(columns[0][1])
    if rows == len(columns) - 1 and names_head_rows(columns[0][1], [one for one, _ in columns[1:]]):
        names = [_unguarded(name) for name, _ in columns[1:]]
        return DistanceTable.checked(_stacked(columns[1:], label), names, label=label)
    matrix = _matrix_columns(columns, rows, label)
    order = _row_order(_counts(dict(columns).get("treeID")), rows)
    others = {
        name: [column[row] for row in order] if isinstance(column, list) else column[order]
        for at, (name, column) in enumerate(columns)
        if name and at not in matrix
    }
    headings = [columns[at][0] for at in matrix]
    unnamed = all(_NUMBERED.fullmatch(one) for one in headings) or len(set(headings)) < rows
    return DistanceTable.checked(
        _stacked([columns[at] for at in matrix], label)[order],
        others.get("treeName", None if unnamed else headings),
        label=label,
        inexact_pairs=_counts(others.get("treeInexactPairs")),
        columns=others,
    )


def names_head_rows(first: Column | Sequence[str], headings: Sequence[str]) -> bool:
    """Whether a column repeats the headings. A reader may have taken a name like 007 for 7."""
    try:
        return [str(one).strip() for one in first] == [one.strip() for one in headings] or bool(
            np.array_equal(np.array(first, dtype=float), np.array(headings, dtype=float))
        )
    except ValueError:
        return False


def _matrix_columns(columns: Named, rows: int, label: str) -> dict[int, None]:
    """The places of the matrix's columns, in order."""
    families: dict[str, dict[int, int]] = defaultdict(dict)
    for at, (name, _) in enumerate(columns):
        numbered = _NUMBERED.fullmatch(name)
        if numbered:
            families[numbered[1]][at] = int(numbered[2])
    is_bare = len(columns) == rows and all(isinstance(one, np.ndarray) for _, one in columns)
    whole = [one for one in families.values() if sorted(one.values()) == list(range(rows))]
    family = families.get("Tree") or (whole[0] if len(whole) == 1 else {})
    if len(family) == rows:
        return dict.fromkeys(sorted(family, key=family.__getitem__))
    if is_bare and not family:
        return dict.fromkeys(range(rows))
    found = f"{len(family):,} columns of distances" if family else "no column of distances for each"
    raise InputError(f"{label} is no distance matrix: it has {rows:,} rows, and {found}. {_REMEDY}")


def _row_order(ids: Ints | None, rows: int) -> Ints:
    """Rows that were sorted by some column go back to the order of the columns."""
    if ids is not None and np.array_equal(np.sort(ids), np.arange(rows)):
        return ids.argsort()
    return np.arange(rows)


def _counts(column: Column | None) -> Ints | None:
    if isinstance(column, np.ndarray) and column.ndim == 1 and np.isfinite(column).all():
        return column.astype(np.int64)
    return None


def _stacked(columns: Named, label: str) -> Floats:
    check_tree_count(len(columns))
    for name, column in columns:
        if isinstance(column, list) or column.ndim > 1:
            raise InputError(
                f"{label} is no distance matrix: its column {name!r} does not hold one number in "
                f"every row. {_REMEDY}"
            )
    return np.array([column for _, column in columns], dtype=np.float64).T


def _column(attributes: Any, array: Any) -> Column:
    if array.IsNumeric():
        values = numbers(attributes, array.GetName()) if array.IsA("vtkBitArray") else None
        return vtk_to_numpy(array) if values is None else values
    width = array.GetNumberOfComponents()
    firsts = range(0, array.GetNumberOfValues(), width)
    return [text(array.GetVariantValue(at).ToString()) for at in firsts]


def _unguarded(name: str) -> str:
    """Without the apostrophe that kept a spreadsheet from running it."""
    return name[1:] if re.match(r"'([\t\r\n]|\s*[=+\-@])", name) else name
