"""Finds the distance matrix among the columns of a table: ours, TTK's, or one read from CSV."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..analysis.summary.distance_table import Column, DistanceTable
from ..datasets.text import text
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
    named = _named_table(columns, label)
    if named:
        return named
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


def names_column(headings: Sequence[str]) -> int:
    """Where the members' names stand, in a table that has them above its columns as well."""
    return next((at for at, one in enumerate(headings) if one.lower() == "tree"), 0)


def _named_table(columns: Named, label: str) -> DistanceTable | None:
    """The form that `mtmd` saves, with rows and columns in any order. None for any other."""
    at = names_column([name for name, _ in columns])
    (heading, given), rest = columns[at], [*columns[:at], *columns[at + 1 :]]
    headings = [name for name, _ in rest]
    if _repeats(given, headings):
        return DistanceTable.checked(_stacked(rest, label), map(_unguarded, headings), label=label)
    by_name = dict(rest)
    if not isinstance(given, list) or heading == "treeName":
        return None
    if heading.lower() != "tree" and not by_name.keys() & set(given):
        return None
    matrix = [(name, by_name.pop(name)) for name in given if name in by_name]
    described = headings[headings.index("treeID") :] if "treeID" in by_name else []
    strays = [
        name for name in by_name if not (isinstance(by_name[name], list) or name in described)
    ]
    strays += [name for name, count in Counter(headings).items() if name and count > 1]
    if len(matrix) < len(given) or strays:
        lost = list((Counter(given) - Counter(name for name, _ in matrix)).elements())
        problem = f"row {lost[0]!r} has no column" if lost else f"column {strays[0]!r} has no row"
        raise InputError(
            f"{label} is no distance matrix: the {problem} of its own. "
            "Give one row and one column for each member, under the same name."
        )
    by_name.pop("", None)
    values = _stacked(matrix, label)
    return DistanceTable.checked(values, map(_unguarded, given), label=label, columns=by_name)


def _repeats(column: Column, headings: list[str]) -> bool:
    """ParaView's reader takes a name like 007 for the number 7."""
    if isinstance(column, list):
        return column == headings
    try:
        return bool(np.array_equal(column, np.array(headings, dtype=float)))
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
    from vtkmodules.util.numpy_support import vtk_to_numpy  # a saved matrix needs no VTK

    from ..datasets.arrays import numbers

    if array.IsNumeric():
        values = numbers(attributes, array.GetName()) if array.IsA("vtkBitArray") else None
        return vtk_to_numpy(array) if values is None else values
    width = array.GetNumberOfComponents()
    firsts = range(0, array.GetNumberOfValues(), width)
    return [text(array.GetVariantValue(at).ToString()) for at in firsts]


def _unguarded(name: str) -> str:
    """Without the apostrophe that kept a spreadsheet from running it."""
    return name[1:] if re.match(r"'([\t\r\n]|\s*[=+\-@])", name) else name
