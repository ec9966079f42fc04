"""Labels: points of a tree that stand for the same feature in several trees.

All heights are those of a split tree. A label lies on a leaf, or on the way down from one.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...tree.branches import Branches, Floats, Ints
from ...tree.merge_tree import MergeTree
from ...tree.periods import shared_periods


class Labels(NamedTuple):
    """Each label lies under a leaf of the tree, and no higher than its cap."""

    tree: Branches
    leaves: Ints
    caps: Floats

    @property
    def heights(self) -> Floats:
        return np.minimum(self.tree.leaf_array[self.leaves], self.caps)

    def merge_heights(self, first: Ints, second: Ints) -> Floats:
        merged = self.tree.merge_heights(self.leaves[first], self.leaves[second])
        return np.minimum(merged, np.minimum(self.caps[first], self.caps[second]))

    def spanning_links(self) -> Ints:
        """Two rows of labels. Any two labels merge at the lowest of the links between them."""
        order = np.lexsort((-self.heights, self.tree.position_array[self.leaves]))
        is_head = np.append(True, self.leaves[order][1:] != self.leaves[order][:-1])
        heads = order[is_head]  # the highest label under each leaf, from left to right
        head_of = heads[is_head.cumsum() - 1]
        return np.array([[*heads[:-1], *head_of[~is_head]], [*heads[1:], *order[~is_head]]], int)


class Nodes(NamedTuple):
    """A value and a place for each of some nodes."""

    heights: Floats
    points: Floats


def saddle_points(tree: MergeTree) -> Floats:
    """Where each branch starts."""
    heights, below = (tree.sign * tree.values).tolist(), tree.parents.tolist()
    starts = [len(below) - 1]
    for node, saddle in enumerate(tree.branches.saddle[1:], 1):
        while heights[node] > saddle:
            node = below[node]
        starts.append(node)
    return tree.points[starts]


def linked_tree(
    name: str,
    members: Sequence[MergeTree],
    labels: Nodes,
    starts: Floats,
    links: Ints,
    link_heights: Floats,
    root: Nodes,
) -> tuple[MergeTree, Ints]:
    """The tree in which two labels merge at the best of the paths of links between them.

    `starts` is the place of the saddle at which each label's branch would end. The type and the
    periods are those of the `members`. The second result is the label on each leaf.
    """
    count = len(labels.heights)
    heights: list[float] = labels.heights.tolist()
    parents, points_from = [-1] * count, []
    elder, lowest = list(range(count)), list(range(count))

    def eldest(label: int) -> int:
        while elder[label] != label:
            elder[label] = elder[elder[label]]
            label = elder[label]
        return label

    order = np.argsort(-link_heights, kind="stable")
    for (first, second), height in zip(links.T[order].tolist(), link_heights[order].tolist()):
        old, young = sorted(map(eldest, (first, second)), key=lambda at: (-heights[at], at))
        if old != young:
            parents[lowest[old]] = parents[lowest[young]] = len(heights)
            heights.append(min(height, heights[lowest[old]], heights[lowest[young]]))
            elder[young], lowest[old] = old, len(parents)
            parents.append(-1)
            points_from.append(young)
    parents[-1] = len(parents)
    heights.append(min(float(root.heights), heights[-1]))
    tree = MergeTree(
        members[0].sign * np.array(heights),
        [*parents, -1],
        name=name,
        tree_type=members[0].tree_type,
        points=np.vstack([labels.points, starts[points_from], root.points]),
        periods=shared_periods(*(one.periods for one in members)),
    )
    tree.is_normalized = all(one.is_normalized for one in members)
    return tree, np.minimum(tree.node_ids[: tree.n_leaves], count - 1)
