"""The partners that a leaf could have, judged by the two branches alone."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...tree.branches import SMALL_TREE, Branches, Floats, Ints

#: Up to this many leaves in the other tree, testing them all is faster than looking up a window.
_TEST_ALL = 1000
#: In a larger tree, how many of a leaf's candidates are ranked.
_RANKED = 32


class Ranking(NamedTuple):
    #: Partners by rising floor.
    partners: Sequence[int]
    floors: Sequence[float] | dict[int, float]
    #: No partner that is left out has a lower floor.
    beyond: float


class Rankings(dict[tuple[int, int], Ranking]):
    """From a side and a leaf to its best partners. A large tree is searched up to `reach` only."""

    def __init__(self, trees: tuple[Branches, Branches], reach: float) -> None:
        self._trees = trees
        self._reach = reach
        self._tables: list[tuple[Any, Any]] = []
        if trees[0].size * trees[1].size <= SMALL_TREE**2 // 2:
            table = _floors(*trees, np.s_[:, None], slice(None))
            for floors in table, table.T:
                order = floors.argsort(axis=1, kind="stable")
                self._tables.append((order.ravel().data, floors.ravel().data))

    def __missing__(self, key: tuple[int, int]) -> Ranking:
        side, leaf = key
        own, other = self._trees[side], self._trees[1 - side]
        if self._tables:
            row = slice(leaf * other.size, (leaf + 1) * other.size)
            order, floors = self._tables[side]
            ranking = Ranking(order[row], floors[row], math.inf)
        elif other.size <= _TEST_ALL:
            floors = _floors(own, other, leaf, slice(None))
            ranking = Ranking(floors.argsort(kind="stable").tolist(), floors.tolist(), math.inf)
        else:
            near = _window(own.leaf[leaf], other, self._reach)
            floors = _floors(own, other, leaf, near)
            near, floors = near[floors <= self._reach], floors[floors <= self._reach]
            order = floors.argsort(kind="stable")[:_RANKED]
            partners, floors = near[order].tolist(), floors[order].tolist()
            beyond = floors[-1] if len(near) > _RANKED else math.nextafter(self._reach, math.inf)
            ranking = Ranking(partners, dict(zip(partners, floors)), beyond)
        self[key] = ranking
        return ranking


def candidates(
    own: Branches, other: Branches, wanting: list[int], delta: float
) -> tuple[Ints, Ints]:
    """All pairs for some leaves of `own` that are possible at `delta`, as two arrays of leaves."""
    leaves = np.array(wanting, dtype=np.int64)
    if other.size <= _TEST_ALL:
        rows, partners = (_floors(own, other, leaves[:, None], slice(None)) <= delta).nonzero()
        return leaves[rows], partners
    windows = (_window(own.leaf[leaf], other, delta) for leaf in wanting)
    found = [near[_floors(own, other, leaf, near) <= delta] for leaf, near in zip(wanting, windows)]
    return np.repeat(leaves, [len(part) for part in found]), np.concatenate([leaves[:0], *found])


def _window(height: float, other: Branches, delta: float) -> Ints:
    order, heights = other.by_height
    reach = delta + 1e-15 * (delta + abs(height))  # only narrows what is then tested exactly
    return order[
        heights.searchsorted(height - reach) : heights.searchsorted(height + reach, "right")
    ]


def _floors(own: Branches, other: Branches, leaves: Any, partners: Any) -> Floats:
    """The least cost of a matching that holds a pair and the elder of each matched leaf.

    The leaves must be that close, but the saddles need not be. A saddle can lie lower than its
    partner's by more only if the partner's elder is matched to a leaf that hangs on this very
    branch, which must then be high enough.
    """
    drop = own.saddle_array[leaves] - other.saddle_array[partners]
    higher = np.minimum(drop, own.elder_height[leaves] - other.heir_height[partners])
    lower = np.minimum(-drop, other.elder_height[partners] - own.heir_height[leaves])
    apart = np.abs(own.leaf_array[leaves] - other.leaf_array[partners])
    floors: Floats = np.maximum(np.maximum(higher, lower), apart)
    return floors
