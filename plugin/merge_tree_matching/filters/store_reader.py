"""The reader that opens a store of trees in ParaView."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm

from ..datasets.blocks import Source
from ..inputs.files.tree_store import is_store, read_store
from ..outputs.geometry.tree_group import trees_to_vtk
from .algorithm import Filter
from .ranks import Ranks


class StoreReader(Filter):
    label = "Merge Tree Store Reader"

    def __init__(self) -> None:
        super().__init__(1, inputs=0)

    def CanReadFile(self, path: str) -> int:
        return int(is_store(path))

    def GetFileName(self) -> str:
        return str(self.named.get("store") or "")

    def FillOutputPortInformation(self, port: int, information: Any) -> int:
        information.Set(vtkDataObject.DATA_TYPE_NAME(), "vtkMultiBlockDataSet")
        return 1

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        """Or only the first MPI rank would run, and wait for the others."""
        outputs.GetInformationObject(0).Set(vtkAlgorithm.CAN_HANDLE_PIECE_REQUEST(), 1)
        return 1

    def sources(self) -> list[Source]:
        return []

    def compute(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        return [] if ranks.own else [trees_to_vtk(read_store(self.GetFileName()))]
