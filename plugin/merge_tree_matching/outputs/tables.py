"""A distance matrix as the filter's two tables and its heat map."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkTable

from ..datasets.arrays import add_arrays
from ..datasets.blocks import unique
from ..ensemble.result import DistanceMatrix
from ..tree.merge_tree import FieldValue, MergeTree

Column = Union[NDArray[Any], list[str]]


def matrix_table(matrix: DistanceMatrix, trees: Sequence[MergeTree]) -> Any:
    width = len(str(len(trees) - 1))
    columns: dict[str, Column] = {
        f"Tree{index:0{width}}": row for index, row in enumerate(matrix.values)
    }
    columns["treeID"] = np.arange(len(trees), dtype=np.int32)
    columns["treeName"] = [tree.name for tree in trees]
    columns["treeNodesKept"] = np.array([tree.n_nodes for tree in trees], dtype=np.int32)
    columns["treeRemovedPersistence"] = matrix.removed_persistence
    columns["treeInexactPairs"] = (~matrix.exact).sum(axis=1).astype(np.int32)
    fields = field_columns(trees)
    # TTK takes every column that matches Tree[0-9]+ for a part of the matrix.
    names = unique([re.sub("Tree(?=[0-9])", "Tree_", name) for name in fields], list(columns))
    return _table({**columns, **dict(zip(names, fields.values()))})


def pairs_table(matrix: DistanceMatrix) -> Any:
    return _table(dict(matrix.pair_columns()))


def heat_map(matrix: DistanceMatrix) -> Any:
    """A cell for each entry, centred on its two indices."""
    image = vtkImageData()
    image.SetDimensions(len(matrix.values) + 1, len(matrix.values) + 1, 1)
    image.SetOrigin(-0.5, -0.5, 0)
    add_arrays(image.GetCellData(), {"Distance": matrix.values.ravel()})
    image.GetCellData().SetActiveScalars("Distance")
    return image


def field_columns(trees: Sequence[MergeTree]) -> dict[str, Column]:
    names = dict.fromkeys(name for tree in trees for name in tree.field_data)
    return {name: column([tree.field_data.get(name) for tree in trees]) for name in names}


def column(values: list[FieldValue | None]) -> Column:
    if any(isinstance(value, str) for value in values):
        return ["" if value is None else str(value) for value in values]
    if all(isinstance(value, int) and -(2**63) <= value < 2**63 for value in values):
        return np.array(values, dtype=np.int64)
    rows = [np.ravel([] if value is None else value) for value in values]
    padded = np.full((len(rows), max(map(len, rows))), np.nan)
    for place, row in zip(padded, rows):
        place[: len(row)] = row
    return padded


def _table(columns: dict[str, Column]) -> Any:
    table = vtkTable()
    add_arrays(table.GetRowData(), columns)
    return table
