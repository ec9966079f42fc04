"""The filter Merge Tree From Field."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from vtkmodules.vtkCommonDataModel import (
    vtkCompositeDataSet,
    vtkDataObject,
    vtkMultiBlockDataSet,
    vtkPartitionedDataSet,
    vtkUnstructuredGrid,
)
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from ..datasets.arrays import add_arrays
from ..datasets.blocks import Place, Source
from ..ensemble.settings import picked
from ..ensemble.workers import checked_workers
from ..inputs.fields.choice import Defaults
from ..inputs.fields.segmentation import segmentation_of
from ..inputs.fields.sweeper import Outcome, Sweeper
from ..inputs.ttk.default_arrays import DEFAULT_ARRAY
from ..outputs.geometry.skeleton import tree_to_vtk
from .field_properties import ReadsFields
from .messages import empty
from .ranks import Ranks

_SEGMENTATION = 2
_OFF = "This output is filled only on request. Turn on Segmentation."


class FieldFilter(ReadsFields):
    """Nodes, arcs and the segmentation: one of each for a field, and groups for an ensemble."""

    label = "Merge Tree From Field"

    def __init__(self) -> None:
        super().__init__(3)
        #: The default arrays of the time steps so far, and the settings' time that they hold for.
        self._defaults = 0, Defaults()

    def FillOutputPortInformation(self, port: int, information: Any) -> int:
        information.Set(vtkDataObject.DATA_TYPE_NAME(), "vtkDataObject")
        return 1

    def RequestDataObject(self, request: Any, inputs: Any, outputs: Any) -> int:
        given = vtkDataObject.GetData(inputs[0], 0)
        kinds = [vtkMultiBlockDataSet] * 3
        if not self._gives_groups(given):
            is_copied = given is not None and given.IsA("vtkDataSet")
            field = type(given.NewInstance()) if is_copied else vtkPartitionedDataSet
            kinds = [vtkUnstructuredGrid, vtkUnstructuredGrid, field]
        for port, kind in enumerate(kinds):
            if type(vtkDataObject.GetData(outputs, port)) is not type(made := kind()):
                outputs.GetInformationObject(port).Set(vtkDataObject.DATA_OBJECT(), made)
        return 1

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        super().RequestInformation(request, inputs, outputs)
        given, key = inputs[0].GetInformationObject(0), Pipeline.WHOLE_EXTENT()
        if given.Has(key) and not self._gives_groups(vtkDataObject.GetData(given)):
            extent = given.Get(key) if self.named.get("segmentation") else (0, -1) * 3
            outputs.GetInformationObject(_SEGMENTATION).Set(key, extent, 6)
        return 1

    def compute(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        if self._defaults[0] != self.GetMTime():
            self._defaults = self.GetMTime(), Defaults()
        workers, given = picked(checked_workers, self.named), sources[0].data
        sweeper = Sweeper(self.field_settings(), workers, self.report_progress, self._defaults[1])
        segment = bool(self.named.get("segmentation"))
        outcomes = sweeper.sweep(sources, ranks, segment)
        sweeper.report()
        rows = [[*_skeleton(one), *([segmentation_of(one)] if segment else [])] for one in outcomes]
        unfilled = (
            [] if segment else [empty(self.GetOutputDataObject(_SEGMENTATION).NewInstance(), _OFF)]
        )
        if not self._gives_groups(given):
            if segment and not given.IsA("vtkDataSet"):
                rows[0][_SEGMENTATION] = _as_partitions(rows[0][_SEGMENTATION])
            return [
                self.GetOutputDataObject(port).NewInstance() if data is None else data
                for port, data in enumerate(rows[0])
            ] + unfilled
        groups = [vtkMultiBlockDataSet() for _ in rows[0]]
        for port, group in enumerate(groups):
            group.GetFieldData().ShallowCopy(given.GetFieldData())
            for outcome, row in zip(outcomes, rows):
                _put(group, outcome.member.place, row[port])
        return groups + unfilled

    def _gives_groups(self, data: Any) -> bool:
        kinds = "vtkMultiBlockDataSet", "vtkPartitionedDataSetCollection"
        is_group = data is not None and any(data.IsA(kind) for kind in kinds)
        return is_group or bool(self.named.get("all_arrays")) or len(self._member_arrays()) > 1


def _skeleton(outcome: Outcome) -> Sequence[Any]:
    """With the block's own field data whole, and the first tuple of that of groups around it."""
    if outcome.tree is None:
        return None, None
    skeleton, own = tree_to_vtk(outcome.tree), outcome.datasets[0].GetFieldData()
    for grid in skeleton:
        for index in range(own.GetNumberOfArrays()):
            grid.GetFieldData().AddArray(own.GetAbstractArray(index))
    if (choice := outcome.member.choice).among:
        add_arrays(
            skeleton[1].GetFieldData(), {DEFAULT_ARRAY: ["\n".join([choice.name, *choice.among])]}
        )
    return skeleton


def _as_partitions(data: Any) -> Any:
    if data is None or data.IsA("vtkPartitionedDataSet"):
        return data
    partitions = vtkPartitionedDataSet()
    partitions.SetPartition(0, data)
    return partitions


def _put(group: Any, place: Place, data: Any) -> None:
    path, names = place.path[1:] or (0,), place.names[1:] or ("",)
    for depth, (index, name) in enumerate(zip(path, names), 1):
        if depth == len(path):
            group.SetBlock(index, data)
        elif index >= group.GetNumberOfBlocks() or group.GetBlock(index) is None:
            group.SetBlock(index, vtkMultiBlockDataSet())
        if name:
            group.GetMetaData(index).Set(vtkCompositeDataSet.NAME(), name)
        group = group.GetBlock(index)
