"""A field on a mesh as VTK's data, whose cells VTK cuts up as it does those of its own files."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import numpy_to_vtk

from ...datasets.arrays import add_arrays, vtk_cells, vtk_points
from ...tree.branches import Floats
from ...tree.merge_tree import PERIODS, FieldValue
from .meshes import AROUND_THE_GLOBE, Mesh

#: By their number of corners.
_FLAT = {0: model.VTK_EMPTY_CELL, 1: model.VTK_VERTEX, 2: model.VTK_LINE}
_FLAT |= {3: model.VTK_TRIANGLE, 4: model.VTK_QUAD}
_SOLID = {4: model.VTK_TETRA, 5: model.VTK_PYRAMID, 6: model.VTK_WEDGE, 8: model.VTK_HEXAHEDRON}
_SOLID |= {10: model.VTK_PENTAGONAL_PRISM, 12: model.VTK_HEXAGONAL_PRISM}


def to_vtk(
    mesh: Mesh, name: str, values: NDArray[Any], on_cells: bool, columns: Mapping[str, FieldValue]
) -> Any:
    sizes = (mesh.cells >= 0).sum(axis=1)
    other = model.VTK_CONVEX_POINT_SET if mesh.is_solid else model.VTK_POLYGON
    types = np.full(len(sizes), other, np.uint8)
    for size, kind in (_SOLID if mesh.is_solid else _FLAT).items():
        types[sizes == size] = kind
    data = model.vtkUnstructuredGrid()
    data.SetPoints(vtk_points(mesh.points))
    cells = vtk_cells(mesh.cells[mesh.cells >= 0], np.append(0, np.cumsum(sizes)))
    data.SetCells(numpy_to_vtk(types, True), cells)
    if np.ma.is_masked(values) or values.dtype == np.float16:
        values = np.ma.filled(values.astype(np.result_type(values.dtype, np.float32)), np.nan)
    attributes = data.GetCellData() if on_cells else data.GetPointData()
    add_arrays(attributes, {name: np.ravel(values)})
    attributes.SetActiveScalars(name)
    if mesh.centres is not None:
        add_arrays(data.GetCellData(), {"vtkCellCenters": mesh.centres})
        columns = {**columns, PERIODS: AROUND_THE_GLOBE}
    for key, one in columns.items():
        add_arrays(data.GetFieldData(), {key: [one] if isinstance(one, str) else np.array([one])})
    return data


def layered(mesh: Mesh, heights: Floats, on_cells: bool) -> Mesh:
    """Prisms over a surface, or quadrilaterals over lines. Each ends halfway to the next layer."""
    levels = heights
    if on_cells:
        padded = np.pad(heights, 1, "reflect", reflect_type="odd")
        levels = (padded[1:] + padded[:-1]) / 2
    count, is_solid = len(mesh.points), mesh.cells.shape[1] > 2
    tops = mesh.cells if is_solid else mesh.cells[:, ::-1]
    lowest = np.hstack([mesh.cells, np.where(tops < 0, -1, tops + count)])
    cells = [np.where(lowest < 0, -1, lowest + at * count) for at in range(len(levels) - 1)]
    centres = (
        None if mesh.centres is None else _stacked(mesh.centres, (levels[1:] + levels[:-1]) / 2)
    )
    return Mesh(_stacked(mesh.points, levels), np.vstack(cells), is_solid, centres)


def _stacked(points: Floats, heights: Floats) -> Floats:
    stacked = np.tile(points, (len(heights), 1))
    stacked[:, 2] = np.repeat(heights, len(points))
    return stacked
