"""A merge tree as TTK's Skeleton Nodes and Skeleton Arcs."""

from __future__ import annotations

from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import VTK_LINE, VTK_VERTEX, vtkUnstructuredGrid

from ...datasets.arrays import add_arrays, vtk_cells, vtk_points
from ...tree.merge_tree import PERIODS, MergeTree
from ..tables.field_columns import field_columns

# TTK's values of `CriticalType`.
_MINIMUM, _JOIN_SADDLE, _SPLIT_SADDLE, _MAXIMUM, _MULTI_SADDLE = range(5)


def tree_to_vtk(tree: MergeTree) -> tuple[Any, Any]:
    """The nodes and the arcs, each a `vtkUnstructuredGrid` with the tree's field data."""
    count, parents = tree.n_nodes, tree.parents
    values: Any = tree.values
    with np.errstate(over="ignore"):
        if np.array_equal(values.astype(np.float32), values):  # as TTK, where that loses nothing
            values = values.astype(np.float32)
    is_split = tree.tree_type == "split"
    children = np.bincount(parents[:-1], minlength=count)
    kind = np.where(children > 2, _MULTI_SADDLE, _SPLIT_SADDLE if is_split else _JOIN_SADDLE)
    kind[: tree.n_leaves], kind[-1] = (_MAXIMUM, _MINIMUM) if is_split else (_MINIMUM, _MAXIMUM)
    ids = np.arange(count, dtype=np.int32)
    vertices: Any = tree.vertex_ids
    if vertices.max() < 2**31:
        vertices = vertices.astype(np.int32)

    nodes, arcs = vtkUnstructuredGrid(), vtkUnstructuredGrid()
    nodes.SetCells(VTK_VERTEX, vtk_cells(ids, np.arange(count + 1)))
    add_arrays(
        nodes.GetPointData(),
        {"NodeId": ids, "Scalar": values, "VertexId": vertices, "CriticalType": kind.astype("i4")},
    )
    down, up = ids[:-1], parents[:-1].astype(np.int32)
    lower_first = np.column_stack([up, down] if is_split else [down, up])
    arcs.SetCells(VTK_LINE, vtk_cells(lower_first, 2 * np.arange(count)))
    unsampled = np.zeros(count, dtype=np.uint8)
    add_arrays(arcs.GetPointData(), {"Scalar": values, "ttkMaskScalarField": unsampled})
    add_arrays(arcs.GetCellData(), {"SegmentationId": down, "upNodeId": up, "downNodeId": down})
    for grid in nodes, arcs:
        grid.SetPoints(vtk_points(tree.points))
        add_arrays(grid.GetFieldData(), field_columns([tree]))
        if any(tree.periods):
            add_arrays(grid.GetFieldData(), {PERIODS: np.array([tree.periods])})
    return nodes, arcs
