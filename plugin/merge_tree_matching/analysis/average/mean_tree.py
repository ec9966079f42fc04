"""From the features that members share to one tree: the mean height at which they merge."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...pulse import pulse
from ...tree.branches import Branches, Floats, Ints
from ...tree.merge_tree import MergeTree
from ...tree.periods import displacement, shared_periods
from .labels import Nodes, linked_tree, saddle_points


def mean_tree(trees: Sequence[MergeTree], held: NDArray[Any]) -> tuple[MergeTree, Ints]:
    """The tree, and the feature on each of its leaves. `held` is members by features.

    Each feature hangs on an earlier one. The common ones come first, by falling persistence, so
    that a rare one cannot join two of them.
    """
    counts = np.count_nonzero(held >= 0, axis=0)
    order = np.argsort(-np.minimum(counts, len(trees) // 2 + 1), kind="stable")
    held, support = held[:, order], counts[order] / len(trees)
    heights = mean_of([one.branches.leaf_array for one in trees], held)
    saddles = mean_of([one.branches.saddle_array for one in trees], held)
    hosts, merged, depth = _hosts(trees, held, heights, saddles)

    # In a member that lacks it, a rare feature counts as flat, halfway up; see `between`.
    shrunk, weights = heights.copy(), np.where(support > 0.5, 1.0, support)
    for at, host in enumerate(hosts[1:], 1):
        flat = min(heights[at] / 2 + merged[at] / 2, shrunk[host])
        if weights[at] < 1:
            shrunk[at] = flat + weights[at] * (heights[at] - flat)
            merged[at] = flat + weights[at] * (merged[at] - flat)
        if merged[at] >= (lower := min(shrunk[at], shrunk[host])):  # means of different members
            merged[at] = lower - weights[at] * depth[at]

    periods = shared_periods(*(one.periods for one in trees))
    roots = np.zeros((len(trees), 1), dtype=np.int64)
    tree, features = linked_tree(
        "average",
        trees,
        Nodes(shrunk, mean_of([one.points for one in trees], held, periods)),
        mean_of([saddle_points(one) for one in trees], held, periods),
        np.array([np.arange(len(hosts)), hosts])[:, 1:],
        merged[1:],
        Nodes(
            mean_of([one.branches.saddle_array for one in trees], roots)[0],
            mean_of([one.points[-1:] for one in trees], roots, periods),
        ),
    )
    return tree, order[features]


def mean_of(values: Sequence[Floats], held: NDArray[Any], periods: Sequence[float] = ()) -> Floats:
    """For each feature, the mean over the members that have it. Equal values give that value."""
    first = np.zeros((held.shape[1], *values[0].shape[1:]))
    shift, counts = np.zeros_like(first), np.zeros(len(first))
    for row, own in zip(held, values):
        had = np.flatnonzero(row >= 0)
        new = had[counts[had] == 0]
        first[new] = own[row[new]]
        shift[had] += displacement(first[had], own[row[had]], periods)
        counts[had] += 1
    mean: Floats = first + (shift.T / counts).T
    return mean


def _hosts(
    trees: Sequence[MergeTree], held: NDArray[Any], heights: Floats, saddles: Floats
) -> tuple[Ints, Floats, Floats]:
    """For each feature: the earlier one that it meets first, how high, and how far under the lower.

    The heights are means whichever feature is met, and the host is the one that is met most often.
    The mean height of meeting one fixed host would make a ripple that changes hosts look deep.
    """
    count = held.shape[1]
    sums, votes = np.zeros((3, count)), [np.arange(count) * count]
    for row, tree in zip(held, trees):
        guests, hosts, meetings = _first_met(tree.branches, row)
        tops = tree.branches.leaf_array
        sums[0, guests] += meetings - saddles[guests]
        sums[1, guests] += np.minimum(tops[row[guests]], tops[row[hosts]]) - meetings
        sums[2, guests] += 1
        votes += [guests * count + hosts] * 2  # each outvotes the first feature, which stands by
    merged = saddles + sums[0] / np.maximum(sums[2], 1)
    depth = np.where(sums[2], sums[1] / np.maximum(sums[2], 1), heights - saddles)
    keys, tally = np.unique(np.concatenate(votes), return_counts=True)
    guests, hosts = np.divmod(keys, count)
    ranked = np.lexsort((-tally, (heights[hosts] <= merged[guests]) | (tally == 1), guests))
    return hosts[ranked[np.unique(guests[ranked], return_index=True)[1]]], merged, depth


def _first_met(tree: Branches, leaves: NDArray[Any]) -> tuple[Ints, Ints, Floats]:
    """Of one member's features, each with the earlier one that it meets first, and the height."""
    pulse()
    had = np.flatnonzero(leaves >= 0)
    in_order = had[tree.position_array[leaves[had]].argsort()]
    sides = np.array([_last_lower(in_order), _last_lower(in_order[::-1])[::-1]])
    merged = tree.merge_heights(leaves[in_order], leaves[sides].clip(0))
    meetings = np.where(sides < 0, -np.inf, merged)
    is_right = (meetings[1] > meetings[0]) | ((meetings[1] == meetings[0]) & (sides[1] < sides[0]))
    hosts = np.where(is_right, sides[1], sides[0])
    return in_order[hosts >= 0], hosts[hosts >= 0], meetings.max(axis=0)[hosts >= 0]


def _last_lower(numbers: Ints) -> Ints:
    """For each number, the last one before it that is lower, or -1."""
    rising, found = [-1], []
    for number in numbers.tolist():
        while rising[-1] > number:
            rising.pop()
        found.append(rising[-1])
        rising.append(number)
    return np.array(found, dtype=np.int64)
