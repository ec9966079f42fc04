"""Which leaves of two trees are likely to be one feature. This steers the search, and no proof."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ...pulse import pulse
from ...tree.branches import Branches, Floats, Ints
from ..bottleneck.neighbours import Sides, diagram_distances

#: For each side, a partner for each of its first leaves.
Guesses = list[list[int]]

#: A profile has at most so many sizes, each half the last.
_SIZES = 16
#: Subtrees shorter than this many times the cost come and go with the noise.
_SHORTEST = 3


class Likeness:
    """For the leaves that are big at a cost."""

    def __init__(self, sides: Sides, cost: float) -> None:
        self._sides, self._cost = sides, cost
        self._big = [tree.count_big(cost) for tree in sides.trees]

    @cached_property
    def in_place(self) -> Guesses:
        """The nearest leaves in space. Empty if that is not known."""
        return [side.in_same_place(count) for side, count in zip(self._sides, self._big)]

    @cached_property
    def guesses(self) -> Guesses:
        """In place, unless the fields are unrelated: then a pair that fits only blocks others."""
        if partners := self.in_place[0]:
            apart = diagram_distances(*self._sides.trees, slice(len(partners)), partners)
            if self._sides.reach or (apart <= self._cost).mean() > 1 / 2:
                return self.in_place
        guesses = []
        for own, other, count in zip(self._profiles, self._profiles[::-1], self._big):
            distinct, leaves = np.unique(other, axis=0, return_index=True)  # a k-d tree needs that
            guesses.append(leaves[cKDTree(distinct).query(own[:count], p=np.inf)[1]].tolist())
        return guesses

    def ranked(self, side: int, leaf: int, partners: Ints) -> Ints:
        """Some partners, the likeliest first."""
        apart = np.abs(self._profiles[1 - side][partners] - self._profiles[side][leaf]).max(axis=1)
        return partners[apart.argsort(kind="stable")]

    @cached_property
    def _profiles(self) -> list[Floats]:
        largest = max(math.fsum(tree.half) for tree in self._sides.trees) / 2
        sizes = largest / 2.0 ** np.arange(_SIZES)
        return [
            _profiles(tree, sizes[sizes >= _SHORTEST * self._cost]) for tree in self._sides.trees
        ]


def _profiles(tree: Branches, sizes: Floats) -> Floats:
    """For each leaf: its height, and the saddles at which its subtree reaches some total lengths.

    Noise moves these little, even where it changes the elders, and they tell apart the many leaves
    that are alike in the diagram.
    """
    level, size = list(tree.leaf), [0.0] * tree.size
    parent, lowest = list(range(2 * tree.size - 1)), list(range(tree.size))
    for branch in tree.downward:
        elder, saddle = tree.elder[branch], tree.saddle[branch]
        one, other = lowest[branch], lowest[elder]
        parent[one] = parent[other] = lowest[elder] = len(level)
        size.append(size[one] + size[other] + (level[one] - saddle) + (level[other] - saddle))
        level.append(saddle)
    parents, nodes = np.array(parent), np.arange(len(parent))
    level_below, size_below = np.array(level)[parents], np.array(size)[parents]
    columns = [tree.leaf_array]
    for wanted in sizes:
        pulse()
        last = np.where(size_below < wanted, parents, nodes)
        while not np.array_equal(further := last[last], last):
            last = further
        columns.append(level_below[last[: tree.size]])
    return np.column_stack(columns)
