"""Who may be whose partner at a cost, in a form that stays small when thousands are alike."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np
from scipy.spatial import cKDTree

from ...pulse import pulse
from ...tree.branches import Floats, Ints
from .neighbours import Side, diagram_distances


class Runs(NamedTuple):
    """The partners of branch `i` fill the runs `first[i]` up to `first[i + 1]` of one list.

    Partners go by their rank in `Graph.partners`, and the ranks rise along each run.
    """

    listed: Ints
    first: Ints
    start: Ints
    stop: Ints


class Graph(Protocol):
    """From the branches of one tree to those of the other, without the global pairs."""

    #: The other tree's branches, in the order of a sweep across the diagram.
    partners: Ints

    def in_sweep_order(self, count: int) -> Ints:
        """The branches from 1 up to `count`, in the order of the same sweep."""

    def runs(self, count: int, cost: float) -> Runs:
        """The partners within `cost` of the branches below `count`. Branch 0 has none."""

    def distances(self, branches: Ints, ranks: Ints) -> Floats:
        """For some partners, the least cost at which one of the branches could have each."""


class Squares:
    """Partners are the points of the other diagram in a square: a range tree lists them."""

    def __init__(self, side: Side) -> None:
        own, other = (np.array([tree.leaf, tree.saddle]) for tree in (side.own, side.other))
        if np.ptp(own[1, 1:]) > np.ptp(own[0, 1:]):  # the sweep follows the longer axis
            own, other = own[::-1], other[::-1]
        self.partners: Ints = 1 + np.lexsort(other[::-1, 1:])
        self._own, self._other = own, other[:, self.partners]
        self._levels, self._level = np.unique(self._other[1], return_inverse=True)
        self._layers: list[Ints] = []

    def in_sweep_order(self, count: int) -> Ints:
        return 1 + np.lexsort(self._own[::-1, 1:count])

    def runs(self, count: int, cost: float) -> Runs:
        """Layer `k` sorts the partners by blocks of `2 ** k` levels, and by rank in a block."""
        size = len(self.partners)
        left, right = _within(self._other[0], self._own[0, :count], cost)
        low, high = _within(self._levels, self._own[1, :count], cost)
        high[0] = low[0]
        found = [np.zeros((3, 0), dtype=np.int64)]
        depth = 0
        while (wide := low < high).any():
            pulse()
            if depth == len(self._layers):
                self._layers.append(np.sort((self._level >> depth) * size + np.arange(size)))
            for odd, block in (low & 1, low), (high & 1, high - 1):
                (branches,) = (wide & (odd == 1)).nonzero()
                keys = block[branches] * size + np.array([left[branches], right[branches]])
                ends = self._layers[depth].searchsorted(keys) + depth * size
                found.append(np.vstack([branches, ends])[:, ends[0] < ends[1]])
            low, high, depth = (low + 1) >> 1, high >> 1, depth + 1
        runs = np.concatenate(found, axis=1)
        owner, start, stop = runs[:, runs[0].argsort(kind="stable")]
        listed = np.concatenate([self.partners[:0], *self._layers[:depth]]) % max(size, 1)
        return Runs(listed, owner.searchsorted(np.arange(count + 1)), start, stop)

    def distances(self, branches: Ints, ranks: Ints) -> Floats:
        # A k-d tree cannot part equal points, so it gets each once.
        points = np.unique(self._own[0, branches] + 1j * self._own[1, branches])
        index = cKDTree(np.column_stack([points.real, points.imag]))
        distances: Floats = index.query(self._other[:, ranks].T, p=np.inf)[0]
        return distances


class InReach:
    """Under a maximum move, each branch has a run of its own."""

    def __init__(self, side: Side) -> None:
        self._side = side
        self.partners: Ints = 1 + side.other.leaf_array[1:].argsort(kind="stable")
        self._rank = np.append(-1, self.partners.argsort())

    def in_sweep_order(self, count: int) -> Ints:
        return 1 + self._side.own.leaf_array[1:count].argsort(kind="stable")

    def runs(self, count: int, cost: float) -> Runs:
        rows = [np.sort(ranks[apart <= cost]) for ranks, apart in self._rows(np.arange(1, count))]
        rows.insert(0, self.partners[:0])
        ends = np.cumsum([0, *map(len, rows)])
        return Runs(np.concatenate(rows), np.arange(count + 1), ends[:-1], ends[1:])

    def distances(self, branches: Ints, ranks: Ints) -> Floats:
        least = np.full(len(self.partners), np.inf)
        for near, apart in self._rows(branches):
            least[near] = np.minimum(least[near], apart)
        return least[ranks]

    def _rows(self, branches: Ints) -> Iterator[tuple[Ints, Floats]]:
        side = self._side
        assert side.reach is not None
        for branch in branches.tolist():
            pulse()
            near = side.reach.near(side.number, branch)
            near = near[near > 0]
            yield self._rank[near], diagram_distances(side.own, side.other, branch, near)


def _within(rising: Floats, centres: Floats, cost: float) -> tuple[Ints, Ints]:
    """The run of values within `cost` of each centre.

    It is bisected on the rounded differences themselves, as `centre + cost` would round otherwise.
    """
    padded = np.concatenate([rising, np.full(len(rising) + 1, np.inf)])
    ends = np.zeros((2, len(centres)), dtype=np.int64)
    below = np.array([[-cost], [np.nextafter(cost, np.inf)]])
    for bit in reversed(range(len(rising).bit_length())):
        ends += (padded[ends + ((1 << bit) - 1)] - centres < below) * (1 << bit)
    return ends[0], ends[1]
