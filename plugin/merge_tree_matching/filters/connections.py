"""What lies upstream of a filter: its data, its time steps, its file, and its other ports."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from ..datasets.blocks import Source
from ..datasets.text import text
from .ranks import Ranks


class Connection:
    def __init__(self, consumer: Any, port: int, index: int) -> None:
        self.index = index
        self._title = "Reference" if port else f"Input {index}"
        self._output = consumer.GetInputConnection(port, index)
        self._request = consumer.GetInputInformation(port, index)

    def source(self) -> Source:
        file = _file_behind(self._output.GetProducer())
        base = file.replace("\\", "/").rpartition("/")[2]
        label = self._title + f" ({base})" * bool(base)
        return Source(vtkDataObject.GetData(self._request), label, file)

    def origin(self) -> tuple[Any, int]:
        """The filter and the port that the user selected. ParaView puts a helper behind each."""
        output = self._output
        while output.GetProducer().IsA("vtkPVPostFilter"):
            output = output.GetProducer().GetInputConnection(0, 0)
        return output.GetProducer(), output.GetIndex()

    @property
    def times(self) -> tuple[float, ...]:
        """Empty unless there are two steps or more."""
        times = tuple(self._request.Get(Pipeline.TIME_STEPS()) or ())
        return times if len(times) > 1 else ()

    @property
    def time(self) -> float | None:
        """That of the data which the input holds now."""
        held, key = self.source().data.GetInformation(), vtkDataObject.DATA_TIME_STEP()
        return float(held.Get(key)) if held.Has(key) else None

    def version(self) -> tuple[int, int]:
        """Changes with any setting or connection upstream, but not with the time step."""
        return self._output.GetMTime(), self._output.GetProducer().GetExecutive().GetPipelineMTime()

    def moment(self) -> object:
        """Changes with the time step, if the input depends on time."""
        asked = Pipeline.UPDATE_TIME_STEP()
        if not (self.times or self._request.Has(Pipeline.TIME_RANGE())):
            return None
        return self.time, self._request.Has(asked) and self._request.Get(asked)

    def ask_for_whole(self, with_ghosts: bool = False) -> None:
        """A sweep needs no ghost layers, and asking for them would have the input read again."""
        if not with_ghosts:
            self._request.Set(Pipeline.UPDATE_NUMBER_OF_GHOST_LEVELS(), 0)
        if self._request.Has(Pipeline.WHOLE_EXTENT()):
            whole = self._request.Get(Pipeline.WHOLE_EXTENT())
            self._request.Set(Pipeline.UPDATE_EXTENT(), whole, 6)

    def ask_for_any_time(self) -> None:
        self._request.Remove(Pipeline.UPDATE_TIME_STEP())

    def run(self, ranks: Ranks, time: float | None = None) -> None:
        """Bring this rank's share of the input up to date, outside the pipeline's own pass."""
        ranks.each(lambda: None)  # no rank may go upstream while another has failed
        self._request.Set(Pipeline.UPDATE_PIECE_NUMBER(), ranks.own)
        self._request.Set(Pipeline.UPDATE_NUMBER_OF_PIECES(), ranks.count)
        if time is not None:
            self._request.Set(Pipeline.UPDATE_TIME_STEP(), time)
        self.ask_for_whole()
        self._output.GetProducer().Update(self._output.GetIndex())


def connections(consumer: Any, port: int) -> list[Connection]:
    count = consumer.GetNumberOfInputConnections(port)
    return [Connection(consumer, port, index) for index in range(count)]


def _file_behind(algorithm: Any) -> str:
    """The file that a chain of filters starts from. A filter cannot see the pipeline's names."""
    while algorithm is not None and algorithm.GetNumberOfInputPorts():
        single = algorithm.GetNumberOfInputConnections(0) == 1
        algorithm = algorithm.GetInputAlgorithm(0, 0) if single else None
    if algorithm is None:
        return ""
    for getter in "GetCurrentFileName", "GetFileName":
        with suppress(TypeError):  # a reader of several files wants an index
            name = getattr(algorithm, getter, lambda: None)()
            if isinstance(name, (str, bytes)):
                return text(name)
    # Python sees only the base class of a reader whose module nobody has imported, as in the GUI.
    with suppress(UnicodeError):
        printed = re.search(
            r"(?m)^ *(?:Case)?File ?Name: (?!\((?:none|null)\))(.+)$", str(algorithm)
        )
        return printed[1] if printed else ""
    return ""
