"""The filter Merge Tree Nearest."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkTable

from ..datasets.arrays import add_arrays
from ..datasets.blocks import Source
from ..ensemble.comparison import Stage
from ..ensemble.nearest import find_nearest
from ..ensemble.neighbours import Neighbours, check_shown
from ..ensemble.settings import Settings
from ..inputs.files.tree_store import read_store
from ..outputs.geometry.differences import differences_table
from ..outputs.geometry.matching import matching_to_vtk
from ..outputs.tables.neighbour_columns import neighbour_columns
from ..tree.merge_tree import MergeTree
from .member_filter import MemberFilter
from .ranks import Ranks


class NearestFilter(MemberFilter):
    label = "Merge Tree Nearest"

    def __init__(self) -> None:
        super().__init__(("vtkTable", "vtkPolyData", "vtkTable"), inputs=2)
        self._stored: Stage[list[MergeTree]] = Stage()
        self._found: Stage[Neighbours] = Stage()

    def compute(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        settings = Settings.checked(self.named)
        k, query, rank = (self.named[name] for name in ("k", "query", "rank"))
        path = self.named.get("store") or ""
        version = path, os.path.exists(path) and os.stat(path).st_mtime_ns
        stored = self._stored.get(version, lambda: read_store(path) if path else [])
        queries, reference = self.members(ranks), self.members(ranks, 1)

        def search() -> Neighbours:
            self.SetProgressText("Finding the nearest trees")
            if queries.trees and k > 0:  # before the long part
                check_shown(query, rank, len(queries.trees), k)
            known = reference.trees + stored or None
            return find_nearest(
                queries.trees, known, k, settings, None, self.report_progress, ranks
            )

        key = queries, reference, version, k, settings.options, settings.simplification
        found = ranks.together(self._found, key, search)
        table = vtkTable()
        if ranks.own:
            return [table, vtkPolyData(), vtkTable()]
        add_arrays(table.GetRowData(), neighbour_columns(found))
        shown = found.pair(query, rank)
        return [table, matching_to_vtk(shown), differences_table(shown)]
