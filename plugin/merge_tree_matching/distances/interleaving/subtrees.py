"""Which candidates clash, worked out for whole subtrees at a time.

Two pairs clash if their leaves merge at some height in one tree, and more than the cost below that
in the other. So a pair clashes with those that lie over an ancestor of its leaf, but outside the
component of its partner at the ancestor's height less the cost.
"""

from __future__ import annotations

import math

from ...tree.branches import Branches


class Subtrees:
    """The tree spanned by the candidates' leaves in one tree. Node 0 lies below its root."""

    def __init__(self, tree: Branches, leaves: list[int]) -> None:
        having = dict.fromkeys(leaves, 0)
        for candidate, leaf in enumerate(leaves):
            having[leaf] |= 1 << candidate
        order = sorted(having, key=tree.position.__getitem__)
        self.height = height = [-math.inf, *[tree.leaf[leaf] for leaf in order]]
        self.parent = parent = [0] * (2 * len(order) + 1)
        #: For each node, the candidates whose leaf lies over it.
        self.over = over = [0, *[having[leaf] for leaf in order]]
        node_of = dict(zip(order, range(1, len(height))))
        #: For each candidate, the node of its leaf.
        self.node = [node_of[leaf] for leaf in leaves]

        merge, rising = tree.merge, [0]
        saddles = [merge[leaf][following] for leaf, following in zip(order, order[1:])]
        for node, saddle in enumerate([*saddles, -math.inf], 1):
            while height[rising[-1]] > saddle:
                below = parent[node] = rising.pop()
                over[below] |= over[node]
                node = below
            if height[rising[-1]] < saddle:
                rising.append(len(height))
                height.append(saddle)
                over.append(0)
            parent[node] = rising[-1]
            over[rising[-1]] |= over[node]


class Clashes(dict[int, int]):
    """From a candidate to those that cannot go with it at one cost, worked out on demand."""

    def __init__(self, first: Subtrees, second: Subtrees, cost: float) -> None:
        self._first, self._second, self._cost = first, second, cost
        self._known: tuple[dict[tuple[int, int], int], ...] = {}, {}
        #: Nodes visited, for the caller to count and reset.
        self.work = 0

    def __missing__(self, candidate: int) -> int:
        first, second = self._first, self._second
        here, there = first.node[candidate], second.node[candidate]
        clashing = self[candidate] = (
            (first.over[here] ^ second.over[there])  # those that share just one leaf with it
            | self._torn(first, here, second, there, self._known[0])
            | self._torn(second, there, first, here, self._known[1])
        )
        return clashing

    def _torn(
        self,
        own: Subtrees,
        node: int,
        other: Subtrees,
        image: int,
        known: dict[tuple[int, int], int],
    ) -> int:
        """The candidates that merge with a node much higher in `own` than with its image."""
        cost, height, parent = self._cost, other.height, other.parent
        path, torn = [], 0
        while node := own.parent[node]:
            level = own.height[node]
            while level - height[parent[image]] <= cost:
                image = parent[image]
            if not parent[image]:
                break
            if (node, image) in known:  # paths to the root soon meet
                torn = known[node, image]
                break
            path.append((node, image))
        for node, image in reversed(path):
            torn = known[node, image] = torn | (own.over[node] & ~other.over[image])
        self.work += 4 + 3 * len(path)
        return torn
