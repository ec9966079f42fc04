"""The filter Merge Tree Matching Distance."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import asdict, replace
from functools import partial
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
from ..datasets.text import text
from ..distances.distance import Distance
from ..ensemble.comparison import Comparison, Ensemble, Stage
from ..ensemble.settings import ChosenPair, Settings, picked
from ..errors import InputError, warn
from ..inputs.ttk.recognition import Arcs
from ..inputs.ttk.segments import Misfit
from ..limits import check_tree_count
from ..outputs.drawing.style import Style
from ..outputs.geometry.differences import differences_table
from ..outputs.geometry.matching import matching_to_vtk
from ..outputs.geometry.matrix import (
    heat_map,
    matrix_table,
    pairs_table,
    room_for_pairs,
    with_shown_pair,
)
from ..workflows.regions import Regions
from .display.heat_map import BY_NUMBER
from .member_filter import MemberFilter
from .members import Members
from .messages import empty
from .ranks import Ranks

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
        self._names: list[str] = []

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

    def GetNameChoices(self) -> list[str]:
        """Known before Apply, which a list that changes would light up again.

        Those that are set stay listed, or the panel would reset them.
        """
        chosen = (self.named.get(f"{which}_name") or BY_NUMBER for which in ("first", "second"))
        return list(dict.fromkeys([BY_NUMBER, *self.outlooks[0].names, *chosen]))

    def compute(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        self._side = 0
        check_tree_count(self.outlooks[0].member_count)
        settings, style = Settings.checked(self.named), picked(Style.checked, self.named)
        members = self.members(ranks)
        self._names = [tree.name for tree in members.trees]
        given = self._given.get(members, lambda: _ensemble(members))
        pair = self._chosen("first", settings), self._chosen("second", settings)
        settings = replace(settings, pair=ChosenPair(*pair))
        ensemble = self._comparison.simplified(given, settings)
        key = ensemble, settings.options
        has_tables = self._tables.holds(key)
        if not has_tables:
            self._tables.clear()
        self.SetProgressText("Comparing merge trees")
        with nullcontext() if ranks.own or has_tables else room_for_pairs(ensemble.trees):
            matrix = self._comparison.matrix(ensemble, settings, self.report_progress, team=ranks)
        shown = partial(self._comparison.shown, ensemble, settings)
        regions = self._shown_regions(shown, pair, members, ranks)
        if isinstance(regions, str):
            fields = empty(vtkMultiBlockDataSet(), regions)
        else:
            fields = regions.to_vtk(style.offset)
            # The Domain layout lies over the fields.
            style = replace(style, offset=regions.shift(style.offset).tolist())
        if ranks.own:
            outputs = [vtkTable(), vtkPolyData(), vtkTable(), vtkImageData(), fields, vtkTable()]
        else:
            table, pairs, image = self._tables.get(
                key,
                lambda: (
                    matrix_table(matrix, ensemble.trees),
                    pairs_table(matrix),
                    heat_map(matrix, members.times),
                ),
            )
            drawing = matching_to_vtk(shown(), **asdict(style))
            if not (differences := differences_table(shown())).GetNumberOfRows():
                empty(differences, "The two members are at distance 0. Choose another pair.")
            image = with_shown_pair(image, matrix, pair)
            outputs = [table, drawing, pairs, image, fields, differences]
        self._side = len(ensemble.trees)
        return outputs

    def _chosen(self, which: str, settings: Settings) -> int:
        name = text(self.named.get(f"{which}_name") or BY_NUMBER)
        if name == BY_NUMBER:
            return int(getattr(settings.pair, f"{which}_tree"))
        outlook = self.outlooks[0]
        for names in self._names, outlook.names if outlook.is_series else ():
            if name in names and len(names) == len(self._names):
                return names.index(name)
        raise InputError(
            f"No member is named '{name}'. Set {which.title()} Name to another, such as "
            f"'{self._names[0]}', or to {BY_NUMBER}."
        )

    def _shown_regions(
        self, shown: Callable[[], Distance], pair: tuple[int, int], members: Members, ranks: Ranks
    ) -> Regions | str:
        """Or why there are none. Every rank finds the same matching, and labels its own pieces."""
        lacking = [self._names[at] for at in pair if not members.has_regions(at)]
        if lacking or not self.named.get("regions", True):
            self._regions.clear()
            self._segmented.clear()
            if not lacking:
                return "Regions is filled only on request. Turn on Find Regions."
            return (
                f"Regions is empty, as '{lacking[0]}' has no Segmentation. Turn on Segmentation in "
                "its tree filter, or select the field."
            )
        segmented = ranks.together(
            self._segmented, (members, pair), lambda: members.segmented(pair, ranks)
        )
        regions: Regions | str
        try:
            regions, misfit = self._regions.get(shown(), lambda: Regions(shown(), segmented)), ""
        except Misfit as error:
            regions = misfit = str(error)
        if misfit := max(ranks.each(lambda: misfit)):
            warn(regions := f"Regions is empty. {misfit}")
        return regions


def _ensemble(members: Members) -> Ensemble:
    if len(members.trees) == 1:
        raise InputError(
            f"There is only one tree, '{members.trees[0].name}'. Select two inputs or more, an "
            "ensemble, or a time series. Time Steps must then not be Current Only."
        )
    return Ensemble.checked(members.trees)
