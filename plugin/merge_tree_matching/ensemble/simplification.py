"""The simplification settings that the filter and the command line share."""

from __future__ import annotations

from collections.abc import Iterable

from ..errors import non_negative, whole_number
from ..tree.merge_tree import MergeTree


def simplify_all(
    trees: Iterable[MergeTree], threshold: float, percent: bool, max_nodes: int
) -> list[MergeTree]:
    """With `percent`, the threshold is a percentage of each tree's own range."""
    check_simplification(threshold, max_nodes)
    return [
        tree.simplified(threshold * tree.value_range / 100 if percent else threshold, max_nodes)
        for tree in trees
    ]


def check_simplification(threshold: float, max_nodes: int) -> None:
    non_negative("The persistence threshold", threshold)
    whole_number("The maximum of nodes", max_nodes, 0)
