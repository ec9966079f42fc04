"""Between VTK's arrays and numpy's."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import VTK_ID_TYPE, vtkDoubleArray, vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkCellArray

from ..tree.branches import Floats, Ints
from ..tree.merge_tree import FieldValue
from .text import text


def numbers(attributes: Any, name: str) -> NDArray[Any] | None:
    """A numeric array, or None. It may share its memory with VTK's."""
    array = attributes.GetArray(name)
    if array is None:
        return None
    if array.IsA("vtkBitArray"):
        array, bits = vtkDoubleArray(), array
        array.DeepCopy(bits)
    values: NDArray[Any] = vtk_to_numpy(array)
    return values


def names_in(attributes: Any) -> list[str]:
    found = (attributes.GetArrayName(index) for index in range(attributes.GetNumberOfArrays()))
    return [text(name) for name in found if name]


def coordinates(data: Any) -> Floats:
    return np.array(vtk_to_numpy(data.GetPoints().GetData()), dtype=np.float64)


def cell_points(cells: Any) -> tuple[Ints, Ints]:
    """The point ids of all cells in a row, and where each cell starts and the last one ends."""
    ids, offsets = cells.GetConnectivityArray(), cells.GetOffsetsArray()
    return vtk_to_numpy(ids).astype(np.int64), vtk_to_numpy(offsets).astype(np.int64)


def first_tuples(data: Any) -> dict[str, FieldValue]:
    """The first tuple of each field-data array."""
    found: dict[str, FieldValue] = {}
    attributes = data.GetFieldData()
    for index in range(attributes.GetNumberOfArrays() if attributes else 0):
        array = attributes.GetAbstractArray(index)
        if not array.GetName() or not array.GetNumberOfTuples():
            continue
        name = text(array.GetName())
        if not array.IsNumeric():
            found[name] = text(array.GetVariantValue(0).ToString())
        elif array.GetNumberOfComponents() > 1:
            found[name] = array.GetTuple(0)
        else:
            values = numbers(attributes, array.GetName())
            found[name] = array.GetTuple1(0) if values is None else values[0].item()
    return found


def add_arrays(
    attributes: Any, arrays: Mapping[str, NDArray[Any] | Sequence[str]], copy: bool = True
) -> None:
    """Add numpy arrays as numbers, and lists as text."""
    for name, values in arrays.items():
        if isinstance(values, np.ndarray):
            values = values.astype(np.uint8) if values.dtype == bool else values
            array = numpy_to_vtk(values, True) if copy else _sharing(values)
        else:
            array = vtkStringArray()
            for value in values:
                array.InsertNextValue(text(value))
        array.SetName(name)
        attributes.AddArray(array)


def _sharing(values: NDArray[Any]) -> Any:
    """An array in numpy's memory. `numpy_to_vtk` would allocate as much again on the way."""
    values = np.ascontiguousarray(values)
    array = numpy_to_vtk(values[:1], True)
    array.SetVoidArray(values.ravel(), values.size, 1)
    array.AddObserver("DeleteEvent", lambda *_, kept=values: None)  # outlasts the Python wrapper
    return array


def vtk_points(points: Floats) -> Any:
    result = vtkPoints()
    result.SetData(numpy_to_vtk(points, True))
    return result


def vtk_cells(ids: ArrayLike, offsets: ArrayLike) -> Any:
    cells = vtkCellArray()
    arrays = (np.array(part, dtype=np.int64).ravel() for part in (offsets, ids))
    cells.SetData(*(numpy_to_vtk(part, True, VTK_ID_TYPE) for part in arrays))
    return cells


def merged_points(points: Floats, values: NDArray[Any]) -> tuple[Ints, Ints]:
    """Of points alike in place and value, the first ones; and each point's index among those."""
    rows = np.column_stack([points, np.nan_to_num(values.astype(np.float64))])
    _, first, inverse = np.unique(rows, axis=0, return_index=True, return_inverse=True)
    order = first.argsort()
    return first[order], order.argsort()[inverse.ravel()]
