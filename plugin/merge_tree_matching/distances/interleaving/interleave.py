"""The interleaving distance: the least cost at which all big leaves can be matched.

The search starts at the bottleneck distance, which is mostly the answer.
"""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from ...tree.branches import Branches
from ..bottleneck.cover import bottleneck, bottleneck_pairs, nearest_bound
from ..bottleneck.neighbours import Sides, both_sides
from ..budget import Beyond, Budget, OutOfSteps
from .backtracking import Backtracking
from .leaf_matching import LeafMatching, LeafPairs, has_elders, inverse
from .least_cost import FEW_LEAVES
from .probing import Probing

#: Backtracking may take about as long as learning would.
_STEPS = 1000


class Interleaved(NamedTuple):
    #: The bottleneck distance, with no limit on moves.
    floor: float
    #: No matching is valid below this cost.
    lower: float
    #: A cost at which `pairs` is valid. It equals `lower` unless the steps ran out.
    cost: float
    #: It holds the elder of each matched leaf, unless there is a maximum move.
    pairs: LeafPairs


def interleave(sides: Sides, budget: Budget, cutoff: float) -> Interleaved:
    # Two peaks may exchange their ranks and stay in place, so the bottleneck distance under a
    # maximum move would be no bound.
    plain = sides if sides.reach is None else both_sides(*sides.trees)
    bound, search = nearest_bound(plain), None
    Beyond.check(bound, cutoff)
    if max(tree.count_big(bound) for tree in sides.trees) <= FEW_LEAVES:
        search = Backtracking(sides, bound)
        if sides.reach is None and (pairs := search.guess()):
            return Interleaved(bound, bound, bound, _closed(sides, pairs, bound))
    floor = bottleneck(plain, bound)
    lower, pairs = floor.value, bottleneck_pairs(floor)
    Beyond.check(lower, cutoff)
    if sides.reach is None and keeps_parents(*sides.trees, pairs):
        return Interleaved(lower, lower, lower, pairs)
    if search is not None:
        with suppress(OutOfSteps):
            pairs = search.solve(lower, cutoff, budget.at_most(_STEPS))
            return Interleaved(lower, search.cost, search.cost, _closed(sides, pairs, search.cost))
        lower = search.cost
    found = Probing(sides, lower, pairs, cutoff)
    found.run(budget)
    return Interleaved(
        floor.value, found.lower, found.cost, _closed(sides, found.pairs, found.cost)
    )


def _closed(sides: Sides, pairs: LeafPairs, cost: float) -> LeafPairs:
    first, second = sides.trees
    if sides.reach or (has_elders(first, pairs) and has_elders(second, inverse(pairs))):
        return pairs
    return LeafMatching(first, second, cost, pairs).closed_under_elders()


def keeps_parents(first: Branches, second: Branches, pairs: LeafPairs) -> bool:
    """If so, the pairs are a zigzag as they are, and cost the same under all three metrics."""
    for leaf, partner in pairs.items():
        if pairs.get(first.elder[leaf], -2 if leaf else -1) != second.elder[partner]:
            return False
    return True
