"""The arc of a merge tree that each vertex of its field lies on."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..pulse import pulse
from .branches import Ints
from .merge_tree import MergeTree
from .sweep import Ranks, Swept


def arcs_of_vertices(
    tree: MergeTree, swept: Swept, regions: Ranks, values: NDArray[Any]
) -> NDArray[np.int32]:
    """An arc has the number of its leafward node in the normal form. A vertex left out has -1.

    Each vertex descends from its leaf for as long as the next node is no lower than itself.
    """
    inside = regions >= 0
    nodes = _kept_leaves(tree, swept)[regions[inside]]
    heights, levels = tree.sign * values[inside].astype(np.float64), tree.sign * tree.values
    root, parents = tree.n_nodes - 1, tree.parents
    jumps = [np.where((parents == root) | (parents < 0), np.arange(root + 1), parents)]
    while not np.array_equal(longer := jumps[-1][jumps[-1]], jumps[-1]):
        jumps.append(longer)
    for jump in reversed(jumps):
        pulse()
        nodes = np.where(levels[jump][nodes] >= heights, jump[nodes], nodes)
    arcs = np.full(len(values), -1, dtype=np.int32)
    arcs[inside] = nodes
    return arcs


def _kept_leaves(tree: MergeTree, swept: Swept) -> Ints:
    """For each swept leaf, itself in the normal form; or, on a plateau, one that it joins there."""
    kept = np.full(len(swept.parents), -1)
    kept[tree.node_ids[: tree.n_leaves]] = np.arange(tree.n_leaves)
    leaf: list[int] = kept.tolist()
    arcs = list(enumerate(swept.parents[:-1].tolist()))
    for child, parent in arcs:
        leaf[parent] = max(leaf[parent], leaf[child])
    for child, parent in reversed(arcs):
        if leaf[child] < 0:
            leaf[child] = leaf[parent]
    return np.array(leaf)
