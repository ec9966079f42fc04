"""The MPI ranks of pvbatch or pvserver, through VTK's controller. Without MPI there is one."""

from __future__ import annotations

import pickle
import re
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkCommonDataModel import VTK_EMPTY_CELL
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from ..datasets.arrays import numbers
from ..datasets.blocks import Source, blocks_of
from ..datasets.cells import cell_types
from ..ensemble.comparison import Stage
from ..errors import InputError, WorkerError
from ..pulse import Aborted

Result = TypeVar("Result")
_WORKING, _DONE = "working", "done"
_KNOWN_TO_ALL = "known_to_all_ranks"


class Ranks:
    def __init__(self, while_waiting: Callable[[], object] = lambda: None) -> None:
        self._while_waiting = while_waiting
        self._controller = vtkMultiProcessController.GetGlobalController()
        self.count: int = self._controller.GetNumberOfProcesses() if self._controller else 1
        self.own: int = self._controller.GetLocalProcessId() if self._controller else 0

    def each(self, work: Callable[[], Result]) -> list[Result]:
        """Do some work on every rank, and give every rank all the results."""
        if self.count == 1:
            return [work()]
        with self.failing_together():
            message = pickle.dumps(work())
        return [pickle.loads(one) for one in self._exchange(message)]

    @contextmanager
    def failing_together(self) -> Iterator[None]:
        """If the block fails on one rank it fails on all, so that none is left waiting."""
        if self.count == 1:
            yield
            return
        try:
            yield
            while not self._roll_call(_DONE):
                self._while_waiting()
        except (Exception, Aborted) as error:
            if hasattr(error, _KNOWN_TO_ALL):
                raise
            if not isinstance(error, (InputError, WorkerError, MemoryError, Aborted)):
                error = WorkerError(f"Rank {self.own} failed.\n{traceback.format_exc()}")
            self._roll_call(error)

    def hear_of_failures(self) -> None:
        """In the middle of long work: stop if another rank has failed or was aborted."""
        if self.count > 1:
            self._roll_call(_WORKING)

    def _roll_call(self, state: object) -> bool:
        """Whether all are done. Ranks at different places in the code can answer the same call."""
        states = [pickle.loads(one) for one in self._exchange(pickle.dumps(state))]
        for failure in states:
            if isinstance(failure, BaseException):
                setattr(failure, _KNOWN_TO_ALL, True)
                raise failure
        return _WORKING not in states

    def together(self, stage: Stage[Result], key: object, compute: Callable[[], Result]) -> Result:
        """A stage that needs all ranks: if it is out of date on one, all compute it again."""
        if not all(self.each(lambda: stage.holds(key))):
            stage.clear()
        return stage.get(key, compute)

    def check_upstream(self, consumer: Any) -> None:
        """Refuse input of which a rank is known to have lost its part. VTK only logs that."""
        if self.count == 1:
            return
        algorithms = [consumer]
        for one in algorithms:
            algorithms += [source for source in _inputs(one) if source not in algorithms]
        readers = [one for one in algorithms if not one.GetNumberOfInputPorts()]
        for rank, files in enumerate(self.each(lambda: [*filter(None, map(_unread, readers))])):
            if files:
                raise InputError(
                    f"Rank {rank} could not read its part of {files[0]}, so there is no result. "
                    "See the reader's own error, mend or restore the file, and reload it."
                )
        movers = [one for one in algorithms if one.IsA("vtkRedistributeDataSetFilter")]
        counts = self.each(
            lambda: [
                [
                    _count_cells(data)
                    for data in (one.GetInputDataObject(0, 0), one.GetOutputDataObject(0))
                ]
                for one in movers
            ]
        )
        for before, after in np.sum(counts, axis=0):
            if after < before:
                raise InputError(
                    f"Redistribute DataSet lost {before - after:,.0f} of {before:,.0f} cells "
                    "between the ranks, so there is no result. With Debian 12's updated libexpat1, "
                    "ParaView 5.11 cannot read what its ranks send. Leave that filter out, or use "
                    "another ParaView."
                )

    def _exchange(self, message: bytes) -> list[Any]:
        framed = len(message).to_bytes(8, "little") + message
        received = vtkUnsignedCharArray()
        sent = numpy_to_vtk(np.frombuffer(framed, dtype=np.uint8), True)
        self._controller.AllGatherV(sent, received)
        rest, messages = vtk_to_numpy(received).tobytes(), []
        start = 0
        while start < len(rest):
            end = start + 8 + int.from_bytes(rest[start : start + 8], "little")
            messages.append(rest[start + 8 : end])
            start = end
        return messages


def _inputs(algorithm: Any) -> Iterator[Any]:
    for port in range(algorithm.GetNumberOfInputPorts()):
        for index in range(algorithm.GetNumberOfInputConnections(port)):
            yield algorithm.GetInputAlgorithm(port, index)


def _unread(reader: Any) -> str:
    """Its file, if it was to give this rank a part and gave nothing at all.

    A reader keeps no record of its failure. What it prints covers the reader that it wraps.
    """
    data, request = reader.GetOutputDataObject(0), reader.GetOutputInformation(0)
    if data is None or not data.IsA("vtkDataSet") or data.GetNumberOfPoints():
        return ""
    try:
        printed = str(reader)
    except UnicodeError:
        return ""
    name = re.search(r"(?m)^ *FileName: (?!\(none\))(.+)$", printed)
    if request.Has(vtkAlgorithm.CAN_PRODUCE_SUB_EXTENT()):
        pieces = max(np.diff(request.Get(Pipeline.UPDATE_EXTENT()) or [0, 0])[::2])
        is_due = pieces >= request.Get(Pipeline.UPDATE_NUMBER_OF_PIECES())
    else:  # a piece that is empty in the file still has its arrays
        listed = re.search(r"(?m)^ *NumberOfPieces: (\d+)$", printed)
        is_due = request.Get(Pipeline.UPDATE_PIECE_NUMBER()) < int(listed[1] if listed else 0)
        is_due = is_due and data.IsA("vtkPointSet") and not data.GetPointData().GetNumberOfArrays()
    return name[1] if name and is_due and not data.GetDataReleased() else ""


def _count_cells(data: Any) -> float:
    """Without ghosts. NaN where it would prove nothing."""
    count = 0.0
    for block in blocks_of([Source(data, "")]):
        if (one := block.data) is None:
            continue
        if not one.IsA("vtkDataSet") or VTK_EMPTY_CELL in cell_types(one):
            return np.nan
        ghosts = numbers(one.GetCellData(), "vtkGhostType")
        count += one.GetNumberOfCells() - (0 if ghosts is None else np.count_nonzero(ghosts))
    return np.nan if data is None or data.GetDataReleased() else count
