"""The arc of a merge tree that each vertex of its field lies on."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ..pulse import pulse
from .branches import Ints
from .graph import Values
from .merge_tree import MergeTree
from .sweep import Nodes


class Segments:
    """An arc has the number of its leafward node in the normal form."""

    def __init__(self, tree: MergeTree, swept: Nodes) -> None:
        self._leaves, self._sign = _kept_leaves(tree, swept), tree.sign
        root, parents = tree.n_nodes - 1, tree.parents
        jumps = [np.where((parents == root) | (parents < 0), np.arange(root + 1), parents)]
        while not np.array_equal(longer := jumps[-1][jumps[-1]], jumps[-1]):
            jumps.append(longer)
        self._jumps, self._levels = jumps[::-1], tree.sign * tree.values

    def arcs(self, leaves: Ints, values: Values) -> NDArray[np.int32]:
        """Each vertex descends from a swept leaf over it, while the next node is no lower."""
        nodes, heights = self._leaves[leaves], self._sign * values.astype(np.float64)
        for jump in self._jumps:
            pulse()
            nodes = np.where(self._levels[jump[nodes]] >= heights, jump[nodes], nodes)
        return nodes.astype(np.int32)


def _kept_leaves(tree: MergeTree, swept: Nodes) -> Ints:
    """For each swept leaf, itself in the normal form; or, on a plateau, one that it joins there."""
    kept = np.full(len(swept.vertices), -1)
    kept[tree.node_ids[: tree.n_leaves]] = np.arange(tree.n_leaves)
    leaf: list[int] = kept.tolist()
    arcs = list(enumerate(swept.parents[:-1].tolist()))
    for child, parent in arcs:
        leaf[parent] = max(leaf[parent], leaf[child])
    for child, parent in reversed(arcs):
        if leaf[child] < 0:
            leaf[child] = leaf[parent]
    return np.array(leaf)
