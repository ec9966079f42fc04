"""The piece of a field that a VTK dataset holds."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy

from ...datasets.arrays import numbers
from ...datasets.cells import Cells, cells_of, has_polyhedra, without_polyhedra
from ...datasets.text import text
from ...errors import InputError
from ...tree.graph import Mask
from ...tree.grid import corners, touched
from .array_field import Axes, Lattice
from .choice import Choice
from .notes import Note, notice
from .piece import Piece, Points, either, luminance

# The bits of vtkGhostType. A refined cell is one that finer cells replace.
_DUPLICATE, _HIDDEN_POINT, _HIDDEN_OR_REFINED_CELL = 1, 2, 32 | 8
_GRIDS = ("vtkImageData", "vtkRectilinearGrid", "vtkStructuredGrid")
_PICTURE = re.compile(r"(PNG|JPEG|BMP|PNM|TGA)Image|Tiff Scalars|ImageFile|RGBA?", re.IGNORECASE)


def piece_of(data: Any, choice: Choice, label: str, notes: list[Note]) -> Piece:
    """Its values may still be vectors; see `scalar`."""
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
    piece = Piece(values, choice.on_cells, _points(data, label), structure, None, None, hidden)
    if choice.on_cells:
        centres = numbers(attributes, "vtkCellCenters")
        if centres is not None and centres.shape == (len(values), 3):
            piece = piece._replace(centres=centres)
        copied = _flagged(data.GetCellData(), _DUPLICATE)
        return piece._replace(missing=either(hidden, _cells_with(piece, blanked)), ghosts=copied)
    ghosts = _without_own_cell(piece, data.GetCellData())
    if (flagged := _flagged(data.GetPointData(), _DUPLICATE)) is not None:
        ghosts = flagged if ghosts is None else np.logical_or(ghosts, flagged, out=ghosts)
    if isinstance(structure, Cells) and has_polyhedra(structure):
        structure, sources = without_polyhedra(data, structure)
        hidden = None if hidden is None else hidden[sources]
    return piece._replace(structure=structure, missing=blanked, ghosts=ghosts, hidden_cells=hidden)


def _is_picture(values: NDArray[Any], name: str) -> bool:
    if values.ndim == 1 or values.shape[1] > 4:
        return False
    return bool(_PICTURE.fullmatch(name)) or (values.dtype == np.uint8 and values.shape[1] > 2)


def _flagged(attributes: Any, bits: int) -> Mask | None:
    flags = numbers(attributes, "vtkGhostType")
    if flags is None or flags.ndim > 1:
        return None
    found = (flags if flags.dtype == np.uint8 else np.nan_to_num(flags).astype(np.uint8)) & bits
    return np.not_equal(found, 0, out=found.view(bool)) if found.any() else None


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


def _without_own_cell(piece: Piece, on_cells: Any) -> Mask | None:
    """The points that lie only in ghost cells and hidden ones. The masks may be large."""
    if (own := _flagged(on_cells, _DUPLICATE | _HIDDEN_OR_REFINED_CELL)) is None:
        return None
    np.logical_not(own, out=own)
    if isinstance(cells := piece.structure, Cells):
        found = cells.chosen(own).touched(piece.n_points)
    else:
        found = touched(own, piece.shape)
    return either(None, np.logical_not(found, out=found))


def _cells_with(piece: Piece, points: Mask | None) -> Mask | None:
    if points is None:
        return None
    if isinstance(cells := piece.structure, Cells):
        return cells.having(points)
    return np.ravel(np.any(corners(points.reshape(piece.shape)), axis=0))
