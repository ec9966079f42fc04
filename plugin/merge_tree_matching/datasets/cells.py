"""The cells of a mesh as plain arrays, and their edges."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkCellTypes, vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter

from ..errors import InputError
from ..pulse import pulse
from ..tree.branches import Floats, Ints
from ..tree.graph import Edges, Mask
from .arrays import add_arrays, cell_points, vtk_cells, vtk_points

VERTEX_TYPES = {model.VTK_VERTEX, model.VTK_POLY_VERTEX}
LINE_TYPES = {model.VTK_LINE, model.VTK_POLY_LINE}
_SIMPLICES = [model.VTK_VERTEX, model.VTK_LINE, model.VTK_TRIANGLE, model.VTK_TETRA]
#: Cells that VTK cuts up between two pulses, in about 0.1 s.
_BATCH = 50_000

#: The dimension and the corners (0 if all its points are corners) of a cell, by its name's end.
_FAMILIES = {
    "VERTEX": (0, 0),
    "POLY_LINE": (1, 0),
    "LINE": (1, 2),
    "EDGE": (1, 2),
    "CURVE": (1, 2),
    "TRIANGLE": (2, 3),
    "STRIP": (2, 0),
    "POLYGON": (2, 0),
    "PIXEL": (2, 4),
    "QUAD": (2, 4),
    "QUADRILATERAL": (2, 4),
    "TETRA": (3, 4),
    "TETRAHEDRON": (3, 4),
    "PYRAMID": (3, 5),
    "WEDGE": (3, 6),
    "VOXEL": (3, 8),
    "HEXAHEDRON": (3, 8),
}


def _by_type() -> Ints:
    table = np.tile([3, 0], (256, 1))
    for name in dir(model):
        for ending, row in _FAMILIES.items():
            if name.startswith("VTK_") and name.endswith(f"_{ending}"):
                table[getattr(model, name)] = row
                break
    return table


DIMENSION, CORNERS = _by_type().T


class Cells(NamedTuple):
    types: NDArray[np.uint8]
    #: The points of all cells in a row, and where each cell starts and the last one ends.
    ids: Ints
    offsets: Ints

    @classmethod
    def alike(cls, kind: int, rows: Ints) -> Cells:
        offsets = np.arange(len(rows) + 1) * rows.shape[1]
        return cls(np.full(len(rows), kind, dtype=np.uint8), rows.ravel(), offsets)

    @classmethod
    def joined(cls, parts: Sequence[Cells], first_points: Sequence[int]) -> Cells:
        if len(parts) == 1:
            return parts[0]
        return cls(
            np.concatenate([part.types for part in parts]),
            np.concatenate([part.ids + first for part, first in zip(parts, first_points)]),
            np.cumsum(np.concatenate([[0], *(part.sizes for part in parts)])),
        )

    @property
    def sizes(self) -> Ints:
        return np.diff(self.offsets)

    @property
    def holders(self) -> Ints:
        """The cell of each entry of `ids`."""
        return np.repeat(np.arange(len(self.types)), self.sizes)

    def chosen(self, kept: Mask) -> Cells:
        if kept.all():
            return self
        sizes = self.sizes
        offsets = np.append(0, np.cumsum(sizes[kept]))
        return Cells(self.types[kept], self.ids[np.repeat(kept, sizes)], offsets)

    def taken(self, cells: Ints) -> Cells:
        starts = self.offsets[cells]
        sizes = self.offsets[cells + 1] - starts
        offsets = np.append(0, np.cumsum(sizes))
        entries = np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], sizes)
        return Cells(self.types[cells], self.ids[entries], offsets)

    def having(self, points: Mask) -> Mask:
        """Which cells have any of these points."""
        found = np.zeros(len(self.types), dtype=bool)
        found[np.searchsorted(self.offsets, np.flatnonzero(points[self.ids]), "right") - 1] = True
        return found

    def between(self, start: int, stop: int) -> Cells:
        offsets = self.offsets[start : stop + 1]
        ids = self.ids[offsets[0] : offsets[-1]]
        return Cells(self.types[start:stop], ids, offsets - offsets[0])

    def touched(self, points: int) -> Mask:
        found = np.zeros(points, dtype=bool)
        found[self.ids] = True
        return found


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


def cells_of(data: Any, label: str) -> Cells:
    """They are checked, since VTK crashes on a cell that points past the end."""
    if not data.GetNumberOfCells():
        return Cells.alike(model.VTK_VERTEX, np.zeros((0, 1), dtype=np.int64))
    if not data.IsA("vtkUnstructuredGrid"):
        data = _through(vtkAppendFilter(), _bare(data))
    cells = _listed(data)
    count, sizes = data.GetNumberOfPoints(), cells.sizes
    problem = ""
    if len(sizes) != len(cells.types) or sizes.min() < 0 or cells.offsets[-1] > len(cells.ids):
        problem = "its cells' offsets do not fit their points"
    elif len(short := np.flatnonzero(sizes < CORNERS.take(cells.types))):
        problem = f"cell {short[0]} has too few points for its type"
    elif len(past := np.flatnonzero(cells.ids.view(np.uint64) >= count)):  # or negative
        cell = np.searchsorted(cells.offsets, past[0], "right") - 1
        problem = f"cell {cell} refers to point {cells.ids[past[0]]}, but it has {count:,} points"
    if problem:
        raise InputError(
            f"{label} is damaged: {problem}. Mend what wrote it (points count from 0), and save "
            "it again."
        )
    return cells


def has_polyhedra(cells: Cells) -> bool:
    return bool((cells.types == model.VTK_POLYHEDRON).any())


def without_polyhedra(data: Any, cells: Cells) -> tuple[Cells, Ints]:
    """Tetrahedra in their place, since `Cells` holds no faces; and the cell that each one was."""
    is_polyhedron = cells.types == model.VTK_POLYHEDRON
    bare = _bare(data)
    add_arrays(bare.GetCellData(), {"source": np.arange(len(cells.types))})
    cut = _through(vtkDataSetTriangleFilter(), bare)
    sources = vtk_to_numpy(cut.GetCellData().GetArray("source"))
    wanted = is_polyhedron[sources]
    parts = cells.chosen(~is_polyhedron), _listed(cut).chosen(wanted)
    return Cells.joined(parts, (0, 0)), np.append(np.flatnonzero(~is_polyhedron), sources[wanted])


def mesh_edges(cells: Cells, points: Floats) -> Edges:
    """The edges of the mesh once it is cut into simplices, as by ParaView's Tetrahedralize."""
    is_simplex = np.isin(cells.types, _SIMPLICES)
    parts = [cells.chosen(is_simplex)]
    if not is_simplex.all():
        parts += _cut_up(cells.chosen(~is_simplex), points)
    first, second = [], []
    for part in parts:
        for size in range(2, 5):
            rows = part.chosen(part.sizes == size).ids.reshape(-1, size).T
            for one, other in combinations(rows, 2):
                first.append(one)
                second.append(other)
    return Edges(np.concatenate(first), np.concatenate(second))


