"""The MPI ranks of pvbatch or pvserver, through VTK's controller. Without MPI there is one."""

from __future__ import annotations

import pickle
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from ..ensemble.comparison import Stage
from ..errors import InputError, WorkerError

Result = TypeVar("Result")


class Ranks:
    def __init__(self) -> None:
        self._controller = vtkMultiProcessController.GetGlobalController()
        self.count: int = self._controller.GetNumberOfProcesses() if self._controller else 1
        self.own: int = self._controller.GetLocalProcessId() if self._controller else 0

    def each(self, work: Callable[[], Result]) -> list[Result]:
        """Do some work on every rank, and give every rank all the results.

        If it fails on one rank it fails on all, so that none is left waiting.
        """
        if self.count == 1:
            return [work()]
        try:
            message = pickle.dumps((work(), None))
        except (InputError, WorkerError) as error:
            message = pickle.dumps((None, error))
        except Exception as error:
            problem = f"Rank {self.own} failed ({type(error).__name__}: {error})."
            message = pickle.dumps((None, WorkerError(problem)))
        outcomes = [pickle.loads(one) for one in self._exchange(message)]
        for _, failure in outcomes:
            if failure is not None:
                raise failure
        return [result for result, _ in outcomes]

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
