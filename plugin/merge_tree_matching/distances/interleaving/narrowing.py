"""The least cost at which a set of leaves can be matched."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...tree.branches import Branches
from ..budget import Budget, OutOfSteps
from .constraints import Problem, Search
from .leaf_matching import LeafPairs

#: Some leaves of the first tree and some of the second, most persistent first.
Core = tuple[list[int], list[int]]


class Narrowed(NamedTuple):
    #: No matching of the whole trees is valid below this cost, nor below the one searched from.
    lower: float
    #: The cost at which `pairs` is valid. It equals `lower` unless the steps ran out.
    cost: float
    pairs: LeafPairs


def narrow(
    trees: tuple[Branches, Branches], core: Core, start: float, budget: Budget, prefer: LeafPairs
) -> Narrowed:
    """Match those of the core's leaves that are big, at the least cost from `start` up.

    The cost is mostly `start` or a little more. So probes rise from there until one succeeds. Then
    they alternate between the float just below the best cost, which ends the search if it fails,
    and the middle of what is left, which bounds their number. No probe but the last may use up the
    steps, so that a hard one still leaves a good upper bound.
    """
    lower, best = start, {0: 0}
    upper = max(start, _cost(trees, core, best))
    #: Below this, probes have failed or run out of their share of the steps.
    floor = delta = start
    rise, last_try = 1 / 32, False
    while lower < upper and budget.left > 0:
        was_top = math.nextafter(delta, math.inf) >= upper
        share = budget.share(1 if last_try else 1 / 4)
        try:
            problem = Problem(trees, big_leaves(trees, core, delta), delta, share, prefer)
            pairs = Search(problem).solve()
        except OutOfSteps:
            if last_try:
                break
            pairs, floor, last_try = None, delta, was_top
        else:
            last_try = False
            if pairs is None:
                lower = floor = math.nextafter(delta, math.inf)
            else:
                best, upper = pairs, max(lower, _cost(trees, core, pairs))
        rise = min(2 * rise, 1 / 2) if pairs is None else 1 / 2
        delta = math.nextafter(upper, -math.inf)
        if not last_try and (was_top if pairs else rise < 1 / 2 or best == {0: 0}):
            # Far above the floor there are too many candidates.
            delta = min(delta, floor + min(upper - floor, floor + upper / 1024) * rise)
    return Narrowed(lower, upper, best)


def big_leaves(trees: tuple[Branches, Branches], core: Core, delta: float) -> Core:
    first, second = (tree.count_big(delta) for tree in trees)
    return [leaf for leaf in core[0] if leaf < first], [leaf for leaf in core[1] if leaf < second]


def _cost(trees: tuple[Branches, Branches], core: Core, pairs: LeafPairs) -> float:
    matched = (list(pairs), list(pairs.values()))
    heights = []
    cost = 0.0
    for tree, leaves, own in zip(trees, core, matched):
        array = np.array(own, dtype=np.int64)
        heights.append(tree.merge_heights(array[:, None], array))
        cost = max([cost] + [tree.half[leaf] for leaf in set(leaves).difference(own)])
    return max(cost, float(np.abs(heights[0] - heights[1]).max()))
