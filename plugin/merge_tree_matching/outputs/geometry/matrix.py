"""A distance matrix as the filter's two tables and its heat map."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkTable

from ...analysis.summary.distance_table import Column
from ...datasets.arrays import add_arrays
from ...datasets.blocks import unique
from ...ensemble.result import DistanceMatrix
from ...limits import claiming
from ...tree.merge_tree import MergeTree
from ..drawing.map_style import short_names
from ..drawing.names import printable
from ..tables.field_columns import field_columns

#: Past this many trees, the Pairs table takes narrow types for its indices, flags and bounds, so
#: that ParaView holds the largest matrix in 4 GB.
_NARROW = 7000
_NARROW_TYPES: tuple[Any, Any, Any] = np.int16, np.uint8, np.float32

#: Field data for the client, which learns no more of a port than its ranges and a few strings.
CAPTION, AXIS_LABELS, SHOWN_PAIR, FARTHEST_PAIR = (
    "Caption",
    "AxisLabels",
    "ShownPair",
    "FarthestPair",
)


def matrix_table(matrix: DistanceMatrix, trees: Sequence[MergeTree]) -> Any:
    width = len(str(len(trees) - 1))
    distances = {f"Tree{index:0{width}}": row for index, row in enumerate(matrix.values)}
    columns: dict[str, Column] = {}
    columns["treeID"] = np.arange(len(trees), dtype=np.int32)
    columns["treeName"] = [tree.name for tree in trees]
    columns["treeNodesKept"] = np.array([tree.n_nodes for tree in trees], dtype=np.int32)
    columns["treeRemovedPersistence"] = matrix.removed_persistence
    columns["treeInexactPairs"] = np.bincount(
        np.concatenate(matrix.inexact_pairs()), minlength=len(trees)
    ).astype(np.int32)
    fields = field_columns(trees)
    # TTK takes every column that matches Tree[0-9]+ for a part of the matrix.
    names = unique([re.sub("Tree(?=[0-9])", "Tree_", name) for name in fields], list(columns))
    table = vtkTable()
    add_arrays(table.GetRowData(), distances, copy=False)
    add_arrays(table.GetRowData(), {**columns, **dict(zip(names, fields.values()))})
    return table


def pairs_table(matrix: DistanceMatrix) -> Any:
    """Columns that are equal share their memory."""
    is_simplified, is_exact = any(matrix.removed_persistence), not matrix.shortfall()
    own = matrix.columns(_own_columns(len(matrix.values), is_simplified, is_exact))
    own["Bottleneck"] = matrix.pair_bottleneck
    own.setdefault("LowerBound", own["Distance"])
    own.setdefault("UnsimplifiedLowerBound", own["LowerBound"])
    own.setdefault("UnsimplifiedUpperBound", own["Distance"])
    table = vtkTable()
    add_arrays(table.GetRowData(), {name: own[name] for name in next(matrix.pair_rows())}, False)
    return table


@contextmanager
def room_for_pairs(trees: Sequence[MergeTree]) -> Iterator[None]:
    """Keeps the memory of the Pairs table free while the distances are computed."""
    count = len(trees)
    types = _own_columns(count, any(tree.removed_persistence for tree in trees), False)
    size = count * (count - 1) // 2 * sum(np.dtype(kind).itemsize for kind in types.values())
    with claiming(f"The Pairs table of {count:,} trees", size):
        room = np.empty(size, dtype=np.uint8)
    yield
    del room


def _own_columns(count: int, is_simplified: bool, is_exact: bool) -> dict[str, Any]:
    index, flag, bound = (np.int32, np.int32, float)
    if count > _NARROW:
        index, flag, bound = _NARROW_TYPES
    types: dict[str, Any] = {"FirstTree": index, "SecondTree": index, "Exact": flag}
    types["Distance"] = float
    if not is_exact:
        types["LowerBound"] = bound
    if is_simplified:
        types["UnsimplifiedLowerBound"] = types["UnsimplifiedUpperBound"] = bound
    return types


def heat_map(matrix: DistanceMatrix, times: Sequence[float] = ()) -> Any:
    """A cell for each entry, centred on its two indices. One series is labelled by its times."""
    image = vtkImageData()
    image.SetDimensions(len(matrix.values) + 1, len(matrix.values) + 1, 1)
    image.SetOrigin(-0.5, -0.5, 0)
    add_arrays(image.GetCellData(), {"Distance": matrix.values.ravel()}, copy=False)
    image.GetCellData().SetActiveScalars("Distance")
    labels = [f"{time:g}" for time in times]
    if len(set(labels) - {"nan"}) < len(matrix.values):
        labels = [printable(name) for name in short_names(matrix.names)]
    farthest = divmod(int(matrix.values.argmax()) or 1, len(matrix.values))
    add_arrays(
        image.GetFieldData(),
        {AXIS_LABELS: ["\n".join(labels)], FARTHEST_PAIR: np.array([farthest])},
    )
    return image


def with_shown_pair(image: Any, matrix: DistanceMatrix, pair: tuple[int, int]) -> Any:
    marked = vtkImageData()
    marked.ShallowCopy(image)
    first, second = (printable(matrix.names[at]) for at in pair)
    caption = f"{first} to {second}: {matrix.values[pair]:.4g}. Click for another pair."
    add_arrays(marked.GetFieldData(), {SHOWN_PAIR: np.array([pair]), CAPTION: [caption]})
    return marked
