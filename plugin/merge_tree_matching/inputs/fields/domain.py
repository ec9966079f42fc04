"""A scalar field on a dataset, as plain arrays."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...datasets.arrays import coordinates, merged_points, names_in, numbers, text
from ...datasets.cells import mesh_edges
from ...errors import InputError
from ...tree.branches import Floats, Ints
from ...tree.grid import Grid
from ...tree.sweep import Edges, Graph

_HIDDEN_POINT = 2  # vtkDataSetAttributes::HIDDENPOINT
_BOOKKEEPING = ("vtkGhostType", "vtkValidPointMask", "vtkOriginalPointIds", "Normals")
_GRIDS = ("vtkImageData", "vtkRectilinearGrid", "vtkStructuredGrid")

CELL_DATA = (
    "{label}: '{name}' is cell data, and a merge tree needs values at the points. "
    "Apply Cell Data to Point Data first."
)


class Domain(NamedTuple):
    values: NDArray[Any]
    #: False where a point is NaN or blanked.
    valid: NDArray[np.bool_]
    #: The first and last index along each axis of a grid, or the edges of a mesh.
    shape: Ints | Edges
    #: The points; or, since a grid's would take much memory, a function that gives one.
    points: Floats | Callable[[int], tuple[float, float, float]]

    @property
    def graph(self) -> Graph:
        if isinstance(self.shape, Edges):
            return self.shape
        return Grid(tuple((self.shape[:, 1] - self.shape[:, 0] + 1).tolist()))

    def points_at(self, vertices: Ints) -> Floats:
        if isinstance(self.points, np.ndarray):
            return self.points[vertices]
        return np.array([self.points(vertex) for vertex in vertices.tolist()])

    def portable(self) -> Domain:
        return self._replace(points=self.points_at(np.arange(len(self.values))))


def domain_of(data: Any, array: str | None, label: str) -> Domain:
    if not data.IsA("vtkDataSet"):
        raise InputError(
            f"{label} is a {data.GetClassName()}, not a mesh or a grid. Convert it first, for "
            "example with Resample To Image."
        )
    attributes = data.GetPointData()
    values = _chosen_array(data, array, label)
    if values.ndim > 1:
        values = np.linalg.norm(values.astype(np.float64), axis=1)
    valid = values == values
    if (ghosts := numbers(attributes, "vtkGhostType")) is not None:
        valid &= ghosts & _HIDDEN_POINT == 0
    if (probed := numbers(attributes, "vtkValidPointMask")) is not None:
        valid &= probed != 0
    points = coordinates(data) if data.IsA("vtkPointSet") else data.GetPoint
    if any(data.IsA(kind) for kind in _GRIDS):
        return Domain(values, valid, np.reshape(data.GetExtent(), (3, 2)), points)
    return Domain(values, valid, mesh_edges(data), points)


def _chosen_array(data: Any, name: str | None, label: str) -> NDArray[Any]:
    attributes = data.GetPointData()
    on_points = [one for one in names_in(attributes) if attributes.GetArray(one) is not None]
    on_points = [one for one in on_points if one not in _BOOKKEEPING]
    on_cells = [one for one in names_in(data.GetCellData()) if one not in _BOOKKEEPING]
    if not name:
        active = attributes.GetScalars()
        if active is not None and active.GetName():
            name = text(active.GetName())
        elif len(on_points) == 1 or (on_cells and not on_points):
            name = (on_points or on_cells)[0]
    values = numbers(attributes, name) if name else None
    if values is not None and len(values) == data.GetNumberOfPoints():
        return values
    if name in on_cells:
        raise InputError(CELL_DATA.format(label=label, name=name))
    problem = f"has no numeric point array '{name}'" if name else "has no one point array to use"
    if not on_points:
        raise InputError(f"{label} {problem}, nor any other. Add one, for example with Calculator.")
    raise InputError(f"{label} {problem}. Choose an array among: {', '.join(on_points)}.")


def stitched(pieces: list[Domain]) -> Domain:
    """One domain from its partitions, which share the points on their borders."""
    if len(pieces) == 1:
        return pieces[0]
    values = np.concatenate([piece.values for piece in pieces])
    valid = np.concatenate([piece.valid for piece in pieces])
    points = np.concatenate([piece.points_at(np.arange(len(piece.values))) for piece in pieces])
    extents = [piece.shape for piece in pieces if isinstance(piece.shape, np.ndarray)]
    if len(extents) == len(pieces):
        whole = np.column_stack([np.min(extents, axis=0)[:, 0], np.max(extents, axis=0)[:, 1]])
        sizes = (whole[:, 1] - whole[:, 0] + 1)[::-1]
        slots = np.concatenate([_slots(extent - whole[:, :1], sizes) for extent in extents])
        source = np.full(sizes.prod(), -1)
        source[slots] = np.arange(len(slots))
        # Partitions that each count from zero land on one another, and are joined as meshes.
        if np.allclose(points[source[slots]], points):
            return Domain(values[source], valid[source] & (source >= 0), whole, points[source])
    kept, index = merged_points(points, np.zeros(len(points)))
    starts = np.cumsum([0] + [len(piece.values) for piece in pieces])
    ends = [index[np.array(_edges(piece)) + start] for piece, start in zip(pieces, starts)]
    return Domain(values[kept], valid[kept], Edges(*np.concatenate(ends, axis=1)), points[kept])


def _slots(extent: Ints, sizes: Ints) -> Ints:
    axes = np.ix_(*(np.arange(low, high + 1) for low, high in extent[::-1]))
    return np.ravel_multi_index(axes, tuple(sizes)).ravel().astype(np.int64)


def _edges(domain: Domain) -> Edges:
    if isinstance(domain.shape, Edges):
        return domain.shape
    batches = domain.graph.crossings(np.arange(len(domain.values)))
    none = np.zeros(0, dtype=np.int64)
    return Edges(*(np.concatenate(ends) for ends in zip((none, none), *batches)))
