"""The filter Merge Tree Ensemble Summary."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataObject

from ..analysis.summary.summarize import Request, Summarizer
from ..datasets.blocks import Source, modification_times
from ..ensemble.comparison import Stage
from ..ensemble.settings import picked
from ..errors import MergeTreeNotice, warn
from ..inputs.distance_columns import table_from_vtk
from ..outputs.geometry.summary import PORT_TYPES, summary_ports
from .algorithm import Filter
from .messages import empty
from .ranks import Ranks

_WHY_EMPTY = {
    4: "No key frames were asked for. Set Key Frames or Tolerance.",
    5: "There are no lags, as the members are not taken as steps in order. Set Series to Yes.",
}


class SummaryFilter(Filter):
    label = "Merge Tree Ensemble Summary"

    def __init__(self) -> None:
        super().__init__(len(PORT_TYPES))
        self._summarizer: Stage[Summarizer] = Stage()

    def FillOutputPortInformation(self, port: int, information: Any) -> int:
        information.Set(vtkDataObject.DATA_TYPE_NAME(), PORT_TYPES[port])
        return 1

    def compute(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        """The distance filter, and ParaView's readers of tables, give the table to rank 0."""
        if ranks.own:
            return []
        tolerance = self.named.get("tolerance") or None
        request = picked(Request.checked, {**self.named, "tolerance": tolerance})
        table, label = sources[0].data, sources[0].label
        summarizer = self._summarizer.get(
            modification_times(sources), lambda: Summarizer(table_from_vtk(table, label))
        )
        summary = summarizer.summary(request)
        warn("\n".join(summary.findings()), MergeTreeNotice)
        ports = summary_ports(summary)
        for port, reason in _WHY_EMPTY.items():
            if not ports[port].GetNumberOfRows():
                empty(ports[port], reason)
        return ports
