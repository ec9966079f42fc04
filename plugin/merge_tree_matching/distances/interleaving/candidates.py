"""The partners that a leaf could have, judged by the two branches alone."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...tree.branches import Floats, Ints
from ..bottleneck.neighbours import Side
from .leaf_matching import LeafMatching

#: In a tree of up to this many leaves, a loop finds one leaf's partners sooner than numpy.
_PLAIN_LOOP = 128


class Candidates(NamedTuple):
    """Pairs of a big leaf and a partner, by leaf, and for each leaf the most promising last."""

    leaves: Ints
    partners: Ints
    #: Some optimal matching at a cost holds only pairs for which `since <= cost < until`.
    since: Floats
    until: Floats


def candidates(
    side: Side, wanting: list[int], lowest: float, highest: float, matching: LeafMatching
) -> Candidates:
    """The pairs for some leaves that are needed at any cost from `lowest` to `highest`.

    A pair is promising if the branches are alike, and it fits the nearest pair of `matching`.
    """
    own, other = side.own, side.other
    place, partners = _nearby(side, wanting, highest)
    leaves = np.array(wanting, dtype=np.int64)[place]
    height, saddle = own.leaf_array[leaves], own.saddle_array[leaves]
    their_saddle = other.saddle_array[partners]
    since = np.abs(height - other.leaf_array[partners])
    drop = saddle - their_saddle
    misfit = np.maximum(since, np.abs(drop))
    until = np.where(leaves, (height - saddle) / 2, np.inf)
    if side.reach is None:
        # The elder of each matched leaf can be matched too. So a saddle lies lower than its
        # partner's by more than the cost only if the partner's elder is matched to a leaf that
        # hangs on this very branch, which must then be high enough.
        higher = np.minimum(drop, own.elder_height[leaves] - other.heir_height[partners])
        lower = np.minimum(-drop, other.elder_height[partners] - own.heir_height[leaves])
        since = np.maximum(since, np.maximum(higher, lower))
        # A partner that merges within the cost of the leaf's height can give way to its elder.
        until = np.minimum(until, np.where(partners, height - their_saddle, np.inf))
    kept = ((since <= highest) & (np.maximum(since, lowest) < until)).nonzero()[0]

    near = [matching.nearest(side.number, leaf) for leaf in wanting]
    anchors = np.array([matching.partners[side.number][leaf] for leaf in near])
    merges = np.array([own.merge[leaf][other] for leaf, other in zip(wanting, near)])
    place, found = place[kept], partners[kept]
    misfit = np.maximum(
        misfit[kept], np.abs(other.merge_heights(found, anchors[place]) - merges[place])
    )
    misfit[(anchors[place] == found) & (np.array(near)[place] == leaves[kept])] = -1
    kept = kept[np.lexsort((-misfit, place))]
    return Candidates(leaves[kept], partners[kept], since[kept], until[kept])


def ranked_partners(side: Side, leaf: int, matching: LeafMatching) -> list[int]:
    """Partners to try for one leaf at the matching's cost, the most promising first."""
    cost, other = matching.delta, side.other
    if side.reach is not None or other.size > _PLAIN_LOOP:
        return list(candidates(side, [leaf], cost, cost, matching).partners[::-1].tolist())
    height, saddle = side.own.leaf[leaf], side.own.saddle[leaf]
    ranked = [
        (max(apart, abs(saddle - bottom)), partner)
        for partner, top, bottom in zip(range(other.size), other.leaf, other.saddle)
        if height - bottom > cost and (apart := abs(height - top)) <= cost
    ]
    return [partner for _, partner in sorted(ranked)]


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
