"""The filter Merge Tree Matching Distance."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from ..distances.solve import METRICS, Options
from ..ensemble.checkpoint import digest
from ..ensemble.matrix import checked_workers, share_out
from ..ensemble.pair import check_pair, shown_pair
from ..ensemble.result import Assembly, DistanceMatrix, checked_ensemble
from ..ensemble.simplification import check_simplification, simplify_all
from ..ensemble.tiles import Solved
from ..errors import warn
from ..limits import DEFAULT_SEARCH_LIMIT
from ..tree.merge_tree import TREE_TYPES, MergeTree
from .algorithm import Filter, chosen
from .blocks import Source, blocks_of, held_paths, modification_times
from .drawing import LAYOUTS, matching_to_vtk
from .parts import Part, holds_arcs, joined
from .ranks import Ranks
from .reading import parts_of, trees_from_parts
from .tables import heat_map, matrix_table, pairs_table

_PORT_TYPES = ("vtkTable", "vtkPolyData", "vtkTable", "vtkImageData")
_HEAT_MAP = 3


class DistanceFilter(Filter):
    label = "Merge Tree Matching Distance"

    def __init__(self) -> None:
        super().__init__(len(_PORT_TYPES))
        self.metric = self.tree_type = self.threshold_units = self.layout = 0
        self.threshold = self.display_threshold = 0.0
        self.maximum_nodes = 0
        self.first_tree, self.second_tree = 0, 1
        self.automatic_offset = True
        self.offset = (0.0, 0.0, 0.0)
        self.search_limit = DEFAULT_SEARCH_LIMIT
        self.workers = 1
        # Each stage is kept with what it was computed from.
        self._trees: tuple[object, list[MergeTree]] | None = None
        self._matrix: tuple[object, DistanceMatrix] | None = None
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
        blocks = blocks_of(self.sources(inputs))
        paths = ranks.each(lambda: {one.place.path for one in blocks if holds_arcs(one.data)})
        return len(set().union(*paths))

    def _announce_heat_map(self, outputs: Any) -> None:
        extent = (0, self._side, 0, self._side, 0, 0) if self._side else (0, -1, 0, -1, 0, -1)
        information = outputs.GetInformationObject(_HEAT_MAP)
        information.Set(Pipeline.WHOLE_EXTENT(), extent, 6)
        information.Set(vtkDataObject.ORIGIN(), (-0.5, -0.5, 0), 3)
        information.Set(vtkDataObject.SPACING(), (1, 1, 1), 3)

    def compute(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        self._side = 0
        options = Options.checked(chosen("Metric", self.metric, METRICS), "auto", self.search_limit)
        workers = checked_workers(self.workers)
        layout = chosen("Layout", self.layout, LAYOUTS)
        check_simplification(self.threshold, self.maximum_nodes)
        trees = simplify_all(
            self._read(sources, ranks),
            self.threshold,
            bool(self.threshold_units),
            self.maximum_nodes,
        )
        check_pair(self.first_tree, self.second_tree, len(trees))
        matrix = self._distances(trees, options, workers, ranks)
        if ranks.own:
            self._side = len(trees)
            return []
        offset = None if self.automatic_offset else self.offset
        result = shown_pair(trees, self.first_tree, self.second_tree, options)
        drawing = matching_to_vtk(result, layout, self.display_threshold, offset)
        self._side = len(trees)
        return matrix_table(matrix, trees), drawing, pairs_table(matrix), heat_map(matrix)

    def _read(self, sources: list[Source], ranks: Ranks) -> list[MergeTree]:
        """All the trees, on every rank."""
        tree_type = chosen("TreeType", self.tree_type, TREE_TYPES)
        key = tree_type, modification_times(sources)
        if not all(ranks.each(lambda: self._trees is not None and self._trees[0] == key)):
            self._trees = None
            pieces: dict[tuple[int, ...], list[Part]] = defaultdict(list)
            for parts in ranks.each(lambda: parts_of(sources)):
                for part in parts:
                    pieces[part.place.path].append(part)
            parts = [joined(pieces[path]) for path in held_paths(pieces)]
            self._trees = key, checked_ensemble(trees_from_parts(parts, tree_type))
        assert self._trees is not None
        return self._trees[1]

    def _distances(
        self, trees: list[MergeTree], options: Options, workers: int, ranks: Ranks
    ) -> DistanceMatrix:
        prepared = [tree.branches for tree in trees]
        key = digest(prepared), options
        if self._matrix is None or self._matrix[0] != key:
            self._matrix = None
            self.SetProgressText("Comparing merge trees")
            assembly = Assembly(trees, options, None)
            tiles = dict(list(enumerate(assembly.tiles))[ranks.own :: ranks.count])

            def own_share() -> list[Solved]:
                solved = []
                # An MPI process must not fork, and the ranks have the cores already.
                for one in share_out(
                    prepared, tiles, options, workers if ranks.count == 1 else 1, None
                ):
                    solved.append(one)
                    self.UpdateProgress(len(solved) / len(tiles))
                return solved

            for share in ranks.each(own_share):
                for number, solved in share:
                    assembly.add(number, solved)
            self._matrix = key, assembly.finish()
            if shortfall := self._matrix[1].shortfall():
                warn(shortfall)
        removed = np.array([tree.removed_persistence for tree in trees])
        return replace(self._matrix[1], removed_persistence=removed)
