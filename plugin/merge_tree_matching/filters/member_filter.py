"""The base of the filters that take whatever is selected: fields, trees or a time series."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from ..datasets.blocks import Source, tree_names
from ..ensemble.comparison import Stage
from ..ensemble.settings import picked
from ..ensemble.workers import checked_workers
from ..errors import InputError
from ..inputs.fields.settings import FieldSettings
from .connections import Connection, connections
from .field_properties import ReadsFields
from .members import Members, Moment, member_places, steps_of, timed_name
from .ranks import Ranks
from .selection import selected


class Outlook(NamedTuple):
    """What is known of an input port before any tree is built."""

    has_fields: bool = False
    #: Whether its time steps are members.
    is_series: bool = False
    #: The members, if every step holds the same as this one; none if the input is faulty. A step
    #: goes by its time here, as its own name is known only once it is read.
    names: tuple[str, ...] = ()

    @property
    def member_count(self) -> int:
        return len(self.names)


class MemberFilter(ReadsFields):
    """A subclass writes `compute`, and calls `members` there, on every rank.

    Port 0 takes any number of inputs. Port 1, if there is one, takes one or none.
    """

    #: What the property Time Steps means by Auto. "members" takes any time steps as members.
    automatic_steps = "auto"

    def __init__(self, port_types: Sequence[str], inputs: int = 1) -> None:
        self._port_types = port_types
        super().__init__(len(port_types), inputs)
        self.outlooks = [Outlook()] * inputs
        self._outlooks: list[Stage[Outlook]] = [Stage() for _ in range(inputs)]
        self._members: list[Stage[Members]] = [Stage() for _ in range(inputs)]

    def members(self, ranks: Ranks, port: int = 0) -> Members:
        """The same object until an input or a setting of the reading changes, so it can be a key.

        It has no trees if nothing is connected.
        """
        tree_type, settings = self.named.get("tree_type", "auto"), self.field_settings()
        workers, outlook = picked(checked_workers, self.named), self.outlooks[port]

        def read() -> Members:
            self.SetProgressText("Building merge trees")
            inputs = connections(self, port)
            series = steps_of(inputs) if outlook.is_series else [[Moment(inputs)]]
            moments = [moment for steps in series for moment in steps]
            return Members(moments, settings, tree_type, workers, ranks, self.report_progress)

        key = self._version(port), tree_type, outlook.has_fields and settings
        return ranks.together(self._members[port], key, read)

    def GetInputHasFields(self) -> int:
        return int(any(one.has_fields for one in self.outlooks))

    def FillInputPortInformation(self, port: int, information: Any) -> int:
        information.Set(vtkAlgorithm.INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject")
        kind = vtkAlgorithm.INPUT_IS_OPTIONAL if port else vtkAlgorithm.INPUT_IS_REPEATABLE
        information.Set(kind(), 1)
        return 1

    def FillOutputPortInformation(self, port: int, information: Any) -> int:
        information.Set(vtkDataObject.DATA_TYPE_NAME(), self._port_types[port])
        return 1

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        """Whether the outputs have time steps depends on the inputs' data, so these run early."""
        super().RequestInformation(request, inputs, outputs)
        self.outlooks = [self._outlook(port, Ranks()) for port in range(len(self.outlooks))]
        current = [
            connection.times
            for port, outlook in enumerate(self.outlooks)
            for connection in connections(self, port)
            if connection.times and not outlook.is_series
        ]
        if any(one.is_series for one in self.outlooks):
            for port in range(self.GetNumberOfOutputPorts()):
                information = outputs.GetInformationObject(port)
                information.Remove(Pipeline.TIME_STEPS())
                information.Remove(Pipeline.TIME_RANGE())
                for times in current[:1]:
                    information.Set(Pipeline.TIME_STEPS(), times, len(times))
                    information.Set(Pipeline.TIME_RANGE(), (times[0], times[-1]), 2)
        return 1

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        for port, outlook in enumerate(self.outlooks):
            for connection in connections(self, port) if outlook.is_series else ():
                connection.ask_for_any_time()  # one MPI rank must not ask for another step alone
        return super().RequestUpdateExtent(request, inputs, outputs)

    def state(self, sources: list[Source]) -> object:
        return self.GetMTime(), [self._version(port) for port in range(len(self.outlooks))]

    def _version(self, port: int) -> object:
        """Not the data's own times of change: VTK may fill them again on one MPI rank alone."""
        is_series = self.outlooks[port].is_series
        return [(one.version(), is_series or one.moment()) for one in connections(self, port)]

    def _outlook(self, port: int, ranks: Ranks) -> Outlook:
        try:
            settings = self.field_settings()
        except InputError:
            return Outlook(has_fields=True)
        inputs = connections(self, port)
        wanted = self.named.get("time_steps", "auto").replace("auto", self.automatic_steps)
        key = [one.version() for one in inputs], settings, wanted
        return ranks.together(
            self._outlooks[port], key, lambda: _outlook(inputs, settings, wanted, ranks)
        )


def _outlook(
    inputs: list[Connection], settings: FieldSettings, wanted: str, ranks: Ranks
) -> Outlook:
    for connection in inputs:
        connection.run(ranks)
    series, firsts, places = steps_of(inputs), [], []
    # Whatever goes wrong here does so again when the filter runs, and is told then.
    with suppress(Exception), warnings.catch_warnings(), ranks.failing_together():
        warnings.simplefilter("ignore")
        firsts = [selected(steps[0].inputs, ranks) for steps in series]
        places = [member_places(one, settings, ranks) for one in firsts]
    found = sorted(
        ((place, steps) for held, steps in zip(places, series) for place in held),
        key=lambda one: one[0].path,
    )
    is_series = any(one.times for one in inputs) and (
        wanted == "members" or (wanted == "auto" and len(found) == 1)
    )
    names = []
    for name, (_, steps) in zip(tree_names([place for place, _ in found]), found):
        if is_series and len(steps) > 1:
            names += [timed_name(name, time, len(found) == 1) for time in steps[0].inputs[0].times]
        else:
            names.append(name)
    return Outlook(any(one.fields for one in firsts), is_series, tuple(names))
