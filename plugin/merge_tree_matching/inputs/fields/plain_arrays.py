"""numpy arrays as images, so that they take the path of all other fields."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import (
    vtkImageData,
    vtkMultiBlockDataSet,
    vtkRectilinearGrid,
    vtkStructuredGrid,
    vtkUnstructuredGrid,
)

from ...datasets.arrays import add_arrays, vtk_cells, vtk_points
from ...errors import InputError
from ...limits import check_tree_count
from .array_field import ArrayField, Axes, Lattice, Mesh
from .choice import UNNAMED
from .fill import is_fill
from .notes import Note
from .piece import luminance
from .settings import FieldSettings

#: An array of fractions is taken for a picture if it has at least this many rows and columns.
_PICTURE_SIZE = 16
_SAY = "Say what the axis is with --last-axis (last_axis=): x, colour or vector."


def as_array(given: Any, label: str) -> NDArray[Any]:
    try:
        array = np.ma.asarray(given) if np.ma.isMaskedArray(given) else np.asarray(given)
    except ValueError:  # rows of different lengths
        array = np.empty(0, dtype=object)
    if array.dtype.kind not in "biuf" or not array.ndim or not array.size:
        raise InputError(
            f"{label} is an array of {array.dtype} with shape {array.shape}. Give a VTK dataset, "
            "or real numbers along one to three axes."
        )
    return array


def check_stack(shape: Sequence[int], label: str) -> None:
    if len(shape) < 2:
        raise InputError(f"{label} has one axis, so it is no stack of fields. Leave out --stack.")


def image_of(given: Any, label: str, last_axis: str, notes: list[Note], name: str = UNNAMED) -> Any:
    """The last axis is x, unless it holds colours or vectors. Masked values become NaN."""
    array = as_array(given, label)
    if np.ma.is_masked(array):
        array = np.ma.filled(array if array.dtype.kind == "f" else array.astype(float), np.nan)
    array = np.asarray(array)
    if last_axis == "auto":
        last_axis = _guessed_last_axis(array, label, notes)
    if last_axis != "x" and (array.ndim < 2 or (last_axis == "colour" and array.shape[-1] > 4)):
        raise InputError(f"{label} has shape {array.shape}, so its last axis is no {last_axis}.")
    if last_axis == "colour":
        array = luminance(array)
    shape = array.shape[:-1] if last_axis == "vector" else array.shape
    if len(shape) > 3:
        shape = tuple(size for size in shape if size > 1)
    if len(shape) > 3:
        raise InputError(
            f"{label} has shape {array.shape}, and a field has real numbers along one to three "
            "axes. If the first axis counts members, use --stack (stack=True)."
        )
    image = vtkImageData()
    image.SetDimensions(*[*shape[::-1], 1, 1, 1][:3])
    values = np.require(array, _vtk_type(array.dtype), ["C", "W", "A"])
    values = values.reshape(-1, array.shape[-1]) if last_axis == "vector" else values.ravel()
    if values.ndim > 1 and values.dtype == np.uint8:  # as bytes, it would pass for a colour
        values = values.astype(np.int16)
    add_arrays(image.GetPointData(), {name: values}, copy=False)
    return image


def dataset_of(
    given: Any, label: str, settings: FieldSettings, notes: list[Note], name: str = UNNAMED
) -> Any:
    """An image, or for a stack a group of images."""
    if not settings.stack:
        return image_of(given, label, settings.last_axis, notes, name)
    layers, group = as_array(given, label), vtkMultiBlockDataSet()
    check_stack(layers.shape, label)
    check_tree_count(len(layers))
    for at, layer in enumerate(layers):
        group.SetBlock(at, image_of(layer, label, settings.last_axis, notes, name))
    return group


def as_dataset(field: ArrayField, label: str) -> Any:
    values = field.values[: field.values.shape[0]]
    values = values if np.ma.isMaskedArray(values) else np.asarray(values)
    filled = is_fill(values.ravel(), field.fills).reshape(values.shape)
    values = np.ma.masked_where(filled, field.unpack(values) if field.unpack else values)
    data = image = image_of(values, label, field.last_axis, [], field.name)
    if isinstance(points := field.points, Lattice):
        image.SetOrigin(points.origin)
        image.SetSpacing(lengths := np.linalg.norm(points.steps, axis=0))
        image.SetDirectionMatrix((points.steps / np.where(lengths, lengths, 1)).ravel())
    elif isinstance(points, Axes):
        data = on_axes(image, points)
    elif isinstance(points, Mesh):
        data, sizes = vtkUnstructuredGrid(), (points.faces >= 0).sum(axis=1)
        data.SetPoints(vtk_points(points.points))
        types = np.array([0, 1, 3, 5, 9, 7], np.uint8)[np.minimum(sizes, 5)]
        cells = vtk_cells(points.faces[points.faces >= 0], np.append(0, np.cumsum(sizes)))
        data.SetCells(numpy_to_vtk(types, True), cells)
        held = data.GetCellData() if field.on_cells else data.GetPointData()
        held.ShallowCopy(image.GetPointData())
    elif points is not None:
        data = vtkStructuredGrid()
        data.SetDimensions(image.GetDimensions())
        data.SetPoints(vtk_points(points))
        data.GetPointData().ShallowCopy(image.GetPointData())
    for name, one in field.field_data.items():
        add_arrays(data.GetFieldData(), {name: [one] if isinstance(one, str) else np.array([one])})
    return data


def on_axes(image: Any, axes: Sequence[NDArray[Any]]) -> Any:
    """The image as a rectilinear grid, with the coordinates along x, and perhaps y and z."""
    grid = vtkRectilinearGrid()
    grid.SetDimensions(image.GetDimensions())
    for letter, axis in zip("XYZ", [*axes, np.zeros(1), np.zeros(1)]):
        getattr(grid, f"Set{letter}Coordinates")(numpy_to_vtk(np.array(axis, dtype=float), True))
    grid.GetPointData().ShallowCopy(image.GetPointData())
    return grid


def _guessed_last_axis(array: NDArray[Any], label: str, notes: list[Note]) -> str:
    if array.ndim not in (3, 4) or array.shape[-1] not in (3, 4):
        return "x"
    is_colour = array.dtype == np.uint8
    if min(array.shape[-3:-1]) >= _PICTURE_SIZE:
        are_fractions = array.dtype.kind == "f" and array.min() >= 0 and array.max() <= 1
        is_colour = is_colour or array.dtype == np.uint16 or are_fractions
    taken = "is taken for colours, and gives their luminance"
    if not is_colour:
        taken = "might hold colours or vectors, but is taken for the x of a volume"
    notes.append(Note(label, f"its last axis, of length {array.shape[-1]}, {taken}. {_SAY}"))
    return "colour" if is_colour else "x"


def _vtk_type(kind: np.dtype[Any]) -> np.dtype[Any]:
    if kind.kind == "f":
        return np.dtype(np.float32 if kind.itemsize <= 4 else np.float64)
    return np.dtype(np.uint8) if kind.kind == "b" else kind.newbyteorder("=")