def _cut_up(cells: Cells, points: Floats) -> list[Cells]:
    """VTK cuts a solid by its points' numbers. Numbered by place, they are alike in any pieces."""
    used = np.flatnonzero(cells.touched(len(points)))
    if (DIMENSION[cells.types] == 3).any():
        used = used[_by_place(points[used])]
    number = np.zeros(len(points), dtype=np.int64)
    number[used] = np.arange(len(used))
    placed, parts = vtk_points(points[used]), []
    for start in range(0, len(cells.types), _BATCH):
        pulse()
        batch, mesh = cells.between(start, start + _BATCH), vtkUnstructuredGrid()
        mesh.SetPoints(placed)
        mesh.SetCells(numpy_to_vtk(batch.types, True), vtk_cells(number[batch.ids], batch.offsets))
        cut = _through(vtkDataSetTriangleFilter(), mesh)
        if cut.GetNumberOfCells():
            simplices = _listed(cut)
            parts.append(simplices._replace(ids=used[simplices.ids]))
    return parts


def _by_place(points: Floats) -> Ints:
    """The order by z, then y, then x, as in a grid. Rounding does not part a layer."""
    layers = []
    for along in points.T:
        distinct, index = np.unique(along, return_inverse=True)
        apart = np.diff(distinct) > 1e-6 * np.ptp(distinct)
        layers.append(np.append(0, np.cumsum(apart))[index])
    return np.lexsort([*points.T, *layers])


def _listed(mesh: Any) -> Cells:
    try:
        types = mesh.GetCellTypes()
    except TypeError:  # before VTK 9.6
        types = mesh.GetCellTypesArray()
    return Cells(np.array(vtk_to_numpy(types), dtype=np.uint8), *cell_points(mesh.GetCells()))


def _bare(data: Any) -> Any:
    bare = data.NewInstance()
    bare.CopyStructure(data)
    return bare


def _through(algorithm: Any, data: Any) -> Any:
    algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()
