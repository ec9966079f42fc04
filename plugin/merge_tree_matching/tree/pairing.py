"""From a tree's nodes to its branches, by the elder rule. Heights are a split tree's."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .branches import Branches, Floats, Ints


class Pairs(NamedTuple):
    """Numbers of nodes. Each leaf but the eldest ends at a saddle, where an elder goes on."""

    leaves: Ints
    saddles: Ints
    elders: Ints
    eldest: int
    root: int


def pairs_in(heights: Floats, parents: Ints, root_first: Ints) -> Pairs:
    """`root_first` lists every node after its parent. Of equal children, the later is elder."""
    height, parent = heights.tolist(), parents.tolist()
    highest = [-1] * len(parent)
    for node in root_first[:0:-1].tolist():
        own = highest[node]
        if own < 0:
            own = highest[node] = node
        below = parent[node]
        other = highest[below]
        if other < 0 or height[own] > height[other]:
            highest[below] = own
    root, nodes, over = int(root_first[0]), root_first[1:], np.array(highest, dtype=np.int64)
    ends = nodes[over[nodes] != over[parents[nodes]]]
    eldest = highest[root] if len(nodes) else root
    return Pairs(over[ends], parents[ends], over[parents[ends]], eldest, root)


def branches_of(heights: Floats, pairs: Pairs) -> tuple[Branches, Ints, Ints]:
    """Also the node at each one's leaf and saddle.

    Leaves of zero persistence are dropped, and saddles joined by an arc of zero height are fused.
    """
    top, bottom = heights.take(pairs.leaves), heights.take(pairs.saddles)
    # Rounding can tie the persistence of a branch with its elder's; the next two keys part them.
    order = np.lexsort((-heights.take(pairs.elders), bottom, -top, bottom - top))
    order = order[: np.count_nonzero(top > bottom)]
    leaves, saddles = np.empty((2, len(order) + 1), dtype=np.int64)
    leaves[0], leaves[1:] = pairs.eldest, pairs.leaves.take(order)
    saddles[0], saddles[1:] = pairs.root, pairs.saddles.take(order)
    branch_of = np.zeros(len(heights), dtype=np.int64)
    branch_of[leaves] = np.arange(len(leaves))
    elder, saddle = branch_of.take(pairs.elders.take(order)), heights.take(saddles)
    # A branch whose saddle is level with its elder's hangs where that elder hangs.
    while len(level := ((saddle.take(elder) == saddle[1:]) & (elder > 0)).nonzero()[0]):
        elder[level] = elder[elder[level] - 1]
    branches = Branches(heights.take(leaves).tolist(), saddle.tolist(), [-1, *elder.tolist()])
    return branches, leaves, saddles
