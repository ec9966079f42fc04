"""A field with the arc of each point, as TTK's Segmentation."""

from __future__ import annotations

from typing import Any

import numpy as np
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import numpy_to_vtk

from ...datasets.arrays import add_arrays, vtk_points
from .array_field import ArrayField, Axes, Lattice
from .plain_arrays import array_piece
from .sweeper import Outcome


def segmentation_of(outcome: Outcome) -> Any:
    """A shallow copy of the dataset, or a group of such pieces. None on a rank that holds none."""
    choice, pieces = outcome.member.choice, model.vtkMultiPieceDataSet()
    for index, (data, arcs) in enumerate(zip(outcome.datasets, outcome.arcs)):
        if isinstance(data, ArrayField):
            data = dataset_of(data, outcome.member.place.label)
        copy = data.NewInstance()
        copy.ShallowCopy(data)
        attributes = copy.GetCellData() if choice.on_cells else copy.GetPointData()
        add_arrays(attributes, {"SegmentationId": arcs})
        swept = attributes.GetArray(choice.name)
        if swept is not None and swept.GetNumberOfComponents() == 1:
            attributes.SetActiveScalars(choice.name)
        pieces.SetPartition(index, copy)
    ranks = [block.rank for block in outcome.member.blocks]
    if len(set(ranks)) < len(ranks):  # the same on every rank, which need the same structure
        return pieces
    return pieces.GetPartition(0) if outcome.datasets else None


def dataset_of(field: ArrayField, label: str) -> Any:
    """As VTK data, with NaN for what is masked."""
    piece = array_piece(field, label, whole=True)
    values, points, data = piece.values, piece.points, model.vtkStructuredGrid()
    if isinstance(points, Lattice):
        data, lengths = model.vtkImageData(), np.linalg.norm(points.steps, axis=0)
        data.SetOrigin(points.origin)
        data.SetSpacing(np.where(lengths, lengths, 1))
        directions = np.where(lengths, points.steps / np.where(lengths, lengths, 1), np.eye(3))
        data.SetDirectionMatrix(directions.ravel())
    elif isinstance(points, Axes):
        data = model.vtkRectilinearGrid()
        for letter, axis in zip("XYZ", points):
            getattr(data, f"Set{letter}Coordinates")(numpy_to_vtk(np.array(axis, float), True))
    else:
        data.SetPoints(vtk_points(piece.points_at(np.arange(piece.n_points))))
    data.SetDimensions(*piece.shape[::-1])
    if piece.missing is not None:
        values = values.astype(values.dtype if values.dtype.kind == "f" else float)
        values[piece.missing] = np.nan
    if values.ndim > 1 and values.dtype == np.uint8:  # as bytes, it would pass for a colour
        values = values.astype(np.int16)
    add_arrays(data.GetPointData(), {field.name: np.require(values, None, "W")}, copy=False)
    for name, one in field.field_data.items():
        add_arrays(data.GetFieldData(), {name: [one] if isinstance(one, str) else np.array([one])})
    return data
