"""The tree part of the way from one tree to another.

Every pair of partners, and every leaf without one, is a label with a place in both trees. Any two
labels merge at heights that differ between the trees by at most the interleaving distance. So a
blend of the heights is within the right share of that distance of each tree; and by the triangle
inequality it is no nearer. It is enough to blend the links of the two trees' spanning trees.
"""

from __future__ import annotations

import numbers

import numpy as np

from ...distances.distance import distance
from ...errors import InputError, warn
from ...tree.branches import Branches, Floats, Ints
from ...tree.merge_tree import MergeTree, as_one_type
from ...tree.periods import displacement, shared_periods
from .labels import Labels, Nodes, linked_tree, saddle_points


def between(
    a: MergeTree,
    b: MergeTree,
    t: float,
    *,
    maximum_move: float | None = None,
    search_limit: int | None = None,
) -> MergeTree:
    """The tree a share `t` of the way from `a` to `b`, with positions.

    Its interleaving distances to them are `t` and `1 - t` times theirs. Partners move straight
    from one place to the other, and a feature without a partner fades or grows where it stands.
    With a `maximum_move`, or if their distance is not exact, those products are upper bounds.
    """
    return blend(a, b, t, maximum_move, search_limit)[0]


def checked_share(share: object) -> float:
    if isinstance(share, numbers.Real) and 0 <= float(share) <= 1:
        return float(share)
    raise InputError(f"The share of the way is {share!r}. Use a number from 0 to 1.")


def blend(
    a: MergeTree, b: MergeTree, t: float, maximum_move: float | None, search_limit: int | None
) -> tuple[MergeTree, Ints]:
    """The tree, and a row for each of `a` and `b`: its leaf for each of the tree's, or -1."""
    t = checked_share(t)
    a, b = as_one_type([a, b])
    result = distance(a, b, "interleaving", maximum_move=maximum_move, search_limit=search_limit)
    if not result.exact:
        warn(
            f"The distance of '{a.name}' and '{b.name}' is not exact, so the tree between them "
            "may not lie on a shortest way. Raise the search limit, or simplify the trees."
        )
    partners = [pair[:2] for pair in result.matching.pairs if None not in pair[:2]]
    in_a, in_b = _labels(a.branches, b.branches, np.array(partners, np.int64).T, result.value)
    held = np.array([np.where(np.isinf(one.caps), one.leaves, -1) for one in (in_a, in_b)])
    periods = shared_periods(a.periods, b.periods)

    def mixed(first: Floats, second: Floats) -> Floats:
        return np.where(first == second, first, (1 - t) * first + t * second)

    def moved(first: Floats, second: Floats) -> Floats:
        way = displacement(first, second, periods)
        return first + t * way if t <= 0.5 else second - (1 - t) * way

    def placed(first: Floats, second: Floats) -> Floats:
        here, there = first[held[0]], second[held[1]]
        here[held[0] < 0], there[held[1] < 0] = there[held[0] < 0], here[held[1] < 0]
        return moved(here, there)

    links = np.hstack([in_a.spanning_links(), in_b.spanning_links()])
    roots = (np.array(one.branches.saddle[0]) for one in (a, b))
    tree, labels = linked_tree(
        f"{t:g} of the way from {a.name or 'the first'} to {b.name or 'the second'}",
        (a, b),
        Nodes(mixed(in_a.heights, in_b.heights), placed(a.points, b.points)),
        placed(saddle_points(a), saddle_points(b)),
        links,
        mixed(in_a.merge_heights(*links), in_b.merge_heights(*links)),
        Nodes(mixed(*roots), moved(a.points[-1], b.points[-1])),
    )
    return tree, held[:, labels]


def _labels(a: Branches, b: Branches, partners: Ints, cost: float) -> tuple[Labels, Labels]:
    """The pairs of partners, then the other leaves of `a`, then those of `b`."""
    slack = 4 * np.spacing(max(abs(one.leaf[0]) + abs(one.saddle[0]) for one in (a, b)))
    while True:
        lone_a, hosts_a, caps_a = _guests(a, b, partners)
        lone_b, hosts_b, caps_b = _guests(b, a, partners[::-1])
        # A pair that is too low to host its elder is so small on both sides that it may be let go.
        too_low = np.append(
            hosts_a[a.leaf_array[lone_a] - caps_a > cost + slack],
            hosts_b[b.leaf_array[lone_b] - caps_b > cost + slack],
        )
        if not len(too_low):
            break
        partners = np.delete(partners, too_low, axis=1)
    first, second = partners
    free, free_a, free_b = (np.full(len(one), np.inf) for one in (first, lone_a, lone_b))
    return (
        Labels(a, np.r_[first, lone_a, first[hosts_b]], np.r_[free, free_a, caps_b]),
        Labels(b, np.r_[second, second[hosts_a], lone_b], np.r_[free, caps_a, free_b]),
    )


def _guests(own: Branches, other: Branches, partners: Ints) -> tuple[Ints, Ints, Floats]:
    """The leaves without a partner, the pair that hosts each, and its height in the other tree.

    The host is the pair that the leaf meets first on its way down. In the other tree, the leaf lies
    under the host's partner, halfway between its own height and that of the meeting.
    """
    lone = np.setdiff1d(own.numbers, partners[0])
    order = own.position_array[partners[0]].argsort()
    after = np.searchsorted(own.position_array[partners[0, order]], own.position_array[lone])
    left, right = order[np.maximum(after - 1, 0)], order[np.minimum(after, len(order) - 1)]
    to_left, to_right = (own.merge_heights(lone, partners[0, side]) for side in (left, right))
    hosts = np.where(to_left >= to_right, left, right)
    middle = own.leaf_array[lone] / 2 + np.maximum(to_left, to_right) / 2
    return lone, hosts, middle.clip(other.saddle[0], other.leaf_array[partners[1, hosts]])
