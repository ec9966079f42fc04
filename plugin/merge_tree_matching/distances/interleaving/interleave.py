"""The interleaving distance: the least cost at which all big leaves can be matched.

The search starts at the bottleneck distance, which is mostly the answer, and the cost only rises.
"""

from __future__ import annotations

from typing import NamedTuple

from ..bottleneck.cover import Bottleneck
from ..bottleneck.neighbours import Sides
from ..budget import Budget
from .leaf_matching import LeafPairs
from .placing import Placing


class Interleaved(NamedTuple):
    #: No matching is valid below this cost.
    lower: float
    #: A cost at which `pairs` is valid. It equals `lower` unless the steps ran out.
    cost: float
    #: It holds the elder of each matched leaf, unless there is a maximum move.
    pairs: LeafPairs


def interleave(sides: Sides, floor: Bottleneck, budget: Budget) -> Interleaved:
    """`floor` is the bottleneck distance with no limit on moves."""
    placing = Placing(sides, floor.value, budget)
    matching = placing.complete(floor)
    pairs = matching.partners[0] if sides.reach else matching.closed_under_elders()
    return Interleaved(placing.lower, matching.delta, pairs)
