"""The MPI ranks of pvbatch or pvserver, through VTK's controller. Without MPI there is one."""

from __future__ import annotations

import pickle
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkParallelCore import vtkMultiProcessController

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
