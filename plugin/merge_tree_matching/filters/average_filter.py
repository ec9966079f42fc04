"""The filter Merge Tree Average."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..analysis.average.averaging import average
from ..datasets.blocks import Source
from ..ensemble.settings import Simplification, picked
from ..errors import InputError, MergeTreeNotice, warn
from ..outputs.geometry.average import average_ports
from .member_filter import MemberFilter
from .ranks import Ranks

_PORT_TYPES = ("vtkUnstructuredGrid", "vtkUnstructuredGrid", "vtkTable", "vtkTable", "vtkPolyData")


class AverageFilter(MemberFilter):
    label = "Merge Tree Average"

    def __init__(self) -> None:
        super().__init__(_PORT_TYPES)

    def GetInputIsPair(self) -> int:
        return int(self.outlooks[0].member_count == 2)

    def compute(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        rule, members = picked(Simplification, self.named), self.members(ranks)
        if len(members.trees) < 2:
            raise InputError("There is only one tree. Select two or more inputs, or a series.")
        if ranks.own:
            return []
        self.SetProgressText("Averaging merge trees")
        named = {**self.named, "trees": map(rule.applied_to, members.trees)}
        if len(members.trees) > 2:
            named["share"] = None
        result = picked(average, {"share": 0.5, **named})
        warn(result.report(), MergeTreeNotice)
        return average_ports(result)
