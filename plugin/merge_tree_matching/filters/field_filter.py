"""The filter Merge Tree From Field."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from vtkmodules.vtkCommonDataModel import (
    vtkCompositeDataSet,
    vtkDataObject,
    vtkMultiBlockDataSet,
    vtkUnstructuredGrid,
)

from ..datasets.arrays import add_arrays, text
from ..datasets.blocks import Source, held_paths
from ..errors import InputError
from ..inputs.fields.domain import CELL_DATA, Domain
from ..inputs.fields.trees import Field, Sweeper, fields_of, pieces_of, whole
from ..outputs.skeleton import tree_to_vtk
from ..outputs.tables import column
from .algorithm import Filter
from .ranks import Ranks


class FieldFilter(Filter):
    """Nodes and arcs: a grid of each for a dataset, and for a multiblock one of the same shape."""

    label = "Merge Tree From Field"

    def __init__(self) -> None:
        super().__init__(2)

    def FillOutputPortInformation(self, port: int, information: Any) -> int:
        information.Set(vtkDataObject.DATA_TYPE_NAME(), "vtkDataObject")
        return 1

    def RequestDataObject(self, request: Any, inputs: Any, outputs: Any) -> int:
        kind = (
            vtkMultiBlockDataSet
            if _is_group(vtkDataObject.GetData(inputs[0], 0))
            else vtkUnstructuredGrid
        )
        for port in range(2):
            if not isinstance(vtkDataObject.GetData(outputs, port), kind):
                outputs.GetInformationObject(port).Set(vtkDataObject.DATA_OBJECT(), kind())
        return 1

    def compute(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        sweeper = Sweeper(self.named.get("tree_type", "split"))
        own = {field.place.path: field for field in fields_of(sources)}
        array = self._array(sources[0].label)
        # Most fields lie on one rank. The pieces of any other go to the first rank that has one.
        known = ranks.each(
            lambda: {path: (one.place, bool(one.blocks)) for path, one in own.items()}
        )
        places = {path: place for one in known for path, (place, _) in one.items()}
        holders = Counter(path for one in known for path, (_, held) in one.items() if held)
        shared = ranks.each(lambda: _portable([own[at] for at in own if holders[at] > 1], array))
        skeletons: dict[tuple[int, ...], tuple[Any, Any]] = {}
        paths = held_paths(places)

        def sweep_own() -> tuple[list[str], list[str]]:
            for done, path in enumerate(paths):
                held = (rank for rank, one in enumerate(known) if path in one and one[path][1])
                if next(held, 0) == ranks.own:
                    pieces = [piece for one in shared for piece in one.get(path, [])]
                    if not pieces and path in own:
                        pieces = pieces_of(own[path], array)
                    tree = sweeper.tree(places[path], whole(places[path], pieces))
                    skeletons[path] = _with_field_data(tree_to_vtk(tree), own[path])
                self.UpdateProgress((done + 1) / len(paths))
            return sweeper.incomplete, sweeper.disconnected

        notes = ranks.each(sweep_own)
        sweeper.incomplete = [label for labels, _ in notes for label in labels]
        sweeper.disconnected = [label for _, labels in notes for label in labels]
        sweeper.report()
        if not _is_group(sources[0].data):
            return skeletons.get((0,), [])
        groups = vtkMultiBlockDataSet(), vtkMultiBlockDataSet()
        for port, group in enumerate(groups):
            group.GetFieldData().ShallowCopy(sources[0].data.GetFieldData())
            for path in paths:
                skeleton = skeletons[path][port] if path in skeletons else None
                _put(group, path[1:], places[path].names[1:], skeleton)
        return groups

    def _array(self, label: str) -> str | None:
        selection = self.GetInputArrayInformation(0)
        name = text(selection.Get(vtkDataObject.FIELD_NAME()) or "")
        if (
            name
            and selection.Get(vtkDataObject.FIELD_ASSOCIATION())
            == vtkDataObject.FIELD_ASSOCIATION_CELLS
        ):
            raise InputError(CELL_DATA.format(label=label, name=name))
        return name or None


def _is_group(data: Any) -> bool:
    groups = "vtkMultiBlockDataSet", "vtkPartitionedDataSetCollection"
    return data is not None and any(data.IsA(kind) for kind in groups)


def _portable(fields: list[Field], array: str | None) -> dict[tuple[int, ...], list[Domain]]:
    return {
        field.place.path: [piece.portable() for piece in pieces_of(field, array)]
        for field in fields
    }


def _with_field_data(skeleton: tuple[Any, Any], field: Field) -> tuple[Any, Any]:
    """The block's own arrays whole, and the first tuple of those of the groups around it."""
    for grid in skeleton:
        grid.GetFieldData().ShallowCopy(field.blocks[0].data.GetFieldData())
        for name, value in field.blocks[0].field_data.items():
            if not grid.GetFieldData().HasArray(name):
                add_arrays(grid.GetFieldData(), {name: column([value])})
    return skeleton


def _put(group: Any, path: tuple[int, ...], names: tuple[str, ...], data: Any) -> None:
    for depth, (index, name) in enumerate(zip(path, names), 1):
        if depth == len(path):
            group.SetBlock(index, data)
        elif index >= group.GetNumberOfBlocks() or group.GetBlock(index) is None:
            group.SetBlock(index, vtkMultiBlockDataSet())
        if name:
            group.GetMetaData(index).Set(vtkCompositeDataSet.NAME(), name)
        group = group.GetBlock(index)
