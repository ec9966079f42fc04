"""The filter Merge Tree Matching Distance."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import asdict, replace
from typing import Any

from vtkmodules.vtkCommonDataModel import (
    vtkDataObject,
    vtkImageData,
    vtkMultiBlockDataSet,
    vtkPolyData,
    vtkTable,
)
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from ..datasets.blocks import Source
from ..ensemble.comparison import Comparison, Ensemble, Stage
from ..ensemble.settings import Settings, picked
from ..errors import MergeTreeNotice, warn
from ..inputs.ttk.recognition import Arcs
from ..inputs.ttk.segments import Misfit
from ..limits import check_tree_count
from ..outputs.drawing.style import Style
from ..outputs.geometry.differences import differences_table
from ..outputs.geometry.matching import matching_to_vtk
from ..outputs.geometry.matrix import heat_map, matrix_table, pairs_table, room_for_pairs
from ..workflows.regions import Regions
from .matching_view import display_settings
from .member_filter import MemberFilter
from .members import Members
from .ranks import Ranks

__all__ = ["DistanceFilter", "display_settings"]

_PORT_TYPES = (
    "vtkTable",
    "vtkPolyData",
    "vtkTable",
    "vtkImageData",
    "vtkMultiBlockDataSet",
    "vtkTable",
)
_HEAT_MAP = 3


class DistanceFilter(MemberFilter):
    label = "Merge Tree Matching Distance"

    def __init__(self) -> None:
        super().__init__(_PORT_TYPES)
        self._comparison = Comparison()
        self._given: Stage[Ensemble] = Stage()
        self._segmented: Stage[list[Arcs]] = Stage()
        self._regions: Stage[Regions] = Stage()
        self._tables: Stage[tuple[Any, Any, Any]] = Stage()
        self._side = 0

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        super().RequestInformation(request, inputs, outputs)
        self._side = self.outlooks[0].member_count
        self._announce_heat_map(outputs)
        return 1

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        super().RequestData(request, inputs, outputs)
        self._announce_heat_map(outputs)
        return 1

    def _announce_heat_map(self, outputs: Any) -> None:
        """VTK wants the size of an image before any data flows, or a view shows nothing of it."""
        extent = (0, self._side, 0, self._side, 0, 0) if self._side else (0, -1, 0, -1, 0, -1)
        information = outputs.GetInformationObject(_HEAT_MAP)
        information.Set(Pipeline.WHOLE_EXTENT(), extent, 6)
        information.Set(vtkDataObject.ORIGIN(), (-0.5, -0.5, 0), 3)
        information.Set(vtkDataObject.SPACING(), (1, 1, 1), 3)

    def compute(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        self._side = 0
        check_tree_count(self.outlooks[0].member_count)
        settings, style = Settings.checked(self.named), picked(Style.checked, self.named)
        members = self.members(ranks)
        given = self._given.get(members, lambda: Ensemble.checked(members.trees))
        ensemble = self._comparison.simplified(given, settings)
        key = ensemble, settings.options
        has_tables = self._tables.holds(key)
        if not has_tables:
            self._tables.clear()
        self.SetProgressText("Comparing merge trees")
        with nullcontext() if ranks.own or has_tables else room_for_pairs(ensemble.trees):
            matrix = self._comparison.matrix(ensemble, settings, self.report_progress, team=ranks)
        regions = self._shown_regions(ensemble, settings, members, ranks)
        fields = vtkMultiBlockDataSet() if regions is None else regions.to_vtk(style.offset)
        if ranks.own:
            outputs = [vtkTable(), vtkPolyData(), vtkTable(), vtkImageData(), fields, vtkTable()]
        else:
            table, pairs, image = self._tables.get(
                key,
                lambda: (
                    matrix_table(matrix, ensemble.trees),
                    pairs_table(matrix),
                    heat_map(matrix),
                ),
            )
            if regions is not None:  # so that the Domain layout lies over the fields
                style = replace(style, offset=regions.shift(style.offset).tolist())
            shown = self._comparison.shown(ensemble, settings)
            drawing = matching_to_vtk(shown, **asdict(style))
            outputs = [table, drawing, pairs, image, fields, differences_table(shown)]
        self._side = len(ensemble.trees)
        return outputs

    def _shown_regions(
        self, ensemble: Ensemble, settings: Settings, members: Members, ranks: Ranks
    ) -> Regions | None:
        """Every rank finds the same matching, and labels the pieces that it holds."""
        shown = settings.pair.first_tree, settings.pair.second_tree
        lacking = [ensemble.trees[at].name for at in shown if not members.has_regions(at)]
        if lacking:
            self._regions.clear()
            if any(map(members.has_regions, range(len(members.trees)))):
                warn(
                    f"Regions is empty, as '{lacking[0]}' has no Segmentation. Connect it too.",
                    MergeTreeNotice,
                )
            return None
        result = self._comparison.shown(ensemble, settings)
        regions, misfit = None, ""
        segmented = ranks.together(
            self._segmented, (members, shown), lambda: members.segmented(shown, ranks)
        )
        try:
            regions = self._regions.get(result, lambda: Regions(result, segmented))
        except Misfit as error:
            misfit = str(error)
        if misfit := max(ranks.each(lambda: misfit)):
            warn(f"Regions is empty. {misfit}")
            return None
        return regions
