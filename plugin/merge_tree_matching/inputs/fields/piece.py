"""One dataset's share of a field, as plain arrays that processes can exchange."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple, Union

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy

from ...datasets.arrays import numbers
from ...datasets.cells import Cells, cells_of, has_polyhedra, without_polyhedra
from ...datasets.text import text
from ...errors import InputError
from ...tree.branches import Floats, Ints
from ...tree.grid import cell_shape, corners, touched
from ...tree.sweep import Mask
from .array_field import Axes, Lattice
from .choice import Choice
from .fill import DECLARING, guessed_fills, is_fill
from .notes import Note, notice
from .settings import FieldSettings

# The bits of vtkGhostType. A refined cell is one that finer cells replace.
_DUPLICATE, _HIDDEN_POINT, _HIDDEN_OR_REFINED_CELL = 1, 2, 32 | 8
_GRIDS = ("vtkImageData", "vtkRectilinearGrid", "vtkStructuredGrid")
_PICTURE = re.compile(r"(PNG|JPEG|BMP|PNM|TGA)Image|Tiff Scalars|ImageFile|RGBA?", re.IGNORECASE)


Points = Union[Lattice, Axes, NDArray[Any]]


class Piece(NamedTuple):
    """A site is a point or a cell, whichever carries the values. A mask of None marks nothing."""

    values: NDArray[Any]
    on_cells: bool
    points: Points
    #: The first and last index along x, y and z of a grid, or the cells of a mesh.
    structure: Ints | Cells
    missing: Mask | None
    #: Sites whose values give way to those of another piece.
    ghosts: Mask | None
    hidden_cells: Mask | None

    @property
    def extent(self) -> Ints:
        assert not isinstance(self.structure, Cells)
        return self.structure

    @property
    def shape(self) -> tuple[int, ...]:
        """Of a grid's points, as (z, y, x)."""
        return tuple((self.extent[::-1, 1] - self.extent[::-1, 0] + 1).tolist())

    @property
    def n_points(self) -> int:
        is_listed = isinstance(self.points, np.ndarray)
        return len(self.points) if is_listed else int(np.prod(self.shape))

    @property
    def precision(self) -> float:
        """Of the coordinates."""
        arrays = [self.points] if isinstance(self.points, np.ndarray) else self.points
        return max(rounding(one.dtype) for one in arrays)

    def points_at(self, ids: Ints) -> Floats:
        if isinstance(self.points, np.ndarray):
            return self.points[ids].astype(np.float64)
        index = np.unravel_index(ids, self.shape)[::-1]
        if isinstance(self.points, Axes):
            columns = [axis[at] for axis, at in zip(self.points, index)]
            return np.column_stack(columns).astype(np.float64)
        along = zip(index, self.extent[:, 0], self.points.steps.T)
        placed: Floats = sum(np.outer(at + first, step) for at, first, step in along)  # type: ignore[assignment]
        return placed + self.points.origin

    def sites_at(self, ids: Ints) -> Floats:
        """Of a grid."""
        if not self.on_cells:
            return self.points_at(ids)
        first = np.ravel_multi_index(np.unravel_index(ids, cell_shape(self.shape)), self.shape)
        offsets = np.zeros(1, dtype=np.int64)
        for size, stride in zip(self.shape[::-1], np.cumprod([1, *self.shape[::-1]])):
            offsets = np.append(offsets, offsets + stride) if size > 1 else offsets
        centres: Floats = np.mean([self.points_at(first + one) for one in offsets], axis=0)
        return centres

    def period(self, axis: int) -> Floats:
        """The shift between the first layer of a grid's sites and its image past the last."""
        shape = cell_shape(self.shape) if self.on_cells else self.shape
        size, stride = shape[::-1][axis], int(np.prod(shape[::-1][:axis]))
        if size < 2:
            return np.zeros(3)
        first, second, before, last = self.sites_at(stride * np.array([0, 1, size - 2, size - 1]))
        layers = self.values.reshape(shape)
        ends = (layers.take(end, 2 - axis) for end in (0, -1))
        repeats = not self.on_cells and np.allclose(*ends, 1e-6, 1e-12, equal_nan=True)
        shift: Floats = last - first + (0 if repeats else (second - first + last - before) / 2)
        return shift

    def standing(self) -> NDArray[np.int8]:
        """Of the copies of a site, the lowest counts: an owner, and then one that has a value."""
        standing = np.zeros(len(self.values), dtype=np.int8)
        for weight, marked in (2, self.ghosts), (1, self.missing):
            if marked is not None:
                standing[marked] += weight
        return standing


def rounding(kind: np.dtype[Any]) -> float:
    return float(np.finfo(kind).eps) if kind.kind == "f" else 0.0


