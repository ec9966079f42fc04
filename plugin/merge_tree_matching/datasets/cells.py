"""The cells of a mesh as a graph."""

from __future__ import annotations

from itertools import combinations
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import (
    VTK_LINE,
    VTK_POLY_LINE,
    VTK_POLY_VERTEX,
    VTK_TETRA,
    VTK_TRIANGLE,
    VTK_VERTEX,
    vtkCellTypes,
)
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter

from ..tree.sweep import Edges
from .arrays import cell_points

VERTEX_TYPES = {VTK_VERTEX, VTK_POLY_VERTEX}
LINE_TYPES = {VTK_LINE, VTK_POLY_LINE}
_SIMPLICES = {VTK_VERTEX, VTK_LINE, VTK_TRIANGLE, VTK_TETRA}


def cell_types(data: Any) -> set[int]:
    """The kinds of cell in a polygonal or unstructured dataset; none for any other."""
    if not (data.IsA("vtkPolyData") or data.IsA("vtkUnstructuredGridBase")):
        return set()
    if not data.GetNumberOfCells():
        return set()
    if hasattr(data, "GetDistinctCellTypesArray"):
        found = data.GetDistinctCellTypesArray()
        return {found.GetValue(index) for index in range(found.GetNumberOfTuples())}
    types = vtkCellTypes()
    (getattr(data, "GetDistinctCellTypes", None) or data.GetCellTypes)(types)
    return {types.GetCellType(index) for index in range(types.GetNumberOfTypes())}


def mesh_edges(data: Any) -> Edges:
    """The edges of the mesh once it is cut into simplices, as by ParaView's Tetrahedralize."""
    if not data.GetNumberOfCells():
        return Edges(np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64))
    if not (data.IsA("vtkUnstructuredGrid") and cell_types(data) <= _SIMPLICES):
        bare = data.NewInstance()
        bare.CopyStructure(data)
        cutter = vtkDataSetTriangleFilter()
        cutter.SetInputData(bare)
        cutter.Update()
        data = cutter.GetOutput()
    ids, offsets = cell_points(data.GetCells())
    sizes = np.diff(offsets)
    first, second = [], []
    for one, other in combinations(range(4), 2):
        starts = offsets[:-1][sizes > other]
        first.append(ids[starts + one])
        second.append(ids[starts + other])
    return Edges(np.concatenate(first), np.concatenate(second))
