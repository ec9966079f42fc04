"""The two fields of a matching, with the pair that each point belongs to."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import (
    vtkCompositeDataSet,
    vtkMultiBlockDataSet,
    vtkMultiPieceDataSet,
)

from ...datasets.arrays import add_arrays, coordinates, vtk_points
from ...datasets.labelled import LabelledField, LabelledPiece
from ...datasets.text import text
from ...distances.distance import Distance
from ...tree.branches import Floats
from ..drawing import colours
from ..drawing.region_colours import RegionColours
from ..drawing.roles import pairs_by_branch
from .matching import add_result


def regions_group(result: Distance, fields: Sequence[LabelledField], shift: Floats) -> Any:
    matching, group = result.matching, vtkMultiBlockDataSet()
    for side, (field, bdt) in enumerate(zip(fields, [matching.first, matching.second])):
        palette = RegionColours(matching, side, field)
        by_branch = {
            "Pair": pairs_by_branch(matching, side),
            "Branch": np.append(np.arange(len(bdt)), -1),
            "SetsDistance": palette.by_branch == colours.Colour.CRITICAL,
            "Tree": np.full(len(bdt) + 1, side),
        }
        pieces = []
        for piece in field.pieces:
            arrays = {name: own.astype(np.int32)[piece.branches] for name, own in by_branch.items()}
            arrays[colours.ARRAY] = palette.of(piece.branches, bdt.tree.sign * piece.values)
            pieces.append(_with_arrays(piece, arrays, side * shift))
        block = pieces[0] if pieces else None
        if field.is_partitioned:
            block = vtkMultiPieceDataSet()
            for at, piece in enumerate(pieces):
                block.SetPiece(at, piece)
        group.SetBlock(side, block)
        group.GetMetaData(side).Set(vtkCompositeDataSet.NAME(), text(bdt.tree.name))
    add_result(group, result, shift)
    return group


def _with_arrays(piece: LabelledPiece, arrays: dict[str, Any], shift: Floats) -> Any:
    data = piece.data.NewInstance()
    data.ShallowCopy(piece.data)
    attributes = data.GetCellData() if piece.on_cells else data.GetPointData()
    attributes.SetActiveAttribute(-1, attributes.SCALARS)
    add_arrays(attributes, arrays, copy=False)
    attributes.SetActiveScalars(colours.ARRAY)
    if shift.any():
        _move(data, shift)
    return data


def _move(data: Any, shift: Floats) -> None:
    if data.IsA("vtkImageData"):
        data.SetOrigin(*(shift + data.GetOrigin()))
    elif data.IsA("vtkRectilinearGrid"):
        for axis, by in zip("XYZ", shift):
            along = vtk_to_numpy(getattr(data, f"Get{axis}Coordinates")()).astype(np.float64)
            getattr(data, f"Set{axis}Coordinates")(numpy_to_vtk(along + by, True))
    else:
        data.SetPoints(vtk_points(coordinates(data) + shift))
