"""The partners that a leaf could have, judged by the two branches alone."""

from __future__ import annotations

from bisect import bisect_right
from typing import Any, NamedTuple

import numpy as np

from ...tree.branches import Floats, Ints
from ..bottleneck.neighbours import Side, Sides, diagram_distances
from .leaf_matching import Leaf, LeafMatching


class Candidates(NamedTuple):
    """Pairs of a big leaf and a partner, by leaf, and for each leaf the most promising last."""

    leaves: Ints
    partners: Ints
    since: Floats
    until: Floats


def _span(side: Side, leaves: Any, partners: Any) -> tuple[Floats, Floats]:
    """Some optimal matching at a cost holds only pairs for which `since <= cost < until`."""
    own, other = side.own, side.other
    height, their_saddle = own.leaf_array[leaves], other.saddle_array[partners]
    since = np.abs(height - other.leaf_array[partners])
    until = own.removal_array[leaves]
    if side.reach is not None:
        ends = (partners, leaves) if side.number else (leaves, partners)
        return np.where(side.reach.allowed(*ends), since, np.inf), until
    # The elder of each matched leaf can be matched too. So a saddle lies lower than its partner's
    # by more than the cost only if the partner's elder is matched to a leaf that hangs on this
    # very branch, which must then be high enough.
    drop = own.saddle_array[leaves] - their_saddle
    higher = np.minimum(drop, own.elder_height[leaves] - other.heir_height[partners])
    lower = np.minimum(-drop, other.elder_height[partners] - own.heir_height[leaves])
    # A partner that merges within the cost of the leaf's height can give way to its elder.
    until = np.minimum(until, np.where(partners, height - their_saddle, np.inf))
    return np.maximum(since, np.maximum(higher, lower)), until


class Ranked:
    """The partners of a few big leaves from a cost up, those that are possible first in front."""

    def __init__(self, sides: Sides, cost: float) -> None:
        self._tables = []
        self._rows: dict[Leaf, tuple[list[int], list[float]]] = {}
        for side in sides:
            numbers = side.own.numbers[: side.own.count_big(cost), None]
            since, until = _span(side, numbers, side.other.numbers)
            self._tables.append(np.where(np.maximum(since, cost) < until, since, np.inf))

    def at(self, end: Leaf, cost: float) -> tuple[list[int], float]:
        """The partners at a cost, and the least cost at which there are more."""
        if end not in self._rows:
            since = self._tables[end[0]][end[1]]
            order = since.argsort(kind="stable")[: np.count_nonzero(since < np.inf)]
            self._rows[end] = order.tolist(), [*since[order].tolist(), np.inf]
        partners, costs = self._rows[end]
        count = bisect_right(costs, cost)
        return partners[:count], costs[count]


def partners_at(side: Side, leaf: int, cost: float) -> Ints:
    _, partners = _nearby(side, [leaf], cost)
    since, until = _span(side, leaf, partners)
    return partners[(since <= cost) & (cost < until)]


def candidates(
    side: Side, wanting: list[int], lowest: float, highest: float, matching: LeafMatching
) -> Candidates:
    """The pairs for some leaves that are needed at any cost from `lowest` to `highest`.

    A pair is promising if the branches are alike, and it fits the nearest pair of `matching`.
    """
    own, other = side.own, side.other
    place, partners = _nearby(side, wanting, highest)
    leaves = np.array(wanting, dtype=np.int64)[place]
    since, until = _span(side, leaves, partners)
    kept = ((since <= highest) & (np.maximum(since, lowest) < until)).nonzero()[0]

    near = [matching.nearest(side.number, leaf) for leaf in wanting]
    anchors = np.array([matching.partners[side.number][leaf] for leaf in near])
    merges = np.array([own.merge[leaf][other] for leaf, other in zip(wanting, near)])
    place, found = place[kept], partners[kept]
    misfit = np.abs(other.merge_heights(found, anchors[place]) - merges[place])
    misfit = np.maximum(misfit, diagram_distances(own, other, leaves[kept], found))
    misfit[(anchors[place] == found) & (np.array(near)[place] == leaves[kept])] = -1
    kept = kept[np.lexsort((-misfit, place))]
    return Candidates(leaves[kept], partners[kept], since[kept], until[kept])


def _nearby(side: Side, wanting: list[int], cost: float) -> tuple[Ints, Ints]:
    """Places in `wanting`, and partners that are within reach, or else of about their height."""
    if side.reach is not None:
        runs = [side.reach.near(side.number, leaf) for leaf in wanting]
    else:
        order, heights = side.other.by_height
        middle = side.own.leaf_array[wanting]
        margin = cost + 1e-15 * (cost + np.abs(middle))  # only narrows what is then tested exactly
        starts = heights.searchsorted(middle - margin).tolist()
        stops = heights.searchsorted(middle + margin, "right").tolist()
        runs = [order[start:stop] for start, stop in zip(starts, stops)]
    return np.arange(len(runs)).repeat([len(run) for run in runs]), np.concatenate(runs)
