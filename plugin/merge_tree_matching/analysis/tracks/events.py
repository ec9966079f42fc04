"""Why each track ends or starts. A start is an end of the series played backward."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...pulse import pulse
from ...tree.branches import Floats, Ints
from ...tree.merge_tree import MergeTree
from ...tree.periods import separation, wrapping_index

#: A track's neighbour is sought among so many of the nearest features.
_NEAREST = 8
#: Tracks fall into classes, each of half the persistence of the last. One takes the rest.
_CLASSES = 12
#: A track does not merge into one that is more than so many classes weaker.
_WEAKER = 2
#: A saddle has risen only by more than this share of the persistence that is left.
_RISE = 0.1
#: A track that ends abruptly merges if at its last pace it would meet its neighbour this soon.
_STEPS_TO_MEET = 3


def merges(
    trees: Sequence[MergeTree],
    ids: Sequence[Ints],
    greatest: Floats,
    least: float,
    periods: tuple[float, ...],
) -> Ints:
    """For each track, the one that it merges into, or -1.

    `greatest` is each track's greatest persistence, and below `least` a track ends anyway.
    """
    other = _neighbours(trees, ids, greatest, periods)
    track, peak, other_peak, saddle, gap = _beside(trees, ids, other, periods)
    if not len(track):
        return other
    first = np.flatnonzero(np.diff(track, prepend=-1))
    last = np.append(first[1:], len(track)) - 1
    previous = np.maximum(last - 1, first)

    # The barrier between the two is the persistence of the lower, whichever that is.
    barrier = np.minimum(peak, other_peak) - saddle
    highest = np.maximum.reduceat(barrier, first)
    halfway = np.repeat(highest / 2 + barrier[last] / 2, last - first + 1)
    rows = np.where(barrier >= halfway, np.arange(len(track)), 0)
    since = np.minimum(np.maximum.reduceat(rows, first), previous)

    abrupt = barrier[last] > np.maximum(highest / 2, 2 * least)
    closing = gap[last] < _STEPS_TO_MEET * (gap[previous] - gap[last])
    risen = saddle[last] - saddle[since] > np.maximum(
        peak[since] - peak[last], _RISE * barrier[last]
    )
    other[track[last][~np.where(abrupt, closing, risen)]] = -1
    return other


def _neighbours(
    trees: Sequence[MergeTree], ids: Sequence[Ints], greatest: Floats, periods: tuple[float, ...]
) -> Ints:
    """For each track that ends, the nearest of the lasting ones that it joins first, or -1."""
    other = np.full(len(greatest), -1)
    shares = greatest / greatest.max(initial=np.finfo(float).tiny)
    classes = np.floor(-np.log2(np.maximum(shares, 0.5**_CLASSES)))
    for tree, own, following in zip(trees, ids, ids[1:]):
        pulse()
        leaves, places = np.flatnonzero(own >= 0), tree.points
        goes_on = np.isin(own[leaves], following)
        ending, lasting = leaves[~goes_on], leaves[goes_on]
        for number in np.unique(classes[own[ending]]):
            ends = ending[classes[own[ending]] == number]
            peers = lasting[classes[own[lasting]] <= number + _WEAKER]
            if len(peers):
                ranks = list(range(1, 1 + min(_NEAREST, len(peers))))
                near = peers[wrapping_index(places[peers], periods).query(places[ends], ranks)[1]]
                best = tree.branches.merge_heights(ends[:, None], near).argmax(axis=1)
                other[own[ends]] = own[near[np.arange(len(ends)), best]]
    return other


def _beside(
    trees: Sequence[MergeTree], ids: Sequence[Ints], other: Ints, periods: tuple[float, ...]
) -> list[Floats]:
    """By track, for each step that it shares with its `other`: both peaks, their saddle and gap."""
    found = []
    leaf_of = np.full(len(other) + 1, -1)  # the last entry is for no track
    for tree, own in zip(trees, ids):
        pulse()
        tracked = np.flatnonzero(own >= 0)
        leaf_of[own[tracked]] = tracked
        partners = leaf_of[other[own[tracked]]]
        leaf_of[own[tracked]] = -1
        leaves, partners = tracked[partners >= 0], partners[partners >= 0]
        heights, places = tree.branches.leaf_array, tree.points
        saddles = tree.branches.merge_heights(leaves, partners)
        gaps = separation(places[leaves], places[partners], periods)
        found.append((own[leaves], heights[leaves], heights[partners], saddles, gaps))
    columns = [np.concatenate(parts) for parts in zip(*found)]
    order = columns[0].argsort(kind="stable")
    return [column[order] for column in columns]
