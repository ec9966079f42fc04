"""Several trees as TTK groups an ensemble: all nodes, and all arcs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet

from ...datasets.text import text
from ...tree.merge_tree import MergeTree
from .skeleton import tree_to_vtk


def trees_to_vtk(trees: Sequence[MergeTree]) -> Any:
    names = [text(tree.name) for tree in trees]
    parts = [_group(names, grids) for grids in zip(*map(tree_to_vtk, trees))]
    return _group(["Nodes", "Arcs"], parts)


def _group(names: Sequence[str], blocks: Sequence[Any]) -> Any:
    group = vtkMultiBlockDataSet()
    for at, (name, block) in enumerate(zip(names, blocks)):
        group.SetBlock(at, block)
        group.GetMetaData(at).Set(group.NAME(), name)
    return group
