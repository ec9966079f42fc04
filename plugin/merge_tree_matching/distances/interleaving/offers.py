"""Weighs all the partners of a big leaf at once, by the pairs that each would evict."""

from __future__ import annotations

import numpy as np

from ...tree.branches import Ints
from ..bottleneck.neighbours import Sides
from ..budget import Budget
from .candidates import partners_at
from .leaf_matching import Leaf, LeafMatching, LeafPairs
from .likeness import Likeness

#: The first weight of the weakest big leaf, and that of a leaf which must keep its partner.
WEIGHT, PINNED = 16, 1 << 40

#: The obstacles to a pair lie next to it in the trees' orders. These places on either side are
#: looked at, and each stands for those between it and the last.
_AWAY = np.array([1, 2, 3, 4, 8, 24])
_OFFSETS = np.concatenate([-_AWAY, _AWAY - 1])
_STANDS_FOR = np.tile(np.diff(_AWAY, prepend=0), 2)


class Offers:
    def __init__(self, sides: Sides, matching: LeafMatching, likeness: Likeness) -> None:
        self._sides, self._matching, self._likeness = sides, matching, likeness
        #: For each side, what it costs to take a leaf's partner away. A small leaf needs none, and
        #: a weak one is cheaper, so that a chain of evictions leads toward the small ones.
        self.weights = []
        for tree in sides.trees:
            big = tree.count_big(matching.delta)
            weights = np.zeros(tree.size, dtype=np.int64)
            weights[:big] = 2 * WEIGHT - WEIGHT * tree.numbers[:big] // big
            self.weights.append(weights)
        self._listed: dict[Leaf, Ints] = {}

    def best(self, side: int, leaf: int, budget: Budget) -> int | None:
        """The likeliest of the partners that evict the least weight, and no pinned leaf."""
        partners, cost = self._partners(side, leaf, budget), self._matching.delta
        budget.spend(50 + len(partners) // 5)
        if not len(partners):
            return None
        own, other = self._sides[side].own, self._sides[side].other
        column = partners[:, None]
        harm = np.zeros(len(partners), dtype=np.int64)
        for order_side, order in enumerate(self._matching.orders):
            is_own = order_side == side
            places = np.array([[own.position[leaf]]]) if is_own else other.position_array[column]
            index = np.asarray(order.positions).searchsorted(places) + _OFFSETS
            ends = [
                np.asarray(end).take(index, mode="clip") for end in (order.leaves, order.partners)
            ]
            near, theirs = ends if is_own else ends[::-1]
            higher = own.merge_heights(own.numbers[leaf], near) - other.merge_heights(
                column, theirs
            )
            clash = higher > cost if is_own else (higher < -cost) | (theirs == column)
            clash &= (index >= 0) & (index < len(order.leaves))
            harm += (
                clash * (self.weights[side][near] + self.weights[1 - side][theirs]) @ _STANDS_FOR
            )
        return int(partners[harm.argmin()]) if harm.min() < PINNED else None

    def likeliest(self, side: int, leaf: int, rank: int, budget: Budget) -> int | None:
        """A partner by its likeness alone, whatever it evicts."""
        partners = self._partners(side, leaf, budget)
        return int(partners[rank]) if rank < len(partners) else None

    def any_beside(self, pairs: LeafPairs, side: int, leaf: int, budget: Budget) -> bool:
        """Whether a leaf would have a partner if these were the only pairs."""
        column = self._partners(side, leaf, budget)[:, None]
        budget.spend(15 + len(column) * len(pairs) // 100)
        own, other = self._sides[side].own, self._sides[side].other
        ends = np.array([list(pairs), list(pairs.values())])
        near, theirs = ends[side], ends[1 - side]
        higher = own.merge_heights(own.numbers[leaf], near) - other.merge_heights(column, theirs)
        return bool(((abs(higher) <= self._matching.delta) & (column != theirs)).all(axis=1).any())

    def _partners(self, side: int, leaf: int, budget: Budget) -> Ints:
        if (side, leaf) not in self._listed:
            budget.spend(20 + self._sides[side].other.size // 256)
            partners = partners_at(self._sides[side], leaf, self._matching.delta)
            self._listed[side, leaf] = self._likeness.ranked(side, leaf, partners)
        return self._listed[side, leaf]
