"""Valid matchings from guessed pairs, with no search."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from ...pulse import pulse
from ...tree.branches import Ints
from ..bottleneck.neighbours import Sides
from .leaf_matching import LeafPairs, in_order, inverse, leaf_costs, unmatched_cost
from .likeness import Guesses

#: A pair is compared with those 1, 4, 16... places on in each tree's depth-first order.
_STRIDE = 4


def by_persistence(sides: Sides, guesses: Guesses) -> list[tuple[int, int]]:
    """The guesses of the two maxima, and then of the other leaves, by falling persistence."""
    asking = [
        (-half if leaf else -math.inf, in_order(side.number, leaf, partner))
        for side, partners in zip(sides, guesses)
        for leaf, (half, partner) in enumerate(zip(side.own.half, partners))
    ]
    return within_reach(sides, dict.fromkeys(pair for _, pair in sorted(asking)))


def within_reach(sides: Sides, pairs: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    return [pair for pair in pairs if sides.reach is None or sides.reach.allows(*pair)]


def cheapest_prefix(sides: Sides, guessed: list[tuple[int, int]]) -> tuple[float, LeafPairs]:
    """The least cost at which the first few pairs are a whole matching, and those pairs.

    More pairs cost more, and leave less unmatched, so the two are bisected until they meet.
    """
    first, second = sides.trees
    distinct: LeafPairs = {}
    taken = set()
    for leaf, partner in guessed:
        if leaf not in distinct and partner not in taken:
            distinct[leaf] = partner
            taken.add(partner)
    listed = list(distinct.items())
    best = math.inf, {0: 0}
    low, high = 0, len(listed)
    while low <= high:
        pulse()
        pairs = dict(listed[: (middle := (low + high) // 2)])
        if 0 not in pairs or 0 not in pairs.values():
            pairs = {0: 0}
        back = inverse(pairs)
        matched = max(leaf_costs(first, second, pairs) + leaf_costs(second, first, back))
        unmatched = max(unmatched_cost(first, pairs), unmatched_cost(second, back))
        best = min(best, (max(matched, unmatched), pairs), key=lambda found: found[0])
        low, high = (middle + 1, high) if matched < unmatched else (low, middle - 1)
    return best


def agreeing(sides: Sides, guessed: Iterable[tuple[int, int]], cost: float) -> LeafPairs:
    """Most of the pairs that are needed at a cost, such that none clash. The majority wins.

    Taking them in turn would let one wrong pair, such as two maxima that have traded their ranks,
    bar all the others.
    """
    first, second = sides.trees
    leaves, partners = ends = np.array(list(guessed), dtype=np.int64).reshape(-1, 2).T
    needed = (leaves < first.count_big(cost)) | (partners < second.count_big(cost))
    ends = ends[:, needed & (abs(first.leaf_array[leaves] - second.leaf_array[partners]) <= cost)]
    while (clashes := _clashes(sides, ends, cost)).size:
        count = ends.shape[1]
        blame = np.bincount(clashes.ravel(), minlength=count) * count + np.arange(count)
        losers, winners = np.where(blame[clashes[0]] > blame[clashes[1]], clashes, clashes[::-1])
        stays = np.bincount(losers, minlength=count) <= np.bincount(winners, minlength=count)
        ends = ends[:, stays]
    return dict(zip(*ends.tolist()))


def _clashes(sides: Sides, ends: Ints, cost: float) -> Ints:
    """Some of the clashes, as columns of two pairs' numbers. If there are any, neighbours clash."""
    first, second = sides.trees
    found = [ends[:, :0]]
    for tree, leaves in zip(sides.trees, ends):
        order = tree.position_array[leaves].argsort(kind="stable")
        own, other = ends[:, order]
        step = 1
        while step < len(order):
            pulse()
            near, far = slice(-step), slice(step, None)
            here = first.merge_heights(own[near], own[far])
            there = second.merge_heights(other[near], other[far])
            share_one = (own[near] == own[far]) != (other[near] == other[far])
            found.append(
                np.array([order[near], order[far]])[:, share_one | (abs(here - there) > cost)]
            )
            step *= _STRIDE
    return np.concatenate(found, axis=1)
