"""A filter that has the pipeline run its inputs once for each of their time steps."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Generic, TypeVar

from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from ..datasets.blocks import Source
from .algorithm import Filter
from .ranks import Ranks

Step = TypeVar("Step")


class TimeLoopFilter(Filter, Generic[Step]):
    """It keeps what it takes from each step until something upstream changes.

    Its outputs hold the whole series, so they do not depend on the time that is shown.
    """

    def __init__(self, outputs: int) -> None:
        super().__init__(outputs)
        #: Empty unless an input has two steps or more.
        self.times: tuple[float, ...] = ()
        #: What was taken from each step so far.
        self.steps: list[Step] = []
        self._looping = False
        self._upstream: object = None
        #: After an error or an abort, the loop goes on only once something has changed.
        self._failed_at: int | None = None
        #: How many steps were ever read, which tells one reading of the series from the next.
        self.passes = 0

    def take_step(self, sources: list[Source], ranks: Ranks) -> Step:
        """What to keep of the step `len(self.steps)`."""
        raise NotImplementedError

    def conclude(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        """As `compute`, once all steps are taken. Without `times`, the sources are all there is."""
        raise NotImplementedError

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        super().RequestInformation(request, inputs, outputs)
        for port in range(self.GetNumberOfOutputPorts()):
            for key in Pipeline.TIME_STEPS(), Pipeline.TIME_RANGE():
                outputs.GetInformationObject(port).Remove(key)
        times = max((one.Get(Pipeline.TIME_STEPS()) or () for one in _each(inputs[0])), key=len)
        self.times = tuple(times) if len(times) > 1 else ()
        upstream = self.times, self._upstream_times()
        if any(Ranks().each(lambda: upstream != self._upstream)):
            self.steps, self._upstream, self._failed_at = [], upstream, None
        self._looping = len(self.steps) < len(self.times) and self._failed_at != self.GetMTime()
        return 1

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        for information in _each(inputs[0]):
            if self._looping:
                information.Set(Pipeline.UPDATE_TIME_STEP(), self.times[len(self.steps)])
            elif self.times:  # any step will do, and one MPI rank must not ask for another alone
                information.Remove(Pipeline.UPDATE_TIME_STEP())
        return super().RequestUpdateExtent(request, inputs, outputs)

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        self.passes += self._looping
        super().RequestData(request, inputs, outputs)
        self._failed_at = None if self._computed[1] else self.GetMTime()
        self._looping &= len(self.steps) < len(self.times) and self._failed_at is None
        if self._looping:
            request.Set(Pipeline.CONTINUE_EXECUTING(), 1)
        else:
            request.Remove(Pipeline.CONTINUE_EXECUTING())
        return 1

    def state(self, sources: list[Source]) -> object:
        return (self.GetMTime(), self.passes) if self.times else super().state(sources)

    def compute(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        if self._looping:
            self.steps.append(self.take_step(sources, ranks))
            self.report_progress(len(self.steps), len(self.times))
        done = len(self.steps) == len(self.times) and self.conclude(sources, ranks)
        return done or [vtkDataObject()]  # something, since nothing means a failure

    def _upstream_times(self) -> list[tuple[int, int]]:
        """Changes with any setting or connection upstream, but not with the time step."""
        count = self.GetNumberOfInputConnections(0)
        connections = [self.GetInputConnection(0, index) for index in range(count)]
        return [
            (one.GetMTime(), one.GetProducer().GetExecutive().GetPipelineMTime())
            for one in connections
        ]


def _each(vector: Any) -> list[Any]:
    return [vector.GetInformationObject(at) for at in range(vector.GetNumberOfInformationObjects())]
