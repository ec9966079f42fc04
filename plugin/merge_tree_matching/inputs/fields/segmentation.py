"""A field with the arc of each point, as TTK's Segmentation."""

from __future__ import annotations

from typing import Any

from vtkmodules.vtkCommonDataModel import vtkMultiPieceDataSet

from ...datasets.arrays import add_arrays
from .sweeper import Outcome


def segmentation_of(outcome: Outcome) -> Any:
    """A shallow copy of the dataset, or a group of such pieces. None on a rank that holds none."""
    choice, pieces = outcome.member.choice, vtkMultiPieceDataSet()
    for index, (data, arcs) in enumerate(zip(outcome.datasets, outcome.arcs)):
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
