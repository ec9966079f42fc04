"""The filter Merge Tree Matching Distance."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from ..datasets.blocks import Source, blocks_of, modification_times
from ..ensemble.comparison import Comparison, Ensemble, Stage
from ..ensemble.settings import Settings, picked
from ..inputs.ttk.recognition import holds_arcs
from ..outputs.drawing.lines import matching_to_vtk
from ..outputs.drawing.style import Style
from ..outputs.tables import heat_map, matrix_table, pairs_table
from .algorithm import Filter
from .gathering import gathered_trees
from .ranks import Ranks

_PORT_TYPES = ("vtkTable", "vtkPolyData", "vtkTable", "vtkImageData")
_HEAT_MAP = 3


class DistanceFilter(Filter):
    label = "Merge Tree Matching Distance"

    def __init__(self) -> None:
        super().__init__(len(_PORT_TYPES))
        self._comparison = Comparison()
        self._count: Stage[int] = Stage()
        self._given: Stage[Ensemble] = Stage()
        self._tables: Stage[tuple[Any, Any, Any]] = Stage()
        self._side = 0

    def FillInputPortInformation(self, port: int, information: Any) -> int:
        information.Set(vtkAlgorithm.INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject")
        information.Set(vtkAlgorithm.INPUT_IS_REPEATABLE(), 1)
        return 1

    def FillOutputPortInformation(self, port: int, information: Any) -> int:
        information.Set(vtkDataObject.DATA_TYPE_NAME(), _PORT_TYPES[port])
        return 1

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        super().RequestInformation(request, inputs, outputs)
        self._side = self._count_trees(inputs[0])
        self._announce_heat_map(outputs)
        return 1

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        super().RequestData(request, inputs, outputs)
        self._announce_heat_map(outputs)
        return 1

    def _count_trees(self, inputs: Any) -> int:
        """VTK wants the size of an image before any data flows, so the inputs are run early.

        A view would show nothing of a heat map whose size it learns too late.
        """
        ranks = Ranks()
        for index in range(inputs.GetNumberOfInformationObjects()):
            request = inputs.GetInformationObject(index)
            request.Set(Pipeline.UPDATE_PIECE_NUMBER(), ranks.own)
            request.Set(Pipeline.UPDATE_NUMBER_OF_PIECES(), ranks.count)
            connection = self.GetInputConnection(0, index)
            connection.GetProducer().Update(connection.GetIndex())
        sources = self.sources(inputs)

        def count() -> int:
            blocks = blocks_of(sources)
            paths = ranks.each(lambda: {one.place.path for one in blocks if holds_arcs(one.data)})
            return len(set().union(*paths))

        return ranks.together(self._count, modification_times(sources), count)

    def _announce_heat_map(self, outputs: Any) -> None:
        extent = (0, self._side, 0, self._side, 0, 0) if self._side else (0, -1, 0, -1, 0, -1)
        information = outputs.GetInformationObject(_HEAT_MAP)
        information.Set(Pipeline.WHOLE_EXTENT(), extent, 6)
        information.Set(vtkDataObject.ORIGIN(), (-0.5, -0.5, 0), 3)
        information.Set(vtkDataObject.SPACING(), (1, 1, 1), 3)

    def compute(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        self._side = 0
        settings, style = Settings.checked(self.named), picked(Style.checked, self.named)
        tree_type = self.named.get("tree_type", "auto")
        given = ranks.together(
            self._given,
            (tree_type, modification_times(sources)),
            lambda: Ensemble.checked(gathered_trees(sources, tree_type, ranks)),
        )
        ensemble = self._comparison.simplified(given, settings)
        key = ensemble, settings.options
        if not self._tables.holds(key):
            self._tables.clear()
        self.SetProgressText("Comparing merge trees")
        matrix = self._comparison.matrix(ensemble, settings, self.report_progress, team=ranks)
        outputs: Sequence[Any] = []
        if not ranks.own:
            table, pairs, image = self._tables.get(
                key,
                lambda: (
                    matrix_table(matrix, ensemble.trees),
                    pairs_table(matrix),
                    heat_map(matrix),
                ),
            )
            drawing = matching_to_vtk(self._comparison.shown(ensemble, settings), **asdict(style))
            outputs = table, drawing, pairs, image
        self._side = len(ensemble.trees)
        return outputs