def piece_of(data: Any, choice: Choice, label: str, notes: list[Note]) -> Piece:
    """Its values may still be vectors; see `scalar_pieces`."""
    attributes = data.GetCellData() if choice.on_cells else data.GetPointData()
    names = map(attributes.GetArrayName, range(attributes.GetNumberOfArrays()))
    values = numbers(attributes, next(one for one in names if text(one or "") == choice.name))
    assert values is not None
    if data.IsA("vtkImageData") and _is_picture(values, choice.name):
        values = luminance(values)
        notes.append(notice(label, "it is a colour image, and its luminance is used."))
    is_grid = any(data.IsA(kind) for kind in _GRIDS)
    structure = np.reshape(data.GetExtent(), (3, 2)) if is_grid else cells_of(data, label)
    blanked = _flagged(data.GetPointData(), _HIDDEN_POINT)
    if (probed := numbers(data.GetPointData(), "vtkValidPointMask")) is not None:
        blanked = either(blanked, probed == 0)
    hidden = _flagged(data.GetCellData(), _HIDDEN_OR_REFINED_CELL)
    copied = _flagged(data.GetCellData(), _DUPLICATE)
    piece = Piece(values, choice.on_cells, _points(data, label), structure, None, None, hidden)
    if choice.on_cells:
        return piece._replace(missing=either(hidden, _cells_with(piece, blanked)), ghosts=copied)
    ghosts = _flagged(data.GetPointData(), _DUPLICATE)
    if (not_own := either(hidden, copied)) is not None:
        ghosts = either(ghosts, ~_points_in(piece, ~not_own))
    if isinstance(structure, Cells) and has_polyhedra(structure):
        structure, sources = without_polyhedra(data, structure)
        hidden = None if hidden is None else hidden[sources]
    return piece._replace(structure=structure, missing=blanked, ghosts=ghosts, hidden_cells=hidden)


def declared_fills(field_data: dict[str, Any]) -> list[float]:
    declared = (field_data.get(name) for name in DECLARING)
    return [value for value in declared if isinstance(value, (int, float))]


def scalar_pieces(
    pieces: Sequence[Piece],
    declared: Sequence[float],
    settings: FieldSettings,
    label: str,
    notes: list[Note],
) -> list[Piece]:
    """NaN and fill values are marked as missing, and then a vector gives its magnitude."""
    pieces = [_without(one, np.isnan(one.values)) for one in pieces]
    fills = [*declared, *settings.fill_values]
    if not fills and settings.guess_fill:
        present = [
            one.values[slice(None) if one.missing is None else ~one.missing] for one in pieces
        ]
        fills = guessed_fills(present, label, notes)
    if fills:
        pieces = [_without(one, is_fill(one.values, fills)) for one in pieces]
    with np.errstate(over="ignore"):
        return [
            one._replace(values=np.linalg.norm(one.values.astype(np.float64), axis=1))
            if one.values.ndim > 1
            else one
            for one in pieces
        ]


def luminance(colours: NDArray[Any]) -> NDArray[Any]:
    """By ITU-R BT.601, without the opacity. A grey keeps its value exactly."""
    if colours.shape[-1] < 3:
        return colours[..., 0]
    red, green, blue = (colours[..., channel].astype(np.float64) for channel in range(3))
    weighed: Floats = green + (299 * (red - green) + 114 * (blue - green)) / 1000
    return weighed


def either(one: Mask | None, other: Mask | None) -> Mask | None:
    if other is None or not other.any():
        return one
    return other if one is None else one | other


def _without(piece: Piece, marked: Mask) -> Piece:
    rows = marked if marked.ndim == 1 else np.any(marked, axis=1)
    return piece._replace(missing=either(piece.missing, rows))


def _is_picture(values: NDArray[Any], name: str) -> bool:
    if values.ndim == 1 or values.shape[1] > 4:
        return False
    return bool(_PICTURE.fullmatch(name)) or (values.dtype == np.uint8 and values.shape[1] > 2)


def _flagged(attributes: Any, bits: int) -> Mask | None:
    flags = numbers(attributes, "vtkGhostType")
    if flags is None or flags.ndim > 1:
        return None
    return either(None, np.nan_to_num(flags).astype(np.uint8) & bits != 0)


def _points(data: Any, label: str) -> Points:
    if data.IsA("vtkImageData"):
        matrix = data.GetDirectionMatrix()
        direction = [[matrix.GetElement(row, column) for column in range(3)] for row in range(3)]
        return Lattice(np.array(data.GetOrigin()), np.multiply(direction, data.GetSpacing()))
    if data.IsA("vtkRectilinearGrid"):
        axes = Axes(*(vtk_to_numpy(getattr(data, f"Get{axis}Coordinates")()) for axis in "XYZ"))
        if any(len(axis) < size for axis, size in zip(axes, data.GetDimensions())):
            raise InputError(f"{label} is damaged: it lacks coordinates. Save it again.")
        return axes
    if data.IsA("vtkPointSet"):
        points: NDArray[Any] = vtk_to_numpy(data.GetPoints().GetData())
        return points
    return np.array([data.GetPoint(index) for index in range(data.GetNumberOfPoints())])


def _points_in(piece: Piece, cells: Mask) -> Mask:
    if isinstance(piece.structure, Cells):
        return piece.structure.chosen(cells).touched(piece.n_points)
    return touched(cells.reshape(cell_shape(piece.shape)), piece.shape).ravel()


def _cells_with(piece: Piece, points: Mask | None) -> Mask | None:
    if points is None:
        return None
    if isinstance(cells := piece.structure, Cells):
        return np.bincount(cells.holders[points[cells.ids]], minlength=len(cells.types)) > 0
    return np.ravel(np.any(corners(points.reshape(piece.shape)), axis=0))
