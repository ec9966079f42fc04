"""The interleaving distance: the least cost at which all big leaves can be matched.

The search starts at the bottleneck distance, which is mostly the answer, and the cost only rises.
"""

from __future__ import annotations

from typing import NamedTuple

from ..bottleneck.cover import Bottleneck
from ..bottleneck.neighbours import Sides
from ..budget import Budget, OutOfSteps
from .backtracking import Backtracking
from .leaf_matching import LeafMatching, LeafPairs, has_elders, inverse
from .placing import Placing

#: Up to so many big leaves, backtracking is tried first, for about as long as learning would take.
_FEW, _STEPS = 80, 400


class Interleaved(NamedTuple):
    #: No matching is valid below this cost.
    lower: float
    #: A cost at which `pairs` is valid. It equals `lower` unless the steps ran out.
    cost: float
    #: It holds the elder of each matched leaf, unless there is a maximum move.
    pairs: LeafPairs


def interleave(sides: Sides, floor: Bottleneck, budget: Budget) -> Interleaved:
    """`floor` is the bottleneck distance with no limit on moves."""
    lower, (first, second) = floor.value, sides.trees
    if first.count_big(lower) + second.count_big(lower) <= _FEW:
        search = Backtracking(sides, lower, floor.covers)
        try:
            pairs = search.solve(Budget(min(_STEPS, budget.left), budget))
        except OutOfSteps:
            lower = search.cost
        else:
            if not (
                sides.reach or (has_elders(first, pairs) and has_elders(second, inverse(pairs)))
            ):
                pairs = LeafMatching(first, second, search.cost, pairs).closed_under_elders()
            return Interleaved(search.cost, search.cost, pairs)
    placing = Placing(sides, lower, budget)
    matching = placing.complete(floor)
    pairs = matching.partners[0] if sides.reach else matching.closed_under_elders()
    return Interleaved(placing.lower, matching.delta, pairs)
